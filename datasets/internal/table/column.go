package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/internal/suggest"
	"github.com/fitq/fitq/internal/units"
)

// A column is what the header and the first rows tell of one column.
type column struct {
	cell.Header
	index int
	name  string   // empty without a header
	names []string // all that it answers to
	cells []string // from the first rows, without the missing ones
	kinds [cell.Kinds]int
}

// all reports whether the column has cells, and all the first ones pass a test.
func (c *column) all(test func(string) bool) bool {
	return len(c.cells) > 0 && !c.any(func(text string) bool { return !test(text) })
}

func (c *column) any(test func(string) bool) bool { return slices.ContainsFunc(c.cells, test) }

// label is how the user would name the column.
func (c *column) label() string {
	if c.name == "" {
		return strconv.Itoa(c.index + 1)
	}
	return reading.Shorten(strings.Join(strings.Fields(cell.Legible(c.name)), " "))
}

// kind is the commonest kind of value, unless two cells in three are text.
func (c *column) kind() cell.Kind {
	most := slices.Max(c.kinds[cell.Numeric:])
	switch {
	case len(c.cells) == 0:
		return cell.Missing
	case c.kinds[cell.Binned] > 0 && c.kinds[cell.Text] <= c.kinds[cell.Binned]:
		return cell.Binned
	case most == 0 || c.kinds[cell.Text] > 2*most:
		return cell.Text
	}
	return cell.Numeric + cell.Kind(slices.Index(c.kinds[cell.Numeric:], most))
}

// numbers returns the values of the first cells that are numbers or durations.
func (c *column) numbers() []float64 {
	var values []float64
	for _, text := range c.cells {
		if n, ok := cell.ParseNumber(text); ok {
			values = append(values, n.Value)
		}
	}
	return values
}

// describeColumns takes a header of up to two rows.
func (r *reader) describeColumns(header [][]string) {
	if len(r.head) == 0 {
		return
	}
	width := 0
	for i := range r.head {
		width = max(width, r.head[i].width())
	}
	if len(header) > 0 {
		if r.hasRowNames(header[len(header)-1]) {
			header = [][]string{append([]string{""}, header[len(header)-1]...)}
		}
		if r.header = header[len(header)-1]; len(header) == 2 {
			header = [][]string{spreadGroups(header[0], r.header), r.header}
		}
		width = max(width, (&Row{Cells: r.header}).width())
	}
	for i := range width {
		c := &column{index: i}
		c.takeName(header)
		c.names = append(c.names, strings.Fields(r.Aliases[c.name])...)
		r.columns = append(r.columns, c)
	}
	named := r.namedWidth()
	regular := r.Delimiter != "" && r.usualWidth((*Row).width) <= named
	for i := range r.head {
		row := &r.head[i]
		if isSummary(row) && len(r.head)-i <= mostSummaries && i > 0 {
			continue
		}
		for j, text := range row.Cells[:row.width()] {
			if regular && j < named && row.width() > named { // its cells may have moved along
				continue
			}
			c, kind := r.columns[j], cell.KindOf(text)
			if c.kinds[kind]++; kind != cell.Missing {
				c.cells = append(c.cells, text)
			}
		}
	}
	for _, c := range r.columns {
		c.countBoundsAsNumbers()
	}
	r.correctUnits()
}

// spreadGroups repeats each name of an upper header over the cells that were merged with it.
func spreadGroups(upper, lower []string) []string {
	spread := make([]string, max(len(upper), len(lower)))
	copy(spread, upper)
	for i := 1; i < len(lower); i++ {
		if spread[i] == "" && lower[i] != "" && lower[i-1] != "" && !cell.IsUnit(lower[i]) {
			spread[i] = spread[i-1]
		}
	}
	return spread
}

// correctUnits judges the units in the names by the whole header.
func (r *reader) correctUnits() {
	if slices.Contains(r.header, "timeStamp") && slices.Contains(r.header, "elapsed") { // JMeter writes milliseconds
		for _, c := range r.columns {
			if slices.Contains([]string{"timeStamp", "elapsed", "Latency", "IdleTime", "Connect"}, c.name) {
				c.Unit, _ = units.Lookup("ms")
			}
		}
	}
	// "rtt_min" beside "rtt_max" is no number of minutes.
	if slices.ContainsFunc(r.columns, func(c *column) bool { return slices.Contains(c.Words, "max") }) {
		for _, c := range r.columns {
			if c.Unit.Symbol == "min" && c.Aside == "" && strings.HasSuffix(strings.ToLower(c.name), "min") {
				c.Unit, c.Words = units.Unit{}, append(c.Words, "min")
			}
		}
	}
}

// hasRowNames recognises R's write.table, whose header has no cell for the first column.
func (r *reader) hasRowNames(header []string) bool {
	if r.Names != nil || r.Delimiter == "" || len(r.head) < 2 {
		return false
	}
	seen := map[string]bool{}
	for i, row := range r.head {
		name := row.cell(0)
		numbered := r.Delimiter != "," && (name == strconv.Itoa(i+1) || name == strconv.Itoa(i))
		named := r.Delimiter != "," && cell.KindOf(name) == cell.Text && (r.Delimiter != " " || !cell.HasDigit(name))
		if (row.width() != len(header)+1 && (i == 0 || len(row.Cells) != len(header)+1)) || seen[name] || (!numbered && !named && !r.QuotesFirst) {
			return false
		}
		seen[name] = true
	}
	return true
}

