package dist

import "math"

// JohnsonSU is the law for which gamma + delta·asinh((X − location)/scale) is standard normal.
func JohnsonSU(gamma, delta, location, scale float64) (Distribution, error) {
	law := johnsonSU{angle: newNormal(-gamma/delta, 1/delta), place: place{location: location, scale: scale}}
	return newContinuous(law, "johnson_su",
		finite("gamma", gamma), positive("delta", delta), finite("location", location), positive("scale", scale))
}

func johnsonSUFamily() Family {
	return Family{
		Name:    "johnson_su",
		Summary: "Unbounded: gamma + delta·asinh((X − location)/scale) is standard normal",
		Example: "johnson_su(gamma=-1, delta=2, location=5, scale=1)",
		Params:  numbers("gamma", "delta", "location", "scale"),
		Build: func(a Args) (Process, error) {
			return JohnsonSU(a.Number("gamma"), a.Number("delta"), a.Number("location"), a.Number("scale"))
		},
	}
}

type johnsonSU struct {
	place
	angle normal
}

func (j johnsonSU) moments() (mean, variance float64) {
	mu, spread := j.angle.moments()
	return j.at(math.Exp(spread/2) * math.Sinh(mu)),
		j.scale * j.scale / 2 * math.Expm1(spread) * (math.Exp(spread)*math.Cosh(2*mu) + 1)
}

func (j johnsonSU) toNormal(x float64) float64   { return math.Asinh(j.z(x)) }
func (j johnsonSU) fromNormal(y float64) float64 { return j.at(math.Sinh(y)) }

func (j johnsonSU) logDensity(x float64) float64 {
	return j.angle.logDensity(j.toNormal(x)) - math.Log(math.Hypot(j.scale, x-j.location))
}

func (j johnsonSU) cdf(x float64) float64      { return j.angle.cdf(j.toNormal(x)) }
func (j johnsonSU) survival(x float64) float64 { return j.angle.survival(j.toNormal(x)) }
func (j johnsonSU) quantile(p float64) float64 { return j.fromNormal(j.angle.quantile(p)) }
func (j johnsonSU) sampler(s *Stream) fill     { return j.angle.sampler(s).then(j.fromNormal) }
