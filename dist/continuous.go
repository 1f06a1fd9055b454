package dist

import "math"

// A law is the mathematics of one family. [continuous] and [counting] wrap it
// and settle the edges once for all families, so that logDensity sees only
// finite x in the support, and the tails only x where neither is 0 by definition.
type law interface {
	support() (low, high float64)
	moments() (mean, variance float64)
	logDensity(x float64) float64
	cdf(x float64) float64
	survival(x float64) float64
	sampler(s *Stream) fill
}

// A curve is the law of a family with a density.
type curve interface {
	law
	// quantile is exact, or close to it if the law is [inexact]. p is strictly between 0 and 1.
	quantile(p float64) float64
}

// inexact marks a curve whose quantile is only a starting point for [invert].
type inexact interface{ inexactQuantile() }

// described is the part of a Distribution that any law gives directly.
type described struct {
	law       law
	spec      Spec
	low, high float64
}

func describe(l law, spec Spec) described {
	low, high := l.support()
	return described{l, spec, low, high}
}

func (d *described) Spec() Spec                   { return d.spec }
func (d *described) String() string               { return d.spec.String() }
func (d *described) Support() (low, high float64) { return d.low, d.high }
func (d *described) Sampler(s *Stream) Sampler    { return d.law.sampler(s) }

func (d *described) Mean() float64 {
	mean, _ := d.law.moments()
	return mean
}

func (d *described) Variance() float64 {
	_, variance := d.law.moments()
	return variance
}

func (d *described) LogDensity(x float64) float64 {
	switch {
	case math.IsNaN(x):
		return x
	case x < d.low || x > d.high || math.IsInf(x, 0):
		return math.Inf(-1)
	}
	return d.law.logDensity(x)
}

// continuous is a Distribution with a density.
type continuous struct {
	described
	curve curve
}

func newContinuous(c curve, family string, params ...parameter) (Distribution, error) {
	spec, err := specOf(family, params...)
	if err != nil {
		return nil, err
	}
	return &continuous{describe(c, spec), c}, nil
}

func (*continuous) Discrete() bool { return false }
func (*continuous) traits() traits { return traits{random: true} }

func (d *continuous) CDF(x float64) float64 {
	switch {
	case x > d.low && x < d.high:
		return d.curve.cdf(x)
	case x <= d.low:
		return 0
	case x >= d.high:
		return 1
	}
	return math.NaN()
}

func (d *continuous) Survival(x float64) float64 {
	if x > d.low && x < d.high {
		return d.curve.survival(x)
	}
	return 1 - d.CDF(x)
}

func (d *continuous) Quantile(p float64) float64 {
	if x, ok := quantileAtEdge(d, p); ok {
		return x
	}
	x := min(max(d.curve.quantile(p), d.low), d.high)
	if _, ok := d.curve.(inexact); ok {
		return invert(d, p, 1-p, x)
	}
	return x
}

// logDensityAtEnd is the limit, as t falls to 0, of the log of a density that
// goes as t^(power−1), given that limit for power = 1.
func logDensityAtEnd(power, ifOne float64) float64 {
	if power == 1 {
		return ifOne
	}
	return math.Copysign(math.Inf(1), 1-power)
}

// The supports that many laws share.
type (
	halfLine  struct{}
	wholeLine struct{}
)

func (halfLine) support() (low, high float64)  { return 0, math.Inf(1) }
func (wholeLine) support() (low, high float64) { return math.Inf(-1), math.Inf(1) }

// place is the location and scale of a law on the whole line.
type place struct {
	wholeLine
	location, scale float64
}

func (p place) z(x float64) float64  { return (x - p.location) / p.scale }
func (p place) at(z float64) float64 { return p.location + p.scale*z }

// logRatio is log(a/b), even where a/b would overflow.
func logRatio(a, b float64) float64 {
	if ratio := a / b; ratio > 1e-300 && ratio < 1e300 {
		return math.Log(ratio)
	}
	return math.Log(a) - math.Log(b)
}

// ifFinite is a moment of order k of a law whose upper tail falls as x^−index.
func ifFinite(moment, k, index float64) float64 {
	if index <= k {
		return math.Inf(1)
	}
	return moment
}
