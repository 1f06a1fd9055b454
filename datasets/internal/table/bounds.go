package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/internal/units"
)

// A signedCell is a value that was written as a bound, such as <0.5.
type signedCell struct {
	index int
	cell.Sign
}

// countBoundsAsNumbers makes a column of values, some of which are bounds, count as one of numbers.
// A histogram's labels differ from it in having bounds only at their ends, or in having no plain numbers.
func (c *column) countBoundsAsNumbers() {
	if c.kinds[cell.Binned] == 0 {
		return
	}
	signed, inside := 0, false
	for i, text := range c.cells {
		if _, _, found := cell.CutSign(text); found {
			signed, inside = signed+1, inside || 0 < i && i < len(c.cells)-1
		}
	}
	if inside && signed >= c.kinds[cell.Binned] && (c.kinds[cell.Numeric] >= signed || !c.isDistinct()) {
		c.kinds[cell.Numeric] += c.kinds[cell.Binned]
		c.kinds[cell.Binned] = 0
	}
}

// with returns a copy of the row that has text in column c.
func (r *Row) with(c *column, text string) *Row {
	cells := make([]string, max(len(r.Cells), c.index+1))
	copy(cells, r.Cells)
	cells[c.index] = text
	return &Row{Line: r.Line, Cells: cells}
}

// addBound adds the number that follows a sign, and remembers the sign.
func (n *numbers) addBound(row *Row, sign cell.Sign, number string) error {
	if n.add(row.with(n.column, number)) != nil {
		return n.bad(row, n.column, "is not a bound such as <0.5 or >30, in the unit of the rest of the column")
	}
	n.bounds = append(n.bounds, signedCell{len(n.values) - 1, sign})
	return nil
}

// ranges is a measure from two columns, each value's lower and upper bound. An empty cell is an open end.
type ranges struct {
	lower, upper *numbers
	open         [][2]bool
	found        []reading.Range // set by finish
}

func (r *reader) newRanges() (*ranges, error) {
	lower, lowerErr := r.find("Options.Lower", r.options.Lower)
	upper, upperErr := r.find("Options.Upper", r.options.Upper)
	if err := cmp.Or(lowerErr, upperErr); err != nil {
		return nil, err
	}
	if lower == upper {
		return nil, fmt.Errorf("Options.Lower and Options.Upper are both column %s; "+
			"for exact values, use Options.Column", lower.label())
	}
	both := &ranges{lower: r.newNumbers(lower, true), upper: r.newNumbers(upper, true)}
	both.lower.signed, both.upper.signed = true, true
	return both, nil
}

func (*ranges) needs() []*column { return nil }
func (g *ranges) label() string  { return g.lower.label() + " to " + g.upper.label() }

func (g *ranges) truncate(rows int) {
	g.lower.truncate(rows)
	g.upper.truncate(rows)
	g.open = g.open[:rows]
}

func (g *ranges) add(row *Row) error {
	var open [2]bool
	for side, n := range []*numbers{g.lower, g.upper} {
		outwards := 2*side - 1
		bound, ok := cell.ParseBound(row.cell(n.column.index), outwards)
		if open[side] = ok && math.IsInf(bound.Value, outwards); open[side] {
			n.values = reading.Push(n.values, 0)
		} else if err := n.add(row); err != nil {
			return err
		}
	}
	if open[0] && open[1] {
		return errMissing
	}
	g.open = reading.Push(g.open, open)
	return nil
}

// finish returns a value that stands for each range: its middle, or its one finite end.
func (g *ranges) finish() ([]float64, units.Unit, error) {
	lows, unit, lowerErr := g.lower.finish()
	highs, highUnit, upperErr := g.upper.finish()
	if err := cmp.Or(lowerErr, upperErr); err != nil {
		return nil, unit, err
	}
	if unit != highUnit && unit.Symbol != "" && highUnit.Symbol != "" {
		return nil, unit, fmt.Errorf("column %s is in %s and column %s in %s; put both in one unit",
			g.lower.label(), unit.Symbol, g.upper.label(), highUnit.Symbol)
	}
	values := make([]float64, len(lows))
	for i, open := range g.open {
		r := reading.Range{Lower: lows[i], Upper: highs[i]}
		switch {
		case open[0]:
			r.Lower, values[i] = math.Inf(-1), r.Upper
		case open[1]:
			r.Upper, values[i] = math.Inf(1), r.Lower
		case r.Lower > r.Upper:
			return nil, unit, fmt.Errorf("%sthe lower bound %v is above the upper bound %v; correct the row, "+
				"or check the order of Options.Lower and Options.Upper", g.lower.result.PlaceOf(i), r.Lower, r.Upper)
		default:
			values[i] = r.Lower/2 + r.Upper/2
		}
		g.found = append(g.found, r)
	}
	return values, cmp.Or(unit, highUnit), nil
}

// settleBounds records ranges in the simplest form that holds them: as lower bounds alone, if they are no more.
func (r *reader) settleBounds(bounds []reading.Range) {
	result := r.result
	result.Censored = make([]bool, len(bounds))
	// Among whole numbers, >5 is not the "at least 5" that a censored value is.
	whole := !slices.ContainsFunc(result.Values, func(x float64) bool { return x != math.Trunc(x) })
	for i, b := range bounds {
		if result.Censored[i] = math.IsInf(b.Upper, 1); b.Strict && whole || !result.Censored[i] && b.Lower < b.Upper {
			result.Bounds = bounds
		}
	}
}
