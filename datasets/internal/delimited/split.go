package delimited

import (
	"strings"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
)

// A dialect is how the lines of one file divide into cells.
type dialect struct {
	// delimiter is one byte: a space for any run of blanks. It is empty where each line is one cell.
	delimiter string
	width     int  // the usual number of cells
	hashes    bool // rows of data start with #
	wrapped   bool // each line is in quotes as a whole
	runs      bool // several tabs in a row are one, typed to line the columns up
	framed    bool // with bars: they stand at both ends of a line too
	// With spaces: whether cells may hold single ones, whether a date and its clock or
	// the ends of "0 - 5" are one cell, and where the columns stand if they line up.
	wide, stamps, ranges bool
	spans                []span
}

func (d *dialect) name() string {
	switch d.delimiter {
	case "", ",":
		return "CSV"
	case ";":
		return "CSV with semicolons"
	case "\t":
		return "tab-separated text"
	case " ":
		return "space-separated text"
	}
	return "text separated by " + d.delimiter
}

// split appends the cells of a line. open reports that the line ends inside quotes.
func (d *dialect) split(cells []string, line string) (_ []string, open bool) {
	if d.wrapped {
		line, _ = unwrap(line)
	}
	delimiter := byte('\r') // in no line
	switch d.delimiter {
	case " ":
		return d.splitAligned(cells, uncommented(line)), false
	case "":
		line = uncommented(line)
	default:
		if delimiter = d.delimiter[0]; d.framed && delimiter == '|' {
			line = strings.TrimPrefix(trim(strings.ReplaceAll(line, "│", "|")), "|")
		}
	}
	for len(cells) <= reading.MaxColumns {
		for line != "" && line[0] == ' ' {
			line = line[1:]
		}
		text, end := "", 0
		if line != "" && line[0] == '"' {
			if text, end = unquote(line, delimiter); end < 0 {
				return cells, true
			}
		}
		if end == 0 {
			end = cellEnd(line, delimiter)
			text = line[:end]
		}
		if end > 0 || !d.runs {
			cells = append(cells, trim(text))
		}
		if end == len(line) {
			break
		}
		line = line[end+1:]
	}
	return cells, false
}

// uncommented cuts a comment off the end of a line.
func uncommented(line string) string {
	at := strings.IndexByte(line, '#')
	if at > 0 && isBlank(line[at-1]) && strings.HasPrefix(line[at:], "# ") && cell.HasDigit(line[:at]) {
		return line[:at]
	}
	return line
}

// unwrap returns what a line that is one quoted cell holds.
func unwrap(line string) (string, bool) {
	if strings.HasPrefix(line, `"`) {
		text, end := unquote(line, '\r')
		if end == len(line) && !strings.Contains(strings.ReplaceAll(line[1:len(line)-1], `""`, ""), `"`) {
			return text, true
		}
	}
	return line, false
}

// cellEnd finds the next delimiter.
func cellEnd(line string, delimiter byte) int {
	at := strings.IndexByte(line, delimiter)
	if at > 0 && delimiter == ',' && (line[0] > '9' || line[0] == '(') && holdsComma(line, at) {
		if next := strings.IndexByte(line[at+1:], delimiter); next >= 0 {
			return at + 1 + next
		}
		return len(line)
	}
	if at < 0 {
		return len(line)
	}
	return at
}

// holdsComma reports whether the first comma of line is that of a bin such as [0, 5),
// or of a time such as Jan 31, 2026 10:00.
func holdsComma(line string, at int) bool {
	const longest = 64
	if line[0] == '[' || line[0] == '(' {
		closing := strings.IndexAny(line[:min(len(line), longest)], ")]")
		return closing > at && cell.KindOf(line[:closing+1]) == cell.Binned
	}
	end := at + len(", 2026 ")
	return at <= len("September 30") && end+3 < len(line) && line[at+1] == ' ' && line[end-1] == ' ' &&
		strings.Contains(line[end:end+3], ":") && cell.KindOf(line[:end]) == cell.Dated
}

// unquote reads the quoted cell that line starts with, and returns the index of
// the delimiter after it. That is -1 if the quote stays open, and 0 if it closes
// in the middle of the cell, which was then never quoted: "Big" Jim.
func unquote(line string, delimiter byte) (text string, end int) {
	escaped := false
	for at := 1; ; {
		next := strings.IndexByte(line[at:], '"')
		if next < 0 {
			if at > 1 && !escaped {
				return "", 0
			}
			return "", -1
		}
		at += next + 1
		if at < len(line) && line[at] == '"' && (line[at-2] != '\\' || (at+1 < len(line) && line[at+1] != delimiter)) {
			at, escaped = at+1, true
			continue
		}
		for end = at; end < len(line) && line[end] == ' ' && delimiter != ' '; {
			end++
		}
		if end < len(line) && line[end] != delimiter {
			continue // a quote within the cell that was not doubled
		}
		if text = line[1 : at-1]; escaped {
			text = strings.ReplaceAll(text, `""`, `"`)
		}
		return text, end
	}
}

func trim(text string) string {
	if text == "" || (text[0]-'!' <= '~'-'!' && text[len(text)-1]-'!' <= '~'-'!') {
		return text
	}
	return strings.TrimSpace(strings.Trim(text, "\x00\x1a\ufeff"))
}
