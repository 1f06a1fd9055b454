package simulate

import (
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/internal/metric"
)

// A quantile is a percentile of the histogram of all the replications together.
type quantile struct {
	all      *Tally
	p, value float64
	// below is the share of the values that do not exceed it, which has an error like any other ratio.
	below ratio
}

// quantile is false for a metric that is no percentile, and if a replication kept no histogram.
func (e *evidence) quantile(m meter) (quantile, bool) {
	if m.percentile == nil {
		return quantile{}, false
	}
	q := quantile{all: e.histogram(*m.percentile), p: m.percentile.Percent / 100}
	if q.all == nil {
		return q, false
	}
	q.value = q.all.Quantile(q.p)
	upToIt := func(r reading) float64 { return r.histogram(*m.percentile).countUpTo(q.value) }
	q.below = ratioOf(e.parts, upToIt, reading.served)
	return q, true
}

// histogram merges the times that p is of. It is nil if a replication did not keep them.
func (e *evidence) histogram(p metric.Percentile) *Tally {
	all, known := e.merged[p.OfWaiting()]
	lacks := func(r reading) bool { return r.Completed > 0 && len(r.histogram(p)) == 0 }
	if !known && !slices.ContainsFunc(e.runs, lacks) && !slices.ContainsFunc(e.parts, lacks) {
		all = &Tally{}
		for _, r := range e.runs {
			all.addPacked(r.histogram(p))
		}
	}
	e.merged[p.OfWaiting()] = all
	return all
}

// between returns the percentiles at a reach on either side of p.
func (q quantile) between(reach float64) (low, high float64) {
	return q.all.Quantile(max(0, q.p-reach)), q.all.Quantile(min(1, q.p+reach))
}

// estimate reads the interval of the share back through the histogram (Woodruff, 1952). That needs no density, so it
// holds on an atom such as a wait of 0, and it leans as the tail does.
//
// The values beyond a percentile come in clumps, and a run that has missed the largest understates both the percentile
// and its error. So each limit allows for missedClumps more: an error s in a share p implies clumps of s²/p.
func (q quantile) estimate(t student, noiseOnly bool) Estimate {
	s := q.below.standardError()
	reach := t.quantile(q.below.parts) * s
	low, _ := q.between(reach + missedClumps*s*s/q.p)
	_, high := q.between(reach + missedClumps*s*s/(1-q.p))
	if !noiseOnly {
		low, _ = q.all.blur(low)
		_, high = q.all.blur(high)
	}
	return Estimate{q.value, low, high}
}

// pseudoValues turn each part's pull on the share into one on the percentile, by the histogram's slope around it.
func (q quantile) pseudoValues() []float64 {
	inTime, slope := q.below, 0.0
	if reach := slopeReach * q.below.standardError(); reach > 0 {
		low, high := q.between(reach)
		slope = (high - low) / (2 * reach)
	}
	inTime.value, inTime.pulls = q.value, make([]float64, len(q.below.pulls))
	for i, pull := range q.below.pulls {
		inTime.pulls[i] = -slope * pull // the more lie below, the lower the percentile
	}
	return inTime.pseudoValues()
}

// beyond is how many values lie on the percentile's thinner side, and how many independent ones they are worth.
// A count of k independent values has a relative error of 1/√k.
func (q quantile) beyond() (count, worth float64) {
	tail := min(q.p, 1-q.p)
	count = tail * float64(q.all.count)
	if low, high := q.between(slopeReach * q.below.standardError()); low < high {
		return count, min(count, math.Pow(tail/q.below.standardError(), 2))
	}
	return count, count
}

// blur returns where a value may truly lie that Quantile gives as x. Quantile spreads a bucket's values evenly,
// and any that it has in excess of its emptier neighbour may instead be an atom, such as a constant service time.
func (t *Tally) blur(x float64) (low, high float64) {
	bucket := bucketOf(x)
	count := func(bucket int) float64 {
		if at := bucket - t.first; at >= 0 && at < len(t.counts) {
			return float64(t.counts[at])
		}
		return 0
	}
	if count(bucket) == 0 || int64(len(t.kept)) == t.count {
		return x, x
	}
	excess := max(0, 1-min(count(bucket-1), count(bucket+1))/count(bucket))
	low, high = max(t.min, bucketEdge(bucket)), min(t.max, bucketEdge(bucket+1))
	reach := excess * (bucketEdge(bucket+1) - bucketEdge(bucket))
	return max(low, x-reach), min(high, x+reach)
}

// measure adds the percentile that a metric's path names to those of the run, unless it gives that already.
func (r *Run) measure(path string) {
	_, name := metric.Split(path)
	p, ok := metric.ParsePercentile(name)
	asked, _ := metric.ParsePercents(r.Percentiles) // a mistake in them is for the scenario's check
	if ok && !slices.Contains(asked, p.Percent) && (p.OfWaiting() || !slices.Contains(usualPercents, p.Percent)) {
		r.Percentiles = strings.TrimPrefix(r.Percentiles+","+p.Number(), ",")
	}
}

// Measuring returns a copy of the scenario whose Run.Percentiles has any that the metrics need, such as "wait_p95".
func (s *Scenario) Measuring(metrics ...string) *Scenario {
	clone := s.Clone()
	for _, path := range metrics {
		clone.Run.measure(path)
	}
	return clone
}
