package optimize

import (
	"math"
	"testing"

	"github.com/fitq/fitq/internal/testkit"
)

// bowl is least at (1, −2). Its Hessian is [[4, 1], [1, 2]], whose inverse is [[2, −1], [−1, 4]]/7.
func bowl(x []float64) float64 {
	a, b := x[0]-1, x[1]+2
	return 2*a*a + a*b + b*b
}

func isAt(t *testing.T, x []float64, a, b float64) {
	t.Helper()
	testkit.Within(t, "the first coordinate", x[0], a, 1e-3)
	testkit.Within(t, "the second coordinate", x[1], b, 1e-3)
}

func TestNewtonFollowsRosenbrocksValley(t *testing.T) {
	valley := func(x []float64) float64 {
		along, across := 1-x[0], x[1]-x[0]*x[0]
		return along*along + 100*across*across
	}
	isAt(t, Newton(valley, []float64{-1.2, 1}, 1e-4, 1e-12, 60), 1, 1)
}

func TestSimplexFindsACorner(t *testing.T) {
	corner := func(x []float64) float64 { return math.Abs(x[0]-1) + math.Abs(x[1]+2) }
	isAt(t, Simplex(corner, []float64{0, 0}, 0.5, 1e-9, 50), 1, -2)
}

func TestCovarianceInvertsTheHessianAndGuidesASearch(t *testing.T) {
	axes, ok := Covariance(bowl, []float64{1, -2})
	if !ok {
		t.Fatal("the bowl is taken for flat")
	}
	for i, row := range [][]float64{{2, -1}, {-1, 4}} {
		for j, want := range row {
			testkit.Near(t, "the inverse", axes[0][i]*axes[0][j]+axes[1][i]*axes[1][j], want/7, 1e-6)
		}
	}
	x, arrived := Coast(bowl, []float64{3, 3}, axes, 1e-9)
	if isAt(t, x, 1, -2); !arrived {
		t.Error("the search did not arrive")
	}
	if _, ok := Covariance(func(x []float64) float64 { return x[0] * x[0] }, []float64{0, 0}); ok {
		t.Error("a trough has a covariance")
	}
}
