package traffic

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/testkit"
)

func modelOf(gaps string) generate.Traffic {
	return testkit.Must(testkit.Must(generate.Parse(gaps)).Arrivals(nil))
}

// Four packets of 100 B come together every 8 s. At load 0.5 each takes 1 s, so
// they wait 1, 2, 3 and 4 s, and with room for two the last is lost. Spread evenly, each takes 1 s.
func TestValidateWorkedByHand(t *testing.T) {
	trace := traceOf("sequence(values=[8, 0, 0, 0])", "constant(value=100)", 80, 1)
	v := testkit.Must(Validate(t.Context(), trace, modelOf("constant(value=2)"),
		ValidateOptions{Loads: []float64{0.5}, Buffer: 200}))
	row := v.Rows[0]
	testkit.Near(t, "capacity", row.Capacity, 800, 1e-12)
	testkit.Near(t, "the trace's delay", row.Delay.Trace, 2.5, 1e-12)
	testkit.Near(t, "its 99th percentile", row.P99.Trace, 4, 0.01)
	testkit.Near(t, "its loss", row.Loss.Trace, 25, 1e-12)
	testkit.Near(t, "ratio", row.Delay.Ratio(), 0.4, 1e-12)
	testkit.Near(t, "miss", v.Miss, 2.5, 1e-12)
	testkit.Near(t, "between the halves", v.HalvesMiss, 1, 1e-12)
	if v.Verdict != Poor || row.Loss.Model != 0 || !datasets.Warned(v.Warnings, "no-sizes") {
		t.Errorf("got %+v", v)
	}
}

// In M/D/1 the mean delay is the service time multiplied by 1 + ρ/(2(1−ρ)).
func TestValidateAgreesWithTheory(t *testing.T) {
	trace := traceOf("exponential(rate=10)", "", 40_000, 1)
	v := testkit.Must(Validate(t.Context(), trace, modelOf("exponential(rate=10)"),
		ValidateOptions{Loads: []float64{0.3, 0.7}}))
	for _, row := range v.Rows {
		service := 8 / row.Capacity
		load := 10 * service
		want := service * (1 + load/(2*(1-load)))
		testkit.Near(t, "the model's delay", row.Delay.Model, want, 0.015)
		if !(row.Delay.Low < want && want < row.Delay.High) {
			t.Errorf("the spread %+v misses %v", row.Delay, want)
		}
	}
	if v.Verdict != Good || v.Sized || v.Runs != defaultRuns || v.Warnings != nil {
		t.Errorf("got %+v", v)
	}
}

func TestValidateIgnoresThreadsAndNoticesAnotherRate(t *testing.T) {
	trace, model := traceOf("exponential(rate=10)", twoSizes, 2048, 1), modelOf("exponential(rate=13)")
	one := testkit.Must(Validate(t.Context(), trace, model, ValidateOptions{Jobs: 1}))
	three := testkit.Must(Validate(t.Context(), trace, model, ValidateOptions{Jobs: 3}))
	if !reflect.DeepEqual(one, three) {
		t.Error("the result depends on the number of threads")
	}
	if one.Verdict != Poor || !datasets.Warned(one.Warnings, "rate") {
		t.Errorf("got %s, %v", one.Verdict, one.Warnings)
	}
}

// Bursts come only in the second half, so a model of the first cannot know them.
func TestHoldoutJudgesOnWhatTheModelNeverSaw(t *testing.T) {
	trace := &datasets.Trace{Gaps: slices.Concat(drawn("exponential(mean=1)", 1000, 1),
		drawn("batch(gaps=exponential(mean=10), size=constant(value=20))", 1000, 1))}
	now := 0.0
	for _, gap := range trace.Gaps {
		now += gap
		trace.Times = append(trace.Times, now)
	}
	r, v, err := Holdout(t.Context(), trace, quickly(Independent), ValidateOptions{})
	if err != nil || v.Verdict != Poor || !datasets.Warned(v.Warnings, "trend") || datasets.Warned(v.Warnings, "rate") {
		t.Fatalf("got %+v, %v", v, err)
	}
	testkit.Near(t, "the fitted rate", r.Model.Traffic.Rate(), 1, 0.1)
}

func TestValidateRefusals(t *testing.T) {
	trace, model := traceOf("exponential(mean=1)", "", 100, 1), modelOf("exponential(mean=1)")
	for words, o := range map[string]ValidateOptions{
		"below 1":         {Loads: []float64{1}},
		"not NaN":         {Loads: []float64{math.NaN()}},
		"limit of 10,000": {Runs: 1e6},
		"buffer":          {Buffer: -1},
	} {
		_, err := Validate(t.Context(), trace, model, o)
		testkit.Refuses(t, err, words)
	}
	_, err := Validate(t.Context(), traceOf("exponential(mean=1)", "", 3, 1), model, ValidateOptions{})
	testkit.Refuses(t, err, "at least 8")
	_, err = Validate(t.Context(), traceOf("exponential(mean=1)", "constant(value=0)", 30, 1), model, ValidateOptions{})
	testkit.Refuses(t, err, "cannot load a link")
}

// Packets of 100 B come every 2 s, and then every 4 s. Brought to the same load, each half finds the link idle.
func TestTheHalvesAreBroughtToTheSameLoad(t *testing.T) {
	trace := traceOf("sequence(values=[2, 2, 2, 2, 4, 4, 4, 4])", "constant(value=100)", 8, 1)
	o := ValidateOptions{Loads: []float64{0.9}}
	delay := testkit.Must(Validate(t.Context(), trace, modelOf("constant(value=3)"), o)).Rows[0].Delay
	testkit.Near(t, "the first half", delay.FirstHalf, 2.7, 1e-12)
	testkit.Near(t, "the second half", delay.SecondHalf, 2.7, 1e-12)
}

func TestTheSpreadLeavesOutOneRunInTwentyAtEachEnd(t *testing.T) {
	var made runs
	for delay := 20.0; delay > 0; delay-- {
		made = append(made, []outcome{{delay: delay}})
	}
	if c := compare([3][]outcome{{{}}, {{}}, {{}}}, made, 0, meanDelay); c.Low != 2 || c.High != 19 || c.Model != 10.5 {
		t.Errorf("got %+v", c)
	}
}
