package fit_test

import (
	"math"
	"slices"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/internal/testkit"
)

func TestPooledSamplesAreOneSample(t *testing.T) {
	values := bearings()
	r := run(t, exactly("weibull"), sampleOf(values[:10]...), sampleOf(values[10:]...))
	if hasParams(t, r.Fits[0], 1e-8, 2.102058875, 81.87833405); r.N != 23 {
		t.Errorf("n is %v", r.N)
	}
}

func TestPoolingConvertsUnits(t *testing.T) {
	seconds, milliseconds := sampleOf(1, 2), sampleOf(3000, 6000)
	seconds.Unit, milliseconds.Unit = "s", "ms"
	r := run(t, exactly("exponential"), seconds, milliseconds)
	if hasParams(t, r.Fits[0], 1e-12, 3); r.Unit != "s" {
		t.Errorf("the unit is %q", r.Unit)
	}
	milliseconds.Unit = "B"
	_, err := fit.Distributions(t.Context(), fit.Options{}, seconds, milliseconds)
	testkit.Refuses(t, err, "cannot be pooled")
}

// expectedBins are the counts that n draws from a model would have on average.
func expectedBins(expression string, n float64, edges ...float64) *datasets.Histogram {
	d := parse(expression)
	var counts []float64
	for i := 1; i < len(edges); i++ {
		counts = append(counts, n*(d.CDF(edges[i])-d.CDF(edges[i-1])))
	}
	return histogramOf(edges, counts...)
}

func TestHistogramsWithDifferentEdgesKeepTheirCells(t *testing.T) {
	const truth = "weibull(shape=0.8, scale=6)"
	r := run(t, only("weibull"),
		expectedBins(truth, 1e4, 0, 1, 2, 5, 10, math.Inf(1)), expectedBins(truth, 1e4, 0, 3, 7, 20, math.Inf(1)))
	hasParams(t, r.Fits[0], 1e-5, 0.8, 6)
	test := r.Fits[0].ChiSquared
	if len(test.Cells) != 9 || test.DF != 4+3-2 || test.Statistic > 1e-4 || len(r.Warnings) > 0 {
		t.Errorf("the test is %+v, with the warnings %v", test, r.Warnings)
	}
}

func TestHistogramsWithTheSameEdgesAreAdded(t *testing.T) {
	test := run(t, only("weibull"), skewedBins(), skewedBins()).Fits[0].ChiSquared
	hasCells(t, test, 4, 424, 256, 478, 398, 298, 138, 8)
}

func TestDifferentPopulationsAreReported(t *testing.T) {
	quick, slower := ideal("exponential(mean=1)", 300), ideal("exponential(mean=1.6)", 300)
	bins := func(expression string) datasets.Data { return expectedBins(expression, 300, 0, 0.5, 1, 2, math.Inf(1)) }
	for _, c := range []struct {
		word        string
		same, mixed []datasets.Data
	}{
		{
			"files", []datasets.Data{sampleOf(quick[:150]...), sampleOf(quick[150:]...)},
			[]datasets.Data{sampleOf(quick...), sampleOf(slower...)},
		},
		{
			"files", []datasets.Data{sampleOf(quick...), bins("exponential(mean=1)")},
			[]datasets.Data{sampleOf(quick...), bins("exponential(mean=1.6)")},
		},
		{
			"periods", []datasets.Data{&datasets.Sample{Values: quick, Periods: []int{100, 200}}},
			[]datasets.Data{&datasets.Sample{Values: slices.Concat(quick, slower), Periods: []int{300}}},
		},
	} {
		says(t, warning(run(t, only("exponential"), c.mixed...), "mixed-populations"), c.word)
		if text := warning(run(t, only("exponential"), c.same...), "mixed-populations"); text != "" {
			t.Errorf("a false alarm: %s", text)
		}
	}
}

func TestThePooledEmpiricalModelWeighsItsInputs(t *testing.T) {
	r := byDefault(t, sampleOf(1, 2, 3, 4), histogramOf([]float64{10, 20}, 12))
	chooses(t, r, fit.Empirical)
	testkit.Near(t, "the mean", r.Distribution.Mean(), (4*2.5+12*15)/16, 1e-12)
}

func TestSharesHaveNoPValuesAndCannotBePooled(t *testing.T) {
	shares := expectedBins("exponential(mean=2)", 1, 0, 1, 2, 3, 5, math.Inf(1))
	shares.Shares = true
	r := run(t, fit.Options{Families: []string{"exponential"}}, shares)
	if f := r.Fits[0]; !math.IsNaN(r.N) || !math.IsNaN(f.ChiSquared.P) || !math.IsNaN(f.KS.P) || !f.Adequate {
		t.Errorf("n is %v and the fit %+v", r.N, f)
	}
	_, err := fit.Distributions(t.Context(), fit.Options{}, shares, skewedBins())
	testkit.Refuses(t, err, "shares")
}

// 15 of one file's 20 values are below the median, and 5 of the other's. Pearson's
// statistic is 4·5²/10 = 10, and with one degree of freedom p = erfc(√5) = 0.0016.
func TestThePValueOfDifferentPopulations(t *testing.T) {
	values := ideal("exponential(mean=1)", 40)
	slices.Sort(values)
	first, second := slices.Concat(values[:15], values[35:]), values[15:35]
	r := run(t, exactly("exponential"), sampleOf(first...), sampleOf(second...))
	says(t, warning(r, "mixed-populations"), "p = 0.002")
}
