package fit

import (
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/fit/diagnose"
)

// Empirical is Result.Chosen when no family is adequate.
const Empirical = "empirical"

// A Result is what [Distributions] found. A number that cannot be had is NaN.
type Result struct {
	// Input says how each of the data was read.
	Input []datasets.Origin
	// N counts the observations. It is NaN for a histogram that gives only shares.
	N float64
	// Unit is the time unit of the data and of every distribution here, if it is known.
	Unit string
	// Resolution is the step that the values were taken to be rounded to, or 0 if there is no one step.
	Resolution float64
	// Fits are ranked by BIC, the best first.
	Fits    []Fit
	Skipped []Skip
	// Chosen is the family to use, or [Empirical], and Distribution is that model.
	Chosen       string
	Distribution dist.Distribution
	// Rivals are the families that the data support about as well as the chosen one.
	Rivals []string
	// Export is nil unless Options.For was set.
	Export *Export
	// Verdict says what to use and why.
	Verdict string
	// Diagnostics has an entry for each input, unless the values are all the same.
	Diagnostics []*diagnose.Findings
	// Warnings include the diagnostics, but not what the data's reader noticed. See [Result.AllWarnings].
	Warnings []datasets.Warning

	job       *job
	chosen    *candidate // nil unless a family with parameters to estimate was chosen
	likeliest *candidate // the first of Fits, with the same proviso
}

// AllWarnings returns what the data's readers noticed, and then the fit's own warnings.
func (r Result) AllWarnings() []datasets.Warning {
	var warnings []datasets.Warning
	for _, origin := range r.Input {
		warnings = append(warnings, origin.Warnings...)
	}
	return append(warnings, r.Warnings...)
}

// A Skip is a family that could not be fitted.
type Skip struct {
	Family string `json:"family"`
	Reason string `json:"reason"`
}

// A Fit is one family's best account of the data.
type Fit struct {
	Family string
	// SameAs names a better-ranked fit that these data cannot tell from this one, as when a family runs to its limit.
	SameAs string
	// Distribution is the fit, with its shift and any atom at zero.
	Distribution dist.Distribution
	// Usable is Distribution, truncated at 0 if it can be negative and the data never are.
	Usable dist.Distribution
	Params []Param
	// Free counts the parameters that were estimated.
	Free                    int
	LogLikelihood, AIC, BIC float64
	// Score is what the default fit chooses by, the lowest first: BIC, with costs added for a fitted start or end,
	// an unusual family, errors in the mean and the wait, fractional values where the data look like counts,
	// and the part of the law that truncation hid.
	Score float64
	// Comparable is false if this likelihood is a density and the first fit's
	// a mass, or the other way round. Such fits are ranked apart, after the rest.
	Comparable bool
	ChiSquared ChiSquared
	// KS, AD and CvM are the Kolmogorov-Smirnov, Anderson-Darling and Cramér-von
	// Mises tests. Only the leading fits, and those asked for by name, have p-values.
	KS, AD, CvM Test
	Errors      Errors
	// Close says that the misfit is too small to matter: a K-S distance of at most
	// 0.02, a mean within 2% of the data's and a wait within 10%.
	Close bool
	// Adequate says that the fit is Close, or has a chi-squared p of at least 0.01
	// and is near any mean that a histogram gives. Given Options.Alpha, its p must not be below that, Close or not.
	Adequate bool
}

// A Param is an estimate with its 95% interval, which is NaN for a parameter that was held fixed.
type Param struct {
	// Name is the name in the family's expression, or "shift", or "zero" for the share of an atom at 0.
	Name string
	// Part counts the parts of a mixture from 1. It is 0 for other parameters.
	Part             int
	Value, Low, High float64
}

// A Test is a statistic, with the chance that data from the fitted family would give a larger one.
type Test struct {
	Statistic float64 `json:"statistic"`
	P         float64 `json:"p"`
}

// ChiSquared is Pearson's test. P and Critical are NaN if DF is below 1.
type ChiSquared struct {
	Statistic float64 `json:"statistic"`
	DF        int     `json:"df"`
	P         float64 `json:"p"`
	// The test rejects at the level Alpha if Statistic is above Critical.
	Alpha    float64 `json:"alpha"`
	Critical float64 `json:"critical"`
	Cells    []Cell  `json:"cells"`
}

// A Cell counts the values between two edges. Censored values have a cell of their own, with NaN edges.
type Cell struct {
	Lower    float64 `json:"lower"`
	Upper    float64 `json:"upper"`
	Observed float64 `json:"observed"`
	Expected float64 `json:"expected"`
}

// Errors compare a fit, as it would be saved, with the data.
// Each is the fit's figure over the data's, less 1.
// If there are negative values, Mean and P99 are in standard deviations instead, and Wait is NaN.
type Errors struct {
	Mean     float64 `json:"mean"`
	Variance float64 `json:"variance"`
	P99      float64 `json:"p99"`
	// Wait is the mean wait in a single-server queue that the data would load
	// to 0.8: M/G/1 for service times, and Kingman's G/M/1 for a trace's gaps.
	Wait float64 `json:"wait"`
}
