package view

import (
	"context"
	"io"

	"github.com/fitq/fitq/cmd/fitq/internal/report"
	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit/traffic"
)

// trafficSizesReported is how many models of a trace's sizes a report can switch between.
const trafficSizesReported = 3

// Illustrate draws the models on a link, the chosen one against its trace, and the fits to gaps and sizes.
func (r Traffic) Illustrate(ctx context.Context, drawing Drawing) (report.Content, error) {
	c := report.Content{Title: "Fit to " + report.Names(r.Data...), Figures: report.Processes(r.Result)}
	if counters, ok := r.Data[0].(*datasets.Counters); ok {
		c.Figures = []report.Figure{report.CountersFigure(counters)}
		return c, nil
	}
	title, caution := "Gaps", ""
	if r.Process == traffic.Independent {
		c.Sections = []report.Section{{Title: "The model against the trace", Figures: r.evidence(ctx, drawing, 3)}}
	} else {
		c.Figures = append(c.Figures, r.evidence(ctx, drawing, 3-len(c.Figures))...)
		title = "Gaps, taken one at a time"
		caution = "These are of single values. Another tool that draws from one will lose what the " +
			string(r.Process) + " model keeps of their order; to keep that, " +
			"give it a trace from 'fitq generate'."
	}
	if gaps := r.Gaps; gaps != nil {
		subject := FitSubject{Title: title, Note: caution, Most: FitsReported, Result: gaps}
		c.Choices = append(c.Choices, subject.Choice(ctx, r.Data...))
		c.Sections = append(c.Sections, report.Order(gaps.Diagnostics, r.Data...))
		if !r.showsFits() {
			ranking := term.NewPage(io.Discard)
			ranking.Heading(title)
			ShowFits(ranking, gaps, r.Detail)
			c.Appendix = ranking.Blocks()
		}
	}
	if sizes := r.UsedSizes(); sizes != nil {
		subject := FitSubject{
			Title: "Sizes", Most: trafficSizesReported, Result: sizes, ExportFlags: []string{"--sizes"},
		}
		c.Choices = append(c.Choices, subject.Choice(ctx, report.Sizes(r.Data...)...))
	}
	if len(c.Figures)+len(c.Choices) == 0 {
		c.Figures = report.Values(r.Data[0])
	}
	return c, ctx.Err()
}

// evidence sets the model beside its trace, as validate would, with at most so many figures against load.
// It is empty for data that cannot be replayed, which is no fault of the fit.
func (r Traffic) evidence(ctx context.Context, drawing Drawing, most int) []report.Figure {
	trace, isTrace := r.Data[0].(*datasets.Trace)
	model, err := r.Model.Arrivals(nil)
	if !isTrace || len(r.Data) > 1 || err != nil {
		return nil
	}
	v, err := traffic.Validate(ctx, trace, model, traffic.ValidateOptions{Seed: drawing.Seed, Jobs: drawing.Jobs})
	if err != nil {
		return nil
	}
	loads := report.Loads(v)
	return append(loads[:min(most, len(loads))], report.Rates(v)...)
}
