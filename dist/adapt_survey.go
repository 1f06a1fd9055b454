package dist

import (
	"fmt"
	"math"
)

// A boundedCDF is a CDF from outside, which is asked only between the points where it leaves 0 and reaches 1.
type boundedCDF struct {
	given       func(float64) float64
	first, last float64
}

func (c boundedCDF) at(x float64) float64 {
	switch {
	case x < c.first:
		return 0
	case x >= c.last:
		return 1
	case math.IsNaN(x):
		return x
	}
	if p := c.given(x); p > 0 {
		return min(p, 1)
	}
	return 0
}

// reach is the least x at which the CDF is at least p.
func (c boundedCDF) reach(p float64) float64 {
	return search(c.first, c.last, func(x float64) bool { return c.at(x) >= p })
}

// atom is the probability of x itself: the CDF's jump there, if that stands out from its rise on either side.
func (c boundedCDF) atom(x float64) float64 {
	before, here := c.at(below(x)), c.at(x)
	beside := max(before-c.at(below(below(x))), c.at(above(x))-here)
	if jump := here - before; jump > leastAtom && jump > atomContrast*beside {
		return jump
	}
	return 0
}

// A survey explores a function that is said to be a CDF, and keeps the first sign that it is none.
type survey struct {
	given func(float64) float64
	fault error
}

func (s *survey) fail(format string, args ...any) {
	if s.fault == nil {
		s.fault = fmt.Errorf(format, args...)
	}
}

// try is the CDF at x, or NaN where it has no value.
func (s *survey) try(x float64) float64 {
	p := guarded(s.given)(x)
	if p < -cdfSlack || p > 1+cdfSlack {
		s.fail("its CDF is %v at %v; make it a probability, 0 below the support and 1 above", p, x)
	}
	return p
}

// need is the CDF at x, where it must have a value.
func (s *survey) need(x float64) float64 {
	p := s.try(x)
	if math.IsNaN(p) {
		s.fail("its CDF panics or is NaN at %v; check its parameters, and make it a probability there", x)
	}
	return p
}

// rises checks the CDF's values p at x and q at a later y.
func (s *survey) rises(x, p, y, q float64) {
	if q < p-cdfSlack {
		s.fail("its CDF falls from %v at %v to %v at %v; make it P(X ≤ x), which never falls", p, x, q, y)
	}
}

// bound finds where the CDF leaves 0 and where it reaches 1. It walks outwards in doubling steps and
// then bisects, so that it asks nothing far beyond the support, where a formula may fail or be slow.
func (s *survey) bound() boundedCDF {
	high, top := s.walkUp()
	low := s.walkDown()
	if s.fault != nil {
		return boundedCDF{}
	}
	first := search(low, high, func(x float64) bool { return s.try(x) > 0 })
	last := search(first, high, func(x float64) bool { return s.try(x) >= min(top, 1) })

	// Where the CDF has no value it counts as 0, unless that makes it jump. A law of counts or times may do so at 0.
	if s.try(first) > cdfSlack && first > -math.MaxFloat64 && math.Abs(first) > nearZero {
		s.need(below(first))
	}
	// Beyond its ends it must not turn back, as a density or a survival function would.
	given := guarded(s.given)
	for _, stride := range []float64{0.3, 1, 7} {
		before, after := first-stride*(1+math.Abs(first)), last+stride*(1+math.Abs(last))
		s.rises(before, given(before), below(first), 0)
		s.rises(last, top, after, given(after))
	}
	return boundedCDF{given, first, last}
}

// walkUp returns a point at which the CDF has stopped rising, and its value there, which is 1 but for rounding.
func (s *survey) walkUp() (x, p float64) {
	x, p = 1, s.try(1)
	for !(p >= 1) && x < math.MaxFloat64 && s.fault == nil {
		next, ask := min(2*x, math.MaxFloat64), s.try
		if p > 0 {
			ask = s.need
		}
		q := ask(next)
		s.rises(x, p, next, q)
		if q == p && p >= 1-leastAtom {
			break
		}
		x, p = next, q
	}
	if math.IsNaN(p) {
		s.need(1)
	} else if p < 1-cdfSlack {
		s.fail("its CDF rises only to %v; make it P(X ≤ x), which rises to 1", p)
	}
	return x, p
}

// walkDown returns a point at which the CDF is 0 or has no value.
func (s *survey) walkDown() float64 {
	x, p := 1.0, s.try(1)
	for p > 0 && x > -math.MaxFloat64 && s.fault == nil {
		next := max(min(x-1, 2*x), -math.MaxFloat64)
		q := s.try(next)
		s.rises(next, q, x, p)
		x, p = next, q
	}
	if p > cdfSlack {
		s.fail("its CDF is never below %v; make it P(X ≤ x), which starts from 0", p)
	}
	return x
}
