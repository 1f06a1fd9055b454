package diagnose_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit/diagnose"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/warn"
)

func TestAPileAtATimeOut(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	service := func() float64 { return math.Exp(2.5 + 0.6*rng.NormFloat64()) }
	for name, c := range map[string]struct {
		draw  func() float64
		piled bool
	}{
		"capped":         {func() float64 { return min(service(), 30) }, true},
		"overshot":       {func() float64 { return min(service(), 30+0.05*rng.Float64()) }, true},
		"capped seconds": {func() float64 { return math.Round(min(service(), 25)) }, true},
		"plain":          {service, false},
		"whole":          {func() float64 { return math.Round(service()) }, false},
		"flat and whole": {func() float64 { return float64(1 + rng.IntN(100)) }, false},
		"a scale":        {func() float64 { return float64(min(1+rng.IntN(9), 5)) }, false},
		"packets":        {func() float64 { return min(float64(60+rng.IntN(3000)), 1514) }, false},
	} {
		for range 10 {
			sample := new(datasets.Sample)
			for range 400 {
				sample.Values = append(sample.Values, c.draw())
			}
			found := testkit.Must(diagnose.Examine(t.Context(), sample, diagnose.Options{}))
			if datasets.Warned(found.Warnings, warn.Censored) != c.piled {
				t.Errorf("%s: the warnings are %v", name, found.Warnings)
			}
		}
	}
}

// The later a case starts, the sooner the log's end cuts it short, which is no trend in the durations.
func TestBoundsAreNotTestedAsValues(t *testing.T) {
	rng, sample := rand.New(rand.NewPCG(3, 4)), new(datasets.Sample)
	for left := 600.0; left > 0; left-- {
		life := 300 * rng.ExpFloat64()
		sample.Values, sample.Censored = append(sample.Values, min(life, left)), append(sample.Censored, life > left)
	}
	found := testkit.Must(diagnose.Examine(t.Context(), sample, diagnose.Options{}))
	if found.Trend != nil || found.Dependence != nil || found.Outliers != nil {
		t.Errorf("bounds were tested: %v", found.Warnings)
	}
}
