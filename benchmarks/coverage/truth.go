package main

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/mathext"

	"github.com/fitq/fitq/simulate"
)

// The answers come from the textbook formulas and the Markov chains in this file, which use nothing of fitq's.
// Unless it says otherwise, a service takes a mean of 1.

type figures = [columns]figure

func meanWait(x float64) figure    { return figure{simulate.MetricWaitMean, x} }
func meanSojourn(x float64) figure { return figure{simulate.MetricSojournMean, x} }
func lossOf(share float64) figure  { return figure{simulate.MetricLossPercent, 100 * share} }

// p99 is the 99th percentile of a sojourn that outlasts t with the chance survival(t).
func p99(survival func(t float64) float64) figure {
	return figure{simulate.MetricSojournP99, root(0, 1e6, func(t float64) float64 { return survival(t) - 0.01 })}
}

// root bisects to where f, which is above 0 at low and below it at high, is 0.
func root(low, high float64, f func(float64) float64) float64 {
	for range 100 {
		if middle := (low + high) / 2; f(middle) > 0 {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// exponentialSojourn has the figures of a single server whose sojourns are exponential with that rate.
func exponentialSojourn(rate float64) figures {
	return figures{meanWait(1/rate - 1), p99(func(t float64) float64 { return math.Exp(-rate * t) })}
}

// twoStages is the chance that the sum of two exponential times, of different rates, outlasts t.
func twoStages(a, b, t float64) float64 { return (a*math.Exp(-b*t) - b*math.Exp(-a*t)) / (a - b) }

// gm1 solves G/M/1, given the Laplace transform of the gaps.
// The sojourn has the rate 1 − σ, where σ = transform(1 − σ).
func gm1(transform func(s float64) float64) figures {
	return exponentialSojourn(1 - root(0, 1-1e-6, func(sigma float64) float64 { return transform(1-sigma) - sigma }))
}

// paretoTransform integrates over the quantiles, least·u^(−1/shape).
func paretoTransform(shape, least float64) func(float64) float64 {
	return func(s float64) float64 {
		discount := func(u float64) float64 { return math.Exp(-s * least * math.Pow(u, -1/shape)) }
		return quad.Fixed(discount, 0, 1, 2000, nil, 0)
	}
}

// mg1 is the formula of Pollaczek and Khinchine, given the mean square of the service.
func mg1(load, square float64) figures { return figures{meanWait(load * square / 2 / (1 - load))} }

// erlangB is the loss of so many servers with no waiting room.
func erlangB(erlangs float64, servers int) float64 {
	b := 1.0
	for n := 1; n <= servers; n++ {
		b = erlangs * b / (float64(n) + erlangs*b)
	}
	return b
}

// mmc solves M/M/c, in which one who must wait does so for an exponential time.
func mmc(erlangs float64, servers int) figures {
	b, spare := erlangB(erlangs, servers), float64(servers)-erlangs
	waits := b / (1 - erlangs/float64(servers)*(1-b))
	return figures{meanWait(waits / spare),
		p99(func(t float64) float64 { return (1-waits)*math.Exp(-t) + waits*twoStages(1, spare, t) })}
}

// erlangA solves M/M/c with exponential patience, as a chain of births and deaths.
func erlangA(erlangs float64, servers int, patience float64) figures {
	var total, waiting float64
	for n, chance := 0, 1.0; n < 100*servers; n++ {
		total, waiting = total+chance, waiting+chance*float64(max(0, n-servers))
		chance *= erlangs / (float64(min(n+1, servers)) + float64(max(0, n+1-servers))/patience)
	}
	return figures{mean: {simulate.MetricQueueMean, waiting / total},
		loss: {simulate.MetricAbandonPercent, 100 * waiting / total / patience / erlangs}}
}

// found is how often an arrival finds 0, 1, 2 and more at one exponential server, in proportion.
// The last is a full room.
type found []float64

// figures follow from this: one who finds n stays for n + 1 services.
func (f found) figures() figures {
	admitted, waited := floats.Sum(f[:len(f)-1]), 0.0
	for n, weight := range f[:len(f)-1] {
		waited += weight * float64(n)
	}
	survival := func(t float64) (chance float64) {
		for n, weight := range f[:len(f)-1] {
			chance += weight / admitted * mathext.GammaIncRegComp(float64(n+1), t)
		}
		return chance
	}
	return figures{meanWait(waited / admitted), p99(survival), lossOf(f[len(f)-1] / floats.Sum(f))}
}

// unlimited is for a room so large that it stands for none.
func (f found) unlimited() figures {
	all := f.figures()
	return figures{all[mean], all[percentile]}
}

// mm1k mixes the steady states of M/M/1/K at loads that each last equally long, and far longer than the queue's memory.
func mm1k(room int, loads ...float64) found {
	f := make(found, room+1)
	for _, load := range loads {
		chances := make([]float64, room+1)
		for n := range chances {
			chances[n] = math.Pow(load, float64(n))
		}
		floats.AddScaled(f, load/floats.Sum(chances), chances)
	}
	return f
}

// modulated solves the chain of a server with a room, whose arrivals have rates[i] while another chain is in state i.
func modulated(room int, rates []float64, move func(from, to int) float64) found {
	phases, states := len(rates), len(rates)*(room+1)
	balance := mat.NewDense(states, states, nil)
	flow := func(from, to int, rate float64) {
		if to >= 0 && to < states {
			balance.Set(to, from, balance.At(to, from)+rate)
			balance.Set(from, from, balance.At(from, from)-rate)
		}
	}
	for state := range states {
		phase := state % phases
		flow(state, state+phases, rates[phase])
		flow(state, state-phases, 1)
		for other := range phases {
			flow(state, state-phase+other, move(phase, other))
		}
	}
	// One equation is spare, and gives way to the chances adding up to 1.
	ones, chances := make([]float64, states), mat.NewVecDense(states, nil)
	floats.AddConst(1, ones)
	balance.SetRow(0, ones)
	chances.SetVec(0, 1)
	if err := chances.SolveVec(balance, chances); err != nil {
		panic(err)
	}
	f := make(found, room+1)
	for state := range states {
		f[state/phases] += chances.AtVec(state) * rates[state%phases]
	}
	return f
}

// twoStates leaves the first at the rate up, and the second at the rate down.
func twoStates(up, down float64) func(from, to int) float64 {
	return func(from, to int) float64 { return [2][2]float64{{0, up}, {down, 0}}[from][to] }
}

// timetabled integrates the forward equations of a server with a room, whose arrivals take each of rates for one step,
// over several periods. It returns what arrivals find in the last. Euler's small steps are right to about 0.01%.
func timetabled(room int, rates []float64, step float64) found {
	const dt, periods = 0.05, 4
	chances, next, f := make([]float64, room+1), make([]float64, room+1), make(found, room+1)
	chances[0] = 1
	for range periods {
		clear(f)
		for _, rate := range rates {
			for range int(math.Round(step / dt)) {
				copy(next, chances)
				for n := range room {
					up := dt * (rate*chances[n] - chances[n+1])
					next[n], next[n+1] = next[n]-up, next[n+1]+up
				}
				chances, next = next, chances
				floats.AddScaled(f, rate, chances)
			}
		}
	}
	return f
}

// md1k is the loss of M/D/1/K. The chain at departures gives the chance p of leaving nobody behind,
// and the share that is admitted is 1/(p + load).
func md1k(load float64, room int) float64 {
	during := func(n int) float64 { return math.Exp(-load) * math.Pow(load, float64(n)) / math.Gamma(float64(n+1)) }
	left := []float64{1}
	for n := 0; len(left) < room; n++ {
		rest := left[n] - left[0]*during(n)
		for k := 1; k <= n; k++ {
			rest -= left[k] * during(n-k+1)
		}
		left = append(left, rest/during(0))
	}
	return 1 - 1/(1/floats.Sum(left)+load)
}
