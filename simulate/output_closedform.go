package simulate

import (
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/simulate/theory"
)

// Theory is what a closed form says of a scenario in the long run, under the
// names of its Metrics, and as wait_probability the chance of finding every server busy.
type Theory struct {
	// Model is the system, such as "M/M/2", and Method the formula, such as "Erlang C".
	Model       string `json:"model"`
	Method      string `json:"method"`
	Approximate bool   `json:"approximate"`

	Metrics  map[string]float64            `json:"metrics"`
	Sources  map[string]map[string]float64 `json:"sources,omitzero"`
	Stations map[string]map[string]float64 `json:"stations,omitzero"`

	solved   map[string]theory.Result // by station
	warnings []datasets.Warning
}

// Warnings say when the mean wait is infinite, and when no formula gives a figure that is wanted.
func (t *Theory) Warnings() []datasets.Warning { return t.warnings }

// States gives the chances of 0, 1, 2 and more customers at a station, or nil where no formula does.
func (t *Theory) States(station string) []float64 { return t.solved[station].States() }

// Theory applies the closed form for a single queue, for priority classes or
// for an open Jackson network. Its error says why none fits, and wraps
// [theory.ErrNoFormula] or [theory.ErrUnstable].
func (s *Scenario) Theory() (*Theory, error) {
	p, err := s.compile()
	if err != nil {
		return nil, err
	}
	return p.theory()
}

func noFormula(format string, args ...any) error {
	return fmt.Errorf("there is %w for %s: simulate it instead", theory.ErrNoFormula, fmt.Sprintf(format, args...))
}

func newTheory(r theory.Result) *Theory {
	return &Theory{
		Model: r.Model, Method: r.Method, Approximate: r.Approximate, Metrics: r.Metrics(),
		Sources: map[string]map[string]float64{}, Stations: map[string]map[string]float64{},
		solved: map[string]theory.Result{}, warnings: r.Warnings,
	}
}

func (p *plan) theory() (*Theory, error) {
	if len(p.sources) > maxSolved || len(p.stations) > maxSolved {
		return nil, noFormula("more than %d sources or stations", maxSolved)
	}
	for _, st := range p.stations {
		if err := st.checkSolvable(); err != nil {
			return nil, err
		}
	}
	once := !slices.ContainsFunc(p.sources, func(s *sourcePlan) bool { return len(s.stops) > 1 })
	if st := p.stations[0]; len(p.stations) == 1 && len(st.next) == 0 && once {
		t, err := p.singleQueue(st)
		if err == nil {
			t.Stations[st.Name] = t.Metrics
		}
		return t, err
	}
	return p.jackson()
}

func (st *stationPlan) checkSolvable() error {
	switch {
	case st.Buffer != nil:
		return noFormula("the buffer of %s", st.Name)
	case st.patience != nil && (st.rule.name != "fcfs" || !exponential(st.patience)):
		return noFormula("the patience at %s, unless it is exponential and the discipline fcfs", st.Name)
	case st.steps != nil:
		return noFormula("the changing service at %s", st.Name)
	case st.Processing+st.Propagation+st.ErrorRate > 0:
		return noFormula("the fixed delays or errors at %s", st.Name)
	}
	return nil
}

// exponential reports whether the values of p are independent and exponential, as the gaps of Poisson arrivals are.
func exponential(p dist.Process) bool {
	law, ok := p.(dist.Distribution)
	return ok && theory.Letter(law) == "M"
}

