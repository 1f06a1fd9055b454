package theory

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// birthDeath returns p(0), …, p(last) of an M/M/m/last queue, where p(n) =
// p(n−1)·offered/min(n, m). It works outwards from the likeliest state, so
// that no term overflows however many servers there are.
func birthDeath(offered float64, servers, last int) []float64 {
	likeliest := last
	if offered < float64(servers) {
		likeliest = min(last, int(offered))
	}
	p := make([]float64, last+1)
	p[likeliest] = 1
	for n := likeliest + 1; n <= last; n++ {
		p[n] = flushed(p[n-1] * offered / float64(min(n, servers)))
	}
	for n := likeliest; n > 0; n-- {
		p[n-1] = flushed(p[n] * float64(min(n, servers)) / offered)
	}
	floats.Scale(1/floats.Sum(p), p)
	return p
}

// flushed rounds a subnormal to 0: a geometric series would stick at the least of them.
func flushed(x float64) float64 {
	if x < leastNormal {
		return 0
	}
	return x
}

// erlangB is M/G/m/m, which depends on the service time's mean alone (Erlang, 1917).
// With a erlangs offered, the share lost is (a^m/m!) / Σ a^n/n!, n = 0…m.
func (q Queue) erlangB() Result {
	r := q.fromStates("Erlang B", birthDeath(q.offered(), q.Servers, q.Limit))
	r.SojournP99 = q.Service.Quantile(0.99)
	return r
}

// markov is M/M/m, with or without a limit. Without one, and with a erlangs offered, the share delayed
// is C = p(m)·m/(m − a), which is Erlang's C formula (1917), and the mean wait is C·E[S]/(m − a).
func (q Queue) markov() Result {
	if q.Limit > 0 {
		return q.fromStates("birth-death chain", birthDeath(q.offered(), q.Servers, q.Limit))
	}
	offered, service, m := q.offered(), q.Service.Mean(), q.Servers
	load, spare := offered/float64(m), float64(m)-offered

	// From state m on, the probabilities fall geometrically.
	p := birthDeath(offered, m, m)
	floats.Scale(1/(1+p[m]*offered/spare), p)
	delayed := p[m] * float64(m) / spare

	r := little("Erlang C", q.ArrivalRate, delayed*service/spare, service, m)
	r.WaitProbability = delayed
	r.SojournP99 = service * sojournQuantile(delayed, spare, 0.01)
	r.states = func() []float64 {
		states := slices.Clone(p)
		for next := p[m] * load; next/(1-load) > negligible && len(states) <= m+mostWaiting; next *= load {
			states = append(states, next)
		}
		return trimmed(states)
	}
	return r
}

// sojournQuantile finds the t, in mean service times, that the share tail of
// FCFS sojourns exceed. A sojourn is an exponential of rate 1 and, for the
// share delayed, another of rate spare:
//
//	P(T > t) = e^(−t) + delayed·(e^(−spare·t) − e^(−t))/(1 − spare)
func sojournQuantile(delayed, spare, tail float64) float64 {
	survival := func(t float64) float64 {
		apart, mixed := math.Abs(1-spare), t
		if apart > 0 {
			mixed = -math.Expm1(-apart*t) / apart
		}
		return math.Exp(-t) + delayed*math.Exp(-min(1, spare)*t)*mixed
	}
	low, high := 0.0, 1.0
	for survival(high) > tail {
		low, high = high, 2*high
	}
	for range 60 {
		if middle := (low + high) / 2; survival(middle) > tail {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

// sharing is M/G/m under processor sharing, whose states are those of M/M/m
// whatever the service time's shape. Nobody queues, so no wait is defined.
func (q Queue) sharing() Result {
	r := q.markov()
	r.Method = "processor sharing"
	r.WaitMean, r.QueueMean, r.SojournP99, r.WaitProbability = math.NaN(), math.NaN(), math.NaN(), math.NaN()
	return r
}

// unlimited is G/G/∞. With Poisson arrivals the number in the system is Poisson too.
func (q Queue) unlimited() Result {
	r := little("Little's law", q.ArrivalRate, 0, q.Service.Mean(), Unlimited)
	r.SojournP99, r.WaitProbability = q.Service.Quantile(0.99), 0
	if offered := q.offered(); q.poisson() && offered <= maxStates {
		r.states = func() []float64 {
			last := int(offered + 10*math.Sqrt(offered) + 30)
			return trimmed(birthDeath(offered, last, last))
		}
	}
	return r
}

// trimmed drops the last states, as long as all that is left out stays negligible.
func trimmed(p []float64) []float64 {
	for omitted := 1 - floats.Sum(p); len(p) > 1 && omitted+p[len(p)-1] < negligible; p = p[:len(p)-1] {
		omitted += p[len(p)-1]
	}
	return p
}
