// Package fit chooses a probability distribution for measured data, and says how far to trust it.
//
// [Distributions] fits every family that can hold the data, tests each fit,
// ranks them by BIC and picks the lowest score among those that the data do not
// refute, or the empirical model if they refute all.
// Exact, rounded, binned, censored and truncated observations share one
// likelihood, in which each is a point or an interval with a weight.
package fit

// The files follow the steps of a fit, which distributions.go runs:
//
//	data_*      the inputs are pooled, their rounding is found, and they become evidence
//	family*     the table of families, each with its parameters' roles and a first estimate
//	estimate*   the likelihood, and the search for its maximum
//	goodness_*  the tests, the errors against the data, and whether a fit is adequate
//	rank        the ranking by BIC
//	choose      the score, and the choice by it
//	target      keeping to the models that another tool can write
//	interval*   the parameters' 95% intervals
//	result*     the verdict, the warnings, the model to save and the JSON
//	groups*     a fit for each group of the values, and the test of whether they can be pooled
//
// thresholds.go has the numbers at which a judgement turns.
