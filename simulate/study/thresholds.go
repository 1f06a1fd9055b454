package study

// Every study.
const (
	// defaultConfidence is that of a scenario that names none.
	defaultConfidence = 0.95
	// roundingError is the relative difference below which two runs have only added up the same times differently.
	roundingError = 1e-11
)

// Sweeps.
const (
	// maxPoints is the most points that a sweep may have.
	maxPoints = 10_000
	// defaultSteps divide a range that names no step.
	defaultSteps = 10
	// steppingError is the share of a range by which rounding may carry the last step past its end.
	steppingError = 1e-12
)

// DefaultChange is the share by which [Sensitivity] changes each input, unless its [Probe] gives another.
const DefaultChange = 0.05

// An elasticity of 1 passes an input's error on unchanged, and one within a half of that is called proportional.
const (
	lowElasticity  = 0.5
	highElasticity = 1.5
)

// Solving.
const (
	// tolerance is how near, in proportion, the settings that bracket the answer must come.
	tolerance = 0.004
	// nearZero is the share of the range that ends a search towards 0, which no proportion would.
	nearZero = 1e-9
	// trialDigits are the significant digits of a setting that is tried: enough for the tolerance.
	trialDigits = 4
	// stride is the greatest factor between a setting that passes and the next
	// to be tried, since a run that is deep in overload can take very long.
	stride = 4
	// mostDoubt is how many times a target's bound an interval may reach, for its mean still to count as an answer.
	// A count of losses is that well known from about eight independent ones.
	mostDoubt = 2
	// glanceEffort is the share of the budget with which a setting that needs a long run is tried first.
	glanceEffort = 0.1
)

// Input uncertainty.
const (
	defaultDraws = 200
	maxDraws     = 1_000_000
	// drawsPerInput is the fewest from which an input's share of the variance can be told.
	drawsPerInput = 20
	// noiseRisk is the chance that a replication's variance exceeds the bound that is taken for it.
	noiseRisk = 0.05
	// collinear is the share of its length below which what a regressor adds to the others is only rounding.
	collinear = 1e-9
)

// The sketch of n observations.
const (
	// It has quantilesPerRoot·√n even steps, within these bounds: well under the sampling error of a probability.
	quantilesPerRoot = 20
	fewestQuantiles  = 256
	mostQuantiles    = 4096
	// tailStep is the greatest step, as a share of the probability that is left.
	tailStep = 0.02
	// It ends where unseenTail of one observation is left, or thinnestTail of the probability.
	unseenTail   = 0.01
	thinnestTail = 1e-12
)

// halvedParts is how many parts traffic is cut into, of which a draw of its error keeps half.
// Fewer would give too few different halves, and more would cut long bursts apart.
const halvedParts = 8
