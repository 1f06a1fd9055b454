// Package dist has probability distributions and the random streams that drive them.
//
// A law, its sampler and a stream are three things. A [Distribution] never
// changes and is safe for concurrent use. Its Sampler method ties it to a
// [Stream], and the resulting [Sampler] belongs to one goroutine.
package dist

// A Sampler draws values in batches.
type Sampler interface {
	// Fill overwrites out with the next len(out) draws. The draws do not
	// depend on how they are split among calls.
	Fill(out []float64)
}

// A Process is a law for a series of values, which may depend on each other.
// Every one that this module makes prints as its expression.
type Process interface {
	// Mean is the long-run mean: +Inf if it diverges, NaN if it is undefined.
	Mean() float64
	// Support bounds the values; either end may be infinite.
	Support() (low, high float64)
	// Sampler starts a series that draws on s, which it then owns.
	Sampler(s *Stream) Sampler
	// Spec names the family and its parameters. Its String is the expression that rebuilds the process.
	Spec() Spec
}

// A Distribution is a Process with a known law for a single value.
type Distribution interface {
	Process
	// Variance is +Inf if it diverges, NaN if it is undefined.
	Variance() float64
	// Discrete reports whether all of the probability sits on separate points.
	Discrete() bool
	// LogDensity is the logarithm of the density at x or, if the distribution
	// is Discrete, of the probability of x. It is -Inf outside the support.
	LogDensity(x float64) float64
	// CDF is P(X ≤ x).
	CDF(x float64) float64
	// Survival is P(X > x), accurate where 1 − CDF would round to 0.
	Survival(x float64) float64
	// Quantile is the least x with CDF(x) ≥ p; at 0 and 1 it is the ends of
	// the support, and outside [0, 1] it is NaN.
	Quantile(p float64) float64
}
