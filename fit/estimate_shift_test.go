package fit_test

import (
	"testing"

	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/internal/testkit"
)

func shifted(families ...string) fit.Options {
	o := exactly(families...)
	o.AutoShift = true
	return o
}

// The Weibull's reference is from Nelder-Mead on SciPy's density.
func TestShiftFindsAnInteriorMaximum(t *testing.T) {
	r := run(t, shifted("weibull", "exponential"), sampleOf(bearings()...))
	hasParams(t, fitNamed(t, r, "weibull"), 1e-3, 1.594299, 63.88005, 14.875915)
	hasParams(t, fitNamed(t, r, "exponential"), 1e-9, 72.22434783-17.88, 17.88)
	if text := warning(r, "shift"); text != "" {
		t.Errorf("warned that %s", text)
	}
}

func TestShiftSaysWhenThereIsNoMaximum(t *testing.T) {
	leftSkewed := mapped(ideal("erlang(k=2, scale=1)", 200), func(x float64) float64 { return 20 - x })
	r := run(t, shifted("gamma"), sampleOf(leftSkewed...))
	if low, _ := r.Distribution.Support(); low != 0 {
		t.Errorf("durations start at %v", low)
	}
	says(t, warning(r, "shift"), "no interior maximum", "lowest")

	r = run(t, shifted("gamma"), sampleOf(ideal("5 + gamma(shape=0.5, scale=2)", 500)...))
	hasParams(t, r.Fits[0], 0.03, 0.5, 2, 5)
	says(t, warning(r, "shift"), "no interior maximum", "just below the least value")
}

func TestGivenShift(t *testing.T) {
	o := exactly("exponential")
	o.Shift = 10
	f := run(t, o, sampleOf(bearings()...)).Fits[0]
	if hasParams(t, f, 1e-9, 62.22434783, 10); f.Free != 1 {
		t.Errorf("%d parameters count as estimated", f.Free)
	}
	o.Shift = 18
	_, err := fit.Distributions(t.Context(), o, sampleOf(bearings()...))
	testkit.Refuses(t, err, "shift of 18", "17.88")
}

func TestCountsShiftByWholeNumbers(t *testing.T) {
	hasParams(t, run(t, shifted("geometric"), sampleOf(ideal("3 + geometric(p=0.25)", 500)...)).Fits[0], 0.01, 0.25, 3)
}

func TestAShiftOfCountsMayLieFarBelowTheLeast(t *testing.T) {
	hasParams(t, run(t, shifted("poisson"), sampleOf(ideal("50 + poisson(mean=30)", 2000)...)).Fits[0], 0.04, 30, 50)
}

// However far the values are from 0, the maximum is the same one.
func TestShiftFindsAMaximumCloseToTheLeastValue(t *testing.T) {
	for _, offset := range []float64{100, 1e4, 1e6} {
		moved := mapped(bearings(), func(x float64) float64 { return x + offset })
		f := run(t, shifted("weibull"), sampleOf(moved...)).Fits[0]
		testkit.Near(t, "the shape", f.Params[0].Value, 1.594299, 2e-3)
		testkit.Within(t, "the shift", f.Params[2].Value, offset+14.875915, 0.03)
	}
}

func TestTheDefaultFitShiftsAFamilyOnlyIfThatPays(t *testing.T) {
	data := sampleOf(ideal("30 + exponential(mean=10)", 60)...)
	r := byDefault(t, data)
	chooses(t, r, "exponential")
	hasParams(t, fitNamed(t, r, "exponential"), 0.02, 10, 30)
	hasParams(t, run(t, only("exponential"), data).Fits[0], 0.01, 40)
	hasParams(t, fitNamed(t, byDefault(t, sampleOf(ideal("exponential(mean=10)", 60)...)), "exponential"), 0.01, 10)
}
