package theory

import (
	"math"
	"sync"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/warn"
)

// pollaczekKhinchine is M/G/1: the mean wait is λ·E[S²] / 2(1 − ρ) (Pollaczek, 1930; Khinchine, 1932).
func (q Queue) pollaczekKhinchine() Result {
	load := q.offered()
	wait := residual(q.ArrivalRate, q.Service) / (1 - load)
	r := little("Pollaczek-Khinchine", q.ArrivalRate, wait, q.Service.Mean(), 1)
	r.WaitProbability = load
	r.states = func() []float64 { return generalStates(q.ArrivalRate, q.Service) }
	if Letter(q.Service) == "D" {
		r.laws = constantServiceWait(q.ArrivalRate, q.Service.Mean(), sync.OnceValue(r.states))
	}
	return r
}

// residual is the mean work that an arrival finds left on the server: λ·E[S²]/2.
func residual(rate float64, service dist.Distribution) float64 {
	return rate * (service.Variance() + service.Mean()*service.Mean()) / 2
}

// allenCunneen approximates G/G/m: the wait of M/M/m, times the mean of the
// squared coefficients of variation (Allen, 1978). For one server that is Kingman's formula (1961).
func (q Queue) allenCunneen() Result {
	variation := func(d dist.Distribution) float64 { return d.Variance() / d.Mean() / d.Mean() }
	gaps, method := 1.0, "Allen-Cunneen"
	if q.Gaps != nil {
		gaps = variation(q.Gaps)
	}
	if q.Servers == 1 {
		method = "Kingman"
	}
	if math.IsInf(gaps+variation(q.Service), 1) {
		return q.withoutVariance()
	}
	wait := q.markov().WaitMean * (gaps + variation(q.Service)) / 2
	r := little(method, q.ArrivalRate, wait, q.Service.Mean(), q.Servers)
	r.Approximate = true
	return r
}

// withoutVariance is G/G/m whose gaps or service times have an infinite variance, where two moments give no
// approximation. Only the service times can make the mean wait infinite, and only with few servers to spare.
func (q Queue) withoutVariance() Result {
	// At a whole number of erlangs, the wait's index lies between those of the loads on either side.
	m, whole := float64(q.Servers), math.Round(q.offered())
	lighter := q.offered()
	if math.Abs(lighter-whole) <= wholeSlack*whole {
		lighter = whole - 0.5
	}
	least := WaitTailIndex(tailIndex(q.Service, 1), q.Servers, q.offered()/m)
	most := WaitTailIndex(TailIndex(q.Service), q.Servers, lighter/m)

	wait, verdict := math.NaN(), "is finite, but no formula gives it"
	switch {
	case most <= 1:
		wait = math.Inf(1)
	case least <= 1:
		verdict = "may or may not be finite, and no formula gives it"
	}
	r := little("Little's law", q.ArrivalRate, wait, q.Service.Mean(), q.Servers)
	if math.IsNaN(wait) {
		r.Warnings = []datasets.Warning{datasets.Warnf(warn.NoFormula,
			"the mean wait %s, as a model has no finite variance: simulate it instead", verdict)}
	}
	return r
}
