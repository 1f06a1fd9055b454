package generate

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/fitq/fitq/dist"
)

// Merge gives the gaps of several independent sources taken together, with
// copies independent sources of each part. Where there are several sources, the
// random ones start in their long-run state, and the others at their beginning.
func Merge(parts []dist.Process, copies int) (dist.Process, error) {
	if len(parts) == 0 {
		return nil, errors.New("merge: parts is empty; give at least one model of gaps")
	}
	if copies < 1 {
		return nil, copiesError(float64(copies))
	}
	p := &mergedArrivals{copies: copies}
	var rate, steps, sources float64
	for i, part := range parts {
		gaps, err := timePart("merge", "part "+strconv.Itoa(i+1), part)
		if err != nil {
			return nil, err
		}
		p.parts = append(p.parts, gaps)
		c := costOf(part)
		rate += 1 / gaps.Mean()
		steps, sources = max(steps, c.steps), sources+c.sources
	}
	args := dist.Args{{Name: "parts", Value: dist.Parts(slices.Clone(parts))}}
	if copies > 1 {
		args = append(args, numberArg("copies", float64(copies)))
	}
	p.arrivalLaw = arrivalLaw{dist.Spec{Family: "merge", Args: args}, 1 / (rate * float64(copies)),
		cost{steps, sources * float64(copies)}}
	if err := p.check("simplify its parts"); err != nil {
		return nil, err
	}
	return p, nil
}

func copiesError(copies float64) error {
	return fmt.Errorf("merge: copies must be a whole number from 1 to the limit of %d, not %v", mostSources, copies)
}

func mergeFamily() dist.Family {
	return dist.Family{
		Name:    "merge",
		Summary: "Independent sources taken together, with copies of each (default 1)",
		Example: "merge(parts=[constant(value=0.02), exponential(mean=0.1)], copies=3)",
		Params:  []dist.Param{{Name: "parts", Kind: dist.KindParts}, {Name: "copies", Optional: true}},
		Build: func(a dist.Args) (dist.Process, error) {
			copies := a.NumberOr("copies", 1)
			if copies != math.Trunc(copies) || math.Abs(copies) > mostSources {
				return nil, copiesError(copies)
			}
			return Merge(a.Parts("parts"), int(copies))
		},
	}
}

type mergedArrivals struct {
	arrivalLaw
	parts  []dist.Process
	copies int
}

// Random reports whether the gaps depend on the stream.
func (p *mergedArrivals) Random() bool { return slices.ContainsFunc(p.parts, dist.Random) }

func (p *mergedArrivals) timeScales() TimeScales {
	var scales TimeScales
	for _, part := range p.parts {
		if own := ProcessTimeScales(part); p.staggers(part) {
			scales = scales.with(own.staggered())
		} else {
			scales = scales.with(own)
		}
	}
	return scales
}

// staggers reports whether each copy of part starts at an instant of its own.
func (p *mergedArrivals) staggers(part dist.Process) bool {
	return len(p.parts)*p.copies > 1 && dist.Random(part)
}

func (p *mergedArrivals) Sampler(s *dist.Stream) dist.Sampler {
	return p.starterWith(fromBeginning)(s, instant{})
}

func (p *mergedArrivals) gapStarter() gapStarter { return p.starterWith(gapStarterOf) }

// starterWith starts the parts that are not staggered as inStep says.
func (p *mergedArrivals) starterWith(inStep func(dist.Process) gapStarter) gapStarter {
	starters := make([]gapStarter, len(p.parts))
	for i, part := range p.parts {
		if !p.staggers(part) {
			starters[i] = inStep(part)
			continue
		}
		start, span := gapStarterOf(part), ProcessTimeScales(part).span(part.Mean())
		starters[i] = func(s *dist.Stream, at instant) dist.Sampler { return start(s, at.anyAge(s.Child("age"), span)) }
	}
	return func(s *dist.Stream, at instant) dist.Sampler {
		var sources []Source
		for i, start := range starters {
			for k := range p.copies {
				gaps := start(s.Child(strconv.Itoa(i)+"."+strconv.Itoa(k)), at)
				sources = append(sources, &independentSource{gaps: gaps})
			}
		}
		return gapsOf{interleave(sources, false)}
	}
}
