package fit

import (
	"context"
	"math"
	"slices"

	"github.com/fitq/fitq/fit/internal/optimize"
	"github.com/fitq/fitq/internal/special"
)

// A chart maps the parameters that a search may move to coordinates with no bounds and no unit.
type chart struct {
	base           []float64 // every parameter; those that do not move keep these values
	moving         []int
	roles          []role // of those that move
	floor, ceiling float64
	spread, span   float64
}

// chart leaves out what is held, what is whole, and bounds that sit on the data's extremes.
func (m model) chart(e *evidence, p []float64) *chart {
	if p[m.atomAt()] > 0 {
		e = e.withoutZeros()
	}
	c := &chart{base: p, spread: e.rough.spread(), span: e.rough.greatest() - e.rough.least()}
	c.floor, c.ceiling = e.limits()
	for i, param := range m.all() {
		switch {
		case !m.isFree(i), param.role == order, param.role == extreme:
		case param.role == lowBound && p[i] >= c.floor, param.role == highBound && p[i] <= c.ceiling:
		case param.role == share && (p[i] <= 0 || p[i] >= 1):
		default:
			c.moving, c.roles = append(c.moving, i), append(c.roles, param.role)
		}
	}
	return c
}

// limits are as near to the data as a searched bound may come. A density that
// is infinite at its bound would gain without end by touching an exact value,
// so the bound stops a tenth of the values' spacing short.
func (e *evidence) limits() (floor, ceiling float64) {
	floor, ceiling = e.floor, e.ceiling
	if ps, last := e.points, len(e.points)-1; last > 0 {
		usual := (ps.greatest() - ps.least()) / e.n
		floor = min(floor, ps[0].x-min(ps[1].x-ps[0].x, usual)/10)
		ceiling = max(ceiling, ps[last].x+min(ps[last].x-ps[last-1].x, usual)/10)
	}
	return floor, ceiling
}

func (c *chart) coordinates() []float64 {
	x := make([]float64, len(c.moving))
	for j, i := range c.moving {
		switch value := c.base[i]; c.roles[j] {
		case shape, scale:
			x[j] = math.Log(value)
		case share:
			x[j] = math.Log(value / (1 - value))
		case lowBound:
			x[j] = math.Log((c.floor - value) / c.span)
		case highBound:
			x[j] = math.Log((value - c.ceiling) / c.span)
		default: // measured from the base
		}
	}
	return x
}

// farthestBound is the log of how many times the data's range a bound may lie beyond it.
const farthestBound = 7

// value is the j-th moving parameter at coordinate x.
func (c *chart) value(j int, x float64) float64 {
	switch base := c.base[c.moving[j]]; c.roles[j] {
	case shape, scale:
		return math.Exp(x)
	case share:
		return special.Logistic(x)
	case lowBound:
		return c.floor - c.span*math.Exp(min(x, farthestBound))
	case highBound:
		return c.ceiling + c.span*math.Exp(min(x, farthestBound))
	case location:
		return base + c.spread*x
	default:
		return base + x
	}
}

func (c *chart) params(x []float64) []float64 {
	p := slices.Clone(c.base)
	for j, i := range c.moving {
		p[i] = c.value(j, x[j])
	}
	return p
}

// cost is the negative log-likelihood of one observation. Once ctx ends it is +Inf, which ends any search.
func (m model) cost(ctx context.Context, e *evidence, c *chart) optimize.Objective {
	return func(x []float64) float64 {
		if ctx.Err() != nil {
			return math.Inf(1)
		}
		return -m.logLikelihood(c.params(x), e) / e.n
	}
}

