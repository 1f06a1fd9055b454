// Package warn spells the code of every warning, once. Package datasets offers
// each to users, and says what it means.
package warn

// Reading data.
const (
	Assumed           = "assumed"
	CutShort          = "cut-short"
	DroppedPackets    = "dropped-packets"
	LongGap           = "long-gap"
	MissingIntervals  = "missing-intervals"
	NegativeDurations = "negative-durations"
	Offload           = "offload"
	RaggedRows        = "ragged-rows"
	SkippedRows       = "skipped-rows"
	Unordered         = "unordered"
)

// What the data are like.
const (
	Censored         = "censored"
	Dependence       = "dependence"
	HeavyTail        = "heavy-tail"
	MixedPopulations = "mixed-populations"
	NotPoisson       = "not-poisson"
	Outliers         = "outliers"
	Overdispersed    = "overdispersed"
	Rounded          = "rounded"
	SeveralModes     = "several-modes"
	Sorted           = "sorted"
	Trend            = "trend"
	UnknownShape     = "unknown-shape"
)

// Models.
const (
	Atom          = "atom"
	Estimated     = "estimated"
	Independent   = "independent"
	MeanDiffers   = "mean-differs"
	Merged        = "merged"
	MissingShift  = "missing-shift"
	NoAdequateFit = "no-adequate-fit"
	NoSizes       = "no-sizes"
	OpenBin       = "open-bin"
	PoorFidelity  = "poor-fidelity"
	Rate          = "rate"
	Shift         = "shift"
	Truncated     = "truncated"
	Unobserved    = "unobserved"
	Untested      = "untested"
	WholeTrace    = "whole-trace"
)

// Writing traces and exports.
const (
	GapsOnly = "gaps-only"
	Negative = "negative"
	Padded   = "padded"
	Range    = "range"
	Table    = "table"
	Unit     = "unit"
)

// Simulation and studies.
const (
	Constant       = "constant"
	NoAlternatives = "no-alternatives"
	NoFormula      = "no-formula"
	NoSolution     = "no-solution"
	Overloaded     = "overloaded"
	Precision      = "precision"
	ScaledBursts   = "scaled-bursts"
	ShortRun       = "short-run"
	UnknownError   = "unknown-error"
	Unpooled       = "unpooled"
	Unreached      = "unreached"
	Unseen         = "unseen"
	Unserved       = "unserved"
	Unstable       = "unstable"
	Unused         = "unused"
	ZeroMetric     = "zero-metric"
)
