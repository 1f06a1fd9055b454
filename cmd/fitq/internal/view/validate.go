package view

import (
	"context"
	"fmt"
	"math"

	"github.com/fitq/fitq/cmd/fitq/internal/report"
	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit/traffic"
	"github.com/fitq/fitq/internal/units"
)

// Validation is the result of comparing a model with its trace. Its JSON is the library's.
type Validation struct {
	*traffic.Validation
	Trace *datasets.Trace
	Next  []string // the command to suggest
}

// Illustrate draws each figure against the load, and the rates over time.
func (v Validation) Illustrate(context.Context, Drawing) (report.Content, error) {
	return report.Content{
		Title:   "A model against " + report.Names(v.Trace),
		Figures: append(report.Loads(v.Validation), report.Rates(v.Validation)...),
	}, nil
}

// Show lays out a table for each of mean delay, its 99th percentile and loss, and the verdict.
func (v Validation) Show(page *term.Page) {
	From(v.Trace).ShowInput(page)
	judged := "Model: " + v.Model
	if v.Holdout {
		judged += ". It was fitted to the first half, and the trace below is the second."
	}
	page.Text(judged)
	if !v.Sized {
		page.Text("The trace has no sizes, so every arrival takes the same time to serve.")
	}

	unit := units.Best(v.Rows[len(v.Rows)/2].Delay.Trace, units.Time)
	var delays, percentiles, losses [][]string
	for _, row := range v.Rows {
		capacity, buffer := units.Format(row.Capacity, units.BitRate), units.Format(row.Buffer, units.Size)
		if !v.Sized { // each arrival is one byte
			capacity, buffer = units.Number(row.Capacity/8)+"/s", units.Count(row.Buffer)+" waiting"
		}
		delays = append(delays, validationRow(row.Load, capacity, row.Delay, unit.FromBase(1)))
		percentiles = append(percentiles, validationRow(row.Load, capacity, row.P99, unit.FromBase(1)))
		losses = append(losses, validationRow(row.Load, buffer, row.Loss, 1))
	}
	table := func(title, setting string, rows [][]string) {
		page.Blank()
		page.Heading(title)
		page.Table("rrrrrrr", []string{"load", setting, "trace", "model", "ratio", "spread", "halves"}, rows)
	}
	table("Mean delay, in "+unit.Symbol, "capacity", delays)
	table("99th percentile of delay, in "+unit.Symbol, "capacity", percentiles)
	table("Loss with a finite buffer, in percent", "buffer", losses)
	page.Styled(term.Faint, fmt.Sprintf("model is the mean of %d runs, and spread holds nine in ten of them. "+
		"halves are the trace's own, each brought to the same load.", v.Runs))
	page.Blank()
	page.Verdict(v.verdictInWords())
	page.Next(v.Next...)
}

// validationRow lays one figure of the trace and the model side by side, times scale, beside a setting of the link.
func validationRow(load float64, setting string, c traffic.Comparison, scale float64) []string {
	number := func(x float64) string { return units.Number(x * scale) }
	ratio := "-"
	if c.Trace > 0 {
		ratio = units.Ratio(c.Ratio())
	}
	return []string{
		units.Number(load), setting, number(c.Trace), number(c.Model), ratio,
		number(c.Low) + " to " + number(c.High), number(c.FirstHalf) + " and " + number(c.SecondHalf),
	}
}

func (v Validation) verdictInWords() string {
	miss := units.Ratio(v.Miss)
	text := fmt.Sprintf("The model is good: its mean delay is within %s× of the trace's at every load.", miss)
	if v.Verdict == traffic.Poor {
		text = fmt.Sprintf("The model is poor: its mean delay misses the trace's by up to %s×, and good is within %v×.",
			miss, traffic.GoodMiss)
	}
	if !math.IsInf(v.HalvesMiss, 0) {
		text += fmt.Sprintf(" The trace's own halves differ by up to %s×.", units.Ratio(v.HalvesMiss))
	}
	return text
}
