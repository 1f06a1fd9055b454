package empirical

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// fromCensored reweights the exact values by Kaplan and Meier's estimate. What
// that leaves beyond the largest value gets an exponential tail at the sample's mean hazard.
func fromCensored(s *datasets.Sample, o Options) (Model, error) {
	exactCounts, boundCounts := make([]float64, len(s.Values)), make([]float64, len(s.Values))
	for i, censored := range s.Censored {
		count := 1.0
		if s.Counts != nil {
			count = s.Counts[i]
		}
		if censored {
			boundCounts[i] = count
		} else {
			exactCounts[i] = count
		}
	}
	exact, bounds := tallyOf(s.Values, exactCounts), tallyOf(s.Values, boundCounts)
	if len(exact.values) == 0 {
		return Model{}, errors.New("every value is censored, so the data gives only lower bounds; " +
			"a model needs at least one exact value")
	}

	m := Model{Unit: s.Unit, N: sum(exact.counts) + sum(bounds.counts), DataMean: math.NaN()}
	weighted, beyond := kaplanMeier(exact, bounds)
	if err := m.follow(weighted, o); err != nil || beyond == 0 {
		return m, err
	}
	all := tallyOf(s.Values, s.Counts)
	largest := all.values[len(all.values)-1]
	// The exponential's estimate under censoring: the total time observed, over the number of exact values.
	excess := (all.mean() - min(0, all.values[0])) * m.N / sum(exact.counts)
	err := m.extendBeyondCensoring(largest, excess, beyond/m.N)
	return m, err
}

// extendBeyondCensoring gives the share that lies beyond every bound an exponential tail, and says so.
func (m *Model) extendBeyondCensoring(start, excess, share float64) error {
	m.warn(warn.OpenBin, fmt.Sprintf("censoring leaves %s of the probability beyond %s, "+
		"where the model assumes an exponential tail with a mean excess of %s; "+
		"observe for longer, or fit a family",
		units.Format(share, units.Share), units.Number(start), units.Number(excess)))
	return m.extendExponentially(start, excess, share)
}

// kaplanMeier shares each bound's weight among the observations above it (Efron,
// 1967), and returns the exact values so weighted and the weight that none took.
func kaplanMeier(exact, bounds tally) (weighted tally, beyond float64) {
	weighted = tally{exact.values, slices.Clone(exact.counts)}
	atRisk, each, next := sum(exact.counts)+sum(bounds.counts), 1.0, 0
	for i, x := range exact.values {
		for ; next < len(bounds.values) && bounds.values[next] < x; next++ {
			each *= atRisk / (atRisk - bounds.counts[next])
			atRisk -= bounds.counts[next]
		}
		atRisk -= exact.counts[i]
		weighted.counts[i] *= each
	}
	return weighted, each * sum(bounds.counts[next:])
}

// extendExponentially gives a share of m's probability to start + an exponential with mean excess.
func (m *Model) extendExponentially(start, excess, share float64) error {
	tail, err := dist.Exponential(excess)
	if err != nil {
		return fmt.Errorf("the data does not say how far values reach beyond %v; give them an upper bound", start)
	}
	return m.extend(start, tail, share)
}
