// Package ranktest has tests that use only the order of values, and so assume no family of distributions.
package ranktest

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/internal/special"
)

// A Value is an observation from one of several groups.
type Value struct {
	X float64
	// Count is how often it occurred, and Weight how much of its group each occurrence stands for. Both are above 0.
	Count, Weight float64
	Group         int // from 0
	Censored      bool
}

// A Result has a statistic that is χ² with DF degrees of freedom if the groups share one law.
type Result struct {
	Name      string
	Statistic float64
	DF        int
}

// P is the chance of a larger statistic, or NaN if there was nothing to compare.
func (r Result) P() float64 {
	if r.DF < 1 || math.IsNaN(r.Statistic) {
		return math.NaN()
	}
	return special.GammaAbove(float64(r.DF)/2, max(0, r.Statistic)/2)
}

// Same tests whether the groups share one law. It sorts values.
func Same(values []Value) Result {
	slices.SortFunc(values, func(a, b Value) int { return cmp.Compare(a.X, b.X) })
	if slices.ContainsFunc(values, func(v Value) bool { return v.Censored }) {
		return logRank(values)
	}
	return smooth(values)
}

// A group is the sums of its weights and of their squares.
type group struct{ weight, squares float64 }

// size is the number of equally weighted values that the group is worth (Kish, 1965).
func (g group) size() float64 { return g.weight * g.weight / g.squares }

func groupsOf(values []Value) (groups []group) {
	for _, v := range values {
		for len(groups) <= v.Group {
			groups = append(groups, group{})
		}
		groups[v.Group].weight += v.Count * v.Weight
		groups[v.Group].squares += v.Count * v.Weight * v.Weight
	}
	return groups
}

// ties cuts sorted values into runs that are equal.
func ties(values []Value) (runs [][]Value) {
	for from, to := 0, 0; from < len(values); from = to {
		for to < len(values) && values[to].X == values[from].X {
			to++
		}
		runs = append(runs, values[from:to])
	}
	return runs
}

// smooth compares the groups' means of the first few powers of the pooled rank, once those are made uncorrelated.
// The first alone is Kruskal and Wallis's test of location. The second adds the spread, and the next two the shape.
func smooth(values []Value) Result {
	groups := groupsOf(values)
	var n, filled float64
	for _, g := range groups {
		if g.weight > 0 {
			n, filled = n+g.size(), filled+1
		}
	}
	// Scaled so, each group counts for its effective size. The noise of a weighted mean goes by the squared weights.
	mass, noise := make([]float64, len(values)), make([]float64, len(values))
	for i, v := range values {
		weight := v.Weight * groups[v.Group].weight / groups[v.Group].squares
		mass[i], noise[i] = v.Count*weight/n, v.Count*weight*weight/n
	}
	result := Result{Name: "rank"}
	for _, score := range scores(midranks(values, mass), mass, noise, powersFor(n/filled)) {
		sums := make([]float64, len(groups))
		for i, v := range values {
			sums[v.Group] += n * mass[i] * score[i]
		}
		for i, g := range groups {
			if g.weight > 0 {
				result.Statistic += sums[i] * sums[i] / g.size() * (n - 1) / n
			}
		}
		result.DF += int(filled) - 1
	}
	return result
}

// powersFor is how many aspects of their laws groups of this mean size can be compared in.
func powersFor(size float64) int {
	switch {
	case size < sizeForSpread:
		return 1
	case size < sizeForShape:
		return 2
	}
	return 4
}

const sizeForSpread, sizeForShape = 10, 100

// midranks places sorted values, whose masses add up to 1, between −½ and ½. Equal values share their mean place.
func midranks(values []Value, mass []float64) []float64 {
	ranks, below := make([]float64, 0, len(values)), -0.5
	for _, run := range ties(values) {
		share := floats.Sum(mass[len(ranks):][:len(run)])
		for range run {
			ranks = append(ranks, below+share/2)
		}
		below += share
	}
	return ranks
}

// scores are powers of the ranks, centred by mass and made orthonormal under noise by Gram and Schmidt's method.
// There are fewer than were asked for if the values are too few kinds to tell the powers apart.
func scores(ranks, mass, noise []float64, powers int) (basis [][]float64) {
	const negligible = 1e-18
	product := func(a, b []float64) (sum float64) {
		for i := range a {
			sum += noise[i] * a[i] * b[i]
		}
		return sum
	}
	power := slices.Clone(ranks)
	for range powers {
		score := slices.Clone(power)
		floats.AddConst(-floats.Dot(mass, score), score)
		for _, earlier := range basis {
			floats.AddScaled(score, -product(score, earlier), earlier)
		}
		variance := product(score, score)
		if !(variance > negligible) {
			break
		}
		floats.Scale(1/math.Sqrt(variance), score)
		basis = append(basis, score)
		floats.Mul(power, ranks)
	}
	return basis
}

// Correlation is Spearman's: that of the ranks of x and y. It is NaN if either is constant.
func Correlation(x, y []float64) float64 { return stat.Correlation(ranksOf(x), ranksOf(y), nil) }

func ranksOf(xs []float64) []float64 {
	sorted, ranks := slices.Sorted(slices.Values(xs)), make([]float64, len(xs))
	for i, x := range xs {
		first, _ := slices.BinarySearch(sorted, x)
		beyond, _ := slices.BinarySearch(sorted, math.Nextafter(x, math.Inf(1)))
		ranks[i] = float64(first + beyond)
	}
	return ranks
}
