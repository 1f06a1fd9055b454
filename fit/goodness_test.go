package fit_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/internal/testkit"
)

// The references are from fitdistrplus's gofstat.
func TestDistancesAndCriteria(t *testing.T) {
	r := run(t, exactly("lognormal", "exponential", "normal"), sampleOf(bearings()...))
	for rank, want := range []struct {
		family                string
		ks, ad, cvm, aic, bic float64
	}{
		{"lognormal", 0.08978695441, 0.1888150357, 0.02896580364, 230.2571335, 232.5281219},
		{"normal", 0.18851281824, 0.6108601570, 0.10662711565, 234.9545983, 237.2255868},
		{"exponential", 0.30679022504, 2.8114444889, 0.53619605425, 244.8697520, 246.0052462},
	} {
		f := r.Fits[rank]
		if f.Family != want.family {
			t.Fatalf("%s is ranked %d, want %s", f.Family, rank+1, want.family)
		}
		for i, pair := range [][2]float64{
			{f.KS.Statistic, want.ks}, {f.AD.Statistic, want.ad}, {f.CvM.Statistic, want.cvm},
			{f.AIC, want.aic}, {f.BIC, want.bic},
		} {
			testkit.Near(t, fmt.Sprint(f.Family, " figure ", i), pair[0], pair[1], 1e-7)
		}
	}
}

// A large sample's distances take short cuts, which the textbook sums check.
func TestDistancesOfALargeSample(t *testing.T) {
	values := draw(parse("gamma(shape=1.05, scale=1)"), 30_000, 1)
	f := run(t, only("exponential"), sampleOf(values...)).Fits[0]
	slices.Sort(values)
	n := float64(len(values))
	ks, ad, cvm := 0.0, -n, 1/(12*n)
	for i, x := range values {
		rank, below := float64(i), f.Distribution.CDF(x)
		ks = max(ks, below-rank/n, (rank+1)/n-below)
		cvm += (below - (rank+0.5)/n) * (below - (rank+0.5)/n)
		ad -= (2*rank + 1) / n * math.Log(below*f.Distribution.Survival(values[len(values)-1-i]))
	}
	testkit.Near(t, "K-S", f.KS.Statistic, ks, 1e-9)
	testkit.Near(t, "A-D", f.AD.Statistic, ad, 0.003)
	testkit.Near(t, "CvM", f.CvM.Statistic, cvm, 0.003)
}

func observed(test fit.ChiSquared) (counts []float64) {
	for _, c := range test.Cells {
		counts = append(counts, c.Observed)
	}
	return counts
}

func hasCells(t *testing.T, test fit.ChiSquared, df int, counts ...float64) {
	t.Helper()
	if !slices.Equal(observed(test), counts) || test.DF != df {
		t.Errorf("the cells hold %v, with df = %d; want %v and %d", observed(test), test.DF, counts, df)
	}
	surplus := 0.0
	for _, c := range test.Cells {
		surplus += c.Observed - c.Expected
	}
	testkit.Within(t, "observed less expected", surplus, 0, 1e-9)
}

// An exponential with mean 72.22 has the quartiles 20.78, 50.06 and 100.12.
func TestRawValuesGetEquallyLikelyCells(t *testing.T) {
	test := run(t, exactly("exponential"), sampleOf(bearings()...)).Fits[0].ChiSquared
	hasCells(t, test, 2, 1, 6, 11, 5)
	const statistic = (4.75*4.75 + 0.25*0.25 + 5.25*5.25 + 0.75*0.75) / 5.75
	testkit.Near(t, "the statistic", test.Statistic, statistic, 1e-9)
	testkit.Near(t, "p", test.P, math.Exp(-statistic/2), 1e-9)
	if test.Cells[0].Lower != 0 || !math.IsInf(test.Cells[3].Upper, 1) {
		t.Errorf("the outer cells stop short of the support: %v", test.Cells)
	}
}

func TestGivenCellsAreNeverMerged(t *testing.T) {
	o := exactly("exponential")
	o.Breaks = []float64{20, 30, 170}
	hasCells(t, run(t, o, sampleOf(bearings()...)).Fits[0].ChiSquared, 2, 1, 1, 20, 1)
	o.Breaks, o.Cells = nil, 2
	test := run(t, o, sampleOf(bearings()...)).Fits[0].ChiSquared
	if hasCells(t, test, 0, 7, 16); !math.IsNaN(test.P) {
		t.Errorf("p is %v with no degree of freedom", test.P)
	}
}

