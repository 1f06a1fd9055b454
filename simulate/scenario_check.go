package simulate

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
)

// check finds the mistakes that show without looking at any model.
func (s *Scenario) check() error {
	sources, err := indexNames("sources", s.Sources, maxSources, func(x Source) string { return x.Name })
	if err != nil {
		return err
	}
	stations, err := indexNames("stations", s.Stations, maxStations, func(x Station) string { return x.Name })
	if err != nil {
		return err
	}
	for i := range s.Sources {
		if err := s.Sources[i].check(stations); err != nil {
			return err
		}
	}
	for i := range s.Stations {
		st := &s.Stations[i]
		err := firstError(st.checkNumbers(), st.checkService(sources), st.checkDiscipline(), st.checkNext(stations))
		if err != nil {
			return err
		}
	}
	return s.Run.check()
}

// names gives the place of each source, or of each station.
type names map[string]int

func indexNames[T any](list string, items []T, most int, nameOf func(T) string) (names, error) {
	switch {
	case len(items) == 0:
		return nil, mistake(list, "a scenario needs at least one")
	case len(items) > most:
		return nil, mistake(list, "there are %s, and the limit is %s", units.Count(len(items)), units.Count(most))
	}
	index := make(names, len(items))
	for i, item := range items {
		name := nameOf(item)
		if name == "" {
			return nil, mistake(list, "number %d has no name", i+1)
		}
		if _, taken := index[name]; taken {
			return nil, mistake(list+"."+name, "two %s have this name", list)
		}
		index[name] = i
	}
	return index, nil
}

// has refuses a name that is not there, on behalf of the value at path.
func (n names) has(path, what, name string) error {
	if _, ok := n[name]; ok {
		return nil
	}
	return blame(path, unknown(what, name, slices.Sorted(maps.Keys(n))))
}

// within refuses a value outside [low, high], or one that is not finite.
func within[N int | int64 | float64](path string, x N, low, high float64) error {
	switch x := float64(x); {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return mistake(path, "%v is not a finite number", x)
	case x < low:
		return mistake(path, "%s is too small; the least is %s", exactly(x), exactly(low))
	case x > high:
		return mistake(path, "%s is too large; the limit is %s", exactly(x), exactly(high))
	}
	return nil
}

func notNegative[N int | int64 | float64](path string, x N) error {
	return within(path, x, 0, math.MaxFloat64)
}

func (s *Source) check(stations names) error {
	switch {
	case s.Arrivals == nil && s.Traffic == nil:
		return mistake(s.path("arrivals"), "a source needs arrivals, such as exponential(rate=50), or traffic")
	case s.Arrivals != nil && s.Traffic != nil:
		return mistake(s.path("traffic"), "a source takes arrivals or traffic, not both")
	case s.To == "" && len(s.Route) == 0:
		return mistake(s.path("to"), "a source needs a station to go to, or a route")
	case s.To != "" && len(s.Route) > 0:
		return mistake(s.path("route"), "a source takes to or route, not both")
	case s.To != "":
		if err := stations.has(s.path("to"), "station", s.To); err != nil {
			return err
		}
	}
	for _, name := range s.Route {
		if err := stations.has(s.path("route"), "station", name); err != nil {
			return err
		}
	}
	return firstError(notNegative(s.path("scale"), s.Scale), within(s.path("users"), s.Users, 0, math.MaxInt32),
		within(s.path("weight"), orOne(s.Weight), leastWeight, mostWeight))
}

func (st *Station) checkNumbers() error {
	if st.Buffer != nil && st.Capacity == 0 {
		return mistake(st.path("buffer"), "a buffer holds bytes, so it needs a capacity; to count customers, use limit")
	}
	return firstError(
		within(st.path("servers"), st.Servers, Unlimited, math.MaxInt32),
		notNegative(st.path("capacity"), st.Capacity),
		notNegative(st.path("buffer"), *cmp.Or(st.Buffer, new(0.0))),
		notNegative(st.path("limit"), st.Limit),
		notNegative(st.path("quantum"), st.Quantum),
		notNegative(st.path("period"), st.Period),
		notNegative(st.path("processing"), st.Processing),
		notNegative(st.path("propagation"), st.Propagation),
		within(st.path("error_rate"), st.ErrorRate, 0, 1),
	)
}

