package view

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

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
		Figures: slices.Concat(report.Loads(v.Validation), report.Needs(v.Validation), report.Rates(v.Validation)),
	}, nil
}

// Show lays out a table for each of mean delay, its 99th percentile, loss and needed capacity, and the verdict.
func (v Validation) Show(page *term.Page) {
	showInput(page, v.Trace)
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
		load, capacity := units.Number(row.Load), units.Format(row.Capacity, units.BitRate)
		if !v.Sized { // each arrival is one byte
			capacity = units.Number(row.Capacity/8) + "/s"
		}
		delays = append(delays, validationRow(row.Delay, unit.FromBase(1), load, capacity))
		percentiles = append(percentiles, validationRow(row.P99, unit.FromBase(1), load, capacity))
		losses = append(losses, validationRow(row.Loss, 1, load, v.bufferInWords(row.Buffer)))
	}
	table := func(title, setting string, rows [][]string) {
		page.Blank()
		page.Heading(title)
		page.Table("rrrrrrr", []string{"load", setting, "trace", "model", "ratio", "spread", "halves"}, rows)
	}
	table("Mean delay, in "+unit.Symbol, "capacity", delays)
	table("99th percentile of delay, in "+unit.Symbol, "capacity", percentiles)
	table("Loss with a finite buffer, in percent", "buffer", losses)
	v.showNeeds(page)
	page.Styled(term.Faint, fmt.Sprintf("model is the mean of %d runs, and spread holds nine in ten of them. "+
		"halves are the trace's own, each brought to the same load.", v.Runs))
	page.Blank()
	page.Verdict(v.verdictInWords())
	page.Next(v.Next...)
}

func (v Validation) bufferInWords(bytes float64) string {
	if !v.Sized {
		return units.Count(bytes) + " waiting"
	}
	return units.Format(bytes, units.Size)
}

func (v Validation) showNeeds(page *term.Page) {
	unit := units.Best(v.Rows[0].Capacity, units.BitRate)
	symbol, scale := unit.Symbol, unit.FromBase(1)
	if !v.Sized {
		symbol, scale = "arrivals a second", 1.0/8
	}
	var rows [][]string
	for _, need := range v.Needs {
		target := report.NeedName(need)
		if need.Buffer > 0 {
			target += ", " + v.bufferInWords(need.Buffer)
		}
		rows = append(rows, validationRow(need.Capacity, scale, target))
	}
	page.Blank()
	page.Heading("Least capacity that meets a target, in " + symbol)
	page.Table("lrrrrr", []string{"target", "trace", "model", "ratio", "spread", "halves"}, rows)
}

// validationRow lays one figure of the trace and the model side by side, times scale, after the link's settings.
func validationRow(c traffic.Comparison, scale float64, settings ...string) []string {
	number := func(x float64) string {
		if math.IsInf(x, 1) {
			return "none" // no capacity is enough
		}
		return units.Number(x * scale)
	}
	ratio := "-"
	if c.Trace > 0 && !math.IsInf(c.Trace+c.Model, 1) {
		ratio = units.Ratio(c.Ratio())
	}
	return append(settings, number(c.Trace), number(c.Model), ratio,
		number(c.Low)+" to "+number(c.High), number(c.FirstHalf)+" and "+number(c.SecondHalf))
}

// verdictInWords gives the worst miss of each figure, and starts with any that failed.
func (v Validation) verdictInWords() string {
	var failed, passed []string
	for _, c := range v.Checks {
		miss := units.Ratio(c.Miss) + "×"
		switch {
		case math.IsInf(c.Miss, 1):
			failed = append(failed, c.Label()+" altogether")
		case c.Failed:
			failed = append(failed, fmt.Sprintf("%s by up to %s (good is within %v×)", c.Label(), miss, c.Limit))
		default:
			passed = append(passed, c.Label()+" within "+miss)
		}
	}
	text := "The model is good: it has the trace's " + validationList(passed) + "."
	if failed != nil {
		text = "The model is poor: it misses the trace's " + validationList(failed) + "."
		if passed != nil {
			text += " It has the " + validationList(passed) + "."
		}
	}
	if !math.IsInf(v.HalvesMiss, 0) {
		text += fmt.Sprintf(" The trace's own halves differ in mean delay by up to %s×.", units.Ratio(v.HalvesMiss))
	}
	return text
}

// validationList joins parts as in "a, b and c".
func validationList(parts []string) string {
	last := len(parts) - 1
	if last < 1 {
		return strings.Join(parts, "")
	}
	return strings.Join(parts[:last], ", ") + " and " + parts[last]
}
