package diagnose_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/fit/diagnose"
	"github.com/fitq/fitq/internal/testkit"
)

func codes(f *diagnose.Findings) (codes []string) {
	for _, w := range f.Warnings {
		codes = append(codes, w.Code)
	}
	return codes
}

// edited draws n values and passes each, with its index and the one before, through change.
func edited(
	draw func(int, uint64) []float64, change func(i int, x, before float64) float64,
) func(int, uint64) []float64 {
	return func(n int, seed uint64) []float64 {
		values, before := draw(n, seed), 0.0
		for i, x := range values {
			before = change(i, x, before)
			values[i] = before
		}
		return values
	}
}

func traceOf(gaps []float64) *datasets.Trace {
	trace := &datasets.Trace{Gaps: gaps, Times: []float64{0}}
	for i, gap := range gaps {
		trace.Times = append(trace.Times, trace.Times[i]+gap)
	}
	return trace
}

func TestOrderMatchesR(t *testing.T) {
	// Box.test(rank(x), 10, "Ljung"), acf(rank(x)) and cor(x, i, method = "spearman").
	f := examine(t, squares(1, 0))
	testkit.Near(t, "Ljung-Box", f.Dependence.Statistic, 39.633515656, 1e-10)
	testkit.Near(t, "lag 2", f.Dependence.Correlations[1], 0.4627533524771, 1e-10)
	if f.Dependence.P < 1.9656436455e-05 {
		t.Errorf("p = %v, which is below the table's", f.Dependence.P)
	}
	testkit.Near(t, "Spearman", f.Trend.Correlation, 0.60858155552, 1e-10)
	testkit.Near(t, "first quarter", f.Trend.First, 10.6666666667, 1e-10)
	testkit.Near(t, "last quarter", f.Trend.Last, 20.7333333333, 1e-10)
}

func TestWhatIsThereIsFound(t *testing.T) {
	normal, exponential := from(dist.Normal(0, 1)), from(dist.Exponential(1))
	only := func(at int, value float64) func(int, float64, float64) float64 {
		return func(i int, x, _ float64) float64 {
			if i == at {
				return value
			}
			return x
		}
	}
	for _, c := range []struct {
		name, want, not string
		n               int
		draw            func(int, uint64) []float64
	}{
		{"AR(1)", "dependence", "trend", 200,
			edited(normal, func(_ int, x, before float64) float64 { return x + 0.5*before })},
		{"negative AR(1)", "dependence", "trend", 200,
			edited(normal, func(_ int, x, before float64) float64 { return x - 0.5*before })},
		{"AR(1) near 1", "dependence", "trend", 3000,
			edited(normal, func(_ int, x, before float64) float64 { return x + 0.9*before })},
		{"Cauchy AR(1)", "dependence", "trend", 500,
			edited(cauchy, func(_ int, x, before float64) float64 { return x + 0.3*before })},
		{"bursts on a coarse clock", "dependence", "trend", 5000,
			stamped(edited(exponential,
				func(i int, x, _ float64) float64 { return x * (0.1 + 0.1*float64(i/200%2)) }))},
		{"drift", "trend", "outliers", 500,
			edited(normal, func(i int, x, _ float64) float64 { return x + float64(i)/400 })},
		{"step", "trend", "outliers", 300_000,
			edited(exponential, func(i int, x, _ float64) float64 { return x * (1 + float64(i/150_000)/2) })},
		{"Pareto", "heavy-tail", "outliers", 5000, from(dist.Pareto(1.2, 1))},
		{"Lomax", "heavy-tail", "outliers", 50_000, from(dist.Lomax(1.5, 1))},
		{"two normals", "several-modes", "heavy-tail", 1000,
			edited(normal, func(i int, x, _ float64) float64 { return x + 5*float64(i%2) })},
		{"packet sizes", "several-modes", "heavy-tail", 1000, from(dist.PacketMix(), nil)},
		{"a slipped digit", "outliers", "heavy-tail", 1000, edited(exponential, only(7, 200))},
		{"a code for missing", "outliers", "heavy-tail", 100, edited(normal, only(7, -999))},
	} {
		right := 0
		for seed := range uint64(10) {
			got := codes(examine(t, &datasets.Sample{Values: c.draw(c.n, seed)}))
			if slices.Contains(got, c.want) && !slices.Contains(got, c.not) {
				right++
			}
		}
		if right < 8 {
			t.Errorf("%s: %s without %s in only %d of 10", c.name, c.want, c.not, right)
		}
	}
}

func TestTheClocksTickIsNotDependence(t *testing.T) {
	// Poisson arrivals at one a tick have a lag-1 correlation of −0.07, which is 20 standard errors here.
	gaps := stamped(from(dist.Exponential(1)))(100_000, 1)
	testkit.Within(t, "lag 1", testkit.Must(diagnose.Summarize(traceOf(gaps))).Lag1, -0.07, 0.015)
	for _, tick := range []float64{1, 0.001} {
		// Subtracting float64 times of today's epoch leaves noise in the fourth digit of a millisecond.
		noisy, time := make([]float64, len(gaps)), 0.0
		for i, gap := range gaps {
			noisy[i] = (1.79e9 + (time+gap)*tick) - (1.79e9 + time*tick)
			time += gap
		}
		f := testkit.Must(diagnose.Examine(t.Context(), &datasets.Sample{Values: noisy}, diagnose.Options{}))
		if f.Warnings != nil || f.Dependence.Block == 1 {
			t.Errorf("tick %v: block %d, warnings %v", tick, f.Dependence.Block, f.Warnings)
		}
	}
}

