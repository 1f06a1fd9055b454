package dist

import "math"

// Gumbel has the CDF exp(−e^−z), where z = (x − location)/scale.
func Gumbel(location, scale float64) (Distribution, error) {
	return newContinuous(gumbel{place{location: location, scale: scale}}, "gumbel",
		finite("location", location), positive("scale", scale))
}

func gumbelFamily() Family {
	return Family{
		Name:    "gumbel",
		Summary: "The largest of many values; skewed to the right",
		Example: "gumbel(location=5, scale=2)",
		Params:  numbers("location", "scale"),
		Build:   func(a Args) (Process, error) { return Gumbel(a.Number("location"), a.Number("scale")) },
	}
}

type gumbel struct{ place }

func (g gumbel) moments() (mean, variance float64) {
	const eulerGamma = 0.57721566490153286060651209
	return g.at(eulerGamma), g.scale * g.scale * math.Pi * math.Pi / 6
}

func (g gumbel) logDensity(x float64) float64 {
	z := max(g.z(x), -math.MaxFloat64) // so that an overflow cannot give Inf − Inf
	return -z - math.Exp(-z) - math.Log(g.scale)
}

func (g gumbel) cdf(x float64) float64      { return math.Exp(-math.Exp(-g.z(x))) }
func (g gumbel) survival(x float64) float64 { return -math.Expm1(-math.Exp(-g.z(x))) }
func (g gumbel) quantile(p float64) float64 { return g.at(-math.Log(-math.Log(p))) }

func (g gumbel) sampler(s *Stream) fill {
	return byHazard(s, func(h float64) float64 { return g.at(-math.Log(h)) })
}
