package delimited

import (
	"cmp"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/datasets/internal/source"
	"github.com/fitq/fitq/datasets/internal/table"
)

// printedIndex starts each line of a vector that R prints.
var printedIndex = regexp.MustCompile(`^ *\[\d+\] `)

// listed splits a line of values. Its commas divide them unless semicolons or bare spaces do.
func listed(line string) []string {
	line = strings.TrimSpace(line[len(printedIndex.FindString(line)):])
	separators := " \t;"
	if !strings.Contains(line, ";") && (strings.Contains(line, ", ") || !strings.ContainsAny(line, " \t")) {
		separators += ","
	}
	return strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(separators, r) })
}

// DetectList reports whether the content is one line of numbers or a vector of
// R's, with no option that takes them for columns.
func DetectList(s *source.Source, o reading.Options) bool {
	lines := (&dialect{}).records(s.HeadLines())
	if len(lines) == 0 || o.Columns() != nil || o.Delimiter != "" {
		return false
	}
	if len(lines) > 1 && count(lines, printedIndex.MatchString) < len(lines) {
		return false
	}
	values := listed(lines[0]) // the first may be a name, and the last cut off
	isOther := func(text string) bool { return cell.KindOf(text) != cell.Numeric }
	return len(values) > 2 && !slices.ContainsFunc(values[1:len(values)-1], isOther) &&
		(cell.KindOf(values[0]) == cell.Numeric || (len(values) > 3 && !cell.HasDigit(values[0])))
}

// ReadList reads values that run along the lines, as textbooks print them, as one column.
func ReadList(s *source.Source, o reading.Options, result *reading.Result) error {
	result.Format = "list of values"
	lines := source.NewLines(s)
	var row table.Row
	var rest []string
	return table.Read(table.Table{Place: "line", Names: []string{"value"}, Next: func() (*table.Row, error) {
		for len(rest) == 0 {
			line, ok := lines.Next()
			if !ok {
				return nil, cmp.Or(lines.Err(), io.EOF)
			}
			if title := row.Line == 0 && !cell.HasDigit(line); !title && !(&dialect{}).ignores(line) {
				rest = listed(line)
			}
			if row.Line == 0 && len(rest) > 1 && !cell.HasDigit(rest[0]) && !cell.IsMissing(rest[0]) {
				result.Note("the name %s ignored", reading.Quote(cell.Legible(rest[0])))
				rest = rest[1:]
			}
		}
		row.Line, row.Cells, rest = lines.Number, rest[:1], rest[1:]
		return &row, nil
	}}, o, result)
}
