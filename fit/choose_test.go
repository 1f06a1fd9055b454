package fit_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/internal/testkit"
)

func TestTheTrueFamilyIsChosen(t *testing.T) {
	slow(t)
	for _, expression := range []string{
		"exponential(mean=2)", "gamma(shape=2.5, scale=2)", "weibull(shape=0.7, scale=2)", "lognormal(mu=1, sigma=0.8)",
		"normal(mean=0, sd=1)", "normal(mean=1e6, sd=1)", "uniform(min=0, max=1)",
		"beta(alpha=0.5, beta=2)", "pareto(shape=1.2, min=1)",
		"hyperexponential(means=[1, 20], weights=[4, 1])", "bernoulli(p=0.2)", "poisson(mean=4)", "poisson(mean=100)",
		"geometric(p=0.3)", "negative_binomial(size=2, mean=6)", "discrete_uniform(min=1, max=6)",
	} {
		family, _, _ := strings.Cut(expression, "(")
		r := byDefault(t, sampleOf(ideal(expression, 400)...))
		chooses(t, r, family)
		says(t, r.Verdict, "Use "+family)
		if len(r.Warnings) > 0 && family != "pareto" && r.Warnings[0].Code != "rounded" {
			t.Errorf("%s raised %v", expression, r.Warnings)
		}
	}
}

func TestARoundedExponentialIsNotTakenForCounts(t *testing.T) {
	chooses(t, byDefault(t, sampleOf(roundedTo(1, ideal("exponential(mean=3)", 200))...)), "exponential")
}

func TestAHistogramChoosesItsFamily(t *testing.T) {
	chooses(t, byDefault(t, skewedBins()), "weibull")
}

func TestTwoHumpsGetAMixtureThatKeepsTheWait(t *testing.T) {
	humps := "mixture(parts=[lognormal(mu=0.7, sigma=0.25), lognormal(mu=3.7, sigma=0.25)], weights=[4, 1])"
	r := byDefault(t, sampleOf(ideal(humps, 400)...))
	chooses(t, r, "lognormal_mixture")
	testkit.Within(t, "the error in the wait", r.Fits[0].Errors.Wait, 0, 0.01)
	if text := warning(r, "several-modes"); text != "" {
		t.Errorf("the mixture accounts for the peaks, but: %s", text)
	}
}

func TestAMisfitTooSmallToMatterIsAdequate(t *testing.T) {
	h := binned(ideal("gamma(shape=1.02, scale=1)", 2000), []float64{0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 6})
	for i := range h.Bins {
		h.Bins[i].Count *= 1000
	}
	r := run(t, only("exponential", "gamma", "normal"), h)
	f := fitNamed(t, r, "exponential")
	if !(f.ChiSquared.P < 1e-6) || !f.Close || !f.Adequate || fitNamed(t, r, "normal").Adequate {
		t.Errorf("the exponential has p = %v and adequacy %v", f.ChiSquared.P, f.Adequate)
	}
	r = byDefault(t, h)
	chooses(t, r, "exponential")
	says(t, r.Verdict, "simpler", "detectable", "too small to matter")
}

func TestPacketSizesGetTheEmpiricalModel(t *testing.T) {
	r := byDefault(t, sampleOf(ideal("packet_mix()", 1000)...))
	chooses(t, r, fit.Empirical)
	says(t, r.Verdict, "23% of the values are exactly 110")
	says(t, warning(r, "no-adequate-fit"), "Options.Families")
	testkit.Near(t, "the mean", r.Distribution.Mean(), 620.02, 0.002)
}

func TestAFewSizesAreDrawnAsTheyOccurred(t *testing.T) {
	r := byDefault(t, &datasets.Sample{Values: []float64{40, 576, 1500}, Counts: []float64{70, 40, 10}})
	chooses(t, r, fit.Empirical)
	testkit.Near(t, "P(X ≤ 1499)", r.Distribution.CDF(1499), 11.0/12, 1e-12)
	if text := warning(r, "rounded"); text != "" {
		t.Errorf("three sizes are not rounding, but: %s", text)
	}
}

func TestATableOfSingleValuesKeepsItsSteps(t *testing.T) {
	table := &datasets.Histogram{Bins: []datasets.Bin{
		{Lower: 6, Upper: 6, Count: 0.5}, {Lower: 133, Upper: 133, Count: 0.3}, {Lower: 6667, Upper: 6667, Count: 0.2},
	}}
	table.Shares = true
	r := byDefault(t, table)
	chooses(t, r, fit.Empirical)
	testkit.Near(t, "P(X ≤ 6000)", r.Distribution.CDF(6000), 0.8, 1e-12)
}

