package simulate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/clock"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// needs are what the inputs ask of one replication, if it is to stand for the long run. Times are simulated seconds.
type needs struct {
	rate, visits float64 // arrivals a second, to the network and to all of its stations
	plain        float64 // about how long DefaultCustomers departures take
	unstable     bool
	queues       []diffusion
	batches      float64 // at least 1

	period                      timetable
	settling, switching, rarest need
	// congestion is the time between spells of waiting, where many servers make them rare.
	congestion need
	// filling is about how much time's worth of customers a start from empty leaves out.
	filling need
	// follow is how long the queues lag behind their inputs at the peak. It is +Inf if a rush outruns them.
	follow float64
}

// A need is a reason for a replication to be long.
type need struct {
	scale         float64 // the time that it is about
	wanted, least float64 // what a chosen length measures, and what any length must
	fact          string  // a clause that says so
}

// keepLonger replaces the need with another that is greater.
func (n *need) keepLonger(other need) {
	if other.scale > n.scale {
		*n = other
	}
}

// A timetable is the period after which all the inputs that follow the clock repeat.
type timetable struct {
	length  float64
	of      string  // the path of the input with the longest period of its own
	longest float64 // that input's
	// lastChange is the duration that it takes to see all that the timetables do. A sequence of gaps is no timetable.
	lastChange float64
	// inStep says that some input starts every replication at the same point of its period.
	inStep bool
	steps  int // about how many times it takes for the briefest step of a timetable to fill the period
}

func (p timetable) String() string { return p.of + ", " + inTime(p.length) }

func (p *timetable) add(path string, length, lastChange float64) {
	if length > p.longest {
		p.of, p.longest = path, length
	}
	p.length, p.lastChange = clock.CommonPeriod(p.length, length), max(p.lastChange, lastChange)
}

// period finds the period of the plan's inputs.
func (p *plan) period() (all timetable) {
	briefest := math.Inf(1)
	for _, source := range p.sources {
		if scales := generate.TimeScalesOf(source.traffic); scales.Period > 0 && !source.replay {
			gaps, _ := source.parts()
			timetabled := !scales.Staggered && (gaps == nil || dist.Random(gaps) && source.pattern().steps > 0)
			all.add(source.origins().gaps.path, scales.Period, scales.Period*float64(oneIf(timetabled)))
			all.inStep = all.inStep || !scales.Staggered
			briefest = min(briefest, scales.Period/float64(max(1, source.pattern().steps)))
		}
	}
	for _, st := range p.stations {
		if steps := st.ServiceByTime; len(steps) > 1 && len(st.sources) > 0 {
			last := steps[len(steps)-1].From
			all.add(st.path("service_by_time"), st.period(), last)
			all.inStep, briefest = true, min(briefest, st.period()-last)
			for i := range steps[1:] {
				briefest = min(briefest, steps[i+1].From-steps[i].From)
			}
		}
	}
	all.steps = int(min(math.Round(all.length/briefest), math.MaxInt32))
	return all
}

// needs works out what the inputs ask for. A replay asks for nothing, as its own length is all there is.
func (p *plan) needs() needs {
	n := needs{batches: float64(max(1, p.run.Batches)), queues: p.queues()}
	if slices.ContainsFunc(p.sources, func(s *sourcePlan) bool { return s.replay }) {
		return n
	}
	n.period = p.period()
	for _, source := range p.sources {
		n.rate += source.traffic.Rate()
		p.addSource(&n, source)
	}
	passage, longestStay := 0.0, 0.0
	for _, q := range n.queues {
		n.visits += q.visits
		if passage += q.unfinished / n.rate; q.unfinished > 0 {
			longestStay = max(longestStay, q.unfinished/q.visits)
		}
		p.addQueue(&n, q)
	}
	if passage = max(passage, longestStay); p.random {
		n.filling.keepLonger(fillingNeed(passage, "the system takes about "+inTime(passage)+" to fill"))
	}
	n.follow, n.plain = max(n.follow, passage), DefaultCustomers/n.rate
	return n
}

