package fit

import (
	"errors"
	"math"
	"slices"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/special"
)

var errShrinks = errors.New("one of its parts shrinks onto a few values")

// A joiner makes a mixture from a list of values for each parameter of its parts.
type joiner func(lists [][]float64, weights []float64) (dist.Distribution, error)

// A component is the kind of part that a mixture is made of. Each is an
// exponential family: its log density is linear in two features of x, and its
// best fit depends only on their means.
type component struct {
	name   string
	domain domain
	params []parameter
	join   joiner
	// relaxedJoin, for parts with an order, is join for orders that need not be whole.
	relaxedJoin joiner
	// features returns the pair, about an origin that keeps their digits.
	features func(x, origin float64) (a, b float64)
	// solve turns the features' means into parameters, and into the coefficients of
	// the log density c[0] + c[1]·a + c[2]·b, less a term that all parts share.
	solve func(a, b, origin float64) (p []float64, c [3]float64)
	// moments gives a part's mean and standard deviation.
	moments func(p []float64) (mean, sd float64)
}

func exponentialParts() component {
	return component{
		name: "hyperexponential", params: []parameter{scale.named("means")},
		join: func(lists [][]float64, weights []float64) (dist.Distribution, error) {
			return dist.Hyperexponential(lists[0], weights)
		},
		features: func(x, _ float64) (a, b float64) { return x, 0 },
		solve: func(mean, _, _ float64) ([]float64, [3]float64) {
			return []float64{mean}, [3]float64{-math.Log(mean), -1 / mean, 0}
		},
		moments: func(p []float64) (mean, sd float64) { return p[0], p[0] },
	}
}

func erlangParts() component {
	return component{
		name: "hyper_erlang", params: []parameter{order.named("ks"), scale.named("scales")},
		join: func(lists [][]float64, weights []float64) (dist.Distribution, error) {
			return dist.HyperErlang(lists[0], lists[1], weights)
		},
		relaxedJoin: joinEach(dist.Gamma),
		features:    func(x, _ float64) (a, b float64) { return x, math.Log(x) },
		// EM runs on gamma parts, since whole shapes would stick; only the parameters that it reports are rounded.
		solve: func(mean, meanLog, _ float64) ([]float64, [3]float64) {
			k := max(1, gammaShape(math.Log(mean)-meanLog))
			whole := math.Round(k)
			constant := -special.LogGamma(k) - k*math.Log(mean/k)
			return []float64{whole, mean / whole}, [3]float64{constant, -k / mean, k}
		},
		moments: func(p []float64) (mean, sd float64) { return p[0] * p[1], math.Sqrt(p[0]) * p[1] },
	}
}

func normalParts() component {
	return component{
		name: "normal_mixture", domain: reals, params: []parameter{location.named("means"), scale.named("sds")},
		join:     joinEach(dist.Normal),
		features: func(x, origin float64) (a, b float64) { return x - origin, (x - origin) * (x - origin) },
		solve:    solveNormalPart,
		moments:  func(p []float64) (mean, sd float64) { return p[0], p[1] },
	}
}

func lognormalParts() component {
	return component{
		name: "lognormal_mixture", params: []parameter{logScale.named("mus"), shape.named("sigmas")},
		join: joinEach(dist.Lognormal),
		features: func(x, origin float64) (a, b float64) {
			y := math.Log(x / origin)
			return y, y * y
		},
		solve: func(a, b, origin float64) ([]float64, [3]float64) {
			return solveNormalPart(a, b, math.Log(origin))
		},
		moments: func(p []float64) (mean, sd float64) { return math.Exp(p[0]), math.Exp(p[0]) * p[1] },
	}
}

func solveNormalPart(mean, square, origin float64) ([]float64, [3]float64) {
	variance := square - mean*mean
	constant := -(math.Log(variance) + mean*mean/variance) / 2
	return []float64{origin + mean, math.Sqrt(variance)}, [3]float64{constant, mean / variance, -0.5 / variance}
}

func joinEach(build func(a, b float64) (dist.Distribution, error)) joiner {
	return func(lists [][]float64, weights []float64) (d dist.Distribution, err error) {
		parts := make([]dist.Distribution, len(weights))
		for i := range parts {
			if parts[i], err = build(lists[0][i], lists[1][i]); err != nil {
				return nil, err
			}
		}
		return dist.Mixture(parts, weights)
	}
}

// mixture is the family of that many parts. Its parameters are each part's in
// turn, and then the weights of all but the last.
func mixture(c component, parts int) *family {
	f := &family{
		name: c.name, domain: c.domain, parts: parts,
		abrupt: len(c.params) == 1, familiar: c.relaxedJoin == nil,
	}
	for part := 1; part <= parts; part++ {
		for _, p := range c.params {
			f.params = append(f.params, parameter{p.name, p.role, part})
		}
	}
	for part := 1; part < parts; part++ {
		f.params = append(f.params, parameter{"weights", share, part})
	}
	lists := func(p []float64) ([][]float64, []float64) {
		lists := make([][]float64, len(c.params))
		for i, value := range p[:parts*len(lists)] {
			lists[i%len(lists)] = append(lists[i%len(lists)], value)
		}
		return lists, allWeights(p, parts)
	}
	f.build = func(p []float64) (dist.Distribution, error) { return c.join(lists(p)) }
	if c.relaxedJoin != nil {
		f.relaxedBuild = func(p []float64) (dist.Distribution, error) { return c.relaxedJoin(lists(p)) }
	}
	f.start = func(ps points) []float64 { return c.bestEM(ps, parts) }
	f.degenerate = func(p []float64, e *evidence) error { return c.degenerate(p, parts, e) }
	if parts < mostParts {
		f.next = mixture(c, parts+1)
	}
	return f
}

// allWeights returns the weights at the end of a mixture's parameters, with the last part's added.
func allWeights(p []float64, parts int) []float64 {
	weights := slices.Clone(p[len(p)-parts+1:])
	last := 1.0
	for _, w := range weights {
		last -= w
	}
	return append(weights, last)
}

// degenerate refuses a part that has shrunk onto a few values, where the likelihood grows without meaning.
func (c component) degenerate(p []float64, parts int, e *evidence) error {
	for i, weight := range allWeights(p, parts) {
		mean, sd := c.moments(p[i*len(c.params):])
		light := weight*e.n < float64(2*len(c.params))
		narrow := sd < e.step/4 || sd < 1e-3*min(e.rough.spread(), math.Abs(mean))
		if light || narrow {
			return errShrinks
		}
	}
	return nil
}
