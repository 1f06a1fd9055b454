package ranktest

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// logRank is Mantel's test (1966), which holds however differently the groups were censored. At each complete
// value it shares the events out among the groups by how many each has left, and sums observed less expected.
// Weights are scaled so that each group counts for its effective size.
func logRank(values []Value) Result {
	groups := groupsOf(values)
	k := len(groups)
	left, excess, covariance := make([]float64, k), make([]float64, k), mat.NewSymDense(k, nil)
	shares := mat.NewVecDense(k, left)
	for _, run := range slices.Backward(ties(values)) {
		events := 0.0
		for _, v := range run {
			count := v.Count * v.Weight * groups[v.Group].weight / groups[v.Group].squares
			if left[v.Group] += count; !v.Censored {
				excess[v.Group], events = excess[v.Group]+count, events+count
			}
		}
		n := floats.Sum(left)
		floats.AddScaled(excess, -events/n, left)
		if events == 0 || n <= 1 {
			continue
		}
		spread := events * min(1, (n-events)/(n-1)) // hypergeometric
		covariance.SymRankOne(covariance, -spread/(n*n), shares)
		for g := range k {
			covariance.SetSym(g, g, covariance.At(g, g)+spread*left[g]/n)
		}
	}
	result := Result{Name: "log-rank"}
	result.Statistic, result.DF = distance(excess, covariance)
	return result
}

// distance is x'·V⁻·x for the generalised inverse of the covariance V, with the rank of V.
func distance(x []float64, covariance *mat.SymDense) (squared float64, rank int) {
	var eigen mat.EigenSym
	if !eigen.Factorize(covariance, true) {
		return math.NaN(), 0
	}
	var axes mat.Dense
	eigen.VectorsTo(&axes)
	variances := eigen.Values(nil)
	for i, variance := range variances {
		if variance > 1e-9*max(1, slices.Max(variances)) {
			along := mat.Dot(axes.ColView(i), mat.NewVecDense(len(x), x))
			squared, rank = squared+along*along/variance, rank+1
		}
	}
	return squared, rank
}
