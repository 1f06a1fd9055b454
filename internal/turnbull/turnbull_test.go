package turnbull_test

import (
	"math"
	"testing"

	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/turnbull"
)

func TestEstimatesWorkedByHand(t *testing.T) {
	inf := math.Inf(1)
	for name, c := range map[string]struct{ observed, want [][3]float64 }{
		// Of 4 at risk one ends at 1, and of the 2 that are left after the bound one ends at 3.
		"lower bounds": {
			[][3]float64{{1, 1, 1}, {2, inf, 1}, {3, 3, 1}, {4, inf, 1}},
			[][3]float64{{1, 1, 0.25}, {3, 3, 0.375}, {4, inf, 0.375}},
		},
		// The likelihood is p³·(1 − p), as the widest range holds both cells.
		"overlaps": {
			[][3]float64{{0, 2, 3}, {1, 5, 7}, {3, 6, 1}},
			[][3]float64{{1, 2, 0.75}, {3, 5, 0.25}},
		},
		"a value on a limit, which has most of the weight": {
			[][3]float64{{-inf, 1, 1}, {1, 1, 8}, {2, 2, 1}},
			[][3]float64{{-inf, 1, 0.1}, {1, 1, 0.8}, {2, 2, 0.1}},
		},
	} {
		var observed []turnbull.Span
		for _, s := range c.observed {
			observed = append(observed, turnbull.Span{Low: s[0], High: s[1], Weight: s[2]})
		}
		cells, _ := turnbull.Estimate(observed)
		if len(cells) != len(c.want) {
			t.Fatalf("%s: the cells are %v", name, cells)
		}
		for i, cell := range cells {
			testkit.Near(t, name, cell.Weight, c.want[i][2], 1e-5)
			if cell.Low != c.want[i][0] || cell.High != c.want[i][1] {
				t.Errorf("%s: cell %d is %v", name, i, cell)
			}
		}
	}
}
