package binning

import (
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/empirical"
)

// ofSample bins values by their frequencies. Where some are ranges, it bins the quantiles of their empirical model.
func ofSample(s *datasets.Sample, most int) Bars {
	const quantiles = 4000
	if s.Bounds == nil || s.Complete() {
		return ofValues(s.Values, s.Frequencies(), most)
	}
	model, err := empirical.New(s, empirical.Options{})
	if err != nil { // every value is a bound on one side
		return ofValues(s.Values, s.Frequencies(), most)
	}
	values := make([]float64, int(max(1, min(model.N, quantiles))))
	for i := range values {
		values[i] = model.Distribution.Quantile((float64(i) + 0.5) / float64(len(values)))
	}
	return ofValues(values, slices.Repeat([]float64{model.N / float64(len(values))}, len(values)), most)
}
