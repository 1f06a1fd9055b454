package counters

// The limits and thresholds of this package.

// What a model may hold.
const (
	leastInterval, mostInterval = 1e-6, 1e8 // seconds
	mostLength                  = 1e9       // of a piece, in intervals
	mostBytes                   = 1 << 53   // in a piece, so that a float64 counts them exactly
	// mostText is the length of the tables in a model file, which leaves room for its origin within 64 KiB.
	mostText = 60_000
	// keptShare is the share of the pieces of a long series that go to its busiest intervals, unmerged.
	keptShare = 0.3
)

// Halving stops at finest seconds, or at finestMeasured where a capture has shown how.
// It goes on, evenly, until a stretch has at most mostAtOnce packets.
const (
	finest, finestMeasured = 1e-3, 1e-4
	deepest                = 30 // halvings that a capture is measured to, which bounds the size of the tables
	mostAtOnce             = 256
	// fewPackets are shared between two halves one by one. For more, the binomial law is taken as normal.
	fewPackets = 24
)

// The imbalance that is assumed where none was measured: see [Model.assumedVariance].
const (
	// growth is 2^(2−2H) for the Hurst exponent H = 0.9, which is about that of measured Ethernet traffic.
	growth = 1.15
	// burstBytes is several packets: about TCP's first window, or a frame of video.
	burstBytes = 10_000
	// mostVariance is that of halves that typically share as 1 to 2. A wire's speed bounds real ones.
	mostVariance = 0.1
)

// Measuring imbalances.
const (
	imbalanceQuantiles = 8
	// leastWindows is how many windows of a level must fit, end to end, in what is measured.
	leastWindows = 2
	// Windows overlap, each starting 1/overlap of its length after the last.
	overlap = 4
	// A class has at least leastInClass windows, and a level at most mostClasses.
	leastInClass, mostClasses = 8, 8
)

// The sizes of packets.
const (
	sizeQuantiles = 512 // stand for their law
	rungs         = 32  // tilted laws, whose means are spread evenly from the smallest size to the largest
	rungDraws     = 1024
)
