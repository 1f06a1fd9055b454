package dist

import (
	"math"

	"github.com/fitq/fitq/internal/special"
)

// Weibull has P(X > x) = exp(−(x/scale)^shape) on x ≥ 0.
func Weibull(shape, scale float64) (Distribution, error) {
	return newContinuous(weibull{shape: shape, scale: scale, logRate: math.Log(shape / scale)}, "weibull",
		positive("shape", shape), positive("scale", scale))
}

func weibullFamily() Family {
	return Family{
		Name:    "weibull",
		Summary: "P(X > x) = exp(−(x/scale)^shape)",
		Example: "weibull(shape=1.7, scale=3)",
		Params:  numbers("shape", "scale"),
		Build:   func(a Args) (Process, error) { return Weibull(a.Number("shape"), a.Number("scale")) },
		figures: weibullFigures(),
	}
}

type weibull struct {
	halfLine
	shape, scale, logRate float64
}

func (w weibull) moments() (mean, variance float64) {
	mean = w.scale * math.Gamma(1+1/w.shape)
	return mean, mean * mean * math.Expm1(special.LogGammaCurvature(1, 1/w.shape))
}

func (w weibull) logDensity(x float64) float64 {
	if x == 0 {
		return logDensityAtEnd(w.shape, w.logRate)
	}
	logZ := logRatio(x, w.scale)
	return w.logRate + (w.shape-1)*logZ - math.Exp(w.shape*logZ)
}

// hazard is the cumulative hazard at x, and atHazard its inverse.
func (w weibull) hazard(x float64) float64   { return math.Exp(w.shape * logRatio(x, w.scale)) }
func (w weibull) atHazard(h float64) float64 { return w.scale * math.Exp(math.Log(h)/w.shape) }

func (w weibull) cdf(x float64) float64      { return -math.Expm1(-w.hazard(x)) }
func (w weibull) survival(x float64) float64 { return math.Exp(-w.hazard(x)) }
func (w weibull) quantile(p float64) float64 { return w.atHazard(-math.Log1p(-p)) }
func (w weibull) sampler(s *Stream) fill     { return byHazard(s, w.atHazard) }
