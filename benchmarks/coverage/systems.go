package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

const exponential = "exponential(mean=1)"

func poisson(rate float64) string { return fmt.Sprintf("exponential(rate=%g)", rate) }

// queue is the scenario of one source at one station, which has those further keys.
func queue(arrivals, service, keys string) string {
	return fmt.Sprintf("sources: [{name: a, arrivals: %q, to: s}]\nstations: [{name: s, service: %q, %s}]",
		arrivals, service, keys)
}

func list(values []float64) string { return strings.ReplaceAll(fmt.Sprint(values), " ", ",") }

func systems() []system {
	return slices.Concat(loads(), rooms(), tails(), timetables(), switching(), classes(), networks())
}

func loads() []system {
	mm1 := func(load float64, easy bool) system {
		return system{fmt.Sprintf("M/M/1 at %g", load), queue(poisson(load), exponential, ""),
			exponentialSojourn(1 - load), easy}
	}
	return []system{
		mm1(0.2, true), mm1(0.8, true), mm1(0.95, true), mm1(0.99, false), mm1(0.998, false),
		{"M/D/1 at 0.8", queue(poisson(0.8), "1", ""), mg1(0.8, 1), true},
		{"D/M/1 at 0.8", queue("1.25", exponential, ""),
			gm1(func(s float64) float64 { return math.Exp(-1.25 * s) }), true},
		{"H2/M/1 at 0.8", queue("hyperexponential(means=[0.5,8], weights=[0.9,0.1])", exponential, ""),
			gm1(func(s float64) float64 { return 0.9/(1+0.5*s) + 0.1/(1+8*s) }), true},
		{"M/M/12 at 0.83", queue(poisson(10), exponential, "servers: 12"), mmc(10, 12), true},
		{"M/M/1000 at 0.95", queue(poisson(950), exponential, "servers: 1000"), mmc(950, 1000), false},
		{"M/G/1, shared, at 0.7", queue(poisson(0.7), "gamma(shape=0.5, scale=2)", "discipline: ps"),
			figures{meanSojourn(1 / 0.3)}, true},
	}
}

func rooms() []system {
	room := func(load float64, limit int, easy bool) system {
		return system{fmt.Sprintf("M/M/1/%d at %g", limit, load),
			queue(poisson(load), exponential, fmt.Sprint("limit: ", limit)), mm1k(limit, load).figures(), easy}
	}
	return []system{
		room(0.9, 10, true), room(0.8, 45, false), room(0.5, 26, true), room(1, 200, false), room(1.1, 500, false),
		{"M/G/10/10 at 0.7", queue(poisson(7), "lognormal(mu=-0.5, sigma=1)", "servers: 10, limit: 10"),
			figures{mean: meanSojourn(1), loss: lossOf(erlangB(7, 10))}, true},
		{"a link at 0.9, with room for 10 equal packets", `
sources: [{name: a, arrivals: exponential(rate=900), sizes: 1250, to: s}]
stations: [{name: s, capacity: 10Mbps, buffer: 12500}]`, figures{loss: lossOf(md1k(0.9, 11))}, true},
		{"M/M/10 with patience, at 0.95",
			queue(poisson(9.5), exponential, "servers: 10, patience: exponential(mean=2)"),
			erlangA(9.5, 10, 2), true},
	}
}

func tails() []system {
	pareto := func(shape, load float64) system {
		least := (shape - 1) / shape
		return system{fmt.Sprintf("M/Pareto(%g)/1 at %g", shape, load),
			queue(poisson(load), fmt.Sprintf("pareto(shape=%g, min=%g)", shape, least), ""),
			mg1(load, shape*least*least/(shape-2)), false}
	}
	lognormal := func(sigma, load float64) system {
		return system{fmt.Sprintf("M/lognormal(σ=%g)/1 at %g", sigma, load),
			queue(poisson(load), fmt.Sprintf("lognormal(mu=%g, sigma=%g)", -sigma*sigma/2, sigma), ""),
			mg1(load, math.Exp(sigma*sigma)), sigma <= 1}
	}
	// Half of the work is in services that have the chance rare.
	hyper := func(rare float64) system {
		short, long := 0.5/(1-rare), 0.5/rare
		return system{fmt.Sprintf("M/H2/1 at 0.5, one service in %.0f long", 1/rare),
			queue(poisson(0.5),
				fmt.Sprintf("hyperexponential(means=[%g,%g], weights=[%g,%g])", short, long, 1-rare, rare), ""),
			mg1(0.5, short+long), false}
	}
	return []system{
		pareto(2.2, 0.8), pareto(3.2, 0.5), pareto(3.5, 0.8), pareto(4.5, 0.5),
		lognormal(1, 0.7), lognormal(1.5, 0.5), lognormal(2, 0.5), hyper(0.001),
		{"M/Weibull(0.4)/1 at 0.6",
			queue(poisson(0.6), fmt.Sprintf("weibull(shape=0.4, scale=%g)", 1/math.Gamma(3.5)), ""),
			mg1(0.6, math.Gamma(6)/math.Pow(math.Gamma(3.5), 2)), false},
		{"M/Pareto(2.2)/1/1 at 0.8", queue(poisson(0.8), fmt.Sprintf("pareto(shape=2.2, min=%g)", 1.2/2.2), "limit: 1"),
			figures{mean: meanSojourn(1), loss: lossOf(erlangB(0.8, 1))}, false},
		{"Pareto(1.5)/M/1 at 0.33", queue("pareto(shape=1.5, min=1)", exponential, ""),
			gm1(paretoTransform(1.5, 1)), false},
	}
}

