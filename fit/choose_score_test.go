package fit_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/internal/testkit"
)

// Each case is the score less the BIC and the costs of the two errors, worked by hand from the manual's rule.
func TestTheTermsOfTheScore(t *testing.T) {
	skewed, dice := sampleOf(ideal("gamma(shape=3, scale=1)", 100)...), []float64{1, 2, 3, 4, 5, 6}
	late := shifted("exponential")
	for _, c := range []struct {
		name string
		o    fit.Options
		data *datasets.Sample
		want float64
	}{
		{"a usual family", only("gamma"), skewed, 0},
		{"an unusual family", only("inverse_gaussian"), skewed, 3},
		{"bounds", only("uniform"), skewed, math.Log(100)},
		{"a shift", late, skewed, math.Log(100)},
		{"a skewed family on narrow values", only("gamma"), sampleOf(ideal("normal(mean=100, sd=1)", 100)...), 3},
		{"large counts", only("poisson"), sampleOf(ideal("poisson(mean=100)", 100)...), 3},
		{"a density on counts from 1", only("gamma"), sampleOf(dice...), 10 + 36/(35.0/12)},
		{"a density on counts from 3", only("gamma"), sampleOf(3, 5, 7, 8, 10), 3 + 36/5.84},
	} {
		f := run(t, c.o, c.data).Fits[0]
		errors := min(10, 100*math.Abs(math.Log1p(f.Errors.Mean))) + min(10, 8*math.Abs(math.Log1p(f.Errors.Wait)))
		testkit.Within(t, c.name, f.Score-f.BIC-errors, c.want, 1e-9)
	}
}

func TestSmallSkewedSamplesKeepTheirMean(t *testing.T) {
	slow(t)
	for seed := range uint64(30) {
		values, mean := draw(parse("lognormal(mu=2, sigma=0.7)"), 10+int(seed)/2, seed), 0.0
		for _, x := range values {
			mean += x / float64(len(values))
		}
		r := byDefault(t, sampleOf(values...))
		testkit.Near(t, "the mean of "+r.Chosen, r.Distribution.Mean(), mean, 0.05)
	}
}

func TestTooFewValuesToTestGetAFamilyAndAWarning(t *testing.T) {
	r := byDefault(t, sampleOf(ideal("gamma(shape=3.3, scale=1)", 12)...))
	chooses(t, r, "gamma")
	says(t, r.Verdict, "too few values")
	says(t, warning(r, "untested"), "assumption")
	if text := warning(byDefault(t, sampleOf(ideal("gamma(shape=3.3, scale=1)", 40)...)), "untested"); text != "" {
		t.Error(text)
	}
	chooses(t, byDefault(t, sampleOf(1.2, 3.4, 2.2, 7.1)), fit.Empirical)
}

func TestAnUntestedFitMustStillResembleTheData(t *testing.T) {
	values := slices.Concat(slices.Repeat([]float64{500.5}, 12), []float64{40.2, 1500.7})
	chooses(t, byDefault(t, sampleOf(values...)), fit.Empirical)
}

func TestCountsStayWholeAndAboveZero(t *testing.T) {
	for family, data := range map[string]*datasets.Sample{
		"geometric":   sampleOf(ideal("1 + geometric(p=0.1)", 300)...),
		"poisson":     sampleOf(ideal("truncated(of=poisson(mean=2.5), min=1)", 1000)...),
		fit.Empirical: {Values: []float64{1, 2, 3, 4, 5}, Counts: []float64{30, 45, 60, 105, 60}},
	} {
		r := byDefault(t, data)
		chooses(t, r, family)
		if low, _ := r.Distribution.Support(); low != 1 || !r.Distribution.Discrete() {
			t.Errorf("%v gives values that the data cannot have", r.Distribution)
		}
	}
}

// A rounded normal fits these ratings, and would give 0.4 and 5.7 as well.
func TestAFewCountsThatOnlyADensityFitsAreListed(t *testing.T) {
	r := byDefault(t, &datasets.Sample{Values: []float64{1, 2, 3, 4, 5}, Counts: []float64{6, 196, 596, 196, 6}})
	if !fitNamed(t, r, "normal").Adequate {
		t.Fatal("the normal does not fit")
	}
	chooses(t, r, fit.Empirical)
	says(t, warning(r, "rounded"), "taken to be counts")
}

func TestManyCountsThatNoFamilyFitsAreResampled(t *testing.T) {
	r := byDefault(t, sampleOf(ideal("mixture(parts=[constant(value=7), geometric(p=0.05)])", 200)...))
	chooses(t, r, fit.Empirical)
	if !r.Distribution.Discrete() {
		t.Errorf("%v gives fractions", r.Distribution)
	}
}

func TestAKnownMeanCounts(t *testing.T) {
	// An exponential with a mean of 1 gives these bins, but the open one holds far more than its tail.
	h, mean := histogramOf([]float64{0, 0.5, 1, 2, 3, math.Inf(1)}, 393, 239, 233, 85, 50), 3.0
	chooses(t, byDefault(t, h), "exponential")
	h.Mean = &mean
	r := byDefault(t, h)
	testkit.Near(t, "the mean", r.Distribution.Mean(), mean, 0.01)
	if fitNamed(t, r, "exponential").Adequate {
		t.Error("a fit with a third of the mean is adequate")
	}
	says(t, run(t, only("exponential"), h).Verdict, "its mean is 67% from")
}

func TestErrorsAreThoseOfTheSavedModel(t *testing.T) {
	counts := &datasets.Sample{Values: []float64{1, 2, 3, 4, 5}, Counts: []float64{220, 160, 80, 30, 10}}
	e := run(t, only("poisson"), counts).Fits[0].Errors
	testkit.Within(t, "the Poisson's mean", e.Mean, 0, 1e-9)
	testkit.Near(t, "its variance", 1+e.Variance, 1.9/1.01, 1e-9)

	// The normal is saved truncated at 0, which raises its mean by over a quarter.
	f := run(t, only("normal"), sampleOf(roundedTo(1, ideal("exponential(mean=10)", 1000))...)).Fits[0]
	testkit.Near(t, "the truncated normal's mean", 1+f.Errors.Mean, f.Usable.Mean()/10, 0.01)
}

func TestTheVerdictNamesRivalsAndWhetherTheyMatter(t *testing.T) {
	r := run(t, only("gamma", "weibull"), sampleOf(ideal("gamma(shape=2, scale=1)", 50)...))
	says(t, r.Verdict, "at the 1% level", "cannot tell it from weibull", "matters little")
	r = run(t, only("lognormal", "loglogistic"), sampleOf(ideal("lognormal(mu=0, sigma=1)", 50)...))
	says(t, r.Verdict, "cannot tell it from loglogistic", "which matters to a queue")
	r = run(t, only("gamma", "weibull"), sampleOf(ideal("gamma(shape=2, scale=1)", 2000)...))
	if r.Rivals != nil || strings.Contains(r.Verdict, "cannot tell") {
		t.Errorf("2,000 values tell the two apart, but: %s", r.Verdict)
	}
}

func TestTheVerdictOwnsToARejectionByAnyTest(t *testing.T) {
	o := fit.Options{Families: []string{"exponential"}}
	r := run(t, o, sampleOf(ideal("gamma(shape=1.6, scale=1)", 150)...))
	says(t, r.Verdict, "passes the chi-squared test", "fails the", "Anderson-Darling", "at the 1% level (K-S")
}
