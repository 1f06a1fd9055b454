package cli

import (
	"context"

	"github.com/fitq/fitq/cmd/fitq/internal/report"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
)

func (r *validateResult) Illustrate(context.Context, view.Drawing) (report.Content, error) {
	return report.Content{Title: "A model against " + report.Names(r.trace), Figures: append(report.Loads(r.found), report.Rates(r.found)...)}, nil
}
