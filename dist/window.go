package dist

import "math"

// A window is the part of a distribution that lies in [low, high].
type window struct {
	of              Distribution
	low, high       float64 // drawn in to the first and last values that of can take
	mass            float64
	below, notBelow float64 // P(X < low) and its complement
	above, notAbove float64 // P(X > high) and its complement
}

func newWindow(of Distribution, low, high float64) window {
	start, end := of.Support()
	before := justBefore(of, low)
	w := window{
		of: of, low: max(low, start), high: min(high, end), mass: Between(of, before, high),
		below: of.CDF(before), notBelow: of.Survival(before), above: of.Survival(high), notAbove: of.CDF(high),
	}
	switch {
	case w.mass == 0 || !of.Discrete():
	case Whole(of) && math.IsInf(end-start, 1): // a far tail may underflow, but is still there
		w.low, w.high = math.Ceil(w.low), math.Floor(w.high)
	default:
		w.low = search(w.low, w.high, func(x float64) bool { return w.low == start || Between(of, before, x) > 0 })
		if w.high < end {
			w.high = search(w.low, w.high, func(x float64) bool { return Between(of, x, high) == 0 })
		}
	}
	return w
}

// quantile is the window's own quantile at p = 1 − q.
func (w window) quantile(p, q float64) float64 {
	return min(max(quantileOf(w.of, w.below+p*w.mass, w.above+q*w.mass), w.low), w.high)
}

// moments are a probability, and the mean and variance of the values that carry it.
type moments struct{ mass, mean, variance float64 }

// add pools other into m (Chan, Golub and LeVeque, 1979).
func (m *moments) add(other moments) {
	switch {
	case other.mass == 0:
		return
	case m.mass == 0:
		*m = other
		return
	}
	mass, offset := m.mass+other.mass, other.mean-m.mean
	kept, added := m.mass/mass, other.mass/mass
	if math.IsInf(m.mean, 0) || math.IsInf(other.mean, 0) {
		*m = moments{mass, m.mean + other.mean, math.Inf(1)}
		return
	}
	*m = moments{mass, m.mean + added*offset, kept*m.variance + added*other.variance + (kept*offset)*(added*offset)}
}

// momentsWithin gives the moments of d's values in [low, high].
func momentsWithin(d Distribution, low, high float64) moments {
	if start, end := d.Support(); low <= start && high >= end {
		return moments{1, d.Mean(), d.Variance()}
	}
	if low > high {
		return moments{}
	}
	if exact, ok := d.(interface {
		MomentsWithin(low, high float64) (mass, mean, variance float64)
	}); ok {
		mass, mean, variance := exact.MomentsWithin(low, high)
		return moments{mass, mean, variance}
	}

	var m moments
	w := newWindow(d, low, high)
	if Whole(d) {
		m, w = w.sumFirst()
	}
	m.add(w.integrate())
	if math.IsInf(w.high, 1) && m.mass > 0 { // the tail that makes a moment infinite is still there
		if math.IsInf(d.Mean(), 1) {
			m.mean = d.Mean()
		}
		if math.IsInf(d.Variance(), 1) {
			m.variance = d.Variance()
		}
	}
	return m
}

// sumFirst adds up the first likely whole numbers in w, and returns the window
// that is left, in which a step from one number to the next hardly matters.
func (w window) sumFirst() (m moments, rest window) {
	if w.mass == 0 {
		return m, w
	}
	first := w.quantile(negligibleTail, 1)
	last := min(w.quantile(1, negligibleTail), first+mostTerms)
	for i := range int(last-first) + 1 {
		k := first + float64(i)
		m.add(moments{mass: math.Exp(w.of.LogDensity(k)), mean: k})
	}
	return m, newWindow(w.of, last+1, w.high)
}

// integrate averages the quantile function by the tanh-sinh rule (Takahasi and
// Mori, 1974), whose nodes crowd towards both ends and so follow a heavy tail.
func (w window) integrate() (m moments) {
	const step, reach = 1.0 / 64, 6
	if w.mass == 0 {
		return m
	}
	for t := float64(-reach); t <= reach; t += step {
		odds := math.Exp(math.Pi * math.Sinh(t))
		p, q := odds/(1+odds), 1/(1+odds)
		if x := w.quantile(p, q); !math.IsInf(x, 0) {
			m.add(moments{mass: math.Cosh(t) * p * q, mean: x})
		}
	}
	m.mass = w.mass
	return m
}
