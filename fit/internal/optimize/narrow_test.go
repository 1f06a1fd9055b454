package optimize

import (
	"math"
	"testing"
)

func TestNarrowFindsAMinimumInsideOrAtAnEnd(t *testing.T) {
	at := func(x float64) Point { return Point{x, (x - 1) * (x - 1)} }
	f := func(x float64) float64 { return at(x).Y }
	if got := Narrow(f, at(-2), at(0), at(5), 1e-8); math.Abs(got.X-1) > 1e-4 {
		t.Errorf("the minimum is at 1, not %v", got.X)
	}
	if got := Narrow(f, at(-2), at(0), at(0), 1e-8); got.X != 0 {
		t.Errorf("the least value is at the end, 0, not at %v", got.X)
	}
}
