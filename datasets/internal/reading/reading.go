// Package reading has what the reader of every format takes and gives.
package reading

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/fitq/fitq/internal/units"
)

// The limits on input. Each is far above what measurements need.
const (
	MaxLine     = 16 << 20   // bytes in a line or a JSON record
	MaxColumns  = 16384      // as in a spreadsheet
	MaxRows     = 50_000_000 // rows kept, unless Options.MaxRows raises it
	MaxBins     = 1_000_000
	MaxUnpacked = 8 << 30   // bytes that a compressed file may expand to
	MaxDocument = 256 << 20 // bytes of a workbook or a JSON object, which cannot be streamed
)

// The limits on Options.By.
const (
	MaxGroups    = 100_000
	MaxGroupName = 4096 // bytes
)

// Options is datasets.Options, which documents the fields.
type Options struct {
	Column, Time, Gap, Size, Count, Censored, Split string

	Event, Lower, Upper, Weight, Truncated, Rounding string
	Unfinished                                       bool

	By string

	Bytes, Counters string
	MTU             int

	Where                 []string
	Unit                  string
	Sheet, Series, Format string

	Delimiter, Decimal, Dates, Clock string

	Replay   bool
	SkipBad  bool
	MaxRows  int
	Progress func(done, total int64)
}

// Columns returns the column names that the options give, leaving out those of Where.
func (o Options) Columns() []string {
	var names []string
	for _, name := range []string{
		o.Column, o.Time, o.Gap, o.Size, o.Count, o.Split, o.By, o.Bytes,
		o.CensoredColumn(), o.EventColumn(), o.Lower, o.Upper, o.Weight,
	} {
		if name != "" {
			names = append(names, name)
		}
	}
	return names
}

// A Warning is a datasets.Warning.
type Warning struct{ Code, Message string }

// A Result is a histogram if it has Bins, a trace if it has Times, counters if it has those, and otherwise
// a sample. The fields are those of the types in package datasets.
type Result struct {
	Format, Column, Unit string
	Rows, Skipped        int
	Reading              string
	Notes                []string
	Warnings             []Warning

	Values, Counts []float64
	Censored       []bool
	Periods        []int
	Elapsed        bool
	Bounds         []Range
	Weights        []float64
	// Lines has the line of each value where an error may need it, and Place says what a line is called.
	Lines []int
	Place string

	Bins   []Bin
	Mean   *float64
	Shares bool

	Times, Gaps, Sizes []float64
	SizeUnit           string
	ServiceUnit        string
	Starts             []time.Time

	Groups   *Groups
	Counters *Counters
	// Framing is set if Sizes are those of captured frames.
	Framing *Framing
}

// Groups is datasets.Groups.
type Groups struct {
	Column string
	Names  []string
	Of     []int32
}

// Describe records the column of the values, their unit, and in words how they were read.
func (r *Result) Describe(column, unit, words string) {
	r.Column, r.Unit, r.Reading = column, unit, words
	spelt := cmp.Or(map[string]string{"h": "hours", "d": "days", "w": "weeks", "B": "bytes"}[unit], unit)
	if unit != "" && !strings.EqualFold(column, spelt) {
		r.Reading += " in " + spelt
	}
}

// Note adds a few words to the line that says how the file was read.
func (r *Result) Note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

// Warn adds a warning.
func (r *Result) Warn(code, format string, args ...any) {
	r.Warnings = append(r.Warnings, Warning{code, fmt.Sprintf(format, args...)})
}

// Plural writes a count with its noun: "1 row", "1,200 rows".
func Plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return units.Count(n) + " " + noun
}

// Quote quotes a piece of a file for a message, and shortens a long one.
func Quote(text string) string { return fmt.Sprintf("%q", Shorten(text)) }

// Shorten cuts text to a length that a message can hold.
func Shorten(text string) string {
	const most = 80
	if len(text) > most {
		return strings.ToValidUTF8(text[:most], "") + "…"
	}
	return text
}

// List joins names for a message, and says how many of a long list are left out.
func List(names []string) string {
	const most = 40
	if len(names) > most {
		return fmt.Sprintf("%s and %s more", strings.Join(names[:most], ", "), units.Count(len(names)-most))
	}
	return strings.Join(names, ", ")
}

// Push appends x, and doubles a full slice. append grows a large one by a
// quarter, which copies a column five times over.
func Push[T any](column []T, x T) []T {
	if len(column) == cap(column) {
		column = append(make([]T, 0, 2*len(column)+64), column...)
	}
	return append(column, x)
}

// RowLimit is the most rows that may be kept.
func (o Options) RowLimit() int { return cmp.Or(o.MaxRows, MaxRows) }

// TooManyRows is the refusal of the row, at a place such as "line 7", that passes the limit.
func (o Options) TooManyRows(place string) error {
	return fmt.Errorf("%s: there are more than the limit of %s; raise it with Options.MaxRows, "+
		"or keep fewer with Options.Where", place, Plural(o.RowLimit(), "row"))
}
