package diagnose

import (
	"math"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/empirical"
	"github.com/fitq/fitq/internal/warn"
)

// A Summary gives the place, spread and shape of values. What is undefined is NaN.
type Summary struct {
	// N counts the values: for weighted ones, it is the effective sample size.
	// It is NaN for a histogram that gives only shares.
	N    float64 `json:"n"`
	Mean float64 `json:"mean"`
	// SD divides by n − 1, except for a histogram.
	SD float64 `json:"sd"`
	// CV is SD over the size of Mean.
	CV float64 `json:"cv"`
	// Skewness is m₃/m₂^1.5, of the central moments.
	Skewness float64 `json:"skewness"`
	// Min and Max of a histogram are the outer edges of the bins that hold any values.
	Min       float64    `json:"min"`
	Max       float64    `json:"max"`
	Quantiles []Quantile `json:"quantiles"`
	// Lag1 is the correlation of each value with the next.
	Lag1 float64 `json:"lag1"`
	// Censored is nil unless some values are known only by bounds. The moments above
	// then take a bound at face value and a range by its middle, while Quantiles allow for them.
	Censored *Censoring `json:"censored,omitzero"`
	// Warnings say what had to be assumed, such as the tail of an open bin.
	Warnings []datasets.Warning `json:"-"`
}

// A Quantile is the Value that a share P of the data does not exceed. The i-th
// of n sorted values is the quantile at (i−1)/(n−1), as in R and NumPy.
type Quantile struct {
	P     float64 `json:"p"`
	Value float64 `json:"value"`
}

// Censoring counts the values that are known only by bounds.
type Censoring struct {
	N float64 `json:"n"`
	// Mean is that of the true values, by Kaplan and Meier's estimate or Turnbull's.
	Mean float64 `json:"mean"`
}

// Summarize describes a sample, a histogram or the gaps of a trace. Where bins
// or censoring hide the values, the figures are those of their [empirical] model.
func Summarize(data datasets.Data) (Summary, error) {
	if counters, ok := data.(*datasets.Counters); ok {
		data = counters.Rates()
	}
	if err := check(data); err != nil {
		return Summary{}, err
	}
	nan := math.NaN()
	s := Summary{N: nan, Mean: nan, SD: nan, Skewness: nan, Lag1: nan}
	sample, isSample := valuesOf(data)
	model, err := empirical.New(data, empirical.Options{})
	switch {
	case err != nil:
		s.Warnings = []datasets.Warning{datasets.Warnf(warn.UnknownShape, "%v", err)}
	case !isSample || !sample.Complete() || sample.Truncation != nil || datasets.Warned(model.Warnings, warn.Rounded):
		s.Warnings = model.Warnings
	}

	if isSample {
		counted := *sample
		counted.Counts = sample.Frequencies()
		s.ofValues(&counted)
	} else {
		s.ofBins(data.(*datasets.Histogram), model.Distribution)
	}
	for _, p := range []float64{0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99} {
		s.Quantiles = append(s.Quantiles, Quantile{p, nan})
		if err == nil {
			s.Quantiles[len(s.Quantiles)-1].Value = model.Distribution.Quantile(p)
		}
	}
	if s.Censored != nil && err == nil {
		s.Censored.Mean = resampledMean(sample)
	}
	if s.CV = s.SD / math.Abs(s.Mean); s.Mean == 0 {
		s.CV = nan
	}
	return s, nil
}

// resampledMean is the Kaplan-Meier mean itself, which interpolation would shift a little.
func resampledMean(sample *datasets.Sample) float64 {
	model, err := empirical.New(sample, empirical.Options{Mode: empirical.Resample})
	if err != nil {
		return math.NaN()
	}
	return model.Distribution.Mean()
}

func (s *Summary) ofValues(sample *datasets.Sample) {
	s.N, s.Min, s.Max = 0, math.Inf(1), math.Inf(-1)
	censored := 0.0
	for i, x := range sample.Values {
		if count := countOf(sample, i); count > 0 {
			s.N, s.Min, s.Max = s.N+count, min(s.Min, x), max(s.Max, x)
			if r := sample.Range(i); r.Lower < r.Upper {
				censored += count
			}
		}
	}
	if censored > 0 {
		s.Censored = &Censoring{N: censored, Mean: math.NaN()}
	}

	// Values are measured from the least and in units of the range, so that
	// no digits are lost to an offset and no power overflows or underflows.
	scale := math.Ldexp(1, math.Ilogb(max(s.Max-s.Min, 0x1p-1000)))
	excess := 0.0
	for i, x := range sample.Values {
		excess += countOf(sample, i) * ((x - s.Min) / scale)
	}
	excess /= s.N
	var squares, cubes, products, previous float64
	for i, x := range sample.Values {
		count, d := countOf(sample, i), (x-s.Min)/scale-excess
		squares, cubes, products, previous = squares+count*d*d, cubes+count*d*d*d, products+d*previous, d
	}
	s.Mean = s.Min + excess*scale
	s.Skewness = cubes / s.N / math.Pow(squares/s.N, 1.5)
	if s.N > 1 {
		s.SD = scale * math.Sqrt(squares/(s.N-1))
	}
	if sample.Counts == nil && s.N > 2 && censored == 0 {
		s.Lag1 = products / squares
	}
}

// ofBins takes the moments from model, which is nil if every bin is open.
func (s *Summary) ofBins(h *datasets.Histogram, model dist.Distribution) {
	total := 0.0
	s.Min, s.Max = math.Inf(1), math.Inf(-1)
	for _, bin := range h.Bins {
		if bin.Count > 0 {
			total, s.Min, s.Max = total+bin.Count, min(s.Min, bin.Lower), max(s.Max, bin.Upper)
		}
	}
	if !h.Shares {
		s.N = total
	}
	if model != nil {
		s.Mean, s.SD = model.Mean(), math.Sqrt(model.Variance())
		s.Skewness = binnedSkewness(h.Bins, total, model)
	}
	if h.Mean != nil {
		s.Mean = *h.Mean
	}
}

// binnedSkewness integrates the standardised cube of the model's quantile, by
// the midpoint rule within each bin, so that a rare and distant bin counts in full.
func binnedSkewness(bins []datasets.Bin, total float64, model dist.Distribution) float64 {
	mean, sd := model.Mean(), math.Sqrt(model.Variance())
	steps := max(2, (1<<17)/len(bins))
	var skewness, below float64
	for _, bin := range bins {
		if bin.Count == 0 {
			continue
		}
		share := bin.Count / total / float64(steps)
		for step := range steps {
			z := (model.Quantile(min(below/total+(float64(step)+0.5)*share, 1-0x1p-53)) - mean) / sd
			skewness += share * z * z * z
		}
		below += bin.Count
	}
	return skewness
}
