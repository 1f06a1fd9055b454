package traffic

// Judging a model against its trace.
const (
	// GoodMiss is the most by which a [Good] model's mean delay may be too high or too low, as a factor.
	GoodMiss = 2
	// The others' limits follow from how closely each can be known. Loss is the far tail of the queue, and
	// swings widely with a small change in it; a capacity hardly does, and is what gets paid for.
	goodP99Miss, goodLossMiss, goodCapacityMiss = 2, 3, 1.5
	// A miss beyond its limit is put down to chance if the logarithm of the trace's figure is
	// within judgedDeviations standard deviations of the mean of the runs'.
	judgedDeviations = 3
	// Losses are compared after adding fewLost arrivals to each, or targetLoss if that is more.
	fewLost = 10
	// sameRate is the factor by which a model's mean rate may differ from the trace's without a warning,
	// in a trace of more than leastForRate arrivals. That of a shorter one is too uncertain to compare.
	sameRate, leastForRate = 1.05, 50
	// steadyHalves is the factor by which the rates of a trace's halves may differ without a warning.
	steadyHalves = 1.1
	// coarseClock is the tick, as a share of the mean gap, beyond which rounding may explain a poor verdict.
	coarseClock = 0.3

	defaultRuns    = 20
	mostRuns       = 10_000
	mostLoads      = 100
	leastValidated = 8 // arrivals
)

// The capacities that a model and its trace need.
const (
	// The tighter target of delay is the power of ten nearest to targetGaps mean gaps. The other is ten times that.
	targetGaps = 2
	// The target of loss is targetLoss percent, with room for targetArrivals of the mean size.
	targetLoss, targetArrivals = 0.1, 100
	// A search first steps by the factor firstStride, and ends within the factor capacityPrecision.
	firstStride, capacityPrecision = 1.08, 1.02
	// mostHeadroom is the capacity, over the mean rate, beyond which a target is taken to be out of reach.
	mostHeadroom = 1e9
)

// Choosing among the processes.
const (
	// A model is about as good as the best if it misses by at most this factor more.
	aboutAsGood = 1.1
	// A miss that is within chance is forgiven up to this factor. There is no such
	// bound for independent arrivals in which no test finds dependence.
	mostForgiven = 1.3
	// chanceDeviations is how far the logarithm of the trace's delay may lie from the mean of the runs'.
	chanceDeviations = 3.5
	// mostDistance is the K-S distance by which a process's gaps may differ from the trace's, beyond chance.
	mostDistance = 0.02
	// mostDrift is the share of the arrivals by which a trace may run ahead of a steady rate, or behind it,
	// before a model must keep its clock. That is measured at the ends of driftWindows equal windows.
	mostDrift, driftWindows = 0.05, 64
	// rareDistance is what Kolmogorov's limit passes less than once in a thousand.
	rareDistance = 2
	// Sizes go with gaps if their rank correlation is beyond both leastCoupling and couplingErrors standard errors,
	// among at most mostCoupled arrivals.
	leastCoupling, couplingErrors, mostCoupled = 0.1, 3.5, 50_000
	// runsVetted is how often a model is run to see that it would be validated as Good.
	runsVetted = 8
	// arrivalsTried is about how many arrivals of each candidate go through the links.
	arrivalsTried = 1_500_000
	// leastTries and mostTries bound the runs among which those arrivals are shared.
	leastTries, mostTries = 4, 100
)

// Fitting a process.
const (
	// mostListedSizes is how many different sizes a model lists one by one; more are interpolated.
	mostListedSizes = 1600
	// leastArrivals is what an MMPP or a cascade needs to learn from.
	leastArrivals = 50
	// A Gauss-Markov model is doubted if the partial correlation at lag 2 is beyond both
	// leastPartial and partialErrors standard errors.
	leastPartial, partialErrors = 0.1, 3
)

// A rate that follows the clock.
const (
	mostSteps       = 10_080     // in a period: a week of minutes
	mostChosenSteps = 672        // where no step is given: a week of quarter hours
	mostTriedSteps  = 96         // by Auto in less than a week, so that the rates do not merely copy the trace
	mostIntervals   = 10_000_000 // steps in the whole trace

	// harmlessOverreach is the share of the arrivals that steps may put into hours when, say,
	// a shop was shut, before a finer step is preferred.
	harmlessOverreach = 0.05
)

// Testing whether arrivals are Poisson. They pass if p is at least significance, or if
// the misfit is too small to matter.
const (
	significance    = 0.01
	closeDistance   = 0.02 // K-S, of the times within a step
	closeDispersion = 0.1  // by which the variance of the counts over their mean exceeds 1
)
