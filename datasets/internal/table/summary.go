package table

import (
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/internal/warn"
)

// mostSummaries is how many rows such as Total and Mean may end a table.
const mostSummaries = 16

// A labelClass is how surely a cell marks its row as a summary of the others.
type labelClass int

const (
	ordinary   labelClass = iota
	unlabelled            // the row lacks the first cell that all others have
	stray                 // words in a first column of values, in whatever language
	statistic             // may also be a category: a rating of "average"
	subtotal              // "Monday Total", as Excel writes below a group
	total
)

func classify(text string) labelClass {
	const longest = 48
	if len(text) < 2 || text[0] < 'A' || len(text) > longest {
		return ordinary
	}
	var buffer [longest]byte
	lower := append(buffer[:0], text...)
	for i, c := range lower {
		if c >= 'A' && c <= 'Z' {
			lower[i] += 'a' - 'A'
		}
	}
	name := strings.TrimRight(string(lower), ":. ")
	switch name {
	case "total", "totals", "grand total", "sub total", "subtotal", "sub-total", "total general", "totale", "totaal", "gesamt", "summe", "gesamtergebnis",
		"insgesamt", "итого", "Итого", "Всего", "合计", "合計", "总计", "합계":
		return total
	case "all", "overall", "min", "max", "sd", "count", "media":
		return statistic
	}
	if strings.HasSuffix(name, " total") {
		return subtotal
	}
	first, _, _ := strings.Cut(name, " ")
	switch strings.TrimRight(first, ":.") {
	case "total", "sum", "suma", "soma", "somme", "jumlah", "mean", "average", "avg", "median", "minimum", "maximum",
		"std", "stdev", "stddev", "variance", "mittelwert", "promedio", "média", "moyenne", "rata-rata":
		return statistic
	}
	if strings.HasPrefix(name, "standard dev") {
		return statistic
	}
	return ordinary
}

// summaryLabel returns the index of a cell such as "Total" or "Mean:" among the first cells of a row, or -1.
func summaryLabel(cells []string) int {
	return slices.IndexFunc(cells, func(text string) bool { return text != "" && text[0] >= 'A' && classify(text) != ordinary })
}

// isSummary reports whether the first filled cell of a row labels it as one.
func isSummary(row *Row) bool {
	at := slices.IndexFunc(row.Cells, func(text string) bool { return text != "" })
	return at >= 0 && classify(row.Cells[at]) != ordinary
}

// A summary is a row that may sum the table up.
type summary struct {
	Row
	class labelClass
	label int // the index of the cell that says so
}

// summaries sets aside the rows that sum a table up. A label that could be a
// category counts only below the last row of data, so its row is held until then.
type summaries struct {
	held       []summary
	categories []string // labels that have turned out to be data
	dropped    int
	first      summary
	group      string     // the first cell of the last row of data
	reach      int        // labels are looked for in so many cells: further right they belong to a table at the side
	keyed      labelClass // what an unusual first cell may mean: stray, unlabelled or, if nothing, ordinary
}

func (s *scan) prepareSummaries() {
	for _, c := range s.needed {
		s.reach = max(s.reach, c.index+1)
	}
	if len(s.columns) < 2 || slices.Contains(s.needed, s.columns[0]) {
		return
	}
	body := s.head
	for len(body) > 0 && len(s.head)-len(body) < mostSummaries && body[len(body)-1].cell(0) == "" {
		body = body[:len(body)-1]
	}
	if len(body) > 2 && !slices.ContainsFunc(body, func(row Row) bool { return row.cell(0) == "" }) {
		if s.keyed = unlabelled; s.columns[0].isKey() {
			s.keyed = stray
		}
	}
}

// isKey reports whether c holds times, or numbers that rise as those of rows do, so that a word there is no category.
func (c *column) isKey() bool {
	return c.holdsValues() && (c.kind() != cell.Numeric || c.isDistinct() || mostlyRises(c.numbers()))
}

// recognise returns the class of a row and the cell that shows it.
func (s *scan) recognise(row *Row) (labelClass, int) {
	if at := summaryLabel(row.Cells[:min(len(row.Cells), max(s.reach, 1))]); at >= 0 {
		if slices.Contains(s.categories, row.Cells[at]) || slices.ContainsFunc(s.filters, func(f *filter) bool {
			return f.column.index == at && (!f.negated || slices.Contains(f.values, cell.Fold(row.Cells[at])))
		}) {
			return ordinary, 0
		}
		return classify(row.Cells[at]), at
	}
	switch first := row.cell(0); {
	case s.keyed == ordinary || row.Fault != "":
	case first == "":
		return unlabelled, 0
	case s.keyed == stray && first[0] >= 'A' && !cell.HasDigit(first) && !cell.IsMissing(first):
		return stray, 0
	}
	return ordinary, 0
}