// takeName names the column from the lower row of the header, unless that holds only its unit.
func (c *column) takeName(header [][]string) {
	for _, cells := range header {
		if name := (&Row{Cells: cells}).cell(c.index); name != "" {
			c.names = append(c.names, name)
		}
	}
	if len(c.names) == 0 {
		return
	}
	c.name = c.names[len(c.names)-1]
	if len(c.names) == 1 {
		c.Header = cell.ParseHeader(c.name)
		return
	}
	upper, lower := c.names[0], c.names[1]
	c.names = append(c.names, upper+" "+lower)
	if cell.IsUnit(lower) || cell.IsMissing(lower) {
		c.name, c.Header = upper, cell.ParseHeader(upper+" ("+strings.Trim(lower, "()[]")+")")
	} else if c.Header = cell.ParseHeader(lower); c.Unit.Symbol == "" {
		c.Unit = cell.ParseHeader(upper).Unit
	}
}

// lookUp returns the columns that name could mean: by the whole header, by
// number, by the header without its unit, or by the last key of a JSON path.
func (r *reader) lookUp(name string) []*column {
	folded := cell.Fold(name)
	number, notNumber := strconv.Atoi(folded)
	for _, means := range []func(*column) bool{
		func(c *column) bool { return slices.Contains(c.names, name) },
		func(c *column) bool {
			return slices.ContainsFunc(c.names, func(own string) bool { return cell.Spells(own, folded) })
		},
		func(c *column) bool { return notNumber == nil && c.index == number-1 },
		func(c *column) bool {
			h := cell.ParseHeader(name)
			return len(c.Words) > 0 && !strings.ContainsAny(name, "+-") && slices.Equal(c.Words, h.Words) && (h.Unit == c.Unit || h.Unit.Symbol == "") && (h.Aside == "" || h.Unit.Symbol != "")
		},
		func(c *column) bool { return r.Names != nil && strings.HasSuffix(c.name, "."+name) },
	} {
		if found := r.where(means); found != nil {
			return found
		}
	}
	return nil
}

// where returns the columns that pass a test.
func (r *reader) where(test func(*column) bool) []*column {
	var found []*column
	for _, c := range r.columns {
		if test(c) {
			found = append(found, c)
		}
	}
	return found
}

// find returns the one column that the value of a flag names.
func (r *reader) find(flag, name string) (*column, error) {
	found := r.lookUp(name)
	switch len(found) {
	case 1:
		return found[0], nil
	case 0:
		var names []string
		for _, c := range r.columns {
			names = append(names, c.label())
		}
		hint := suggest.Name(name, names)
		if r.header == nil || !strings.HasSuffix(hint, "?") {
			hint = "choose from these."
		}
		return nil, fmt.Errorf("%s: there is no column %s; %s %s", flag, reading.Quote(name), hint, r.listColumns())
	}
	return nil, fmt.Errorf("%s: columns %d and %d are both named %s; give the number of the one you mean",
		flag, found[0].index+1, found[1].index+1, reading.Quote(name))
}

// findJoined is like find, but also takes two columns joined by an operator. A header of the whole name wins.
func (r *reader) findJoined(flag, name string, operator byte) ([]*column, error) {
	c, err := r.find(flag, name)
	if err == nil {
		return []*column{c}, nil
	}
	for at := range len(name) {
		if name[at] != operator || at == 0 || at == len(name)-1 {
			continue
		}
		left, leftErr := r.find(flag, name[:at])
		right, rightErr := r.find(flag, name[at+1:])
		switch {
		case leftErr == nil && rightErr == nil:
			return []*column{left, right}, nil
		case leftErr == nil:
			err = rightErr
		case rightErr == nil:
			err = leftErr
		}
	}
	return nil, err
}

// listColumns shows each column with its first value, a line each.
func (r *reader) listColumns() string {
	const most = 40
	lines := []string{"The columns are:"}
	for _, c := range r.columns[:min(len(r.columns), most)] {
		line := fmt.Sprintf("  %d", c.index+1)
		if c.name != "" {
			line += "  " + c.label()
		}
		if len(c.cells) > 0 {
			line += "  (such as " + reading.Shorten(strings.Join(strings.Fields(cell.Legible(c.cells[0])), " ")) + ")"
		}
		lines = append(lines, line)
	}
	if len(r.columns) > most {
		lines = append(lines, fmt.Sprintf("  and %s more", units.Count(len(r.columns)-most)))
	}
	return strings.Join(lines, "\n")
}

// argument is the label as it would be typed after a flag.
func (c *column) argument() string {
	if strings.ContainsAny(c.label(), " ()[]{}<>|&;*?!#$'\"`\\…") {
		return strconv.Itoa(c.index + 1)
	}
	return c.label()
}
