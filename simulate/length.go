package simulate

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/fitq/fitq/internal/units"
)

// A Length says how long each replication lasts, and why.
type Length struct {
	// Duration, which includes any warm-up, and Customers end a replication. With neither, a replay does.
	Duration  float64 `json:"duration,omitzero"`
	Customers int64   `json:"customers,omitzero"`
	Warmup    float64 `json:"warmup,omitzero"`
	// Period is that of the inputs, if the length was chosen to measure whole periods or to Spread the starts over one.
	Period float64 `json:"period,omitzero"`
	// Spread reports that each replication joins the inputs at another instant of their life.
	Spread bool `json:"spread,omitzero"`
	// Chosen reports that the length follows from the inputs, as the run gave none.
	Chosen bool `json:"chosen"`
	// Reason is a sentence on why a chosen length is not [DefaultCustomers] departures, and is empty where it is.
	Reason string `json:"reason,omitzero"`
	// Short reports that the replications are too short for the long run. A warning then says why.
	Short bool `json:"short"`
}

// A choice is a length with the number of replications that goes with it. A Duration of 0 is the plain length.
type choice struct {
	Length
	replications int
}

// span is how long a chosen duration measures.
func (c choice) span() float64 { return c.Duration - c.Warmup }

// Length returns the length that [Scenario.Simulate] gives each replication. It is zero for a scenario with a mistake.
func (s *Scenario) Length() Length {
	p, err := s.withLength().compile()
	if err != nil {
		return Length{}
	}
	return p.length(p.needs())
}

// withLength returns a copy whose run has the length that its inputs call for.
// It returns the scenario itself if that has a length, or if the plain one will do.
func (s *Scenario) withLength() *Scenario {
	p := s.lengthless()
	if p == nil {
		return s
	}
	c := p.choose(p.needs(), 1)
	if c.Duration == 0 {
		return s
	}
	s = s.Clone()
	s.adopt(c)
	return s
}

// lengthless compiles a scenario whose length is yet to be chosen, and returns nil for any other.
func (s *Scenario) lengthless() *plan {
	if s.Run.Duration > 0 || s.Run.Customers > 0 || s.chosen != nil {
		return nil
	}
	p, err := s.runnable()
	if err != nil || p.replayed > 0 { // the error is for the run to report
		return nil
	}
	return p
}

// adopt writes a choice into the run. The plain length leaves the run blank, so a journal knows it by one name.
func (s *Scenario) adopt(c choice) {
	if s.chosen = &c.Length; c.Duration == 0 {
		return
	}
	s.Run.Duration, s.Run.Warmup, s.Run.Spread, s.Run.Replications = c.Duration, c.Warmup, c.Spread, c.replications
	s.Run.AutoWarmup = s.Run.AutoWarmup && c.Period == 0 // MSER would take a quiet night for a warm-up
}

// ShareLength changes scenarios that are to be compared: it gives each that has no length the longest that any of
// them needs, so that their replications pair up and their counts mean the same. One for which that length is too
// dear or would not do, as when its period differs or it has no long run, gets its own.
// Together they take at most the computing of ten lone simulations, or that of the plain length if it is more.
func ShareLength(scenarios ...*Scenario) {
	type candidate struct {
		*Scenario
		*plan
		needs
		own choice
	}
	var all []candidate
	var longest choice
	share := min(1, studyBudgets/float64(len(scenarios)))
	for _, s := range scenarios {
		if p := s.lengthless(); p != nil {
			n := p.needs()
			own := p.choose(n, share)
			if all = append(all, candidate{s, p, n, own}); own.Duration > longest.Duration {
				longest = own
			}
		}
	}
	for _, c := range all {
		if longest.Duration > 0 && c.suits(longest, c.own, c.needs, share) {
			c.adopt(longest)
		} else {
			c.adopt(c.own)
		}
	}
}

// suits reports whether another scenario's choice can take the place of the plan's own.
func (p *plan) suits(other, own choice, n needs, share float64) bool {
	affordable := other.Duration*float64(other.replications) <= budgetSlack*p.budget(n, share)*p.budgeted()
	if own.Duration == 0 {
		return affordable && !n.unstable && other.Warmup >= p.run.Warmup && budgetSlack*other.span() >= n.plain
	}
	return affordable && !n.unstable && other.Period == own.Period && other.Spread == own.Spread &&
		other.span() >= own.span() && other.Warmup >= own.Warmup
}

