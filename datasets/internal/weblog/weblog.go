// Package weblog reads web servers' common and combined access logs as a table.
package weblog

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/datasets/internal/source"
	"github.com/fitq/fitq/datasets/internal/table"
)

// The extra columns are whatever the server appends, such as the time that it took.
var columns = []string{
	"host", "user", "time", "method", "path", "status", "bytes", "referer", "agent", "extra1",
	"extra2", "extra3", "extra4",
}

const firstExtra = 9

// aliasesIn gives the columns their other names, and an extra that is written rt=0.012 the name rt.
func aliasesIn(head []string) map[string]string {
	aliases := map[string]string{
		"host": "address client ip", "time": "timestamp", "path": "url", "bytes": "size length", "referer": "referrer",
	}
	for _, line := range head {
		if cells, ok := split(nil, line); ok {
			for i := firstExtra; i < len(cells); i++ {
				aliases[columns[i]], _ = cutName(cells[i])
			}
			break
		}
	}
	return aliases
}

func cutName(extra string) (name, value string) {
	if name, value, named := strings.Cut(extra, "="); named {
		return name, strings.Trim(value, `"`)
	}
	return "", extra
}

// Detect reports whether most of the first lines are requests.
func Detect(s *source.Source, _ reading.Options) bool {
	head := s.HeadLines()
	requests, others := 0, 0
	for _, line := range head[:min(len(head), 20)] {
		if cells, ok := split(nil, line); ok && cell.KindOf(cells[2]) == cell.Dated {
			requests++
		} else if !ignores(line) {
			others++
		}
	}
	return requests > 0 && requests >= others
}

func ignores(line string) bool {
	return strings.TrimSpace(line) == "" || line[0] == '#' || strings.HasPrefix(line, "```")
}

// Read reads a log: by default as a trace of its requests' times and response sizes.
func Read(s *source.Source, o reading.Options, result *reading.Result) error {
	result.Format = "access log"
	lines := source.NewLines(s)
	var row table.Row
	next := func() (*table.Row, error) {
		line, ok := lines.Next()
		for ok && ignores(line) {
			line, ok = lines.Next()
		}
		if !ok {
			return nil, cmp.Or(lines.Err(), io.EOF)
		}
		row.Line, row.Fault = lines.Number, ""
		if row.Cells, ok = split(row.Cells[:0], line); !ok {
			row.Fault = reading.Quote(cell.Legible(line)) + ` is not a request such as: ` +
				`host - - [31/Jan/2026:23:59:30 +0000] "GET / HTTP/1.1" 200 512`
		}
		for i := firstExtra; i < len(row.Cells); i++ {
			_, value := cutName(row.Cells[i])
			row.Cells[i] = cell.Typed(value)
		}
		return &row, nil
	}
	requests := table.Table{Next: next, Place: "line", Names: columns, Aliases: aliasesIn(s.HeadLines())}
	return table.Read(requests, o, result)
}

// split appends the cells of: host ident user [time] "request" status bytes "referer" "agent".
func split(cells []string, line string) ([]string, bool) {
	who, rest, _ := strings.Cut(line, " [")
	when, rest, found := strings.Cut(rest, `] "`)
	people := make([]string, 0, 8)
	for word := range strings.FieldsSeq(who) {
		people = append(people, word)
	}
	if !found || len(people) == 0 {
		return nil, false
	}
	// Old servers did not escape quotes, so the request ends at the first one with a status after it.
	end := 0
	for ; !isStatus(rest[end:]); end++ {
		if end == len(rest) {
			return nil, false
		}
	}
	method, target, _ := strings.Cut(rest[:end], " ")
	target, _, _ = strings.Cut(target, " HTTP/")
	size, after, _ := strings.Cut(rest[end+len(`" 200 `):], " ")
	if size == "-" { // no body was sent
		size = "0"
	}
	host := people[max(0, len(people)-3)] // a virtual host may come first
	cells = append(cells, host, people[len(people)-1], when, method, target, rest[end+2:end+5], size)
	if after = strings.TrimSpace(after); !strings.HasPrefix(after, `"`) {
		cells = append(cells, "", "")
	}
	for after != "" && len(cells) < len(columns) {
		var text string
		text, after = field(after)
		cells = append(cells, text)
	}
	return cells, true
}

func isStatus(text string) bool {
	return len(text) > len(`" 200 `) && text[0] == '"' && text[1] == ' ' && text[5] == ' ' &&
		!slices.ContainsFunc([]byte(text[2:5]), func(c byte) bool { return c < '0' || c > '9' })
}

// field cuts off a word or a quoted text.
func field(text string) (first, rest string) {
	if text[0] != '"' {
		first, rest, _ = strings.Cut(text, " ")
		return first, strings.TrimSpace(rest)
	}
	for at := 1; at < len(text); at++ {
		switch text[at] {
		case '\\':
			at++
		case '"':
			return text[1:at], strings.TrimSpace(text[at+1:])
		}
	}
	return text[1:], ""
}
