package fit

import (
	"math"

	"github.com/fitq/fitq/dist"
)

func bernoulli() *family {
	return &family{
		name: "bernoulli", domain: counts, params: []parameter{share.named("p")},
		build: of1(dist.Bernoulli), solved: true, familiar: true,
		refuse: func(e *evidence) string { return because(e.ceiling > 1, "it holds only 0 and 1") },
		start:  func(ps points) []float64 { return []float64{ps.mean()} },
	}
}

func poisson() *family {
	return &family{
		name: "poisson", domain: counts, params: []parameter{shape.named("mean")},
		build: of1(dist.Poisson), solved: true, familiar: true, mayLackZeros: true,
		start: func(ps points) []float64 { return []float64{ps.mean()} },
	}
}

func geometric() *family {
	return &family{
		name: "geometric", domain: counts, params: []parameter{share.named("p")},
		build: of1(dist.Geometric), solved: true, familiar: true,
		start: func(ps points) []float64 { return []float64{1 / (1 + ps.mean())} },
	}
}

// overdispersed reports whether the variance exceeds the mean, as a Poisson's never does.
func overdispersed(e *evidence) bool {
	mean, variance := e.rough.moments()
	return variance > mean
}

func binomial() *family {
	return &family{
		name: "binomial", domain: counts, params: []parameter{order.named("n"), share.named("p")},
		build: of2(dist.Binomial), familiar: true,
		limit: func(e *evidence) string {
			return because(overdispersed(e),
				"the variance is above the mean, so its best fit is its limit, the poisson")
		},
		start: func(ps points) []float64 { // by moments: n = mean²/(mean − variance)
			mean, variance := ps.moments()
			n := max(math.Ceil(ps.greatest()), math.Round(min(mean*mean/(mean-variance), 1e3*ps.greatest())))
			return []float64{n, mean / n}
		},
	}
}

func negativeBinomial() *family {
	return &family{
		name: "negative_binomial", domain: counts, params: []parameter{shape.named("size"), shape.named("mean")},
		build: of2(dist.NegativeBinomial), familiar: true, mayLackZeros: true,
		limit: func(e *evidence) string {
			return because(!overdispersed(e),
				"the variance is not above the mean, so its best fit is its limit, the poisson")
		},
		start: func(ps points) []float64 { // by moments: the variance is mean + mean²/size
			mean, variance := ps.moments()
			return []float64{mean * mean / max(variance-mean, mean/100), mean}
		},
	}
}

// withoutZeros is the zero-truncated form of a family of counts, for such things as the size of a party.
func (f *family) withoutZeros() *family {
	form := *f
	form.lacksZeros, form.solved, form.limit = true, false, nil
	form.build = func(p []float64) (dist.Distribution, error) {
		d, err := f.build(p)
		if err != nil {
			return nil, err
		}
		return dist.Truncated(d, 1, math.Inf(1))
	}
	return &form
}

func discreteUniform() *family {
	return &family{
		name: "discrete_uniform", domain: integers, params: []parameter{extreme.named("min"), extreme.named("max")},
		build: of2(dist.DiscreteUniform), solved: true, familiar: true,
		start: func(ps points) []float64 { return []float64{math.Round(ps.least()), math.Round(ps.greatest())} },
	}
}

// zipf ends at the greatest value, or has no end if that costs less than a parameter is worth.
func zipf() *family {
	refuse := func(e *evidence) string { return because(e.floor < 1, "it holds only values from 1 up") }
	return &family{
		name: "zipf", domain: counts, params: []parameter{shape.named("exponent"), extreme.named("n")},
		build: of2(dist.Zipf), refuse: refuse,
		start: func(ps points) []float64 { return []float64{1, math.Round(ps.greatest())} },
		next: &family{
			name: "zipf", domain: counts, params: []parameter{shape.named("exponent")}, refuse: refuse,
			build: func(p []float64) (dist.Distribution, error) { return dist.Zipf(p[0], math.Inf(1)) },
			start: func(ps points) []float64 { // Clauset, Shalizi and Newman's approximation (2009)
				return []float64{1 + 1/ps.average(func(x float64) float64 { return math.Log(2 * x) })}
			},
		},
	}
}