// budget is how much time one replication can simulate with that share of the usual computing.
func (p *plan) budget(n needs, share float64) float64 {
	steps := n.visits * engineCost
	if p.loneServer() {
		steps = n.visits
	}
	batches := float64(min(max(1, p.run.Batches), defaultReplications)) // which stand in for replications
	return share * orOne(p.run.Effort) * batches * budgetSteps / defaultReplications / steps
}

// budgeted is the number of replications among which the whole budget is divided.
func (p *plan) budgeted() float64 { return float64(max(p.asked.Replications, defaultReplications)) }

// choose finds the length for a run that gives none. In turn it tries the plain length, all that the inputs need,
// many short replications that join the inputs at different instants, and as much as the budget allows.
func (p *plan) choose(n needs, share float64) choice {
	budget, given := p.budget(n, share), p.run.Warmup
	reason := n.beyondPlain(given)
	if reason == "" || !(budget > n.plain) {
		return choice{Length: Length{Chosen: true}}
	}
	c := choice{Length{Chosen: true, Period: n.period.length}, p.run.Replications}
	c.Reason = "That length was chosen because " + reason + "."
	c.Warmup, c.Duration = n.whole(given)
	affordable := int(defaultReplications * budget / c.Duration)
	free := p.asked.Replications == 0 && p.run.Batches == 0 && p.random
	switch {
	case c.Duration-given <= budget:
		return c
	case free && n.period.length > 0 && affordable >= fewestReplications:
		c.replications = affordable
		return c
	}
	if spread, ok := p.spread(n, budget); ok {
		return spread
	}
	c.Warmup, c.Duration = n.within(budget, given)
	if c.span() < n.period.length {
		c.Period = 0
	}
	c.Reason = "That length is all that the budget allows, although " + reason + "."
	return c
}

// spread divides the budget among replications that each see one stretch of the inputs' life. Together they stand for
// the long run only if the queues follow the inputs closely, and so owe nothing to what came before the stretch.
func (p *plan) spread(n needs, budget float64) (c choice, ok bool) {
	slow := n.period.length > budget || n.switching.wanted > budget
	if !slow || !p.random || p.run.Batches > 0 {
		return c, false
	}
	c.replications = p.asked.Replications
	if c.replications == 0 {
		enough := slices.IndexFunc(spreadCounts, func(count int) bool { return count >= 2*n.period.steps })
		if enough < 0 {
			enough = len(spreadCounts) - 1
		}
		c.replications = min(spreadCounts[enough], p.mostReplications())
	}
	each := budget * p.budgeted() / float64(max(c.replications, defaultReplications))
	span := min(each, max(each/spreadThrift, wantedMemories*n.follow))
	if span < leastMemories*n.follow {
		return c, false
	}
	c.Chosen, c.Spread, c.Period = true, true, n.period.length
	c.Warmup = cmp.Or(p.run.Warmup, roundUp(warmupMemories*n.follow))
	c.Duration = c.Warmup + roundUp(span)
	if c.Period > 0 {
		c.Reason = "The replications start at instants spread evenly over the period of " + n.period.String() +
			", as whole periods would take too long."
	} else {
		c.Reason = "Each replication starts in a long-run state of its own, as " + n.switching.fact + "."
	}
	return c, true
}

// spreadCounts are Fibonacci numbers, at which steps of the golden ratio divide a circle most evenly.
var spreadCounts = []int{233, 377, 610, 987, 1597}

// length describes the run as it stands.
func (p *plan) length(n needs) Length {
	r := p.run
	l := Length{Duration: r.Duration, Customers: r.Customers, Warmup: r.Warmup, Spread: r.Spread}
	l.Chosen = p.asked.Duration == 0 && p.asked.Customers == 0 && p.replayed == 0
	if c := p.chosen; c != nil && c.Duration > 0 && c.Duration == r.Duration {
		l.Chosen, l.Period, l.Reason = true, c.Period, c.Reason
	}
	l.Short = p.shortfall(n, l) != ""
	return l
}

// roundUp keeps two significant digits, so that a length reads well and does not move with every change of a load.
func roundUp(seconds float64) float64 {
	if seconds == 0 || math.IsInf(seconds, 0) {
		return seconds
	}
	unit := units.Best(seconds, units.Time)
	value := unit.FromBase(seconds)
	step := math.Pow(10, math.Floor(math.Log10(value))-1)
	text := strconv.FormatFloat(math.Ceil(value/step-chanceSlack)*step, 'g', 3, 64)
	value, _ = strconv.ParseFloat(text, 64) // it reads what it wrote
	return unit.ToBase(value)
}

// inTime writes seconds for a message.
func inTime(seconds float64) string { return units.Format(seconds, units.Time) }
