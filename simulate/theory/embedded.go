package theory

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/special"
)

// leftBehind returns, up to a common factor, the chances π(0), …, π(n−1) that a
// departure from a single server leaves so many behind. With A the arrivals in
// one service, none is P(A = 0) and more[k] is P(A > k), or 0 past its end.
// The chain crosses each level as often down as up:
//
//	π(j+1)·P(A = 0) = π(0)·P(A > j) + Σ π(i)·P(A > j+1−i), i = 1…j
//
// No term is negative, so unlike the textbook's alternating series this keeps its digits.
func leftBehind(none float64, more []float64, n int) []float64 {
	pi := make([]float64, n)
	pi[0] = 1
	first := 0 // those before it have underflowed
	for j := range n - 1 {
		up := 0.0
		if j < len(more) {
			up = pi[0] * more[j]
		}
		for i := max(1, first, j+2-len(more)); i <= j; i++ {
			up += pi[i] * more[j+1-i]
		}
		if up <= rescaleAbove*none {
			pi[j+1] = flushed(up / none)
			continue
		}
		floats.Scale(none/up, pi[first:j+1])
		pi[j+1] = 1
		for pi[first] == 0 {
			first++
		}
	}
	return pi
}

// poissonTails returns P(A > k) for a Poisson A, for k below n and until it underflows.
func poissonTails(mean float64, n int) []float64 {
	var more []float64
	for k := range n {
		tail := flushed(special.GammaBelow(float64(k+1), mean))
		if tail == 0 {
			break
		}
		more = append(more, tail)
	}
	return more
}

// deterministicWithLimit is M/D/1/K, for K above 1. The loss comes from the
// mean overflow in a service, since 1 − 1/(π(0) + ρ) cancels to noise when losses are rare.
func (q Queue) deterministicWithLimit() Result {
	load := q.offered()
	more := poissonTails(load, q.Limit+1)
	p := leftBehind(math.Exp(-load), more, q.Limit)
	floats.Scale(1/floats.Sum(p), p)

	more = append(more, 0)
	overflow := 0.0
	for left, share := range p {
		if room := q.Limit - max(left, 1); room < len(more) {
			overflow += share * (load*more[room-1] - float64(room)*more[room]) // E[max(0, A − room)]
		}
	}
	p = append(p, overflow)
	floats.Scale(1/(1+overflow), p)
	return q.fromStates("embedded Markov chain", p)
}

// generalStates returns the state probabilities of M/G/1, which are those that
// departures leave behind (Kendall, 1951), scaled so that p(0) = 1 − ρ.
func generalStates(rate float64, service dist.Distribution) []float64 {
	load := rate * service.Mean()
	none, more := math.Exp(-load), poissonTails(load, mostPresent)
	if service.Variance() > 0 {
		more = mixedPoissonTails(rate, service, mostPresent)
		none = 1 - more[0]
	}
	p := leftBehind(none, more, mostPresent)
	floats.Scale(1-load, p)
	return trimmed(p)
}

// mixedPoissonTails returns, for k below n, the chance of more than k arrivals
// in a service: ∫ P(S > x/rate)·e^(−x)·x^k/k! dx. The second factor is smooth
// over any unit of x, so the panels are halved for the sake of the first alone.
func mixedPoissonTails(rate float64, service dist.Distribution, n int) []float64 {
	more := make([]float64, n)
	survival := func(x float64) float64 { return service.Survival(x / rate) }
	add := func(x, weight float64) { addPoisson(more, x, weight*survival(x)) }
	for low := 0.0; low < 1.3*float64(n) && survival(low) > 0; low++ {
		quadrature(survival, low, low+1, panelError, add)
	}
	return more
}

// addPoisson adds weight·e^(−x)·x^k/k! to each sums[k] where that is not negligible.
func addPoisson(sums []float64, x, weight float64) {
	reach := 10*math.Sqrt(x) + 20
	first := max(0, int(x-reach))
	term := weight * math.Exp(float64(first)*math.Log(x)-x-special.LogGamma(float64(first+1)))
	for k := first; k < min(len(sums), int(x+reach)); k++ {
		sums[k] += term
		term *= x / float64(k+1)
	}
}
