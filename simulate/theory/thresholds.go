package theory

// The bounds on a formula's work, and what counts as rounding. None is a matter of statistics.
const (
	// maxStates is the most servers, or places in a queue, that a formula sums over.
	maxStates = 1_000_000
	// mostRenewalServers is the most for which G/M/m is solved exactly, as each takes a transform of the gaps.
	mostRenewalServers = 5000
	// longestLine is the most customers waiting for which the sojourn's percentiles are found by integration.
	longestLine = 2000
	// logUnlikely is the logarithm of the relative chance below which a term of a sum over a waiting line is left out.
	logUnlikely = -80
	// negligible is the probability that a list of states may leave out.
	negligible = 1e-9
	// mostWaiting ends the states of M/M/m, and mostPresent those of M/G/1, if more than that is left.
	mostWaiting = 10_000
	mostPresent = 1000

	// fullLoad is 1 but for rounding, which makes 49 × (1/49) a little less.
	fullLoad = 1 - 0x1p-50
	// wholeSlack is the share by which rounding may leave an offered load short of a whole number of erlangs.
	wholeSlack = 1e-12
	// routingSlack is how far above 1 rounding may take the sum of a station's routing chances.
	routingSlack = 1e-9
	// mostVisits to a station by one customer are taken for a loop with no exit.
	mostVisits = 1e12

	// leastNormal is the least float64 with all its digits.
	leastNormal = 0x1p-1022
	// rescaleAbove is the size at which unnormalized probabilities are scaled down, well before they overflow.
	rescaleAbove = 1e100
	// panelError is the most by which two rules of quadrature may differ on a panel that is not halved.
	panelError = 1e-13
	// quantileError is the same for an integral over the quantiles of gaps, which may have thousands of corners,
	// and for one that gives the chance of a long sojourn.
	quantileError = 1e-11
	// nearRoot is the relative distance from a root within which a ratio of two differences has lost its digits.
	nearRoot = 1e-5
	// bisections narrow a bracket to the last digit.
	bisections = 60
)

// Where the tail of an adapted law is measured.
const (
	// Its slope is taken twice: from the chance farTail to one that is tailStride times less, and as far again.
	// That ends at 1e-10, where 1 − CDF still has six digits.
	farTail    = 1e-6
	tailStride = 100
	// straightTail is the share by which the two slopes of a power law may differ. A lognormal's differ by 15%.
	straightTail = 0.02
	// steepestTail is the greatest index that is believed. The steps of a count can make a light tail look straight.
	steepestTail = 6
)
