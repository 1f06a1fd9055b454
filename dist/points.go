package dist

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"sync"
)

// points is a Distribution on finitely many values.
type points struct {
	spec           Spec
	values, shares []float64 // rising and distinct; each share is above 0
	below, above   []float64 // the probability of the first i values, and of the rest
	total          moments
	whole          bool
	table          func() aliasTable
}

// newPoints takes finite values and checked weights, which are equal if nil.
func newPoints(spec Spec, values, weights []float64) *points {
	p := &points{spec: spec, whole: true}
	p.values, p.shares = tally(values, weights)

	// Sum the weights as given, so that counts give exact fractions.
	n := len(p.values)
	p.below, p.above = make([]float64, n+1), make([]float64, n+1)
	for i, x := range p.values {
		p.below[i+1] = p.below[i] + p.shares[i]
		p.above[n-1-i] = p.above[n-i] + p.shares[n-1-i]
		p.whole = p.whole && x == math.Trunc(x)
	}
	p.total = p.sum(0, n)
	sumBelow, sumAbove := p.below[n], p.above[0]
	for i := range n {
		p.shares[i] /= sumBelow
		p.below[i+1] /= sumBelow
		p.above[i] /= sumAbove
	}
	p.table = sync.OnceValue(func() aliasTable { return newAliasTable(p.values, p.shares) })
	return p
}

// tally returns the distinct values that have any weight, rising, with their total weights.
func tally(values, weights []float64) (distinct, totals []float64) {
	type pair struct{ value, weight float64 }
	pairs := make([]pair, len(values))
	for i, value := range values {
		if pairs[i] = (pair{value, 1}); weights != nil {
			pairs[i].weight = weights[i]
		}
	}
	slices.SortFunc(pairs, func(a, b pair) int { return cmp.Compare(a.value, b.value) })
	for _, p := range pairs {
		if last := len(distinct) - 1; last >= 0 && distinct[last] == p.value {
			totals[last] += p.weight
		} else if p.weight > 0 {
			distinct, totals = append(distinct, p.value), append(totals, p.weight)
		}
	}
	return distinct, totals
}

// sum gives the moments of values[from:to].
func (p *points) sum(from, to int) (m moments) {
	for i := from; i < to; i++ {
		m.mass += p.shares[i]
		m.mean += p.shares[i] * (p.values[i] - p.values[from])
	}
	if from >= to {
		return m
	}
	m.mean = p.values[from] + m.mean/m.mass
	for i := from; i < to; i++ {
		m.variance += p.shares[i] * (p.values[i] - m.mean) * (p.values[i] - m.mean)
	}
	m.variance /= m.mass
	return m
}

func (p *points) String() string               { return p.spec.String() }
func (p *points) Spec() Spec                   { return p.spec }
func (p *points) Support() (low, high float64) { return p.values[0], p.values[len(p.values)-1] }
func (p *points) Discrete() bool               { return true }
func (p *points) traits() traits {
	return traits{random: len(p.values) > 1, whole: p.whole, atoms: true}
}
func (p *points) Mean() float64     { return p.total.mean }
func (p *points) Variance() float64 { return p.total.variance }

func (p *points) MomentsWithin(low, high float64) (mass, mean, variance float64) {
	m := p.sum(sort.SearchFloat64s(p.values, low), p.upTo(high))
	return m.mass, m.mean, m.variance
}

// upTo counts the values no larger than x.
func (p *points) upTo(x float64) int {
	return sort.Search(len(p.values), func(i int) bool { return p.values[i] > x })
}

func (p *points) LogDensity(x float64) float64 {
	if i, found := slices.BinarySearch(p.values, x); found {
		return math.Log(p.shares[i])
	}
	return unlessNaN(x, math.Inf(-1))
}

func (p *points) CDF(x float64) float64      { return unlessNaN(x, p.below[p.upTo(x)]) }
func (p *points) Survival(x float64) float64 { return unlessNaN(x, p.above[p.upTo(x)]) }

func unlessNaN(x, result float64) float64 {
	if math.IsNaN(x) {
		return x
	}
	return result
}

func (p *points) Quantile(share float64) float64 {
	if x, ok := quantileAtEdge(p, share); ok {
		return x
	}
	return p.values[sort.SearchFloat64s(p.below[1:], forgiving(share))]
}

func (p *points) Sampler(s *Stream) Sampler {
	if len(p.values) > 1 {
		return p.table().sampler(s)
	}
	value := p.values[0]
	return fill(func(out []float64) {
		for i := range out {
			out[i] = value
		}
	})
}
