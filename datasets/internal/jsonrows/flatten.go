package jsonrows

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/datasets/internal/table"
)

// A flattener makes a row of each record. A key inside an object is named by
// its path, as in timing.total. A record that is an array has columns with no names.
type flattener struct {
	names   []string
	index   map[string]int
	closed  bool // no more columns are added
	decoder *jsontext.Decoder
	buffer  bytes.Buffer
	text    string // the record, which its cells share
	path    []byte
	cells   []string
}

func newFlattener() *flattener {
	f := &flattener{index: map[string]int{}}
	f.decoder = jsontext.NewDecoder(&f.buffer)
	return f
}

func (f *flattener) row(cells []string, r record) table.Row {
	err := f.parse(cells, r.text)
	if err != nil {
		// reading memory cannot fail
		text, _ := io.ReadAll(&relaxed{r: bufio.NewReaderSize(bytes.NewReader(r.text), 16)})
		err = f.parse(cells, text)
	}
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		err = syntax.Err
	}
	if err != nil {
		return table.Row{
			Line: r.number, Fault: fmt.Sprintf("%s is not valid JSON (%v)", reading.Quote(string(r.text)), err),
		}
	}
	return table.Row{Line: r.number, Cells: f.cells}
}

func (f *flattener) parse(cells []string, text []byte) error {
	f.buffer.Reset()
	f.buffer.Write(text)
	f.decoder.Reset(&f.buffer, lenient)
	f.cells, f.path, f.text = cells, f.path[:0], string(text)
	var err error
	switch f.decoder.PeekKind() {
	case '[':
		err = f.array()
	case '{':
		// A record with none of the known keys is still a row, with every cell missing.
		if err = f.value(); len(f.cells) == 0 && f.closed {
			f.cells = append(f.cells, "null")
		}
	default:
		f.path = append(f.path, "value"...)
		err = f.value()
	}
	if err != nil {
		return err
	}
	if _, err := f.decoder.ReadToken(); !errors.Is(err, io.EOF) {
		return errors.New("more follows its first value")
	}
	return nil
}

func (f *flattener) array() error {
	if _, err := f.decoder.ReadToken(); err != nil {
		return err
	}
	for f.decoder.PeekKind() != ']' {
		text, err := f.decoder.ReadValue()
		if err != nil {
			return err
		}
		if f.cells = append(f.cells, f.scalar(text)); len(f.cells) > reading.MaxColumns {
			return table.ErrTooWide
		}
	}
	_, err := f.decoder.ReadToken()
	return err
}

// value reads the value whose key is f.path.
func (f *flattener) value() error {
	const deepest = 32
	if f.decoder.PeekKind() != '{' || f.decoder.StackDepth() > deepest {
		text, err := f.decoder.ReadValue()
		if err != nil {
			return err
		}
		return f.set(text)
	}
	if _, err := f.decoder.ReadToken(); err != nil {
		return err
	}
	parent := len(f.path)
	for f.decoder.PeekKind() != '}' {
		key, err := f.decoder.ReadValue()
		if err != nil {
			return err
		}
		if f.path = f.path[:parent]; parent > 0 {
			f.path = append(f.path, '.')
		}
		if bytes.IndexByte(key, '\\') < 0 {
			f.path = append(f.path, key[1:len(key)-1]...)
		} else {
			f.path, _ = jsontext.AppendUnquote(f.path, key)
		}
		if err := f.value(); err != nil {
			return err
		}
	}
	_, err := f.decoder.ReadToken()
	return err
}

func (f *flattener) set(text jsontext.Value) error {
	const longestName = 1024
	at, known := f.index[string(f.path)]
	if !known {
		if f.closed || len(f.names) > reading.MaxColumns || len(f.path) > longestName {
			return nil
		}
		at = len(f.names)
		f.index[string(f.path)], f.names = at, append(f.names, string(f.path))
	}
	for len(f.cells) <= at {
		f.cells = append(f.cells, "")
	}
	if f.cells[at] != "" {
		return fmt.Errorf("it has the key %q twice", f.path)
	}
	f.cells[at] = f.scalar(text)
	return nil
}

// scalar is the cell of the value that was just read.
func (f *flattener) scalar(value jsontext.Value) string {
	end := int(f.decoder.InputOffset())
	return scalar(f.text[end-len(value) : end])
}

// scalar is the text of a cell. An array or an object stands there only to be named in an error.
func scalar(value string) string {
	switch {
	case value[0] == '[' || value[0] == '{':
		return "(a list)"
	case value[0] != '"':
		return cell.Typed(value)
	case strings.IndexByte(value, '\\') < 0:
		return strings.TrimSpace(value[1 : len(value)-1])
	}
	text, _ := jsontext.AppendUnquote(nil, value) // it fails only on bytes that it has replaced
	return string(bytes.TrimSpace(text))
}
