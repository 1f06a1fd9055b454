package fit_test

import (
	"math"
	"slices"
	"testing"

	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/internal/testkit"
)

func hasInterval(t *testing.T, p fit.Param, low, high, rel float64) {
	t.Helper()
	testkit.Near(t, p.Name+": the low end", p.Low, low, rel)
	testkit.Near(t, p.Name+": the high end", p.High, high, rel)
}

// The references are survreg's Wald intervals, on the log scale.
func TestIntervalsFromCurvature(t *testing.T) {
	p := run(t, exactly("weibull"), sampleOf(bearings()...)).Fits[0].Params
	hasInterval(t, p[0], 1.547203085, 2.855896267, 1e-3)
	hasInterval(t, p[1], 66.64373885, 100.5955203, 1e-3)
	p = run(t, only("weibull"), skewedBins()).Fits[0].Params
	hasInterval(t, p[0], 0.7574246972, 0.8468931734, 1e-3)
	hasInterval(t, p[1], 5.513689482, 6.521968346, 1e-3)
}

// A bound lies beyond the extreme by an exponential distance with rate n·density.
func TestIntervalsOfBounds(t *testing.T) {
	p := run(t, exactly("uniform"), sampleOf(bearings()...)).Fits[0].Params
	reach := math.Log(20) * (173.4 - 17.88) / 23
	hasInterval(t, p[0], 17.88-reach, 17.88, 1e-9)
	hasInterval(t, p[1], 173.4, 173.4+reach, 1e-9)
}

// The median and the mean deviation of n Laplace values each have a standard error of scale/√n.
func TestIntervalsFromTheProfile(t *testing.T) {
	for _, p := range run(t, only("laplace"), sampleOf(ideal("laplace(location=10, scale=2)", 400)...)).Fits[0].Params {
		testkit.Near(t, p.Name+": the width", p.High-p.Low, 2*1.96*2/20, 0.05)
	}
}

// A beta nears an exponential as its upper bound recedes, so the data give that bound no end.
func TestAnIntervalMayHaveNoEnd(t *testing.T) {
	p := run(t, only("beta"), sampleOf(ideal("5 + exponential(mean=1)", 500)...)).Fits[0].Params
	if low, high := p[2], p[3]; !(low.Low > 4.9 && low.High < 5.01) || !math.IsInf(high.High, 1) {
		t.Errorf("the bounds are %v and %v", low, high)
	}
}

// Of 75 intervals at 95%, more than 10 miss about once in 1,000 times.
func TestIntervalsOfSearchedBoundsCover(t *testing.T) {
	slow(t)
	truth, misses := parse("triangular(min=1, mode=3, max=10)"), 0
	for seed := range uint64(25) {
		for i, p := range run(t, only("triangular"), sampleOf(draw(truth, 200, seed)...)).Fits[0].Params {
			if want := numbers(truth)[i]; !(p.Low <= want && want <= p.High) {
				misses++
			}
		}
	}
	if misses > 10 {
		t.Errorf("%d of 75 intervals miss", misses)
	}
}

// The mean of n exponential values has a standard error of mean/√n.
func TestIntervalsFromResampling(t *testing.T) {
	o := fit.Options{Families: []string{"exponential"}, Method: fit.Moments, Bootstrap: 1}
	p := run(t, o, sampleOf(ideal("exponential(mean=2)", 400)...)).Fits[0].Params[0]
	testkit.Near(t, "the width", p.High-p.Low, 2*1.96*2/20, 0.2)
}

// log k has a standard error of 1/√(n·k·(k·ψ′(k) − 1)), which is 0.199 at k = 20 and n = 50.
func TestIntervalOfAWholeOrder(t *testing.T) {
	k := run(t, only("erlang"), sampleOf(ideal("erlang(k=20, scale=1)", 50)...)).Fits[0].Params[0]
	hasInterval(t, k, math.Round(k.Value*math.Exp(-1.96*0.199)), math.Round(k.Value*math.Exp(1.96*0.199)), 0.04)
}

// The zeros say nothing of where the other values end.
func TestAnAtomDoesNotNarrowTheIntervalOfABound(t *testing.T) {
	p := run(t, exactly("uniform"), sampleOf(append(bearings(), make([]float64, 20)...)...)).Fits[0].Params
	hasInterval(t, p[1], 173.4, 173.4+math.Log(20)*(173.4-17.88)/23, 1e-9)
}

// Parts that are far apart have binomial weights, whose log odds have a standard error of 1/√(n·w·(1 − w)).
func TestIntervalsOfAMixturesWeights(t *testing.T) {
	values := append(ideal("normal(mean=10, sd=1)", 120), ideal("normal(mean=30, sd=1)", 280)...)
	p := run(t, only("normal_mixture"), sampleOf(values...)).Fits[0].Params
	factor := math.Exp(1.96 / math.Sqrt(400*0.3*0.7))
	low, high := 3/(3+7*factor), 3/(3+7/factor)
	hasInterval(t, p[4], low, high, 1e-3)
	hasInterval(t, p[5], 1-high, 1-low, 1e-3)
}

// Below the least value's cell, the profile log-likelihood of an exponential's shift falls by n·log(1 + d/mean)
// over a distance d, so the interval reaches about mean·1.92/n below that cell.
func TestTheIntervalOfAShiftBelowRoundedValues(t *testing.T) {
	values := roundedTo(0.1, ideal("30 + exponential(mean=10)", 100))
	r := byDefault(t, sampleOf(values...))
	chooses(t, r, "exponential")
	shift, edge := fitNamed(t, r, "exponential").Params[1], slices.Min(values)-0.05
	testkit.Near(t, "the reach below the least value", edge-shift.Low, 10*1.92/100, 0.1)
	if !(shift.High > edge && shift.High < edge+0.1) {
		t.Errorf("the interval ends at %v, outside the least value's cell", shift.High)
	}
}
