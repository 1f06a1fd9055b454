package diagnose_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/fit/diagnose"
	"github.com/fitq/fitq/internal/testkit"
)

func TestTheVerdictSaysWhatCanModelTheData(t *testing.T) {
	normal := from(dist.Normal(0, 1))
	drifting := edited(normal, func(i int, x, _ float64) float64 { return x + float64(i)/200 })(500, 1)
	for words, data := range map[string]datasets.Data{
		"Every one of the values is 3.":                &datasets.Sample{Values: []float64{3, 3, 3}},
		"autocorrelated and drift over time, so indep": &datasets.Sample{Values: drifting},
		"include outliers, so a simple family may not": &datasets.Sample{Values: append(normal(200, 1), 1e4)},
		"The gaps show no dependence or trend":         traceOf(from(dist.Exponential(1))(200, 1)),
		"are sorted":                                   &datasets.Sample{Values: []float64{1, 2, 3, 4, 5, 6, 7, 8}},
		"are too few":                                  &datasets.Sample{Values: []float64{1, 2, 3, 4, 5, 6, 7}},
		"counted without their order": &datasets.Sample{
			Values: []float64{1, 2}, Counts: []float64{4, 5},
		},
	} {
		got := testkit.Must(diagnose.Describe(t.Context(), data, diagnose.Options{})).Verdict
		if !strings.Contains(got, words) {
			t.Errorf("got %q, want %q", got, words)
		}
	}
}

// Sizes that are all the same have no skewness, which encoding/json alone could not write.
func TestADescriptionMarshals(t *testing.T) {
	trace := traceOf([]float64{1, 2, 6})
	trace.Sizes = slices.Repeat([]float64{100}, 4)
	trace.Warnings = []datasets.Warning{{Code: "assumed", Message: "seconds"}}
	d := testkit.Must(diagnose.Describe(t.Context(), trace, diagnose.Options{}))
	document := string(testkit.Must(json.Marshal(d)))
	for _, want := range []string{
		`{"kind":"trace","n":3,"mean":3,`, `"arrivals":4,"duration":9,"sizes":{"n":4,"mean":100,`, `"skewness":null`,
		`"diagnostics":{"dependence":null`, `"warnings":[{"code":"assumed"`,
	} {
		if !strings.Contains(document, want) {
			t.Errorf("%s lacks %s", document, want)
		}
	}
}

// 32 values 1, 3, 1, 3, … have a mean of 2 and a variance of 32/31, and their sums in pairs do not vary.
func TestDispersionOfASampleWorkedByHand(t *testing.T) {
	sample := &datasets.Sample{Values: slices.Repeat([]float64{1, 3}, 16)}
	scales := examine(t, sample).Dispersion.Scales
	testkit.Near(t, "single values", scales[0].Index, 32.0/31/4, 1e-12)
	if len(scales) != 2 || scales[1] != (diagnose.Scale{Span: 2}) {
		t.Errorf("got %v", scales)
	}
}

// Half a million values show a drift of any size, but one with a correlation of 0.02 does not matter.
func TestASignificantTrendMayBeTooWeakToMatter(t *testing.T) {
	const n = 500_000
	drift := func(i int, x, _ float64) float64 { return x + 0.07*float64(i)/n } // its sd is 0.07/√12
	trend := examine(t, &datasets.Sample{Values: edited(from(dist.Normal(0, 1)), drift)(n, 1)}).Trend
	if trend.P >= diagnose.Level || trend.Found {
		t.Errorf("got %+v", trend)
	}
}
