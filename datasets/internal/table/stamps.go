package table

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

const (
	hour = 3600
	day  = 24 * hour
)

// stamps is a column of timestamps: numbers, clock times or dates. A second
// column may hold the clock time of a date.
type stamps struct {
	*reader
	column, clock *column
	form          cell.Kind
	style         cell.Style
	bare          bareClock
	clockUnit     units.Unit // of a second column that holds numbers
	halfDay       *column    // with AM and PM, if they stand apart
	dates         *column    // beside a column of clock times, though no flag names it
	carries       bool       // a date is written once, for all the rows below it
	lastDate      string
	// at is in the unit of scale for numbers, and otherwise in seconds. Until
	// finish has settled the calendar, it leaves out the date.
	at []cell.Instant

	marks marks
	scale scale
	calendar
	rolls  bool // a clock with no date rolls over at midnight
	last   example
	parsed struct {
		text  string
		stamp cell.Stamp
	}
}

var (
	dottedTriple = regexp.MustCompile(`^\d\d?\.(0[1-9]|1[0-2])\.\d\d$`)
	rounded      = regexp.MustCompile(`^\d([.,]\d{1,5})?E\+(09|1\d)$`)
	pastAnyDay   = regexp.MustCompile(`^([3-9]\d|[1-9]\d\d):\d\d$`)
	compactDate  = regexp.MustCompile(`^(19|20)\d{6}(\d{4}|\d{6}|\d{9})?$`)
)

// newStamps tells the form of the timestamps from the first rows.
func (r *reader) newStamps(c, clock *column) (*stamps, error) {
	if clock != nil && clock.kind() == cell.Dated && c.kind() != cell.Dated {
		c, clock = clock, c
	}
	s := &stamps{reader: r, column: c, clock: clock, form: c.kind(), scale: r.newScale(c, true), calendar: calendar{orders: cell.AnyOrder}}
	s.style = cell.Style{MinutesFirst: r.minutesFirst(c), DottedDate: clock != nil || r.options.Dates != ""}
	if order := slices.Index([]string{"dmy", "mdy", "ymd"}, r.options.Dates); order >= 0 {
		s.orders = 1 << order
	}
	all := c.all
	isDate := func(text string) bool {
		stamp, ok := cell.ParseStamp(text, s.style)
		return ok && stamp.Date.Orders != 0
	}
	compact := !s.scale.declared && all(isDate) && (all(compactDate.MatchString) || r.options.Dates != "" || slices.Contains(c.Words, "date"))
	if s.halfDay = r.findHalfDay(cmp.Or(clock, c)); clock != nil {
		s.prepareClock()
	}
	switch {
	case all(rounded.MatchString) && !c.isDistinct():
		return nil, fmt.Errorf("column %s: %q has lost its last digits, as when a spreadsheet saves long numbers; use the original file", c.label(), c.cells[0])
	case clock != nil, compact, s.style.DottedDate && all(isDate), c.kinds[cell.Dated] > c.kinds[cell.Numeric]:
		s.form = cell.Dated
	case s.form == cell.Clock && r.options.Clock == "" && all(dottedTriple.MatchString) && looksLikeDates(c.cells):
		return nil, fmt.Errorf("column %s: %q could be a date or a clock time; "+
			"add Options.Dates=\"dmy\" or Options.Clock=\"h:mm\"", c.label(), c.cells[0])
	case s.form == cell.Numeric:
		return s, s.chooseBareClock()
	case s.form != cell.Clock:
		s.form = cell.Numeric
	}
	s.style.DottedPair = s.form == cell.Clock
	if at := slices.IndexFunc(c.cells, pastAnyDay.MatchString); at >= 0 && s.form == cell.Clock && !s.style.MinutesFirst && r.options.Clock == "" {
		s.style.MinutesFirst = true
		r.result.Warn(warn.Assumed, "column %s: %q was read as minutes and seconds, as no day has such an hour; "+
			"confirm with Options.Clock=\"m:ss\", or add Options.Clock=\"h:mm\"", c.label(), c.cells[at])
	}
	return s, nil
}

