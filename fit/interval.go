package fit

import (
	"context"
	"math"
	"slices"

	"github.com/fitq/fitq/fit/internal/optimize"
)

// listed spells a list of parameters out as it is reported:
// with a mixture's last weight, and without a shift or atom that the model lacks.
func (m model) listed(p []float64) (params []Param, at []int) {
	nan := math.NaN()
	for i, param := range m.all() {
		if i < len(m.params) || m.isFree(i) || p[i] != 0 {
			params, at = append(params, Param{param.name, param.part, p[i], nan, nan}), append(at, i)
		}
		if m.parts > 0 && i == len(m.params)-1 {
			last := allWeights(p[:len(m.params)], m.parts)[m.parts-1]
			params, at = append(params, Param{param.name, m.parts, last, nan, nan}), append(at, -1)
		}
	}
	return params, at
}

// curvatureIntervals gives Wald's intervals, on the scales that the search uses
// (logarithms, for the most part), and reports whether it could. They are x ± z95·√(H⁻¹/n), where H
// is the Hessian of the negative log-likelihood of one observation, so they need a smooth peak.
func (c *candidate) curvatureIntervals(ctx context.Context) bool {
	m, e := c.model.relaxed(), c.evidence
	_, at := m.listed(c.p)
	chart := m.chart(e, c.p)
	pinned := c.edgeIntervals(at, chart)
	if m.method == Moments || m.kinked && !pinned {
		return false
	}
	x := chart.coordinates()
	if len(x) == 0 {
		return pinned
	}
	axes, ok := optimize.Covariance(m.cost(ctx, e, chart), x)
	if !c.model.frees(order) {
		c.model.axes = axes
	}
	if !ok || m.frees(order) { // holding an order would understate the other errors
		return false
	}
	// margin is z95 standard errors of a sum of the coordinates, each times its slope.
	margin := func(slope func(j int) float64) float64 {
		variance := 0.0
		for _, axis := range axes {
			along := 0.0
			for j, step := range axis {
				along += slope(j) * step
			}
			variance += along * along / e.n
		}
		return z95 * math.Sqrt(variance)
	}
	for k, i := range at {
		param := &c.Params[k]
		if j := slices.Index(chart.moving, i); j >= 0 {
			half := margin(func(other int) float64 { return indicator(other == j) })
			a, b := chart.value(j, x[j]-half), chart.value(j, x[j]+half)
			if param.Low, param.High = min(a, b), max(a, b); c.model.all()[i].role == order {
				param.Low, param.High = max(1, math.Round(param.Low)), math.Round(param.High)
			}
		} else if i < 0 { // the last weight, whose log odds fall as the others' rise
			w := param.Value
			half := margin(func(j int) float64 {
				other := c.p[chart.moving[j]]
				isWeight := chart.roles[j] == share && chart.moving[j] < len(m.params)
				return indicator(isWeight) * other * (1 - other) / (w * (1 - w))
			})
			param.Low, param.High = w/(w+(1-w)*math.Exp(half)), w/(w+(1-w)*math.Exp(-half))
		}
		if i == m.shiftAt() && !math.IsNaN(param.Low) && e.floor >= 0 {
			param.Low = max(param.Low, 0)
		}
	}
	return true
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// edgeIntervals serves the bounds that sit on an extreme value, and reports whether there are any. The
// true bound lies beyond it by an exponential distance with rate n·density, so within ln(20)/rate.
func (c *candidate) edgeIntervals(at []int, chart *chart) (pinned bool) {
	all := c.model.all()
	for k, i := range at {
		if i < 0 || !c.model.isFree(i) || slices.Contains(chart.moving, i) || !all[i].role.isBound() {
			continue
		}
		param := &c.Params[k]
		density := math.Exp(c.law.base.LogDensity(param.Value - c.law.shift))
		reach := math.Log(20) / (c.evidence.n * (1 - c.law.atom) * density)
		if param.Low, param.High = param.Value-reach, param.Value; all[i].role == highBound {
			param.Low, param.High = param.Value, param.Value+reach
		}
		pinned = true
	}
	return pinned
}
