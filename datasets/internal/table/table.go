// Package table makes a sample, a trace or a histogram of rows of cells,
// whichever format they came from. It finds the header and the wanted columns
// in the first rows, and then keeps only those columns of the rest.
package table

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/internal/units"
)

// HeadRows is how many rows the layout is judged from.
const HeadRows = 300

// ErrTooWide is the refusal of a row of more than reading.MaxColumns cells.
var ErrTooWide = fmt.Errorf("the row has more than the limit of %s columns", units.Count(reading.MaxColumns))

// A Row is cells with no space around them.
type Row struct {
	Line  int
	Cells []string
	// Fault says why the row could not be split into cells, if so.
	Fault string
}

func (r *Row) cell(index int) string {
	if index < len(r.Cells) {
		return r.Cells[index]
	}
	return ""
}

// width leaves out the empty cells at the end. It is 0 for a blank row.
func (r *Row) width() int {
	n := len(r.Cells)
	for n > 0 && r.Cells[n-1] == "" {
		n--
	}
	return n
}

func (r *Row) clone() Row { return Row{r.Line, slices.Clone(r.Cells), r.Fault} }

// A Table is what a format hands over.
type Table struct {
	// Next returns a row that holds until the next call, or io.EOF.
	Next func() (*Row, error)
	// Place is what Row.Line counts: "line", "row" or "packet".
	Place string
	// Delimiter is that of a text file, which is a hint of its decimal mark.
	Delimiter string
	// Names is the header, where the format fixes it. Otherwise it is looked
	// for among the rows, and failing that among Comments.
	Names    []string
	Comments [][]string
	// QuotesFirst says that each row's first cell was in quotes, as R writes the names of rows.
	QuotesFirst bool
	// Lists names the columns whose cells hold several values with spaces between.
	Lists []string
	// Aliases gives other names for some of Names, with spaces between.
	Aliases map[string]string
	// Group, if set, names the group of a row for Options.By, from its cell in the column of that name.
	Group func(column, text string) string
}

// A reader is the state of reading one table.
type reader struct {
	Table
	options reading.Options
	result  *reading.Result

	head    []Row // rows of data that have been read but not yet scanned
	ended   bool
	header  []string
	columns []*column
	filters []*filter
	total   *Row // the one row that sums the table up, once it is scanned
	// periodStarts is set while the first row of an observation period is added.
	periodStarts bool
}

// Read reads t into result.
func Read(t Table, o reading.Options, result *reading.Result) error {
	r := &reader{Table: t, options: o, result: result}
	if err := r.readHead(); err != nil {
		return err
	}
	r.layOut()
	if len(r.head) == 0 {
		return errors.New("there are no rows of data")
	}
	if err := r.parseFilters(); err != nil {
		return err
	}
	hint := r.weightHint()
	if err := r.doubtCounts(hint, r.dispatch()); err != nil {
		return err
	}
	r.doubtMetrics()
	return nil
}

func (r *reader) readHead() error {
	const mostBytes = 4 << 20 // so that wide or long rows do not fill memory
	for size := 0; len(r.head) < HeadRows && (size < mostBytes || len(r.head) < 3); {
		row, err := r.Next()
		if r.ended = errors.Is(err, io.EOF); r.ended {
			break
		} else if err != nil {
			return err
		}
		if row.width() > 0 || row.Fault != "" {
			r.head = append(r.head, row.clone())
			for _, text := range row.Cells {
				size += len(text) + 16
			}
		}
	}
	return nil
}

// A badRow is an error that Options.SkipBad passes over.
type badRow struct{ where, problem string }

func (e *badRow) Error() string {
	return e.where + ": " + e.problem + "; correct it, or add Options.SkipBad=true to leave such rows out"
}

// An example is a cell kept for a message.
type example struct {
	line int
	text string
}

func (r *reader) place(line int) string { return fmt.Sprintf("%s %d", r.Place, line) }

// cite names a cell: line 17, column gap: "soon".
func (r *reader) cite(c *column, e example) string {
	return fmt.Sprintf("%s, column %s: %s", r.place(e.line), c.label(), reading.Quote(cell.Legible(e.text)))
}

func (r *reader) bad(row *Row, c *column, problem string) error {
	return &badRow{fmt.Sprintf("%s, column %s", r.place(row.Line), c.label()), reading.Quote(cell.Legible(row.cell(c.index))) + " " + problem}
}
