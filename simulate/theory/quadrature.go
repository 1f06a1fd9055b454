package theory

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

// quadrature visits the nodes and weights of a rule for integrals from low to high. It halves each
// panel until Gauss's rule and Boole's agree on the integral of guide over it, to within tolerance.
func quadrature(guide func(float64) float64, low, high, tolerance float64, visit func(x, weight float64)) {
	const nodes = 9
	if !(low < high) {
		return
	}
	// Boole's rule looks at the ends, where a jump could hide from Gauss's nodes.
	// Both rules are symmetric, and the ramp keeps errors on either side from cancelling.
	f := func(u float64) float64 { return (1 + u) * guide(low+u*(high-low)) }
	boole := (7*(f(0)+f(1)) + 32*(f(0.25)+f(0.75)) + 12*f(0.5)) / 90
	if math.Abs(quad.Fixed(f, 0, 1, nodes, quad.Legendre{}, 0)-boole)*(high-low) > tolerance {
		middle := (low + high) / 2
		quadrature(guide, low, middle, tolerance, visit)
		quadrature(guide, middle, high, tolerance, visit)
		return
	}
	var x, weights [nodes]float64
	quad.Legendre{}.FixedLocations(x[:], weights[:], low, high)
	for i := range x {
		visit(x[i], weights[i])
	}
}
