// Package quadrature gives Gaussian rules: a few weighted nodes, over which a
// smooth function sums to nearly its integral.
package quadrature

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

// A Node is a place at which to evaluate a function, and the weight of that value.
type Node struct{ X, Weight float64 }

// Legendre is the n-point Gauss-Legendre rule on (0, 1) after the substitution
// u = t^power. A power above 1 crowds the nodes towards 0.
func Legendre(n int, power float64) []Node {
	t, weights := make([]float64, n), make([]float64, n)
	quad.Legendre{}.FixedLocations(t, weights, 0, 1)
	rule := make([]Node, n)
	for i := range rule {
		rule[i] = Node{math.Pow(t[i], power), weights[i] * power * math.Pow(t[i], power-1)}
	}
	return rule
}

// Pair is the two-point rule for a measure with that total weight, mean, variance and
// third central moment, all of which it keeps. The variance must be above 0. Its nodes are
// mean + c ± √(c² + variance), where c = third/(2·variance).
func Pair(total, mean, variance, third float64) (lower, upper Node) {
	lean := third / (2 * variance)
	half := math.Sqrt(lean*lean + variance)
	weight := total * (half - lean) / (2 * half)
	return Node{mean + lean - half, total - weight}, Node{mean + lean + half, weight}
}
