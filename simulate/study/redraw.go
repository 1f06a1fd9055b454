package study

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/empirical"
)

// A sketch is the distribution of n observations, as a few thousand of its
// quantiles at most, so that drawing another sample is cheap whatever n is.
type sketch struct {
	values, cdf []float64
	n           float64
}

// sketchOf steps through the probabilities evenly, and ever more finely in the upper tail, which a queue feels most.
func sketchOf(d dist.Distribution, n float64) *sketch {
	k := &sketch{n: n}
	step := 1 / min(mostQuantiles, max(fewestQuantiles, quantilesPerRoot*math.Sqrt(n)))
	last := max(min(unseenTail/n, step), thinnestTail)
	for p := 0.0; 1-p > last; p += min(step, tailStep*(1-p)) {
		k.cdf = append(k.cdf, p)
	}
	k.cdf = append(k.cdf, 1)
	highest := math.Inf(-1)
	for _, p := range k.cdf {
		x := d.Quantile(p)
		if math.IsInf(x, 0) {
			x = d.Quantile(min(max(p, last), 1-last))
		}
		highest = max(highest, x)
		k.values = append(k.values, highest)
	}
	return k
}

// redraw returns the empirical model that another n observations might have
// given. It keeps the values and draws the weights between them from a
// Dirichlet distribution, as in the Bayesian bootstrap (Rubin, 1981).
func (k *sketch) redraw(s *dist.Stream) (dist.Distribution, error) {
	cdf := make([]float64, len(k.cdf))
	for i := 1; i < len(cdf); i++ {
		cdf[i] = cdf[i-1] + distuv.Gamma{Alpha: k.n * (k.cdf[i] - k.cdf[i-1]), Beta: 1, Src: s}.Rand()
	}
	for i := range cdf {
		cdf[i] /= cdf[len(cdf)-1]
	}
	return empirical.Piecewise(k.values, cdf)
}
