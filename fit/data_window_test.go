package fit_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/warn"
)

// seenOf is an ideal sample of the part of a law that lies between low and high.
func seenOf(expression string, n int, low, high float64) *datasets.Sample {
	s := sampleOf(ideal(fmt.Sprintf("truncated(of=%s, min=%g, max=%g)", expression, low, min(high, 1e6)), n)...)
	s.Truncation = &datasets.Range{Lower: low, Upper: high}
	return s
}

// The likeliest exponential of values above a limit has their mean excess, so the part that is seen has their mean.
func TestErrorsAreOfThePartThatWasSeen(t *testing.T) {
	e := run(t, exactly("exponential"), seenOf("exponential(mean=10)", 30, 10, math.Inf(1))).Fits[0].Errors
	if math.Abs(e.Mean) > 1e-3 {
		t.Errorf("the error in the mean is %v", e.Mean)
	}
	for _, step := range []float64{1e-9, 1} {
		s := seenOf("loglogistic(shape=1.5, scale=5)", 500, 0, 15.5)
		s.Values = roundedTo(step, s.Values)
		if e := run(t, only("loglogistic"), s).Fits[0].Errors; !(math.Abs(e.Variance) < 0.05) {
			t.Errorf("with a step of %v, the error in the variance of bounded values is %v", step, e.Variance)
		}
	}
}

// Of normal(0, 10) cut off at 0, 2·Φ(0.5) − 1 = 38% lies below 5.
func TestTheUnseenShareIsOfTheModelAsSaved(t *testing.T) {
	o := fit.Options{Families: []string{"normal"}, Fixed: map[string]float64{"mean": 0, "sd": 10}}
	r := run(t, o, seenOf("normal(mean=0, sd=10)", 200, 5, math.Inf(1)))
	says(t, warning(r, warn.Truncated), "puts 38% of its values", "is truncated(of=normal(mean=0, sd=10), min=5)")
}

// The tail of this normal, which hides 80% of its values, is much like a Weibull that hides far fewer.
func TestOfLawsThatFitAlikeTheOneThatHidesLessIsChosen(t *testing.T) {
	r := byDefault(t, seenOf("normal(mean=-6, sd=13)", 300, 5, math.Inf(1)))
	normal := fitNamed(t, r, "normal")
	if chosen := fitNamed(t, r, r.Chosen); chosen.Distribution.CDF(5) > 0.6 || chosen.BIC > normal.BIC+2 {
		t.Errorf("%s is chosen, and hides %v of its values", r.Chosen, chosen.Distribution.CDF(5))
	}
}

// So wide a normal is flat in the window, whose probability is then lost in the rounding of a CDF near one half.
func TestNoLikelihoodRestsOnRoundingError(t *testing.T) {
	o := exactly("normal")
	o.Fixed = map[string]float64{"mean": 0, "sd": 1e15}
	_, err := fit.Distributions(t.Context(), o, seenOf("uniform(min=0, max=9)", 50, 1, 5))
	testkit.Refuses(t, err, "cannot fit normal")
}

func TestALimitThatIsARoundedValueIsDoubted(t *testing.T) {
	s := seenOf("gamma(shape=2, scale=4)", 200, 4.5, math.Inf(1))
	s.Values = roundedTo(1, s.Values)
	for low, doubted := range map[float64]bool{4.5: false, 5: true} {
		s.Truncation.Lower = low
		said := fmt.Sprint(run(t, only("gamma"), s).Warnings)
		if strings.Contains(said, `Truncated="4.5.."`) != doubted {
			t.Errorf("with a limit of %v: %s", low, said)
		}
	}
}
