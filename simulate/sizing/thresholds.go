package sizing

// The search.
const (
	// mostLoad is the highest load of a link that is offered. At 1, a queue would grow without bound.
	mostLoad = 0.99
	// The search gives up at greatestCapacity bit/s or greatestBuffer bytes, and tries firstBuffer first.
	greatestCapacity = 1e15
	greatestBuffer   = 1e13
	firstBuffer      = 1e5
	// It finds the answer to within the factor fineTolerance.
	fineTolerance = 1.002
	// It starts from the answer with these strides, and stops at these tolerances,
	// for the ends of the interval and for the parts that give the range.
	nearStride, nearTolerance = 1.01, 1.005
	partStride, partTolerance = 1.2, 1.02
)

// What is drawn, in packets.
const (
	// The runs hold usualPackets in all unless more are needed, and never more than mostHeld, which take 64 MB.
	// In bundles, that may stand for up to mostDrawn.
	usualPackets = 3e6
	mostHeld     = 8_000_000
	mostDrawn    = 40e6
	// There are at least fewestRuns, and ampleRuns if they can be afforded. There are at most mostRuns,
	// or mostSpreadRuns where they must stand for a period that is too long to draw.
	fewestRuns, ampleRuns    = 4, 8
	mostRuns, mostSpreadRuns = 64, 256
	// A run has at least shortestRun packets, and packetsInStart for each user, which is what it costs to start one.
	shortestRun    = 10_000
	packetsInStart = 500
	// It is also queuesInRun times as long as the queue at stake, and memoriesInRun times the traffic's memory.
	queuesInRun   = 50
	memoriesInRun = 20
	// The runs together hold cyclesWanted of the traffic's rare states, and eventsWanted lost or late packets.
	cyclesWanted = 1000
	eventsWanted = 1000
	// bundlesInQueue is the fewest bundles that the shortest queue at stake may consist of.
	bundlesInQueue = 200
	// longestPart is the packets at which the run of a part of many users is cut short.
	longestPart = 250_000
)

// When the range is widened, with a warning.
const (
	// eventsNeeded is the fewest lost or late packets by which the runs can judge a target. They come in clumps.
	eventsNeeded = 50
	// Data in which a target allows fewer than eventsInData add doubtPerDecade, in the logarithm of
	// the answer, for each factor of ten by which they fall short.
	eventsInData   = 3
	doubtPerDecade = 0.2
	// mostMissed is the greatest share of a run, or of the data, that a delay at stake may be.
	mostMissed = 0.05
	// leastPacket is the bytes in a bare IP header.
	leastPacket = 20
	// mostOffMean is how far the runs' mean bit rate may be from the traffic's, in the logarithm.
	mostOffMean = 0.1
)

// Figures.
const (
	// A curve has curvePoints, from the answer over curveReach to the answer times it.
	curvePoints = 13
	curveReach  = 2.5
	// The capacity is found for userPoints numbers of users, which span at most the factor
	// usersReach and go up to at least fewestUsersDrawn.
	userPoints       = 5
	usersReach       = 100
	fewestUsersDrawn = 50
)