// search maximises the likelihood over the parameters that vary continuously.
func (m model) search(ctx context.Context, e *evidence, p []float64) []float64 {
	c := m.chart(e, p)
	cost, x := m.cost(ctx, e, c), c.coordinates()
	if len(x) == 0 || math.IsInf(cost(x), 1) {
		return p
	}
	tolerance := max(m.slack/e.n, 1e-13)
	if m.kinked {
		if m.slack == loose {
			return c.params(optimize.Simplex(cost, x, 0.2, tolerance, 5*len(x)))
		}
		x = optimize.Simplex(cost, x, 0.5, tolerance, 12*len(x))
		x = optimize.Simplex(cost, x, 0.05, tolerance, 12*len(x)) // afresh, as a simplex can collapse on a kink
		return m.tidyBounds(e, c.params(x))
	}
	if len(m.axes) == len(x) {
		var arrived bool
		if x, arrived = optimize.Coast(cost, x, m.axes, tolerance); arrived {
			return c.params(x)
		}
	}
	return c.params(optimize.Newton(cost, x, e.probe(), tolerance, m.steps()))
}

// probe is the step over which a search takes differences, in standard deviations of one observation's estimate.
// Where most values are only bounds, such a deviation is long, and the step is shortened to match.
func (e *evidence) probe() float64 {
	open := 0.0
	for _, in := range e.intervals {
		open += in.weight * indicator(!finite(in.high-in.low))
	}
	return 1e-3 * math.Sqrt(max(0.01, min(1, 2*(1-open/e.n))))
}

// mostSteps bounds any search.
const mostSteps = 60

// steps bounds this model's search. A mixture with a part to spare would crawl along a
// ridge on which its CDF barely changes, and each of its steps is dear.
func (m model) steps() int {
	switch {
	case m.parts > 0 && m.slack == loose:
		return 2
	case m.parts > 0 && m.finishing:
		return mostSteps / 12
	case m.parts > 0:
		return mostSteps / 2
	case m.slack == loose || m.finishing:
		return mostSteps / 4
	}
	return mostSteps
}

// climb maximises the likelihood over the whole-number orders too, in strides that double while they gain.
func (m model) climb(ctx context.Context, e *evidence, p []float64) []float64 {
	// EM had only a few points for each interval, so its orders are first searched as if they were continuous.
	firstSearch := m.slack == tight && !m.finishing
	if firstSearch && m.parts > 0 && m.frees(order) && len(e.intervals) > 0 {
		p = m.relaxed().search(ctx, e, p)
		for i, param := range m.params {
			if param.role == order {
				p = reordered(p, i, max(1, math.Round(p[i])))
			}
		}
	}
	p = m.search(ctx, e, p)
	for i, param := range m.params {
		if param.role != order || !m.isFree(i) {
			continue
		}
		best := m.logLikelihood(p, e)
		for stride, tries := 1.0, 0; stride >= 1 && tries < mostSteps; tries++ {
			gained := false
			for _, k := range []float64{p[i] + stride, p[i] - stride} {
				q := m.withOrder(ctx, e, p, i, k)
				if score := m.logLikelihood(q, e); score > best+m.slack {
					p, best, gained = q, score, true
					break
				}
			}
			if stride /= 2; gained {
				stride *= 4
			}
		}
	}
	return p
}

// reordered sets the order p[i] to k, keeping the mean.
func reordered(p []float64, i int, k float64) []float64 {
	q := slices.Clone(p)
	q[i], q[i+1] = k, p[i+1]*p[i]/k
	return q
}

// withOrder sets the order p[i] to k, and fits the rest to it. A mixture's parts are near enough as they are.
func (m model) withOrder(ctx context.Context, e *evidence, p []float64, i int, k float64) []float64 {
	q := reordered(p, i, k)
	if k < 1 || m.parts > 0 {
		return q
	}
	return m.search(ctx, e, m.impose(q))
}

// tidyBounds moves a bound onto the outer edge of the data, where the likelihood has a corner that a search only nears.
func (m model) tidyBounds(e *evidence, p []float64) []float64 {
	low, high := math.Inf(1), math.Inf(-1)
	for _, in := range e.intervals {
		low, high = min(low, in.low), max(high, in.high)
	}
	for i, param := range m.params {
		if !m.isFree(i) || !param.role.isBound() {
			continue
		}
		q := slices.Clone(p)
		if q[i] = low; param.role == highBound {
			q[i] = high
		}
		if m.logLikelihood(q, e) >= m.logLikelihood(p, e) {
			p = q
		}
	}
	return p
}