// setAside reports whether row is dropped or held.
func (s *scan) setAside(row *Row) bool {
	class, at := s.recognise(row)
	if class == ordinary {
		s.group = row.cell(0)
		return false
	}
	if class == subtotal && at == 0 && s.group != "" && strings.HasPrefix(row.Cells[0], s.group+" ") {
		class = total
	}
	found := summary{row.clone(), class, at}
	outOfPlace := at < len(s.columns) && s.columns[at].holdsValues() && row.width() > 1
	switch {
	case (class == total && isSummary(row)) || (class >= statistic && outOfPlace):
		s.drop(found)
	case len(s.held) == mostSummaries:
		return false
	default:
		s.held = append(s.held, found)
	}
	return true
}

func (s *summaries) drop(row summary) {
	if s.dropped++; s.dropped == 1 {
		s.first = row
	}
}

// release takes the held rows, now that data has followed them.
func (s *scan) release() error {
	held := s.held
	s.held = nil
	for _, row := range held {
		label := row.cell(row.label)
		if row.class >= statistic && len(s.categories) < 100 && !slices.Contains(s.categories, label) {
			if s.categories = append(s.categories, strings.Clone(label)); row.class >= subtotal {
				c := s.columns[min(row.label, len(s.columns)-1)]
				s.result.Warn(warn.Assumed, "%s was kept as data; if such rows are subtotals, add Options.Where=%q",
					s.cite(c, example{row.Line, label}), c.argument()+"!="+cell.Legible(label))
			}
		}
		if err := s.take(&row.Row); err != nil {
			return err
		}
	}
	return nil
}

// settleSummaries decides on the rows that are still held at the end of the table.
func (s *scan) settleSummaries() error {
	held := s.held
	s.held = nil
	for _, row := range held {
		switch label := strings.ToLower(row.cell(row.label)); {
		case row.class == unlabelled && !s.sumsUp(&row.Row), len(held) == 1 && s.dropped == 0 && s.isName(label, &row.Row):
			if err := s.take(&row.Row); err != nil {
				return err
			}
			continue
		case row.class == stray && s.dropped == 0 && row.width() > 1:
			s.result.Warn(warn.Assumed, "%s was taken for a summary and left out; "+
				"if it is data, give it a first cell like the other rows'",
				s.cite(s.columns[0], example{row.Line, row.cell(0)}))
		}
		s.drop(row)
	}
	label := reading.Quote(cell.Legible(s.first.cell(s.first.label)))
	switch {
	case s.dropped == 0:
	case s.first.class == unlabelled:
		s.result.Note("the sum or mean on %s ignored", s.place(s.first.Line))
	case s.dropped == 1:
		s.result.Note("the %s row ignored", label)
	default:
		s.result.Note("%d rows such as %s ignored", s.dropped, label)
	}
	return nil
}

// against calls test with each wanted number of a row and the values of its column, until one passes.
func (s *scan) against(row *Row, test func(n cell.Number, values []float64) bool) bool {
	return slices.ContainsFunc(s.fields, func(f field) bool {
		column, isNumbers := f.(*numbers)
		if !isNumbers || len(column.values) < 2 {
			return false
		}
		n, ok := cell.ParseNumber(row.cell(column.column.index))
		return ok && test(n, column.values)
	})
}

// sumsUp reports whether a row holds the sum or the mean of its column, to the digits that it shows.
func (s *scan) sumsUp(row *Row) bool {
	return s.against(row, func(n cell.Number, values []float64) bool {
		_, decimals, _ := strings.Cut(n.Decimal, ".")
		total := sum(values)
		slack := max(0.5*math.Pow10(-len(decimals)), 1e-9*math.Abs(total))
		isMean := len(decimals) > 1 && math.Abs(n.Value-total/float64(len(values))) <= slack
		return slices.Min(values) < slices.Max(values) && (isMean || math.Abs(n.Value-total) <= slack)
	})
}

// isName reports whether Max or Min is a person's name, as the row holds no extreme.
func (s *scan) isName(label string, row *Row) bool {
	return s.against(row, func(n cell.Number, values []float64) bool {
		return (label == "max" && n.Value < slices.Max(values)) || (label == "min" && n.Value > slices.Min(values))
	})
}
