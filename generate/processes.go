package generate

import (
	"fmt"
	"math"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/units"
)

// processFamilies is the table of arrival processes.
func processFamilies() []dist.Family {
	return []dist.Family{
		nhppFamily(),
		mmppFamily(),
		mapFamily(),
		onOffFamily(),
		batchFamily(),
		mergeFamily(),
		splitFamily(),
		gaussMarkovFamily(),
	}
}

// A cost is what it takes to run a process.
type cost struct {
	steps   float64 // for each value, on average
	sources float64
}

// costOf adds up the cost of p through whatever it is built from.
func costOf(p dist.Process) cost {
	if known, ok := p.(interface{ cost() cost }); ok {
		return known.cost()
	}
	total := cost{steps: 1}
	for _, arg := range p.Spec().Args {
		parts, _ := arg.Value.(dist.Parts)
		if part, ok := arg.Value.(dist.Part); ok {
			parts = dist.Parts{part.Process}
		}
		for _, part := range parts {
			c := costOf(part)
			total = cost{max(total.steps, c.steps), total.sources + c.sources}
		}
	}
	total.sources = max(total.sources, 1)
	return total
}

// arrivalLaw is what every arrival process knows about its gaps.
type arrivalLaw struct {
	spec    dist.Spec
	meanGap float64
	price   cost
}

func (a arrivalLaw) Spec() dist.Spec            { return a.spec }
func (a arrivalLaw) String() string             { return a.spec.String() }
func (a arrivalLaw) Mean() float64              { return a.meanGap }
func (arrivalLaw) Support() (low, high float64) { return 0, math.Inf(1) }
func (a arrivalLaw) cost() cost                 { return a.price }

// check enforces the limits. remedy says how this family comes to need fewer steps.
func (a arrivalLaw) check(remedy string) error {
	switch {
	case !finiteAboveZero(a.meanGap):
		return fmt.Errorf("%s: the mean gap comes to %v; "+
			"give parameters under which arrivals come at a finite rate above 0",
			a.spec.Family, a.meanGap)
	case !(a.price.steps <= mostSteps):
		return fmt.Errorf("%s: each arrival would take %s steps, and the limit is %s; %s",
			a.spec.Family, units.Number(a.price.steps), units.Count(mostSteps), remedy)
	case a.price.sources > mostSources:
		return fmt.Errorf("%s: it holds %s sources, and the limit is %s; merge fewer",
			a.spec.Family, units.Count(a.price.sources), units.Count(mostSources))
	}
	return nil
}

func finiteAboveZero(x float64) bool { return x > 0 && x <= math.MaxFloat64 }
func finiteFromZero(x float64) bool  { return x >= 0 && x <= math.MaxFloat64 }

// checkRates checks a list of arrival rates, of which some may be 0.
func checkRates(family string, rates []float64) error {
	some := false
	for _, rate := range rates {
		if !finiteFromZero(rate) {
			return fmt.Errorf("%s: each of rates must be a finite number from 0 up, not %v", family, rate)
		}
		some = some || rate > 0
	}
	if !some {
		return fmt.Errorf("%s: nothing would ever arrive; give at least one rate above 0", family)
	}
	return nil
}

// timePart checks a model of lengths of time inside an arrival process.
func timePart(family, name string, p dist.Process) (dist.Process, error) {
	if p == nil {
		return nil, fmt.Errorf("%s needs %s", family, name)
	}
	p, err := NonNegative(p, "times")
	if err != nil {
		return nil, fmt.Errorf("%s: %s: %w", family, name, err)
	}
	if !finiteAboveZero(p.Mean()) {
		return nil, fmt.Errorf("%s: the mean of %s must be finite and above 0, not %v", family, name, p.Mean())
	}
	return p, nil
}

func partArg(name string, p dist.Process) dist.Arg {
	return dist.Arg{Name: name, Value: dist.Part{Process: p}}
}

func numberArg(name string, x float64) dist.Arg { return dist.Arg{Name: name, Value: dist.Number(x)} }
