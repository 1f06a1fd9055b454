package fit_test

import (
	"strings"
	"testing"

	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/warn"
)

func TestAFitForAToolIsOneShortExpression(t *testing.T) {
	for _, c := range []struct{ truth, target, expression, verdict string }{
		{"30 + exponential(mean=10)", "arena", " + EXPO(", "costs nothing."},
		{"30 + exponential(mean=10)", "ns3", "RandomVariable", "in BIC against exponential shifted by"},
		{"loglogistic(shape=3, scale=2)", "arena", "LOGN(", "against loglogistic"},
		{"loglogistic(shape=3, scale=2)", "scipy", "stats.fisk(", "costs nothing."},
		{"1 + geometric(p=0.1)", "arena", "EXPO(", "round each draw"},
		{"discrete(values=[64, 576, 1500])", "arena", "DISC(", "costs nothing."},
	} {
		r := run(t, fit.Options{For: c.target, Bootstrap: fit.NoBootstrap}, sampleOf(ideal(c.truth, 600)...))
		says(t, r.Export.Expression, c.expression)
		says(t, r.Verdict, c.verdict)
		if text := r.Export.Expression; strings.Contains(text, "CONT") || strings.Contains(text, "Empirical") {
			t.Errorf("%s for %s is a table", c.truth, c.target)
		}
	}
}

func TestAFitForAToolSaysWhenItIsNotAdequate(t *testing.T) {
	peaks := sampleOf(ideal("mixture(parts=[normal(mean=10, sd=1), normal(mean=30, sd=2)])", 500)...)
	r := run(t, fit.Options{For: "arena", Bootstrap: fit.NoBootstrap}, peaks)
	says(t, r.Verdict, "The best that Arena can write", "rejected")
	says(t, warning(r, warn.NoAdequateFit), "Options.For")
	testkit.Refuses(t, fit.Options{For: "netem"}.Check(), "every model as a table")
	testkit.Refuses(t, fit.Options{For: "arna"}.Check(), `"arena"`)
}

// 100,000 values detect a misfit that is too small to matter.
func TestALevelThatWasAskedForDecides(t *testing.T) {
	data, o := sampleOf(ideal("gamma(shape=1.05, scale=1)", 100_000)...), only("exponential")
	if f := run(t, o, data).Fits[0]; !f.Adequate || f.ChiSquared.Alpha != 0.01 {
		t.Errorf("by default, adequate is %v at the level %v", f.Adequate, f.ChiSquared.Alpha)
	}
	o.Alpha, o.Cells = 0.025, 12
	r := run(t, o, data)
	says(t, r.Verdict, "rejected at the 2.5% level")
	testkit.Near(t, "R's qchisq(0.975, 10)", r.Fits[0].ChiSquared.Critical, 20.48318, 1e-6)
	testkit.Refuses(t, fit.Options{Alpha: 5}.Check(), "such as 0.05")
}
