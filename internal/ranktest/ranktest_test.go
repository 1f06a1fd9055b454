package ranktest

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fitq/fitq/internal/testkit"
)

func grouped(groups ...[]float64) (values []Value) {
	for group, xs := range groups {
		for _, x := range xs { // a negative value stands for a censored one
			values = append(values, Value{X: math.Abs(x), Count: 1, Weight: 1, Group: group, Censored: x < 0})
		}
	}
	return values
}

// By hand, the rank sums are 6, 15 and 24, so H = 12/(9·10)·(36 + 225 + 576)/3 − 3·10.
func TestSmallGroupsGetKruskalAndWallis(t *testing.T) {
	got := Same(grouped([]float64{1, 2, 3}, []float64{4, 5, 6}, []float64{7, 8, 9}))
	testkit.Near(t, "H", got.Statistic, 7.2, 1e-12)
	testkit.Near(t, "p", got.P(), math.Exp(-3.6), 1e-12)
}

// The data are aml from R's package survival, and the statistic is that of survdiff.
func TestLogRankMatchesR(t *testing.T) {
	got := Same(grouped([]float64{9, 13, -13, 18, 23, -28, 31, 34, -45, 48, -161},
		[]float64{5, 5, 8, 8, 12, -16, 23, 27, 30, 33, 43, 45}))
	testkit.Near(t, "statistic", got.Statistic, 3.396389, 1e-6)
	testkit.Near(t, "df", float64(got.DF), 1, 0)
}

func TestOneLawIsRejectedAtTheStatedRate(t *testing.T) {
	const samples = 1000 // so the rate's standard error is 0.007
	for name, observe := range map[string]func(*Value, *rand.Rand){
		"exact":            func(*Value, *rand.Rand) {},
		"tied":             func(v *Value, _ *rand.Rand) { v.X = math.Round(v.X) },
		"two values":       func(v *Value, _ *rand.Rand) { v.X = min(1, math.Floor(v.X)) },
		"weighted":         func(v *Value, r *rand.Rand) { v.Weight = 50 + 350*r.Float64() },
		"weighted by size": func(v *Value, _ *rand.Rand) { v.Weight = 1 + v.X },
		"censored unequally": func(v *Value, r *rand.Rand) {
			limit := r.ExpFloat64() * float64(1+3*v.Group)
			v.X, v.Censored = min(v.X, limit), v.X > limit
		},
		"censored and weighted": func(v *Value, r *rand.Rand) {
			v.X, v.Censored, v.Weight = min(v.X, 1.5), v.X > 1.5, 50+350*r.Float64()
		},
	} {
		for _, n := range []int{60, 450} {
			r, rejected := rand.New(rand.NewPCG(1, uint64(n))), 0.0
			for range samples {
				values := make([]Value, n)
				for i := range values {
					values[i] = Value{X: r.ExpFloat64(), Count: 1, Weight: 1, Group: min(i%4, 2)}
					observe(&values[i], r)
				}
				if Same(values).P() < 0.05 {
					rejected++
				}
			}
			t.Logf("%s, n = %d: %.1f%%", name, n, 100*rejected/samples)
			testkit.Within(t, name, rejected/samples, 0.05, 0.025)
		}
	}
}

func TestADifferenceInSpreadAloneIsFound(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var groups [2][]float64
	for i := range 200 {
		groups[i%2] = append(groups[i%2], 100+r.NormFloat64()*float64(1+i%2))
	}
	if p := Same(grouped(groups[:]...)).P(); !(p < 0.001) {
		t.Errorf("p is %v", p)
	}
}
