package quadrature

import (
	"math"
	"testing"

	"github.com/fitq/fitq/internal/testkit"
)

func sum(rule []Node, power float64) (total float64) {
	for _, node := range rule {
		total += node.Weight * math.Pow(node.X, power)
	}
	return total
}

func TestLegendreIsExactForLowPowers(t *testing.T) {
	testkit.Near(t, "∫ u⁵", sum(Legendre(3, 1), 5), 1.0/6, 1e-12)
	testkit.Near(t, "∫ 1/√u", sum(Legendre(10, 2), -0.5), 2, 1e-12)
}

// An exponential's k-th moment is k!, and its variance and third central moment are 1 and 2.
func TestAPairKeepsFourMoments(t *testing.T) {
	lower, upper := Pair(10, 1, 1, 2)
	for k, want := range []float64{10, 10, 20, 60} {
		testkit.Near(t, "a moment", sum([]Node{lower, upper}, float64(k)), want, 1e-12)
	}
}
