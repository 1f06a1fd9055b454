package empirical

import (
	"cmp"
	"math"
	"slices"

	"github.com/fitq/fitq/dist"
)

// A stretch is the knots from first to last, to be replaced by one bin.
type stretch struct {
	first, last int
	worst       int     // the knot furthest from the straight line
	miss        float64 // how far, in standard errors of an empirical CDF, so that tails are kept in detail
}

// thinned returns f with at most that many knots, or all if most is 0, and the
// largest change in its CDF. It splits the worst stretch again and again (Douglas
// and Peucker, 1973), and then makes each a bin with the stretch's own mean.
func (f *piecewise) thinned(most int) (thin *piecewise, change float64) {
	if most == 0 || len(f.x) <= most {
		return f, 0
	}
	byMiss := func(a, b stretch) int { return cmp.Compare(a.miss, b.miss) }
	stretches := []stretch{f.stretch(0, len(f.x)-1)} // the worst is last
	for 2*len(stretches)+leastKnots <= most && stretches[len(stretches)-1].miss > 0 {
		split := stretches[len(stretches)-1]
		stretches = stretches[:len(stretches)-1]
		for _, half := range []stretch{f.stretch(split.first, split.worst), f.stretch(split.worst, split.last)} {
			at, _ := slices.BinarySearchFunc(stretches, half, byMiss)
			stretches = slices.Insert(stretches, at, half)
		}
	}

	slices.SortFunc(stretches, func(a, b stretch) int { return cmp.Compare(a.first, b.first) })
	var k knots
	for _, s := range stretches {
		k.spread(f.x[s.first], f.meanOf(s), f.x[s.last], f.p[s.first], f.p[s.last])
	}
	thin = k.piecewise()
	for _, knots := range [][]float64{f.x, thin.x} {
		for _, x := range knots {
			change = max(change, math.Abs(f.CDF(x)-thin.CDF(x)), math.Abs(dist.Below(f, x)-dist.Below(thin, x)))
		}
	}
	return thin, change
}

func (f *piecewise) stretch(first, last int) stretch {
	s := stretch{first: first, last: last}
	slope := (f.p[last] - f.p[first]) / (f.x[last] - f.x[first])
	for i := first + 1; i < last && f.x[last] > f.x[first]; i++ {
		line := f.p[first] + slope*(f.x[i]-f.x[first])
		if miss := math.Abs(f.p[i]-line) / math.Sqrt(f.p[i]*(1-f.p[i])); miss > s.miss {
			s.worst, s.miss = i, miss
		}
	}
	return s
}

func (f *piecewise) meanOf(s stretch) float64 {
	low, high, mass := f.x[s.first], f.x[s.last], f.p[s.last]-f.p[s.first]
	if mass == 0 {
		return (low + high) / 2
	}
	excess := 0.0
	for i := s.first; i < s.last; i++ {
		excess += (f.p[i+1] - f.p[i]) * ((f.x[i]+f.x[i+1])/2 - low)
	}
	return min(low+excess/mass, high)
}