// laws returns the distributions of a source's gaps, and of its service times at a station.
func (st *stationPlan) laws(source *sourcePlan) (gaps, service dist.Distribution, err error) {
	gapProcess, serviceProcess, independent := generate.Parts(source.traffic)
	if st.service != nil {
		serviceProcess = st.service[source]
	} else if independent && st.perByte > 0 {
		raw, rounded := serviceProcess.Mean(), source.traffic.MeanSize()
		if !(max(raw, rounded) <= roundedSizeRatio*min(raw, rounded)) {
			return nil, nil, noFormula("sizes that rounding to whole bytes changes")
		}
		if serviceProcess, err = dist.Affine(serviceProcess, st.perByte, 0); err != nil {
			return nil, nil, err
		}
	}
	gaps, gapsOK := gapProcess.(dist.Distribution)
	service, serviceOK := serviceProcess.(dist.Distribution)
	if !gapsOK || !serviceOK {
		return nil, nil, noFormula("%s, whose arrivals or sizes depend on each other", source.Name)
	}
	return gaps, service, nil
}

// classes returns the sources of a station as Poisson classes.
func (st *stationPlan) classes() ([]theory.Class, error) {
	var classes []theory.Class
	for _, source := range st.sources {
		gaps, service, err := st.laws(source)
		if err != nil {
			return nil, err
		}
		if !exponential(gaps) {
			return nil, noFormula("%s, whose arrivals are not Poisson", source.Name)
		}
		classes = append(classes, theory.Class{ArrivalRate: source.traffic.Rate(), Service: service})
	}
	return classes, nil
}

// blind reports whether the station's means are those of first come, first served.
func (st *stationPlan) blind() bool {
	byClass := st.rule.name == "priority" || st.rule.name == "preemptive"
	oneClass := !slices.ContainsFunc(st.sources, func(s *sourcePlan) bool {
		return s.Priority != st.sources[0].Priority
	})
	oneLane := len(st.sources) == 1 && !st.rule.sliced && !st.rule.nobodyWaits
	return st.rule.blind || st.Servers == Unlimited || byClass && oneClass || oneLane
}

func (p *plan) singleQueue(st *stationPlan) (t *Theory, err error) {
	q := theory.Queue{Servers: st.Servers, Limit: st.Limit, Shared: st.rule.nobodyWaits}
	if st.patience != nil {
		q.PatienceMean = st.patience.Mean()
	}
	switch byClass := st.rule.name == "priority" || st.rule.name == "preemptive"; {
	case !st.blind() && byClass && st.servers == 1 && st.Limit == 0:
		return st.priorityQueue()
	case !st.blind() && !q.Shared:
		return nil, noFormula("this station under %s", st.rule.name)
	case len(st.sources) == 1:
		q.Gaps, q.Service, err = st.laws(st.sources[0])
	default:
		var merged theory.Class
		merged, err = st.merged()
		q.ArrivalRate, q.Service = merged.ArrivalRate, merged.Service
	}
	if err != nil {
		return nil, err
	}
	r, err := q.Solve()
	if err != nil {
		return nil, err
	}
	if st.rule.name == "fcfs" {
		r = p.withAsked(r)
	}
	t = newTheory(r)
	if t.solved[st.Name] = r; st.rule.name != "fcfs" {
		delete(t.Metrics, metric.SojournP99)
	}
	if len(st.sources) == 1 {
		t.Sources[st.sources[0].Name] = t.Metrics
	}
	if st.perByte > 0 && len(st.sources) == 1 {
		t.Metrics[metric.ThroughputMbps] = r.Throughput * q.Service.Mean() * st.Capacity / 1e6
	}
	return t, nil
}

// withAsked adds to a formula's result the percentiles and the service level that the run measures.
func (p *plan) withAsked(r theory.Result) theory.Result {
	if r = r.WithPercentiles(p.percentiles...); p.run.Within != nil {
		r = r.WithServiceLevel(*p.run.Within)
	}
	return r
}

func (st *stationPlan) merged() (theory.Class, error) {
	classes, err := st.classes()
	if err != nil {
		return theory.Class{}, err
	}
	return theory.Merge(classes...)
}

