// Package view turns the library's results into what people and scripts read:
// a page of text, a report's figures, CSV or JSON. It has a file for each
// result, reads no flag and decides nothing.
package view

import (
	"context"

	"github.com/fitq/fitq/cmd/fitq/internal/report"
	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/datasets"
)

// A Result is what a command prints. [WriteJSON] gives its JSON form.
type Result interface {
	AllWarnings() []datasets.Warning
	// Show lays the result out for people.
	Show(page *term.Page)
}

// An Illustrated result has figures to go with the words that it shows.
type Illustrated interface {
	Result
	Illustrate(ctx context.Context, drawing Drawing) (report.Content, error)
}

// Drawing has the settings for a figure that needs runs of its own.
type Drawing struct {
	Seed uint64
	Jobs int
}

// Warned is embedded in a result that holds its own warnings.
type Warned struct {
	Warnings []datasets.Warning `json:"warnings"`
}

// AllWarnings returns the warnings.
func (w Warned) AllWarnings() []datasets.Warning { return w.Warnings }

// ShowWarnings adds a paragraph for each warning.
func ShowWarnings(page *term.Page, warnings []datasets.Warning) {
	for _, w := range Reworded(warnings) {
		page.Styled(term.Yellow, "warning ("+w.Code+"): "+w.Message)
	}
}

// showInput adds a line for each file, to say how it was read.
func showInput(page *term.Page, data ...datasets.Data) {
	for _, d := range data {
		showOrigin(page, d.From())
	}
}

func showOrigin(page *term.Page, origin datasets.Origin) {
	page.Styled(term.Faint, "Read "+Reword(origin.String()))
}