// looksLikeDates reports whether cells such as 13.01.24 all end in one year, as seconds would not.
func looksLikeDates(cells []string) bool {
	year := cells[0][len(cells[0])-3:]
	return year != ".00" && !slices.ContainsFunc(cells, func(text string) bool { return !strings.HasSuffix(text, year) })
}

// lookAround notes a date or a clock that stands in another column than the arrivals that it belongs to.
func (s *stamps) lookAround() {
	if clock := s.firstClock(); s.clock == nil && clock != nil && s.column.isDay() {
		s.result.Warn(warn.Assumed, "column %s has dates with no time of day; "+
			"to add the clock times, use Options.Time=%q", s.label(), s.column.argument()+"+"+clock.argument())
	} else if s.form == cell.Clock {
		s.dates = s.onlyDay()
	}
}

func (s *stamps) needs() []*column {
	switch {
	case s.carries:
		return []*column{s.clock}
	case s.clock != nil:
		return []*column{s.column, s.clock}
	}
	return []*column{s.column}
}

func (s *stamps) label() string {
	if s.clock != nil {
		return s.column.label() + "+" + s.clock.label()
	}
	return s.column.label()
}

func (s *stamps) truncate(rows int) {
	s.at = s.at[:rows]
	s.marks.truncate(rows)
	for len(s.runs) > 0 && s.runs[len(s.runs)-1].from >= rows {
		s.runs = s.runs[:len(s.runs)-1]
	}
}

func (s *stamps) add(row *Row) error {
	if s.form == cell.Numeric {
		return s.addNumber(row)
	}
	e := example{row.Line, row.cell(s.column.index)}
	text := e.text
	if s.clock == nil {
		text = s.clockText(row, s.column)
	} else if text = s.carry(text); text == "" {
		return errMissing
	}
	if text != s.parsed.text || text == "" { // in a busy log, many rows share a second
		stamp, ok := cell.ParseStamp(text, s.style)
		switch dated := stamp.Date.Orders != 0; {
		case s.form == cell.Dated && (!ok || !dated):
			return s.bad(row, s.column, "is not a date such as 2026-01-31 23:59:30")
		case s.form == cell.Clock && (!ok || dated):
			return s.bad(row, s.column, "is not a clock time such as 23:59:30")
		}
		s.parsed.text, s.parsed.stamp = text, stamp
	}
	stamp := s.parsed.stamp
	if s.clock != nil {
		if err := s.addClock(&stamp, row); err != nil {
			return err
		}
	}
	if problem := s.enter(len(s.at), stamp, e); problem != "" {
		return s.bad(row, s.column, problem)
	}
	at := stamp.Time
	at.Whole -= stamp.Offset
	if s.form == cell.Clock && s.rolls && len(s.at) > 0 && !s.periodStarts {
		if err := s.follow(&at, e, row); err != nil {
			return err
		}
	}
	if s.dates != nil {
		s.lastDate = cmp.Or(row.cell(s.dates.index), s.lastDate)
	}
	s.at, s.last = reading.Push(s.at, at), e
	return nil
}

// carry fills an empty date from above, if the column is written so.
func (s *stamps) carry(date string) string {
	if s.carries {
		date = cmp.Or(date, s.lastDate)
		s.lastDate = date
	}
	return date
}

func instantOf(x float64) (cell.Instant, bool) {
	return cell.ParseInstant(strconv.FormatFloat(x, 'e', -1, 64))
}

func (s *stamps) addNumber(row *Row) error {
	e := example{row.Line, row.cell(s.column.index)}
	at, ok := cell.ParseInstant(e.text)
	mark := cell.PlainMark(e.text)
	if !ok || s.scale.bare.line == 0 {
		n, isNumber := cell.ParseNumber(e.text)
		if !isNumber {
			return s.bad(row, s.column, "is not a number, a clock time or a date like the rest of the column")
		}
		x, problem := s.scale.convert(n, e)
		if problem != "" {
			return s.bad(row, s.column, problem)
		}
		if at, ok = cell.ParseInstant(n.Decimal); x != n.Value || n.Decimal == "" {
			at, ok = instantOf(x)
		}
		if mark = n.Mark; !ok {
			return s.bad(row, s.column, "is too large for a time")
		}
	}
	s.marks.note(len(s.at), mark, e.line, e.text)
	s.at = reading.Push(s.at, at)
	return nil
}