func (st *Station) checkService(sources names) error {
	var given []string
	note := func(key string, is bool) {
		if is {
			given = append(given, key)
		}
	}
	note("capacity", st.Capacity > 0)
	note("service", st.Service != nil)
	note("service", len(st.ServiceBySource) > 0)
	note("service_by_time", len(st.ServiceByTime) > 0)
	note("service_by_queue", len(st.ServiceByQueue) > 0)
	if len(given) > 1 {
		return mistake(st.path(given[1]), "%s already says how long service takes; keep one of them", given[0])
	}
	if st.Period > 0 && len(st.ServiceByTime) == 0 {
		return mistake(st.path("period"), "it goes with service_by_time, which is not given")
	}
	for _, name := range slices.Sorted(maps.Keys(st.ServiceBySource)) {
		if err := sources.has(st.path("service."+name), "source", name); err != nil {
			return err
		}
	}
	for _, step := range st.ServiceByQueue {
		if step.From != math.Trunc(step.From) {
			return mistake(st.path("service_by_queue"), "a queue holds whole customers, so no step can start from %s",
				exactly(step.From))
		}
	}
	return firstError(checkSteps(st.path("service_by_time"), st.ServiceByTime, st.period()),
		checkSteps(st.path("service_by_queue"), st.ServiceByQueue, math.Inf(1)))
}

func (st *Station) period() float64 { return cmp.Or(st.Period, 24*60*60) }

func checkSteps(path string, steps []Step, end float64) error {
	for i, step := range steps {
		switch {
		case step.Service == nil:
			return mistake(path, "the step from %s has no model", exactly(step.From))
		case i == 0 && step.From != 0:
			return mistake(path, "the first step must be from 0, not from %s", exactly(step.From))
		case i > 0 && !(step.From > steps[i-1].From):
			return mistake(path, "the steps must rise, but %s follows %s", exactly(step.From), exactly(steps[i-1].From))
		case step.From >= end:
			return mistake(path, "the step from %s never comes, as the period is %s; give a longer period",
				units.Format(step.From, units.Time), units.Format(end, units.Time))
		}
	}
	return nil
}

func (st *Station) checkDiscipline() error {
	rule, ok := ruleOf(st.Discipline)
	if !ok {
		return blame(st.path("discipline"), unknown("discipline", st.Discipline, Disciplines()))
	}
	quantumIn := units.Time
	if rule.byteQuantum && st.Capacity > 0 {
		quantumIn = units.Size
	}
	switch {
	case rule.oneServer && st.Servers != 0 && st.Servers != 1:
		return mistake(st.path("servers"), "%s divides one server, so servers must be 1", rule.name)
	case rule.foresees && len(st.ServiceByTime)+len(st.ServiceByQueue) > 0:
		return mistake(st.path("discipline"),
			"%s must know a service time before it starts, so that cannot go by time or by queue", rule.name)
	case rule.quantum && st.Quantum == 0 && quantumIn == units.Time:
		return mistake(st.path("quantum"), "%s needs a quantum: %s", rule.name, quantumIn.Example())
	case rule.quantum && st.quantumIn != units.Plain && st.quantumIn != quantumIn:
		return mistake(st.path("quantum"), "under %s it is %s, not %s",
			rule.name, quantumIn.Example(), units.Format(st.Quantum, st.quantumIn))
	}
	return nil
}

func (st *Station) checkNext(stations names) error {
	total := 0.0
	for _, name := range slices.Sorted(maps.Keys(st.Next)) {
		path := st.path("next." + name)
		if err := firstError(stations.has(path, "station", name), within(path, st.Next[name], 0, 1)); err != nil {
			return err
		}
		total += st.Next[name]
	}
	if total > 1+chanceSlack {
		return mistake(st.path("next"), "the chances add up to %.10g, which is more than 1", total)
	}
	return nil
}

func (r Run) check() error {
	switch {
	case r.Duration > 0 && r.Warmup >= r.Duration && !r.AutoWarmup:
		return mistake("run.warmup", "%s leaves nothing of a duration of %s to measure",
			units.Format(r.Warmup, units.Time), units.Format(r.Duration, units.Time))
	case !(r.Confidence >= 0 && r.Confidence < 1):
		return mistake("run.confidence", "%s is not between 0 and 1; give a level such as 0.95 or 95%%",
			exactly(r.Confidence))
	case !(r.Precision >= 0 && r.Precision < 1):
		return mistake("run.precision", "%s is not between 0 and 1; give a share such as 0.01 or 1%%",
			exactly(r.Precision))
	case r.Batches == 1:
		return mistake("run.batches", "an interval needs 2 or more")
	case r.Batches > 0 && (r.Replications > 1 || r.Precision > 0):
		return mistake("run.batches",
			"batches divide one long run, so they go with neither more replications nor a precision")
	}
	_, ofPercentiles := metric.ParsePercents(r.Percentiles)
	return firstError(
		blame("run.percentiles", ofPercentiles),
		notNegative("run.within", *cmp.Or(r.Within, new(0.0))),
		notNegative("run.duration", r.Duration),
		within("run.customers", r.Customers, 0, maxSteps),
		notNegative("run.warmup", r.Warmup),
		within("run.replications", r.Replications, 0, maxReplications),
		within("run.batches", r.Batches, 0, maxBatches),
		within("run.max_replications", r.MaxReplications, 0, maxReplications),
		within("run.max_waiting", r.MaxWaiting, 0, math.MaxInt32),
	)
}
