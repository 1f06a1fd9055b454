package fit_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/internal/testkit"
)

// describe writes all that a result says, for comparing two.
func describe(r *fit.Result) string {
	text := fmt.Sprint(r.Chosen, r.Verdict, r.Warnings, r.Skipped)
	for _, f := range r.Fits {
		text += fmt.Sprint(f.Distribution.Spec(), f.Params, f.BIC, f.ChiSquared, f.KS, f.AD, f.CvM)
	}
	return text
}

func TestOnlyTheSeedChangesAResult(t *testing.T) {
	data := sampleOf(draw(parse("gamma(shape=2, scale=1)"), 60, 1)...)
	one := run(t, fit.Options{Jobs: 1, Seed: 1}, data)
	if describe(run(t, fit.Options{Jobs: 5, Seed: 1}, data)) != describe(one) {
		t.Error("the number of jobs changes the result")
	}
	other := run(t, fit.Options{Seed: 2}, data)
	if chooses(t, other, one.Chosen); describe(other) == describe(one) {
		t.Error("the seed changes no p-value")
	}
}

func TestTheDataAreLeftAsTheyWere(t *testing.T) {
	values := roundedTo(0.1, ideal("exponential(mean=1)", 100))
	data, h := sampleOf(slices.Clone(values)...), skewedBins()
	run(t, only("gamma"), data, h, h)
	if !slices.Equal(data.Values, values) || !reflect.DeepEqual(h, skewedBins()) {
		t.Error("fitting changed its input")
	}
}

func TestTheRankingIsTheSameInAnyUnit(t *testing.T) {
	var rankings [][]string
	for _, unit := range []float64{1e-200, 1e-9, 1, 1e9, 1e200} {
		values := mapped(ideal("erlang(k=2, scale=1)", 200), func(x float64) float64 { return x * unit })
		var ranking []string
		o := only("exponential", "gamma", "weibull", "lognormal", "normal", "loglogistic")
		for _, f := range run(t, o, sampleOf(values...)).Fits {
			ranking = append(ranking, f.Family)
		}
		if rankings = append(rankings, ranking); !slices.Equal(ranking, rankings[0]) {
			t.Errorf("the rankings are %v", rankings)
		}
	}
}

func TestDegenerateDataGetAResult(t *testing.T) {
	inf := math.Inf(1)
	for name, c := range map[string]struct {
		data   datasets.Data
		chosen string
		mean   float64
	}{
		"one value":       {sampleOf(3.2), "constant", 3.2},
		"one value again": {sampleOf(7.5, 7.5, 7.5), "constant", 7.5},
		"all zeros":       {sampleOf(0, 0, 0), "constant", 0},
		"two values":      {sampleOf(3, 5), fit.Empirical, 4},
		"zeros but one":   {frequencies(99, 0, 1), fit.Empirical, 0.02},
		"one bin":         {histogramOf([]float64{0, 10}, 50), fit.Empirical, 5},
		"one full bin":    {histogramOf([]float64{0, 10, 20, inf}, 0, 50, 0), fit.Empirical, 15},
		"two bins":        {histogramOf([]float64{0, 10, 20}, 50, 50), fit.Empirical, 10},
		"the widest span": {sampleOf(-1e300, 0, 1e300), fit.Empirical, 0},
		"the least span":  {sampleOf(0, 1e-310, 2e-310), fit.Empirical, 1e-310},
	} {
		t.Run(name, func(t *testing.T) {
			r := run(t, fit.Options{}, c.data)
			chooses(t, r, c.chosen)
			testkit.Near(t, "the mean", testkit.Must(r.Model(t.Context())).Process.Mean(), c.mean, 1e-9)
			if strings.Contains(r.Verdict, "NaN") {
				t.Error(r.Verdict)
			}
		})
	}
}

func TestUnusableDataGetAReason(t *testing.T) {
	for reason, data := range map[string]datasets.Data{
		"no data":                 nil,
		"empty":                   sampleOf(),
		"not a finite number":     sampleOf(1, math.NaN()),
		"every value is censored": &datasets.Sample{Values: []float64{1, 2}, Censored: []bool{true, true}},
		"differ in length":        &datasets.Sample{Values: []float64{1, 2}, Counts: []float64{1}},
		"count is negative":       frequencies(3, -1),
		"without overlapping":     histogramOf([]float64{0, 5, 3}, 1, 1),
	} {
		_, err := fit.Distributions(t.Context(), fit.Options{}, data)
		testkit.Refuses(t, err, reason)
	}
	_, err := fit.Distributions(t.Context(), only("gamma"), histogramOf([]float64{0, 10}, 50))
	testkit.Refuses(t, err, "one bin")
}

