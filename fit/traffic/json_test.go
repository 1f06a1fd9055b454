package traffic

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/testkit"
)

func marshalsWith(t *testing.T, result json.Marshaler, parts ...string) {
	t.Helper()
	document := string(testkit.Must(json.Marshal(result)))
	for _, part := range parts {
		if !strings.Contains(document, part) {
			t.Errorf("%s lacks %s", document, part)
		}
	}
}

// The packets are those of TestValidateWorkedByHand.
func TestAValidationMarshalsInTheUnitsOfItsKeys(t *testing.T) {
	trace := traceOf("sequence(values=[8, 0, 0, 0])", "constant(value=100)", 80, 1)
	trace.Warnings = []datasets.Warning{{Code: "assumed"}}
	o := ValidateOptions{Loads: []float64{0.5}, Buffer: 200}
	marshalsWith(t, testkit.Must(Validate(t.Context(), trace, modelOf("constant(value=2)"), o)),
		`"capacity_mbps":0.0008,"trace_delay_ms":2500,"model_delay_ms":1000,`, `"ratio":0.4,`,
		`"buffer_bytes":200,"trace_loss_percent":25,`, `"verdict":"poor","warnings":[{"code":"assumed"`)
}

func TestWhatWasFittedOnTheSpotIsNamed(t *testing.T) {
	trace, o := traceOf("exponential(mean=1)", twoSizes, 200, 1), ValidateOptions{Runs: 2}
	r, whole, err := FitAndValidate(t.Context(), trace, quickly(""), o)
	if err != nil {
		t.Fatal(err)
	}
	marshalsWith(t, r, `"n":200,`, `"chosen":"exponential","process":"independent"`,
		`"expression":"exponential(`, `"sizes":{"n":200,`, `"verdict":"The model draws each gap`)
	marshalsWith(t, whole, `"process":"independent","holdout":false,"replications":2,`)
	r, half, err := Holdout(t.Context(), trace, quickly(""), o)
	if err != nil {
		t.Fatal(err)
	}
	marshalsWith(t, half, `"model":"`+r.Model.String()+`","process":"independent","holdout":true,`)
}
