package empirical

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
	"sync"

	"github.com/fitq/fitq/dist"
)

// Piecewise is the distribution whose CDF runs in straight lines through the
// knots (values[i], cdf[i]). Neither may fall, and cdf ends at 1. A repeated
// value is a jump, and so is a first cdf above 0. A nil cdf rises from 0 to 1
// in equal steps. A draw takes constant time, however many knots there are.
func Piecewise(values, cdf []float64) (dist.Distribution, error) {
	if err := checkKnots(values, cdf); err != nil {
		return nil, fmt.Errorf("piecewise: %w", err)
	}
	return newPiecewise(slices.Clone(values), slices.Clone(cdf)), nil
}

// Families is the table of this package's families. Resampling is [dist.Discrete] and replay is [dist.Sequence].
func Families() []dist.Family {
	return []dist.Family{{
		Name:    "piecewise",
		Summary: "A CDF in straight lines through the points; equal steps by default",
		Example: "piecewise(values=[10, 20, 40], cdf=[0, 0.25, 1])",
		Params: []dist.Param{
			{Name: "values", Kind: dist.KindList}, {Name: "cdf", Kind: dist.KindList, Optional: true},
		},
		Build: func(a dist.Args) (dist.Process, error) { return Piecewise(a.List("values"), a.List("cdf")) },
	}}
}

func checkKnots(values, cdf []float64) error {
	switch {
	case len(values) == 0:
		return errors.New("values is empty; give at least one number")
	case cdf != nil && len(cdf) != len(values):
		return fmt.Errorf("cdf has %d entries for %d values; give one for each", len(cdf), len(values))
	case cdf != nil && cdf[len(cdf)-1] != 1:
		return fmt.Errorf("cdf must end at 1, not %v", cdf[len(cdf)-1])
	}
	for i, x := range values {
		if !(math.Abs(x) <= math.MaxFloat64/2) {
			return fmt.Errorf("each of values must be finite, not %v", x)
		}
		if i > 0 && x < values[i-1] {
			return fmt.Errorf("values must not fall, but %v follows %v; sort them", x, values[i-1])
		}
	}
	least := 0.0
	for _, p := range cdf {
		if !(p >= least) {
			return fmt.Errorf("cdf must rise from 0 to 1, but %v follows %v", p, least)
		}
		least = p
	}
	return nil
}

// piecewise starts at probability 0, and its first and last segments have some probability.
type piecewise struct {
	spec           dist.Spec
	x, p           []float64
	even           bool // p rises in equal steps
	discrete       bool
	mean, variance float64
	guide          func() *guide
}

// newPiecewise keeps its arguments, which must be valid.
func newPiecewise(values, cdf []float64) *piecewise {
	f := &piecewise{spec: dist.Spec{Family: "piecewise", Args: dist.Args{{Name: "values", Value: dist.List(values)}}}}
	switch {
	case cdf != nil:
		f.spec.Args = append(f.spec.Args, dist.Arg{Name: "cdf", Value: dist.List(cdf)})
	case len(values) == 1:
		cdf = []float64{1}
	default:
		f.even, cdf = true, make([]float64, len(values))
		for i := range cdf {
			cdf[i] = float64(i) / float64(len(cdf)-1)
		}
	}
	if cdf[0] > 0 {
		values, cdf = slices.Concat(values[:1], values), slices.Concat([]float64{0}, cdf)
	}
	first, last := upTo(cdf, 0)-1, sort.SearchFloat64s(cdf, 1)
	f.x, f.p = values[first:last+1], cdf[first:last+1]

	f.discrete = true
	for i := 1; i < len(f.x) && f.discrete; i++ {
		f.discrete = f.x[i] == f.x[i-1] || f.p[i] == f.p[i-1]
	}
	_, f.mean, f.variance = f.MomentsWithin(f.Support())
	f.guide = sync.OnceValue(func() *guide { return newGuide(f.x, f.p) })
	return f
}

// upTo counts the entries of a sorted list that are no larger than x.
func upTo(sorted []float64, x float64) int {
	return sort.Search(len(sorted), func(i int) bool { return sorted[i] > x })
}

func (f *piecewise) String() string               { return f.spec.String() }
func (f *piecewise) Spec() dist.Spec              { return f.spec }
func (f *piecewise) Support() (low, high float64) { return f.x[0], f.x[len(f.x)-1] }
func (f *piecewise) Discrete() bool               { return f.discrete }
func (f *piecewise) Random() bool                 { return f.x[0] < f.x[len(f.x)-1] }
func (f *piecewise) Mean() float64                { return f.mean }
func (f *piecewise) Variance() float64            { return f.variance }

// MomentsWithin gives the probability of [low, high], and the mean and variance there, for [dist.Truncated].
// Each segment is a uniform law, of variance width²/12, and is pooled with those
// before it by the law of total variance.
func (f *piecewise) MomentsWithin(low, high float64) (mass, mean, variance float64) {
	for i := 1; i < len(f.x); i++ {
		from, to, share := max(f.x[i-1], low), min(f.x[i], high), f.p[i]-f.p[i-1]
		if from <= to && f.x[i] > f.x[i-1] {
			share *= (to - from) / (f.x[i] - f.x[i-1])
		}
		if from > to || share == 0 {
			continue
		}
		offset := (from+to)/2 - mean
		variance += share * ((to-from)*(to-from)/12 + offset*offset*mass/(mass+share))
		mass += share
		mean += offset * (share / mass)
	}
	return mass, mean, variance / mass
}

// LogDensity leaves jumps out, unless there is nothing else. At a knot it is that of the segment after it.
func (f *piecewise) LogDensity(x float64) float64 {
	if f.discrete || math.IsNaN(x) {
		return math.Log(f.CDF(x) - dist.Below(f, x))
	}
	i := upTo(f.x, x)
	if i == len(f.x) {
		i = sort.SearchFloat64s(f.x, x) // the top knot goes with the segment before it
	}
	if i == 0 || i == len(f.x) {
		return math.Inf(-1)
	}
	return math.Log((f.p[i] - f.p[i-1]) / (f.x[i] - f.x[i-1]))
}

func (f *piecewise) CDF(x float64) float64 {
	switch i := upTo(f.x, x); {
	case math.IsNaN(x):
		return x
	case i == 0:
		return 0
	case i == len(f.x):
		return 1
	default:
		return along(f.p[i-1], f.p[i], (x-f.x[i-1])/(f.x[i]-f.x[i-1]))
	}
}

func (f *piecewise) Survival(x float64) float64 {
	if i := upTo(f.x, x); i > 0 && i < len(f.x) {
		return along(1-f.p[i], 1-f.p[i-1], (f.x[i]-x)/(f.x[i]-f.x[i-1]))
	}
	return 1 - f.CDF(x)
}

func (f *piecewise) Quantile(p float64) float64 {
	if !(p >= 0 && p <= 1) {
		return math.NaN()
	}
	i := sort.SearchFloat64s(f.p, p)
	if f.p[i] == p {
		return f.x[i]
	}
	return along(f.x[i-1], f.x[i], (p-f.p[i-1])/(f.p[i]-f.p[i-1]))
}

// along goes a share of the way from low to high, and no further however it rounds.
func along(low, high, share float64) float64 { return min(low+share*(high-low), high) }

func (f *piecewise) Sampler(s *dist.Stream) dist.Sampler {
	if f.even {
		return evenSampler{f.x, s}
	}
	return guideSampler{f.guide(), s}
}