// observe lets a row that is left out still show which way round the dates are.
func (s *stamps) observe(row *Row) {
	if s.carry(row.cell(s.column.index)); s.form != cell.Dated || s.first.Date.Certain {
		return
	}
	if stamp, ok := cell.ParseStamp(row.cell(s.column.index), s.style); ok && !stamp.Date.Certain && s.orders&stamp.Date.Orders != 0 {
		s.orders &= stamp.Date.Orders
	}
}

// finish completes s.at, and returns its unit: the zero Unit for numbers that name none.
func (s *stamps) finish() (units.Unit, error) {
	if s.form != cell.Numeric {
		second, _ := units.Lookup("s")
		return second, s.addDates()
	}
	if err := s.checkScale(&s.scale, s.column); err != nil {
		return units.Unit{}, err
	}
	if s.scale.label != "" || s.scale.unit.Dimension == units.Size {
		return units.Unit{}, fmt.Errorf("column %s is in %s, which is not a unit of time; "+
			"name another column, or set Options.Unit", s.label(), s.scale.label+s.scale.unit.Symbol)
	}
	err := s.settle(&s.marks, s.column, false, func(i int) { s.at[i] = s.at[i].Thousandfold() })
	if s.scale.unit.Symbol == "" {
		s.guessUnit()
	}
	return s.scale.unit, err
}

// guessUnit knows time since 1970 by its size, which differs a thousandfold from one unit to the next.
func (s *stamps) guessUnit() {
	const earliest, latest = 6e8, 4.2e9 // 1989 to 2103
	first, last := s.at[0].Float(), s.at[len(s.at)-1].Float()
	for _, symbol := range []string{"s", "ms", "us", "ns"} {
		unit, _ := units.Lookup(symbol)
		if unit.ToBase(min(first, last)) < earliest || unit.ToBase(max(first, last)) > latest {
			continue
		}
		if s.scale.unit = unit; symbol != "s" {
			s.result.Warn(warn.Assumed, "column %s was read as %s since 1970, from the size of its numbers; "+
				"set Options.Unit to confirm or change that", s.label(), symbol)
		}
		return
	}
	const serial1970, serial2000, serial2040 = 25569, 36526, 51136 // a spreadsheet's days since 1900
	switch {
	case s.column.isInDays(serial2000, serial2040) && max(first, last) < serial2040:
		for i, at := range s.at {
			s.at[i] = cell.Instant{Whole: (at.Whole-serial1970)*day + int64(math.Round(day*cell.Instant{Fraction: at.Fraction}.Float()))}
		}
		s.scale.unit, _ = units.Lookup("s")
		s.result.Warn(warn.Assumed, "column %s was read as a spreadsheet's dates, to the second; "+
			"confirm with Options.Unit=\"d\", or give another unit", s.label())
	case min(first, last) > serial2000 && max(first, last) < serial2040:
		s.result.Warn(warn.Assumed, "column %s was read as seconds, but its numbers could be a spreadsheet's dates; "+
			"if so add Options.Unit=\"d\", or else Options.Unit=\"s\"", s.label())
	case s.column.isDayFractions():
		s.result.Warn(warn.Assumed, "column %s was read as seconds, but looks like a spreadsheet's times, in days; "+
			"if so add Options.Unit=\"d\", or else Options.Unit=\"s\"", s.label())
	case max(first, last) > latest:
		s.result.Warn(warn.Assumed, "column %s was read as seconds, though its numbers are too large for that to be "+
			"likely; give their unit with Options.Unit", s.label())
	}
}
