package dist

import (
	"errors"
	"fmt"
	"math"
)

// Adapt makes a Distribution of anything with a CDF, such as a value of gonum's distuv. The methods of d must be safe
// for concurrent use, and always give the same answers.
//
// The CDF defines the law. Adapt uses d's Quantile, Survival, Prob and LogProb where they agree with it, and d's Mean
// and Variance unless they are NaN. It works out whatever is left. The CDF may panic or be NaN below its support;
// anywhere else that is an error, as is a CDF that falls, leaves [0, 1] or does not reach both.
//
// Draws invert the numbers of a [Stream] through a table, so d's own Rand is never called.
// No expression describes the result, so a model file cannot hold it.
func Adapt(d interface{ CDF(x float64) float64 }) (Distribution, error) {
	if d == nil {
		return nil, errors.New("there is nothing to adapt; give a value with a CDF method")
	}
	if ours, ok := d.(Distribution); ok {
		return ours, nil
	}
	a, err := adapt(d.CDF, methodsOf(d))
	if err == nil && a.table.whole { // a CDF that takes ⌊x + 1⌋ steps up just before each whole number
		a, err = adapt(func(x float64) float64 { return d.CDF(math.Floor(x)) }, a.own)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot adapt the %T: %w", d, err)
	}
	a.logDensity = a.soundDensity()
	a.mean, a.variance = a.moments()
	return a, nil
}

// adapt finds the support of a CDF, and tabulates it.
func adapt(cdf func(float64) float64, own methods) (*adapted, error) {
	survey := survey{given: cdf}
	a := &adapted{own: own, cdf: survey.bound()}
	if survey.fault == nil {
		a.low, a.high = a.end(lowerTail), a.end(upperTail)
		a.table = survey.tabulate(a.cdf, a.edge(lowerTail, a.low), a.edge(upperTail, a.high))
	}
	return a, survey.fault
}

// adapted is a Distribution that rests on a CDF from outside.
type adapted struct {
	own            methods
	cdf            boundedCDF
	table          *inverseTable
	logDensity     func(x float64) float64
	low, high      float64
	mean, variance float64
}

// methods are those that an adapted value may have. One that is missing, or panics, gives NaN.
type methods struct {
	quantile, survival, prob, logProb func(float64) float64
	mean, variance                    float64
}

func methodsOf(d interface{ CDF(x float64) float64 }) methods {
	missing := func(float64) float64 { return math.NaN() }
	m := methods{missing, missing, missing, missing, math.NaN(), math.NaN()}
	if d, ok := d.(interface{ Quantile(float64) float64 }); ok {
		m.quantile = guarded(d.Quantile)
	}
	if d, ok := d.(interface{ Survival(float64) float64 }); ok {
		m.survival = guarded(d.Survival)
	}
	if d, ok := d.(interface{ Prob(float64) float64 }); ok {
		m.prob = guarded(d.Prob)
	}
	if d, ok := d.(interface{ LogProb(float64) float64 }); ok {
		m.logProb = guarded(d.LogProb)
	}
	if d, ok := d.(interface{ Mean() float64 }); ok {
		m.mean = guarded(func(float64) float64 { return d.Mean() })(0)
	}
	if d, ok := d.(interface{ Variance() float64 }); ok {
		m.variance = guarded(func(float64) float64 { return d.Variance() })(0)
	}
	return m
}

// guarded gives NaN where f panics.
func guarded(f func(float64) float64) func(float64) float64 {
	return func(x float64) (y float64) {
		defer func() {
			if recover() != nil {
				y = math.NaN()
			}
		}()
		return f(x)
	}
}

func (a *adapted) Mean() float64                { return a.mean }
func (a *adapted) Variance() float64            { return a.variance }
func (a *adapted) Support() (low, high float64) { return a.low, a.high }
func (a *adapted) Discrete() bool               { return a.table.discrete }
func (a *adapted) CDF(x float64) float64        { return a.cdf.at(x) }
func (a *adapted) String() string               { return a.Spec().String() }

