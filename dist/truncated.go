package dist

import (
	"fmt"
	"math"
	"sync"
)

// Truncated is the law of a value from of, given that it lies in [low, high].
// Either bound may be infinite. Values outside are redrawn, not moved to the bound.
func Truncated(of Distribution, low, high float64) (Distribution, error) {
	if !(low <= high) {
		return nil, fmt.Errorf("truncated: min must not be above max, but they are %v and %v", low, high)
	}
	spec := Spec{"truncated", Args{{"of", Part{of}}}}
	if !math.IsInf(low, -1) {
		spec.Args = append(spec.Args, Arg{"min", Number(low)})
	}
	if !math.IsInf(high, 1) {
		spec.Args = append(spec.Args, Arg{"max", Number(high)})
	}
	if inner, ok := of.(*truncated); ok { // so that the cost does not multiply with each layer
		of, low, high = inner.of, max(low, inner.low), min(high, inner.high)
	}
	w := newWindow(of, low, high)
	if !(w.mass >= leastMass) {
		return nil, fmt.Errorf("truncated: %s has no probability from %v to %v; widen the bounds",
			of.Spec().Family, low, high)
	}
	return &truncated{w, spec, sync.OnceValue(func() moments { return momentsWithin(of, w.low, w.high) })}, nil
}

func truncatedFamily() Family {
	return Family{
		Name:    "truncated",
		Summary: "Another model, kept only from min to max; either bound may be left out",
		Example: "truncated(of=normal(mean=1, sd=1), min=0)",
		Params:  []Param{{Name: "of", Kind: KindPart}, optional("min", KindNumber), optional("max", KindNumber)},
		Build: func(a Args) (Process, error) {
			of, err := asDistribution("truncated", a.Part("of"))
			if err != nil {
				return nil, err
			}
			return Truncated(of, a.NumberOr("min", math.Inf(-1)), a.NumberOr("max", math.Inf(1)))
		},
	}
}

type truncated struct {
	window
	spec    Spec
	moments func() moments
}

func (t *truncated) String() string               { return t.spec.String() }
func (t *truncated) Spec() Spec                   { return t.spec }
func (t *truncated) Support() (low, high float64) { return t.low, t.high }
func (t *truncated) Discrete() bool               { return t.of.Discrete() }
func (t *truncated) traits() traits               { return traitsOf(t.of) }
func (t *truncated) Mean() float64                { return t.moments().mean }
func (t *truncated) Variance() float64            { return t.moments().variance }

func (t *truncated) MomentsWithin(low, high float64) (mass, mean, variance float64) {
	m := momentsWithin(t.of, max(low, t.low), min(high, t.high))
	return m.mass / t.mass, m.mean, m.variance
}

func (t *truncated) LogDensity(x float64) float64 {
	if x < t.low || x > t.high {
		return math.Inf(-1)
	}
	return t.of.LogDensity(x) - math.Log(t.mass)
}

func (t *truncated) CDF(x float64) float64 {
	switch {
	case x < t.low:
		return 0
	case x >= t.high:
		return 1
	case t.below < 0.5:
		return min(1, max(0, t.of.CDF(x)-t.below)/t.mass)
	}
	return min(1, max(0, t.notBelow-t.of.Survival(x))/t.mass)
}

func (t *truncated) Survival(x float64) float64 {
	switch {
	case x < t.low:
		return 1
	case x >= t.high:
		return 0
	case t.above < 0.5:
		return min(1, max(0, t.of.Survival(x)-t.above)/t.mass)
	}
	return min(1, max(0, t.notAbove-t.of.CDF(x))/t.mass)
}

func (t *truncated) Quantile(p float64) float64 {
	if x, ok := quantileAtEdge(t, p); ok {
		return x
	}
	return t.quantile(p, 1-p)
}

// Sampler redraws while that is cheap, and inverts otherwise. A sequence keeps its order.
func (t *truncated) Sampler(s *Stream) Sampler {
	if t.mass < leastRedrawn && Random(t.of) {
		return Inverse(t, s)
	}
	draws := NewDraws(t.of.Sampler(s))
	return oneByOne(func() float64 {
		for {
			if x := draws.Next(); x >= t.low && x <= t.high {
				return x
			}
		}
	})
}
