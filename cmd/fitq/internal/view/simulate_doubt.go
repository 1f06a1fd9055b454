package view

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/study"
)

// doubt is the Doubt under the result's own names. The library gives both a link's names and a queue's.
func (r Simulation) doubt() *study.Doubt {
	if r.Doubt == nil {
		return nil
	}
	d := *r.Doubt
	d.AsFitted, d.Simulation = onlyMetricsOf(r.Metrics, d.AsFitted), onlyMetricsOf(r.Metrics, d.Simulation)
	d.Inputs = slices.Clone(d.Inputs)
	for i, in := range d.Inputs {
		d.Inputs[i].Variance = onlyMetricsOf(r.Metrics, in.Variance)
	}
	return &d
}

func onlyMetricsOf[V simulate.Estimate | float64](shown simulate.Metrics, all map[string]V) map[string]V {
	kept := maps.Clone(all)
	maps.DeleteFunc(kept, func(name string, _ V) bool { _, ok := shown[name]; return !ok })
	return kept
}

// showDoubt tells where the variance of the main metrics comes from.
func (r Simulation) showDoubt(page *term.Page) {
	d := r.doubt()
	if d == nil {
		return
	}
	main := []string{metric.DelayMeanMs, metric.WaitMean, metric.DelayP99Ms, metric.SojournP99, metric.LossPercent}
	names := slices.DeleteFunc(main, func(name string) bool {
		return !(d.AsFitted[name].Mean > 0) || math.IsNaN(d.Simulation[name])
	})
	row := func(cause, observations string, shares map[string]float64) []string {
		cells := []string{cause, observations}
		for _, name := range names {
			cells = append(cells, fmt.Sprintf("%.0f%%", 100*shares[name]))
		}
		return cells
	}
	header, rows := []string{"share of the variance", "observations"}, [][]string{}
	for _, name := range names {
		header = append(header, metric.Of(name).Label)
	}
	for _, in := range d.Inputs {
		rows = append(rows, row(in.Input, units.Count(in.Observations), in.Variance))
	}
	rows = append(rows, row("the simulation's own noise", "", d.Simulation))

	page.Blank()
	page.Heading("Input uncertainty")
	page.Text(fmt.Sprintf("The intervals allow for the error of fitting. Of %s draws of the inputs, %s were unstable.",
		units.Count(d.Draws), units.Format(d.UnstableShare, units.Share)))
	page.Table("l"+strings.Repeat("r", len(header)-1), header, rows)
	if len(names) > 0 {
		info, e := metric.Of(names[0]), d.AsFitted[names[0]]
		page.Text(fmt.Sprintf("If the fitted models were exact, the interval for %s would be %s.",
			info.Label, info.Interval(e.Mean, e.Low, e.High)))
	}
}
