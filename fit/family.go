package fit

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/suggest"
)

// A domain is the values that a family can hold.
type domain int

const (
	positives domain = iota // from 0 up; these families can be shifted
	reals                   // any, or between bounds that are parameters
	counts                  // whole numbers from 0 up
	integers                // any whole numbers
)

func (d domain) discrete() bool { return d == counts || d == integers }

// A role says what range a parameter has, and how it changes with the unit of the data.
type role int

const (
	shape     role = iota // above 0, with no unit
	skew                  // any number, with no unit
	scale                 // above 0, in the data's unit
	location              // any number, in the data's unit
	logScale              // the logarithm of a scale
	share                 // between 0 and 1
	lowBound              // at or below every value
	highBound             // at or above every value
	order                 // a whole number from 1 up; the mean is proportional to it and to the next parameter
	extreme               // the least or greatest of whole values, which is never searched for
)

func (r role) isBound() bool { return r == lowBound || r == highBound }

// converted is a parameter's value once the data are multiplied by factor.
func (r role) converted(value, factor float64) float64 {
	switch r {
	case scale, location, lowBound, highBound:
		return value * factor
	case logScale:
		return value + math.Log(factor)
	default:
		return value
	}
}

type parameter struct {
	name string
	role role
	part int // in a mixture, from 1
}

// A builder makes a member of a family from its parameters.
type builder func(p []float64) (dist.Distribution, error)

// A family is what fitting needs to know about one family of distributions. Its name, domain, params,
// build and start are enough: the search, the intervals and the tests follow from the parameters' roles.
type family struct {
	name   string
	domain domain
	params []parameter
	build  builder
	// relaxedBuild, if set, is build for orders that need not be whole.
	relaxedBuild builder
	// start estimates the parameters from exact values.
	start func(ps points) []float64
	// solved says that start is the maximum of the likelihood of those values.
	solved bool
	// kinked says that the likelihood has corners, so that derivatives are no guide.
	kinked bool
	// familiar families are in every simulator and textbook, and are favoured by the score.
	familiar bool
	// onRequest families are special cases of another, and are fitted only if Options.Families names them.
	onRequest bool
	// abrupt families are densest where they start, so their best shift is the least value.
	abrupt bool
	// mayLackZeros says that the family of counts is also tried without its zeros,
	// and lacksZeros that this is that form.
	mayLackZeros, lacksZeros bool
	// refuse, if set, gives a reason why the family cannot be fitted to e, or "".
	refuse func(e *evidence) string
	// limit is like refuse, but applies only while every parameter is free.
	limit func(e *evidence) string
	// hold, if set, names parameters that e settles by convention.
	hold func(e *evidence) map[string]float64
	// degenerate, if set, refuses a maximum that is an artefact.
	degenerate func(p []float64, e *evidence) error
	// parts is the order of a mixture, or 0.
	parts int
	// next is another form of the family, such as the mixture of the next order. It is kept if its BIC is lower.
	next *family
}

// table lists every family that can be fitted. Of two fits that tie, the earlier is ranked first.
func table() []*family {
	return []*family{
		exponential(), gamma(), weibull(), lognormal(), normal(), uniform(), triangular(), beta(),
		bernoulli(), poisson(), geometric(), binomial(), negativeBinomial(), discreteUniform(), zipf(),
		erlang(), logLogistic(), pareto(), lomax(), generalizedPareto(), inverseGamma(), inverseGaussian(),
		logistic(), gumbel(), laplace(), pearson6(), burr(), johnsonSB(), johnsonSU(), pert(),
		mixture(exponentialParts(), 2), mixture(lognormalParts(), 2),
		mixture(normalParts(), 2), mixture(erlangParts(), 2),
	}
}

// Families returns the names that Options.Families takes. It also takes
// "mixture", for both normal_mixture and lognormal_mixture.
func Families() []string {
	var names []string
	for _, f := range table() {
		names = append(names, f.name)
	}
	return names
}

// familiesNamed returns those rows of the table, or those of the default ranking if there are no names.
func familiesNamed(names []string) ([]*family, error) {
	if len(names) == 0 {
		return slices.DeleteFunc(table(), func(f *family) bool { return f.onRequest }), nil
	}
	if slices.Contains(names, "mixture") {
		names = append(slices.Clone(names), normalParts().name, lognormalParts().name)
	}
	for _, name := range names {
		if name == Empirical {
			return nil, errors.New("the empirical model is not a family to fit; build it with empirical.New")
		}
		if name != "mixture" && !slices.Contains(Families(), name) {
			return nil, fmt.Errorf("there is no family %q to fit; %s", name, suggest.Name(name, Families()))
		}
	}
	return slices.DeleteFunc(table(), func(f *family) bool { return !slices.Contains(names, f.name) }), nil
}

// of1 to of4 adapt a constructor to a list of parameters.

func of1(f func(a float64) (dist.Distribution, error)) builder {
	return func(p []float64) (dist.Distribution, error) { return f(p[0]) }
}

func of2(f func(a, b float64) (dist.Distribution, error)) builder {
	return func(p []float64) (dist.Distribution, error) { return f(p[0], p[1]) }
}

func of3(f func(a, b, c float64) (dist.Distribution, error)) builder {
	return func(p []float64) (dist.Distribution, error) { return f(p[0], p[1], p[2]) }
}

func of4(f func(a, b, c, d float64) (dist.Distribution, error)) builder {
	return func(p []float64) (dist.Distribution, error) { return f(p[0], p[1], p[2], p[3]) }
}

// named makes a parameter that is no part of a mixture.
func (r role) named(name string) parameter { return parameter{name: name, role: r} }
