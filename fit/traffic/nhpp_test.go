package traffic

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/testkit"
)

func profileOf(t *testing.T, data datasets.Data, period, step float64) *Profile {
	t.Helper()
	o := quickly(NHPP)
	o.Period, o.Step = period, step
	return testkit.Must(Fit(t.Context(), o, data)).Profile
}

// dated stamps the trace in whole seconds, with its time 0 at start.
func dated(t *datasets.Trace, start time.Time) *datasets.Trace {
	s := stamped(t, 1)
	s.Starts = []time.Time{start.Add(time.Duration(t.Times[0]) * time.Second)}
	return s
}

func TestNHPPFindsTheDayByTheClock(t *testing.T) {
	// The data start at noon in their own zone, so the first rate is that of the afternoon.
	noon := time.Date(2024, 3, 6, 12, 0, 0, 0, time.FixedZone("", -5*3600))
	p := profileOf(t, dated(traceOf("nhpp(rates=[0.04, 0.01, 0, 0.02], step=6h)", "", 30_000, 1), noon), 0, 0)
	if p.Period != day || p.Step != 6*3600 || !p.Clock || !p.Within.Poisson || !p.Between.Poisson {
		t.Fatalf("got %+v, within %+v, between %+v", p, p.Within, p.Between)
	}
	for i, want := range []float64{0, 0.02, 0.04, 0.01} {
		testkit.Near(t, "rate", p.Rates[i], want, 0.05)
	}
}

func TestNHPPFindsTheWeekFromMonday(t *testing.T) {
	saturday := time.Date(2024, 3, 9, 0, 0, 0, 0, time.UTC)
	weekdays := traceOf("nhpp(rates=[1e-3, 1e-3, 0.01, 0.01, 0.01, 0.01, 0.01], step=1d)", "", 20_000, 1)
	p := profileOf(t, dated(weekdays, saturday), 0, 0)
	if p.Period != week || p.Step != day {
		t.Fatalf("got %+v", p)
	}
	for i, want := range []float64{0.01, 0.01, 0.01, 0.01, 0.01, 1e-3, 1e-3} {
		testkit.Near(t, "rate", p.Rates[i], want, 0.15)
	}
}

func TestCountsWorkedByHand(t *testing.T) {
	// The means are 4 and 15 a step, so Pearson's statistic is 2·4/4 + 2·25/15 on 2 degrees of freedom.
	p := profileOf(t, &datasets.Sample{Values: []float64{2, 10, 6, 20}}, 20, 10)
	if !slices.Equal(p.Rates, []float64{0.4, 1.5}) {
		t.Errorf("the rates are %v", p.Rates)
	}
	testkit.Near(t, "variance over mean", p.Between.Statistic, 8.0/3, 1e-12)
	testkit.Near(t, "p", p.Between.P, 0.0694834512228, 1e-9) // e^(−8/3)

	bins := &datasets.Histogram{Origin: datasets.Origin{Unit: "min"},
		Bins: []datasets.Bin{{Upper: 1, Count: 30}, {Lower: 1, Upper: 2, Count: 120}}}
	if p := profileOf(t, bins, 0, 0); p.Step != 60 || !slices.Equal(p.Rates, []float64{0.5, 2}) {
		t.Errorf("from bins: %+v", p)
	}
}

func TestCountsChooseTheirPeriod(t *testing.T) {
	daily := &datasets.Sample{Values: slices.Repeat([]float64{5, 50}, 21)}
	weekly := &datasets.Sample{Values: slices.Repeat(append(slices.Repeat([]float64{5, 50}, 6), 1, 1), 3)}
	if a, b := profileOf(t, daily, 0, day/2).Period, profileOf(t, weekly, 0, day/2).Period; a != day || b != week {
		t.Errorf("the periods are %v and %v", a, b)
	}
}

// Most of these arrivals share their second with another, which a test that ignored the rounding would always reject.
func TestPoissonTestKeepsItsLevelOnRoundedTimes(t *testing.T) {
	const trials = 100
	rejected := 0
	for seed := range uint64(trials) {
		if profileOf(t, stamped(traceOf("exponential(rate=2)", "", 600, seed), 1), 100, 50).Within.P < 0.1 {
			rejected++
		}
	}
	testkit.Within(t, "rejections at 10%", float64(rejected), 10, 8)
}

func TestPoissonTestRejectsOtherArrivals(t *testing.T) {
	for _, gaps := range []string{"erlang(k=3, scale=1)",
		"batch(gaps=exponential(mean=5), size=discrete_uniform(min=1, max=4))"} {
		if test := profileOf(t, stamped(traceOf(gaps, "", 1000, 1), 0.1), 200, 100).Within; test.Poisson {
			t.Errorf("%s passes: %+v", gaps, test)
		}
	}
}

// The values are SciPy's kstwobign.sf.
func TestKolmogorovTail(t *testing.T) {
	for x, want := range map[float64]float64{0.5: 0.9639452436648751, 1: 0.26999967167735456,
		2: 0.0006709252557796953} {
		testkit.Near(t, "tail", kolmogorovAbove(x), want, 1e-12)
	}
}

// Two steps are seen three times each, at rates of 10 and 20: (16 + 0 + 16)/10 + (100 + 0 + 100)/20 = 13.2,
// on 4 degrees of freedom, where the chance of more than x is (1 + x/2)·exp(−x/2).
func TestPearsonsTestWorkedByHand(t *testing.T) {
	p := profileOf(t, &datasets.Sample{Values: []float64{6, 10, 10, 20, 14, 30}}, 2, 1)
	testkit.Near(t, "variance over mean", p.Between.Statistic, 13.2/4, 1e-12)
	testkit.Near(t, "p", p.Between.P, 7.6*math.Exp(-6.6), 1e-9)
}
