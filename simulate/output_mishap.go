package simulate

import (
	"math"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fitq/fitq/internal/metric"
)

// A mishap is a loss, an abandonment or a late start. A run may see few of them, or none, and they come in clumps:
// a queue that has just overflowed is about to overflow again.

// queues reports whether anyone can come to the station and have to wait.
func (st *stationPlan) queues() bool {
	noRoom := st.Limit > 0 && st.Limit <= st.servers && st.rule.name != "tdm" // whose server may idle while some wait
	return len(st.sources) > 0 && st.Servers != Unlimited && !st.rule.nobodyWaits && !noRoom
}

func (st *stationPlan) mayLose() bool {
	return len(st.sources) > 0 && (st.Limit > 0 || st.ErrorRate > 0) || st.Buffer != nil && st.queues()
}

func (st *stationPlan) mayBeAbandoned() bool { return st.Patience != nil && st.queues() }

func (st *stationPlan) mayKeepWaiting() bool { return st.queues() || st.mayLose() || st.Processing > 0 }

// mishapBounds returns the interval of a ratio whose sum counts mishaps. low and high are Student's.
//
// A count L of variance V behaves as L²/V independent clumps of V/L each. The limits are quantiles of gamma
// distributions with those moments, and the upper one has a further clump of size w, which the run may just
// have missed (Fay and Feuer, 1997):
//
//	low from the mean L and the variance V;  high from the mean L + w and the variance V + w²
//
// For clumps of one they are the exact limits of a Poisson count. With no mishap high is 3.7·w, at a confidence
// of 95%, and with many the interval is Student's.
func (e *evidence) mishapBounds(r ratio, possible bool, low, high float64) (float64, float64) {
	count, tail := r.value*r.per, (1-e.t.confidence)/2
	switch {
	case count == 0 && !possible:
		return 0, 0
	case !e.random || math.IsNaN(count) || count > 0 && math.IsNaN(low):
		return low, high
	case count <= 0:
		return r.value, gammaQuantile(1-tail, 1, 1) * e.likelyClump() / r.per
	}
	arrivals := ratioOf(e.runs, reading.arrivals, reading.once).value * float64(len(e.runs))
	variance := math.Pow(r.standardError()*r.per, 2)
	if count < fewMishaps { // so few may be spread evenly by chance
		variance = max(variance, count*(1-count/arrivals))
	}
	if variance == 0 {
		return low, high
	}
	// The more clumps were seen, the more their own size counts.
	clump := variance / count
	clump += max(0, e.likelyClump()-clump) / (1 + count/clump)
	// V is itself estimated, for which Student's t allows.
	variance *= math.Pow(e.t.quantile(r.parts)/distuv.UnitNormal.Quantile(1-tail), 2)
	least, most := gammaQuantile(tail, count, variance), gammaQuantile(1-tail, count+clump, variance+clump*clump)
	return min(r.value, least/r.per), max(high, most/r.per)
}

// gammaQuantile is that of the gamma distribution with a mean and a variance.
func gammaQuantile(p, mean, variance float64) float64 {
	shape := mean * mean / variance
	if shape < leastShape { // nearly all of it lies at 0
		return 0
	}
	if shape > normalShape { // Wilson and Hilferty (1931)
		return mean * math.Pow(1-1/(9*shape)+distuv.UnitNormal.Quantile(p)/(3*math.Sqrt(shape)), 3)
	}
	return mathext.GammaIncRegInv(shape, p) * variance / mean
}

// likelyClump is how many mishaps may come together, judged without having seen any. It is the greater of:
//
//   - (1 + ρ)/(1 − ρ), the variance over the mean of the losses of M/M/1/K, at the busiest station's utilization;
//   - the same ratio for the number of the longest sojourns in a replication, which tells of bursts in the traffic.
//
// No clump is greater than a replication.
func (e *evidence) likelyClump() float64 {
	busiest := 0.0
	for _, st := range e.stations {
		var busy, span float64
		for _, r := range e.runs {
			busy, span = busy+r.period.Stations[st.index].Busy, span+r.span
		}
		servers := st.servers
		if st.Limit > 0 {
			servers = min(servers, st.Limit)
		}
		if span > 0 && (st.mayLose() || st.mayBeAbandoned() || len(e.stations) == 1) {
			busiest = max(busiest, min(1, busy/span/float64(servers)))
		}
	}
	clump := (1 + busiest) / (1 - busiest)
	if q, ok := e.quantile(percentileMeter(metric.OfSojourn, clumpPercent)); ok {
		if count, worth := q.beyond(); worth > 0 {
			clump = max(clump, count/worth)
		}
	}
	return max(1, min(clump, ratioOf(e.runs, reading.arrivals, reading.once).value))
}
