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

func TestAMissingShiftIsPointedOut(t *testing.T) {
	r := byDefault(t, sampleOf(ideal("5 + exponential(mean=1)", 200)...))
	says(t, warning(r, "missing-shift"), "exponential shifted by 5", "Options.AutoShift=true")
}
