package fit

import (
	"math"
	"slices"

	"github.com/fitq/fitq/dist"
)

// An interval is weight observations that lie in (low, high]. If tick is above
// 0 it is the observation plus a uniform error of that width that lies there.
// The only interval of no width is [0, 0], for exact zeros.
type interval struct{ low, high, weight, tick float64 }

func (in interval) holdsZero() bool { return in.low < 0 && in.high >= 0 || in.low == in.high }

// evidence is all that the likelihood needs of the data. Its size follows the
// number of bins or of distinct values, up to a few hundred, never the count.
type evidence struct {
	points    points
	intervals []interval
	// offset is Σ weight·log(width) over the intervals that were narrow enough to become points.
	offset float64
	// step is the coarsest rounding among the observations.
	step float64
	// window is the only values that could be observed.
	window *window

	// The rest is derived by settle.
	n float64
	// floor is the least upper end of any observation and ceiling the greatest lower end:
	// a support must reach past both.
	floor, ceiling float64
	// rough is the points, and a few that stand for each interval. Starting values come from it.
	rough points
}

// settle completes e once its points and intervals are in place.
func (e *evidence) settle() *evidence {
	e.points = e.points.tidy()
	e.floor, e.ceiling = math.Inf(1), math.Inf(-1)
	if len(e.points) > 0 {
		e.floor, e.ceiling = e.points.least(), e.points.greatest()
	}
	for _, in := range e.intervals {
		e.floor, e.ceiling = min(e.floor, in.high+in.tick/2), max(e.ceiling, in.low-in.tick/2)
	}
	e.rough = slices.Clone(e.points)
	for _, in := range e.intervals {
		low, high := e.closed(in)
		for _, t := range []float64{1.0 / 6, 0.5, 5.0 / 6} {
			e.rough = append(e.rough, point{low + t*(high-low), in.weight / 3})
		}
	}
	e.rough = e.rough.tidy()
	e.n = e.rough.total()
	return e
}

// closed gives an interval finite ends, which are not negative unless some observation must be.
func (e *evidence) closed(in interval) (low, high float64) {
	low, high = in.low, in.high
	reach := math.Abs(e.ceiling - e.floor)
	if !finite(reach) {
		reach = 1
	}
	if math.IsInf(high, 1) {
		high = low + max(math.Abs(low), reach/4)
	}
	if e.floor >= 0 && high >= 0 {
		low = max(low, 0)
	} else if math.IsInf(low, -1) {
		low = high - max(math.Abs(high), reach/4)
	}
	return low, high
}

// distinct counts the different observations.
func (e *evidence) distinct() int { return len(e.points) + len(e.intervals) }

// moved is the evidence about (X − shift)/unit. Its likelihoods differ from e's by a constant.
func (e *evidence) moved(shift, unit float64) *evidence {
	if shift == 0 && unit == 1 {
		return e
	}
	move := func(x float64) float64 { return (x - shift) / unit }
	out := &evidence{
		points: e.points.mapped(move), intervals: slices.Clone(e.intervals), offset: e.offset, step: e.step / unit,
		window: e.window.mapped(move),
	}
	for i, in := range e.intervals {
		out.intervals[i] = interval{move(in.low), move(in.high), in.weight, in.tick / unit}
	}
	return out.settle()
}

// unit is a power of two near the size of the values. Dividing by it loses no digit.
func (e *evidence) unit() float64 {
	size := e.rough.average(math.Abs)
	if !(size > 0) || !finite(size) {
		return 1
	}
	return math.Ldexp(1, math.Ilogb(size))
}

// zeros returns the observations that may be exactly 0, if none is negative.
func (e *evidence) zeros() (zeros []interval) {
	for _, in := range e.intervals {
		if e.floor >= 0 && in.holdsZero() {
			zeros = append(zeros, in)
		}
	}
	return zeros
}

func (e *evidence) withoutZeros() *evidence {
	out := *e
	out.points = slices.DeleteFunc(slices.Clone(e.points), func(p point) bool { return p.x == 0 })
	out.intervals = slices.DeleteFunc(slices.Clone(e.intervals), interval.holdsZero)
	return out.settle()
}

// recorded is the values as they were written down: each interval by its middle. It fails if one is open.
func (e *evidence) recorded() (ps points, ok bool) {
	ps = slices.Clone(e.points)
	for _, in := range e.intervals {
		middle := (in.low + in.high) / 2
		if !finite(middle) {
			return nil, false
		}
		ps = append(ps, point{middle, in.weight})
	}
	return ps.tidy(), true
}

// resampled is a bootstrap sample of e, in which each weight is a Poisson count with the old one as its mean.
func (e *evidence) resampled(s *dist.Stream) *evidence {
	out := &evidence{points: slices.Clone(e.points), step: e.step, window: e.window}
	for i, p := range e.points {
		out.points[i].weight = poissonCount(s, p.weight)
	}
	for _, in := range e.intervals {
		if in.weight = poissonCount(s, in.weight); in.weight > 0 {
			out.intervals = append(out.intervals, in)
		}
	}
	return out.settle()
}

// poissonCount makes one draw with no set-up. Above a mean of 100 it is a rounded normal.
func poissonCount(s *dist.Stream, mean float64) (count float64) {
	if mean > 100 {
		return max(0, math.Round(mean+math.Sqrt(mean)*s.Normal()))
	}
	for t := s.Exponential(); t < mean; t += s.Exponential() {
		count++
	}
	return count
}
