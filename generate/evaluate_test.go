package generate

import (
	"encoding/json"
	"testing"

	"github.com/fitq/fitq/internal/testkit"
)

func TestResultsMarshalToTheCommandsKeys(t *testing.T) {
	// A Pareto law of shape 2 from 1 has the mean 2, no finite variance, and a quarter of its values above 2.
	e := testkit.Must(mustParse("pareto(shape=2, min=1)").Evaluate(EvalOptions{})).At(Questions{Survival: []float64{2}})
	const evaluation = `{"model":"pareto(shape=2, min=1)","unit":"","mean":2,"variance":null,"sd":null,"min":1,` +
		`"max":null,"cdf":[],"survival":[0.25],"density":[],"quantile":[],"warnings":[]}`
	if got := string(testkit.Must(json.Marshal(e))); got != evaluation {
		t.Errorf("got %s, want %s", got, evaluation)
	}
	const written = `{"n":3,"end_time":1.5,"warnings":[]}`
	if got := string(testkit.Must(json.Marshal(Written{Rows: 3, End: 1.5}))); got != written {
		t.Errorf("got %s, want %s", got, written)
	}
}
