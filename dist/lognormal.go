package dist

import "math"

// Lognormal is the law of e^Y, where Y is normal with mean mu and standard deviation sigma.
func Lognormal(mu, sigma float64) (Distribution, error) {
	return newContinuous(lognormal{log: newNormal(mu, sigma)}, "lognormal", finite("mu", mu), positive("sigma", sigma))
}

func lognormalFamily() Family {
	return Family{
		Name:    "lognormal",
		Summary: "log X is normal with mean mu and standard deviation sigma",
		Example: "lognormal(mu=1, sigma=0.6)",
		Params:  numbers("mu", "sigma"),
		Build:   func(a Args) (Process, error) { return Lognormal(a.Number("mu"), a.Number("sigma")) },
		figures: lognormalFigures(),
	}
}

type lognormal struct {
	halfLine
	log normal
}

func (l lognormal) moments() (mean, variance float64) {
	mu, spread := l.log.moments()
	return math.Exp(mu + spread/2), math.Exp(2*mu+spread) * math.Expm1(spread)
}

func (l lognormal) logDensity(x float64) float64 {
	if x == 0 {
		return math.Inf(-1)
	}
	y := math.Log(x)
	return l.log.logDensity(y) - y
}

func (l lognormal) cdf(x float64) float64      { return l.log.cdf(math.Log(x)) }
func (l lognormal) survival(x float64) float64 { return l.log.survival(math.Log(x)) }
func (l lognormal) quantile(p float64) float64 { return math.Exp(l.log.quantile(p)) }
func (l lognormal) sampler(s *Stream) fill     { return l.log.sampler(s).then(math.Exp) }
