package view

import (
	"context"
	"slices"

	"github.com/fitq/fitq/cmd/fitq/internal/report"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/simulate"
)

// Illustrate draws the delays, the queue over time, the intervals and the parts.
func (r Simulation) Illustrate(context.Context, Drawing) (report.Content, error) {
	s := report.Simulation{Result: r.Result, Noun: r.noun(), Delay: "sojourn", Widened: r.Doubt != nil}
	if r.Kind == SimulatedLink {
		s.Delay = "delay"
	}
	for _, row := range r.rows() {
		switch f := row.Factor; row.Name {
		case metric.Arrived, metric.Completed, metric.Lost, metric.Abandoned, metric.InSystem, metric.EndTime:
			continue // these say how long the run was, not how the system behaves
		case metric.SojournMean, metric.DelayMeanMs:
			seconds := simulate.Estimate{Mean: f * row.Mean, Low: f * row.Low, High: f * row.High}
			s.Mean = report.Row{Estimate: seconds, Theory: f * row.theory}
		}
		s.Rows = append(s.Rows, report.Row{Name: row.Label, Estimate: row.Estimate, Theory: row.theory})
	}
	var err error
	if s.Means, err = r.Scenario.Values(r.Runs, metric.SojournMean); err != nil {
		return report.Content{}, err
	}
	if r.Kind == SimulatedScenario {
		s.Parts = r.comparedParts()
	}
	return report.Content{Title: r.subject(), Figures: s.Figures()}, nil
}

// comparedParts sets the sources side by side, and the stations, in each metric that tells them apart.
func (r Simulation) comparedParts() (all []report.Comparison) {
	compare := func(p simulatedParts, names ...string) {
		for _, name := range names {
			rows := p.rows(name)
			if len(rows) < 2 || !slices.ContainsFunc(rows, func(row report.Row) bool { return row.Mean > 0 }) {
				continue
			}
			all = append(all, report.Comparison{
				Title:       report.Capital(metric.Of(name).Label) + " by " + p.kind,
				Quantity:    quantityOf(name),
				Rows:        rows,
				Confidence:  r.Confidence,
				Approximate: r.Theory != nil && r.Theory.Approximate,
			})
		}
	}
	sources, stations := r.parts()
	compare(sources, metric.SojournMean, metric.LossPercent, metric.ServiceLevelPercent)
	compare(stations, metric.WaitMean, metric.Utilization, metric.LossPercent, metric.ServiceLevelPercent)
	return all
}

// rows has a row for each part at which the metric is measured.
func (p simulatedParts) rows(name string) (rows []report.Row) {
	for _, part := range p.names {
		if e, measured := p.metrics[part][name]; measured {
			theory := p.value(part, simulatedColumn{metric: name, theory: true})
			rows = append(rows, report.Row{Name: part, Estimate: e, Theory: theory})
		}
	}
	return rows
}
