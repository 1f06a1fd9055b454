package fit

import (
	"cmp"
	"math"
	"slices"
)

// em is the expectation-maximisation algorithm (Dempster, Laird and Rubin,
// 1977) on exact values. It brings a mixture near its best fit, from where the
// common search finishes on the true likelihood.
type em struct {
	component
	points        points
	origin, total float64
	a, b          []float64 // the features of each point
}

// A blend is one part of a mixture during EM.
type blend struct {
	weight       float64
	params       []float64
	coefficients [3]float64
}

// sums are the weight that a part claims, and the weighted sums of its features.
type sums struct{ weight, a, b float64 }

func (s *sums) add(weight, a, b float64) {
	s.weight, s.a, s.b = s.weight+weight, s.a+weight*a, s.b+weight*b
}

func newEM(c component, ps points) *em {
	run := &em{component: c, points: ps, origin: ps.quantile(0.5), total: ps.total()}
	for _, p := range ps {
		a, b := c.features(p.x, run.origin)
		run.a, run.b = append(run.a, a), append(run.b, b)
	}
	return run
}

// cutAt fits a part to the points between each pair of cuts.
func (run *em) cutAt(cuts []float64) []blend {
	claims := make([]sums, len(cuts)+1)
	for i, p := range run.points {
		part, _ := slices.BinarySearch(cuts, p.x)
		claims[part].add(p.weight, run.a[i], run.b[i])
	}
	blends := make([]blend, len(claims))
	run.maximise(blends, claims)
	return blends
}

func (run *em) maximise(blends []blend, claims []sums) {
	for j, s := range claims {
		b := &blends[j]
		b.weight = s.weight / run.total
		b.params, b.coefficients = run.solve(s.a/s.weight, s.b/s.weight, run.origin)
		b.coefficients[0] += math.Log(b.weight)
	}
}

// expect shares each point among the parts, and returns the log-likelihood less a constant.
func (run *em) expect(blends []blend, claims []sums) (score float64) {
	clear(claims)
	var terms [mostParts]float64
	for i, p := range run.points {
		largest, sum := math.Inf(-1), 0.0
		for j, b := range blends {
			terms[j] = b.coefficients[0] + b.coefficients[1]*run.a[i] + b.coefficients[2]*run.b[i]
			largest = max(largest, terms[j])
		}
		for j := range blends {
			terms[j] = math.Exp(terms[j] - largest)
			sum += terms[j]
		}
		for j := range blends {
			claims[j].add(p.weight*terms[j]/sum, run.a[i], run.b[i])
		}
		score += p.weight * (largest + math.Log(sum))
	}
	return score
}

// iterate improves blends for at most that many steps and returns their score, which is NaN if a part has collapsed.
func (run *em) iterate(blends []blend, steps int) float64 {
	claims := make([]sums, len(blends))
	score := math.Inf(-1)
	for range steps {
		before := score
		if score = run.expect(blends, claims); !finite(score) {
			return math.NaN()
		}
		if score-before < 1e-3 {
			break
		}
		run.maximise(blends, claims)
	}
	return score
}

// bestEM runs EM from several ways of cutting the sorted values into parts, and returns the best outcome.
func (c component) bestEM(ps points, parts int) []float64 {
	run := newEM(c, ps.summary(medium))
	var best []blend
	bestScore := math.Inf(-1)
	for _, cut := range cuts(ps, parts) {
		blends := run.cutAt(cut)
		if score := run.iterate(blends, 25); score > bestScore {
			best, bestScore = blends, score
		}
	}
	if best == nil || !finite(run.iterate(best, 100)) {
		return nil
	}
	centre := func(b blend) float64 {
		mean, _ := c.moments(b.params)
		return mean
	}
	slices.SortFunc(best, func(a, b blend) int { return cmp.Compare(centre(a), centre(b)) })
	var p, weights []float64
	for _, b := range best {
		p, weights = append(p, b.params...), append(weights, b.weight)
	}
	return append(p, weights[:parts-1]...)
}

// cuts divides the values into equal shares, into shares that shrink towards either tail, and into equal lengths.
func cuts(ps points, parts int) [][]float64 {
	cuts := make([][]float64, 4)
	low, high := ps.quantile(0.005), ps.quantile(0.995)
	for i := 1; i < parts; i++ {
		t := float64(i) / float64(parts)
		cuts[0] = append(cuts[0], ps.quantile(t))
		cuts[1] = append(cuts[1], ps.quantile(1-math.Pow(0.15, float64(i))))
		cuts[2] = append(cuts[2], ps.quantile(math.Pow(0.2, float64(parts-i))))
		cuts[3] = append(cuts[3], low+t*(high-low))
	}
	return cuts
}
