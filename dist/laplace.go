package dist

import "math"

// Laplace has the density e^−|z|/(2·scale), where z = (x − location)/scale.
func Laplace(location, scale float64) (Distribution, error) {
	return newContinuous(laplace{place{location: location, scale: scale}}, "laplace",
		finite("location", location), positive("scale", scale))
}

func laplaceFamily() Family {
	return Family{
		Name:    "laplace",
		Summary: "Two exponential tails, back to back",
		Example: "laplace(location=5, scale=2)",
		Params:  numbers("location", "scale"),
		Build:   func(a Args) (Process, error) { return Laplace(a.Number("location"), a.Number("scale")) },
	}
}

type laplace struct{ place }

func (l laplace) moments() (mean, variance float64) { return l.location, 2 * l.scale * l.scale }
func (l laplace) logDensity(x float64) float64      { return -math.Abs(l.z(x)) - math.Log(2*l.scale) }
func (l laplace) cdf(x float64) float64             { return laplaceBelow(l.z(x)) }
func (l laplace) survival(x float64) float64        { return laplaceBelow(-l.z(x)) }

func laplaceBelow(z float64) float64 {
	if z < 0 {
		return math.Exp(z) / 2
	}
	return 1 - math.Exp(-z)/2
}

func (l laplace) quantile(p float64) float64 {
	return l.at(math.Copysign(math.Log(2*min(p, 1-p)), p-0.5))
}

func (l laplace) sampler(s *Stream) fill {
	return oneByOne(func() float64 { return l.at(signed(s.Exponential(), s.Uint64())) })
}
