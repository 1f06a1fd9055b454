package dist

import (
	"math"

	"github.com/fitq/fitq/internal/special"
)

// Poisson has P(X = k) = mean^k·e^−mean/k! for k from 0 up.
func Poisson(mean float64) (Distribution, error) {
	return newCounting(poisson{mean}, "poisson", countMean(mean))
}

func poissonFamily() Family {
	return Family{
		Name:    "poisson",
		Summary: "Random arrivals in a period, with that mean",
		Example: "poisson(mean=10)",
		Params:  numbers("mean"),
		Build:   func(a Args) (Process, error) { return Poisson(a.Number("mean")) },
	}
}

// countMean keeps the likely counts among the whole numbers that a float64 can hold.
func countMean(mean float64) parameter {
	return nonNegative("mean", mean).and(mean <= 1e15, "at most 1e15")
}

// countSupport is every whole number from 0 up, or 0 alone if that is the mean.
func countSupport(mean float64) (low, high float64) {
	if mean == 0 {
		return 0, 0
	}
	return 0, math.Inf(1)
}

type poisson struct{ mean float64 }

func (p poisson) support() (low, high float64)      { return countSupport(p.mean) }
func (p poisson) moments() (mean, variance float64) { return p.mean, p.mean }

func (p poisson) logDensity(k float64) float64 {
	if k == 0 {
		return -p.mean
	}
	return special.GammaConstant(k) - special.Deviance(k, p.mean) - math.Log(k)
}

func (p poisson) cdf(k float64) float64      { return special.GammaAbove(k+1, p.mean) }
func (p poisson) survival(k float64) float64 { return special.GammaBelow(k+1, p.mean) }
func (p poisson) sampler(s *Stream) fill     { return oneByOne(func() float64 { return p.draw(s) }) }

func (p poisson) draw(s *Stream) float64 {
	switch {
	case p.mean < 10: // count the arrivals of a Poisson process
		k := 0.0
		for t := s.Exponential(); t < p.mean; t += s.Exponential() {
			k++
		}
		return k
	case p.mean > mostWhole*mostWhole: // a negative binomial can draw such a mean; the spread is below one ulp
		return p.mean
	}
	// The constants of PTRS (Hörmann, 1993).
	width := 0.931 + 2.53*math.Sqrt(p.mean)
	return hat{
		a: -0.059 + 0.02483*width, b: width, centre: p.mean + 0.43, high: math.Inf(1),
		squeeze: 0.9277 - 3.6224/(width-2),
		height:  1.1239 + 1.1328/(width-3.4),
	}.draw(s, p.logDensity)
}
