package jsonrows

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/datasets/internal/table"
)

// readObjects reads objects that run over several lines: many are records, and one alone holds the data in a list.
func readObjects(r io.Reader, o reading.Options, result *reading.Result) error {
	s := newStream(r, reading.MaxDocument)
	first, err := s.ReadValue()
	if err != nil {
		return s.explain(err)
	}
	first = first.Clone()
	if s.PeekKind() == 0 {
		if _, err := s.ReadToken(); !errors.Is(err, io.EOF) {
			return s.explain(err)
		}
		if lists := findLists(nil, "", first, 0); lists != nil {
			return readLists(lists, o, result)
		}
	}
	number := 0
	return tabulate(func() (record, error) {
		if number++; number == 1 {
			return record{number, first}, nil
		}
		text, err := s.ReadValue()
		if err != nil {
			return record{}, s.explain(err)
		}
		return record{number, text}, nil
	}, "record", o, result)
}

// A list is an array inside an object, or an object keyed by whole numbers, as pandas writes a column.
type list struct {
	path   string
	text   jsontext.Value
	length int
	nested bool // its elements are records
}

// members returns the keys, which are empty in an array, and the values of valid JSON one by one.
func members(text jsontext.Value) func() (key string, value jsontext.Value, ok bool) {
	decoder := jsontext.NewDecoder(bytes.NewBuffer(text), lenient)
	_, err := decoder.ReadToken()
	return func() (key string, value jsontext.Value, ok bool) {
		if kind := decoder.PeekKind(); err != nil || kind == '}' || kind == ']' {
			return "", nil, false
		}
		if text.Kind() == '{' {
			name, _ := decoder.ReadToken()
			key = name.String()
		}
		value, err = decoder.ReadValue()
		end := decoder.InputOffset()
		return key, text[end-int64(len(value)) : end], err == nil
	}
}

func findLists(lists []list, path string, text jsontext.Value, depth int) []list {
	const deepest = 8
	if kind := text.Kind(); (kind != '{' && kind != '[') || depth > deepest || len(lists) > reading.MaxColumns {
		return lists
	}
	next := members(text)
	key, value, ok := next()
	if _, notWhole := strconv.Atoi(key); ok && (text.Kind() == '[' || notWhole == nil) {
		l := list{path: path, text: text, nested: value.Kind() == '{' || value.Kind() == '['}
		for ; ok; _, _, ok = next() {
			l.length++
		}
		if l.length == 1 && value.Kind() == '{' { // a lone result, with its data further in
			if inner := findLists(lists, path, value, depth+1); len(inner) > len(lists) {
				return inner
			}
		}
		return append(lists, l)
	}
	if path != "" {
		path += "."
	}
	for ; ok; key, value, ok = next() {
		lists = findLists(lists, path+key, value, depth+1)
	}
	return lists
}

// readLists reads the one list of records, or lists of one length as the columns of a table.
func readLists(lists []list, o reading.Options, result *reading.Result) error {
	var paths []string
	for _, l := range lists {
		paths = append(paths, l.path)
	}
	keep := func(test func(list) bool) []list {
		return slices.DeleteFunc(slices.Clone(lists), func(l list) bool { return !test(l) })
	}
	named := func(name string) []list {
		return keep(func(l list) bool {
			return name != "" && (cell.Spells(l.path, cell.Fold(name)) || strings.HasSuffix(l.path, "."+name))
		})
	}
	nested := keep(func(l list) bool { return l.nested })
	names := named("columns") // of the rows in "data", as pandas splits a frame
	switch column := named(o.Column); {
	case o.Series != "":
		lists = named(o.Series)
	case len(column) == 1 && !column[0].nested:
		lists = keep(func(l list) bool { return !l.nested && l.length == column[0].length })
	case len(nested) == 1:
		lists = nested
	}
	if len(lists) == 1 && lists[0].nested {
		result.Format += ", list " + reading.Shorten(lists[0].path)
		next, number := members(lists[0].text), 0
		return tabulate(func() (record, error) {
			if len(names) == 1 && !names[0].nested {
				header := names[0].text
				names = nil
				return record{0, header}, nil
			}
			if _, value, ok := next(); ok {
				number++
				return record{number, value}, nil
			}
			return record{}, io.EOF
		}, "element", o, result)
	}
	notAColumn := func(l list) bool { return l.nested || l.length != lists[0].length }
	if len(lists) == 0 || slices.ContainsFunc(lists, notAColumn) {
		return fmt.Errorf("choose one of the object's lists with Options.Series: %s", reading.List(paths))
	}
	return readColumns(lists, o, result)
}

func readColumns(lists []list, o reading.Options, result *reading.Result) error {
	t := table.Table{Place: "element"}
	var columns []func() (string, jsontext.Value, bool)
	for _, l := range lists {
		t.Names, columns = append(t.Names, l.path), append(columns, members(l.text))
	}
	row := table.Row{Cells: make([]string, len(lists))}
	t.Next = func() (*table.Row, error) {
		for i, next := range columns {
			_, value, ok := next()
			if !ok {
				return nil, io.EOF
			}
			row.Cells[i] = scalar(string(value))
		}
		row.Line++
		return &row, nil
	}
	return table.Read(t, o, result)
}
