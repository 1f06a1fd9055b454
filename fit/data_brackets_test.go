package fit_test

import (
	"math"
	"slices"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/warn"
)

// rangesOf is a sample of ranges, given as pairs of ends.
func rangesOf(ends ...float64) *datasets.Sample {
	s := new(datasets.Sample)
	for pair := range slices.Chunk(ends, 2) {
		value := pair[0]
		if math.IsInf(value, 0) {
			value = pair[1]
		}
		s.Values, s.Bounds = append(s.Values, value), append(s.Bounds, datasets.Range{Lower: pair[0], Upper: pair[1]})
	}
	return s
}

func mixedRanges() *datasets.Sample {
	inf := math.Inf(1)
	return rangesOf(-inf, 1, -inf, 2, 1, 3, 2, 2, 2, 5, 3, 3, 4, 7, 1.5, 1.5, 5, inf, 6, inf, 2.5, 4, 4.5, 4.5,
		0.5, 2.5, 7, 9)
}

// The figures are from R: survreg with Surv(type = "interval2") and Kish's weights, and optim under truncation.
func TestRangesWeightsAndTruncationShareOneLikelihood(t *testing.T) {
	weighted, truncated := mixedRanges(), mixedRanges()
	weighted.Weights = []float64{100, 200, 100, 300, 200, 100, 100, 200, 100, 200, 300, 100, 100, 100}
	truncated.Truncation = &datasets.Range{Lower: 0.75, Upper: 10}
	for _, c := range []struct {
		sample                   *datasets.Sample
		shape, scale, likelihood float64
		interval                 []float64 // of the scale
	}{
		{mixedRanges(), 1.43023396, 4.03728352, -22.17707596, []float64{2.68460717, 6.07152452}},
		{weighted, 1.50766740, 3.77775608, -17.73820038, []float64{2.46554502, 5.78835141}},
		{truncated, 0.594427815, 3.916618863, -21.802745768, nil},
	} {
		r := run(t, exactly("weibull"), c.sample)
		f := r.Fits[0]
		hasParams(t, f, 1e-3, c.shape, c.scale)
		testkit.Near(t, "log-likelihood", f.LogLikelihood, c.likelihood, 1e-7)
		if c.interval == nil {
			says(t, warning(r, warn.Truncated), "the whole law", "truncated(of=weibull(")
			continue
		}
		testkit.Near(t, "low", f.Params[1].Low, c.interval[0], 1e-3)
		testkit.Near(t, "high", f.Params[1].High, c.interval[1], 1e-3)
	}
}

// Rounded down, an exponential is geometric, and its mean is 1/log(1 + 1/m) for values whose mean is m.
func TestRoundingDownAndUp(t *testing.T) {
	for way, values := range map[string][]float64{
		datasets.RoundDown: {0, 0, 1, 1, 2, 3, 7},
		datasets.RoundUp:   {1, 1, 2, 2, 3, 4, 8},
	} {
		r := run(t, only("exponential"), &datasets.Sample{Values: values, Rounding: way})
		hasParams(t, r.Fits[0], 1e-5, 1/math.Log(1.5))
	}
}

// Without its zeros a Poisson has the mean λ/(1 − e^−λ), which is 2 at this λ.
func TestTruncatedCounts(t *testing.T) {
	s := sampleOf(1, 1, 1, 2, 2, 3, 4)
	s.Truncation = &datasets.Range{Lower: 1, Upper: math.Inf(1)}
	hasParams(t, run(t, only("poisson"), s).Fits[0], 1e-5, 1.59362426)
}

func TestInspectionsTellTheRightFamilyFromAWrongOne(t *testing.T) {
	var ends []float64
	for i, x := range ideal("weibull(shape=2, scale=10)", 600) {
		width := []float64{2, 3, 7}[i%3]
		ends = append(ends, math.Floor(x/width)*width, (math.Floor(x/width)+1)*width)
	}
	r := run(t, fit.Options{Families: []string{"weibull", "lognormal"}, Bootstrap: 39}, rangesOf(ends...))
	right, wrong := fitNamed(t, r, "weibull"), fitNamed(t, r, "lognormal")
	if !(right.ChiSquared.P > 0.05 && right.AD.P > 0.05 && wrong.ChiSquared.P < 0.01 && wrong.AD.P < 0.05) {
		t.Errorf("weibull has p = %v and %v, and lognormal %v and %v",
			right.ChiSquared.P, right.AD.P, wrong.ChiSquared.P, wrong.AD.P)
	}
	testkit.Within(t, "the error in the mean", right.Errors.Mean, 0, 0.02)
}

func TestIncompleteDataThatCannotBeFitted(t *testing.T) {
	inf := math.Inf(1)
	for says, s := range map[string]*datasets.Sample{
		"censored on the same side":            rangesOf(-inf, 1, -inf, 2),
		"every range includes the values from": rangesOf(0, 5, 1, 6, 2, inf),
		"bounds must not fall":                 rangesOf(3, 2, 1, 1),
		"every weight is 0":                    {Values: []float64{1, 2}, Weights: []float64{0, 0}},
		"outside the sample's Truncation":      {Values: []float64{1, 9}, Truncation: &datasets.Range{Upper: 5}},
		"do not show the step":                 {Values: []float64{math.Pi, math.E}, Rounding: datasets.RoundUp},
	} {
		_, err := fit.Distributions(t.Context(), fit.Options{}, s)
		testkit.Refuses(t, err, says)
	}
}
