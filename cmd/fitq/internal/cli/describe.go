package cli

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/report"
	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit/diagnose"
	"github.com/fitq/fitq/internal/units"
)

func newDescribeCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "describe DATA",
		Short: "Summarise data, and check it for dependence, trend, heavy tails and outliers",
		Long: `Describe gives the moments, quantiles and histogram of a sample, a histogram or the gaps of a
trace. It also checks for what a single distribution would miss: autocorrelation, a trend, bursts,
a heavy tail, several modes and outliers. Run it first, to see that a file is read as you meant.`,
		Example: `  fitq describe example:coal-disasters
  fitq describe calls.xlsx --column duration --where outcome=served
  fitq describe packets.csv --time 1 --size 2 --report packets.html`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return usageError("give one data file, - for stdin, or an example such as example:coal-disasters")
			}
			return nil
		},
	}
	in, reports := addInputFlags(cmd), addReportFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		data, err := a.read(cmd.Context(), args[0], in)
		if err != nil {
			return err
		}
		r, err := describe(cmd.Context(), data, diagnose.Options{Resolution: in.resolution.in(data.From().Unit)})
		if err != nil {
			return fmt.Errorf("%s: %w", data.From().Name, err)
		}
		r.next = slices.Concat([]string{"fit", args[0]}, in.args())
		return reports.print(cmd.Context(), a, r)
	}
	return cmd
}

type describeResult struct {
	Kind datasets.Kind `json:"kind"`
	diagnose.Summary
	Arrivals    int                `json:"arrivals,omitzero"`
	Duration    *float64           `json:"duration,omitzero"`
	Sizes       *diagnose.Summary  `json:"sizes,omitzero"`
	Bins        []describedBin     `json:"bins,omitzero"`
	Diagnostics *diagnose.Findings `json:"diagnostics"`
	view.ReadFrom
	view.Warned

	data datasets.Data
	next []string
}

type describedBin struct {
	Lower float64  `json:"lower"`
	Upper float64  `json:"upper"`
	Count float64  `json:"count"`
	Mean  *float64 `json:"mean,omitzero"`
}

func describe(ctx context.Context, data datasets.Data, o diagnose.Options) (r describeResult, err error) {
	r = describeResult{Kind: data.Kind(), ReadFrom: view.From(data), data: data}
	if r.Diagnostics, err = diagnose.Examine(ctx, data, o); err != nil {
		return r, err
	}
	if r.Summary, err = diagnose.Summarize(data); err != nil {
		return r, err
	}
	r.Warned.Warnings = slices.Concat(r.InputWarnings(), r.Summary.Warnings, r.Diagnostics.Warnings)
	switch data := data.(type) {
	case *datasets.Histogram:
		for _, bin := range data.Bins {
			r.Bins = append(r.Bins, describedBin(bin))
		}
	case *datasets.Trace:
		r.Arrivals, r.Duration = len(data.Times), &data.Times[len(data.Times)-1]
		if data.Sizes != nil {
			r.Sizes = new(diagnose.Summary)
			*r.Sizes, err = diagnose.Summarize(&datasets.Sample{Values: data.Sizes})
		}
	}
	return r, err
}

func (r describeResult) Illustrate(context.Context, view.Drawing) (report.Content, error) {
	return report.Describe(r.data, r.Diagnostics), nil
}

func (r describeResult) Show(page *term.Page) {
	r.ShowInput(page)
	if r.Duration != nil {
		text := fmt.Sprintf("%s arrivals in %s", units.Count(r.Arrivals), units.Format(*r.Duration, units.Time))
		if r.Mean > 0 {
			text += ", or " + perTime(1/r.Mean)
		}
		page.Text(text + ".")
	}
	page.Blank()
	r.showSummary(page)
	page.Blank()
	r.sketchHistogram(page)
	showFindings(page, r.Diagnostics, r.data.From().Unit)
	page.Blank()
	page.Verdict(r.verdict())
	page.Next(r.next...)
}

// perTime writes a rate, given per second, over the shortest span in which it reaches 1.
func perTime(rate float64) string {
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
func (r describeResult) noun() string {
	if r.Kind == datasets.KindTrace {
		return "gaps"
	}
	return "values"
}

func (r describeResult) showSummary(page *term.Page) {
	unit, factor := units.Measured(r.Mean, r.data.From().Unit)
	moments, quantiles := summaryRows(withUnit(r.noun(), unit), r.Summary, factor)
	momentRows, quantileRows := [][]string{moments}, [][]string{quantiles}
	if r.Sizes != nil {
		unit, factor = units.Measured(r.Sizes.Mean, report.Sizes(r.data)[0].From().Unit)
		moments, quantiles = summaryRows(withUnit("sizes", unit), *r.Sizes, factor)
		momentRows, quantileRows = append(momentRows, moments), append(quantileRows, quantiles)
	}
	page.Table("lrrrrrr", []string{"", "n", "mean", "sd", "CV", "skewness", "lag-1 correlation"}, momentRows)
	page.Blank()
	header := []string{"", "min"}
	for _, q := range r.Quantiles {
		header = append(header, units.Format(q.P, units.Share))
	}
	page.Table("l"+strings.Repeat("r", len(header)), append(header, "max"), quantileRows)

	if c := r.Censored; c != nil {
		text := fmt.Sprintf("%s of the values are only lower bounds, so the mean above is too low.", units.Count(c.N))
		if !math.IsNaN(c.Mean) {
			text += fmt.Sprintf(" The quantiles allow for them (Kaplan-Meier), and so does a mean of %s.", units.In(c.Mean, r.data.From().Unit))
		}
		page.Text(text)
	}
	if h, ok := r.data.(*datasets.Histogram); ok {
		text := "These are estimates, as the bins hide the single values."
		if h.Mean != nil {
			text = "The mean is the file's own. The rest are estimates, as the bins hide the single values."
		}
		page.Text(text)
	}
}

func summaryRows(name string, s diagnose.Summary, factor float64) (moments, quantiles []string) {
	n := units.Number(s.N)
	if s.N == math.Trunc(s.N) {
		n = units.Count(s.N)
	}
	moments = []string{name, n, units.Number(s.Mean * factor), units.Number(s.SD * factor), units.Number(s.CV), units.Number(s.Skewness), units.Number(s.Lag1)}
	quantiles = []string{name, units.Number(s.Min * factor)}
	for _, q := range s.Quantiles {
		quantiles = append(quantiles, units.Number(q.Value*factor))
	}
	return moments, append(quantiles, units.Number(s.Max*factor))
}

// withUnit reads "gaps (ms)", or just the name if there is no unit.
func withUnit(name, unit string) string {
	if unit == "" {
		return name
	}
	return name + " (" + unit + ")"
}