func TestATimeoutIsPointedOut(t *testing.T) {
	values := mapped(ideal("exponential(mean=10)", 400), func(x float64) float64 { return min(x, 20) })
	says(t, byDefault(t, sampleOf(values...)).Verdict, "exactly 20", "datasets.Options.Censored")
}

func TestNamedFamiliesAreChosenAdequateOrNot(t *testing.T) {
	r := run(t, only("normal", "uniform"), sampleOf(ideal("exponential(mean=1)", 500)...))
	chooses(t, r, "normal")
	says(t, r.Verdict, "best of the families asked for", "rejected")
	says(t, warning(r, "no-adequate-fit"), "none of the families")
	says(t, warning(r, "truncated"), "16%")
	if low, _ := r.Distribution.Support(); low != 0 {
		t.Errorf("the model of positive data starts at %v", low)
	}
}

func TestADensityIsNeverComparedWithAMass(t *testing.T) {
	r := run(t, exactly("gamma", "normal", "poisson"), sampleOf(ideal("poisson(mean=8)", 200)...))
	for i, f := range r.Fits {
		if f.Comparable != (f.Family == "poisson") || f.Comparable != (i == 0) {
			t.Errorf("%s is ranked %d, with Comparable = %v", f.Family, i+1, f.Comparable)
		}
	}
}

func TestAFamilyAtItsLimitRepeatsAnother(t *testing.T) {
	r := run(t, only("exponential", "erlang", "lognormal"), sampleOf(ideal("exponential(mean=1)", 100)...))
	got := []string{r.Fits[0].SameAs, r.Fits[1].SameAs, r.Fits[2].SameAs}
	if !slices.Equal(got, []string{"", "exponential", ""}) {
		t.Errorf("SameAs is %q", got)
	}
}

func TestFamiliesThatCannotHoldTheDataAreSkipped(t *testing.T) {
	data := sampleOf(ideal("normal(mean=0, sd=1)", 100)...)
	r := run(t, only("normal", "gamma", "poisson"), data)
	want := []fit.Skip{
		{Family: "gamma", Reason: "it cannot hold negative values"},
		{Family: "poisson", Reason: "it holds only whole numbers"},
	}
	if !slices.Equal(r.Skipped, want) {
		t.Errorf("skipped %v", r.Skipped)
	}
	_, err := fit.Distributions(t.Context(), only("gamma"), data)
	testkit.Refuses(t, err, "gamma", "negative")
}

func TestDiagnosticsBecomeWarnings(t *testing.T) {
	noise := draw(parse("normal(mean=0, sd=1)"), 2000, 1)
	linked, drifting := slices.Clone(noise), slices.Clone(noise)
	for i := 1; i < len(noise); i++ {
		linked[i] += linked[i-1] / 2
		drifting[i] += float64(i) / 2000
	}
	for code, values := range map[string][]float64{
		"dependence": linked, "trend": drifting, "outliers": append(slices.Clone(noise), 1e6),
		"heavy-tail":    draw(parse("pareto(shape=1.1, min=1)"), 5000, 1),
		"several-modes": draw(parse("mixture(parts=[normal(mean=0, sd=1), normal(mean=10, sd=1)])"), 2000, 1),
	} {
		if r := run(t, only("normal"), sampleOf(values...)); warning(r, code) == "" {
			t.Errorf("no %s among %v", code, r.Warnings)
		}
	}
	if r := run(t, only("normal"), sampleOf(noise...)); len(r.Warnings) > 0 {
		t.Errorf("independent values raised %v", r.Warnings)
	}
}

func TestAnInfiniteVarianceIsReportedButAVastOneIsNot(t *testing.T) {
	heavy := sampleOf(ideal("pareto(shape=1.5, min=1)", 100)...)
	says(t, warning(run(t, only("pareto"), heavy), "heavy-tail"), "infinite variance")
	vast := sampleOf(ideal("gamma(shape=2, scale=1e200)", 100)...)
	if text := warning(run(t, only("gamma"), vast), "heavy-tail"); text != "" {
		t.Error(text)
	}
}

// These are the verdicts of the books and papers that the data come from.
func TestTextbookData(t *testing.T) {
	slow(t)
	for _, c := range []struct{ file, column, family string }{
		{"textbook/rossetti-task-times.txt", "", "gamma"},
		{"textbook/rossetti-poisson-counts.csv", "count", "poisson"},
		{"textbook/toxocara.csv", "", "negative_binomial"},
		{"textbook/old-faithful.csv", "eruptions", "normal_mixture"},
	} {
		data, err := datasets.ReadFile(t.Context(), testkit.Measured(t, c.file), datasets.Options{Column: c.column})
		if err != nil {
			t.Fatal(err)
		}
		chooses(t, byDefault(t, data), c.family)
	}
}
