package empirical

import (
	"fmt"
	"math"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// A Tail lets a model produce extremes that its data never had. Up to a
// threshold the CDF stays as it was; the excesses over it follow a fitted law.
type Tail struct {
	// Share is the part of the data to replace. 0 takes the largest 3√n values, or a tenth if that is fewer.
	Share float64
	// Fit gives the law of the excesses, which are all above 0. Extreme-value theory calls for
	// [dist.GeneralizedPareto] (Pickands, 1975), and ParetoTail in package fit makes a Tail that fits it.
	Fit func(excesses *datasets.Sample) (dist.Distribution, error)
}

// splice models t by peaks over a threshold u. With F the linear CDF, G the fitted law of the excesses, and s the
// share that F has above u, the CDF is F(x) up to u and 1 − s + s·G(x − u) beyond it.
func (m *Model) splice(t tally, o Options) error {
	wanted := o.Tail.Share * m.N
	if wanted == 0 {
		wanted = min(tailRoots*math.Sqrt(m.N), m.N/tailOneIn)
	}
	cut, above := len(t.values), 0.0
	for cut > 1 && above < wanted {
		cut--
		above += t.counts[cut]
	}
	threshold := t.values[cut-1]
	excesses := &datasets.Sample{Counts: t.counts[cut:]}
	for _, x := range t.values[cut:] {
		excesses.Values = append(excesses.Values, x-threshold)
	}
	if len(excesses.Values) < leastExcesses {
		return fmt.Errorf("only %d distinct values lie above the threshold %s, and a tail needs %d; "+
			"give it a larger share, or leave it out",
			len(excesses.Values), units.Number(threshold), leastExcesses)
	}

	law, err := o.Tail.Fit(excesses)
	if err != nil {
		return fmt.Errorf("fitting the tail above %s: %w", units.Number(threshold), err)
	}
	if math.IsInf(law.Variance(), 1) {
		m.warn(warn.HeavyTail, "the fitted tail has an infinite variance, "+
			"so simulated means will settle slowly or never; "+
			"if the values have a limit, put it in with truncated(of=…, max=…)")
	}
	if err := m.follow(tally{t.values[:cut], t.counts[:cut]}, o); err != nil {
		return err
	}
	return m.extend(threshold, law, min(1, above/(m.N-1)))
}

// extend gives a share of m's probability to start + excess.
func (m *Model) extend(start float64, excess dist.Distribution, share float64) error {
	tail, err := dist.Affine(excess, 1, start)
	if err != nil {
		return err
	}
	m.ThinningError *= 1 - share
	m.Distribution, err = dist.Mixture([]dist.Distribution{m.Distribution, tail}, []float64{1 - share, share})
	return err
}
