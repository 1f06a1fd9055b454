package simulate

// This file has the package's limits, defaults and tolerances, each with its reason.

// The limits that a scenario cannot raise.
const (
	maxScenarioBytes = 4 << 20
	maxStations      = 5_000
	maxSources       = 10_000
	maxFlows         = 250_000 // pairs of a source and a station that it can reach
	maxBatches       = 1_000
	maxReplications  = 1_000_000
	// maxDetailed is how many replications keep a timeline, which takes some 16 kB.
	maxDetailed = 1_000
	// maxResults bounds the sets of totals that a simulation keeps, of some 200 bytes each, and a histogram:
	// one for the whole and for each source and station, in each replication or batch.
	maxResults = 5_000_000
	// maxSteps bounds the arrivals, visits and quanta that one run can be expected to take: days of computing.
	maxSteps = 1e13
	// maxFruitless is how many events may pass without one departure, in a run that counts departures.
	maxFruitless = 20_000_000
	// Such a run may also take maxArrivalsEach arrivals for each departure, and maxSurplus more in all.
	maxArrivalsEach, maxSurplus = 100, 200_000_000
	// maxInstantEvents is how many events may happen while the clock stands still.
	maxInstantEvents = 20_000_000
	// clearlyBeyond is how many times its limit of arrivals a run must be expected to take, to be refused in advance.
	// In a case that is less clear, the run itself decides.
	clearlyBeyond = 2
	// The bounds on a weight keep a small one from vanishing in a sum with a large one.
	leastWeight, mostWeight = 1e-4, 1e8
)

// DefaultCustomers is how many departures end a run that has no duration, no count and no replay,
// unless its inputs call for more. It is the plain length.
const DefaultCustomers = 100_000

// The other values of what a Run leaves at 0.
const (
	defaultReplications    = 20
	defaultConfidence      = 0.95
	defaultMetric          = MetricSojournMean
	defaultMaxReplications = 10_000
	defaultMaxWaiting      = 2_000_000
)

// defaultByteQuantum is the quantum of drr on a link: the usual largest packet, so that every turn sends something.
const defaultByteQuantum = 1500

// How much the engine and Lindley's recursion do at a time: enough to hide the calls, little enough for the cache.
const (
	// sourceBatch is how many arrivals a source on the engine draws at a time.
	sourceBatch = 64
	// lindleyBatch is how many arrivals the recursion draws at a time.
	lindleyBatch = 512
	// pollEvents is how many events pass between two looks at the context.
	pollEvents = 1 << 12
	// toleratedCancelled is how far cancelled events may outnumber the others before they are swept from the list.
	toleratedCancelled = 16
)

// What the engine and Lindley's recursion allow for rounding error, each as a share of the value.
const (
	// quantumSlack lets work that exceeds its last quantum only by rounding error end within it.
	quantumSlack = 1e-9
	// backlogSlack has the recursion count the bytes that wait, once their time is this near to filling the buffer.
	backlogSlack = 1e-9
	// stepSlack puts a start of service that is a few last digits short of a Step within it.
	stepSlack = 0x1p-49
)

// How a scenario is checked and solved.
const (
	// chanceSlack is how far from 1 chances may add up to, through rounding, and still count as 1.
	chanceSlack = 1e-9
	// maxSolved bounds the sources and the stations of a network whose equations are solved unasked.
	maxSolved = 300
	// roundedSizeRatio is how far rounding to whole bytes may move the mean size, for a formula still to apply.
	roundedSizeRatio = 1.001
	// The traffic equations are iterated until only negligibleShare of a customer is inside, or for mostPushes steps.
	negligibleShare, mostPushes = 1e-16, 1 << 20
)

// How a run is measured.
const (
	// mostKept is how many values a Tally keeps whole, so that a case worked by hand has exact percentiles.
	mostKept = 100
	// timelineSteps is the least number of steps into which a whole run is cut. There are under twice as many.
	timelineSteps = 1000
	// mostSnapshots refuses a monitor whose rows would fill a disk.
	mostSnapshots = 1e10
	// mserBatch is the 5 of MSER-5, and mserNoise the share of the mean that it takes for rounding error.
	mserBatch, mserNoise = 5, 1e-9
	// leastForPrecision is how many replications a precision needs, as two that happen to agree prove little.
	leastForPrecision = 3
	// A round towards a precision multiplies the replications by between these two, as an early variance is rough.
	leastGrowth, mostGrowth = 1.05, 4
)

// How replications become intervals.
const (
	// slopeReach is over how many standard errors either way the slope of a histogram is taken: about the interval.
	slopeReach = 2
	// missedClumps is about what the skewness of a sum of clumps adds to a 95% interval.
	missedClumps = 2
	// fewMishaps is the count below which losses are taken to vary at least as much as independent ones.
	fewMishaps = 100
	// clumpPercent is the percentile above which sojourns are taken to clump as losses would.
	clumpPercent = 99.9
	// normalShape is the shape from which the cube root of a gamma variable is normal, to six digits of a quantile.
	normalShape = 1e4
	// leastShape is where gamma limits give way to 0 and to Student's, as for two replications at 99%.
	leastShape = 0.05
)

