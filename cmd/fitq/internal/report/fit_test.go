package report

import (
	"math"
	"slices"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/internal/testkit"
)

// ideal is n evenly spread quantiles of d.
func ideal(d dist.Distribution, n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = d.Quantile((float64(i) + 0.5) / float64(n))
	}
	return values
}

// drawn gives the figures, by title, of data against the model d.
func drawn(d dist.Distribution, resolution float64, data ...datasets.Data) map[string]Figure {
	fits := []fit.Fit{{Family: "model", Distribution: d}}
	result := &fit.Result{Unit: data[0].From().Unit, Resolution: resolution, Fits: fits}
	figures := map[string]Figure{}
	for _, f := range NewFits(result, data...).Figures("model") {
		figures[f.Title] = f
	}
	return figures
}

func TestAHistogramHasTheAreaOneAndTheModelsDensity(t *testing.T) {
	for name, c := range map[string]struct {
		dist.Distribution
		log     bool
		density func(ms float64) float64
	}{
		"exponential": {testkit.Must(dist.Exponential(0.004)), false,
			func(x float64) float64 { return math.Exp(-x/4) / 4 }},
		"lognormal": {testkit.Must(dist.Lognormal(math.Log(0.004), 2)), true, func(x float64) float64 {
			return math.Ln10 * math.Exp(-math.Pow(math.Log(x/4), 2)/8) / math.Sqrt(8*math.Pi) // per factor of ten
		}},
	} {
		waits := &datasets.Sample{Origin: datasets.Origin{Column: "wait_s", Unit: "s"}, Values: ideal(c, 5000)}
		f := drawn(c, 0, waits)["Histogram"]
		if f.x.label != "wait (ms)" || f.x.log != c.log {
			t.Errorf("%s: the axis is %q, log %v", name, f.x.label, f.x.log)
		}
		area := 0.0
		for _, b := range f.series[0].boxes {
			area += b.to.y * (f.x.transform(b.to.x) - f.x.transform(b.from.x))
		}
		testkit.Near(t, name+": area", area, 1, 1e-9)
		for _, p := range f.series[1].points {
			testkit.Near(t, name+": density", p.y, c.density(p.x), 0.01)
		}
	}
}

func TestTheTrueModelLiesOnTheData(t *testing.T) {
	gamma, poisson := testkit.Must(dist.Gamma(2, 3)), testkit.Must(dist.Poisson(4))
	rounded := ideal(gamma, 20_000)
	for i, x := range rounded {
		rounded[i] = 2 * math.Round(x/2)
	}
	binned := &datasets.Histogram{}
	for _, edges := range [][2]float64{{0, 1}, {1, 3}, {3, 10}, {10, 20}, {20, inf}} {
		count := 1e6 * dist.Between(gamma, edges[0], edges[1])
		binned.Bins = append(binned.Bins, datasets.Bin{Lower: edges[0], Upper: edges[1], Count: count})
	}
	for name, figures := range map[string]map[string]Figure{
		"exact":   drawn(gamma, 0, &datasets.Sample{Values: ideal(gamma, 20_000)}),
		"rounded": drawn(gamma, 2, &datasets.Sample{Values: rounded}),
		"counts":  drawn(poisson, 1, &datasets.Sample{Values: ideal(poisson, 20_000)}),
		"binned":  drawn(gamma, 0, binned),
	} {
		if len(figures["P-P"].series[1].points) < 4 {
			t.Fatalf("%s: the P-P plot has too few points", name)
		}
		for _, p := range figures["P-P"].series[1].points {
			testkit.Within(t, name+": P-P", p.y, p.x, 1e-4)
		}
		for _, p := range figures["Q-Q"].series[1].points {
			testkit.Within(t, name+": Q-Q", p.y, p.x, 1)
		}
		data, fitted := figures["Tail"].series[0].points, figures["Tail"].series[1].points
		for _, p := range data {
			at := slices.IndexFunc(fitted, func(q point) bool { return q.x >= p.x })
			if p.y > fitted[at-1].y+1e-4 || p.y < fitted[at].y-1e-4 {
				t.Errorf("%s: the data's tail has %v, off the model's line from %v to %v",
					name, p, fitted[at-1], fitted[at])
			}
		}
	}
}

// Poisson arrivals at rate 1, stamped in whole seconds, have a gap of 0 with probability 1/e.
func TestGapsBetweenRoundedTimesAreAllowedFor(t *testing.T) {
	trace := &datasets.Trace{Times: []float64{0, 0, 1, 3}, Gaps: []float64{0, 1, 2}}
	f := drawn(testkit.Must(dist.Exponential(1)), 1, trace)["Histogram"]
	testkit.Near(t, "the share at 0", f.series[1].points[0].y, 1/math.E, 1e-3)
}

func TestCensoredValuesAreSpreadOverTheLargerOnes(t *testing.T) {
	v := valuesOf(&datasets.Sample{Values: []float64{1, 2, 3, 4}, Censored: []bool{false, true, false, false}})
	for i, want := range []float64{0.25, 0, 0.375, 0.375} {
		testkit.Within(t, "share", v.bars.Bins[i].Count, want, 1e-12)
	}
}

func TestPoolingConvertsUnitsAndCutsAtEveryEdge(t *testing.T) {
	seconds := &datasets.Histogram{
		Origin: datasets.Origin{Unit: "s"}, Bins: []datasets.Bin{{Lower: 0, Upper: 2, Count: 10}},
	}
	millis := &datasets.Histogram{
		Origin: datasets.Origin{Unit: "ms"}, Bins: []datasets.Bin{{Lower: 1000, Upper: 3000, Count: 40}},
	}
	bins := valuesOf(pooled([]datasets.Data{seconds, millis}, "s")).bars.Bins
	for i, want := range []float64{0.1, 0.5, 0.4} {
		testkit.Near(t, "edge", bins[i].Upper, float64(i+1), 1e-12)
		testkit.Near(t, "share", bins[i].Count, want, 1e-9)
	}
	minutes := &datasets.Sample{Origin: datasets.Origin{Unit: "min"}, Values: []float64{2}}
	trace := &datasets.Trace{Origin: seconds.Origin, Gaps: []float64{30}}
	both := pooled([]datasets.Data{minutes, trace}, "min").(*datasets.Sample)
	if got := both.Values; !slices.Equal(got, []float64{2, 0.5}) {
		t.Errorf("2 min and 30 s pool as %v min", got)
	}
}

func TestManyCellsAreJoinedWithNothingLost(t *testing.T) {
	cells := []fit.Cell{{Lower: math.NaN(), Upper: math.NaN(), Observed: 500, Expected: 500}}
	for i := range 1000 {
		cells = append(cells, fit.Cell{Lower: float64(i), Upper: float64(i + 1), Observed: 7, Expected: 10})
	}
	f := values{factor: 1}.cellsFigure(cells)
	band, observed := f.series[0].boxes, f.series[2].points
	if len(observed) != 100 || observed[99].y != 70 {
		t.Errorf("got %d dots, the last at %v; want 100 at 70", len(observed), observed[len(observed)-1].y)
	}
	testkit.Near(t, "the top of the band", band[0].to.y, 100+1.96*10, 1e-12)
}

func TestDrawingLeavesTheDataAlone(t *testing.T) {
	h := &datasets.Histogram{Bins: []datasets.Bin{{Lower: 0, Upper: 1, Count: 3}, {Lower: 1, Upper: 2, Count: 5}}}
	if Values(h); h.Bins[0].Count != 3 {
		t.Errorf("the count 3 became %v", h.Bins[0].Count)
	}
}