func (a *adapted) traits() traits {
	return traits{random: a.low < a.high, whole: a.table.whole, atoms: a.table.atoms}
}

// Spec names no family. Its figures are there to tell one adapted law from another.
func (a *adapted) Spec() Spec {
	return Spec{"adapted", Args{
		{"mean", Number(a.mean)}, {"variance", Number(a.variance)}, {"median", Number(a.Quantile(0.5))},
	}}
}

func (a *adapted) Sampler(s *Stream) Sampler {
	return fill(s.Fill).then(func(u float64) float64 {
		if x, ok := a.table.invert(u); ok {
			return x
		}
		return a.Quantile(u)
	})
}

// Survival prefers the value's own, which may keep its digits where 1 − CDF has lost them.
func (a *adapted) Survival(x float64) float64 {
	rest := 1 - a.CDF(x)
	if x > a.low && x < a.high {
		if own := a.own.survival(x); own >= 0 && own <= 1 && math.Abs(own-rest) <= agreement*rest+cdfNoise {
			return own
		}
	}
	return rest
}

func (a *adapted) Quantile(p float64) float64 {
	if x, ok := quantileAtEdge(a, p); ok {
		return x
	}
	if a.table.atoms {
		return a.cdf.reach(forgiving(p))
	}
	if own := a.own.quantile(p); math.Abs(a.CDF(own)-p) <= agreement*min(p, 1-p) {
		return own
	}
	return a.cdf.reach(p)
}

func (a *adapted) LogDensity(x float64) float64 {
	switch {
	case math.IsNaN(x):
		return x
	case x < a.low || x > a.high || math.IsInf(x, 0) || (a.table.whole && x != math.Floor(x)):
		return math.Inf(-1)
	}
	if x == a.low && !a.Discrete() && !math.IsInf(a.logDensity(x), 0) {
		x = above(x) // the limit from within, as formulas often fail at the very end
	}
	if own := a.logDensity(x); !math.IsNaN(own) {
		return own
	}
	return a.logSlope(x)
}

// soundDensity picks the first of LogProb and Prob that agrees with the CDF at most of a few quantiles.
// It need not at all of them, since one may fall on an atom or a corner.
func (a *adapted) soundDensity() func(float64) float64 {
	shares := []float64{0.11, 0.29, 0.47, 0.73, 0.91}
	logOfProb := func(x float64) float64 { return math.Log(a.own.prob(x)) }
	for _, own := range []func(float64) float64{a.own.logProb, logOfProb} {
		agreed := 0
		for _, p := range shares {
			if x := a.Quantile(p); math.Abs(own(x)-a.logSlope(x)) <= densityAgreement {
				agreed++
			}
		}
		if 2*agreed > len(shares) {
			return own
		}
	}
	return a.logSlope
}

// logSlope is the log density from the CDF alone: its jump at x for a discrete law, or else a central difference.
// That spans a probability of about ∛(ε·tail²), at which its own error and the CDF's rounding error ε are equal.
func (a *adapted) logSlope(x float64) float64 {
	if a.Discrete() {
		return math.Log(Between(a, below(x), x))
	}
	atom := a.cdf.atom(x)
	around := func(h float64) (mass, width float64) {
		from, to := max(a.low, min(x-h, below(x))), min(a.high, max(x+h, above(x)))
		mass = Between(a, from, to)
		if from < x {
			mass -= atom
		}
		return max(0, mass), to - from
	}
	tail := max(min(a.CDF(x), a.Survival(x)), farTail)
	wanted := math.Cbrt(cdfNoise * tail * tail)
	step := search(0, math.MaxFloat64, func(h float64) bool {
		mass, _ := around(h)
		return mass >= wanted
	})
	mass, width := around(step / 2) // half, to stop short of an atom or of the far side of a gap
	return logRatio(mass, width)
}

// below and above are the float64 values next to x.
func below(x float64) float64 { return math.Nextafter(x, math.Inf(-1)) }
func above(x float64) float64 { return math.Nextafter(x, math.Inf(1)) }
