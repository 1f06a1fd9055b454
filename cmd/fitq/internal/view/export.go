package view

import (
	"fmt"
	"io"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate/export"
	"github.com/fitq/fitq/internal/jsonform"
)

// Export is the result of the export command.
type Export struct {
	export.Result
	Model  string   // as it was given
	File   string   // where the text was written
	Inputs []string // a line for each data file that was fitted
}

// AllWarnings returns the warnings.
func (r Export) AllWarnings() []datasets.Warning { return r.Warnings }

// MarshalJSON adds the files to the library's keys.
func (r Export) MarshalJSON() ([]byte, error) {
	return jsonform.Join(r.Result, struct {
		File   string   `json:"file,omitempty"`
		Inputs []string `json:"inputs"`
	}{r.File, r.Inputs})
}

// WriteText writes the text for the other tool.
func (r Export) WriteText(w io.Writer) error {
	_, err := io.WriteString(w, r.Text+"\n")
	return err
}

// Show says what was written to the file.
func (r Export) Show(page *term.Page) {
	for _, note := range r.Inputs {
		page.Styled(term.Faint, note)
	}
	page.Text(fmt.Sprintf("Wrote %s: %s.", r.File, r.Usage))
	if r.Advice != "" {
		page.Text(Reword(r.Advice))
	}
	page.Next("eval", r.Model)
}
