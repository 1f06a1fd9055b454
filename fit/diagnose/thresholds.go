package diagnose

// Level is the p-value below which one test raises an alarm.
const Level = 0.001

// The tests of order.
const (
	leastSeries = 20 // values needed for a test of order
	leastSteps  = 7  // rises or falls, with none the other way, for a sample to count as sorted
	testedLags  = 10
	shownLags   = 40
	// Dependence matters if one correlation reaches leastCorrelation, or those tested add up to leastCorrelationSum.
	leastCorrelation, leastCorrelationSum = 0.02, 0.05
	// mostBlur is the correlation that rounding may cause before values are summed to hide it.
	mostBlur = 0.01
	// leastTrend is the correlation with position that matters.
	leastTrend   = 0.03
	trendBatches = 20
)

// The index of dispersion and the Hurst estimate.
const (
	leastBlocks      = 16  // a variance from fewer is too rough to show
	hurstFrom        = 3   // the first scale, 2³ values, past the short-range effects
	leastHurstScales = 4   // points for the line
	mostHurstWeight  = 256 // so that the many short blocks do not drown the long
)

// The tail and the outliers.
const (
	leastTail       = 10 // largest values, to estimate an index
	leastTailJudged = 40 // and to say that the variance is infinite

	leastForOutliers = 10 // values
	mostOutliers     = 10 // at each end
	mostYardstick    = 50 // spacings with which an outlier's is compared
)

// A pile at a time-out.
const (
	mostOvershoot        = 0.02 // of the limit, by which values may pass it
	leastLevelsUnderPile = 15   // different values
	// A pile has pileOverRival times as many values, and pileMargin more, as the commonest of the pileNeighbours
	// values below it, and as a stretch below it that is pileStretch times its width.
	pileOverRival, pileMargin, pileNeighbours, pileStretch = 2, 4, 5, 3
)

// The modes.
const (
	leastForModes = 20 // values
	mostCells     = 48
	// valleyZ is the contrast that a valley must have with both sides. The flat
	// density, which is the hardest case, gives one at most three times in a thousand.
	valleyZ = 2.4
	// valleyDepth is the most that a valley's density may be, as a share of either side's.
	valleyDepth = 0.7
)

// Bit rates.
const (
	leastMeanPacket = 28   // bytes, for sizes with no unit to pass for packets: the headers of IP and UDP
	usualWindow     = 1e-3 // the shortest for a peak, in data of a second or more
	slack           = 1e-6 // the share of a window by which a difference of times may be out
)