func (p *plan) addSource(n *needs, source *sourcePlan) {
	if !generate.Random(source.traffic) {
		return
	}
	replications, gap := float64(p.run.Replications), 1/source.traffic.Rate()
	if len(p.sources) > 1 {
		n.rarest.keepLonger(need{gap, wantedArrivals * gap, leastArrivals * gap / replications,
			fmt.Sprintf("%s sends only once in %s", source.Name, inTime(gap))})
	}
	scales := generate.TimeScalesOf(source.traffic)
	cycle := max(scales.Cycle/source.pattern().copies, scales.Memory)
	n.addSwitching(source.origins().gaps.path, cycle, scales.Memory, replications)
}

// addSwitching notes an input that comes back to its rarest state once in cycle. A replication that starts in the
// long-run state and measures for T meets that state about (memory + T)/cycle times.
func (n *needs) addSwitching(path string, cycle, memory, replications float64) {
	n.switching.keepLonger(need{cycle, wantedCycles * cycle, leastCycles*cycle/replications - memory,
		fmt.Sprintf("%s takes about %s to go through its states", path, inTime(cycle))})
}

func (p *plan) addQueue(n *needs, q diffusion) {
	if p.grows(q) {
		n.unstable = true
	}
	if q.load == 0 || math.IsInf(q.load, 1) || q.paced || q.Servers == Unlimited || p.grows(q) {
		return
	}
	// Where a rush outruns the servers, its backlog lasts at most until the inputs come round again.
	memory, fill := q.lag(q.peak, q.noise)
	n.follow = max(n.follow, memory, fill)
	if turn := max(n.period.length, q.memory); q.peak > q.load && n.period.length > 0 {
		backlog := min(max(memory*wantedMemories/plainFillings, fill), turn/warmupMemories)
		n.filling.keepLonger(need{scale: backlog, fact: "a backlog at " + q.Name + " outlasts its rush"})
	}
	if !p.random {
		return
	}
	slow, fill := q.lag(q.load, q.noise+q.slowNoise)
	memory = min(memory, slow)
	at := fmt.Sprintf("%s, at a load of %s, takes about ", q.Name, units.Number(q.load))
	n.settling.keepLonger(need{memory, wantedMemories * memory, leastMemories * memory,
		at + inTime(memory) + " to forget its past"})
	n.filling.keepLonger(fillingNeed(fill, at+inTime(fill)+" to fill"))
	if share := q.congested(); share >= leastCongested && share < 1 {
		// All the waiting comes in spells that last about a memory, and the mean of a few of those is skewed.
		gap := memory / share
		n.congestion.keepLonger(need{gap, wantedSpells * gap, leastSpells * gap / p.budgeted(),
			fmt.Sprintf("%s has a spell of waiting only about once in %s", q.Name, inTime(gap))})
	}
	for _, source := range q.sources {
		for _, service := range q.services(source) {
			if _, independent := service.(dist.Distribution); !independent && q.service != nil {
				series := generate.ProcessTimeScales(service).Memory / service.Mean() / q.visits
				n.addSwitching(q.serviceOrigin(source).path, series, series, float64(p.run.Replications))
			}
		}
	}
}

func fillingNeed(time float64, fact string) need {
	return need{time, warmupMemories * time, leastFillings * time, fact}
}

// greatest is the need that wants the longest run.
func (n needs) greatest() need {
	return slices.MaxFunc([]need{n.settling, n.switching, n.rarest, n.congestion, n.filling},
		func(a, b need) int { return cmp.Compare(a.wanted, b.wanted) })
}

// beyondPlain says in a clause why the plain length is not enough after a warm-up. It is empty if that is enough.
func (n needs) beyondPlain(warmup float64) string {
	span, greatest := max(0, n.plain-warmup)/n.batches, n.greatest()
	periodic := n.period.length*plainPeriods > span
	switch {
	case warmup > n.plain/2 && !periodic:
		return "the warm-up would leave too little to measure"
	case greatest.wanted > span && greatest.wanted > n.period.length:
		return greatest.fact
	case periodic:
		return n.period.of + " repeats every " + inTime(n.period.length)
	case n.filling.scale*plainFillings > n.plain && warmup < warmupMemories*n.filling.scale:
		return n.filling.fact
	}
	return ""
}

