package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// A bareClock is how a column writes clock times that look like numbers.
type bareClock int

const (
	notBare bareClock = iota
	dotted            // 9.55, and 10.1 or 10 where a spreadsheet has dropped the zeros
	fourDigits
	sixDigits
)

var (
	dottedPair  = regexp.MustCompile(`^([01]?\d|2[0-4])\.[0-5]\d$`)
	runTogether = regexp.MustCompile(`^([01]?\d|2[0-3])[0-5]\d([0-5]\d)?$`)
	withTenths  = regexp.MustCompile(`^\d+:\d\d[.,]\d+$`)
)

// bareFormOf tells the form of a column of numbers that is known to hold clock times.
func bareFormOf(c *column) bareClock {
	switch {
	case c.kind() != cell.Numeric:
		return notBare
	case !c.all(isDigits):
		return dotted
	case c.any(func(text string) bool { return len(text) > len("2359") }):
		return sixDigits
	case c.any(func(text string) bool { return len(text) > len("23") }):
		return fourDigits
	}
	return dotted
}

// withColons rewrites a clock time of this form, and leaves anything else as it is.
func (form bareClock) withColons(text string) string {
	switch {
	case form == dotted:
		first, second, _ := strings.Cut(strings.Replace(text, ",", ".", 1), ".")
		if second = strings.TrimRight(second, "0"); isDigits(first) && len(second) <= 2 && isDigits(second+"0") {
			return first + ":" + (second + "00")[:2]
		}
	case form == fourDigits && isDigits(text) && len(text) <= 4:
		text = "000"[len(text)-1:] + text
		return text[:2] + ":" + text[2:]
	case form == sixDigits && isDigits(text) && len(text) <= 6:
		text = "00000"[len(text)-1:] + text
		return text[:2] + ":" + text[2:4] + ":" + text[4:]
	}
	return text
}

// spellsClock reports whether the header gives the form of a clock, as in "arrival (hh.mm)".
func (c *column) spellsClock() bool {
	return slices.ContainsFunc([]string{"h.m", "m.ss", "hhmm"}, func(form string) bool { return strings.Contains(strings.ToLower(c.name+c.Aside), form) })
}

// minutesFirst reports whether 1:30 in column c is minutes and seconds.
func (r *reader) minutesFirst(c *column) bool {
	if r.options.Clock != "" {
		return r.options.Clock == "m:ss"
	}
	name := strings.ReplaceAll(strings.ToLower(c.name+c.Aside), ".", ":")
	return ((strings.Contains(name, "m:ss") || strings.Contains(name, "min:s")) && !strings.Contains(name, "h:m")) || c.any(withTenths.MatchString)
}

// chooseBareClock decides whether a column of numbers such as 7.41 or 0741 holds clock times.
func (s *stamps) chooseBareClock() error {
	const convincing = 12 // numbers would all end below 60 once in 460 times
	c := s.column
	isDotted := c.all(dottedPair.MatchString)
	padded := slices.ContainsFunc(s.columns, func(other *column) bool {
		return (other == c || (isDotted && other.all(dottedPair.MatchString))) &&
			other.any(func(text string) bool { return len(text) > 3 && text[0] == '0' && isDigits(text[:2]) })
	})
	round := c.all(func(text string) bool {
		return strings.HasSuffix(text, "00") || strings.HasSuffix(text, "50") || strings.HasSuffix(text, "30")
	})
	switch values := c.numbers(); {
	case s.options.Clock != "" || c.spellsClock():
	case s.scale.declared || (!isDotted && !c.all(runTogether.MatchString)):
		return nil
	case padded:
	case slices.Min(values) < 5:
		return nil
	case !isDotted:
		if len(c.cells) >= convincing && !round && slices.Max(values)-slices.Min(values) > 100 {
			s.result.Warn(warn.Assumed, "column %s: %q was read as seconds, but every value could be a clock time; "+
				"add Options.Clock=\"h:mm\" if so, or else Options.Unit=\"s\"", c.label(), c.cells[0])
		}
		return nil
	case len(c.cells) < convincing || round:
		return fmt.Errorf("column %s: %q could be a clock time or a number; "+
			"add Options.Clock=\"h:mm\", or Options.Unit=\"s\" or another unit", c.label(), c.cells[0])
	default:
		s.result.Warn(warn.Assumed, "column %s: %q was read as hours and minutes; "+
			"if it is a number, add Options.Unit=\"s\" or another unit", c.label(), c.cells[0])
	}
	s.form, s.bare = cell.Clock, bareFormOf(c)
	return nil
}

// findHalfDay returns the column of AM and PM that follows c, if there is one.
func (r *reader) findHalfDay(c *column) *column {
	if c.index+1 < len(r.columns) && r.columns[c.index+1].all(cell.IsHalfDay) {
		return r.columns[c.index+1]
	}
	return nil
}