func (st *stationPlan) priorityQueue() (*Theory, error) {
	classes, err := st.classes()
	if err != nil {
		return nil, err
	}
	members := map[int][]theory.Class{}
	for i, source := range st.sources {
		members[source.Priority] = append(members[source.Priority], classes[i])
	}
	priorities := slices.Sorted(maps.Keys(members))
	levels := make([]theory.Class, len(priorities))
	for i, priority := range priorities {
		if levels[i], err = theory.Merge(members[priority]...); err != nil {
			return nil, err
		}
	}
	whole, each, err := theory.Priority(levels, st.rule.name == "preemptive")
	if err != nil {
		return nil, err
	}
	t := newTheory(whole)
	for _, source := range st.sources {
		if len(members[source.Priority]) == 1 {
			t.Sources[source.Name] = each[slices.Index(priorities, source.Priority)].Metrics()
		}
	}
	return t, nil
}

// jackson solves an open network, whose stations behave as separate queues (Jackson, 1957).
func (p *plan) jackson() (*Theory, error) {
	var network theory.Network
	for _, st := range p.stations {
		node, err := st.node()
		if err != nil {
			return nil, err
		}
		row := make([]float64, len(p.stations))
		for _, b := range st.next {
			row[b.to.index] = b.chance
		}
		network.Stations, network.Next = append(network.Stations, node), append(network.Next, row)
	}
	for _, source := range p.sources {
		f := theory.Flow{Name: source.Name, Rate: source.traffic.Rate(), First: source.stops[0].index}
		for _, st := range source.stops[:len(source.Route)] {
			f.Route = append(f.Route, st.index)
		}
		if err := source.checkFreshService(); err != nil {
			return nil, err
		}
		network.Flows = append(network.Flows, f)
	}
	r, err := network.Solve()
	if err != nil {
		return nil, err
	}
	t := newTheory(r.Whole)
	for i, source := range p.sources {
		t.Sources[source.Name] = r.Flows[i].Metrics()
	}
	for i, st := range p.stations {
		t.Stations[st.Name], t.solved[st.Name] = r.Stations[i].Metrics(), r.Stations[i]
		delete(t.Stations[st.Name], metric.SojournP99) // only the means carry over to a network
	}
	return t, nil
}

// node describes the station to Jackson's theorem.
func (st *stationPlan) node() (theory.Station, error) {
	node := theory.Station{Name: st.Name, Servers: st.Servers, Shared: st.rule.nobodyWaits}
	switch {
	case st.Limit > 0:
		return node, noFormula("a network with the limit of %s", st.Name)
	case st.patience != nil:
		return node, noFormula("a network with the patience at %s", st.Name)
	case !st.rule.blind && !node.Shared && st.Servers != Unlimited:
		return node, noFormula("a network with %s at %s", st.rule.name, st.Name)
	}
	classes, err := st.classes()
	if err != nil {
		return node, err
	}
	for _, class := range classes {
		if node.Service = classes[0].Service; !sameLaw(class.Service, node.Service) {
			return node, noFormula("a network in which service at %s differs by source", st.Name)
		}
	}
	return node, nil
}

// sameLaw reports whether two distributions are one, or have one expression. Two that have no
// expression may print alike and yet differ, and a user's own type may not be comparable.
func sameLaw(a, b dist.Distribution) bool {
	if reflect.ValueOf(a).Comparable() && a == b {
		return true
	}
	return a.Spec().String() == b.Spec().String() && expressionOf(a) != ""
}

// checkFreshService refuses a source whose one size may set two of its service times.
func (s *sourcePlan) checkFreshService() error {
	sized := 0
	for _, st := range s.stops {
		if st.service == nil {
			sized += 1 + oneIf(s.To != "" && st.revisited())
		}
	}
	if sized > 1 {
		return noFormula("a network in which %s keeps its size from one service to the next", s.Name)
	}
	return nil
}

// revisited reports whether a customer can come back to the station.
func (st *stationPlan) revisited() bool {
	seen := map[*stationPlan]bool{}
	for ahead := slices.Clone(st.next); len(ahead) > 0; ahead = ahead[1:] {
		if to := ahead[0].to; !seen[to] {
			seen[to], ahead = true, append(ahead, to.next...)
		}
	}
	return seen[st]
}
