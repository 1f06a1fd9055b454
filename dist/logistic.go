package dist

import (
	"math"

	"github.com/fitq/fitq/internal/special"
)

// Logistic has the CDF 1/(1 + e^−z), where z = (x − location)/scale.
func Logistic(location, scale float64) (Distribution, error) {
	return newContinuous(logistic{place{location: location, scale: scale}}, "logistic",
		finite("location", location), positive("scale", scale))
}

func logisticFamily() Family {
	return Family{
		Name:    "logistic",
		Summary: "A bell with exponential tails",
		Example: "logistic(location=5, scale=2)",
		Params:  numbers("location", "scale"),
		Build:   func(a Args) (Process, error) { return Logistic(a.Number("location"), a.Number("scale")) },
	}
}

type logistic struct{ place }

func (l logistic) moments() (mean, variance float64) {
	return l.location, l.scale * l.scale * math.Pi * math.Pi / 3
}

func (l logistic) logDensity(x float64) float64 {
	z := -math.Abs(l.z(x))
	return z - 2*special.Softplus(z) - math.Log(l.scale)
}

func (l logistic) cdf(x float64) float64      { return special.Logistic(l.z(x)) }
func (l logistic) survival(x float64) float64 { return special.Logistic(-l.z(x)) }
func (l logistic) quantile(p float64) float64 { return l.at(math.Log(p / (1 - p))) }
func (l logistic) sampler(s *Stream) fill     { return fill(s.Fill).then(l.quantile) }
