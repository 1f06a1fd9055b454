package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets/internal/delimited"
	"github.com/fitq/fitq/internal/suggest"
	"github.com/fitq/fitq/internal/units"
)

// Options say what to read from a file, and settle what its content leaves
// open. The zero value detects everything. Errors and warnings name the field
// that would settle a doubt, as in Options.Clock="m:ss".
//
// A column is a header, in any letter case, or a number from 1.
type Options struct {
	Column   string // the values of a sample; "B-A" is the time from one timestamp column to another
	Time     string // the timestamps of a trace; "A+B" joins a date and a clock column
	Gap      string // the gaps of a trace, whose first arrival comes one gap after time 0
	Size     string // the sizes of a trace: bytes, or service times, which may be "B-A"
	Count    string // how often the row's value occurred; with Time, how many arrivals have its timestamp
	Censored string // where a value is only a bound: a column of 1, true or yes; "C=V" or "C!=V"; or a limit, ">=30"
	Split    string // a new observation period starts where this column changes

	Event     string // the opposite of Censored: 1, true or yes, or "C=V", where the value is complete
	Lower     string // with Upper, the columns between which each value lies; an empty cell is an open end
	Upper     string
	Weight    string // relative weights, as in a survey, which unlike counts add no evidence
	Truncated string // "A..B", with either end left out: only such values could be seen
	Rounding  string // RoundNearest, RoundDown or RoundUp
	// Unfinished says that, with a Column of "B-A", a row with no B was still running at the log's last instant.
	Unfinished bool

	// By labels each value of a sample, or each arrival of a trace, by its cell in this column: see [Groups].
	// In a capture, protocol is the innermost layer, address the pair of hosts, and port the lower of the two.
	By string

	// Where keeps the rows that meet conditions of the form "C=V" or "C!=V".
	// Several values for one column are alternatives.
	Where []string
	// Unit is the time unit of the file's numbers, such as "ms". It overrides one in the header.
	Unit string

	Sheet  string // of a workbook, by name or number
	Series string // one histogram of several, as name{labels}, or one list in a JSON object
	Format string // one of Formats, in place of detection

	Delimiter string // a character, or "tab", "space" or "none"
	Decimal   string // the decimal mark: "point" or "comma"
	Dates     string // the order of a date's numbers: "dmy", "mdy" or "ymd"
	Clock     string // what 10:01 or 10.01 is: "h:mm" or "m:ss"

	// Replay says that a trace is only to be replayed. It may then have no gaps.
	Replay bool

	SkipBad bool // skip and count unreadable rows instead of stopping
	MaxRows int  // the most rows to keep; 0 is 50 million

	// Progress, if set, is told the bytes read so far and the size of the file, or -1.
	Progress func(done, total int64)
}

// Check reports a mistake in the options themselves, whatever the file.
func (o Options) Check() error {
	traced := o.Time != "" || o.Gap != "" || o.Size != ""
	unit, known := units.Lookup(o.Unit)
	malformed := slices.IndexFunc(o.Where, func(condition string) bool { return strings.Index(condition, "=") < 1 })
	switch {
	case o.Time != "" && o.Gap != "":
		return errors.New("Options.Time and Options.Gap both give the arrivals; keep one")
	case traced && o.Column != "":
		return errors.New("Options.Column reads a sample, but Options.Time, Options.Gap and Options.Size read a " +
			"trace; a trace's values go in Options.Size")
	case traced && o.Count != "" && o.Time == "":
		return errors.New("Options.Count goes with Options.Column, or with Options.Time for the arrivals at each " +
			"timestamp; it does not go with Options.Gap")
	case o.Unit != "" && (!known || unit.Dimension != units.Time):
		return fmt.Errorf("Options.Unit: %q is not a unit of time; use ns, us, ms, s, min, h or d", o.Unit)
	case malformed >= 0:
		return fmt.Errorf("Options.Where: %q is not a condition such as protocol=udp or status!=404",
			o.Where[malformed])
	case o.Delimiter != "" && !delimited.ValidDelimiter(o.Delimiter):
		return fmt.Errorf("Options.Delimiter: %q is not one character, tab, space or none", o.Delimiter)
	case o.MaxRows < 0:
		return fmt.Errorf("Options.MaxRows: %d is negative", o.MaxRows)
	}
	return cmp.Or(
		o.checkObservation(traced),
		oneOf("Options.Format", o.Format, Formats()...),
		oneOf("Options.Decimal", o.Decimal, "point", "comma"),
		oneOf("Options.Dates", o.Dates, "dmy", "mdy", "ymd"),
		oneOf("Options.Clock", o.Clock, "h:mm", "m:ss"))
}

func oneOf(field, value string, valid ...string) error {
	if value == "" || slices.Contains(valid, value) {
		return nil
	}
	hint := "use " + strings.Join(valid, " or ")
	if len(valid) > 3 {
		hint = suggest.Name(value, valid)
	}
	return fmt.Errorf("%s: %q is not known; %s", field, value, hint)
}
