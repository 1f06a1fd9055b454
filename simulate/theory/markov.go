package theory

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
)

// birthDeath returns p(0), …, p(last) of an M/M/m/last queue, where p(n) =
// p(n−1)·offered/departures(n). It works outwards from the likeliest state, so
// that no term overflows however many servers there are.
func birthDeath(offered float64, servers, last int, impatience float64) []float64 {
	likeliest := sort.Search(last, func(n int) bool { return departures(n+1, servers, impatience) > offered })
	p := make([]float64, last+1)
	p[likeliest] = 1
	for n := likeliest + 1; n <= last; n++ {
		p[n] = flushed(p[n-1] * offered / departures(n, servers, impatience))
	}
	for n := likeliest; n > 0; n-- {
		p[n-1] = flushed(p[n] * departures(n, servers, impatience) / offered)
	}
	floats.Scale(1/floats.Sum(p), p)
	return p
}

// departures is how many leave in a mean service time while n are present, if each who waits
// gives up at impatience times the rate of a service.
func departures(n, servers int, impatience float64) float64 {
	return float64(min(n, servers)) + float64(max(0, n-servers))*impatience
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
	return q.fromStates("Erlang B", birthDeath(q.offered(), q.Servers, q.Limit, 0)).withLaws(q.noWait())
}

// markov is M/M/m, with or without a limit. Without one, and with a erlangs offered, the share delayed
// is C = p(m)·m/(m − a), which is Erlang's C formula (1917), and the mean wait is C·E[S]/(m − a).
func (q Queue) markov() Result {
	if q.Limit > 0 {
		p := birthDeath(q.offered(), q.Servers, q.Limit, 0)
		r := q.fromStates("birth-death chain", p)
		r.laws = q.lineOf(p, 0).laws(q.Service.Mean())
		return r
	}
	offered, service, m := q.offered(), q.Service.Mean(), q.Servers
	load, spare := offered/float64(m), float64(m)-offered

	// From state m on, the probabilities fall geometrically.
	p := birthDeath(offered, m, m, 0)
	floats.Scale(1/(1+p[m]*offered/spare), p)
	delayed := p[m] * float64(m) / spare

	r := little("Erlang C", q.ArrivalRate, delayed*service/spare, service, m)
	r.WaitProbability = delayed
	r.states = func() []float64 { return withGeometricTail(p, load) }
	return r.withLaws(exponentialWait(delayed, spare, service))
}

// withGeometricTail continues the states p, each being ratio times the one before.
func withGeometricTail(p []float64, ratio float64) []float64 {
	states := slices.Clone(p)
	for next := p[len(p)-1] * ratio; next/(1-ratio) > negligible && len(states) < len(p)+mostWaiting; next *= ratio {
		states = append(states, next)
	}
	return trimmed(states)
}

// sharing is M/G/m under processor sharing, whose states are those of M/M/m
// whatever the service time's shape. Nobody queues, so no wait is defined.
func (q Queue) sharing() Result {
	r := q.markov()
	r.Method = "processor sharing"
	r.WaitMean, r.QueueMean, r.WaitProbability = math.NaN(), math.NaN(), math.NaN()
	return r.withLaws(laws{})
}

// uncrowded is a queue that always has a server free. With Poisson arrivals, which make that G/G/∞,
// the number in the system is Poisson too.
func (q Queue) uncrowded() Result {
	r := little("Little's law", q.ArrivalRate, 0, q.Service.Mean(), q.Servers).withLaws(q.noWait())
	r.WaitProbability = 0
	if offered := q.offered(); q.poisson() && offered <= maxStates {
		r.states = func() []float64 {
			last := int(offered + 10*math.Sqrt(offered) + 30)
			return trimmed(birthDeath(offered, last, last, 0))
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
