package empirical

// The thresholds of this package. docs/empirical.md quotes those that a user meets.
const (
	// leastKnots is two ends and the knot between them that keeps the mean.
	leastKnots = 3

	// By default a tail replaces the largest tailRoots·√n of n values, but at most one in tailOneIn. So it grows
	// with n while its share shrinks, as the limit theorem for excesses needs.
	tailRoots = 3
	tailOneIn = 10
	// leastExcesses is the fewest distinct values that a tail is fitted to.
	leastExcesses = 10

	// A model is warned of if its mean misses the data's by more than one of these shares.
	sampleMeanTolerance = 0.05 // of a sample, whose two ends get half weight
	statedMeanTolerance = 0.01 // of a histogram, whose bins cannot give the mean that it states
	// sameMeanTolerance is the share within which two means differ only by rounding.
	sameMeanTolerance = 1e-9
)
