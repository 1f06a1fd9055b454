package fit

import (
	"math"

	"github.com/fitq/fitq/dist"
)

func locationAndScale() []parameter {
	return []parameter{location.named("location"), scale.named("scale")}
}

func normal() *family {
	return &family{
		name: "normal", domain: reals, params: []parameter{location.named("mean"), scale.named("sd")},
		build:  of2(dist.Normal),
		solved: true, familiar: true, start: solveNormal,
	}
}

func solveNormal(ps points) []float64 {
	mean, sd := ps.meanAndSD()
	return []float64{mean, sd}
}

func logistic() *family {
	return &family{
		name: "logistic", domain: reals, params: locationAndScale(), build: of2(dist.Logistic), start: startLogistic,
	}
}

// startLogistic matches the variance, which is (π·scale)²/3.
func startLogistic(ps points) []float64 {
	mean, sd := ps.meanAndSD()
	return []float64{mean, sd * math.Sqrt(3) / math.Pi}
}

func gumbel() *family {
	return &family{
		name: "gumbel", domain: reals, params: locationAndScale(), build: of2(dist.Gumbel),
		start: func(ps points) []float64 { // the scale by moments, and the best location for that scale
			_, sd := ps.meanAndSD()
			scale, least := sd*math.Sqrt(6)/math.Pi, ps.least()
			decay := ps.average(func(x float64) float64 { return math.Exp((least - x) / scale) })
			return []float64{least - scale*math.Log(decay), scale}
		},
	}
}

func laplace() *family {
	return &family{
		name: "laplace", domain: reals, params: locationAndScale(),
		build: of2(dist.Laplace), solved: true, kinked: true,
		start: func(ps points) []float64 { // the median, and the mean distance from it
			median := (ps.quantile(0.5-1e-12) + ps.quantile(0.5+1e-12)) / 2
			return []float64{median, ps.average(func(x float64) float64 { return math.Abs(x - median) })}
		},
	}
}

func johnsonSU() *family {
	return &family{
		name: "johnson_su", domain: reals, build: of4(dist.JohnsonSU),
		params: append([]parameter{skew.named("gamma"), shape.named("delta")}, locationAndScale()...),
		start: func(ps points) []float64 { // gamma + delta·asinh((x − location)/scale) is standard normal
			middle, spread := ps.quantile(0.5), ps.spread()
			mean, sd := ps.mapped(func(x float64) float64 { return math.Asinh((x - middle) / spread) }).meanAndSD()
			return []float64{-mean / sd, 1 / sd, middle, spread}
		},
	}
}

func minAndMax() []parameter { return []parameter{lowBound.named("min"), highBound.named("max")} }

func minModeAndMax() []parameter {
	return []parameter{lowBound.named("min"), location.named("mode"), highBound.named("max")}
}

// roomyBounds lie a little outside the values.
func roomyBounds(ps points) (low, high float64) {
	margin := (ps.greatest() - ps.least()) / math.Sqrt(4+min(ps.total(), 1e4))
	return ps.least() - margin, ps.greatest() + margin
}

func uniform() *family {
	return &family{
		name: "uniform", domain: reals, params: minAndMax(),
		build: of2(dist.Uniform), solved: true, kinked: true, familiar: true,
		start: func(ps points) []float64 { return []float64{ps.least(), ps.greatest()} },
	}
}

func triangular() *family {
	return &family{
		name: "triangular", domain: reals, build: of3(dist.Triangular), kinked: true, familiar: true,
		params: minModeAndMax(),
		start: func(ps points) []float64 { // the mean is (min + mode + max)/3
			low, high := roomyBounds(ps)
			return []float64{low, max(ps.least(), min(3*ps.mean()-low-high, ps.greatest())), high}
		},
	}
}

func beta() *family {
	return &family{
		name: "beta", domain: reals, build: of4(dist.Beta), familiar: true,
		params: append([]parameter{shape.named("alpha"), shape.named("beta")}, minAndMax()...),
		hold: func(e *evidence) map[string]float64 {
			if e.floor > 0 && e.ceiling < 1 && e.rough.greatest() <= 1+e.step {
				return map[string]float64{"min": 0, "max": 1}
			}
			return nil
		},
		start: func(ps points) []float64 { // by moments: on (0, 1) the variance is mean(1 − mean)/(alpha + beta + 1)
			low, high := roomyBounds(ps)
			mean, variance := ps.mapped(func(x float64) float64 { return (x - low) / (high - low) }).moments()
			size := mean*(1-mean)/variance - 1
			return []float64{mean * size, (1 - mean) * size, low, high}
		},
	}
}

// pert counts as kinked because its best mode may lie on a bound, beyond which it has no members.
func pert() *family {
	return &family{
		name: "pert", domain: reals, params: minModeAndMax(), build: of3(dist.Pert), kinked: true, onRequest: true,
		start: func(ps points) []float64 { // the mean is (min + 4·mode + max)/6
			low, high := roomyBounds(ps)
			return []float64{low, max(ps.least(), min((6*ps.mean()-low-high)/4, ps.greatest())), high}
		},
	}
}

func johnsonSB() *family {
	return &family{
		name: "johnson_sb", domain: reals, build: of4(dist.JohnsonSB),
		params: append([]parameter{skew.named("gamma"), shape.named("delta")}, minAndMax()...),
		start: func(ps points) []float64 { // gamma + delta·log((x − min)/(max − x)) is standard normal
			low, high := roomyBounds(ps)
			mean, sd := ps.mapped(func(x float64) float64 { return math.Log((x - low) / (high - x)) }).meanAndSD()
			return []float64{-mean / sd, 1 / sd, low, high}
		},
	}
}
