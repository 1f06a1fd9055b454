package study

import (
	"math"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/warn"
	"github.com/fitq/fitq/simulate"
)

// The rate of 1,000 Poisson arrivals has a relative error of 1/√1000, so its 95% interval reaches 6.2% either way.
// A cascade sees one sample of eight parts, whose deviation is itself in doubt by a quarter.
func TestTheErrorOfDependentTrafficIsThatOfItsTrace(t *testing.T) {
	const n = 1000
	trace := &datasets.Trace{Times: make([]float64, n), Gaps: make([]float64, n)}
	testkit.Must(generate.Parse("exponential(rate=1)")).Process.Sampler(dist.NewStream(1, 0, "gaps")).Fill(trace.Gaps)
	mmpp := testkit.Must(generate.MMPP([]float64{1, 1}, [][]float64{{-1, 1}, {1, -1}}))
	for name, c := range map[string]struct {
		traffic generate.Traffic
		within  float64
	}{
		"mmpp":    {testkit.Must(generate.Independent(mmpp, nil)), 0.25},
		"cascade": {testkit.Must(generate.Cascade(t.Context(), trace, 1, 1)), 0.55},
	} {
		model := generate.Model{Traffic: c.traffic, Origin: generate.Origin{Data: []datasets.Origin{{Rows: n}}}}
		service := simulate.From(testkit.Must(generate.Parse("0.01")).Process)
		source := simulate.Source{Traffic: &simulate.Input{Model: model}}
		s := simulate.Single(source, simulate.Station{Service: service})
		s.Run.Customers = 10 * n
		r, doubt, err := Uncertainty(t.Context(), s, 0, Options{Seed: 1})
		if err != nil {
			t.Fatal(name, err)
		}
		e, inRange := r.Metrics[simulate.MetricThroughput], r.Ranges[simulate.MetricThroughput]
		if reach := (e.High - e.Low) / 2 / e.Mean; math.Abs(reach/0.062-1) > c.within {
			t.Errorf("%s: the interval reaches %.3f, want about 0.062", name, reach)
		}
		if doubt.Inputs[0].Observations != n || datasets.Warned(r.Warnings, warn.UnknownError) ||
			inRange[0] > e.Low || inRange[1] < e.High {
			t.Errorf("%s: %+v, %v, %v", name, doubt.Inputs, r.Warnings, inRange)
		}
	}
}
