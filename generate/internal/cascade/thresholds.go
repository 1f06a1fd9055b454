package cascade

// The constants that fix what a model file means are in cascade.go and beside the code that draws from it.
// Those here bear only on fitting, and may change without changing any stored model.

// Learning the splits.
const (
	// runsSampled is about how many runs of each length the splits are learnt from.
	runsSampled = 16_000
	// watchedLoad is the load of the link whose delays show which runs matter to a queue.
	watchedLoad = 0.6
	// gridSide is the number of rows, and of columns, along which classes may be cut.
	gridSide = 32
	// leastRuns are in a class, so that no class merely repeats one run of the trace.
	leastRuns = 16
	// tied is the relative difference below which two values are one but for rounding.
	tied = 1e-6
)

// Keeping the trace's peak rates.
const (
	// slowestPeak is the first rate at which the backlog is bounded, over the mean rate.
	// Slower links are left to the calibration, so that their queues still vary from run to run.
	slowestPeak = 4
	// A faster Peak is kept if its backlog is below this share of the last one's. Others would cost time to no effect.
	distinctPeak = 0.9
)

// Matching the distributions of gaps and sizes.
const (
	// valuesRanked is about how many of the cascade's values place the cuts of a Marginal.
	valuesRanked = 40_000
	// About valuesCompared gaps of the trace and of a trial are compared, and may be mostDistance apart by K-S.
	valuesCompared, mostDistance = 20_000, 0.03
	// Gaps beyond mostDistance first get deeper peaks: by firstLeeway mean sizes, by twice that more, and
	// so on for as long as each step takes the distance below the share usefulLeeway of what it was.
	firstLeeway, usefulLeeway = 2, 0.9
	// firstStretch is halved while it leaves the gaps beyond mostDistance.
	firstStretch = 0.3
	// A last cell of gaps that starts above the share openAbove of them holds only pauses, and is left open.
	openAbove = 0.998
)

// Tuning the splits on a link.
const (
	// spreadKnots and pullKnots are the numbers that are tuned, each a θ that is at most mostTheta from 0.
	spreadKnots, pullKnots, mostTheta = 5, 2, 0.6
	// slightDelay, in mean gaps, is added to both of two delays that are compared. No target asks for
	// so little, and at the lightest loads a miss within it would draw the tuning away from those that matter.
	slightDelay = 0.25
	// ridge is the cost of θ², against that of the squared misses.
	ridge = 0.02
	// probe is the change of θ by which slopes are measured.
	probe = 0.12
	// The search ends after rounds steps, or at one that moves no θ by leastMove.
	rounds, leastMove = 4, 0.005
	// A trial draws arrivalsTried arrivals, or two runs if that is more, in at most mostPairsTried pairs of runs.
	arrivalsTried, mostPairsTried = 1_000_000, 256
)

// tunedLoads are the loads, in parts of fullLoad, at which the mean delay is tuned. The first four,
// from 0.4% to 10%, are where bursty traffic meets a tight target, and where only its densest bursts queue.
var tunedLoads = [loadCount]int64{1, 4, 10, 25, 50, 75, 100, 125, 150, 175, 200, 225}

const loadCount, fullLoad = 12, 250
