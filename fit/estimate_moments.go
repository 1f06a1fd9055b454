package fit

import (
	"errors"
	"fmt"
	"math"

	"github.com/fitq/fitq/fit/internal/optimize"
)

// matchMoments moves the start p until the model has the data's mean and, if two parameters are free, its variance.
// It brings asinh²((μ − mean)/sd) + log²(σ²/variance) to 0; both terms are free of the unit and grow slowly.
func (m model) matchMoments(e *evidence, p []float64) ([]float64, error) {
	values, ok := e.recorded()
	switch {
	case !ok:
		return nil, errors.New("censored values and open bins have no moments; fit by likelihood")
	case m.free() > 2:
		return nil, fmt.Errorf("a mean and a variance cannot settle its %d parameters; fix some, or fit by likelihood",
			m.free())
	}
	mean, variance := values.moments()
	both := m.free() == 2
	miss := func(p []float64) (inMean, inVariance float64) {
		l, err := m.law(p)
		if err != nil {
			return math.Inf(1), 0
		}
		if both {
			inVariance = math.Log(l.base.Variance() / variance)
		}
		return math.Asinh((l.base.Mean() - mean) / math.Sqrt(variance)), inVariance
	}
	cost := func(p []float64) float64 {
		if a, b := miss(p); finite(a + b) {
			return a*a + b*b
		}
		return math.Inf(1)
	}
	if m.params[0].role == order && m.isFree(0) { // the variance settles the order, and the mean the other
		if m.isFree(1) && m.domain == positives {
			p[0] = max(1, math.Round(mean*mean/variance))
		} else if !m.isFree(1) {
			p[0] = max(1, math.Round(mean/p[1]))
		}
		both = false
	}
	p = m.lighten(p, cost)
	c := m.recast(location, lowBound, highBound).chart(e, p) // the bounds may go anywhere
	if len(c.moving) == 0 {
		return p, nil
	}
	charted := func(x []float64) float64 { return cost(c.params(x)) }
	p = c.params(optimize.Newton(charted, c.coordinates(), 1e-5, 1e-22, mostSteps))
	if cost(p) > 1e-10 {
		return nil, errors.New("no member of it has the data's mean and variance")
	}
	if math.IsInf(m.logLikelihood(p, e), -1) {
		return nil, errors.New("the member with the data's moments cannot hold all of the values; fit by likelihood")
	}
	return p, nil
}

// lighten thins the tail of a start until it has the moments to compare.
func (m model) lighten(p []float64, cost optimize.Objective) []float64 {
	for tries := 0; tries < 12 && math.IsInf(cost(p), 1); tries++ {
		for i, param := range m.params {
			if m.isFree(i) && param.role == shape {
				p[i] *= 2
			} else if m.isFree(i) && param.role == skew {
				p[i] /= 2
			}
		}
	}
	return p
}
