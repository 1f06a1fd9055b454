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
	"github.com/fitq/fitq/fit/diagnose"
	"github.com/fitq/fitq/internal/units"
)

// Description is the result of describing data. Its JSON is the library's.
type Description struct {
	*diagnose.Description
	Data datasets.Data
	Next []string // the command to suggest
}

// Illustrate draws the values, and the values in their order.
func (r Description) Illustrate(context.Context, Drawing) (report.Content, error) {
	rates := report.BitRates(r.Data, r.Rates)
	if counters, ok := r.Data.(*datasets.Counters); ok {
		figures := slices.Concat(rates, report.Values(counters.Rates()))
		return report.Content{Title: "Description of " + report.Names(counters), Figures: figures}, nil
	}
	content := report.Describe(r.Data, r.Findings)
	content.Sections = append(content.Sections, report.Section{Title: "Bit rates", Figures: rates})
	return content, nil
}

// Show lays out the summary, a histogram, the findings and the verdict.
func (r Description) Show(page *term.Page) {
	showInput(page, r.Data)
	if r.Kind == datasets.KindTrace {
		text := fmt.Sprintf("%s arrivals in %s", units.Count(r.Arrivals), units.Format(r.Duration, units.Time))
		if r.Summary.Mean > 0 {
			text += ", or " + describedRate(1/r.Summary.Mean)
		}
		page.Text(text + ".")
	}
	if counters, ok := r.Data.(*datasets.Counters); ok {
		r.showCounters(page)
		r.Data = counters.Rates()
	}
	r.showRates(page)
	r.showGroups(page)
	page.Blank()
	r.showSummary(page)
	page.Blank()
	r.sketchHistogram(page)
	showFindings(page, r.Findings, r.Input.Unit)
	page.Blank()
	page.Verdict(r.Verdict)
	page.Next(r.Next...)
}

// describedRate writes a rate, given per second, over the shortest span in which it reaches 1.
func describedRate(rate float64) string {
	switch {
	case rate >= 1:
		return units.Number(rate) + " a second"
	case rate*60 >= 1:
		return units.Number(rate*60) + " a minute"
	case rate*3600 >= 1:
		return units.Number(rate*3600) + " an hour"
	}
	return units.Number(rate*86400) + " a day"
}

// noun names the data's values.
func (r Description) noun() string {
	switch r.Kind {
	case datasets.KindTrace:
		return "gaps"
	case datasets.KindCounters:
		return "rates (Mbps)"
	default:
		return "values"
	}
}

func (r Description) showSummary(page *term.Page) {
	unit, factor := units.Measured(r.Summary.Mean, r.Input.Unit)
	moments, quantiles := describedRows(describedName(r.noun(), unit), r.Summary, factor)
	momentRows, quantileRows := [][]string{moments}, [][]string{quantiles}
	if r.Sizes != nil {
		unit, factor = units.Measured(r.Sizes.Mean, report.Sizes(r.Data)[0].From().Unit)
		moments, quantiles = describedRows(describedName("sizes", unit), *r.Sizes, factor)
		momentRows, quantileRows = append(momentRows, moments), append(quantileRows, quantiles)
	}
	page.Table("lrrrrrr", []string{"", "n", "mean", "sd", "CV", "skewness", "lag-1 correlation"}, momentRows)
	page.Blank()
	header := []string{"", "min"}
	for _, q := range r.Summary.Quantiles {
		header = append(header, units.Format(q.P, units.Share))
	}
	page.Table("l"+strings.Repeat("r", len(header)), append(header, "max"), quantileRows)
	r.showCaveats(page)
}

// showCaveats says what censoring or bins do to the summary.
func (r Description) showCaveats(page *term.Page) {
	if c := r.Summary.Censored; c != nil {
		text := fmt.Sprintf("%s of the values are only lower bounds, so the mean above is too low.", units.Count(c.N))
		estimate := "Kaplan-Meier"
		if sample, ok := r.Data.(*datasets.Sample); ok && sample.Bounds != nil {
			text = fmt.Sprintf("%s of the values are known only by bounds. The moments above take a bound at "+
				"face value and a range by its middle.", units.Count(c.N))
			estimate = "Turnbull"
		}
		if !math.IsNaN(c.Mean) {
			text += fmt.Sprintf(" The quantiles allow for them (%s), and so does a mean of %s.",
				estimate, units.In(c.Mean, r.Input.Unit))
		}
		page.Text(text)
	}
	if h, ok := r.Data.(*datasets.Histogram); ok {
		text := "These are estimates, as the bins hide the single values."
		if h.Mean != nil {
			text = "The mean is the file's own. The rest are estimates, as the bins hide the single values."
		}
		page.Text(text)
	}
}

func describedRows(name string, s diagnose.Summary, factor float64) (moments, quantiles []string) {
	n := units.Number(s.N)
	if s.N == math.Trunc(s.N) {
		n = units.Count(s.N)
	}
	moments = []string{name, n}
	for _, figure := range []float64{s.Mean * factor, s.SD * factor, s.CV, s.Skewness, s.Lag1} {
		moments = append(moments, units.Number(figure))
	}
	quantiles = []string{name, units.Number(s.Min * factor)}
	for _, q := range s.Quantiles {
		quantiles = append(quantiles, units.Number(q.Value*factor))
	}
	return moments, append(quantiles, units.Number(s.Max*factor))
}

// describedName reads "gaps (ms)", or just the name if there is no unit.
func describedName(name, unit string) string {
	if unit == "" {
		return name
	}
	return name + " (" + unit + ")"
}
