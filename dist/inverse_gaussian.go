package dist

import (
	"math"

	"github.com/fitq/fitq/internal/special"
)

// InverseGaussian has the density √(shape/(2πx³))·exp(−shape·(x − mean)²/(2·mean²·x)) on x > 0.
func InverseGaussian(mean, shape float64) (Distribution, error) {
	return newContinuous(inverseGaussian{mean: mean, shape: shape}, "inverse_gaussian",
		positive("mean", mean), positive("shape", shape))
}

func inverseGaussianFamily() Family {
	return Family{
		Name:    "inverse_gaussian",
		Summary: "Wald: a first-passage time, with variance mean³/shape",
		Example: "inverse_gaussian(mean=2, shape=5)",
		Params:  numbers("mean", "shape"),
		Build:   func(a Args) (Process, error) { return InverseGaussian(a.Number("mean"), a.Number("shape")) },
	}
}

type inverseGaussian struct {
	halfLine
	mean, shape float64
}

func (v inverseGaussian) moments() (mean, variance float64) {
	return v.mean, v.mean * v.mean * (v.mean / v.shape)
}

func (v inverseGaussian) logDensity(x float64) float64 {
	if x == 0 {
		return math.Inf(-1)
	}
	return special.NormalLogDensity(v.z(x, -v.mean)) + logRatio(v.shape, x)/2 - math.Log(x)
}

func (v inverseGaussian) z(x, offset float64) float64 {
	return math.Sqrt(v.shape) / math.Sqrt(x) * ((x + offset) / v.mean)
}

// reflected is the CDF's second term, e^(2·shape/mean)·Φ(−z(x, mean)), in a form that cannot overflow.
func (v inverseGaussian) reflected(x float64) float64 {
	return math.Exp(special.NormalLogDensity(v.z(x, -v.mean))) * special.Mills(v.z(x, v.mean))
}

func (v inverseGaussian) cdf(x float64) float64 {
	return min(1, special.NormalBelow(v.z(x, -v.mean))+v.reflected(x))
}
func (v inverseGaussian) survival(x float64) float64 {
	return max(0, special.NormalBelow(-v.z(x, -v.mean))-v.reflected(x))
}
func (inverseGaussian) inexactQuantile() {}

// quantile is that of the lognormal with the same mean and variance.
func (v inverseGaussian) quantile(p float64) float64 {
	spread := math.Log1p(v.mean / v.shape)
	return v.mean * math.Exp(math.Sqrt(spread)*special.NormalQuantile(p)-spread/2)
}

// sampler chooses between the two roots mean/r and mean·r of a quadratic (Michael, Schucany and Haas, 1976).
func (v inverseGaussian) sampler(s *Stream) fill {
	return oneByOne(func() float64 {
		z := s.Normal()
		w := v.mean / v.shape * z * z / 2
		r := 1 + w + math.Sqrt(w*(w+2))
		if s.Float64()*(1+r) <= r {
			return v.mean / r
		}
		return v.mean * r
	})
}
