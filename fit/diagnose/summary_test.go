package diagnose_test

import (
	"math"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit/diagnose"
	"github.com/fitq/fitq/internal/testkit"
)

// squares is R's i <- 1:60; (i*i) %% 23 + i %/% 4, times scale plus shift.
func squares(scale, shift float64) *datasets.Sample {
	s := new(datasets.Sample)
	for i := 1; i <= 60; i++ {
		s.Values = append(s.Values, float64(i*i%23+i/4)*scale+shift)
	}
	return s
}

func TestSummaryMatchesRInAnyUnit(t *testing.T) {
	for _, c := range []struct{ scale, shift float64 }{{1, 0}, {1e-200, 0}, {1e200, 0}, {1, 1e15}} {
		s := testkit.Must(diagnose.Summarize(squares(c.scale, c.shift)))
		testkit.Near(t, "n", s.N, 60, 0)
		testkit.Near(t, "mean", s.Mean, 15.35*c.scale+c.shift, 1e-14)
		testkit.Near(t, "sd", s.SD, 7.0850164168560*c.scale, 1e-12)
		testkit.Near(t, "cv", s.CV, 7.0850164168560*c.scale/(15.35*c.scale+c.shift), 1e-12)
		testkit.Near(t, "skewness", s.Skewness, 0.0907688546954, 1e-10)
		testkit.Near(t, "lag 1", s.Lag1, 0.2758014957878, 1e-10)
		for i, want := range []float64{2.18, 4, 10, 15, 20.25, 27, 29.23} {
			testkit.Near(t, "quantile", s.Quantiles[i].Value, want*c.scale+c.shift, 1e-12)
		}
	}
}

func TestATableIsItsValuesWithoutTheirOrder(t *testing.T) {
	// 1, 1, 1, 2, 5 by hand. The 9 never occurred.
	s := testkit.Must(diagnose.Summarize(&datasets.Sample{Values: []float64{5, 9, 1, 2},
		Counts: []float64{1, 0, 3, 1}}))
	testkit.Near(t, "n", s.N, 5, 0)
	testkit.Near(t, "mean", s.Mean, 2, 1e-15)
	testkit.Near(t, "sd", s.SD, math.Sqrt(3), 1e-15)
	testkit.Near(t, "skewness", s.Skewness, 4.8/math.Pow(2.4, 1.5), 1e-14)
	testkit.Near(t, "max", s.Max, 5, 0)
	testkit.Near(t, "upper quartile", s.Quantiles[4].Value, 2, 1e-14)
	testkit.Near(t, "lag 1", s.Lag1, math.NaN(), 0)
}

func TestCensoredMeanMatchesSurvfit(t *testing.T) {
	s := testkit.Must(diagnose.Summarize(&datasets.Sample{Values: []float64{1, 2, 3, 4, 5, 6},
		Censored: []bool{false, true, false, true, false, false}}))
	testkit.Near(t, "recorded mean", s.Mean, 3.5, 1e-15)
	testkit.Near(t, "censored", s.Censored.N, 2, 0)
	testkit.Near(t, "Kaplan-Meier mean", s.Censored.Mean, 4.229166666667, 1e-12)
}

func TestBinsAreSpreadEvenly(t *testing.T) {
	// Density 3/4 on [0, 1) and 1/8 on [1, 3): E X = 7/8, E X² = 4/3, E X³ = 43/16.
	bins := []datasets.Bin{{Lower: 0, Upper: 1, Count: 6}, {Lower: 1, Upper: 3, Count: 2},
		{Lower: 3, Upper: math.Inf(1)}}
	s := testkit.Must(diagnose.Summarize(&datasets.Histogram{Bins: bins}))
	mean, variance := 7.0/8, 4.0/3-49.0/64
	testkit.Near(t, "mean", s.Mean, mean, 1e-14)
	testkit.Near(t, "sd", s.SD, math.Sqrt(variance), 1e-14)
	testkit.Near(t, "skewness", s.Skewness, (43.0/16-3*mean*variance-mean*mean*mean)/math.Pow(variance, 1.5), 1e-6)
	testkit.Near(t, "median", s.Quantiles[3].Value, 2.0/3, 1e-14)
	testkit.Near(t, "max", s.Max, 3, 0)

	bins[2].Count = 2
	s = testkit.Must(diagnose.Summarize(&datasets.Histogram{Bins: bins, Mean: new(2.5), Shares: true}))
	testkit.Near(t, "stated mean", s.Mean, 2.5, 0)
	testkit.Near(t, "n of shares", s.N, math.NaN(), 0)
	testkit.Near(t, "open max", s.Max, math.Inf(1), 0)
	if len(s.Warnings) != 1 || s.Warnings[0].Code != "open-bin" {
		t.Errorf("warnings = %v, want open-bin", s.Warnings)
	}
}

func TestDegenerateDataGetsAResultAndNoAlarm(t *testing.T) {
	for name, data := range map[string]datasets.Data{
		"one value":    &datasets.Sample{Values: []float64{3}},
		"all zeros":    &datasets.Sample{Values: make([]float64, 500)},
		"all censored": &datasets.Sample{Values: []float64{1, 2}, Censored: []bool{true, true}},
		"shares":       &datasets.Sample{Values: []float64{1, 2}, Counts: []float64{0.25, 0.75}},
		"huge counts":  &datasets.Sample{Values: []float64{1, 2, 3}, Counts: []float64{1e18, 1e17, 1e16}},
		"one instant":  &datasets.Trace{Times: make([]float64, 100), Gaps: make([]float64, 99)},
		"one open bin": &datasets.Histogram{Bins: []datasets.Bin{{Upper: math.Inf(1), Count: 5}}},
	} {
		if _, err := diagnose.Summarize(data); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		if warnings := examine(t, data).Warnings; warnings != nil {
			t.Errorf("%s: %v", name, warnings)
		}
	}
}

func TestInvalidDataIsRefused(t *testing.T) {
	for word, data := range map[string]datasets.Data{
		"no values": &datasets.Sample{},
		"describe":  &datasets.Histogram{},
		"NaN":       &datasets.Sample{Values: []float64{1, math.NaN()}},
		"Counts":    &datasets.Sample{Values: []float64{1, 2}, Counts: []float64{1}},
	} {
		_, err := diagnose.Summarize(data)
		testkit.Refuses(t, err, word)
		_, err = diagnose.Examine(t.Context(), data, diagnose.Options{})
		testkit.Refuses(t, err, word)
	}
}
