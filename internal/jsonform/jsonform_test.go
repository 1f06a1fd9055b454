package jsonform

import (
	"math"
	"testing"

	"github.com/fitq/fitq/internal/testkit"
)

func TestJoinedObjectsHoldOnlyWhatJSONAllows(t *testing.T) {
	numbers := struct {
		Mean float64   `json:"mean"`
		List []float64 `json:"list"`
	}{Mean: math.Inf(1)}
	more, none := map[string]float64{"b": math.NaN(), "a": 1}, struct{}{}
	for _, c := range []struct{ got, want string }{
		{string(testkit.Must(Join(numbers, more))), `{"mean":null,"list":[],"a":1,"b":null}`},
		{string(testkit.Must(Join(none, more))), `{"a":1,"b":null}`},
		{string(testkit.Must(Join(more, none))), `{"a":1,"b":null}`},
	} {
		if c.got != c.want {
			t.Errorf("got %s, want %s", c.got, c.want)
		}
	}
}
