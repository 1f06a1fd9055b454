package clock

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTenthsEndAtWholeNumbers(t *testing.T) {
	var c Clock
	for i := 1; i <= 1e6; i++ {
		if now := c.Advance(0.1); i%10 == 0 && now != float64(i/10) {
			t.Fatalf("%d gaps of 0.1 end at %v", i, now)
		}
	}
}

func TestTimesMatchExactArithmetic(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	gaps := make([]float64, 10000)
	for i := range gaps {
		gaps[i] = math.Exp(8 * rng.NormFloat64())
	}
	var c Clock
	times := slices.Clone(gaps)
	c.Times(times[:7], times[:7])
	c.Times(times[7:], times[7:])
	exact := new(big.Float).SetPrec(500)
	for i, gap := range gaps {
		if want, _ := exact.Add(exact, big.NewFloat(gap)).Float64(); times[i] != want {
			t.Fatalf("time %d is %v, want %v", i, times[i], want)
		}
	}
}

func TestBefore(t *testing.T) {
	var c Clock
	c.Times(make([]float64, 3), []float64{0.3, 0.3, 0.3})
	if Before(c.Now(), 0.9) || Before(0, 0) ||
		!Before(0.9-1e-14, 0.9) || !Before(0, 1e-300) || !Before(1e300, math.Inf(1)) {
		t.Error("Before must forgive rounding error and nothing more")
	}
}