// When a figure rests on too little, or leaves out too much.
const (
	// fewestBeyond is how many values must lie beyond a percentile, and fewestClumpsBeyond how many independent
	// ones they must be worth. With fewer, its interval soon reaches the greatest value that was seen.
	fewestBeyond, fewestClumpsBeyond = 5, 4
	// fewestInSample is how many arrivals make a replay a sample of something, rather than a case worked by hand.
	fewestInSample = 20
	// Those left waiting at the end matter if they are fewestUnserved on average,
	// and would add unservedShare to all the waiting of the run.
	fewestUnserved, unservedShare = 2, 0.05
)

// When a result comes with a warning.
const (
	// littleTolerance is how far the two sides of Little's law may differ before a run is called short.
	littleTolerance = 0.05
	// mostOverloadWarnings keeps a large network from burying the other warnings.
	mostOverloadWarnings = 5
	// measuredSlack is how far above 1 a load that is measured must be, as the two ends of a run blur it.
	measuredSlack = 1e-3
	// briefSigmas is by how many standard errors the load of a replay must exceed 1.
	briefSigmas = 2
	// leastBatchesTested is how many batches the test of their correlation needs.
	leastBatchesTested = 8
	// batchCorrelationZ is the normal distribution's 99th percentile, for a one-sided test at 1%.
	batchCorrelationZ = 2.326
)

// Ranges. The rule itself is in package spread.
const (
	// longestPart is the most departures for which a part of an observation is run.
	longestPart = 500_000
	// delayPerCapacity is about how many percent a delay changes for each percent of capacity.
	delayPerCapacity = 2
)

// How long a run is when it gives no length. docs/trust.md has the coverage that these lead to.
const (
	// budgetSteps is the computing that a chosen length may take over 20 replications: a few seconds of one core.
	// An arrival is one step in Lindley's recursion, and a visit to a station is engineCost steps on the engine.
	budgetSteps, engineCost = 1e8, 4
	// studyBudgets is how many such budgets the variants of one study share.
	studyBudgets = 10
	// budgetSlack is the factor by which a variant may overspend, or fall short of the plain length, to share a length.
	budgetSlack = 2
	// A queue's mean from empty is low by half of its memory over the length, and has a relative variance of twice that
	// ratio. Over 20 replications the bias is a sixth of the error at wantedMemories, and a third at leastMemories.
	wantedMemories, leastMemories = 100, 20
	// warmupMemories is how many times its memory, or its time to fill, a queue is given to warm up.
	warmupMemories = 5
	// mostWarmupShare is the part of a budget that may go on warming up.
	mostWarmupShare = 0.25
	// A run of plainFillings times the time to fill needs no warm-up, as the bias is below the error of a throughput.
	// One of under leastFillings, with no warm-up, is off by over 1%.
	plainFillings, leastFillings = 2000, 100
	// A switching input should meet its rarest state wantedCycles times in each replication, and leastCycles in all.
	wantedCycles, leastCycles = 50, 30
	// Many servers should have wantedSpells of waiting in each replication, and leastSpells in all.
	wantedSpells, leastSpells = 50, 100
	// A queue that is there for under leastCongested of the time is not waited for.
	leastCongested = 0.001
	// The slowest source should send wantedArrivals in each replication, and leastArrivals in all.
	wantedArrivals, leastArrivals = 100, 100
	// Among plainPeriods, the part of a period at the end is lost in the noise. Among under leastPeriods it is not.
	plainPeriods, leastPeriods = 1000, 10
	// wholePeriodSlack is the share of a length by which it may miss a whole number of periods.
	wholePeriodSlack = 0.01
	// fewestReplications of whole periods are better than many that each see a stretch of one.
	fewestReplications = 5
	// spreadThrift is the factor by which spread replications may stay below their budget.
	spreadThrift = 4
	// A duration from shortestShift to longestShift seconds, with no warm-up, is taken for a day that starts empty.
	shortestShift, longestShift = 60 * 60, 24 * 60 * 60
	// peakSigmas is how many standard deviations above their mean the rate of many sources is taken to peak.
	peakSigmas = 5
	// What stations pass on is worked out again until it moves by under thinningSlack, or mostThinnings times.
	thinningSlack, mostThinnings = 1e-6, 20
	// A room for more than mostPlaces is taken to lose only an overload.
	mostPlaces = 10_000
)

// When a tail or a skew comes with a warning.
const (
	// mostTailWarnings keeps a large network from burying the other warnings.
	mostTailWarnings = 3
	// Values too rare to be met may make up leastUnmet of a mean, or unmetOfReach of how far its interval reaches.
	leastUnmet, unmetOfReach = 0.002, 0.2
	// A moment of a tail is integrated over momentPoints, to a little beyond the quantile 1 − rarestQuantile.
	momentPoints, rarestQuantile = 200, 1e-15
	// A tail is light if that quantile is under lightTailReach times the largest value met. The exponential's is 3.
	lightTailReach = 3.1
	// mostSkew is the skewness of the mean of the replications beyond which Student's interval misses too often.
	// It is 1 at most, when one replication stands alone, and it is judged only among fewestSkewed or more.
	mostSkew, fewestSkewed = 0.75, 10
	// skewedReach is the share of its mean that such an interval must reach, for the skew to matter.
	skewedReach = 0.1
)
