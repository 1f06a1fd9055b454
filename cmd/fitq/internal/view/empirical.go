package view

import (
	"slices"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/empirical"
)

// Empirical is the result of the empirical command. Its JSON is the model's.
type Empirical struct {
	empirical.Model
	File string   // where the model was saved, if it was
	Args []string // the command line, to repeat with a file to save to
}

// AllWarnings returns the reader's warnings and then the model's.
func (r Empirical) AllWarnings() []datasets.Warning {
	return slices.Concat(r.Input.Warnings, r.Warnings)
}

// Show names the model and says how it relates to the data.
func (r Empirical) Show(page *term.Page) {
	showOrigin(page, r.Input)
	page.Heading(r.Summary)
	page.Text(r.Note())
	if r.File == "" {
		page.Next(slices.Concat(r.Args, []string{"-o", "model.json"})...)
		return
	}
	page.Text("Saved to " + r.File + ".")
	page.Next("generate", r.File, "-n", "10")
}
