package fit

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/fitq/fitq/dist"
)

func shapeAndScale() []parameter { return []parameter{shape.named("shape"), scale.named("scale")} }

func exponential() *family {
	return &family{
		name: "exponential", params: []parameter{scale.named("mean")}, build: of1(dist.Exponential),
		solved: true, familiar: true, abrupt: true,
		start: func(ps points) []float64 { return []float64{ps.mean()} },
	}
}

func gamma() *family {
	return &family{
		name: "gamma", params: shapeAndScale(), build: of2(dist.Gamma), solved: true, familiar: true, start: solveGamma,
	}
}

// solveGamma is the maximum of the likelihood: log k − ψ(k) = log(mean) − mean(log x), and scale = mean/k.
func solveGamma(ps points) []float64 {
	mean := ps.mean()
	// This is log(mean) − mean(log), in a form that keeps its digits when the values are nearly equal.
	k := gammaShape(ps.average(func(x float64) float64 {
		if d := (x - mean) / mean; d > -0.5 {
			return d - math.Log1p(d)
		}
		return x/mean - 1 - math.Log(x/mean)
	}))
	return []float64{k, mean / k}
}

// gammaShape solves log k − ψ(k) = s, by Newton's method from Thom's approximation.
func gammaShape(s float64) float64 {
	k := (1 + math.Sqrt(1+4*s/3)) / (4 * s) // from the first two terms of the series, so exact for large k
	for i := 0; i < 30 && k > 0 && k < 1e3; i++ {
		change := (math.Log(k) - mathext.Digamma(k) - s) / (k*mathext.Zeta(2, k) - 1)
		if k *= math.Exp(change); math.Abs(change) < 1e-7 {
			break
		}
	}
	return k
}

func erlang() *family {
	return &family{
		name: "erlang", params: []parameter{order.named("k"), scale.named("scale")},
		build: of2(dist.Erlang), relaxedBuild: of2(dist.Gamma),
		start: func(ps points) []float64 {
			k := max(1, math.Round(solveGamma(ps)[0]))
			return []float64{k, ps.mean() / k}
		},
	}
}

func weibull() *family {
	return &family{
		name: "weibull", params: shapeAndScale(),
		build: of2(dist.Weibull), solved: true, familiar: true, start: solveWeibull,
	}
}

// solveWeibull finds the shape k at which the mean of log x, weighted by x^k, exceeds the plain mean by 1/k.
func solveWeibull(ps points) []float64 {
	top := ps.greatest()
	logs := ps.mapped(func(x float64) float64 { return math.Log(x / top) }) // so that no power overflows
	mean, sd := logs.meanAndSD()
	k, sum := math.Pi/math.Sqrt(6)/sd, 0.0
	for range 100 {
		var first, second float64
		sum = 0
		for _, p := range logs {
			w := p.weight * math.Exp(k*p.x)
			sum, first, second = sum+w, first+w*(p.x-mean), second+w*(p.x-mean)*(p.x-mean)
		}
		first, second = first/sum, second/sum
		change := (1/k - first) / (k*(second-first*first) + 1/k)
		if !(math.Abs(change) > 1e-11) {
			break
		}
		k *= math.Exp(max(-0.5, min(change, 0.5)))
	}
	return []float64{k, top * math.Pow(sum/ps.total(), 1/k)}
}

func lognormal() *family {
	return &family{
		name: "lognormal", params: []parameter{logScale.named("mu"), shape.named("sigma")}, build: of2(dist.Lognormal),
		solved: true, familiar: true,
		start: func(ps points) []float64 { return solveNormal(ps.mapped(math.Log)) },
	}
}

func logLogistic() *family {
	return &family{
		name: "loglogistic", params: shapeAndScale(), build: of2(dist.LogLogistic), start: startLogLogistic,
	}
}

// startLogLogistic uses that log X is logistic, with the location log(scale) and the scale 1/shape.
func startLogLogistic(ps points) []float64 {
	p := startLogistic(ps.mapped(math.Log))
	return []float64{1 / p[1], math.Exp(p[0])}
}

func pareto() *family {
	return &family{
		name: "pareto", domain: reals, params: []parameter{shape.named("shape"), lowBound.named("min")},
		build:  of2(dist.Pareto),
		solved: true, kinked: true,
		refuse: func(e *evidence) string { return because(e.floor <= 0, "it holds only values above 0") },
		start: func(ps points) []float64 { // 1/shape is the mean of log(x/min)
			least := ps.least()
			return []float64{1 / ps.average(func(x float64) float64 { return math.Log(x / least) }), least}
		},
	}
}

func lomax() *family {
	return &family{
		name: "lomax", params: shapeAndScale(), build: of2(dist.Lomax), abrupt: true,
		start: func(ps points) []float64 { // a shape of 3, and the data's median
			return []float64{3, ps.quantile(0.5) / (math.Cbrt(2) - 1)}
		},
	}
}

func generalizedPareto() *family {
	return &family{
		name: "generalized_pareto", params: []parameter{skew.named("shape"), scale.named("scale")}, abrupt: true,
		build: func(p []float64) (dist.Distribution, error) {
			if p[0] < -1 {
				return nil, errors.New("below a shape of -1 the likelihood has no maximum")
			}
			return dist.GeneralizedPareto(p[0], p[1])
		},
		start: func(ps points) []float64 { // by moments, with the end of the support kept beyond the data
			mean, variance := ps.moments()
			shape := max(-0.9, (1-mean*mean/variance)/2)
			if shape > 0.3 {
				return []float64{shape, ps.quantile(0.5) * shape / math.Expm1(shape*math.Ln2)}
			}
			return []float64{shape, max(mean*(1-shape), -1.05*shape*ps.greatest())}
		},
	}
}

func inverseGamma() *family {
	return &family{
		name: "inverse_gamma", params: shapeAndScale(), build: of2(dist.InverseGamma), solved: true,
		start: func(ps points) []float64 {
			p := solveGamma(ps.mapped(func(x float64) float64 { return 1 / x }))
			return []float64{p[0], 1 / p[1]}
		},
	}
}

func inverseGaussian() *family {
	return &family{
		name: "inverse_gaussian", params: []parameter{scale.named("mean"), scale.named("shape")},
		build: of2(dist.InverseGaussian), solved: true,
		start: func(ps points) []float64 {
			mean := ps.mean()
			// 1/shape = mean(1/x) − 1/mean, in a form that keeps its digits.
			scatter := ps.average(func(x float64) float64 { return (x - mean) * (x - mean) / x })
			return []float64{mean, mean * mean / scatter}
		},
	}
}

func pearson6() *family {
	return &family{
		name: "pearson6", params: []parameter{shape.named("alpha"), shape.named("beta"), scale.named("scale")},
		build: of3(dist.Pearson6),
		start: func(ps points) []float64 {
			// The variance of log X is ψ′(alpha) + ψ′(beta), and ψ′(a) ≈ 1/a + 1/a² for small a.
			mean, variance := ps.mapped(math.Log).moments()
			a := (1 + math.Sqrt(1+variance)) / variance
			return []float64{a, a, math.Exp(mean)}
		},
	}
}

func burr() *family {
	return &family{
		name: "burr", params: []parameter{shape.named("c"), shape.named("k"), scale.named("scale")},
		build: of3(dist.Burr),
		start: func(ps points) []float64 {
			p := startLogLogistic(ps)
			return []float64{p[0], 1, p[1]}
		},
	}
}
