package datasets

import (
	"cmp"
	"strings"

	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/internal/units"
)

// Origin records how data was read. It may be empty for data built in memory.
type Origin struct {
	Name   string `json:"name"`   // the file, or "stdin"
	Format string `json:"format"` // such as "CSV" or "pcap (gzip)"
	Column string `json:"column"` // the columns used, as the user would name them
	// Unit is that of the values: one of time, such as "ms", or of size, such
	// as "kB". It is empty if unknown, and "s" for a trace.
	Unit    string `json:"unit"`
	Rows    int    `json:"rows"`    // rows or packets used
	Skipped int    `json:"skipped"` // rows left out because a wanted cell was missing or unreadable
	// Reading says in words what was made of the columns: "column wait in ms".
	Reading string `json:"reading"`
	// Notes are what else was settled or left out, in a few words each: "dates day-first".
	Notes []string `json:"notes,omitempty"`
	// Warnings are what the reader noticed. They belong among those of a result.
	Warnings []Warning `json:"-"`
}

// From returns o, which makes it part of Data for the types that embed it.
func (o Origin) From() Origin { return o }

// String says in one line how the data was read:
//
//	waits.csv: CSV, column wait in ms, 128 rows used, 2 skipped
func (o Origin) String() string {
	parts := []string{
		o.Format, cmp.Or(o.Reading, o.Column), reading.Plural(o.Rows, "row") + " used",
		units.Count(o.Skipped) + " skipped",
	}
	return o.Name + ": " + strings.Join(append(parts, o.Notes...), ", ")
}
