package spread

const (
	// Parts is how many parts an observation is cut into.
	Parts = 4
	// A range reaches so many of the parts' standard deviations either way.
	deviations = 2.25
	// Misfit is what a model may miss of any figure of its own trace, in the logarithm.
	Misfit = 0.1

	// The parts come from fewestRuns to mostRuns runs, as many as hold about affordable arrivals.
	fewestRuns = 2
	mostRuns   = 6
	affordable = 1e6

	// Counters say nothing of the bursts within an interval. For each factor of e by which a delay is shorter, the
	// logarithm of a capacity is in doubt by doubtPerLog, which is 1.6× for a tenth, up to mostUnresolved.
	doubtPerLog    = 0.2
	mostUnresolved = 1.5

	// roundingError is the relative difference below which two figures are one.
	roundingError = 1e-9
)
