package theory

import (
	"maps"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/warn"
)

// laws are the distributions of the times of those who are served, first come, first served. Either may be nil.
type laws struct {
	// waitsOver is the chance of a wait longer than t, or NaN where it is not known.
	waitsOver func(t float64) float64
	// sojournAt is the sojourn that a share of the sojourns do not exceed.
	sojournAt func(share float64) float64
}

// withLaws sets the laws, and the 99th percentile. Laws that take long to invert are set without it.
func (r Result) withLaws(l laws) Result {
	r.laws, r.SojournP99 = l, math.NaN()
	if l.sojournAt != nil {
		r.SojournP99 = l.sojournAt(0.99)
	}
	return r
}

// WithServiceLevel adds service_level_percent to the Metrics and the JSON: the share of all arrivals whose
// service starts within that many seconds, first come, first served. If no formula gives it, a warning says so.
func (r Result) WithServiceLevel(within float64) Result {
	level := math.NaN()
	if r.laws.waitsOver != nil && within >= 0 {
		level = (100 - r.LossPercent - r.AbandonPercent) * (1 - r.laws.waitsOver(within))
	}
	return r.with(metric.ServiceLevelPercent, level)
}

// WithPercentiles adds percentiles of the wait and the sojourn of those who are served, first come, first served,
// to the Metrics and the JSON: wait_p95 and sojourn_p95 for 95. If no formula gives one, a warning says so.
func (r Result) WithPercentiles(percents ...float64) Result {
	for _, percent := range percents {
		wait, sojourn := math.NaN(), math.NaN()
		if valid := percent > 0 && percent < 100; valid && r.laws.waitsOver != nil {
			wait = firstBelow(r.laws.waitsOver, 1-percent/100, r.SojournMean)
			if r.laws.sojournAt != nil {
				sojourn = r.laws.sojournAt(percent / 100)
			}
		}
		r = r.with(metric.Percentile{Of: metric.OfWait, Percent: percent}.Name(), wait)
		if name := (metric.Percentile{Of: metric.OfSojourn, Percent: percent}).Name(); name != metric.SojournP99 {
			r = r.with(name, sojourn)
		} else {
			r.SojournP99 = sojourn
		}
	}
	return r
}

// with adds a figure that not every result has, to a copy of r that shares nothing that changes.
func (r Result) with(name string, x float64) Result {
	asked := map[string]float64{}
	maps.Copy(asked, r.asked)
	asked[name] = x
	if r.asked = asked; math.IsNaN(x) {
		r.Warnings = append(slices.Clip(r.Warnings), datasets.Warnf(warn.NoFormula,
			"no formula gives the %s of %s: simulate it instead", metric.Of(name).Label, r.Model))
	}
	return r
}

// firstBelow finds the least t from 0 up at which a falling function is down to level, starting from a guess above 0.
// It is NaN if the function is NaN there.
func firstBelow(falling func(float64) float64, level, guess float64) float64 {
	if falling(0) <= level {
		return 0
	}
	low, high := 0.0, guess
	for falling(high) > level {
		low, high = high, 2*high
	}
	for range bisections {
		if middle := (low + high) / 2; falling(middle) > level {
			low = middle
		} else {
			high = middle
		}
	}
	if math.IsNaN(falling(high)) {
		return math.NaN()
	}
	return high
}

// noWait is the laws of a queue at which nobody waits.
func (q Queue) noWait() laws {
	return laws{func(float64) float64 { return 0 }, q.Service.Quantile}
}

// exponentialWait is the laws of a queue with exponential service, in which the share delayed wait for an exponential
// time whose rate is spare times that of a service. With t in mean service times, the sojourn has
//
//	P(T > t) = e^(−t) + delayed·(e^(−spare·t) − e^(−t))/(1 − spare)
func exponentialWait(delayed, spare, service float64) laws {
	sojournsOver := func(t float64) float64 {
		apart, mixed := math.Abs(1-spare), t
		if apart > 0 {
			mixed = -math.Expm1(-apart*t) / apart
		}
		return math.Exp(-t) + delayed*math.Exp(-min(1, spare)*t)*mixed
	}
	return laws{
		waitsOver: func(t float64) float64 { return delayed * math.Exp(-spare*t/service) },
		sojournAt: func(share float64) float64 { return service * firstBelow(sojournsOver, 1-share, 1) },
	}
}

// constantServiceWait is the laws of M/D/1, from its states p. With k the first whole number of services above t,
// and A the Poisson arrivals in the time from t to then, P(W ≤ t) = Σ P(A = j)·(p(0) + … + p(k−j)), j < k
// (Franx, 2001).
func constantServiceWait(rate, service float64, states func() []float64) laws {
	waitsOver := func(t float64) float64 {
		p, k := states(), math.Floor(t/service)+1
		if k >= mostPresent && len(p) == mostPresent { // the states were cut short
			return math.NaN()
		}
		k = min(k, 2*mostPresent)
		mean, upTo := max(0, rate*(k*service-t)), 0.0
		for _, share := range p[:min(len(p), int(k)+1)] {
			upTo += share
		}
		within, chance := 0.0, math.Exp(-mean)
		for j := range int(k) {
			within += chance * upTo
			if chance *= mean / float64(j+1); int(k)-j < len(p) {
				upTo -= p[int(k)-j]
			}
		}
		if over := 1 - within; over > 2*negligible {
			return over
		}
		return 0
	}
	return laws{waitsOver, func(share float64) float64 { return service + firstBelow(waitsOver, 1-share, service) }}
}