// clockText is the cell of the column that holds the time of day, in a form that cell.ParseStamp reads.
func (s *stamps) clockText(row *Row, c *column) string {
	text := s.bare.withColons(row.cell(c.index))
	if s.halfDay != nil {
		text += " " + row.cell(s.halfDay.index)
	}
	return text
}

// follow puts a clock time with no date on the day of the one before it, or the next.
func (s *stamps) follow(at *cell.Instant, e example, row *Row) error {
	previous := s.at[len(s.at)-1]
	if at.Whole < day {
		at.Whole += (previous.Whole+day)/day*day - day
	}
	switch fall := previous.Sub(*at).Float(); {
	case fall > 12*hour:
		at.Whole += day
	case fall < -23*hour && fall > -day: // a straggler from just before midnight
		at.Whole -= day
	case fall >= hour:
		return fmt.Errorf("%s is hours before %q on %s; if another day or session starts there, "+
			"add Options.Split with the column that tells them apart, or join a date column as Options.Time=%q",
			s.cite(s.column, e), s.last.text, s.place(s.last.line), "DATE+"+s.column.argument())
	case fall > hour/2 && withTenths.MatchString(e.text):
		return fmt.Errorf("%s follows %q, so the hours are missing, as when a spreadsheet saves timestamps; "+
			"use the original file, or Options.Split if a stopwatch was reset",
			s.cite(s.column, e), s.last.text)
	case s.dates != nil && s.lastDate != "" && row.cell(s.dates.index) != "" && row.cell(s.dates.index) != s.lastDate:
		s.result.Warn(warn.Assumed, "the date changes on %s, but column %s was read as one day; "+
			"add Options.Time=%q, or Options.Split=%q",
			s.place(row.Line), s.column.label(), s.dates.argument()+"+"+s.column.argument(), s.dates.argument())
		s.dates = nil
	}
	return nil
}

// addClock takes the time of day from the second column: a clock, or a number of hours or of another unit.
func (s *stamps) addClock(stamp *cell.Stamp, row *Row) error {
	if s.clockUnit.Dimension == units.Time {
		if n, ok := cell.ParseNumber(row.cell(s.clock.index)); ok && n.Unit == "" && s.clockUnit.ToBase(n.Value) < 100*day && n.Value >= 0 {
			stamp.Time, _ = instantOf(s.clockUnit.ToBase(n.Value))
			return nil
		}
	}
	clock, ok := cell.ParseStamp(s.clockText(row, s.clock), cell.Style{DottedPair: true})
	// Databases and spreadsheets put a time alone on their first day, in 1970 or before.
	if !ok || (clock.Date.Orders != 0 && clock.Date != stamp.Date && clock.Date.Midnight(cell.DayFirst).Unix() > 0) {
		return s.bad(row, s.clock, "is not a clock time such as 23:59:30")
	}
	clock.Date = stamp.Date
	*stamp = clock
	return nil
}

// prepareClock looks at the second column, which holds the time of day.
func (s *stamps) prepareClock() {
	c := s.clock
	if s.options.Clock == "" {
		if s.clockUnit = s.newScale(c, true).unit; slices.Equal(c.Words, []string{"hour"}) && bareFormOf(c) == dotted {
			s.clockUnit, _ = units.Lookup("h")
		}
	}
	if s.bare = bareFormOf(c); s.bare == dotted && s.options.Clock == "" && !c.all(dottedPair.MatchString) {
		s.bare = notBare // 9.5 may be half past nine
	}
	if s.carries = 2*len(s.column.cells) <= len(c.cells); s.carries {
		s.result.Note("each date carried down")
	}
}

// isDay reports whether c holds dates with no time of day.
func (c *column) isDay() bool {
	return c.kind() == cell.Dated && c.all(func(text string) bool {
		stamp, _ := cell.ParseStamp(text, cell.Style{})
		return stamp.Time == cell.Instant{}
	})
}

// onlyDay returns the one column of dates with no time of day, or nil.
func (r *reader) onlyDay() *column {
	if days := r.where((*column).isDay); len(days) == 1 {
		return days[0]
	}
	return nil
}

// firstClock returns the first column that holds times of day rather than durations, or nil.
func (r *reader) firstClock() *column {
	if clocks := r.where(func(c *column) bool { return c.kind() == cell.Clock && !c.isDuration() }); clocks != nil {
		return clocks[0]
	}
	return nil
}

// isDuration reports whether c holds clocks that are mostly under an hour and go up and down.
func (c *column) isDuration() bool {
	values := c.numbers()
	if c.kind() != cell.Clock || len(values) == 0 {
		return false
	}
	falls, short := 0, 0
	for i, x := range values {
		if i > 0 && x < values[i-1] && values[i-1]-x < 12*hour {
			falls++
		}
		if x < 4*hour {
			short++
		}
	}
	return 5*falls > len(values) && 2*short > len(values)
}
