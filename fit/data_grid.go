package fit

import "math"

// A grid is the values that rounding leaves: origin plus the multiples of step. The zero grid is no rounding.
type grid struct {
	step, origin float64
	// digits, if above 0, is how many significant digits were kept. The step then
	// grows tenfold with each decade from step·10^digits up, as a float's does.
	digits int
	// ticked says that what was rounded was two times, of which the value is the difference.
	ticked bool
}

// decades is how many times the step has grown by x.
func (g grid) decades(x float64) int {
	if g.digits == 0 || x < g.step {
		return 0
	}
	return max(0, int(math.Log10(x)-math.Log10(g.step)+1e-12)+1-g.digits)
}

// width is the step at x.
func (g grid) width(x float64) float64 { return g.step * math.Pow10(g.decades(x)) }

// perDecade is how many values have that many digits and the same exponent.
func (g grid) perDecade() float64 { return 0.9 * math.Pow10(g.digits) }

// index is the number of the cell that holds x.
func (g grid) index(x float64) float64 {
	if g.digits == 0 {
		return math.Round((x - g.origin) / g.step)
	}
	return math.Round(x/g.width(x) + float64(g.decades(x))*g.perDecade())
}

// value is what is recorded for cell k.
func (g grid) value(k float64) float64 {
	if g.digits == 0 {
		return g.origin + k*g.step
	}
	decades := max(0, math.Floor((k-math.Pow10(g.digits-1))/g.perDecade()))
	return (k - decades*g.perDecade()) * g.step * math.Pow10(int(decades))
}

// edge is the upper edge of cell k.
func (g grid) edge(k float64) float64 {
	if g.digits == 0 {
		return g.value(k + 0.5)
	}
	return (g.value(k) + g.value(k+1)) / 2
}

// edgeNear is the edge that parts the recorded values as x does.
func (g grid) edgeNear(x float64) float64 {
	k := g.index(x)
	if g.value(k) > x+1e-9*g.step {
		k--
	}
	return g.edge(k)
}

func (g grid) snap(x float64) float64 {
	if g.step == 0 {
		return x
	}
	return g.value(g.index(x))
}

// cell is the interval that the recorded value x stands for.
func (g grid) cell(x float64) (low, high float64) {
	if g.step == 0 {
		return x, x
	}
	k := g.index(x)
	return g.edge(k - 1), g.edge(k)
}

// tick is the width of the uniform error that comes before the rounding.
func (g grid) tick() float64 {
	if g.ticked {
		return g.step
	}
	return 0
}

// matters reports whether ignoring the grid could move a test or an estimate:
// a step is a fair part of the sampling error, or some value is within a step of 0.
func (g grid) matters(ps points) bool {
	if g.step == 0 {
		return false
	}
	noticeable := g.width(ps.quantile(0.75))*math.Sqrt(ps.total()) > noticeableStep*ps.spread()
	return noticeable || math.Abs(ps.least()) < g.step/2
}

// whole reports whether every value on the grid is a whole number.
func (g grid) whole() bool {
	return g.digits == 0 && g.step >= 1 && g.step == math.Round(g.step) && g.origin == math.Round(g.origin)
}
