package view

import (
	"bytes"
	"fmt"
	"io"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/internal/units"
)

// GeneratedRows says what the rows of the generate command are.
type GeneratedRows int

// The kinds of row.
const (
	GeneratedValues GeneratedRows = iota
	GeneratedArrivals
	GeneratedSteps
)

// Generated is the result of the generate command: what was written, where from and where to.
type Generated struct {
	File   string   `json:"file,omitempty"`
	N      int64    `json:"n"`
	Unit   string   `json:"unit,omitempty"`
	End    float64  `json:"end_time,omitzero"`
	Inputs []string `json:"inputs"`
	Warned
	Rows GeneratedRows `json:"-"`
}

// Show says what was written to the file.
func (r Generated) Show(page *term.Page) {
	for _, note := range r.Inputs {
		page.Styled(term.Faint, note)
	}
	what, next := "values", []string{"describe", r.File}
	switch {
	case r.Rows == GeneratedSteps:
		what, next = "steps", append(next, "--column", "speed")
	case r.Rows == GeneratedArrivals:
		what = "arrivals over " + units.Format(r.End, units.Time)
	case r.Unit != "":
		what += " in " + r.Unit
	}
	page.Text(fmt.Sprintf("Wrote %s %s to %s.", units.Count(r.N), what, r.File))
	page.Next(next...)
}

// WriteJSONAround streams rows as the first key of the result's JSON object. They may fill r in as they go.
func (r *Generated) WriteJSONAround(w io.Writer, rows func(io.Writer) error) error {
	if _, err := io.WriteString(w, `{"rows": `); err != nil {
		return err
	}
	if err := rows(w); err != nil {
		return err
	}
	var rest bytes.Buffer
	if err := WriteJSON(&rest, r); err != nil {
		return err
	}
	_, err := w.Write(bytes.Replace(rest.Bytes(), []byte("{"), []byte(","), 1))
	return err
}

// GeneratedUnitNote is for a trace whose sizes are service times in another unit than its times.
func GeneratedUnitNote(unit string) string {
	return "The times are in seconds. The sizes are as the trace recorded them: as service times, in " + unit + "."
}
