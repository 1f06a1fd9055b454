package theory

import "github.com/fitq/fitq/dist"

// pollaczekKhinchine is M/G/1: the mean wait is λ·E[S²] / 2(1 − ρ) (Pollaczek, 1930; Khinchine, 1932).
func (q Queue) pollaczekKhinchine() Result {
	load := q.offered()
	wait := residual(q.ArrivalRate, q.Service) / (1 - load)
	r := little("Pollaczek-Khinchine", q.ArrivalRate, wait, q.Service.Mean(), 1)
	r.WaitProbability = load
	r.states = func() []float64 { return generalStates(q.ArrivalRate, q.Service) }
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
	wait := q.markov().WaitMean * (gaps + variation(q.Service)) / 2
	r := little(method, q.ArrivalRate, wait, q.Service.Mean(), q.Servers)
	r.Approximate = true
	return r
}
