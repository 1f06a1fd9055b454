// Package delimited reads tables of text: cells between commas, semicolons,
// tabs or bars, or lined up with spaces.
//
// It splits lines itself, because encoding/csv knows neither CR line ends nor
// runs of spaces, takes a stray quote to open a cell that swallows the rows
// after it, and allocates for every row.
package delimited

import (
	"cmp"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/datasets/internal/source"
	"github.com/fitq/fitq/datasets/internal/table"
	"github.com/fitq/fitq/internal/warn"
)

// Read reads a table whose delimiter is detected, unless the options give it.
func Read(s *source.Source, o reading.Options, result *reading.Result) error {
	head := s.HeadLines()
	d := detect(head, o)
	result.Format = d.name()
	r := &rows{dialect: d, lines: source.NewLines(s)}
	t := table.Table{
		Next: r.next, Place: "line", Delimiter: cmp.Or(d.delimiter, "\n"), Comments: d.commentNames(head),
		QuotesFirst: d.quotesFirst(head),
	}
	if err := table.Read(t, o, result); err != nil {
		return err
	}
	if r.comments > 0 {
		result.Note("%s among the rows ignored", reading.Plural(r.comments, "comment"))
	}
	if result.Skipped += r.hidden; r.hidden > 0 {
		result.Warn(warn.SkippedRows, "skipped %s with # at the start, first on line %d; "+
			"if they are data and not comments, correct them or put that cell in quotes",
			reading.Plural(r.hidden, "row"), r.firstHidden)
	}
	return nil
}

// quotesFirst reports whether every row starts with a quoted cell.
func (d *dialect) quotesFirst(head []string) bool {
	return !slices.ContainsFunc(d.records(head), func(line string) bool { return line[0] != '"' })
}

type rows struct {
	*dialect
	lines *source.Lines
	row   table.Row
	// Below the first row: the comments, and the lines that start with # but have the form of a row.
	comments, hidden, firstHidden int
}

// passOver counts a line that is ignored.
func (r *rows) passOver(line string) {
	if r.row.Line == 0 || !strings.HasPrefix(line, "#") {
		return
	}
	if len(line) == 1 || line[1] == ' ' {
		r.comments++
		return
	}
	cells, _ := r.split(nil, line)
	hasValue := slices.ContainsFunc(cells, func(text string) bool { return cell.KindOf(text) > cell.Text })
	if len(cells) == r.width && (hasValue || (r.width == 1 && !strings.Contains(line, " "))) {
		r.hidden, r.firstHidden = r.hidden+1, cmp.Or(r.firstHidden, r.lines.Number)
	} else {
		r.comments++
	}
}

func (r *rows) next() (*table.Row, error) {
	line, ok := r.lines.Next()
	for ok && r.ignores(line) {
		r.passOver(line)
		line, ok = r.lines.Next()
	}
	if !ok {
		return nil, cmp.Or(r.lines.Err(), io.EOF)
	}
	row := &r.row
	row.Line, row.Fault = r.lines.Number, ""
	var open bool
	if row.Cells, open = r.split(row.Cells[:0], line); open {
		if err := r.continueQuote(line); err != nil {
			return nil, err
		}
	}
	if len(row.Cells) > reading.MaxColumns {
		return nil, fmt.Errorf("line %d: %w; for values that run along a line, add Options.Format=\"list\"",
			row.Line, table.ErrTooWide)
	}
	return row, nil
}

// continueQuote reads on to the end of a quoted cell that holds line breaks.
// A quote that was never meant to open one would swallow rows, so the cell must be short and end cleanly.
func (r *rows) continueQuote(record string) error {
	const mostLines = 200
	for range mostLines {
		line, ok := r.lines.Next()
		if !ok || len(record) > reading.MaxLine {
			break
		}
		record += "\n" + line
		if !strings.Contains(line, `"`) {
			continue
		}
		var open bool
		if r.row.Cells, open = r.split(r.row.Cells[:0], record); !open && !r.swallows(record) {
			return nil
		} else if !open {
			break
		}
	}
	return cmp.Or(r.lines.Err(), fmt.Errorf(
		"line %d: a cell opens a quote that is not closed: %s; close it or remove it",
		r.row.Line, reading.Quote(cell.Legible(record[:strings.IndexByte(record+"\n", '\n')]))))
}

// swallows reports whether every line of a record would make a full row by itself.
func (r *rows) swallows(record string) bool {
	return !slices.ContainsFunc(strings.Split(strings.ReplaceAll(record, `"`, ""), "\n"), func(line string) bool {
		cells, _ := r.split(nil, line)
		return len(cells) != r.width || !slices.ContainsFunc(cells, isValue)
	})
}

var (
	sepLine = regexp.MustCompile(`(?i)^"?sep=(.)"?[,;\t ]*$`)
	// A rule under a header, a Markdown fence, and the row counts that end a database's output.
	decoration = regexp.MustCompile("^(?:[-=+|:_ ]*(?:---|===)[-=+|:_ ]*|-+ +-[- ]+|[┌├└][─┬┼┴┐┤┘]+|" +
		"```.*|\\(\\d+ rows?( affected)?\\)|\x1a)$")
	rowCount = regexp.MustCompile(`^\d+ rows? (in set.*|selected\.)$`)
)

// ignores reports whether line is a comment or a decoration.
func (d *dialect) ignores(line string) bool {
	if line == "" || line[0] == '"' && len(line) > len(`"sep=;"`)+d.width {
		return false
	} else if line[0] >= '0' && line[0] <= '9' {
		last := line[len(line)-1]
		return (last == ')' || last == '.') && rowCount.MatchString(line)
	}
	switch line = strings.TrimLeft(line, " "); {
	case line == "":
		return true
	case line[0] == '#':
		return !d.hashes && !cell.IsSheetError(line) && !d.isNumberHeader(line)
	case strings.HasPrefix(line, "//"), strings.HasPrefix(line, "% "), strings.HasPrefix(line, "%%"):
		return true
	case len(line) <= len(`"sep=;"`)+d.width && strings.Contains(line, "="):
		return sepLine.MatchString(line) || decoration.MatchString(line)
	}
	if strings.IndexByte("-=+|:`(\x1a\xe2", line[0]) < 0 { // no decoration starts otherwise
		return false
	}
	mayBeNumber := len(line) >= 2 && line[1] >= '0' && line[1] <= '9' && line[0] != '('
	return !mayBeNumber && decoration.MatchString(line)
}

// isNumberHeader recognises "#,wait", where # heads the row numbers.
func (d *dialect) isNumberHeader(line string) bool {
	return d.delimiter != "" && d.delimiter != " " && strings.HasPrefix(line[1:], d.delimiter)
}

// commentNames splits the comments above the data, likeliest header first.
func (d *dialect) commentNames(head []string) [][]string {
	var names [][]string
	for _, line := range head {
		if line = strings.TrimSpace(line); line != "" && !d.ignores(line) {
			break
		}
		text := strings.TrimLeft(line, "#%/ ")
		if text == line {
			continue
		}
		if fields, ok := strings.CutPrefix(text, "fields\t"); ok { // as Zeek writes
			return [][]string{strings.Split(fields, "\t")}
		}
		if _, after, found := strings.Cut(text, ": "); found && d.delimiter != "" {
			text = after
		}
		cells, _ := d.split(nil, text)
		names = slices.Insert(names, 0, cells)
	}
	if d.delimiter == "" || d.delimiter == " " { // any two words would pass for a header
		return names[:min(len(names), 1)]
	}
	return names
}
