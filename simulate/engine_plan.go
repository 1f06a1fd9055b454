package simulate

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/clock"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
)

// A plan is a scenario that has been checked, with its names turned into
// places, its models into seconds and bytes, and its defaults filled in.
// Replications share it.
type plan struct {
	sources     []*sourcePlan
	stations    []*stationPlan
	run         Run
	percentiles []float64 // those of Run.Percentiles and Run.Metric
	// replayed, if above 0, ends the run once that many replayed customers have gone.
	replayed int64
	random   bool

	asked  Run     // as the scenario has it, with no defaults
	chosen *Length // as the scenario has it
	joined float64 // the instant of the inputs' period that is time 0 in this replication
}

type sourcePlan struct {
	*Source
	index   int
	traffic generate.Traffic
	replay  bool
	// stops is the route if there is one, and otherwise every station within reach, the first one first.
	stops []*stationPlan
}

type stationPlan struct {
	*Station
	index      int
	rule       rule
	servers    int           // math.MaxInt if unlimited
	perByte    float64       // seconds on a link, and otherwise 0
	sources    []*sourcePlan // those that can come here
	priorities []int         // of those, rising, each once
	next       []branch
	leave      float64 // the chance of going on to no other station
	patience   dist.Process
	// service has a model for each source, if the station draws service times
	// on arrival; steps has one for each Step, if it draws them at the start.
	service map[*sourcePlan]dist.Process
	steps   []dist.Process
}

type branch struct {
	to     *stationPlan
	chance float64
}

// layout is the part of a plan that metrics need, which takes no look at the models.
func (s *Scenario) layout() (*plan, error) {
	p := &plan{run: s.Run, asked: s.Run, chosen: s.chosen}
	if err := s.check(); err != nil {
		return nil, s.locate(err)
	}
	p.run.measure(p.run.Metric)
	p.percentiles, _ = metric.ParsePercents(p.run.Percentiles) // they have been checked
	return p, s.locate(p.connect(s))
}

func (s *Scenario) compile() (*plan, error) {
	p, err := s.layout()
	if err != nil {
		return nil, err
	}
	for _, source := range p.sources {
		if err := source.prepare(); err != nil {
			return nil, s.locate(err)
		}
		p.random = p.random || generate.Random(source.traffic)
	}
	for _, st := range p.stations {
		if err := st.prepare(); err != nil {
			return nil, s.locate(err)
		}
		p.random = p.random || st.isRandom()
	}
	p.fillRun()
	return p, nil
}

// connect lays out the stations, and finds which sources can reach each.
func (p *plan) connect(s *Scenario) error {
	named := make(map[string]*stationPlan, len(s.Stations))
	for i := range s.Stations {
		st := newStationPlan(&s.Stations[i], i)
		p.stations, named[st.Name] = append(p.stations, st), st
	}
	for _, st := range p.stations {
		for _, name := range slices.Sorted(maps.Keys(st.Next)) {
			if chance := st.Next[name]; chance > 0 {
				st.next, st.leave = append(st.next, branch{named[name], chance}), st.leave-chance
			}
		}
		if st.leave < chanceSlack {
			st.leave = 0
		}
	}
	flows := 0
	for i := range s.Sources {
		source := &sourcePlan{Source: &s.Sources[i], index: i}
		p.sources = append(p.sources, source)
		for _, name := range source.Route {
			source.stops = append(source.stops, named[name])
			named[name].admit(source)
		}
		if source.To != "" {
			source.explore(named[source.To])
		}
		if flows += len(source.stops); flows > maxFlows {
			return mistake("sources", "the limit is %s pairs of a source and a station that it can reach",
				units.Count(maxFlows))
		}
	}
	return nil
}

func newStationPlan(described *Station, index int) *stationPlan {
	st := &stationPlan{Station: described, index: index, leave: 1}
	st.rule, _ = ruleOf(st.Discipline)
	if st.servers = max(1, st.Servers); st.Servers == Unlimited {
		st.servers = math.MaxInt
	}
	if st.Capacity > 0 {
		st.perByte = 8 / st.Capacity
	}
	return st
}

// admit notes that source can come to the station, and reports whether that is news.
func (st *stationPlan) admit(source *sourcePlan) bool {
	if n := len(st.sources); n > 0 && st.sources[n-1] == source {
		return false
	}
	st.sources = append(st.sources, source)
	return true
}

func (s *sourcePlan) explore(first *stationPlan) {
	first.admit(s)
	s.stops = []*stationPlan{first}
	for at := 0; at < len(s.stops); at++ {
		for _, b := range s.stops[at].next {
			if b.to.admit(s) {
				s.stops = append(s.stops, b.to)
			}
		}
	}
}

// oneVisit reports whether the source's customers all leave after their first station.
func (s *sourcePlan) oneVisit() bool {
	return len(s.stops) == 1 && (s.To == "" || len(s.stops[0].next) == 0)
}

func (s *sourcePlan) prepare() error {
	onLink := s.scope().hasLink()
	traffic, err := cmp.Or(s.Arrivals, s.Traffic).traffic(orOne(s.Scale), onLink)
	if err != nil {
		return blame(s.origins().gaps.path, err)
	}
	_, s.replay = generate.Length(traffic)
	sizeless := s.Sizes == nil && math.IsNaN(traffic.MeanSize())
	if at := slices.IndexFunc(s.stops, (*stationPlan).servesSizes); at >= 0 && sizeless {
		return mistake(s.stops[at].path("service"), "there are no service times for the source %q; "+
			"give the station a service or a capacity, or give the source sizes", s.Name)
	}
	if traffic, err = s.withSizes(traffic, onLink); err != nil {
		return blame(s.path("sizes"), err)
	}
	s.traffic, err = generate.Users(traffic, max(1, s.Users))
	return blame(s.path("users"), err)
}

