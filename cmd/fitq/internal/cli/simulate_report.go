package cli

import (
	"cmp"
	"context"
	"math"

	"github.com/fitq/fitq/cmd/fitq/internal/report"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/simulate"
)

func (r simulateResult) Illustrate(context.Context, view.Drawing) (report.Content, error) {
	s := report.Simulation{Result: r.Result, Noun: r.noun(), Delay: "sojourn", Widened: r.Doubt != nil}
	if r.kind == ofLink {
		s.Delay = "delay"
	}
	for _, row := range r.rows() {
		switch f := row.Factor; row.Name {
		case "arrived", "completed", "lost", "abandoned", "in_system", "end_time":
			continue // these say how long the run was, not how the system behaves
		case "sojourn_mean", "delay_mean_ms":
			s.Mean = report.Row{Estimate: simulate.Estimate{Mean: f * row.Mean, Low: f * row.Low, High: f * row.High}, Theory: f * row.theory}
		}
		s.Rows = append(s.Rows, report.Row{Name: row.Label, Estimate: row.Estimate, Theory: row.theory})
	}
	var err error
	if s.Means, err = r.scenario.Values(r.Runs, "sojourn_mean"); err != nil {
		return report.Content{}, err
	}
	if r.kind == ofScenario {
		s.Parts = r.comparedParts()
	}
	return report.Content{Title: r.subject(), Figures: s.Figures()}, nil
}

// comparedParts sets the sources side by side, and the stations, in each metric that tells them apart.
func (r simulateResult) comparedParts() (all []report.Comparison) {
	exact := cmp.Or(r.Theory, &simulate.Theory{})
	add := func(kind string, names []string, metrics map[string]simulate.Metrics, theory map[string]map[string]float64, wanted ...string) {
		for _, figure := range wanted {
			parts := report.Comparison{
				Title: report.Capital(metric.Of(figure).Label) + " by " + kind, Quantity: quantityOf(figure), Confidence: r.Confidence, Approximate: exact.Approximate,
			}
			seen := false
			for _, name := range names {
				if e, measured := metrics[name][figure]; measured {
					row := report.Row{Name: name, Estimate: e, Theory: math.NaN()}
					if x, solved := theory[name][figure]; solved {
						row.Theory = x
					}
					parts.Rows, seen = append(parts.Rows, row), seen || e.Mean > 0
				}
			}
			if seen && len(parts.Rows) > 1 {
				all = append(all, parts)
			}
		}
	}
	var sources, stations []string
	for _, source := range r.scenario.Sources {
		sources = append(sources, source.Name)
	}
	for _, station := range r.scenario.Stations {
		stations = append(stations, station.Name)
	}
	add("source", sources, r.Sources, exact.Sources, "sojourn_mean", "loss_percent")
	add("station", stations, r.Stations, exact.Stations, "wait_mean", "utilization", "loss_percent")
	return all
}

// quantityOf says how to put a metric on an axis.
func quantityOf(figure string) report.Quantity {
	style := metric.Of(figure)
	return report.Quantity{Name: style.Label, Dimension: style.Dimension, Factor: style.Factor, Suffix: style.Suffix}
}
