package dist

import (
	"math"

	"github.com/fitq/fitq/internal/special"
)

// Pearson6 (beta prime) has a density proportional to z^(alpha−1)·(1 + z)^−(alpha+beta) on x ≥ 0, where z = x/scale.
func Pearson6(alpha, beta, scale float64) (Distribution, error) {
	law := pearson6{alpha: alpha, beta: beta, scale: scale, integral: special.NewBeta(alpha, beta)}
	return newContinuous(law, "pearson6",
		positive("alpha", alpha), positive("beta", beta), positive("scale", scale))
}

func pearson6Family() Family {
	return Family{
		Name:    "pearson6",
		Summary: "Beta prime: X/(X + scale) is beta(alpha, beta)",
		Example: "pearson6(alpha=3, beta=6, scale=2)",
		Params:  numbers("alpha", "beta", "scale"),
		Build: func(a Args) (Process, error) {
			return Pearson6(a.Number("alpha"), a.Number("beta"), a.Number("scale"))
		},
	}
}

type pearson6 struct {
	halfLine
	alpha, beta, scale float64
	integral           special.Beta
}

func (v pearson6) moments() (mean, variance float64) {
	mean = v.scale * v.alpha / (v.beta - 1)
	return ifFinite(mean, 1, v.beta), ifFinite(mean*(mean+v.scale)/(v.beta-2), 2, v.beta)
}

// shares returns the beta variable at x and its complement.
func (v pearson6) shares(x float64) (u, rest float64) {
	return x / (x + v.scale), v.scale / (x + v.scale)
}

func (v pearson6) logDensity(x float64) float64 {
	if x == 0 {
		return logDensityAtEnd(v.alpha, math.Log(v.beta/v.scale))
	}
	return v.integral.LogKernel(v.shares(x)) - math.Log(x)
}

func (v pearson6) cdf(x float64) float64 {
	below, _ := v.integral.Tails(v.shares(x))
	return below
}

func (v pearson6) survival(x float64) float64 {
	_, above := v.integral.Tails(v.shares(x))
	return above
}

func (pearson6) inexactQuantile() {}
func (v pearson6) quantile(p float64) float64 {
	return v.scale * math.Exp(logOddsGuess(v.alpha, v.beta, p))
}

func (v pearson6) sampler(s *Stream) fill {
	alpha, beta := newGammaVariate(v.alpha), newGammaVariate(v.beta)
	return oneByOne(func() float64 { return v.scale * gammaRatio(s, alpha, beta) })
}
