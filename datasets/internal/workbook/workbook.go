// Package workbook reads a sheet of an xlsx file as a table.
package workbook

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/xuri/excelize/v2"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/datasets/internal/source"
	"github.com/fitq/fitq/datasets/internal/table"
	"github.com/fitq/fitq/internal/suggest"
)

// Detect claims any zip archive, so as to say what to do with one that is no workbook.
func Detect(s *source.Source, _ reading.Options) bool {
	return bytes.HasPrefix(s.Head, []byte("PK\x03\x04"))
}

// Read reads the sheet that the options name, or the only one that could be meant.
func Read(s *source.Source, o reading.Options, result *reading.Result) error {
	book, err := open(s)
	if err != nil {
		return err
	}
	defer func() { _ = book.Close() }() // it removes temporary files
	sheet, err := book.choose(o)
	if err != nil {
		return err
	}
	result.Format = "xlsx, sheet " + reading.Shorten(sheet)
	rows, err := book.Rows(sheet)
	if err == nil {
		defer func() { _ = rows.Close() }()
		err = table.Read(table.Table{Next: book.iterate(rows), Place: "row"}, o, result)
	}
	if err != nil {
		return fmt.Errorf("sheet %s: %w", reading.Quote(sheet), err)
	}
	return nil
}

type workbook struct {
	*excelize.File
	from1904 bool
	texts    map[string]bool // those such as 1.500, whose point may separate thousands
	stopped  func() error
}

func damaged(err error) error {
	return fmt.Errorf("the workbook is damaged or cut short (%w); open it in a spreadsheet and save it again", err)
}

// open holds the packed file in memory, since a zip archive is read from its end.
func open(s *source.Source) (*workbook, error) {
	packed, err := io.ReadAll(io.LimitReader(s, reading.MaxDocument+1))
	if err != nil {
		return nil, err
	}
	if len(packed) > reading.MaxDocument {
		return nil, fmt.Errorf("the workbook is larger than the limit of %d MiB; save the sheet as CSV",
			reading.MaxDocument>>20)
	}
	book := &workbook{stopped: s.Err, texts: map[string]bool{}}
	if err := book.checkArchive(packed); err != nil {
		return nil, err
	}
	file, err := excelize.OpenReader(bytes.NewReader(packed),
		excelize.Options{UnzipSizeLimit: maxUnzipped, UnzipXMLSizeLimit: maxPart})
	if err != nil {
		return nil, damaged(err)
	}
	book.File = file
	if err := book.markTimes(); err != nil {
		return nil, errors.Join(damaged(err), file.Close())
	}
	return book, nil
}

// choose takes the named sheet, or else the one visible sheet with numbers and the wanted columns.
func (b *workbook) choose(o reading.Options) (string, error) {
	names := b.GetSheetList()
	if o.Sheet != "" {
		isWanted := func(name string) bool { return cell.Spells(name, cell.Fold(o.Sheet)) }
		if at := slices.IndexFunc(names, isWanted); at >= 0 {
			return names[at], nil
		}
		if n, err := strconv.Atoi(o.Sheet); err == nil && n >= 1 && n <= len(names) {
			return names[n-1], nil
		}
		return "", fmt.Errorf("Options.Sheet: there is no sheet %q; %s", o.Sheet, suggest.Name(o.Sheet, names))
	}
	if len(names) == 1 {
		return names[0], nil
	}
	var filled, fitting []string
	for _, name := range names {
		if visible, err := b.GetSheetVisible(name); err != nil || !visible {
			continue
		}
		hasValues, hasColumn := b.glance(name, o.Columns())
		if hasValues {
			filled = append(filled, name)
		}
		if hasValues && hasColumn {
			fitting = append(fitting, name)
		}
	}
	switch {
	case len(filled) == 1:
		return filled[0], nil
	case len(fitting) == 1:
		return fitting[0], nil
	case filled == nil:
		return "", fmt.Errorf("no visible sheet holds numbers; name one with Options.Sheet: %s", reading.List(names))
	}
	return "", fmt.Errorf("several sheets hold data; choose one with Options.Sheet: %s", reading.List(filled))
}

// glance looks at the top of a sheet for values, and for any of the wanted headers.
func (b *workbook) glance(sheet string, wanted []string) (hasValues, hasColumn bool) {
	rows, err := b.Rows(sheet)
	if err != nil { // a chart
		return false, false
	}
	defer func() { _ = rows.Close() }()
	next := b.iterate(rows)
	for range table.HeadRows {
		row, err := next()
		if err != nil {
			break
		}
		for _, text := range row.Cells {
			isValue := cell.KindOf(text) > cell.Text
			hasValues = hasValues || isValue
			spelt := func(name string) bool { return cell.Spells(text, cell.Fold(name)) }
			hasColumn = hasColumn || (!isValue && slices.ContainsFunc(wanted, spelt))
		}
	}
	return hasValues, hasColumn
}

func (b *workbook) iterate(rows *excelize.Rows) func() (*table.Row, error) {
	var row table.Row
	return func() (_ *table.Row, err error) {
		if !rows.Next() {
			return nil, cmp.Or(rows.Error(), io.EOF)
		}
		row.Line++
		if row.Cells, err = rows.Columns(); err != nil {
			return nil, damaged(err)
		}
		for i, text := range row.Cells {
			row.Cells[i] = b.plainText(text)
		}
		return &row, b.stopped()
	}
}
