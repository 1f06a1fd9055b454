package theory

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
)

// erlangA is M/M/m, with or without a limit, whose waiting customers each give up at the rate θ (Palm, 1946). It is
// stable at any load. Its waits are those of the customers who are served, as a simulation's are.
func (q Queue) erlangA() (Result, error) {
	theta := 1 / q.PatienceMean
	impatience := theta * q.Service.Mean()
	last := lastLikelyState(q.offered(), q.Servers, impatience)
	if q.Limit > 0 {
		last = q.Limit
	}
	if last > q.Servers+maxStates {
		return Result{}, fmt.Errorf("there is %w past the limit of %s customers waiting; shorten the patience",
			ErrNoFormula, units.Count(maxStates))
	}
	p := birthDeath(q.offered(), q.Servers, last, impatience)
	line := q.lineOf(p, theta)

	r := little("Erlang A", q.ArrivalRate*line.served, line.meanWait(), q.Service.Mean(), q.Servers)
	r.QueueMean = 0
	for waiting, share := range p[q.Servers:] {
		r.QueueMean += float64(waiting) * share
	}
	r.NumberMean = r.QueueMean + r.Throughput*q.Service.Mean()
	r.AbandonPercent = 100 * theta * r.QueueMean / q.ArrivalRate
	r.WaitProbability = floats.Sum(p[q.Servers:last]) / floats.Sum(p[:last])
	r.states = func() []float64 { return trimmed(slices.Clone(p)) }
	if q.Limit > 0 {
		r.LossPercent = 100 * p[last]
		r.states = func() []float64 { return slices.Clone(p) }
	}
	r.laws = line.laws(q.Service.Mean())
	return r.with(metric.AbandonPercent, r.AbandonPercent), nil
}

// lastLikelyState is where the chances of a queue with impatience have fallen far below those of any state before.
func lastLikelyState(offered float64, servers int, impatience float64) int {
	last := servers
	for logChance := 0.0; logChance > logUnlikely && last <= servers+maxStates; {
		last++
		logChance += min(0, math.Log(offered/departures(last, servers, impatience)))
	}
	return last
}

// A line is what the customers of M/M/m who will be served meet, first come, first served.
//
// One who finds j waiting moves up at the rates mμ + jθ, …, mμ + θ, mμ, and outlasts them all with the chance
// mμ/(mμ + (j+1)θ). Given that, the stages are exponential at the rates mμ + θ, …, mμ + (j+1)θ.
type line struct {
	drain, theta float64   // mμ and θ
	served       float64   // the share of all arrivals
	behind       []float64 // behind[j] is the share of the served who found every server busy, and j or more waiting
	logRatios    []float64 // of stage(j)/(j+1)
}

// lineOf takes the states p, in the last of which arrivals are turned away.
func (q Queue) lineOf(p []float64, theta float64) line {
	l := line{drain: float64(q.Servers) / q.Service.Mean(), theta: theta, behind: make([]float64, len(p)-1-q.Servers)}
	for j := range slices.Backward(l.behind) {
		l.served += p[q.Servers+j] * l.drain / l.stage(j)
		l.behind[j] = l.served
	}
	l.served += floats.Sum(p[:q.Servers])
	floats.Scale(1/l.served, l.behind)
	for n := len(l.behind); n > 1 && l.behind[n-1] <= l.behind[0]*math.Exp(logUnlikely); n-- {
		l.behind = l.behind[:n-1]
	}
	for j := range l.behind {
		l.logRatios = append(l.logRatios, math.Log(l.stage(j)/float64(j+1)))
	}
	return l
}

func (l line) stage(j int) float64 { return l.drain + float64(j+1)*l.theta }

func (l line) meanWait() (wait float64) {
	for j, share := range l.behind {
		wait += share / l.stage(j)
	}
	return wait
}

// waitsOver sums over the number j of stages that are done by the time t. That is negative binomial,
// with P(j+1)/P(j) = stage(j)·(1 − e^(−θt))/θ/(j+1), and Poisson where θ is 0.
func (l line) waitsOver(t float64) (over float64) {
	exposure := t
	if l.theta > 0 {
		exposure = -math.Expm1(-l.theta*t) / l.theta
	}
	logChance, logExposure := -l.stage(0)*t, math.Log(exposure)
	for j, share := range l.behind {
		if logChance > logUnlikely {
			over += share * math.Exp(logChance)
		}
		logChance += l.logRatios[j] + logExposure
	}
	return over
}

// laws has the sojourn too, unless the line is very long. With t and u in mean service times,
// P(T > t) = e^(−t) + ∫ e^(−u)·P(W > t − u) du, from 0 to t.
func (l line) laws(service float64) laws {
	if len(l.behind) > longestLine {
		return laws{waitsOver: l.waitsOver}
	}
	sojournsOver := func(t float64) float64 {
		over := math.Exp(-t)
		density := func(u float64) float64 { return math.Exp(-u) * l.waitsOver((t-u)*service) }
		quadrature(density, 0, min(t, -logUnlikely), quantileError, func(u, weight float64) {
			over += weight * density(u)
		})
		return over
	}
	return laws{l.waitsOver, func(share float64) float64 { return service * firstBelow(sojournsOver, 1-share, 1) }}
}
