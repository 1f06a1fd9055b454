package spread

import (
	"encoding/json"
	"math"
	"testing"
)

func TestRangesWorkedByHand(t *testing.T) {
	e := math.E
	for _, c := range []struct {
		name      string
		got, want [2]float64
	}{
		// The logarithms 0, 0, 0, 2 have a deviation of 1, and so have the roots of 0, 0, 0, 4.
		{"logarithms", Figures{{1, 1, 1, e * e}}.Range(3, 0), [2]float64{3 / math.Exp(2.25), 3 * math.Exp(2.25)}},
		{"runs at other levels", Figures{{1, 1}, {9, 9}}.Range(2, 0.5),
			[2]float64{2 / math.Exp(0.5), 2 * math.Exp(0.5)}},
		{"a zero", Figures{{0, 0, 0, 4}}.Range(1, 0), [2]float64{0, 3.25 * 3.25}},
		{"parts that show little", Figures{{0, 0, 0, 0.04}}.Range(1, 0), [2]float64{0, 3.25 * 3.25}},
		{"parts that show nothing", Figures{{0, 0, 0, 0}}.Range(1, 0), [2]float64{0, 3.25 * 3.25}},
		{"all zeros", Figures{{0, 0}}.Range(0, Misfit), [2]float64{0, 0}},
		{"a part without", Figures{{5, math.NaN(), 5}}.Range(5, 0), [2]float64{5, 5}},
		{"a part without bound", Figures{{1, math.Inf(1)}}.Range(1, 0), [2]float64{0, math.Inf(1)}},
		{"an interval", Covering([2]float64{1, 2}, -1, math.NaN()), [2]float64{0, 2}},
	} {
		for i, want := range c.want {
			if c.got[i] != want && !(math.Abs(c.got[i]-want) < 1e-12) {
				t.Errorf("%s: got %v, want %v", c.name, c.got, c.want)
			}
		}
	}
	if (Figures{{0, 0}}).Constant() || !(Figures{{3, 3}}).Constant() {
		t.Error("a figure is constant if it is the same in every part, unless it never shows")
	}
	if r := (Figures{{1}}).Range(1, Misfit); !math.IsNaN(r[0]) || !math.IsNaN(r[1]) {
		t.Errorf("one figure has no spread, but its range is %v", r)
	}
}

func TestCountersAddDoubtOnlyBelowTheirInterval(t *testing.T) {
	if Doubt(0, 0.01) != Misfit || Doubt(1, 2) != Misfit {
		t.Error("there is more doubt where the data show the delay")
	}
	if got, want := Doubt(1, 0.1), math.Hypot(0.1, 0.2*math.Ln10); math.Abs(got-want) > 1e-12 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestARangeStandsBesideItsEstimate(t *testing.T) {
	type estimate struct {
		Mean float64 `json:"mean"`
	}
	ranges := map[string][2]float64{"sources.s.a": {0.5, math.Inf(1)}}
	got, err := json.Marshal(JoinParts(map[string]map[string]estimate{"s": {"a": {1}, "b": {2}}}, ranges, "sources"))
	if want := `{"s":{"a":{"mean":1,"range":[0.5,null]},"b":{"mean":2}}}`; err != nil || string(got) != want {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
}
