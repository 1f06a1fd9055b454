package theory

import (
	"math"

	"github.com/fitq/fitq/dist"
)

// renewal is G/M/m. An arrival who finds every server busy finds a geometric number waiting, with the ratio σ that
// solves σ = A(mμ(1 − σ)), where A(s) = E[e^(−s·gap)], and waits an exponential time of rate mμ(1 − σ)
// (Kendall, 1953). It needs no moment of the gaps but their mean.
func (q Queue) renewal() Result {
	service, m := q.Service.Mean(), float64(q.Servers)
	gaps := newTransform(q.Gaps, m/service)
	// spare is m(1 − σ). Dividing by it leaves out the root σ = 1.
	spare := firstBelow(func(spare float64) float64 {
		if spare == 0 {
			return math.Inf(1)
		}
		_, rest := gaps.at(spare / service)
		return m * rest / spare
	}, 1, m)
	delayed := takacs(gaps, q.Servers, service, spare)

	r := little("embedded Markov chain", q.ArrivalRate, delayed*service/spare, service, q.Servers)
	r.WaitProbability = delayed
	if load, ratio := q.offered(), delayed; q.Servers == 1 {
		r.states = func() []float64 { return withGeometricTail([]float64{1 - load, load * (1 - ratio)}, ratio) }
	}
	return r.withLaws(exponentialWait(delayed, spare, service))
}

// takacs is the chance of waiting in G/M/m (Takács, 1962). With φ(j) = A(jμ) and spare = m(1 − σ), its inverse is
//
//	1 + (1 − σ)·Σ C(m, j)·Π(j)/(1 − φ(j))·(m(1 − φ(j)) − j)/(spare − j), j = 1…m
//
// where Π(j) is the product of (1 − φ(i))/φ(i) for i up to j. No term is negative.
func takacs(gaps transform, servers int, service, spare float64) float64 {
	m := float64(servers)
	excess := func(j float64) float64 {
		_, rest := gaps.at(j / service)
		return m*rest - j
	}
	sum, logProduct := 0.0, 0.0
	for j := 1.0; j <= m; j++ {
		phi, rest := gaps.at(j / service)
		if phi == 0 {
			return 0
		}
		logProduct += math.Log((m-j+1)/j) + math.Log(rest) - math.Log(phi)
		slope := (m*rest - j) / (spare - j)
		if step := nearRoot * j; math.Abs(spare-j) < step { // 0/0, so the slope is taken across the root
			slope = (excess(j-step) - excess(j+step)) / (2 * step)
		}
		sum += math.Exp(logProduct) / rest * slope
	}
	return 1 / (1 + spare/m*sum)
}

// A transform stands for a law by values and their weights, from which its Laplace transform follows.
type transform struct{ values, weights []float64 }

// newTransform integrates over the quantiles of d, which serves discrete laws and heavy tails alike. Where
// log(1 + fastest·x) is smooth, so is e^(−sx) for every s up to fastest.
func newTransform(d dist.Distribution, fastest float64) (t transform) {
	quantile := func(p float64) float64 { return d.Quantile(min(p, 1-0x1p-53)) }
	guide := func(p float64) float64 { return math.Log1p(fastest * quantile(p)) }
	quadrature(guide, 0, 1, quantileError, func(p, weight float64) {
		if x, n := quantile(p), len(t.values); n > 0 && t.values[n-1] == x {
			t.weights[n-1] += weight
		} else {
			t.values, t.weights = append(t.values, x), append(t.weights, weight)
		}
	})
	return t
}

// at returns E[e^(−sX)] and what it lacks of 1, each with its own digits.
func (t transform) at(s float64) (value, rest float64) {
	for i, x := range t.values {
		value += t.weights[i] * math.Exp(-s*x)
		rest -= t.weights[i] * math.Expm1(-s*x)
	}
	return value, rest
}
