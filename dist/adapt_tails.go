package dist

import (
	"math"
	"strconv"
)

// A side is a tail of a law, as the sign of the direction in which it runs.
type side float64

const (
	lowerTail side = -1
	upperTail side = 1
)

// beyond is the point that leaves the probability q in one tail.
func (c boundedCDF) beyond(s side, q float64) float64 {
	if s == lowerTail {
		return c.reach(q)
	}
	return c.reach(1 - q)
}

// end is one end of the support. Every CDF rounds to 0 and to 1 somewhere, so unless the value's own Quantile tells,
// a tail is taken to end only if its quantiles close in on that point.
func (a *adapted) end(s side) float64 {
	rounded, own := a.cdf.last, a.own.quantile(1)
	if s == lowerTail {
		rounded, own = a.cdf.first, a.own.quantile(0)
	}
	outwards := float64(s)
	if outwards*own >= outwards*rounded {
		return own
	}
	near, middle, far := a.cdf.beyond(s, 1e-4), a.cdf.beyond(s, 1e-8), a.cdf.beyond(s, 1e-12)
	switch {
	case far == rounded && a.cdf.atom(far) > 0:
		return rounded
	case math.Abs(far-middle) <= closingIn*math.Abs(middle-near):
		// The end lies a little outside the point where the CDF rounds, and is most likely a round number.
		return roundest(rounded, rounded+outwards*max(math.Abs(rounded-far), above(rounded)-rounded))
	case s == lowerTail && rounded >= 0:
		return 0
	}
	return math.Inf(int(s))
}

// roundest is the number with the fewest decimal digits from x to y.
func roundest(x, y float64) float64 {
	low, high := min(x, y), max(x, y)
	if low <= 0 && high >= 0 {
		return 0
	}
	for decimals := range 16 {
		round, err := strconv.ParseFloat(strconv.FormatFloat(low/2+high/2, 'e', decimals, 64), 64)
		if err == nil && round >= low && round <= high {
			return round
		}
	}
	return x
}

// edge is where the table stops on the side whose support stops at end.
func (a *adapted) edge(s side, end float64) float64 {
	if math.IsInf(end, 0) {
		return a.cdf.beyond(s, farTail)
	}
	return min(max(end, a.cdf.first), a.cdf.last)
}

// moments are the value's own, or else those of the table and of the tails beyond it.
func (a *adapted) moments() (mean, variance float64) {
	total := a.table.moments()
	if math.IsInf(a.low, 0) {
		total.add(a.tailMoments(lowerTail, a.table.start()))
	}
	if math.IsInf(a.high, 0) {
		total.add(a.tailMoments(upperTail, 1-a.table.stop()))
	}
	mean, variance = a.own.mean, a.own.variance
	if math.IsNaN(mean) {
		mean = total.mean
	}
	if !(variance >= 0) && !math.IsNaN(mean) {
		variance = total.variance
	}
	return mean, variance
}

// tailMoments takes a tail beyond the table, where a CDF has few digits left, to be generalized Pareto. Each time its
// probability is divided by r, the step between quantiles grows by r^ξ (Pickands, 1975). With the scale σ, the excess
// has the mean σ/(1 − ξ) if ξ < 1, and the variance mean²/(1 − 2ξ) if ξ < 1/2.
func (a *adapted) tailMoments(s side, mass float64) moments {
	const r = 16
	near, middle, far := a.cdf.beyond(s, r*r*farTail), a.cdf.beyond(s, r*farTail), a.cdf.beyond(s, farTail)
	if near == middle || middle == far {
		return moments{mass: mass, mean: far}
	}
	step := math.Abs(far - middle)
	shape := math.Log(step/math.Abs(middle-near)) / math.Log(r)
	scale := step / math.Log(r)
	if shape != 0 {
		scale = step * shape / -math.Expm1(-shape*math.Log(r))
	}
	excess := ifFinite(scale/(1-shape), shape+shapeSlack, 1)
	variance := ifFinite(excess*excess/(1-2*shape), shape+shapeSlack, 0.5)
	return moments{mass, far + float64(s)*excess, variance}
}
