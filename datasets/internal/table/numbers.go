package table

import (
	"fmt"
	"math"
	"strings"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// A scale keeps the numbers of a column in one unit: that of Options.Unit or the
// header, or else that of the first cell to name one.
type scale struct {
	unit     units.Unit
	declared bool
	label    string // beside the numbers, but no unit of time or size: "kg", "%"
	// The first cells with and without a unit. Without a declared one, they cannot be mixed.
	bare, labelled example
}

// newScale takes Options.Unit only if the column may be one of times.
func (r *reader) newScale(c *column, timed bool) scale {
	unit := c.Unit
	if given, ok := units.Lookup(r.options.Unit); ok && timed {
		unit = given
	}
	return scale{unit: unit, declared: unit.Symbol != ""}
}

// convert returns n in the column's unit, or else what is wrong with it.
func (s *scale) convert(n cell.Number, e example) (x float64, problem string) {
	if n.Unit == "" {
		if s.bare.line == 0 && n.Value != 0 && !math.IsInf(n.Value, 0) {
			s.bare = e
		}
		return n.Value, ""
	}
	if n.Unit == s.unit.Symbol && s.labelled.line > 0 {
		return n.Value, ""
	}
	unit, known := cell.LookupUnit(n.Unit)
	if s.labelled.line == 0 && !s.declared {
		if s.unit = unit; !known {
			s.unit, s.label = units.Unit{}, n.Unit
		}
	}
	switch {
	case !known && n.Unit != s.label:
		return 0, "has a unit that is unknown or unlike the rest of the column"
	case known && unit.Dimension != s.unit.Dimension:
		return 0, "has another kind of unit than the rest of the column"
	case s.labelled.line == 0:
		s.labelled = e
	}
	if !known || unit == s.unit {
		return n.Value, ""
	}
	if x = s.unit.FromBase(unit.ToBase(n.Value)); math.IsInf(x, 0) && !math.IsInf(n.Value, 0) {
		return 0, "is too large"
	}
	return x, ""
}

func (r *reader) checkScale(s *scale, c *column) error {
	if s.declared || s.bare.line == 0 || s.labelled.line == 0 || s.unit.Symbol == "B" || (s.label != "" && strings.EqualFold(s.label, c.Aside)) {
		return nil
	}
	advice := "write them all alike"
	if s.unit.Dimension == units.Time {
		advice = "give the unit of the bare numbers with Options.Unit"
	}
	return fmt.Errorf("%s has a unit, but %q on %s has none; %s", r.cite(c, s.labelled), s.bare.text, r.place(s.bare.line), advice)
}

// A measure is a field that gives a number for each row.
type measure interface {
	field
	// finish returns the numbers and their unit, which may be the zero Unit.
	finish() ([]float64, units.Unit, error)
	label() string
}

// findMeasure resolves a flag's value, which may be B-A.
func (r *reader) findMeasure(flag, name string, timed bool) (measure, error) {
	columns, err := r.findJoined(flag, name, '-')
	if err != nil {
		return nil, err
	}
	if len(columns) == 2 {
		return r.newSpans(columns[1], columns[0])
	}
	n := r.newNumbers(columns[0], timed)
	n.signed, n.whole = flag == "Options.Column", n.scale.unit.Symbol == "B"
	n.bounded = n.signed
	if n.column.spellsClock() || (r.options.Clock != "" && timed) {
		n.bare = bareFormOf(n.column)
	}
	return n, nil
}

// numbers is a column of numbers or durations.
type numbers struct {
	*reader
	column *column
	signed bool // negative values are allowed
	whole  bool // the column counts things
	// bounded allows cells such as <0.5, and bounds lists them.
	bounded bool
	bounds  []signedCell
	values  []float64
	marks   marks
	scale   scale
	// The first durations in two parts that could be h:mm or m:ss, and in three.
	pair, triple example
	minutesFirst bool
	bare         bareClock
}

func (r *reader) newNumbers(c *column, timed bool) *numbers {
	return &numbers{reader: r, column: c, scale: r.newScale(c, timed), minutesFirst: r.minutesFirst(c)}
}

func (n *numbers) needs() []*column { return []*column{n.column} }
func (n *numbers) label() string    { return n.column.label() }

func (n *numbers) truncate(rows int) {
	n.values = n.values[:rows]
	n.marks.truncate(rows)
	for len(n.bounds) > 0 && n.bounds[len(n.bounds)-1].index >= rows {
		n.bounds = n.bounds[:len(n.bounds)-1]
	}
}

func (n *numbers) add(row *Row) error {
	text := row.cell(n.column.index)
	if n.bare != notBare {
		text = n.bare.withColons(text)
	} else if x, mark, ok := cell.Plain(text); ok && n.scale.bare.line > 0 && (x >= 0 || n.signed) {
		n.marks.note(len(n.values), mark, row.Line, text)
		n.values = reading.Push(n.values, x)
		return nil
	}
	if sign, number, found := cell.CutSign(row.cell(n.column.index)); found && n.bounded {
		return n.addBound(row, sign, number)
	}
	if n.scale.unit.Dimension == units.Time && isDigits(strings.TrimSuffix(text, "m")) && !isDigits(text) { // among times, 2m is no length
		text += "in"
	}
	number, ok := cell.ParseNumber(text)
	if ok && n.bare != notBare && number.ClockParts == 0 {
		return n.bad(row, n.column, "is not a time such as 1.30")
	} else if !ok {
		// A spreadsheet may show a duration as a time of day: 12:01:30 AM.
		stamp, isStamp := cell.ParseStamp(text, cell.Style{})
		if !isStamp || stamp.Date.Orders != 0 || !strings.HasSuffix(text, "AM") {
			return n.bad(row, n.column, notANumber(text))
		}
		number = cell.Number{Value: stamp.Time.Float(), Unit: "s", ClockParts: 3}
	}
	return n.put(number, row, n.column)
}

func notANumber(text string) string {
	switch cell.KindOf(text) {
	case cell.Dated, cell.Clock:
		return "is a timestamp, not a number (Options.Time reads timestamps as arrivals, " +
			"and Options.Column=\"B-A\" the time between two)"
	case cell.Binned:
		return "is a range, not a number (Options.Count names the counts of a histogram)"
	}
	return "is not a number"
}

// put adds a number that stands in column c of row.
func (n *numbers) put(number cell.Number, row *Row, c *column) error {
	e := example{row.Line, row.cell(c.index)}
	switch {
	case number.ClockParts == 2 && n.minutesFirst:
		number.Value /= 60
	case number.ClockParts == 2 && n.pair.line == 0 && n.options.Clock == "" && !strings.Contains(c.Aside, "h:m") && !c.spellsClock():
		n.pair = e
	case number.ClockParts == 3 && n.triple.line == 0:
		n.triple = e
	}
	if number.Value < 0 && !n.signed {
		return n.bad(row, c, "is negative")
	}
	x, problem := n.scale.convert(number, e)
	if problem != "" {
		return n.bad(row, c, problem)
	}
	n.marks.note(len(n.values), number.Mark, e.line, e.text)
	n.values = reading.Push(n.values, x)
	return nil
}

func (n *numbers) finish() ([]float64, units.Unit, error) {
	if n.pair.line > 0 && n.triple.line > 0 {
		return nil, units.Unit{}, fmt.Errorf("%s could lack its hours or its seconds, beside %q on %s; "+
			"add Options.Clock=\"m:ss\" or Options.Clock=\"h:mm\"",
			n.cite(n.column, n.pair), n.triple.text, n.place(n.triple.line))
	} else if n.pair.line > 0 {
		n.result.Warn(warn.Assumed, "%s was read as hours and minutes; if it is minutes and seconds, "+
			"add Options.Clock=\"m:ss\"", n.cite(n.column, n.pair))
	}
	if err := n.checkScale(&n.scale, n.column); err != nil {
		return nil, units.Unit{}, err
	}
	err := n.settle(&n.marks, n.column, n.whole, func(i int) {
		n.values[i] *= 1000
		if nearest := math.Round(n.values[i]); math.Abs(nearest-n.values[i]) < 1e-9 {
			n.values[i] = nearest
		}
	})
	return n.values, n.scale.unit, err
}