func (s *sourcePlan) withSizes(traffic generate.Traffic, onLink bool) (generate.Traffic, error) {
	var sizes dist.Process
	var err error
	switch {
	case s.Sizes != nil && s.Sizes.Model.Traffic != nil && generate.FromCounters(traffic):
		return generate.WithPackets(traffic, s.Sizes.Model)
	case s.Sizes != nil && onLink:
		sizes, err = s.Sizes.process(generate.Model.Bytes)
	case s.Sizes != nil:
		sizes, err = s.Sizes.durations("sizes")
	case onLink && math.IsNaN(traffic.MeanSize()):
		sizes = dist.PacketMix()
	}
	if err == nil && sizes != nil {
		traffic, err = generate.WithSizes(traffic, sizes)
	}
	if recorded := s.replay && sizes == nil; err != nil || !onLink || recorded {
		return traffic, err
	}
	return generate.WholeBytes(traffic)
}

// servesSizes reports whether a customer's size is its service time here.
func (st *stationPlan) servesSizes() bool {
	otherModels := len(st.ServiceBySource) + len(st.ServiceByTime) + len(st.ServiceByQueue)
	return st.Capacity == 0 && st.Service == nil && otherModels == 0
}

func (st *stationPlan) prepare() (err error) {
	for _, source := range st.sources {
		st.priorities = append(st.priorities, source.Priority)
	}
	slices.Sort(st.priorities)
	st.priorities = slices.Compact(st.priorities)
	if st.Patience != nil {
		if st.patience, err = st.Patience.durations("patience times"); err != nil {
			return blame(st.path("patience"), err)
		}
	}
	_, steps := st.stepsOfService()
	for i, step := range steps {
		process, err := step.Service.durations("service times")
		if err != nil {
			return blame(st.stepOrigin(i).path, err)
		}
		st.steps = append(st.steps, process)
	}
	if st.Service == nil && len(st.ServiceBySource) == 0 {
		return nil
	}
	return st.prepareService()
}

func (st *Station) stepsOfService() (key string, steps []Step) {
	if len(st.ServiceByTime) > 0 {
		return "service_by_time", st.ServiceByTime
	}
	return "service_by_queue", st.ServiceByQueue
}

func (st *stationPlan) prepareService() (err error) {
	var common dist.Process
	if st.Service != nil {
		if common, err = st.Service.durations("service times"); err != nil {
			return blame(st.path("service"), err)
		}
	}
	st.service = make(map[*sourcePlan]dist.Process, len(st.sources))
	for _, source := range st.sources {
		own := st.ServiceBySource[source.Name]
		switch {
		case common != nil:
			st.service[source] = common
		case own == nil:
			return mistake(st.path("service"), "the source %q comes here too, and needs a model", source.Name)
		default:
			if st.service[source], err = own.durations("service times"); err != nil {
				return blame(st.path("service."+source.Name), err)
			}
		}
	}
	return nil
}

func (st *stationPlan) isRandom() bool {
	if len(st.sources) == 0 {
		return false
	}
	wandering := slices.ContainsFunc(st.sources, func(s *sourcePlan) bool { return s.To != "" })
	mayErr := st.ErrorRate > 0 && st.ErrorRate < 1
	models := slices.AppendSeq(slices.Clone(st.steps), maps.Values(st.service))
	if st.patience != nil {
		models = append(models, st.patience)
	}
	return st.rule.random || mayErr || wandering && st.forks() || slices.ContainsFunc(models, dist.Random)
}

// forks reports whether chance decides where a customer goes next.
func (st *stationPlan) forks() bool { return len(st.next)+oneIf(st.leave > 0) > 1 }

// fillRun gives the run its defaults, and decides what ends it.
func (p *plan) fillRun() {
	r := &p.run
	onlyReplays := true
	for _, source := range p.sources {
		n, _ := generate.Length(source.traffic)
		p.replayed += int64(n * oneIf(source.replay))
		onlyReplays = onlyReplays && source.replay
	}
	if r.Duration > 0 || r.Customers > 0 && !onlyReplays {
		p.replayed = 0
	}
	if r.Duration == 0 && r.Customers == 0 && p.replayed == 0 {
		r.Customers = DefaultCustomers
	}
	if r.Replications == 0 && p.random && r.Batches == 0 {
		r.Replications = defaultReplications
	}
	r.Replications = max(1, r.Replications)
	r.Confidence = cmp.Or(r.Confidence, defaultConfidence)
	r.Metric = cmp.Or(r.Metric, defaultMetric)
	r.MaxReplications = min(cmp.Or(r.MaxReplications, defaultMaxReplications), p.mostReplications())
	r.MaxWaiting = cmp.Or(r.MaxWaiting, defaultMaxWaiting)
}

func (p *plan) mostReplications() int { return maxResults / (1 + len(p.sources) + len(p.stations)) }

// mostArrivals is how many arrivals it may take to reach the departures that end a run.
func (r Run) mostArrivals() float64 {
	if r.Duration > 0 || r.Customers == 0 {
		return math.Inf(1)
	}
	return maxArrivalsEach*float64(r.Customers) + maxSurplus
}

// horizon is the time before which a run ends.
func (r Run) horizon() float64 { return cmp.Or(r.Duration, math.Inf(1)) }

// prompt is 1 for a measured arrival whose service started Within the time. A start that never came is NaN.
func (r *Run) prompt(arrival, start float64) int64 {
	if r.Within == nil || math.IsNaN(start) || clock.Before(arrival, r.Warmup) {
		return 0
	}
	return int64(oneIf(!clock.Before(arrival+*r.Within, start)))
}