func timetables() []system {
	nhpp := func(rates []float64, step float64, keys string) string {
		return queue(fmt.Sprintf("nhpp(rates=%s, step=%g)", list(rates), step), exponential, keys)
	}
	day := slices.Concat(slices.Repeat([]float64{0.1}, 8), slices.Repeat([]float64{0.6}, 15), []float64{0.95})
	rush := []float64{0.3, 0.5, 1.2}
	// At half the speed, the load doubles and so does each wait.
	slow, fast := mm1k(10, 0.9), mm1k(10, 0.45)
	slowLoss, fastLoss := slow.figures()[loss].truth, fast.figures()[loss].truth
	return []system{
		{"a busy hour, with room for 15", nhpp([]float64{0.1, 0.95}, 3e5, "limit: 15"),
			mm1k(15, 0.1, 0.95).figures(), false},
		{"a day of 100 million, with room for 15", nhpp(day, 1e7, "limit: 15"), mm1k(15, day...).figures(), false},
		{"a rush at 1.2 that ends each period", nhpp(rush, 1000, ""), timetabled(600, rush, 1000).unlimited(), false},
		{"a server that slows down by night", `
sources: [{name: a, arrivals: exponential(rate=0.45), to: s}]
stations: [{name: s, limit: 10, period: 4e5, service_by_time: {0: exponential(mean=1), 2e5: exponential(mean=2)}}]`,
			figures{loss: lossOf((slowLoss + fastLoss) / 200)}, false},
	}
}

func switching() []system {
	mmpp := func(name string, rates []float64, up, down float64, limit int) system {
		arrivals := fmt.Sprintf("mmpp(rates=%s, generator=[[%g,%g],[%g,%g]])", list(rates), -up, up, down, -down)
		return system{name, queue(arrivals, exponential, fmt.Sprint("limit: ", limit)),
			modulated(limit, rates, twoStates(up, down)).figures(), false}
	}
	const callers = 20
	rates := make([]float64, callers+1)
	for on := range rates {
		rates[on] = 0.2 * float64(on)
	}
	comeAndGo := func(from, to int) float64 {
		return map[int]float64{1: float64(callers-from) / 8000, -1: float64(from) / 2000}[to-from]
	}
	return []system{
		mmpp("two rates that last 100, with room for 15", []float64{0.1, 0.95}, 1e-2, 1e-2, 15),
		mmpp("two rates that last 10,000", []float64{0.1, 0.95}, 1e-4, 1e-4, 15),
		mmpp("two rates that last 100 million", []float64{0.1, 0.95}, 1e-8, 1e-8, 15),
		mmpp("a burst of 100 in every 20,000", []float64{0.4, 2}, 5e-5, 1e-2, 50),
		{"on and off, at 0.75 with no limit",
			queue("onoff(on=exponential(mean=50), off=exponential(mean=50), gaps=exponential(rate=1.5))",
				exponential, ""),
			modulated(700, []float64{0, 1.5}, twoStates(0.02, 0.02)).unlimited(), false},
		{"20 callers, with room for 15",
			queue("merge(parts=[onoff(on=exponential(mean=2000), off=exponential(mean=8000), "+
				"gaps=exponential(rate=0.2))], copies=20)", exponential, "limit: 15"),
			modulated(15, rates, comeAndGo).figures(), false},
	}
}

// classes are solved by Cobham's formula: with the loads σ above a class and σ' down to it, and W = Σ λ·E[S²]/2,
// it waits W/((1 − σ)(1 − σ')). With preemption, W has only the classes down to it, and its service takes 1/(1 − σ).
func classes() []system {
	two := func(high, low float64, discipline string) string {
		return fmt.Sprintf(`
sources: [{name: high, arrivals: %s, to: s}, {name: low, arrivals: %s, priority: 1, to: s}]
stations: [{name: s, service: %s, discipline: %s}]`, poisson(high), poisson(low), exponential, discipline)
	}
	high := p99(func(t float64) float64 { return math.Exp(-0.7 * t) })
	high.metric = "sources.high." + high.metric
	return []system{
		{"the lower of two priorities, at 0.7", two(0.3, 0.4, "priority"),
			figures{{"sources.low.wait_mean", 0.7 / (0.7 * 0.3)}}, true},
		{"two priorities with preemption, at 0.7", two(0.3, 0.4, "preemptive"),
			figures{{"sources.low.sojourn_mean", 1/0.7 + 0.7/(0.7*0.3)}, high}, true},
		{"a source that sends one in 2,000", two(0.6, 0.0003, "fcfs"),
			figures{{"sources.low.wait_mean", 0.6003 / 0.3997}}, false},
	}
}

// networks are Jackson's: each station is as M/M/1, and in a line the sojourns are independent.
func networks() []system {
	network := func(rate float64, stations string) string {
		return fmt.Sprintf("sources: [{name: a, arrivals: %s, to: x}]\nstations: [%s]", poisson(rate), stations)
	}
	return []system{
		{"two in line, at 0.5 and 0.75",
			network(0.5,
				"{name: x, service: exponential(mean=1), next: {y: 1}}, {name: y, service: exponential(mean=1.5)}"),
			figures{meanSojourn(2 + 6), p99(func(t float64) float64 { return twoStages(0.5, 1.0/6, t) })}, true},
		{"a queue that sends half back, at 0.9",
			network(0.45, "{name: x, service: exponential(mean=1), next: {x: 0.5}}"),
			figures{meanSojourn(9 / 0.45)}, true},
		{"a room for 1 at a load of 3, then unlimited servers", network(3,
			"{name: x, service: exponential(mean=1), limit: 1, next: {y: 1}}, {name: y, servers: inf, service: 400}"),
			figures{mean: {"stations.y.number_mean", 0.75 * 400}, loss: lossOf(0.75)}, false},
	}
}
