package simulate

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/internal/units"
)

// ErrOverloaded is wrapped by the error of a run that overload kept from
// ending: more customers waited than Run.MaxWaiting allows, or hardly any left served.
var ErrOverloaded = errors.New("a queue is overloaded")

var (
	errEndless   = errors.New("the run could never end: its next event lies beyond any time that can be written")
	errFruitless = fmt.Errorf("the run could never end: %s events passed without one customer leaving served; "+
		"give a duration to see where they go", units.Count(maxFruitless))
)

func overflow(now float64, limit int) error {
	return fmt.Errorf("%w: after %s, more customers are waiting than the limit of %s; "+
		"lower the load, limit the queue, shorten the run or raise Run.MaxWaiting",
		ErrOverloaded, units.Format(now, units.Time), units.Count(limit))
}

func swamped(r Run, why string) error {
	return fmt.Errorf("%w: %s, so the run would never end, as %s departures take more arrivals than the limit of %s; "+
		"check the units (a bare capacity is in bit/s, and a bare time in seconds), or give a duration",
		ErrOverloaded, why, units.Count(r.Customers), units.Count(r.mostArrivals()))
}

func tooManySteps(path string, steps float64, noun string) error {
	return mistake(path, "the run would never end: it needs about %s %s, and the limit is %s",
		units.Number(steps), noun, units.Number(maxSteps))
}

// trap returns a station that a customer can reach and from which no way leads out, or nil.
// It searches backwards from the stations that have an exit.
func (p *plan) trap() *stationPlan {
	before := make([][]*stationPlan, len(p.stations))
	open := make([]bool, len(p.stations))
	var found []*stationPlan
	for _, st := range p.stations {
		for _, b := range st.next {
			before[b.to.index] = append(before[b.to.index], st)
		}
		if open[st.index] = st.leave > 0; st.leave > 0 {
			found = append(found, st)
		}
	}
	for at := 0; at < len(found); at++ {
		for _, st := range before[found[at].index] {
			if !open[st.index] {
				open[st.index], found = true, append(found, st)
			}
		}
	}
	for _, source := range p.sources {
		for _, st := range source.stops {
			if source.To != "" && !open[st.index] {
				return st
			}
		}
	}
	return nil
}

// checkEnds refuses a run that could never end, or not within days.
func (p *plan) checkEnds() error {
	trap := p.trap()
	if trap != nil && p.run.Duration == 0 {
		return mistake(trap.path("next"), "the run could never end, as this is a loop with no exit; "+
			"let the chances add up to less than 1, or give a duration")
	}
	if err := p.checkDrains(trap); err != nil {
		return err
	}
	path := "run.customers"
	if p.run.Duration > 0 {
		path = "run.duration"
	}
	d := p.demand()
	length := p.expectedLength(d)
	switch arrivals := p.expectedArrivals(d); {
	case math.IsInf(length, 1) && arrivals > 0:
		return errEndless
	case arrivals > clearlyBeyond*p.run.mostArrivals():
		load := slices.Max(d.loads)
		worst := p.stations[max(0, slices.Index(d.loads, load))]
		return swamped(p.run, fmt.Sprintf("%s is at a load of %s", worst.Name, units.Number(load)))
	case arrivals > maxSteps:
		return tooManySteps(path, arrivals, "arrivals")
	}
	for i, st := range p.stations {
		busyServers := min(d.work[i], float64(st.servers))
		quanta := length * busyServers / st.Quantum
		if st.rule.sliced && quanta > maxSteps && !math.IsInf(length, 0) {
			return tooManySteps(st.path("quantum"), quanta, "quanta")
		}
	}
	return nil
}

// checkDrains refuses to drain a run whose arrivals never stop, or that some can never leave.
func (p *plan) checkDrains(trap *stationPlan) error {
	generated := slices.ContainsFunc(p.sources, func(s *sourcePlan) bool { return !s.replay })
	switch {
	case !p.run.Drain:
	case p.run.Duration == 0 && generated || p.run.Customers > 0:
		return mistake("run.drain", "it stops the arrivals at a time, so give Run.Duration, and no count")
	case trap != nil:
		return mistake("run.drain", "the run could never end, as %s is in a loop with no exit", trap.Name)
	}
	return nil
}

// checkSize refuses more replications or batches than there is room to keep the results of.
func (p *plan) checkSize() error {
	key, periods := "run.replications", p.run.Replications
	if p.run.Batches > 0 {
		key, periods = "run.batches", p.run.Batches
	}
	if most := p.mostReplications(); periods > most {
		return mistake(key, "%s is too many for so many sources and stations; the limit is %s",
			units.Count(periods), units.Count(most))
	}
	return nil
}

// expectedArrivals is roughly how many arrivals a run draws, beside those that it replays.
func (p *plan) expectedArrivals(d demand) (arrivals float64) {
	length := p.expectedLength(d)
	for _, source := range p.sources {
		if !source.replay {
			arrivals += length * source.traffic.Rate()
		}
	}
	return arrivals
}

// mayFillMemory reports whether a run on the engine is likely to hold as many customers as it may.
func (p *plan) mayFillMemory() bool {
	d := p.demand()
	return !p.loneServer() && p.unstable(d) && p.expectedArrivals(d) > float64(p.run.MaxWaiting)
}

// expectedLength is roughly how long a run lasts, in simulated seconds.
func (p *plan) expectedLength(d demand) float64 {
	rate, replay := 0.0, 0.0
	for _, source := range p.sources {
		rate += source.traffic.Rate()
		if source.replay {
			replay = max(replay, float64(p.replayed)/source.traffic.Rate())
		}
	}
	// The least loaded station that has work bounds how slowly customers can leave.
	stretch := math.Inf(1)
	for i, load := range d.loads {
		if d.visits[i] > 0 {
			stretch = min(stretch, max(1, load))
		}
	}
	switch {
	case math.IsInf(stretch, 0): // a service time with no mean: each one is still finite
		stretch = 1
	case p.replayed > 0:
		return replay * stretch
	}
	if p.run.Customers == 0 {
		return max(p.run.Duration, replay)
	}
	return min(p.run.horizon(), float64(p.run.Customers)/rate*stretch)
}
