package empirical

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/turnbull"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// fromBounds follows Turnbull's estimate. The linear model spreads each of its cells evenly, and resampling
// draws a cell's middle. What lies beyond every bound gets an exponential tail, as under [fromCensored].
func fromBounds(s *datasets.Sample, o Options) (Model, error) {
	m := Model{Unit: s.Unit, DataMean: math.NaN()}
	var observed []turnbull.Span
	for i, r := range s.Bounds {
		span := turnbull.Span{Low: r.Lower, High: r.Upper, Weight: 1}
		if s.Counts != nil {
			span.Weight = s.Counts[i]
		}
		if span.Weight > 0 {
			observed, m.N = append(observed, span), m.N+span.Weight
		}
	}
	if observed == nil {
		return Model{}, errors.New("there are no values to build a model from")
	}
	cells, _ := turnbull.Estimate(observed)
	if len(cells) == 1 && math.IsInf(cells[0].High-cells[0].Low, 1) {
		return Model{}, errors.New("every value is censored on the same side, so nothing says how far they reach; " +
			"a model needs some that are exact, or bounded on the other side")
	}
	if math.IsInf(cells[0].Low, -1) {
		m.closeBelow(&cells[0], cells[len(cells)-1].Low)
	}
	last := cells[len(cells)-1]
	if !math.IsInf(last.High, 1) {
		return m, m.followCells(cells, o)
	}
	if err := m.followCells(cells[:len(cells)-1], o); err != nil {
		return m, err
	}
	// The exponential's estimate: the mean time that is observed, over the share of the values that end in it.
	observedMean := (1-last.Weight)*m.Distribution.Mean() + last.Weight*last.Low - min(0, cells[0].Low)
	err := m.extendBeyondCensoring(last.Low, observedMean/(1-last.Weight), last.Weight)
	return m, err
}

// closeBelow bounds a first cell that is open below: at 0 if it ends above that, and otherwise
// in proportion to its probability, against the rest up to the start of the last cell.
func (m *Model) closeBelow(first *turnbull.Span, lastStart float64) {
	if first.Low = 0; first.High <= 0 {
		first.Low = first.High - cmp.Or(lastStart-first.High, 1)*first.Weight/(1-first.Weight)
	}
	m.Warnings = append(m.Warnings, datasets.Warnf(warn.OpenBin,
		"%s of the probability is known only to lie below %s, and the model spreads it evenly from %s; "+
			"fit a family if its shape there matters",
		units.Format(first.Weight, units.Share), units.Number(first.High), units.Number(first.Low)))
}

// followCells makes m the law of cells with finite ends.
func (m *Model) followCells(cells []turnbull.Span, o Options) (err error) {
	var k knots
	var middles tally
	below := 0.0
	for _, c := range cells {
		k.add(c.Low, below)
		below += c.Weight
		k.add(c.High, below)
		middles.add(c.Low/2+c.High/2, c.Weight)
	}
	if o.Mode == Resample {
		m.Distribution, err = dist.Discrete(middles.values, middles.counts)
	} else {
		m.Distribution, m.ThinningError = k.piecewise().thinned(o.Knots)
	}
	return err
}

// withFrequencies returns s with its weights turned into counts.
func withFrequencies(s *datasets.Sample) *datasets.Sample {
	if s.Weights == nil {
		return s
	}
	counted := *s
	counted.Counts, counted.Weights = s.Frequencies(), nil
	return &counted
}

// warnOfObservation says what a model that follows the data cannot undo.
func (m *Model) warnOfObservation(data datasets.Data) {
	var truncation *datasets.Range
	switch data := data.(type) {
	case *datasets.Histogram:
		truncation = data.Truncation
	case *datasets.Sample:
		truncation = data.Truncation
		if way := slices.Index([]string{datasets.RoundDown, datasets.RoundUp}, data.Rounding); way >= 0 {
			m.warn(warn.Rounded, "the values are kept as they were rounded "+data.Rounding+
				", which is half a step too "+[]string{"low", "high"}[way]+
				" on average; to allow for that, use fit.Distributions")
		}
	}
	if truncation != nil {
		m.warn(warn.Truncated, "this is the truncated law, of only the values that could be seen; "+
			"it takes a family to estimate the whole law")
	}
}
