package fit

// The numbers at which a judgement turns. Those that only trade a computation's accuracy for its speed stand beside it.

// When a fit is adequate: it passes the chi-squared test, or it is close in all three ways.
const (
	significance = 0.01 // the level of a test
	closeKS      = 0.02 // the K-S distance
	closeMean    = 0.02 // the relative error in the mean
	closeWait    = 0.10 // that in the implied wait or, for values that may be negative, in the variance
	load         = 0.8  // the utilisation at which waits are compared
)

// The score, in the units of BIC. benchmarks/regret measures what a change to these gains or loses.
const (
	unusualCost   = 3      // for a family that is not among the first to be thought of
	meanWeight    = 100    // a point for each 1% of error in the mean
	waitWeight    = 8      // and for each 13% in the wait
	mostErrorCost = 10     // the most that either error costs
	fewCountsCost = 36     // over their variance, for a density on values that look like counts
	mostEvidence  = 10_000 // the most values that the likelihood counts for
	narrowMean    = 20     // a law is as good as normal if its mean is so many standard deviations
	// A law of truncated data pays unseenWeight·log(1/share seen), up to mostUnseenCost.
	unseenWeight, mostUnseenCost = 2, 6
	sameScore                    = 100 * tight
)

// Which fits are sound, and what is said of them.
const (
	// A difference in BIC below tie is no evidence, and one above decisive very strong (Kass and Raftery, 1995).
	tie, decisive = 2, 10
	// From fewestToFit values up to fewValues, a fit may be chosen untested if √n times its K-S distance is
	// at most plausibleKS, which is about the 1% point for a fitted exponential.
	fewestToFit, fewValues, plausibleKS = 5, 30, 1.3
	// A fit misses a histogram's known mean if its relative error is above closeMean and meanErrors/√n.
	meanErrors = 3
	// wayOff is the difference in the wait that matters to a queue.
	wayOff = 0.25
	// customaryLevel is the level at which the verdict owns to a rejection by any test.
	customaryLevel = 0.05
)

// What the data are taken to be.
const (
	// nominalSize is the count that a table of shares is ranked as if it had.
	nominalSize = 1000
	// largestCounted is the greatest median of whole numbers that look like counts.
	largestCounted = 20
	// mostDigits is the most significant digits whose rounding is looked for. Finer rounding moves no test.
	mostDigits = 5
	// Rounding matters if a step is above this share of the sampling error, the interquartile range over √n.
	noticeableStep = 0.02
	// A pooled sample of fewer values than this shows too little of its rounding to be kept apart.
	fewestForOwnGrid = 30
	// Values are a list, to be drawn as they occurred, if there are at most
	// mostListed different ones, which occur leastRecurrence times on average.
	mostListed, leastRecurrence = 20, 10
	// A value is a spike if it occurs leastSpike times, is one value in spikeOneIn,
	// and is spikeOverNeighbours times as common as its two neighbours together.
	leastSpike, spikeOneIn, spikeOverNeighbours = 10, 50, 4
	// Files or periods are different populations if the test of their sameness gives a p below this.
	homogeneityLevel = significance / 2
)

// Which forms of a family are tried.
const (
	// valuesPerParameter is how many values a flexible family needs for each of its
	// parameters, unless it is asked for. With fewer its likelihood follows their accidents.
	valuesPerParameter = 7
	// valuesPerMixtureParameter is the same for a mixture, asked for or not.
	valuesPerMixtureParameter = 8
	// mostParts is the largest mixture.
	mostParts = 4
	// A family of counts is tried with an atom at 0 if its chi-squared p is below hopelessP.
	hopelessP = 1e-6
	// negligible is the chance of a negative value that a simulator cuts off unasked.
	negligible = 1e-9
)

// Truncated values, and values that are known only by ranges.
const (
	// leastSeen is the least share of a law that truncation may let through.
	leastSeen = 1e-100
	// That share is the difference of two probabilities, and is mostly rounding error below this part of them.
	leastSeenDifference = 1e-8
	// Fits within strongLead of the chosen one's BIC show how little the data settle the part that was not seen.
	strongLead = 6
	// A value that is recorded as a range with a chance above nearlyAlways is beyond the limits of measurement.
	nearlyAlways = 0.9
	// A pattern of misfit counts in the chi-squared test if ranges leave it leastVisible of its variance,
	// and visibleErrors/√n, below which so few ranges do not settle that variance.
	leastVisible, visibleErrors = 0.05, 1.5
	// Too many ranges are grouped by where their ends fall among this many edges.
	fewestRangeEdges, mostRangeEdges = 32, 200
)

// The cells of the chi-squared test.
const (
	// leastExpected is the count that a cell must expect for the chi-squared law to hold.
	leastExpected = 5
	// mostEqualCells is the most cells of equal probability.
	mostEqualCells = 100
	// mostOwnCells is the most steps of a grid that are each a cell.
	mostOwnCells = 200
)

// The bootstrap. By default it runs in rounds, and stops once every statistic has
// been exceeded often enough to make its p-value plain (Besag and Clifford, 1991).
const (
	leading           = 3 // how many of the best fits get one, besides the chosen fit
	defaultReplicates = 199
	alsoRanReplicates = 99 // for a leading fit that was neither chosen nor asked for
	roundOfReplicates = 20
	enoughExceeding   = 10
	// replicateSize is the most uncensored values that a replicate holds. The tests'
	// statistics, scaled by the size, have reached their limiting laws by then.
	replicateSize = 1000
	// These are the 0.1% points of √n·K-S, A-D and Cramér-von Mises for a law with known parameters.
	hopelessKS, hopelessAD, hopelessCvM = 1.95, 6, 1.17
)

// The intervals.
const (
	// z95 is the 0.975 quantile of the standard normal.
	z95 = 1.959963984540054
	// There are as many refits to resampled data as have mostRefitted parameters
	// in all, which bounds their cost and a model file's size.
	mostRefitted, fewestRefits = 400, 40
)
