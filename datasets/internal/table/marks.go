package table

import (
	"fmt"
	"strings"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/internal/warn"
)

// marks settles from a whole column whether 1.234 and 1,234 are decimals or
// thousands. Until then they are held as decimals.
type marks struct {
	seen     [cell.Marks]int
	first    [cell.Marks]example
	doubtful []cell.Mark // by index, as far as the last doubtful value
}

func (m *marks) note(index int, mark cell.Mark, line int, text string) {
	if m.seen[mark]++; m.seen[mark] == 1 {
		m.first[mark] = example{line, text}
	}
	if mark == cell.PointOrGroup || mark == cell.CommaOrGroup {
		m.doubt(index, mark)
	}
}

func (m *marks) doubt(index int, mark cell.Mark) {
	m.doubtful = append(append(m.doubtful, make([]cell.Mark, index-len(m.doubtful))...), mark)
}

func (m *marks) truncate(n int) { m.doubtful = m.doubtful[:min(n, len(m.doubtful))] }

func (m *marks) points() int { return m.seen[cell.Point] + m.seen[cell.GroupedPoint] }
func (m *marks) commas() int { return m.seen[cell.Comma] + m.seen[cell.GroupedComma] }

// settle calls thousandfold for each value whose mark separates thousands. whole says that the column counts things.
func (r *reader) settle(m *marks, c *column, whole bool, thousandfold func(index int)) error {
	decimal := r.decimalMark(m, c, whole)
	grouping := cell.CommaOrGroup
	switch decimal {
	case cell.Comma:
		grouping = cell.PointOrGroup
	case cell.NoMark:
		if m.seen[grouping] == 0 {
			grouping = cell.PointOrGroup
		}
		return fmt.Errorf("%s could have a decimal mark or a thousands separator; "+
			"add Options.Decimal=\"point\" or Options.Decimal=\"comma\" to say which mark the file's decimals have",
			r.cite(c, m.first[grouping]))
	}
	if against := map[cell.Mark]cell.Mark{cell.PointOrGroup: cell.Point, cell.CommaOrGroup: cell.Comma}[grouping]; r.options.Decimal != "" && r.Delimiter != "" && m.seen[grouping] > 0 && m.seen[against] > 0 {
		return fmt.Errorf("%s has the other decimal mark than Options.Decimal=%q; correct one or the other",
			r.cite(c, m.first[against]), r.options.Decimal)
	}
	for i, mark := range m.doubtful {
		if mark == grouping {
			thousandfold(i)
		}
	}
	if m.seen[cell.Point] > 0 && m.seen[cell.Comma] > 0 {
		r.result.Warn(warn.Assumed, "%s has a decimal comma, though other cells have points; "+
			"both were read as decimal marks", r.cite(c, m.first[cell.Comma]))
	}
	return nil
}

// decimalMark returns Point, Comma, or NoMark if it matters and cannot be told.
func (r *reader) decimalMark(m *marks, c *column, whole bool) cell.Mark {
	dotted, commaed := m.seen[cell.PointOrGroup], m.seen[cell.CommaOrGroup]
	switch {
	case r.options.Decimal == "comma":
		return cell.Comma
	case r.options.Decimal == "point", dotted+commaed == 0, m.points() > 0 && m.commas() == 0:
		return cell.Point
	case m.commas() > 0 && m.points() == 0 && (m.seen[cell.GroupedComma] > 0 || m.commas()+commaed >= dotted):
		return cell.Comma
	case m.commas() > 0, dotted > 0 && commaed > 0:
		return cell.NoMark
	case whole && commaed > 0:
		return cell.Point
	}
	return r.markFromContext(m, c, whole)
}

// markFromContext judges a column that shows only one doubtful form, by the other columns and the delimiter.
func (r *reader) markFromContext(m *marks, c *column, whole bool) cell.Mark {
	var others marks
	for _, other := range r.where(func(c *column) bool { return c.kind() == cell.Numeric }) {
		for _, text := range other.cells {
			if n, ok := cell.ParseNumber(text); ok {
				others.seen[n.Mark]++
			}
		}
	}
	// Decimals are seldom whole, so whole numbers beside these point to thousands.
	plain, dotted := m.seen[cell.NoMark], m.seen[cell.PointOrGroup]
	switch {
	case dotted > 0 && r.Place == "row" && others.commas() == 0: // text in a workbook, where real numbers say nothing of the locale
		r.result.Warn(warn.Assumed, "%s is text, and was read as a decimal; if the point separates thousands, "+
			"add Options.Decimal=\"comma\"", r.cite(c, m.first[cell.PointOrGroup]))
		return cell.Point
	case others.points() > 0 && others.commas() == 0:
		return cell.Point
	case others.commas() > 0 && others.points() == 0 && (dotted == 0 || plain > 0 || whole):
		return cell.Comma
	case whole && r.Delimiter != "," && r.Delimiter != "" && !c.all(func(text string) bool { return strings.HasSuffix(text, ".000") }):
		r.result.Warn(warn.Assumed, "%s was read as thousands; if the point is a decimal mark, "+
			"add Options.Decimal=\"point\"", r.cite(c, m.first[cell.PointOrGroup]))
		return cell.Comma
	case dotted > 0 && (others.commas() > 0 || (plain > 0 && r.Delimiter == ";") || (min(plain, dotted) >= 3 && r.Delimiter != ",")):
		return cell.NoMark
	case dotted > 0:
		if r.Delimiter == ";" {
			r.result.Warn(warn.Assumed, "%s was read as a decimal; if the point separates thousands, "+
				"add Options.Decimal=\"comma\"", r.cite(c, m.first[cell.PointOrGroup]))
		}
		return cell.Point
	case plain > 0 && r.Delimiter == ",":
		r.result.Warn(warn.Assumed, "%s was read as thousands; if the comma is a decimal mark, "+
			"add Options.Decimal=\"comma\"", r.cite(c, m.first[cell.CommaOrGroup]))
		return cell.Point
	case plain == 0 && r.Delimiter == ";":
		r.result.Warn(warn.Assumed, "%s was read as a decimal; if the comma separates thousands, "+
			"add Options.Decimal=\"point\"", r.cite(c, m.first[cell.CommaOrGroup]))
		return cell.Comma
	}
	return cell.NoMark
}
