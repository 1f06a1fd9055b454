// Package jsonrows reads JSON Lines and JSON arrays as a table.
package jsonrows

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/datasets/internal/source"
	"github.com/fitq/fitq/datasets/internal/table"
)

// A record is one row's JSON text, which holds until the next is read.
type record struct {
	number int
	text   jsontext.Value
}

// records returns the next record, or io.EOF.
type records func() (record, error)

var (
	lenient = json.JoinOptions(jsontext.AllowInvalidUTF8(true), jsontext.AllowDuplicateNames(true))
	opening = regexp.MustCompile(`^\s*(\{\s*["}]|\[\s*([\[{"]|$))`)
	// A line such as "[0, 5] 12" is a bin with its count.
	binLine = regexp.MustCompile(`^\s*\[[^\[\]()\r\n]*(\)|\[|\][ \t]*[^\s])`)
	numbers = regexp.MustCompile(`^\s*\[\s*(-?\d|null|NaN|\])`)
)

// Detect reports whether the content starts as an object or an array does.
func Detect(s *source.Source, _ reading.Options) bool {
	start := body(s.Head)
	return opening.Match(start) || mostlyObjects(s.HeadLines()) ||
		(numbers.Match(start) && !binLine.Match(start) && !isLog(start))
}

var preamble = regexp.MustCompile("^(\\s|(#|//|```)[^\r\n]*)*")

// body leaves out the blanks and comments that head starts with.
func body(head []byte) []byte { return head[len(preamble.Find(head)):] }

// mostlyObjects recognises JSON Lines with other output among them.
func mostlyObjects(lines []string) bool {
	objects, others := 0, 0
	for _, line := range lines {
		if strings.HasPrefix(line, `{"`) && strings.HasSuffix(line, "}") {
			objects++
		} else if line != "" {
			others++
		}
	}
	return objects > 1 && objects > others && !strings.HasPrefix(strings.TrimSpace(lines[0]), "[")
}

// isLog reports whether a timestamp in brackets opens the content.
func isLog(head []byte) bool {
	inside, _, _ := bytes.Cut(head, []byte("]"))
	return bytes.ContainsAny(inside[:min(len(inside), 40)], ":/") && !bytes.ContainsAny(inside, `"`)
}

// Read reads a record a line, the elements of an array, or a list inside an object.
func Read(s *source.Source, o reading.Options, result *reading.Result) error {
	var filled []string
	for _, line := range s.HeadLines() {
		if strings.TrimSpace(line) != "" && !isComment(line) {
			filled = append(filled, line)
		}
	}
	if len(filled) > 1 && (jsontext.Value(filled[0]).IsValid(lenient) || mostlyObjects(filled)) {
		result.Format = "JSON Lines"
		return tabulate(byLine(source.NewLines(s)), "line", o, result)
	}
	result.Format = "JSON"
	if bytes.HasPrefix(body(s.Head), []byte("[")) {
		return tabulate(elements(&relaxed{r: s.Reader}), "element", o, result)
	}
	return readObjects(&relaxed{r: s.Reader}, o, result)
}

func byLine(lines *source.Lines) records {
	var text []byte
	return func() (record, error) {
		for line, ok := lines.Next(); ok; line, ok = lines.Next() {
			if line = strings.TrimSpace(line); line != "" && !isComment(line) {
				text = append(text[:0], line...)
				return record{lines.Number, text}, nil
			}
		}
		return record{}, cmp.Or(lines.Err(), io.EOF)
	}
}

// A stream decodes values of a bounded size, and knows the line that it has reached.
type stream struct {
	*jsontext.Decoder
	r           io.Reader
	read, limit int64
	lines       int // ended before recent
	recent      []byte
}

func newStream(r io.Reader, limit int64) *stream {
	s := &stream{r: r, limit: limit}
	s.Decoder = jsontext.NewDecoder(s, lenient)
	return s
}

func (s *stream) Read(p []byte) (int, error) {
	if s.read-s.InputOffset() > s.limit {
		return 0, fmt.Errorf("a value is longer than the limit of %d MiB; write a record on each line instead",
			s.limit>>20)
	}
	n, err := s.r.Read(p[:min(len(p), 64<<10)])
	if n > 0 {
		s.lines += bytes.Count(s.recent, []byte("\n"))
		s.recent = append(s.recent[:0], p[:n]...)
		s.read += int64(n)
	}
	return n, err
}

func (s *stream) explain(err error) error {
	syntax, ok := errors.AsType[*jsontext.SyntacticError](err)
	if !ok {
		return cmp.Or(errors.Unwrap(err), err)
	}
	before := s.recent[:max(0, min(len(s.recent), len(s.recent)-int(s.read-syntax.ByteOffset)))]
	return fmt.Errorf("line %d: this is not valid JSON (%w); correct it, or export the file again",
		s.lines+bytes.Count(before, []byte("\n"))+1, syntax.Err)
}

// elements streams the elements of an array, and of any that follow it.
func elements(r io.Reader) records {
	s := newStream(r, reading.MaxLine)
	number := 0
	return func() (record, error) {
		for kind := s.PeekKind(); kind == ']' || (kind == '[' && s.StackDepth() == 0); kind = s.PeekKind() {
			if _, err := s.ReadToken(); err != nil {
				return record{}, s.explain(err)
			}
		}
		text, err := s.ReadValue()
		if err != nil {
			return record{}, s.explain(err)
		}
		number++
		return record{number, text}, nil
	}
}

// tabulate names the columns from the keys of the first records, or if those are arrays finds a header among them.
func tabulate(next records, place string, o reading.Options, result *reading.Result) error {
	f := newFlattener()
	var head []table.Row
	var ended error
	for size := 0; len(head) < table.HeadRows && size < reading.MaxLine && ended == nil; {
		var r record
		if r, ended = next(); ended == nil {
			head, size = append(head, f.row(nil, r)), size+len(r.text)
		}
	}
	if len(f.names) > reading.MaxColumns {
		return table.ErrTooWide
	}
	f.closed = true
	var row table.Row
	return table.Read(table.Table{Place: place, Names: f.names, Next: func() (*table.Row, error) {
		if len(head) > 0 {
			row, head = head[0], head[1:]
			return &row, nil
		} else if ended != nil {
			return nil, ended
		}
		r, err := next()
		if err != nil {
			return nil, err
		}
		row = f.row(row.Cells[:0], r)
		return &row, nil
	}}, o, result)
}
