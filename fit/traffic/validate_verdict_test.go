package traffic

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/testkit"
)

func failedFigures(v *Validation) (figures []string) {
	for _, c := range v.Failed() {
		figures = append(figures, c.Figure)
	}
	return figures
}

// Ten packets of 100 B come together every 4 s, which is 2,000 bit/s. The last of them is sent
// within 1 s at 8,000 bit/s, and within 10 s at the mean rate. No capacity fits them in 200 B.
func TestNeedsWorkedByHand(t *testing.T) {
	trace := traceOf("sequence(values=[4, 0, 0, 0, 0, 0, 0, 0, 0, 0])", "constant(value=100)", 200, 1)
	v := testkit.Must(Validate(t.Context(), trace, modelOf("constant(value=0.4)"), ValidateOptions{Buffer: 200}))
	for i, want := range []struct{ bound, trace float64 }{{1000, 8000}, {10_000, 2000}, {0.1, math.Inf(1)}} {
		testkit.Near(t, "bound", v.Needs[i].Bound, want.bound, 1e-12)
		testkit.Near(t, "the trace's capacity", v.Needs[i].Capacity.Trace, want.trace, 0.03)
		testkit.Near(t, "the model's capacity", v.Needs[i].Capacity.Model, 2000, 1e-9)
	}
	marshalsWith(t, v, `"buffer_bytes":200,"trace_capacity_mbps":null,"model_capacity_mbps":0.002,`,
		`{"figure":"capacity_mbps","miss":null,"limit":1.5,"failed":true}`)
}

// Once in 1,000 arrivals, 20 come together. At load 0.3 they wait 190 more service times in all, which adds only
// a fifth to the mean delay, but the last ten of them are the slowest 1%.
func TestTheVerdictNamesWhatTheMeanHides(t *testing.T) {
	round := slices.Concat(slices.Repeat([]float64{1}, 980), []float64{20}, make([]float64, 19))
	trace := &datasets.Trace{Gaps: slices.Repeat(round, 5)}
	trace.Times = floats.CumSum(make([]float64, len(trace.Gaps)), trace.Gaps)
	v := testkit.Must(Validate(t.Context(), trace, modelOf("constant(value=1)"),
		ValidateOptions{Loads: []float64{0.3}}))
	testkit.Near(t, "the miss of the mean", v.Miss, 1.19, 0.05)
	want := []string{metric.DelayP99Ms, metric.LossPercent, neededCapacity}
	if v.Verdict != Poor || !slices.Equal(failedFigures(v), want) {
		t.Errorf("the verdict is %s, of %+v", v.Verdict, v.Checks)
	}
	marshalsWith(t, v, `"failed":["delay_p99_ms","loss_percent","capacity_mbps"]`)
}

// Short traces often miss their own law by more than the limits.
func TestATrueModelIsSeldomPoor(t *testing.T) {
	const law, traces = "mmpp(rates=[1, 10], generator=[[-0.1, 0.1], [0.3, -0.3]])", 40
	poor, doubted := 0, 0
	for seed := range uint64(traces) {
		v := testkit.Must(Validate(t.Context(), traceOf(law, "", 500, seed), modelOf(law), ValidateOptions{Seed: seed}))
		if v.Verdict == Poor {
			poor++
		} else if datasets.Warned(v.Warnings, "short-run") {
			doubted++
		}
	}
	if poor > traces/10 || doubted == 0 {
		t.Errorf("of %d traces, the verdict is poor on %d, and in doubt on %d", traces, poor, doubted)
	}
}

// The rate is steady but for a rush that an MMPP would put anywhere.
func TestAModelThatLosesTheClockIsNotKept(t *testing.T) {
	rush, steady := traceOf("nhpp(rates=[1, 3, 1], step=200)", "", 1000, 1), traceOf("exponential(mean=1)", "", 1000, 1)
	if !drifts(rush.Times) || drifts(steady.Times) {
		t.Errorf("the rush drifts: %v; the steady rate: %v", drifts(rush.Times), drifts(steady.Times))
	}
	j := &job{trace: rush}
	if why, err := j.objection(t.Context(), fitted{process: MMPP}); why != "loses the trace's clock" || err != nil {
		t.Errorf("got %q, %v", why, err)
	}
}