// The references are from R's chisq.test and SciPy's chisquare.
func TestSparseCellsAreMergedFromTheTails(t *testing.T) {
	test := run(t, only("poisson"), frequencies(18, 14, 11, 8, 5, 4, 2, 0, 2, 1)).Fits[0].ChiSquared
	hasCells(t, test, 3, 18, 14, 11, 8, 14)
	testkit.Near(t, "the statistic", test.Statistic, 18.40226246, 1e-8)

	test = run(t, only("gamma"), skewedBins()).Fits[0].ChiSquared
	hasCells(t, test, 3, 212, 128, 239, 199, 149, 73)
	testkit.Near(t, "the statistic", test.Statistic, 1.5489002, 1e-4)
	testkit.Near(t, "p", test.P, 0.67103103, 1e-4)
}

func TestRoundedValuesKeepTheirOwnCells(t *testing.T) {
	test := run(t, only("normal"), frequencies(0, 0, 0, 100, 120, 130, 110)).Fits[0].ChiSquared
	if hasCells(t, test, 1, 100, 120, 130, 110); test.Cells[0].Upper != 3.5 || !math.IsInf(test.Cells[0].Lower, -1) {
		t.Errorf("the first cell is %v", test.Cells[0])
	}
}

func TestABreakMustBeAnEdgeOfTheBins(t *testing.T) {
	o := only("gamma")
	o.Breaks = []float64{2, 10, 20}
	hasCells(t, run(t, o, skewedBins()).Fits[0].ChiSquared, 1, 340, 438, 149, 73)
	o.Breaks = []float64{2, 9}
	_, err := fit.Distributions(t.Context(), o, skewedBins())
	testkit.Refuses(t, err, "break 9", "nearest is 10")
}

// Stephens (1974) gives the points for a normal with both parameters estimated: A-D is 0.752 at 5%.
// At the 0.61·(1 + 0.75/n + 2.25/n²) of these values, D'Agostino and Stephens's formula gives p = 0.099.
// The table for known parameters would give 0.64.
func TestBootstrapAllowsForFitting(t *testing.T) {
	o := exactly("normal")
	o.Bootstrap = 1999
	testkit.Within(t, "the A-D p-value", run(t, o, sampleOf(bearings()...)).Fits[0].AD.P, 0.099, 0.025)
}

// Of 150 uniform p-values, fewer than 15 or more than 47 fall below 0.2 about once in 1,500 times.
func TestPValuesAreUniformForATrueFamily(t *testing.T) {
	slow(t)
	truth := parse("weibull(shape=1.5, scale=3)")
	for how, observe := range map[string]func(values []float64, seed uint64) datasets.Data{
		"exact":   func(values []float64, _ uint64) datasets.Data { return sampleOf(values...) },
		"rounded": func(values []float64, _ uint64) datasets.Data { return sampleOf(roundedTo(1, values)...) },
		"binned":  func(values []float64, _ uint64) datasets.Data { return binned(values, []float64{1, 2, 3, 4, 6}) },
		"censored": func(values []float64, seed uint64) datasets.Data {
			s := new(datasets.Sample)
			for i, limit := range draw(parse("exponential(mean=8)"), len(values), 1000+seed) {
				s.Values, s.Censored = append(s.Values, min(values[i], limit)), append(s.Censored, values[i] > limit)
			}
			return s
		},
	} {
		var low [4]int
		for seed := range uint64(150) {
			o := fit.Options{Families: []string{"weibull"}, Bootstrap: 19, Seed: seed}
			f := run(t, o, observe(draw(truth, 100, seed), seed)).Fits[0]
			for i, p := range []float64{f.ChiSquared.P, f.KS.P, f.AD.P, f.CvM.P} {
				if p <= 0.2 {
					low[i]++
				}
			}
		}
		if slices.Min(low[:]) < 15 || slices.Max(low[:]) > 47 {
			t.Errorf("%s: chi-squared, K-S, A-D and CvM reject %v of 150 at 20%%", how, low)
		}
	}
}

func TestBootstrapRejectsAFalseFamily(t *testing.T) {
	data := sampleOf(ideal("gamma(shape=1.5, scale=1)", 300)...)
	f := run(t, fit.Options{Families: []string{"exponential"}}, data).Fits[0]
	if !(max(f.KS.P, f.AD.P, f.CvM.P) <= 0.01) {
		t.Errorf("the p-values are %v, %v and %v", f.KS.P, f.AD.P, f.CvM.P)
	}
}

func TestASaturatedFitHasNoPValues(t *testing.T) {
	data := histogramOf([]float64{0, 5, 10, math.Inf(1)}, 50, 20, 9)
	f := run(t, fit.Options{Families: []string{"gamma"}}, data).Fits[0]
	if !math.IsNaN(f.ChiSquared.P) || !math.IsNaN(f.AD.P) || f.Adequate {
		t.Errorf("two parameters were tested on three bins: %+v", f)
	}
}