func TestBadOptions(t *testing.T) {
	for word, o := range map[string]fit.Options{
		`did you mean "gamma"`: {Families: []string{"gama"}},
		"empirical.New":        {Families: []string{fit.Empirical}},
		`no method "guess"`:    {Method: "guess"},
		"both given":           {Shift: 1, AutoShift: true},
		"moments":              {Method: fit.Moments, AutoShift: true},
		"resolution":           {Resolution: -1},
		"exact and rounded":    {Exact: true, Resolution: 1},
		"not both":             {Cells: 3, Breaks: []float64{1}},
		"number of cells":      {Cells: 1},
		"rising":               {Breaks: []float64{2, 1}},
		"replicates":           {Bootstrap: 1e7},
		`cannot fix "sigma"`:   {Families: []string{"gamma"}, Fixed: map[string]float64{"sigma": 1}},
	} {
		testkit.Refuses(t, o.Check(), word)
	}
}

func TestCancellingStopsAFit(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	o := fit.Options{Bootstrap: 1e6, Progress: func(_, _ int64) { cancel() }}
	if _, err := fit.Distributions(ctx, o, sampleOf(bearings()...)); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}

// The mean of n exponential values has a standard error of mean/√n.
func TestAModelCarriesTheErrorOfFitting(t *testing.T) {
	data := sampleOf(ideal("exponential(mean=2)", 400)...)
	m := testkit.Must(run(t, only("exponential", "lognormal"), data).Model(t.Context()))
	squares := 0.0
	for _, replicate := range m.Sampling.Replicates {
		squares += (replicate.Mean() - m.Process.Mean()) * (replicate.Mean() - m.Process.Mean())
	}
	testkit.Near(t, "the scatter of the refits", math.Sqrt(squares/float64(len(m.Sampling.Replicates))), 2.0/20, 0.2)
	if m.Sampling.N != 400 || len(m.Alternatives) != 2 || m.Alternatives[0].Spec().Family != "lognormal" {
		t.Errorf("n is %v, with %d alternatives", m.Sampling.N, len(m.Alternatives))
	}
}

// FuzzDistributions makes small, awkward samples and histograms. Any of them must get a usable model or an error.
func FuzzDistributions(f *testing.F) {
	f.Add([]byte{0, 0, 0, 1, 1, 2, 200}, 0.5, 0.0, byte(0))
	f.Add([]byte("a histogram with an open bin"), 1e-6, 0.0, byte(1))
	f.Add([]byte("some of these are censored values"), 1.0, -100.0, byte(2))
	f.Add([]byte("shifted"), 3.0, 1e9, byte(4))
	f.Fuzz(func(t *testing.T, raw []byte, scale, origin float64, mode byte) {
		sample, edges := new(datasets.Sample), []float64{origin}
		for i, b := range raw[:min(len(raw), 60)] {
			sample.Values = append(sample.Values, origin+scale*float64(b))
			sample.Counts = append(sample.Counts, float64(b%7*b%11+1))
			sample.Censored = append(sample.Censored, mode&2 != 0 && b%3 == 0)
			edges = append(edges, origin+scale*float64(i+1))
		}
		var data datasets.Data = sample
		if mode&1 != 0 && len(raw) > 0 {
			edges[len(edges)-1] = math.Inf(1)
			data = histogramOf(edges, sample.Counts...)
		}
		o := fit.Options{AutoShift: mode&4 != 0, Exact: mode&8 != 0, Bootstrap: 3}
		if mode&16 != 0 {
			o.Method = fit.Moments
		}
		r, err := fit.Distributions(t.Context(), o, data)
		if err != nil {
			return
		}
		if median := r.Distribution.Quantile(0.5); math.IsNaN(median) || strings.Contains(r.Verdict, "NaN") {
			t.Errorf("the median is %v: %s", median, r.Verdict)
		}
		for _, fitted := range r.Fits {
			if math.IsNaN(fitted.BIC) || fitted.Adequate && math.IsNaN(fitted.KS.Statistic) {
				t.Errorf("%+v", fitted)
			}
		}
	})
}
