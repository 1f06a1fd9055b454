package dist

import "math"

// GeneralizedPareto has P(X > x) = (1 + shape·x/scale)^(−1/shape) on x ≥ 0. It
// is exponential at shape 0, and ends at −scale/shape if shape is negative.
func GeneralizedPareto(shape, scale float64) (Distribution, error) {
	return newContinuous(newExcess(0, shape, scale), "generalized_pareto",
		finite("shape", shape), positive("scale", scale))
}

func generalizedParetoFamily() Family {
	return Family{
		Name:    "generalized_pareto",
		Summary: "Excesses over a threshold: P(X > x) = (1 + shape·x/scale)^(−1/shape)",
		Example: "generalized_pareto(shape=0.2, scale=1)",
		Params:  numbers("shape", "scale"),
		Build:   func(a Args) (Process, error) { return GeneralizedPareto(a.Number("shape"), a.Number("scale")) },
	}
}

// excess is the generalised Pareto law above a threshold.
type excess struct{ threshold, shape, scale, logScale float64 }

func newExcess(threshold, shape, scale float64) excess {
	return excess{threshold, shape, scale, math.Log(scale)}
}

func (e excess) support() (low, high float64) {
	if e.shape < 0 {
		return e.threshold, e.threshold - e.scale/e.shape
	}
	return e.threshold, math.Inf(1)
}

func (e excess) moments() (mean, variance float64) {
	over, index := e.scale/(1-e.shape), 1/max(e.shape, 0)
	return ifFinite(e.threshold+over, 1, index), ifFinite(over*over/(1-2*e.shape), 2, index)
}

func (e excess) logDensity(x float64) float64 {
	if e.shape == -1 { // uniform, even at the end, where the hazard is infinite
		return -e.logScale
	}
	return -e.logScale - (1+e.shape)*e.hazard(x)
}

// hazard is the cumulative hazard at x, and atHazard its inverse.
func (e excess) hazard(x float64) float64 {
	z := (x - e.threshold) / e.scale
	if e.shape == 0 {
		return z
	}
	return math.Log1p(max(-1, e.shape*z)) / e.shape
}

func (e excess) atHazard(h float64) float64 {
	if e.shape == 0 {
		return e.threshold + e.scale*h
	}
	return e.threshold + e.scale/e.shape*math.Expm1(e.shape*h)
}

func (e excess) cdf(x float64) float64      { return -math.Expm1(-e.hazard(x)) }
func (e excess) survival(x float64) float64 { return math.Exp(-e.hazard(x)) }
func (e excess) quantile(p float64) float64 { return e.atHazard(-math.Log1p(-p)) }
func (e excess) sampler(s *Stream) fill     { return byHazard(s, e.atHazard) }
