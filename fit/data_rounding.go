package fit

import (
	"math"
	"slices"
)

// Resolution returns the step of the coarsest grid that the values lie on, or
// 0 if there is none. For the tick of a clock, pass the gaps between its times.
func Resolution(values []float64) float64 { return detectGrid(tallied(slices.Clone(values))).step }

// detectGrid looks for a decimal grid, such as 0.25, and for any other, such as 1/60, and takes the coarser.
func detectGrid(ps points) grid {
	if len(ps) < 2 {
		return grid{}
	}
	g := decimalGrid(ps)
	if step := evenStep(ps); step > 1.5*g.step {
		return grid{step: step}
	}
	return g
}

// decimalGrid finds the last decimal place in use, and then the greatest common divisor in that place.
func decimalGrid(ps points) grid {
	size := max(math.Abs(ps.least()), math.Abs(ps.greatest()))
	if !(size > 1e-290) {
		return grid{}
	}
	first := int(math.Floor(math.Log10(size)))
	exponent := first
	// Values that lie close together far from 0 must not all round to one,
	// unless they differ only by floating-point error.
	span, varied := ps.greatest()-ps.least(), float64(len(ps)) > ps.total()/4
	if span > 1e-9*size || span > 1e-13*size && varied {
		exponent = min(first, int(math.Floor(math.Log10(span)))+1)
	}
	for i := 0; i < len(ps); {
		// A value may be the difference of two far larger ones, and carry their rounding error.
		k := ps[i].x / math.Pow10(exponent)
		vanishes := math.Round(k) == 0 && math.Abs(ps[i].x) > 1e-13*size
		if math.Abs(k-math.Round(k)) <= 1e-5 && !vanishes {
			i++
		} else if exponent--; first-exponent > 9 && exponent < 0 || first-exponent > 15 {
			return grid{}
		}
	}
	place := math.Pow10(exponent)
	start := int64(math.Round(ps.least() / place))
	var divisor int64
	for _, p := range ps {
		if divisor = gcd(divisor, int64(math.Round(p.x/place))-start); divisor == 1 {
			break
		}
	}
	// A few values cannot show a grid that misses 0, unless they are the midpoints of a frequency table's classes.
	filled := int64(math.Round(ps.greatest()/place))-start == divisor*int64(len(ps)-1)
	midpoints := len(ps) >= 4 && divisor > 0 && filled && 2*(max(start, -start)%divisor) == divisor
	if len(ps) < 8 && !midpoints {
		divisor = gcd(divisor, max(start, -start))
	}
	if math.Pow(float64(divisor), float64(len(ps)-1)) < 1e3 && ps.total() < 10*float64(len(ps)) || divisor == 0 {
		divisor = 1 // a common factor of so few values may be chance
	}
	return grid{step: decimal(divisor, exponent), origin: decimal(start%divisor, exponent)}
}

// givenGrid is the multiples of step, or that grid moved to where all the values lie, as
// the midpoints of classes do. It reports whether the values are on it.
func givenGrid(ps points, step float64) (g grid, holds bool) {
	for _, origin := range []float64{0, math.Mod(ps.least(), step)} {
		g = grid{step: step, origin: origin}
		// Values that all lie within one step show no grid.
		shown := origin == 0 || ps.greatest()-ps.least() > step/2
		if shown && !slices.ContainsFunc(ps, func(p point) bool { return math.Abs(p.x-g.snap(p.x)) > 0.1*step }) {
			return g, true
		}
	}
	return grid{step: step}, false
}

// decimal is the float64 nearest to digits·10^exponent.
func decimal(digits int64, exponent int) float64 {
	if exponent < 0 {
		return float64(digits) / math.Pow10(-exponent)
	}
	return float64(digits) * math.Pow10(exponent)
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// evenStep tries the least distance between two values as the step, refining
// it as it goes. It allows for values that were then printed to a few digits.
func evenStep(ps points) float64 {
	const slack = 0.04
	span := ps.greatest() - ps.least()
	step := span
	for i := 1; i < len(ps); i++ {
		if gap := ps[i].x - ps[i-1].x; gap > 1e-9*span {
			step = min(step, gap)
		}
	}
	levels, last := 0, 0.0
	for _, p := range ps {
		k := math.Round((p.x - ps.least()) / step)
		if math.Abs((p.x-ps.least())/step-k) > slack*min(5, 1+k/max(last, 1)) {
			return 0
		}
		if k > last {
			step, levels, last = (p.x-ps.least())/k, levels+1, k
		}
	}
	// The grid must pass through 0, and be more than the even spacing of values that each occur once.
	step = ps.greatest() / math.Round(ps.greatest()/step)
	if levels < 5 || ps.total() < 1.2*float64(levels+1) || !(step > 0) ||
		slices.ContainsFunc(ps, func(p point) bool { return math.Abs(p.x/step-math.Round(p.x/step)) > slack }) {
		return 0
	}
	return step
}

// digitGrid finds values that were printed to a few significant digits, as by
// %.3g. It returns the zero grid unless several of them are coarser than the finest.
func digitGrid(ps points) grid {
	if ps.least() < 0 {
		return grid{}
	}
	digits, finest := 1, math.MaxInt
	for _, p := range ps {
		if p.x == 0 {
			continue
		}
		first := int(math.Floor(math.Log10(p.x) + 1e-12))
		used := 1
		for ; ; used++ {
			if used > mostDigits || first < -290 {
				return grid{}
			}
			if k := p.x / math.Pow10(first+1-used); math.Abs(k-math.Round(k)) < 1e-9 {
				break
			}
		}
		digits, finest = max(digits, used), min(finest, first+1-used)
	}
	g := grid{step: decimal(1, finest), digits: digits}
	// On a grid of one step, each of these would end in a spare 0 with a chance of a tenth.
	if coarser := len(ps) - ps.upTo(g.step*math.Pow10(digits)); coarser < 5 {
		return grid{}
	}
	return g
}
