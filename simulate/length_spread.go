package simulate

import (
	"cmp"
	"math"
	"slices"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
)

// joinedAt returns the plan of one replication under Run.Spread, whose time 0 is an instant of the inputs' period.
//
// Each replication's instant is the golden ratio of a period after the one before, so that any number of them are
// spread about evenly. The first is random, so that every instant is as likely as any other.
func (p *plan) joinedAt(random streams) *plan {
	first := dist.NewStream(random.seed, 0, "spread").Float64()
	joined := *p
	joined.joined = math.Mod(first+spreadShare(random.replication), 1) * p.period().length
	return &joined
}

// spreadShare is the share of a period by which a replication starts after the first.
func spreadShare(replication int) float64 { return math.Mod(float64(replication)*math.Phi, 1) }

// roundThePeriod returns the readings of spread replications in the order of their instants.
func roundThePeriod(runs []reading) []reading {
	order := make([]int, len(runs))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(spreadShare(a), spreadShare(b)) })
	sorted := make([]reading, len(runs))
	for i, replication := range order {
		sorted[i] = runs[replication]
		sorted[i].systematic = true
	}
	return sorted
}

// neighbourError is the standard error of the mean of values that are taken evenly round a period. How they differ
// over the period is no error, as every part of it has its share, so only the differences between neighbours count.
// This is the successive-difference estimator of a systematic sample.
func neighbourError(values []float64) float64 {
	n, squares := float64(len(values)), 0.0
	for i, x := range values {
		step := values[(i+1)%len(values)] - x
		squares += step * step
	}
	return math.Sqrt(squares/2) / n
}

// traffic is a source's traffic as this replication meets it.
func (p *plan) traffic(source *sourcePlan) generate.Traffic {
	if !p.run.Spread || source.replay {
		return source.traffic
	}
	share := 0.0
	if period := generate.TimeScalesOf(source.traffic).Period; period > 0 {
		share = math.Mod(p.joined, period) / period
	}
	return joinedTraffic{source.traffic, share}
}

// joinedTraffic starts at a share of its period, with all that is random in its long-run state.
type joinedTraffic struct {
	generate.Traffic
	share float64
}

func (t joinedTraffic) Source(s *dist.Stream) generate.Source {
	return generate.SourceAt(t.Traffic, s, t.share)
}
