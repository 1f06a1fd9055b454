package generate

import (
	"math"
	"slices"

	"github.com/fitq/fitq/dist"
)

// timedGaps is [timed] for an arrival process.
type timedGaps interface {
	timeScales() TimeScales
	gapStarter() gapStarter
}

// A gapStarter is a [starter] of gaps alone. The first is what is left of the gap under way.
type gapStarter func(s *dist.Stream, at instant) dist.Sampler

func gapStarterOf(p dist.Process) gapStarter {
	if p, ok := p.(timedGaps); ok {
		return p.gapStarter()
	}
	law, hasLaw := p.(dist.Distribution)
	scales := ProcessTimeScales(p)
	switch inner, scale, isScaled := scaledPart(p); {
	case memoryless(p) || !finiteAboveZero(p.Mean()): // with an infinite mean gap there is no long-run state
		return fromBeginning(p)
	case isScaled:
		return scaledStarter(gapStarterOf(inner), scale)
	case hasLaw && dist.Random(p) && scales.Period == 0:
		return renewalStarter(law)
	case hasLaw && law.Variance() == 0:
		scales.Period = p.Mean()
	}
	start := skipping(independent{gaps: p}, scales)
	return func(s *dist.Stream, at instant) dist.Sampler { return gapsOf{start(s, at)} }
}

// fromBeginning starts p as its Sampler does, whatever the instant.
func fromBeginning(p dist.Process) gapStarter {
	return func(s *dist.Stream, _ instant) dist.Sampler { return p.Sampler(s) }
}

// scaledPart takes apart a process that is another times a factor above 0.
func scaledPart(p dist.Process) (inner dist.Process, scale float64, ok bool) {
	spec := p.Spec()
	if spec.Family != affineFamily {
		return nil, 0, false
	}
	scale = spec.Args.NumberOr("scale", 1)
	return spec.Args.Part("of"), scale, scale > 0 && spec.Args.NumberOr("shift", 0) == 0
}

// memoryless reports whether p is exponential.
func memoryless(p dist.Process) bool {
	if inner, _, ok := scaledPart(p); ok {
		p = inner
	}
	switch spec := p.Spec(); spec.Family {
	case "gamma", "weibull":
		return spec.Args.Number("shape") == 1
	case "erlang":
		return spec.Args.Number("k") == 1
	default:
		return spec.Family == "exponential"
	}
}

func scaledStarter(start gapStarter, scale float64) gapStarter {
	return func(s *dist.Stream, at instant) dist.Sampler {
		return gapsOf{scaledSource{&independentSource{gaps: start(s, at.times(1/scale))}, 1 / scale}}
	}
}

// gapsOf makes a Sampler of an endless Source that has no sizes, and so leaves its second slice alone.
type gapsOf struct{ source Source }

func (g gapsOf) Fill(out []float64) { g.source.Fill(out, out) }

// renewalStarter joins independent gaps. The time from a random instant to the next arrival has the equilibrium
// law, whose density is P(gap > x)/mean (Cox, Renewal Theory, 1962). It is drawn exactly, however heavy the tail,
// by rejection under a staircase: the density falls, so its value at the start of a step bounds it on that step.
// The steps end at mean, 2·mean, 4·mean and so on, which keeps at least one draw in three.
func renewalStarter(law dist.Distribution) gapStarter {
	type step struct{ from, width, height float64 }
	var steps []step
	var areas []float64 // up to the end of each step
	for next, area := (step{0, law.Mean(), 1}), 0.0; next.height > 0 && next.from < longestResidual; {
		area += next.width * next.height
		steps, areas = append(steps, next), append(areas, area)
		end := next.from + next.width
		next = step{end, end, law.Survival(end)}
	}
	return func(s *dist.Stream, _ instant) dist.Sampler {
		for coins := s.Child("start"); ; {
			i, _ := slices.BinarySearch(areas, coins.Float64()*areas[len(areas)-1])
			x := steps[i].from + coins.Float64()*steps[i].width
			if coins.Float64()*steps[i].height < law.Survival(x) {
				first := replaySource{gaps: []float64{x}}
				return gapsOf{&resumedSource{first, &independentSource{gaps: law.Sampler(s)}}}
			}
		}
	}
}

// seriesAt starts values that go with arrivals, such as sizes, once so many have gone by.
// That matters only to those that come in a fixed order.
func seriesAt(p dist.Process, s *dist.Stream, gone float64) dist.Sampler {
	sampler := p.Sampler(s)
	if period := seriesScales(p, 1).Period; period > 0 && finite(gone) {
		var discarded [arrivalsAhead]float64
		for left := int(math.Mod(gone, period)); left > 0; left -= len(discarded) {
			sampler.Fill(discarded[:min(left, len(discarded))])
		}
	}
	return sampler
}
