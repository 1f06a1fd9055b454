package generate

// The limits and thresholds of this package.

// maxNesting bounds how deep models and brackets lie inside each other.
const maxNesting = 100

// maxFileSize bounds a model file, in bytes. That of a replay takes about 20 bytes an arrival.
const maxFileSize = 1 << 30

// marginalDraws is how many values stand for a law that has no formula.
const marginalDraws = 1 << 19

// bunchingDraws is how many packets of a model show how they bunch, for traffic from counters.
const bunchingDraws = 1 << 16

// negligible is the chance of a negative value below which a model is cut at 0 without asking.
const negligible = 1e-9

// onOffSlack is the share of a gap by which it may overrun an on period and
// still end in it, so that ten gaps of 0.1 fit in a period of 1.
const onOffSlack = 1e-9

// The limits on an arrival process, which keep each batch of arrivals quick and its memory small.
const (
	mostSteps   = 10_000 // changes of state and discarded draws for each arrival, on average
	mostSources = 10_000 // samplers running side by side
)

// The limits on a Markov chain.
const (
	mostStates = 256
	// rowSlack is how far a generator's row may sum from 0, relative to its
	// diagonal, so that a matrix printed to four digits is accepted.
	rowSlack = 1e-3
)

// The limits on writing rows.
const (
	rowsAtOnce = 1024
	// maxRows is as many rows as a float64 counts exactly, and far more than a disk holds.
	maxRows = 1 << 53
	// maxAtOneInstant is how many arrivals in a row may leave the time as it was.
	maxAtOneInstant = 1 << 24
)

// The limits on users, each of whom takes from 1 to 20 kB while a run lasts.
const (
	mostUsers        = 10_000
	mostUsersSources = 100_000 // samplers of all the users together
	// arrivalsAhead is how many arrivals of each source are drawn at a time.
	arrivalsAhead = 64
)

// leastCrowd is the least factor of scaling that may have been meant as a number of users.
const leastCrowd = 2

// How traffic is joined in the middle of its life.
const (
	// spansInLife is how many of its longest time scale a user's age may be.
	spansInLife = 1 << 20
	// ageSlack is the share by which the clock of an on-off source's gaps is put forward, so that rounding
	// does not push the arrival that ends an on period into the next one.
	ageSlack = 1e-13
	// Traffic with no formula for its long-run state is run for memoriesSkipped times its memory,
	// but for the time of at least leastSkipped arrivals and at most mostSkipped.
	memoriesSkipped = 10
	leastSkipped    = 200
	mostSkipped     = 100_000
	// longestResidual is the longest time left of a gap or a period, in seconds. Sums of such times are still finite.
	longestResidual = 1e290
)

// How time scales are worked out.
const (
	// leastShare is the share of the time, or of the arrivals, below which a state is too rare to wait for.
	leastShare = 1e-3
)

// A [Cut] holds at most about mostExcerpted arrivals. It takes those of a longer run in excerptStretches stretches.
const (
	mostExcerpted    = 1 << 22
	excerptStretches = 64
	// Its parts are whole days if there are mostPartsInDay or fewer for each day. Missing time may have shortened those.
	mostPartsInDay = 2.1
	// The logarithm of its parts' rates has a standard deviation of at most mostVariation.
	mostVariation = 10
)

// The rise and fall of a user's traffic may be the time of day's if it takes leastOfDay seconds and fewestInDay arrivals.
const leastOfDay, fewestInDay = 3 * 3600, 50
