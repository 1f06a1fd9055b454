package simulate

// The limits that a scenario cannot raise.
const (
	maxScenarioBytes = 4 << 20
	maxNesting       = 20
	maxAliased       = 1_000_000 // values that the aliases of a YAML file stand for
	maxStations      = 5_000
	maxSources       = 10_000
	maxFlows         = 250_000 // pairs of a source and a station that it can reach
	maxBatches       = 1_000
	maxReplications  = 1_000_000
	// maxDetailed is how many replications keep a histogram and a timeline, which take some 40 kB.
	maxDetailed = 1_000
	// maxResults bounds the sets of totals that a simulation keeps, of some 150 bytes each:
	// one for the whole and for each source and station, in each replication or batch.
	maxResults = 5_000_000
	// maxSteps bounds the arrivals, visits and quanta that one run can be expected to take: days of computing.
	maxSteps = 1e13
	// maxFruitless is how many events may pass without one departure, in a run that counts departures.
	maxFruitless = 20_000_000
	// Such a run may also take maxArrivalsEach arrivals for each departure, and maxSurplus more in all.
	maxArrivalsEach, maxSurplus = 100, 200_000_000
	// The bounds on a weight keep a small one from vanishing in a sum with a large one.
	leastWeight, mostWeight = 1e-4, 1e8
)

// DefaultCustomers is how many departures end a run that has no duration, no count and no replay.
const DefaultCustomers = 100_000

// The other values of what a Run leaves at 0.
const (
	defaultReplications    = 20
	defaultConfidence      = 0.95
	defaultMetric          = "sojourn_mean"
	defaultMaxReplications = 10_000
	defaultMaxWaiting      = 2_000_000
)
