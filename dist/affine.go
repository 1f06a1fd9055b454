package dist

import (
	"fmt"
	"math"
)

// Affine shifts and scales a Process or a Distribution: its values are shift +
// scale·X. The result is a Distribution whenever of is one. scale must not be 0.
func Affine[P Process](of P, scale, shift float64) (P, error) {
	var none P
	inner := Process(of)
	if nested, ok := inner.(interface{ parts() *affine }); ok {
		a := nested.parts()
		inner, scale, shift = a.of, scale*a.scale, shift+scale*a.shift
	}
	spec, err := specOf(affineFamily, finite("scale", scale).and(scale != 0, "other than 0"), finite("shift", shift))
	if err != nil {
		return none, err
	}
	spec.Args = append(Args{{"of", Part{inner}}}, spec.Args...)

	result := inner
	if scale != 1 || shift != 0 {
		a := &affine{of: inner, spec: spec, scale: scale, shift: shift, atoms: traitsOf(inner).atoms}
		if over := math.Round(1 / scale); a.atoms && math.Abs(over) > 1 && 1/over == scale {
			a.over = over
		}
		result = a
		if d, ok := inner.(Distribution); ok {
			result = affineLaw{a, d}
		}
	}
	typed, ok := result.(P)
	if !ok {
		return none, fmt.Errorf("cannot shift or scale a %T as such; "+
			"pass it as a dist.Process or a dist.Distribution", of)
	}
	return typed, nil
}

type affine struct {
	of           Process
	spec         Spec
	scale, shift float64
	atoms        bool
	// over is 1/scale where that is whole and exact values matter: 9/1000 is the float64 nearest to
	// 0.009, and 9·0.001 is not.
	over float64
}

func (a *affine) apply(x float64) float64 {
	if a.over != 0 {
		return a.shift + x/a.over
	}
	return a.shift + float64(a.scale*x) // not fused, so that every caller gets the same bits
}

func (a *affine) parts() *affine { return a }
func (a *affine) String() string { return a.spec.String() }
func (a *affine) Spec() Spec     { return a.spec }
func (a *affine) Mean() float64  { return a.apply(a.of.Mean()) }

func (a *affine) Support() (low, high float64) {
	low, high = a.of.Support()
	return min(a.apply(low), a.apply(high)), max(a.apply(low), a.apply(high))
}

func (a *affine) traits() traits {
	t := traitsOf(a.of)
	t.whole = t.whole && a.scale == math.Trunc(a.scale) && a.shift == math.Trunc(a.shift)
	return t
}

func (a *affine) Sampler(s *Stream) Sampler {
	inner := a.of.Sampler(s)
	return fill(func(out []float64) {
		inner.Fill(out)
		for i, x := range out {
			out[i] = a.apply(x)
		}
	})
}

// affineLaw is an affine of a Distribution.
type affineLaw struct {
	*affine
	law Distribution
}

func (a affineLaw) Discrete() bool    { return a.law.Discrete() }
func (a affineLaw) Variance() float64 { return a.scale * a.scale * a.law.Variance() }

// cut is the z that parts the inner values as x parts ours: X ≤ x is Z ≤ z for
// a positive scale, and Z > z for a negative one. Where single values carry
// probability, z follows apply's rounding, so that none lands on the wrong side.
func (a affineLaw) cut(x float64) float64 {
	z := (x - a.shift) / a.scale
	if !a.atoms || math.IsNaN(z) || math.IsInf(z, 0) {
		return z
	}
	slack := 0x1p-49*(math.Abs(x)+math.Abs(a.shift))/math.Abs(a.scale) + 1e-300
	first := search(z-slack, z+slack, func(z float64) bool { return (a.apply(z) > x) == (a.scale > 0) })
	return math.Nextafter(first, math.Inf(-1))
}

// inner returns the inner interval (from, to] that becomes [low, high].
func (a affineLaw) inner(low, high float64) (from, to float64) {
	from, to = a.cut(justBefore(a, low)), a.cut(high)
	return min(from, to), max(from, to)
}

func (a affineLaw) MomentsWithin(low, high float64) (mass, mean, variance float64) {
	from, to := a.inner(low, high)
	if a.atoms && !math.IsInf(from, 0) {
		from = math.Nextafter(from, math.Inf(1))
	}
	m := momentsWithin(a.law, from, to)
	return m.mass, a.apply(m.mean), a.scale * a.scale * m.variance
}

func (a affineLaw) LogDensity(x float64) float64 {
	if !a.Discrete() {
		return a.law.LogDensity((x-a.shift)/a.scale) - math.Log(math.Abs(a.scale))
	}
	from, to := a.inner(x, x)
	if k := math.Floor(to); k > from && k-1 <= from && Whole(a.law) {
		return a.law.LogDensity(k)
	}
	return math.Log(Between(a.law, from, to))
}

func (a affineLaw) CDF(x float64) float64 {
	if a.scale < 0 {
		return a.law.Survival(a.cut(x))
	}
	return a.law.CDF(a.cut(x))
}

func (a affineLaw) Survival(x float64) float64 {
	if a.scale < 0 {
		return a.law.CDF(a.cut(x))
	}
	return a.law.Survival(a.cut(x))
}

func (a affineLaw) Quantile(p float64) float64 {
	x, atEdge := quantileAtEdge(a, p)
	switch {
	case atEdge:
		return x
	case a.scale > 0:
		return a.apply(a.law.Quantile(p))
	case a.atoms:
		return invertSteps(a, p, 1-p)
	}
	return a.apply(quantileOf(a.law, 1-p, p))
}
