package counters

import (
	"math"

	"github.com/fitq/fitq/dist"
)

// tabulate stands for a law of sizes by its evenly spaced quantiles, in whole bytes.
func tabulate(law dist.Distribution) (sizes []float64, weights []int) {
	for i := range sizeQuantiles {
		size := max(1, math.Round(law.Quantile((float64(i)+0.5)/sizeQuantiles)))
		if last := len(sizes) - 1; last >= 0 && size <= sizes[last] {
			weights[last]++
		} else {
			sizes, weights = append(sizes, size), append(weights, 1)
		}
	}
	return sizes, weights
}

// A ladder draws sizes with any mean. Each rung is the law of the sizes tilted exponentially, p(x)·exp(θx),
// which of all laws with that mean is the nearest to it in relative entropy.
type ladder struct {
	smallest, largest, mean float64
	rungs                   [rungs + 1][rungDraws]float64 // evenly spaced quantiles
}

func newLadder(sizes []float64, weights []int) *ladder {
	l := &ladder{smallest: sizes[0], largest: sizes[len(sizes)-1]}
	shares := make([]float64, len(sizes))
	l.mean = tilt(shares, sizes, weights, 0)
	span := l.largest - l.smallest
	for k := range l.rungs {
		// The mean rises with θ, which is found by bisection on its inverse hyperbolic sine.
		want, low, high := l.smallest+span*float64(k)/rungs, -16.0, 16.0
		for range 24 {
			if middle := (low + high) / 2; tilt(shares, sizes, weights, math.Sinh(middle)/max(span, 1)) < want {
				low = middle
			} else {
				high = middle
			}
		}
		at, below := 0, shares[0]
		for i := range l.rungs[k] {
			for below < (float64(i)+0.5)/rungDraws && at < len(sizes)-1 {
				at++
				below += shares[at]
			}
			l.rungs[k][i] = sizes[at]
		}
	}
	return l
}

// tilt sets shares to the law of the sizes tilted by theta, and returns its mean.
func tilt(shares, sizes []float64, weights []int, theta float64) (mean float64) {
	top, total := max(theta*sizes[0], theta*sizes[len(sizes)-1]), 0.0
	for i, size := range sizes {
		shares[i] = float64(weights[i]) * math.Exp(theta*size-top)
		total += shares[i]
	}
	for i, size := range sizes {
		shares[i] /= total
		mean += shares[i] * size
	}
	return mean
}

// draw returns one of the sizes, whose expectation is about mean, or the nearest to it that they allow.
func (l *ladder) draw(mean float64, s *dist.Stream) float64 {
	rung := 0
	if mean > l.smallest {
		rung = int(min((mean-l.smallest)/(l.largest-l.smallest), 1)*rungs + 0.5)
	}
	return l.rungs[rung][s.Uint64()%rungDraws]
}
