package series

// The thresholds of this package.

// The times of the rows.
const (
	// unevenness is the factor by which a gap may differ from the usual one and still be one interval, polled late.
	unevenness = 1.5
	// outage is the multiple of the upper quartile of uneven gaps beyond which one may be a stop in the polling.
	outage = 5
	// leastEvidence is the quasi-likelihood ratio statistic at which counts are taken to follow the gaps
	// between their rows: χ² with one degree of freedom, at the 1% level.
	leastEvidence = 6.63
)

// Running totals.
const (
	wrap = 1 << 32
	// They rise at least risesPerFall times for each fall, and risesPerDip times for each that is not to under half.
	risesPerFall, risesPerDip = 3, 20
	// With fewer than clearRises rises, the reading is said to be a guess.
	clearRises = 10
	// A fall is a wrap if that gives at most wrapSlack times the highest rate of the intervals with no fall.
	wrapSlack = 2
	// jumbo is the largest frame on a wire, in bytes.
	jumbo = 9216
)

// largestPacket is the most that a mean size can be, in bytes. It allows for frames of video counted as packets.
const largestPacket = 1 << 24
