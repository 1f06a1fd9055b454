package dist

import (
	"math"

	"github.com/fitq/fitq/internal/special"
)

// Gamma has the density z^(shape−1)·e^−z / (Γ(shape)·scale) on x ≥ 0, where z = x/scale.
func Gamma(shape, scale float64) (Distribution, error) {
	return newContinuous(newGamma(shape, scale), "gamma", positive("shape", shape), positive("scale", scale))
}

func gammaFamily() Family {
	return Family{
		Name:    "gamma",
		Summary: "Mean shape × scale; steadier than exponential for shape > 1",
		Example: "gamma(shape=2, scale=1.5)",
		Params:  numbers("shape", "scale"),
		Build:   func(a Args) (Process, error) { return Gamma(a.Number("shape"), a.Number("scale")) },
		figures: gammaFigures(),
	}
}

type gamma struct {
	halfLine
	shape, scale, constant float64
}

func newGamma(shape, scale float64) gamma {
	return gamma{shape: shape, scale: scale, constant: special.GammaConstant(shape)}
}

func (g gamma) moments() (mean, variance float64) {
	return g.shape * g.scale, g.shape * g.scale * g.scale
}

func (g gamma) logDensity(x float64) float64 {
	if x == 0 {
		return logDensityAtEnd(g.shape, -math.Log(g.scale))
	}
	return g.constant - special.Deviance(g.shape, x/g.scale) - math.Log(x)
}

func (g gamma) cdf(x float64) float64      { return special.GammaBelow(g.shape, x/g.scale) }
func (g gamma) survival(x float64) float64 { return special.GammaAbove(g.shape, x/g.scale) }
func (gamma) inexactQuantile()             {}

// quantile is the larger of the power law near 0, which is a lower bound, and Wilson and Hilferty's cube.
func (g gamma) quantile(p float64) float64 {
	root := 1 - 1/(9*g.shape) + special.NormalQuantile(p)/(3*math.Sqrt(g.shape))
	return g.scale * max(g.shape*root*root*root, math.Exp((math.Log(p)+special.LogGamma(g.shape+1))/g.shape))
}

func (g gamma) sampler(s *Stream) fill {
	variate := newGammaVariate(g.shape)
	return func(out []float64) {
		for i := range out {
			out[i] = g.scale * variate.draw(s)
		}
	}
}

// A gammaVariate draws from the gamma of scale 1 by Marsaglia and Tsang's
// method (2000). Below shape 1 it uses G(shape) = G(shape+1)·U^(1/shape).
type gammaVariate struct{ shape, d, c float64 }

func newGammaVariate(shape float64) gammaVariate {
	d := shape - 1.0/3
	if shape < 1 {
		d++
	}
	return gammaVariate{shape, d, 1 / math.Sqrt(9*d)}
}

func (g gammaVariate) draw(s *Stream) float64 {
	x, exponent := g.drawScaled(s)
	if exponent == 0 {
		return x
	}
	return x * math.Exp(exponent)
}

// drawScaled returns a draw as x·e^exponent, since at a small shape the product often underflows.
func (g gammaVariate) drawScaled(s *Stream) (x, exponent float64) {
	if g.shape < 1 {
		exponent = -s.Exponential() / g.shape
	}
	for {
		z := s.Normal()
		root := 1 + g.c*z
		if root <= 0 {
			continue
		}
		x = g.d * root * root * root
		if u := s.Float64(); u < 1-0.0331*z*z*z*z || math.Log(u) < z*z/2-special.Deviance(g.d, x) {
			return x, exponent
		}
	}
}

// gammaRatio draws top/bottom, which is never 0/0.
func gammaRatio(s *Stream, top, bottom gammaVariate) float64 {
	x, xExponent := top.drawScaled(s)
	y, yExponent := bottom.drawScaled(s)
	if xExponent == yExponent {
		return x / y
	}
	return x / y * math.Exp(xExponent-yExponent)
}