// whole returns the warm-up and the duration that meet every need. A warm-up that is given stands.
func (n needs) whole(given float64) (warmup, duration float64) {
	span := max(n.plain, n.batches*n.greatest().wanted)
	if warmup = given; given == 0 && n.filling.scale*plainFillings > span {
		warmup = n.rounded(warmupMemories*max(n.filling.scale, n.settling.scale), 1)
	}
	return warmup, warmup + n.rounded(span, n.batches)
}

// within returns the warm-up and the duration that do most with a budget of simulated time.
func (n needs) within(budget, given float64) (warmup, duration float64) {
	warmup = cmp.Or(given, roundUp(min(warmupMemories*max(n.filling.scale, n.settling.scale), budget*mostWarmupShare)))
	span := budget - (warmup - given)
	if round := n.period.length * n.batches; round > 0 && span >= round {
		return warmup, warmup + math.Floor(span/round)*round
	}
	return warmup, warmup + roundUp(span)
}

// rounded rounds a time up, to so many equal parts of whole periods if the inputs have one.
func (n needs) rounded(time, parts float64) float64 {
	if round := n.period.length * parts; round > 0 {
		return math.Ceil(time/round-chanceSlack) * round
	}
	return roundUp(time)
}

// shortfall says why the run is too short for the long run, or is empty if it is not.
//
// A duration with no warm-up may be the very question, as for a shop that opens empty. Such a run falls short
// only of what the plain length would miss too, and if it lasts from an hour to a day it need not settle.
func (p *plan) shortfall(n needs, l Length) string {
	if n.rate == 0 || !p.random && !l.Chosen {
		return ""
	}
	length := l.Duration
	if l.Customers > 0 {
		length = min(p.run.horizon(), float64(l.Customers)/n.rate)
	}
	span := length - l.Warmup
	transient := !l.Chosen && l.Customers == 0 && l.Warmup == 0 && !p.run.Spread
	if missed := p.missedPeriod(n.period, l, span); missed != "" {
		return missed
	}
	asking := []need{n.switching}
	if shift := transient && length >= shortestShift && length <= longestShift; !shift && !l.Spread {
		asking = append(asking, n.settling)
	}
	if !transient {
		asking = append(asking, n.rarest)
	}
	if !transient && !l.Spread {
		asking = append(asking, n.congestion)
	}
	if !transient && !l.Spread && l.Warmup < n.filling.scale {
		asking = append(asking, n.filling)
	}
	for _, need := range asking {
		if span < need.least && (!transient || n.plain < need.least) {
			return fmt.Sprintf("a replication measures about %s, and %s; give a Run.Duration of %s or more",
				inTime(span), need.fact, inTime(roundUp(l.Warmup+max(need.wanted, need.least))))
		}
	}
	return ""
}

// missedPeriod says how a run that measures for span fails to see each part of a period equally, or is empty.
func (p *plan) missedPeriod(period timetable, l Length, span float64) string {
	rounds := span / period.length
	switch seen := rounds * float64(p.run.Replications); {
	case !period.inStep:
		return ""
	case l.Spread && seen < 1 && p.run.Replications < max(period.steps, defaultReplications):
		return fmt.Sprintf("the replications see only %s of the period of %s, and may miss its peak; "+
			"raise Run.Replications to %s or more", units.Format(seen, units.Share), period,
			units.Count(max(2*period.steps, spreadCounts[0])))
	case l.Spread:
		return ""
	case l.Customers == 0 && !l.Chosen && !clock.Before(l.Duration, period.lastChange):
		return ""
	case math.Abs(rounds-math.Round(rounds)) <= wholePeriodSlack*rounds:
		return ""
	case rounds < 1:
		return fmt.Sprintf("a replication measures about %s, and misses the rest of the period of %s; "+
			"give a Run.Duration of whole periods", inTime(span), period)
	case l.Customers > 0 && rounds < leastPeriods:
		return fmt.Sprintf("a replication covers about %s periods of %s, so a part of the period counts too often; "+
			"give a Run.Duration of whole periods", units.Number(rounds), period)
	}
	return ""
}

func (p *plan) warnOfLength(n needs, l Length) []datasets.Warning {
	switch why := p.shortfall(n, l); {
	case why == "":
		return nil
	case l.Chosen:
		return warnf(warn.ShortRun, "the default length is too short for the long run: %s", why)
	default:
		return warnf(warn.ShortRun, "the run is too short for the long run: %s, or no length to have one chosen", why)
	}
}
