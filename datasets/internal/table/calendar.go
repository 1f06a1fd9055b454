package table

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"time"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/internal/units"
)

// A calendar holds a column's dates as written until the whole column has shown their order.
type calendar struct {
	runs   []run
	orders cell.Orders // those in which every date so far is real
	// doubtful is the first date that has more than one reading.
	doubtful     example
	doubtfulDate cell.Date
	first        cell.Stamp
}

// A run is consecutive rows with one date and one zone.
type run struct {
	from   int
	date   cell.Date
	offset int32
}

// enter records the date of the stamp at an index, or says what is wrong with it.
func (c *calendar) enter(index int, stamp cell.Stamp, e example) (problem string) {
	if len(c.runs) == 0 {
		c.first = stamp
	}
	if stamp.Zoned != c.first.Zoned || stamp.Zone != c.first.Zone {
		return "cannot be placed among the rows above: give all of them an offset such as +01:00, or none"
	}
	next := run{index, stamp.Date, int32(stamp.Offset)}
	if n := len(c.runs); n > 0 && c.runs[n-1].date == next.date && c.runs[n-1].offset == next.offset {
		return ""
	}
	if date := stamp.Date; date.Orders != 0 && !date.Certain {
		if c.orders&date.Orders == 0 {
			return "has its day and month in another order than the rows above or Options.Dates"
		}
		c.orders &= date.Orders
		alike := c.doubtfulDate.Parts[0] == c.doubtfulDate.Parts[1]
		if (alike && date.Parts[0] != date.Parts[1]) || (c.doubtful.line == 0 && date.Orders&cell.YearFirst != 0) {
			c.doubtful, c.doubtfulDate = e, date
		}
	}
	c.runs = append(c.runs, next)
	return ""
}

// span is the seconds from the earliest date to the latest, in one order.
func (c *calendar) span(order cell.Orders) float64 {
	earliest, latest := math.Inf(1), math.Inf(-1)
	for _, run := range c.runs {
		at := float64(run.date.Midnight(order).Unix())
		earliest, latest = min(earliest, at), max(latest, at)
	}
	return latest - earliest
}

// swapped recognises what a spreadsheet makes of dates in another order than its own: it turns
// those up to the 12th into real dates, with day and month swapped, and leaves the rest as text.
func (c *calendar) swapped(order cell.Orders) bool {
	mended := calendar{runs: slices.Clone(c.runs)}
	converted := 0
	for i, run := range mended.runs {
		switch parts := &mended.runs[i].date.Parts; {
		case run.date.Certain && parts[2] <= 12:
			parts[1], parts[2] = parts[2], parts[1]
			converted++
		case run.date.Certain, max(parts[0], parts[1]) <= 12:
			return false
		}
	}
	return converted < len(c.runs) && mended.span(order) < c.span(order)
}

// order settles the order of the dates.
func (s *stamps) order() (cell.Orders, error) {
	orders := s.orders
	if others := orders &^ cell.YearFirst; others != 0 && others != orders {
		// Read the wrong way, 24/01/31 and the day after it are years apart.
		orders = others
		if s.span(others&-others) > s.span(cell.YearFirst)+300*day || (isDigits(s.doubtful.text) && s.span(cell.YearFirst) == 0) {
			orders = cell.YearFirst
		}
	}
	if orders == cell.DayFirst|cell.MonthFirst && s.doubtful.line > 0 && s.doubtfulDate.Parts[0] != s.doubtfulDate.Parts[1] {
		const layout = "2 January 2006"
		return 0, fmt.Errorf("%s could be day-first (%s) or month-first (%s), and no other row settles it; "+
			"add Options.Dates=\"dmy\" or Options.Dates=\"mdy\"",
			s.cite(s.column, s.doubtful), s.doubtfulDate.Midnight(cell.DayFirst).Format(layout), s.doubtfulDate.Midnight(cell.MonthFirst).Format(layout))
	}
	return orders & -orders, nil
}

// addDates makes each time of day into seconds since 1970.
func (s *stamps) addDates() error {
	if s.form != cell.Dated {
		return nil
	}
	order, err := s.order()
	if err != nil {
		return err
	}
	if s.doubtful.line > 0 && s.options.Dates == "" && s.swapped(order) {
		return fmt.Errorf("%s is text among real dates, whose day and month a spreadsheet has likely swapped; "+
			"import the original again in its own order, or add Options.Dates if all are right",
			s.cite(s.column, s.doubtful))
	}
	if s.doubtful.line > 0 && s.rolls {
		s.result.Note("dates %s", map[cell.Orders]string{cell.DayFirst: "day-first", cell.MonthFirst: "month-first", cell.YearFirst: "year-first"}[order])
	}
	end := len(s.at)
	for i := len(s.runs) - 1; i >= 0; i-- {
		midnight := s.runs[i].date.Midnight(order).Unix()
		for j := s.runs[i].from; j < end; j++ {
			s.at[j].Whole += midnight
		}
		end = s.runs[i].from
	}
	return nil
}

// moment returns the timestamp at an index in the zone of the rows around it, if the column tells the time of day.
func (s *stamps) moment(index int, unit units.Unit) (time.Time, bool) {
	at := s.at[index]
	if s.form == cell.Numeric {
		const earliest, latest = 1e8, 1e10
		seconds := unit.ToBase(at.Float())
		whole, fraction := math.Modf(seconds)
		if unit.Symbol == "s" {
			return time.Unix(at.Whole, at.Billionths()).UTC(), seconds > earliest && seconds < latest
		}
		return time.Unix(int64(whole), int64(fraction*1e9)).UTC().Round(time.Microsecond), unit.ToBase(1) < 1 && seconds > earliest && seconds < latest
	}
	offset := s.runs[sort.Search(len(s.runs), func(i int) bool { return s.runs[i].from > index })-1].offset
	zone := time.UTC
	if offset != 0 {
		zone = time.FixedZone("", int(offset))
	}
	if s.form == cell.Clock {
		return time.Date(1, time.January, 1, 0, 0, int((at.Whole+int64(offset)+day)%day), int(at.Billionths()), zone), true
	}
	return time.Unix(at.Whole, at.Billionths()).In(zone), true
}
