package dist

import (
	"math"

	"github.com/fitq/fitq/internal/special"
)

// InverseGamma (Pearson V) is the law of scale/G, where G is gamma with that shape and scale 1.
func InverseGamma(shape, scale float64) (Distribution, error) {
	return newContinuous(inverseGamma{g: newGamma(shape, 1), scale: scale}, "inverse_gamma",
		positive("shape", shape), positive("scale", scale))
}

func inverseGammaFamily() Family {
	return Family{
		Name:    "inverse_gamma",
		Summary: "Pearson V: scale/X is gamma with that shape and scale 1",
		Example: "inverse_gamma(shape=5, scale=2)",
		Params:  numbers("shape", "scale"),
		Build:   func(a Args) (Process, error) { return InverseGamma(a.Number("shape"), a.Number("scale")) },
	}
}

type inverseGamma struct {
	halfLine
	g     gamma
	scale float64
}

func (v inverseGamma) moments() (mean, variance float64) {
	shape := v.g.shape
	mean = v.scale / (shape - 1)
	return ifFinite(mean, 1, shape), ifFinite(mean*mean/(shape-2), 2, shape)
}

func (v inverseGamma) logDensity(x float64) float64 {
	if x == 0 {
		return math.Inf(-1)
	}
	return v.g.constant - special.Deviance(v.g.shape, v.scale/x) - math.Log(x)
}

func (v inverseGamma) flip(x float64) float64     { return v.scale / x }
func (v inverseGamma) cdf(x float64) float64      { return v.g.survival(v.flip(x)) }
func (v inverseGamma) survival(x float64) float64 { return v.g.cdf(v.flip(x)) }
func (inverseGamma) inexactQuantile()             {}
func (v inverseGamma) quantile(p float64) float64 { return v.flip(v.g.quantile(1 - p)) }
func (v inverseGamma) sampler(s *Stream) fill     { return v.g.sampler(s).then(v.flip) }
