package cli

import (
	"context"
	"io"

	"github.com/fitq/fitq/cmd/fitq/internal/report"
	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit/traffic"
)

// reportedSizes is how many models of a trace's sizes a report can switch between.
const reportedSizes = 3

func (r *trafficResult) Illustrate(ctx context.Context, drawing view.Drawing) (report.Content, error) {
	c := report.Content{Title: "Fit to " + report.Names(r.data...), Figures: report.Processes(r.found)}
	title, caution := "Gaps", ""
	if r.Process == traffic.Independent {
		c.Sections = []report.Section{{Title: "The model against the trace", Figures: r.evidence(ctx, drawing, 3)}}
	} else {
		c.Figures = append(c.Figures, r.evidence(ctx, drawing, 3-len(c.Figures))...)
		title = "Gaps, taken one at a time"
		caution = "These are of single values. Another tool that draws from one will lose what the " + string(r.Process) +
			" model keeps of their order; to keep that, give it a trace from 'fitq generate'."
	}
	if gaps := r.found.Gaps; gaps != nil {
		subject := view.FitSubject{Title: title, Note: caution, Most: view.FitsReported, Result: gaps}
		c.Choices = append(c.Choices, subject.Choice(ctx, r.data...))
		c.Sections = append(c.Sections, report.Order(gaps.Diagnostics, r.data...))
		if r.Process != traffic.Independent && r.view == (view.FitDetail{}) {
			ranking := term.NewPage(io.Discard)
			ranking.Heading(title)
			view.ShowFits(ranking, gaps, r.view)
			c.Appendix = ranking.Blocks()
		}
	}
	if r.Sizes != nil {
		subject := view.FitSubject{Title: "Sizes", Most: reportedSizes, Result: r.found.Sizes, ExportFlags: []string{"--sizes"}}
		c.Choices = append(c.Choices, subject.Choice(ctx, report.Sizes(r.data...)...))
	}
	if len(c.Figures)+len(c.Choices) == 0 {
		c.Figures = report.Values(r.data[0])
	}
	return c, ctx.Err()
}

// evidence sets the model beside its trace, as validate would, with at most so many figures against load.
// It is empty for data that cannot be replayed, which is no fault of the fit.
func (r *trafficResult) evidence(ctx context.Context, drawing view.Drawing, most int) []report.Figure {
	trace, isTrace := r.data[0].(*datasets.Trace)
	model, err := r.found.Model.Arrivals(nil)
	if !isTrace || len(r.data) > 1 || err != nil {
		return nil
	}
	v, err := traffic.Validate(ctx, trace, model, traffic.ValidateOptions{Seed: drawing.Seed, Jobs: drawing.Jobs})
	if err != nil {
		return nil
	}
	loads := report.Loads(v)
	return append(loads[:min(most, len(loads))], report.Rates(v)...)
}
