package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets/internal/delimited"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/datasets/internal/series"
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

	// Bytes is the bytes that were counted in each interval, which makes the table [Counters].
	// Time then says when, and Count, if it is set, how many packets there were.
	Bytes string
	// Counters says what a row of them counts, in place of detection:
	//   - "interval": one usual interval, so that a longer gap between rows is time that is missing;
	//   - "until-next" or "since-last": all the time until the next row, or since the last;
	//   - "cumulative": everything so far, as the counters of SNMP do;
	//   - "rate": the mean for each second;
	//   - "none": nothing, as the rows are arrivals, however much they look like counters.
	Counters string
	// MTU, unless it is 0, is the largest IP packet on the wire, in bytes. A larger frame of a trace
	// is cut into such packets, each with a copy of its headers.
	MTU int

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

// leastMTU is the size of a datagram that every host must accept, by RFC 791.
const leastMTU = 576

// Check reports a mistake in the options themselves, whatever the file.
func (o Options) Check() error {
	traced := o.Time != "" || o.Gap != "" || o.Size != ""
	counted := o.Bytes != "" || (o.Counters != "" && o.Counters != series.None)
	unit, known := units.Lookup(o.Unit)
	malformed := slices.IndexFunc(o.Where, func(condition string) bool { return strings.Index(condition, "=") < 1 })
	switch {
	case o.Time != "" && o.Gap != "":
		return errors.New("Options.Time and Options.Gap both give the arrivals; keep one")
	case counted && (o.MTU != 0 || o.namesMoreThanCounters()):
		return errors.New("counters are read with Options.Time, Options.Bytes and Options.Count; " +
			"leave out Options.MTU and the other columns, such as Options.Size and Options.By")
	case o.Bytes != "" && o.Counters == series.None:
		return fmt.Errorf("Options.Bytes reads counters, and Options.Counters=%q says that there are none", series.None)
	case o.MTU != 0 && o.MTU < leastMTU:
		return fmt.Errorf("Options.MTU: %d is below the %d bytes that every host must accept", o.MTU, leastMTU)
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
		oneOf("Options.Counters", o.Counters, series.Kinds()...),
		oneOf("Options.Decimal", o.Decimal, "point", "comma"),
		oneOf("Options.Dates", o.Dates, "dmy", "mdy", "ymd"),
		oneOf("Options.Clock", o.Clock, "h:mm", "m:ss"))
}

func (o Options) namesMoreThanCounters() bool {
	o.Time, o.Bytes, o.Count, o.Split = "", "", "", ""
	return reading.Options(o).Columns() != nil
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
