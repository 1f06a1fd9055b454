package report

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/fitq/fitq/fit/traffic"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
)

func (f Figure) named(t *testing.T, name string) series {
	t.Helper()
	at := slices.IndexFunc(f.series, func(s series) bool { return s.name == name })
	if at < 0 {
		t.Fatalf("%q has no series %q", f.Title, name)
	}
	return f.series[at]
}

func TestAResponseIsInOrderAndInTheAxesUnits(t *testing.T) {
	f := Response{
		Setting: Quantity{"capacity", units.BitRate, 1, ""}, Metric: Quantity{"wait", units.Time, 1, ""},
		Target: new(0.003), Answer: new(15e6),
		Series: []Series{{"a", []float64{20e6, 10e6}, []simulate.Estimate{
			{Mean: 0.002, Low: 0.001, High: 0.003}, {Mean: 0.008, Low: 0.006, High: 0.01},
		}}},
	}.Figure()
	if got := f.named(t, "a").points; !slices.Equal(got, []point{{10, 8}, {20, 2}}) ||
		f.x.label != "capacity (Mbps)" || f.y.label != "wait (ms)" {
		t.Errorf("the curve is %v, of %s against %s", got, f.y.label, f.x.label)
	}
	if got := f.series[0].points; !slices.Equal(got, []point{{20, 1}, {10, 6}, {10, 10}, {20, 3}}) {
		t.Errorf("the band is %v", got)
	}
	testkit.Near(t, "target", f.named(t, "target").points[0].y, 3, 1e-12)
	testkit.Near(t, "answer", f.named(t, "answer").points[0].x, 15, 1e-12)
}

func TestALargeSweepSaysWhatItLeavesOut(t *testing.T) {
	r := Response{Setting: Quantity{Factor: 1}, Metric: Quantity{Factor: 1}, Series: make([]Series, 10)}
	for i := range r.Series {
		for x := range 1000 {
			r.Series[i].Values = append(r.Series[i].Values, float64(x))
			r.Series[i].Estimates = append(r.Series[i].Estimates,
				simulate.Estimate{Mean: math.Sqrt(float64(x * i)), Low: 0, High: float64(x)})
		}
	}
	if f := r.Figure(); !strings.Contains(f.Caption, "6 of the 10 curves") || len(f.svg()) > 100_000 {
		t.Errorf("%d bytes, with the caption %q", len(f.svg()), f.Caption)
	}
}

func TestATornadoHasTheLargestChangeOnTop(t *testing.T) {
	row := func(name string, change float64) Row {
		return Row{Name: name, Estimate: simulate.Estimate{Mean: change}}
	}
	f := Tornado("", "", "wait", 0.025, []Row{
		row("small", 0.01), row("unknown", math.NaN()), row("large", -0.25), row("middling", 0.125),
	})
	if want := []tick{{0, "large"}, {-1, "middling"}, {-2, "small"}, {-3, "unknown"}}; !slices.Equal(f.y.names, want) {
		t.Errorf("the rows are %v", f.y.names)
	}
	testkit.Near(t, "the longest bar", f.named(t, "falls").boxes[0].to.x, -25, 0)
}

func TestATraceAndItsModelShareTheirAxes(t *testing.T) {
	at := func(load, trace, model float64) traffic.Row {
		return traffic.Row{Load: load, Delay: traffic.Comparison{Trace: trace, Model: model}}
	}
	v := &traffic.Validation{
		Rows: []traffic.Row{at(0.9, 0.5, 0.25), at(0.3, 0.001, 0.002)}, Sized: true,
		Rates: []traffic.Rates{{Window: 1, Trace: []float64{2e6, 0}, Model: []float64{0, 5e5}}},
	}
	delay, rates := Loads(v)[0], Rates(v)[0]
	if got := delay.named(t, "model").points; !slices.Equal(got, []point{{0.3, 2}, {0.9, 250}}) || !delay.y.log {
		t.Errorf("the model's delays are %v, log %v", got, delay.y.log)
	}
	trace, model := rates.named(t, "trace").points, rates.named(t, "model").points
	if rates.y.label != "rate (Mbps)" || trace[1].y != 2 || model[3].y != 0.5 || model[0].x <= trace[len(trace)-1].x {
		t.Errorf("%s is %v beside %v", rates.y.label, trace, model)
	}
}

func TestASimulationShowsItsDelaysAndItsWarmup(t *testing.T) {
	result := &simulate.Result{
		Warmup: 2, Sojourns: new(simulate.Tally),
		Timeline: &simulate.Timeline{Step: 1, Number: []float64{0, 1, 2, 2, 2}},
		Theory:   &simulate.Theory{Metrics: map[string]float64{"number_mean": 2, "sojourn_p99": 0.0099}},
	}
	for i := range 100_000 {
		result.Sojourns.Add((float64(i) + 0.5) * 1e-7) // evenly up to 10 ms
	}
	figures := Simulation{Result: result, Noun: "packet", Delay: "delay"}.Figures()
	for _, bar := range figures[0].series[0].boxes {
		testkit.Near(t, "the density per ms", bar.to.y, 0.1, 0.005)
	}
	testkit.Near(t, "the mean", figures[0].named(t, "mean").points[0].x, 5, 1e-9)
	for _, p := range figures[1].named(t, "simulated").points {
		testkit.Within(t, "the tail", p.y, 1-p.x/10, 0.005)
	}
	testkit.Near(t, "theory's 99th percentile", figures[1].named(t, "theory").points[0].x, 9.9, 1e-9)
	testkit.Near(t, "the warm-up", figures[2].named(t, "warm-up").boxes[0].to.x, 2, 0)
	testkit.Near(t, "theory's number present", figures[2].named(t, "theory").points[0].y, 2, 0)
}
