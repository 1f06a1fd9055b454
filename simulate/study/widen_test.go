package study

import (
	"math"
	"testing"

	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/simulate"
)

// ramp has the 39 draws f(−19), …, f(19), and three replications f(−1), f(0) and f(1). Before f, the draws have
// a variance of 130 and the percentiles ±19 at 2.5% and 97.5%. The noise has a variance of 1, and so at most
// 2/χ²(2; 5%) = 1/−ln 0.95 = 19.4957. That leaves 110.504 to the input, and a reach of 19·√(110.504/130) = 17.5175.
func ramp(f, meanOfInput func(k float64) float64) scatter {
	s := scatter{noise: []float64{f(-1), f(0), f(1)}}
	for k := -19.0; k <= 19; k++ {
		s.drawn, s.moments = append(s.drawn, f(k)), append(s.moments, [][2]float64{{meanOfInput(k), 1}})
	}
	return s
}

func itself(k float64) float64 { return k }

func TestWideningByHand(t *testing.T) {
	unrelated := func(float64) float64 { return 1 }
	growing := func(k float64) float64 { return math.Exp(k / 10) }
	for _, c := range []struct {
		why       string
		scatter   scatter
		plain     simulate.Estimate
		low, high float64
	}{
		{
			"the draws are shrunk by their noise", ramp(itself, unrelated), simulate.Estimate{Low: -2, High: 3},
			-math.Hypot(17.5175, 2), math.Hypot(17.5175, 3),
		},
		{
			"a positive metric errs in proportion", ramp(growing, unrelated),
			simulate.Estimate{Mean: 1, Low: 0.9, High: 1.2},
			1 - math.Hypot(1-math.Exp(-1.75175), 0.1), 1 + math.Hypot(math.Exp(1.75175)-1, 0.2),
		},
		{
			"what the input explains is not shrunk, but stops at the furthest draw", ramp(itself, itself),
			simulate.Estimate{Low: -2, High: 3}, -19, 19,
		},
		{"no interval is narrowed", ramp(itself, unrelated), simulate.Estimate{Low: -30, High: 40}, -30, 40},
	} {
		wide, _ := c.scatter.widen(c.plain, 0.025)
		testkit.Near(t, c.why+": low", wide.Low, c.low, 1e-4)
		testkit.Near(t, c.why+": high", wide.High, c.high, 1e-4)
	}
}

// The input explains all 130 of the draws' variance, and the mean of the three replications has 1/3.
func TestSharesByHand(t *testing.T) {
	_, shares := ramp(itself, itself).apportion()
	testkit.Near(t, "the input's", shares[0], 390.0/391, 1e-9)
	testkit.Near(t, "the simulation's", shares[1], 1.0/391, 1e-9)
}

// The line through (1, 1), (2, 3), (3, 2) and (4, 6) explains 7²/5 = 9.8 of 14, and leaves 4.2 on 2 degrees of freedom.
func TestWhatChanceWouldExplainIsTakenOff(t *testing.T) {
	parts := explain([]float64{1, 3, 2, 6}, [][][2]float64{{{1, 1}}, {{2, 2}}, {{3, 3}}, {{4, 4}}})
	testkit.Near(t, "the input's part", parts[0], (9.8-4.2/2)/3, 1e-12)
}
