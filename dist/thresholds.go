package dist

// The thresholds of this package. The constants of a published method stay with that method.

// Sampling and truncation.
const (
	// widestTable is the most values that a law of counts may have in an alias table.
	widestTable = 2048
	// unreachable is a probability below that of any one outcome of 64 random bits.
	unreachable = 0x1p-70
	// leastRedrawn is the least probability of a truncated law at which redrawing is cheaper than inverting.
	leastRedrawn = 0.02
	// leastMass leaves room to scale a window's probability by a uniform draw without underflow.
	leastMass = 1e-280
	// mostTerms bounds a sum over whole numbers, which leaves out tails of negligibleTail.
	mostTerms, negligibleTail = 200_000, 1e-18
	// thinTail is the upper tail q below which 1 − q has too few of q's digits to find a quantile from.
	thinTail = 1e-4
)

// What [Adapt] asks of a CDF and of the methods beside it.
const (
	// cdfNoise is the rounding error of a good CDF: a few units in the last place of 1.
	cdfNoise = 0x1p-51
	// cdfSlack is how far a poor one may fall, or miss 0 or 1, before it is refused.
	cdfSlack = 1e-6
	// nearZero is the size below which the start of a support counts as 0.
	nearZero = 1e-300
	// agreement is the relative error in a tail's probability within which a Quantile or a Survival is trusted.
	agreement = 1e-10
	// densityAgreement is the same for a Prob or a LogProb, which is held against a numerical derivative.
	densityAgreement = 1e-3
	// A jump is an atom if it is above leastAtom, and atomContrast times the rise to the next float64 on either side.
	leastAtom, atomContrast = 1e-14, 1000
)

// How [Adapt] tabulates a CDF and follows its tails.
const (
	// inverseDegree is the degree of the polynomials, and inverseError their error as a share of the nearer tail.
	inverseDegree, inverseError = 5, 1e-10
	// Once there are manyPieces, one is not split if it has less than roughMass and roughShare of the nearer tail.
	manyPieces, roughMass, roughShare = 1 << 14, 0x1p-14, 1.0 / 64
	// farTail is the probability at which an endless tail leaves the table. 1 − CDF still has five digits there.
	farTail = 0x1p-36
	// closingIn is the ratio of the steps between the quantiles at 1e-4, 1e-8 and 1e-12 below which a tail ends.
	// It is 1e-4^(1/k) for a tail that ends as a kth power, 0.58 for the Gumbel's short tail and 0.75 for the normal.
	closingIn = 0.4
	// shapeSlack is how near a tail's estimated shape may come to making a moment diverge before it is taken to.
	shapeSlack = 1e-3
)

// How many numbers, and how many models, a list may have before [Spec.Brief] only counts them.
const briefNumbers, briefParts = 6, 3
