package view

import (
	"context"
	"math"

	"github.com/fitq/fitq/cmd/fitq/internal/report"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/sizing"
)

// Illustrate draws each target's metric against what was sought, and the capacity against the number of users.
func (r Sizing) Illustrate(context.Context, Drawing) (report.Content, error) {
	c := report.Content{Title: r.title()}
	capacity := report.Quantity{Name: "capacity", Dimension: units.BitRate, Factor: 1}
	sought, answer := capacity, &r.Capacity
	if r.BufferSought {
		sought, answer = report.Quantity{Name: "buffer", Dimension: units.Size, Factor: 1}, r.Buffer
	}
	band := "the band is what the simulation's noise leaves open."
	if r.Observed != nil {
		band = "the band is the range for the next period, nine times in ten."
	}
	for _, curve := range r.Curves[:min(len(r.Curves), reportedMetrics)] {
		f := report.Response{
			Setting: sought, Metric: quantityAt(curve.Target.Metric), Series: sizingSeries("", curve.Points),
			Target: &curve.Target.Bound, Answer: answer,
		}.Figure()
		f.Title, f.Caption = f.Title+" against "+sought.Name, "Each dot was simulated, and "+band
		c.Figures = append(c.Figures, f)
	}
	if len(r.ByUsers) > 1 {
		mean := report.Series{Name: "mean traffic"}
		for _, p := range r.ByUsers {
			rate := simulate.Estimate{Mean: p.At * r.Mean / float64(r.Users), Low: math.NaN(), High: math.NaN()}
			mean.Values, mean.Estimates = append(mean.Values, p.At), append(mean.Estimates, rate)
		}
		f := report.Response{
			Setting: report.Quantity{Name: "users", Factor: 1}, Metric: capacity,
			Series: append(sizingSeries("capacity needed", r.ByUsers), mean),
		}.Figure()
		f.Title = "Capacity against users"
		f.Caption = "Independent users seldom burst together, so each one adds less than the first. " +
			report.Capital(band)
		c.Figures = append(c.Figures, f)
	}
	return c, nil
}

func sizingSeries(name string, points []sizing.Point) []report.Series {
	s := report.Series{Name: name}
	for _, p := range points {
		s.Values = append(s.Values, p.At)
		s.Estimates = append(s.Estimates, simulate.Estimate{Mean: p.Value, Low: p.Range[0], High: p.Range[1]})
	}
	return []report.Series{s}
}
