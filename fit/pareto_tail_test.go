package fit_test

import (
	"math"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/empirical"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/internal/testkit"
)

// The data are quantiles of P(X > x) = x⁻³, of which the largest is 27. One value in a million exceeds 100.
func TestParetoTailReachesBeyondTheData(t *testing.T) {
	const n = 10000
	sample := &datasets.Sample{}
	for i := range n {
		sample.Values = append(sample.Values, math.Cbrt(n/(float64(i)+0.5)))
	}
	model := testkit.Must(empirical.New(sample, empirical.Options{Tail: fit.ParetoTail(t.Context(), 0)}))
	testkit.Within(t, "the quantile at 1 − 10⁻⁶", model.Distribution.Quantile(1-1e-6), 100, 10)
}
