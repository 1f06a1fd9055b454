package table

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// A field gathers one quantity from each row.
type field interface {
	// needs lists the columns without which a row is skipped.
	needs() []*column
	add(row *Row) error
	// truncate forgets all but the first n rows, after another field has refused one.
	truncate(n int)
}

// errMissing is how a field has a row skipped for want of a value.
var errMissing = errors.New("a value is missing")

// An observer is a field that also learns from the rows that are left out.
type observer interface{ observe(row *Row) }

// A scan is one pass over the rows.
type scan struct {
	*reader
	fields []field
	needed []*column
	split  *column
	period string
	limit  int
	named  int // how many columns the header, or else the first rows, account for
	// mostlyWider says that most rows have more cells than the header.
	mostlyWider bool

	summaries
	filtered, missing, unreadable, ragged int
	firstMissing, firstRagged             int
	firstUnreadable                       *badRow
}

// scan feeds every row to the fields, and records how many were used and skipped.
func (r *reader) scan(fields ...field) (err error) {
	if fields, err = r.withGroups(fields); err != nil {
		return err
	}
	s := &scan{reader: r, fields: fields, limit: r.options.RowLimit(), named: r.namedWidth()}
	for _, f := range fields {
		s.needed = append(s.needed, f.needs()...)
	}
	s.mostlyWider = r.usualWidth((*Row).width) > s.named
	s.prepareSummaries()
	if r.options.Split != "" {
		if s.split, err = r.find("Options.Split", r.options.Split); err != nil {
			return err
		}
	}
	for i := range r.head {
		if err := s.sort(&r.head[i]); err != nil {
			return err
		}
	}
	for !r.ended {
		row, err := r.Next()
		if err == nil {
			err = s.sort(row)
		}
		if r.ended = err != nil; r.ended && !errors.Is(err, io.EOF) {
			return err
		}
	}
	if err := s.settleSummaries(); err != nil {
		return err
	}
	if s.dropped == 1 && s.first.class == total {
		r.total = &s.first.Row
	}
	return s.report()
}

// sort passes a row on unless it is blank or a summary.
func (s *scan) sort(row *Row) error {
	if (row.width() == 0 && row.Fault == "") || (s.Names == nil && s.setAside(row)) {
		return nil
	}
	if s.held != nil {
		if err := s.release(); err != nil {
			return err
		}
	}
	return s.take(row)
}

// take adds a row, or counts it as left out.
func (s *scan) take(row *Row) error {
	err := s.add(row)
	if err == nil {
		return nil
	}
	bad, skippable := errors.AsType[*badRow](err)
	if !skippable && !errors.Is(err, errMissing) {
		return err
	}
	for _, f := range s.fields {
		f.truncate(s.result.Rows)
	}
	if !skippable {
		s.countMissing(row)
		return nil
	}
	switch again, moved := s.checkHeaderAgain(row); {
	case again || moved != nil:
		return moved
	case !s.options.SkipBad:
		return err
	default:
		s.unreadable++
		s.firstUnreadable = cmp.Or(s.firstUnreadable, bad)
	}
	return nil
}

func (s *scan) add(row *Row) error {
	if row.Fault != "" {
		return &badRow{s.place(row.Line), row.Fault}
	}
	if len(row.Cells) != s.named && s.Delimiter != "" {
		if err := s.checkWidth(row); err != nil {
			return err
		}
	}
	if s.split != nil { // an empty cell continues the period, as under a merged one
		if text := row.cell(s.split.index); text != "" && text != s.period {
			s.period, s.periodStarts = text, true
		}
	}
	if s.leavesOut(row) {
		for _, f := range s.fields {
			if o, ok := f.(observer); ok {
				o.observe(row)
			}
		}
		return nil
	}
	if s.result.Rows >= s.limit {
		return s.options.TooManyRows(s.place(row.Line))
	}
	for _, f := range s.fields {
		if err := f.add(row); err != nil {
			return err
		}
	}
	if s.periodStarts && s.result.Rows > 0 {
		s.result.Periods = append(s.result.Periods, s.result.Rows)
	}
	s.periodStarts = false
	s.result.Rows++
	return nil
}

// leavesOut counts a row that Options.Where refuses or that lacks a wanted cell.
func (s *scan) leavesOut(row *Row) bool {
	for _, f := range s.filters {
		if !f.keeps(row) {
			s.filtered++
			return true
		}
	}
	for _, c := range s.needed {
		if cell.IsMissing(row.cell(c.index)) {
			s.countMissing(row)
			return true
		}
	}
	return false
}

func (s *scan) countMissing(row *Row) {
	s.missing++
	s.firstMissing = cmp.Or(s.firstMissing, row.Line)
}

// report records what was left out, and refuses a table of which nothing is left.
func (s *scan) report() error {
	result := s.result
	result.Skipped = s.missing + s.unreadable
	var reasons []string
	if s.missing > 0 {
		reasons = append(reasons, fmt.Sprintf("%s with no value in a wanted column, first on %s", reading.Plural(s.missing, "row"), s.place(s.firstMissing)))
	}
	if bad := s.firstUnreadable; bad != nil {
		reasons = append(reasons, fmt.Sprintf("%s, first on %s: %s", reading.Plural(s.unreadable, "unreadable row"), bad.where, bad.problem))
	}
	switch {
	case result.Rows == 0 && reasons != nil:
		return errors.New("no row can be used: there are only " + strings.Join(reasons, ", and "))
	case result.Rows == 0 && s.filtered > 0:
		return s.nothingMatches()
	case result.Rows == 0:
		return errors.New("there are no rows of data")
	case reasons != nil:
		result.Warn(warn.SkippedRows, "skipped %s", strings.Join(reasons, ", and "))
	}
	if s.ragged > 0 {
		result.Warn(warn.RaggedRows, "%s had more cells than the table has columns, first on %s; "+
			"the extra cells were ignored, so check that none has moved",
			reading.Plural(s.ragged, "row"), s.place(s.firstRagged))
	}
	if s.filters != nil {
		result.Note("%s left out by Options.Where", units.Count(s.filtered))
	}
	if result.Periods != nil {
		result.Note("%s", reading.Plural(len(result.Periods)+1, "period"))
	}
	return nil
}
