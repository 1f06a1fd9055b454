package fit

import (
	"math"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/fit/internal/quadrature"
)

// A law is a member of a family, moved right by shift, with a share atom of its probability put at 0.
type law struct {
	base        dist.Distribution
	shift, atom float64
	seen        *view // if set, the law is that of the values which truncation lets through
}

// distribution is the law as others see it.
func (l law) distribution() (d dist.Distribution, err error) {
	d = l.base
	if l.shift != 0 {
		if d, err = dist.Affine(d, 1, l.shift); err != nil {
			return nil, err
		}
	}
	if l.atom == 0 {
		return d, nil
	}
	zero, err := dist.Constant(0)
	if err != nil {
		return nil, err
	}
	return dist.Mixture([]dist.Distribution{zero, d}, []float64{l.atom, 1 - l.atom})
}

// A split is P(X ≤ x) and P(X > x), each with its own digits.
type split struct{ below, above float64 }

// to is the probability between s and a later split.
func (s split) to(later split) float64 {
	if s.below < 0.5 {
		return later.below - s.below
	}
	return s.above - later.above
}

func (l law) at(x float64) split {
	below := l.base.CDF(x - l.shift)
	above := 1 - below
	if below > 0.999 {
		above = l.base.Survival(x - l.shift)
	}
	s := split{below * (1 - l.atom), above * (1 - l.atom)}
	if x >= 0 {
		s.below += l.atom
	} else {
		s.above += l.atom
	}
	if l.seen != nil {
		return l.seen.condition(x, s)
	}
	return s
}

// blurredAt is the split of X + U, with U uniform over one tick around 0. A
// gap between two rounded times is distributed as that sum, rounded.
func (l law) blurredAt(x, tick float64) (s split) {
	if tick == 0 || math.IsInf(x, 0) {
		return l.at(x)
	}
	rule := shortRule
	if x < 3*tick {
		rule = longRule
	}
	for _, node := range rule {
		here := l.at(x + (node.X-0.5)*tick)
		s.below += node.Weight * here.below
		s.above += node.Weight * here.above
	}
	return s
}

// The rules average a function over (0, 1). The long one crowds its nodes
// towards 0, where a density may be infinite.
var shortRule, longRule = quadrature.Legendre(3, 1), quadrature.Legendre(10, 2)

// A ruler measures a law at rising edges. It remembers the last, as neighbouring cells share one.
type ruler struct {
	law     law
	x, tick float64
	last    split
}

func (l law) ruler() ruler { return ruler{law: l, x: math.NaN()} }

func (r *ruler) at(x, tick float64) split {
	if x != r.x || tick != r.tick {
		r.x, r.tick, r.last = x, tick, r.law.blurredAt(x, tick)
	}
	return r.last
}

func (l law) quantile(p float64) float64 {
	if l.seen != nil {
		seen, err := l.truncated()
		if err != nil {
			return math.NaN()
		}
		return seen.quantile(p)
	}
	if l.atom > 0 {
		negative := l.base.CDF(-l.shift) * (1 - l.atom)
		if p > negative && p <= negative+l.atom {
			return 0
		}
		if p > negative {
			p -= l.atom
		}
		p = min(1, p/(1-l.atom))
	}
	return l.shift + l.base.Quantile(p)
}

func (l law) draw(n int, s *dist.Stream) []float64 {
	if l.seen != nil {
		seen, err := l.truncated()
		if err != nil {
			return nil
		}
		return seen.draw(n, s)
	}
	values := make([]float64, n)
	l.base.Sampler(s.Child("values")).Fill(values)
	for i := range values {
		values[i] += l.shift
		if l.atom > 0 && s.Float64() < l.atom {
			values[i] = 0
		}
	}
	return values
}

// logLikelihood is the one likelihood: Σ weight·log(density) over the points,
// and Σ weight·log(probability) over the intervals. Under truncation each is
// divided by the probability that a value is seen at all.
func (l law) logLikelihood(e *evidence) float64 {
	sum, rest := e.offset, math.Log1p(-l.atom)
	unseen := 0.0 // what truncation adds to the log of each density
	if l = l.within(e.window); l.seen != nil {
		if !l.seen.measurable() {
			return math.Inf(-1)
		}
		unseen = -math.Log(l.seen.mass)
	}
	for _, p := range e.points {
		term := rest + l.base.LogDensity(p.x-l.shift)
		if p.x == 0 && l.atom > 0 { // only counts have 0 as a point
			term = math.Log(l.atom + math.Exp(term))
		}
		sum += p.weight * (term + unseen)
	}
	r := l.ruler()
	for _, in := range e.intervals {
		if in.low == in.high {
			sum += in.weight * (math.Log(l.atom) + unseen)
			continue
		}
		if p := r.at(in.low, in.tick).to(r.at(in.high, in.tick)); p > 1e-300 {
			sum += in.weight * math.Log(p)
		} else {
			sum += in.weight * (rest + l.logFarTail(in) + unseen)
		}
	}
	return sum
}

// logFarTail stands in for the log of a probability that underflows, so that
// one wild outlier does not make a whole family impossible.
func (l law) logFarTail(in interval) float64 {
	switch {
	case math.IsInf(in.high, 1):
		return l.base.LogDensity(in.low - l.shift)
	case math.IsInf(in.low, -1):
		return l.base.LogDensity(in.high - l.shift)
	}
	return l.base.LogDensity((in.low+in.high)/2-l.shift) + math.Log(in.high-in.low)
}
