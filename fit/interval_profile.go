package fit

import (
	"context"
	"math"
	"slices"
)

// farthest is the coordinate, mostly a logarithm, beyond which a parameter is taken to have no end.
const farthest = 12

// needsProfile reports a likelihood that is far from quadratic: it has corners, a bound of the
// support is searched for, or its peak is not curved. A mixture's profile would take too long.
func (c *candidate) needsProfile(curved bool) bool {
	m := c.model
	flat := !curved && m.parts == 0 && !m.frees(order)
	return m.method != Moments && (m.kinked || m.frees(lowBound, highBound) || flat)
}

// startsInRange reports a fitted shift below values of which the least is known only by a range, as a rounded one
// is. The likelihood then has a corner where the shift leaves that range, and its curvature there means nothing.
func (c *candidate) startsInRange() bool {
	m, e := c.model, c.evidence
	fitted := m.isFree(m.shiftAt()) && c.law.shift != 0 && !m.domain.discrete() && m.method != Moments
	return fitted && m.parts == 0 && (len(e.points) == 0 || e.floor < e.points.least())
}

// profileIntervals gives each searched parameter the values at which the
// log-likelihood, with the others refitted, is within z95²/2 of its maximum.
func (c *candidate) profileIntervals(ctx context.Context) {
	m := c.model
	m.slack, m.axes = loose/4, nil
	chart := m.chart(c.evidence, c.p)
	x, best := chart.coordinates(), m.logLikelihood(c.p, c.evidence)
	_, at := m.listed(c.p)
	for j, i := range chart.moving {
		end := func(direction float64) float64 {
			inside := c.p // the furthest refit that is within the interval
			distance := crossing(2/math.Sqrt(c.evidence.n), farthest+math.Abs(x[j]), func(distance float64) float64 {
				held := m.holding(i, chart.value(j, x[j]+direction*distance))
				p := held.search(ctx, c.evidence, held.impose(slices.Clone(inside)))
				root := math.Sqrt(2 * max(0, best-held.logLikelihood(p, c.evidence)))
				if root < z95 {
					inside = p
				}
				return root
			})
			value := chart.value(j, x[j]+direction*distance)
			if direction*distance == math.Inf(1) && chart.roles[j].isBound() {
				return math.Copysign(distance, value-c.p[i]) // the chart itself stops short
			}
			return value
		}
		a, b := end(-1), end(1)
		param := &c.Params[slices.Index(at, i)]
		if param.Low, param.High = min(a, b), max(a, b); i == m.shiftAt() {
			param.Low = max(param.Low, lowestShift(c.evidence))
		}
	}
}

// crossing finds where f, which rises from 0 at 0 and is roughly a straight line, reaches z95.
// It is +Inf if f has not by limit.
func crossing(guess, limit float64, f func(float64) float64) float64 {
	low, high := 0.0, math.Inf(1)
	for range 20 {
		y := f(guess)
		switch {
		case math.Abs(y-z95) < 0.03:
			return guess
		case y > z95:
			high = guess
		case guess > limit:
			return math.Inf(1)
		default:
			low = guess
		}
		if guess *= min(4, z95/y); guess <= low+(high-low)/20 && finite(high) || guess >= high {
			guess = (low + high) / 2
		}
	}
	return guess
}
