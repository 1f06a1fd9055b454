package diagnose

import (
	"math"

	"github.com/fitq/fitq/internal/special"
)

// Tail describes how fast the chance of large values falls.
type Tail struct {
	// Index is Hill's (1975) estimate of α in P(X > x) ∝ x^−α, from the Values
	// largest. A tail that is lighter than any power has a large index.
	Index  float64 `json:"index"`
	Values int     `json:"values"`
	// Low and High are its 95% interval.
	Low  float64 `json:"low"`
	High float64 `json:"high"`
	// InfiniteVariance is set if the index is significantly below 2, the tail
	// keeps to its power law, and it is heavier than an exponential's or a lognormal's.
	InfiniteVariance bool `json:"infinite_variance"`
}

func tailOf(o outline) *Tail {
	positives := o.body[o.upTo(0):]
	if len(positives) == 0 {
		return nil
	}
	n := o.n * float64(len(positives)) / float64(len(o.body))
	k := int(min(n/10, 4*math.Sqrt(n), endLength-1))
	if k < leastTail || o.highest[k] <= 0 || o.highest[k/2] == o.highest[k] || o.highest[k/2] == o.highest[0] {
		return nil // too few values, or mostly ties
	}

	// Under a power law these are independent and exponential, with mean 1/α (Rényi).
	spacings := logSpacings(o.highest[:k+1], 0)
	sum := total(spacings)
	margin := math.Exp(1.96 / math.Sqrt(float64(k)))
	t := &Tail{Index: float64(k) / sum, Values: k}
	t.Low, t.High = t.Index/margin, t.Index*margin

	exceeds := func(mean float64) bool { return special.GammaAbove(float64(k), sum/mean) < Level }
	t.InfiniteVariance = k >= leastTailJudged &&
		exceeds(0.5) && // which is α < 2
		exceeds(lognormalSpacing(o, positives[len(positives)/2], k)) &&
		keepsToPower(spacings, sum) && beyondExponential(o.highest[:k/2+1]) && beyondExponential(o.highest[:k/4+1])
	return t
}

// lognormalSpacing is the mean log-spacing of the k largest values under the
// lognormal that matches the data there and at middle: σ·(φ(z)/(1−Φ(z)) − z).
func lognormalSpacing(o outline, middle float64, k int) float64 {
	share := float64(k) / o.n
	z, zMiddle := -special.NormalQuantile(share), special.NormalQuantile(float64(o.upTo(middle))/float64(len(o.body)))
	if z <= zMiddle {
		return math.Inf(1)
	}
	sigma := (math.Log(o.highest[k]) - math.Log(middle)) / (z - zMiddle)
	return sigma * (math.Exp(special.NormalLogDensity(z))/share - z)
}

// beyondExponential reports whether the excesses over the last of the falling
// values vary clearly more than an exponential's, whose CV² is 1 ± 2/√n.
func beyondExponential(falling []float64) bool {
	n, threshold := float64(len(falling)-1), falling[len(falling)-1]
	var sum, squares float64
	for _, x := range falling {
		excess := (x - threshold) / falling[0]
		sum, squares = sum+excess, squares+excess*excess
	}
	return n*squares/(sum*sum)-1 > 1+4/math.Sqrt(n)
}

// logSpacings are i·log(x(i)/x(i+1)) of falling values, measured from origin.
func logSpacings(falling []float64, origin float64) []float64 {
	spacings := make([]float64, len(falling)-1)
	for i := range spacings {
		spacings[i] = float64(i+1) * (math.Log(falling[i]-origin) - math.Log(falling[i+1]-origin))
	}
	return spacings
}

// keepsToPower tells a power law from a jump to a second group of values, or a
// tail that bends down at its end. The running sum of the spacings must stay near
// a straight line, by a Kolmogorov bound, and the farthest ones must be heavy on their own.
func keepsToPower(spacings []float64, sum float64) bool {
	k, running := float64(len(spacings)), 0.0
	for i, spacing := range spacings {
		if running += spacing; math.Abs(running/sum-float64(i+1)/k) > 0.05+1.2/math.Sqrt(k) {
			return false
		}
	}
	for far := len(spacings) / 2; far >= 5; far /= 2 {
		if outer := total(spacings[:far]); special.GammaBelow(float64(far), outer/max(0.5, 0.8*sum/k)) < 0.02 {
			return false
		}
	}
	return true
}

func total(values []float64) (sum float64) {
	for _, x := range values {
		sum += x
	}
	return sum
}
