package dist

import "math"

// quantileAtEdge settles every p that is not strictly between 0 and 1.
func quantileAtEdge(d Process, p float64) (x float64, ok bool) {
	if p > 0 && p < 1 {
		return 0, false
	}
	switch low, high := d.Support(); p {
	case 0:
		return low, true
	case 1:
		return high, true
	}
	return math.NaN(), true
}

// forgiving lowers p by a rounding error, so that a step of a CDF that should reach p exactly does.
func forgiving(p float64) float64 { return p - 1e-13*min(p, 1-p) }

// quantileOf is d's quantile at p = 1 − q. It works from q far out in the upper tail, where p has lost its digits.
func quantileOf(d Distribution, p, q float64) float64 {
	switch {
	case q >= thinTail || q <= 0:
		return d.Quantile(min(p, 1))
	case traitsOf(d).atoms:
		return invertSteps(d, p, q)
	}
	return invert(d, p, q, d.Quantile(1-max(q, 1e-15)))
}

// invertSteps finds the quantile at p = 1 − q of a CDF that may jump or be flat.
func invertSteps(d Distribution, p, q float64) float64 {
	low, high := d.Support()
	if q < p {
		return search(low, high, func(x float64) bool { return d.Survival(x) <= q*(1+1e-13) })
	}
	return search(low, high, func(x float64) bool { return d.CDF(x) >= forgiving(p) })
}

// invert finds the quantile at p = 1 − q from the smaller tail. It takes Newton
// steps on the logarithm of that tail, from x, and bisects when one leaves the bracket.
func invert(d Distribution, p, q, x float64) float64 {
	tail, target, direction := d.CDF, p, 1.0
	if q < p {
		tail, target, direction = d.Survival, q, -1
	}
	start, end := d.Support()
	low, high := start, end
	for range 40 {
		if !(x > low && x < high) {
			x = halfway(low, high)
		}
		mass := tail(x)
		excess := direction * math.Log(mass/target)
		if excess < 0 {
			low = x
		} else {
			high = x
		}
		step := -excess * math.Exp(math.Log(mass)-d.LogDensity(x))
		if from := x - start; from <= math.MaxFloat64 {
			step = from * math.Expm1(step/from) // in log(x − start), where a power law is a straight line
		}
		// Convergence is quadratic, so one more step from here is exact.
		if x += step; math.Abs(excess) < 1e-9 && x >= low && x <= high {
			return x
		}
	}
	return search(low, high, func(x float64) bool { return direction*(tail(x)-target) >= 0 })
}

// search returns the least float64 in [low, high] at which reached holds, or
// high. Once true, reached must stay true. It takes at most 65 calls.
func search(low, high float64, reached func(float64) bool) float64 {
	if reached(low) {
		return low
	}
	for {
		switch middle := halfway(low, high); {
		case !(middle > low && middle < high):
			return high
		case reached(middle):
			high = middle
		default:
			low = middle
		}
	}
}

// halfway splits the float64 values from low to high into two equal sets.
func halfway(low, high float64) float64 {
	rank := func(x float64) int64 {
		r := int64(math.Float64bits(math.Abs(x)))
		if x < 0 {
			return -r
		}
		return r
	}
	a, b := rank(low), rank(high)
	middle := a>>1 + b>>1 + a&b&1
	if middle < 0 {
		return -math.Float64frombits(uint64(-middle))
	}
	return math.Float64frombits(uint64(middle))
}