func TestDispersionOfRenewalArrivals(t *testing.T) {
	// Over long spans both indices tend to the CV² of a gap, and H to 1/2.
	for _, shape := range []float64{0.5, 1, 4} {
		gaps := from(dist.Gamma(shape, 1))(200_000, 1)
		for _, data := range []datasets.Data{traceOf(gaps), &datasets.Sample{Values: gaps}} {
			d := examine(t, data).Dispersion
			testkit.Near(t, "index over 64 gaps", d.Scales[6].Index, 1/shape, 0.08)
			testkit.Within(t, "Hurst", d.Hurst, 0.5, 0.04)
		}
	}
	coarse := examine(t, traceOf(stamped(from(dist.Exponential(0.05)))(200_000, 1))).Dispersion
	testkit.Near(t, "window of a coarse clock", coarse.Scales[0].Span, 1, 0)
	testkit.Near(t, "its index", coarse.Scales[0].Index, 1, 0.05)
}

func TestHurstOfFractionalNoise(t *testing.T) {
	// ARIMA(0, d, 0) has H = d + 1/2, and moving-average weights w(k) = w(k−1)·(k−1+d)/k.
	const d, memory, n = 0.3, 4096, 1 << 15
	noise, values := from(dist.Normal(0, 1))(n+memory, 1), make([]float64, n)
	for k, weight := 0, 1.0; k < memory; k++ {
		for i := range values {
			values[i] += weight * noise[i+memory-k]
		}
		weight *= (float64(k) + d) / float64(k+1)
	}
	testkit.Within(t, "Hurst", examine(t, &datasets.Sample{Values: values}).Dispersion.Hurst, 0.8, 0.06)
}

func TestTailIndexOfPareto(t *testing.T) {
	for _, index := range []float64{0.8, 1.5, 3} {
		tail := examine(t, &datasets.Sample{Values: from(dist.Pareto(index, 7))(100_000, 1)}).Tail
		testkit.Near(t, "index", tail.Index, index, 3/math.Sqrt(float64(tail.Values)))
	}
}

func TestModesOfBinsAllowForTheirWidths(t *testing.T) {
	peaks := func(edges []float64, counts ...float64) []float64 {
		h := new(datasets.Histogram)
		for i, count := range counts {
			h.Bins = append(h.Bins, datasets.Bin{Lower: edges[i], Upper: edges[i+1], Count: count})
		}
		return examine(t, h).Modes.Peaks
	}
	if got := peaks([]float64{0, 1, 2, 3}, 100, 20, 80); !slices.Equal(got, []float64{0.5, 2.5}) {
		t.Errorf("peaks of even bins = %v", got)
	}
	if got := peaks([]float64{0, 1, 2, 10}, 100, 20, 80); !slices.Equal(got, []float64{0.5}) {
		t.Errorf("peaks of a falling density = %v", got)
	}
}

func TestAnyValuesAreSafeAndUnchanged(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		pool := rapid.SliceOfN(rapid.Float64Range(-8e307, 8e307), 1, 80).Draw(rt, "pool")
		values := rapid.SliceOfN(rapid.SampledFrom(pool), rapid.IntRange(1, 600).Draw(rt, "n"), 600).Draw(rt, "values")
		sample := &datasets.Sample{Values: slices.Clone(values)}
		f, s := examine(t, sample), testkit.Must(diagnose.Summarize(sample))
		if !slices.Equal(sample.Values, values) || !(s.Min <= s.Mean && s.Mean <= s.Max) {
			rt.Errorf("the values changed, or the mean is outside them: %+v", s)
		}
		if d := f.Dependence; d != nil && !(d.P >= 0 && d.P <= 1) {
			rt.Errorf("p = %v", d.P)
		}
	})
}

func TestExamineEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := diagnose.Examine(ctx, squares(1, 0), diagnose.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("error = %v", err)
	}
}

func BenchmarkExamine(b *testing.B) {
	trace := traceOf(from(dist.Gamma(2, 1))(3e6, 1))
	for name, data := range map[string]datasets.Data{
		"sample of 1e6": &datasets.Sample{Values: trace.Gaps[:1e6]},
		"sample of 3e6": &datasets.Sample{Values: trace.Gaps}, "trace of 3e6": trace,
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				examine(b, data)
			}
		})
	}
}

func TestSortedValuesAreNotATrend(t *testing.T) {
	values := from(dist.Exponential(1))(50, 1)
	slices.Sort(values)
	if got := codes(examine(t, &datasets.Sample{Values: values})); !slices.Equal(got, []string{"sorted"}) {
		t.Errorf("a sorted sample gets %v", got)
	}
	if got := codes(examine(t, traceOf(values))); !slices.Contains(got, "trend") {
		t.Errorf("a trace that only slows down gets %v", got)
	}
}

func TestTextbookData(t *testing.T) {
	read := func(name, column string) *diagnose.Findings {
		return examine(t,
			testkit.Must(datasets.ReadFile(t.Context(), testkit.Measured(t, "textbook/"+name),
				datasets.Options{Column: column})))
	}
	// R: d <- sort(loss, decreasing = TRUE); 1/mean(log(d[1:186]/d[187])).
	fire := read("danish-fire.csv", "loss").Tail
	if testkit.Near(t, "Hill's estimate", fire.Index, 1.33248781346, 1e-10); !fire.InfiniteVariance {
		t.Error("the fire losses have an infinite variance")
	}
	if peaks := read("old-faithful.csv", "eruptions").Modes.Peaks; len(peaks) != 2 {
		t.Errorf("the geyser has peaks at %v, not two", peaks)
	}
	for _, name := range []string{"bartlett-traffic.csv", "nerve-pulses.dat", "rossetti-task-times.txt"} {
		if got := codes(read(name, "")); got != nil {
			t.Errorf("%s gets %v", name, got)
		}
	}
}
