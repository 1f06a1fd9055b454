package view

import (
	"context"

	"github.com/fitq/fitq/cmd/fitq/internal/report"
	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
)

// Fit is the result of fitting distributions to values. Its JSON is the library's.
type Fit struct {
	*fit.Result
	Data   []datasets.Data
	Detail FitDetail
	Saved  string   // the model's file, if one was written
	Next   []string // the command to suggest
}

// Show lays out the ranking, the chosen fit and the verdict.
func (f Fit) Show(page *term.Page) {
	showInput(page, f.Data...)
	ShowFits(page, f.Result, f.Detail)
	if f.Saved != "" {
		page.Text("Saved to " + f.Saved + ".")
	}
	page.Next(f.Next...)
}

// Illustrate draws the best models against the data, and the data in their order.
func (f Fit) Illustrate(ctx context.Context, _ Drawing) (report.Content, error) {
	subject := FitSubject{Title: "Models", Most: FitsReported, Result: f.Result}
	return report.Content{
		Title:    "Fit to " + report.Names(f.Data...),
		Choices:  []report.Choice{subject.Choice(ctx, f.Data...)},
		Sections: []report.Section{report.Order(f.Diagnostics, f.Data...)},
	}, ctx.Err()
}
