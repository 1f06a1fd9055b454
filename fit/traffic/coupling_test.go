package traffic

import (
	"math"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/internal/ranktest"
	"github.com/fitq/fitq/internal/special"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/warn"
)

// coupled has exponential gaps and sizes whose normal scores have the correlation rho.
// With a lag of 1, a size goes with the gap after it.
func coupled(rho float64, lag int) *datasets.Trace {
	t := traceOf("exponential(mean=1)", "normal(mean=0, sd=1)", 1500, 1)
	for i, noise := range t.Sizes {
		score := -special.NormalQuantile(math.Exp(-t.Gaps[(i+lag)%len(t.Gaps)]))
		t.Sizes[i] = -0.8 * math.Log(special.NormalBelow(-rho*score-math.Sqrt(1-rho*rho)*noise))
	}
	return t
}

func TestSizesThatGoWithGapsKeepTheirLink(t *testing.T) {
	for _, c := range []struct {
		rho float64
		lag int
	}{{0.9, 0}, {0.3, 0}, {-0.6, 0}, {0.7, 1}} {
		trace := coupled(c.rho, c.lag)
		r := testkit.Must(Fit(t.Context(), Options{Gaps: fit.Options{Bootstrap: fit.NoBootstrap}}, trace))
		gaps, sizes := make([]float64, 20_000), make([]float64, 20_000)
		r.Model.Traffic.Source(dist.NewStream(1, 0, "coupled")).Fill(gaps, sizes)
		got := ranktest.Correlation(gaps[c.lag:], sizes[:len(sizes)-c.lag])
		t.Logf("%+v: %s has %.2f", c, r.Process, got)
		testkit.Within(t, "the model's rank correlation", got, 6/math.Pi*math.Asin(c.rho/2), 0.2)
	}
}

func TestForcedIndependenceWarnsOfALink(t *testing.T) {
	for rho, want := range map[float64]bool{0: false, 0.3: true} {
		o := Options{Process: Independent, Gaps: fit.Options{Families: []string{"exponential"}}}
		r := testkit.Must(Fit(t.Context(), o, coupled(rho, 0)))
		if datasets.Warned(r.Warnings, warn.Dependence) != want {
			t.Errorf("a correlation of %v gives the warnings %v", rho, r.Warnings)
		}
	}
}
