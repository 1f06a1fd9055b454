package theory

import (
	"math"

	"github.com/fitq/fitq/dist"
)

// TailIndex is the α for which the chance of a value above x falls as x^−α, so that the moments of an order
// below α are finite and the others are not. It is +Inf for a lighter tail, such as the lognormal's. It sees through
// shifts, factors, mixtures and the fitted tails of empirical models. That of a law from [dist.Adapt] is
// measured from its far quantiles. Where those follow no power, and of any other law from another package, it knows
// only whether the mean and the variance are finite.
func TailIndex(p dist.Process) float64 { return tailIndex(p, 2) }

// tailIndex gives the index unknown to a law of no known family that has a mean and no variance.
// The truth is between 1 and 2.
func tailIndex(p dist.Process, unknown float64) float64 {
	if _, high := p.Support(); !math.IsInf(high, 1) {
		return math.Inf(1)
	}
	spec := p.Spec()
	switch args := spec.Args; spec.Family {
	case "pareto", "lomax", "loglogistic", "inverse_gamma":
		return args.Number("shape")
	case "burr":
		return args.Number("c") * args.Number("k")
	case "pearson6":
		return args.Number("beta")
	case "generalized_pareto":
		return 1 / math.Abs(args.Number("shape")) // one of a negative shape has an end
	case "zipf":
		return args.Number("exponent") - 1
	case "adapted":
		if index, ok := measuredIndex(p); ok {
			return index
		}
	case "affine", "truncated", "split":
		return tailIndex(args.Part("of"), unknown)
	case "batch":
		return tailIndex(args.Part("gaps"), unknown)
	case "onoff":
		return min(tailIndex(args.Part("gaps"), unknown), tailIndex(args.Part("off"), unknown))
	case "mixture":
		index, weights := math.Inf(1), args.List("weights")
		for i, part := range args.Parts("parts") {
			if weights == nil || weights[i] > 0 {
				index = min(index, tailIndex(part, unknown))
			}
		}
		return index
	}
	if math.IsInf(p.Mean(), 1) {
		return 1
	}
	if law, ok := p.(dist.Distribution); ok && math.IsInf(law.Variance(), 1) {
		return unknown
	}
	return math.Inf(1)
}

// measuredIndex is the slope of the tail on logarithmic axes, if that is straight. Where the chance of a value above
// x falls as x^−α, dividing that chance by r multiplies the quantile by r^(1/α).
func measuredIndex(p dist.Process) (index float64, ok bool) {
	law, ok := p.(dist.Distribution)
	if !ok {
		return 0, false
	}
	slope := func(chance float64) float64 {
		return math.Log(tailStride) / math.Log(law.Quantile(1-chance/tailStride)/law.Quantile(1-chance))
	}
	near, far := slope(farTail), slope(farTail/tailStride)
	index = math.Round(100*far) / 100 // so that an index of 2 does not pass for a little more
	agreesWithMoments := (index <= 1) == math.IsInf(law.Mean(), 1) && (index <= 2) == !(law.Variance() < math.Inf(1))
	return index, index > 0 && index <= steepestTail && math.Abs(far/near-1) <= straightTail && agreesWithMoments
}

// WaitTailIndex is the tail index of the wait in a first-come, first-served queue with no limit, whose service times
// have the index service and whose servers each carry load. The mean wait is finite if it is above 1, and
// the variance if it is above 2. The sojourn's index is the lesser of this and service.
//
// The queue builds up only while long services hold so many servers that the rest cannot keep up, which takes
// servers − ⌊servers·load⌋ at once. Each such service has what is left of it with the index service − 1, and the
// indices add (Scheller-Wolf and Vesilo, 2006). Where servers·load is a whole number, this is a lower bound.
func WaitTailIndex(service float64, servers int, load float64) float64 {
	if servers == Unlimited {
		return math.Inf(1)
	}
	m := float64(max(servers, 1))
	spare := m - math.Floor(m*load*(1+wholeSlack))
	if load < 1 {
		spare = max(spare, 1)
	}
	if !(spare > 0 && service > 1) {
		return 0
	}
	return spare * (service - 1)
}