// Pollaczek and Khinchine's wait is proportional to 1 + cv² at a given mean.
func TestErrorsAgainstTheData(t *testing.T) {
	const mean, sd = 72.22434783, 36.66466938
	e := run(t, exactly("exponential"), sampleOf(bearings()...)).Fits[0].Errors
	testkit.Within(t, "the mean", e.Mean, 0, 1e-12)
	testkit.Near(t, "the variance", e.Variance, mean*mean/sd/sd-1, 1e-7)
	testkit.Near(t, "the 99th percentile", e.P99, mean*math.Log(100)/173.4-1, 1e-7)
	testkit.Near(t, "the wait", e.Wait, 2/(1+sd*sd/mean/mean)-1, 1e-7)

	o := exactly("exponential")
	o.Fixed = map[string]float64{"mean": 1.125 * mean} // which raises the load to 0.9
	e = run(t, o, sampleOf(bearings()...)).Fits[0].Errors
	testkit.Near(t, "the wait at a higher load", e.Wait, 9*2*1.125/(4*(1+sd*sd/mean/mean))-1, 1e-6)
}

// The same holds of gaps, but the service time is then the data's and the load falls as their mean grows.
func TestTheWaitBehindATracesGaps(t *testing.T) {
	const mean, sd = 72.22434783, 36.66466938
	o := exactly("exponential")
	o.Fixed = map[string]float64{"mean": 1.6 * mean} // which lowers the load to 0.5
	e := run(t, o, &datasets.Trace{Gaps: bearings()}).Fits[0].Errors
	testkit.Near(t, "the wait", e.Wait, 1*2/(4*(1+sd*sd/mean/mean))-1, 1e-6)
}

// 2·1000^0.4 is 31.7, and 2·30000^0.4 is above the limit of 100.
func TestTheNumberOfCellsFollowsMannAndWald(t *testing.T) {
	for n, want := range map[int]int{1000: 32, 30_000: 100} {
		test := run(t, exactly("exponential"), sampleOf(ideal("exponential(mean=1)", n)...)).Fits[0].ChiSquared
		if len(test.Cells) != want || test.DF != want-2 {
			t.Errorf("%d values get %d cells and df = %d, want %d cells", n, len(test.Cells), test.DF, want)
		}
	}
}

// With 1, 2+, 3 and 4+, Kaplan and Meier's CDF reaches 1 − (3/4)(1/2) at 3.
func TestCensoredValuesLeaveThoseAtRisk(t *testing.T) {
	o := exactly("exponential")
	o.Fixed = map[string]float64{"mean": 100}
	data := &datasets.Sample{Values: []float64{1, 2, 3, 4}, Censored: []bool{false, true, false, true}}
	testkit.Near(t, "K-S", run(t, o, data).Fits[0].KS.Statistic, 0.625+math.Expm1(-0.03), 1e-12)
}

func TestPooledRecordsAddTheirStatistics(t *testing.T) {
	o := only("exponential")
	o.Fixed = map[string]float64{"mean": 6}
	first, second := skewedBins(), histogramOf([]float64{0, 3, 7, math.Inf(1)}, 50, 20, 30)
	a, b, both := run(t, o, first).Fits[0], run(t, o, second).Fits[0], run(t, o, first, second).Fits[0]
	testkit.Near(t, "A-D", both.AD.Statistic, a.AD.Statistic+b.AD.Statistic, 1e-12)
	testkit.Near(t, "CvM", both.CvM.Statistic, a.CvM.Statistic+b.CvM.Statistic, 1e-12)
	testkit.Near(t, "K-S", both.KS.Statistic, max(a.KS.Statistic, b.KS.Statistic), 1e-12)
}

// If none of 19 replicates is as far off as the data, the data are the worst of 20.
func TestTheDataCountAsAReplicate(t *testing.T) {
	o := fit.Options{Families: []string{"exponential"}, Bootstrap: 19}
	f := run(t, o, sampleOf(ideal("gamma(shape=9, scale=1)", 100)...)).Fits[0]
	if f.KS.P != 0.05 || f.AD.P != 0.05 || f.CvM.P != 0.05 {
		t.Errorf("the p-values are %v, %v and %v", f.KS.P, f.AD.P, f.CvM.P)
	}
}

// Of 40 uniform p-values, fewer than 10 or more than 30 fall below a half about once in 1,500 times.
func TestReplicatesOfElapsedTimesAreRoundedAtBothEnds(t *testing.T) {
	o := fit.Options{Families: []string{"normal"}, Fixed: map[string]float64{"mean": 10, "sd": 0.3}, Bootstrap: 19}
	low := 0
	for o.Seed = range uint64(40) {
		elapsed, starts := &datasets.Sample{Elapsed: true}, draw(parse("uniform(min=0, max=1)"), 500, 100+o.Seed)
		for i, x := range draw(parse("normal(mean=10, sd=0.3)"), len(starts), o.Seed) {
			elapsed.Values = append(elapsed.Values, math.Floor(starts[i]+x))
		}
		if run(t, o, elapsed).Fits[0].CvM.P <= 0.5 {
			low++
		}
	}
	if low < 10 || low > 30 {
		t.Errorf("%d of 40 p-values are below a half", low)
	}
}
