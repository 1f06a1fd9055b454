package traffic

import (
	"cmp"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/special"
	"github.com/fitq/fitq/internal/warn"
)

// A Test is a test of whether arrivals are Poisson.
type Test struct {
	// Statistic is a K-S distance within steps, and variance over mean between periods.
	Statistic float64 `json:"statistic"`
	P         float64 `json:"p"`
	// Poisson says that P is at least 0.01, or that the misfit is too small to matter.
	// If Options.Gaps has an Alpha, it says only that P is at least that.
	Poisson bool `json:"poisson"`

	excused bool // it passes only as the misfit is small
}

// newTest judges at the level alpha if that was asked for. small says that the misfit is too small to matter.
func newTest(statistic, p, alpha float64, small bool) *Test {
	passes := p >= cmp.Or(alpha, significance)
	excused := !passes && small && alpha == 0
	return &Test{Statistic: statistic, P: p, Poisson: passes || excused, excused: excused}
}

// Verdict gives the outcome in a few words.
func (t Test) Verdict() string {
	switch {
	case !t.Poisson:
		return "not Poisson"
	case t.excused:
		return "too close to Poisson to matter"
	}
	return "Poisson"
}

// testWithin is the test of Brown and others (2005). Given their number,
// Poisson arrivals in a step are uniform, and so the share of the time left
// that the next of k leaves over, to the power k, is uniform too, and independent
// of the others. Rounded times must be spread out first (Kim and Whitt, 2014).
func testWithin(windows []window, step, alpha float64) *Test {
	var uniforms []float64
	for _, w := range windows {
		if len(w.times) < 3 {
			continue
		}
		// The first and the last arrival mark the window's ends, so they are not random within it.
		last := len(w.times) - 1
		inner := window{w.times[0], w.times[last], w.times[1:last]}
		inner.eachStep(step, func(_ int, from, to float64, times []float64) {
			for i, t := range times {
				if from < to {
					uniforms = append(uniforms, math.Pow((to-t)/(to-from), float64(len(times)-i)))
				}
				from = t
			}
		})
	}
	const leastValues = 10
	if len(uniforms) < leastValues {
		return nil
	}
	slices.Sort(uniforms)
	n, distance := float64(len(uniforms)), 0.0
	for i, u := range uniforms {
		distance = max(distance, u-float64(i)/n, float64(i+1)/n-u)
	}
	p := kolmogorovAbove(distance * (math.Sqrt(n) + 0.12 + 0.11/math.Sqrt(n))) // Stephens' correction (1970)
	return newTest(distance, p, alpha, distance <= closeDistance)
}

// kolmogorovAbove is the chance that a Brownian bridge strays further than x from 0:
// 2·Σ (−1)^(k−1)·exp(−2k²x²), over k from 1. Below 0.2 that is 1 to twelve digits.
func kolmogorovAbove(x float64) float64 {
	if x < 0.2 {
		return 1
	}
	total := 0.0
	for k := 30.0; k > 0; k-- {
		total = math.Exp(-2*k*k*x*x) - total
	}
	return min(1, 2*total)
}

// testBetween is Pearson's test of the counts in each step, over the periods:
// Σ (seen − expected)²/expected, with a degree of freedom for each interval after a step's first.
// It leaves out intervals that expect less than half an arrival, whose terms are too skewed.
//
// If the counts fail, it also gives the standard deviation of the logarithm of their rate. A rate that varies with the
// coefficient c adds c²·expected to each term, and a lognormal one has log(1 + c²) for the variance of its logarithm.
func testBetween(intervals []interval, rates []float64, alpha float64) (_ *Test, variation float64) {
	var squares, df, arrivals float64
	fitted := make([]bool, len(rates))
	for _, in := range intervals {
		expected := rates[in.step] * in.exposure
		if expected < 0.5 {
			continue
		}
		squares += (in.seen - expected) * (in.seen - expected) / expected
		if fitted[in.step] {
			df, arrivals = df+1, arrivals+expected
		}
		fitted[in.step] = true
	}
	if df == 0 {
		return nil, 0
	}
	p := special.GammaAbove(df/2, squares/2)
	test := newTest(squares/df, p, alpha, squares/df <= 1+closeDispersion)
	if !test.Poisson {
		variation = math.Sqrt(math.Log1p(max(0, squares-df) / arrivals))
	}
	return test, variation
}

// doubts warns of each test that the arrivals fail.
func (p *Profile) doubts() (warnings []datasets.Warning) {
	if t := p.Within; t != nil && !t.Poisson {
		warnings = append(warnings, datasets.Warnf(warn.NotPoisson,
			"within a step, arrivals are not Poisson (K-S distance %.3f); give a shorter Options.Step "+
				"if the rate changes faster, or use Options.Process=%q for bursts", t.Statistic, Cascade))
	}
	if t := p.Between; t != nil && !t.Poisson {
		warnings = append(warnings, datasets.Warnf(warn.Overdispersed,
			"counts vary %.3g times as much from period to period as Poisson counts would, "+
				"so the model understates busy periods; try a longer Options.Period, such as a week, "+
				"or fit each kind of day apart with datasets.Options.Where", t.Statistic))
	}
	return warnings
}
