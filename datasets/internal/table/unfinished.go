package table

import (
	"errors"
	"slices"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// unfinished is spans in which a case with no end was still running when its log ended.
type unfinished struct {
	*spans
	open []bool
}

func newUnfinished(values measure) (*unfinished, error) {
	s, ok := values.(*spans)
	if !ok {
		return nil, errors.New(`Options.Unfinished is for the time between two columns, ` +
			`as in Options.Column="end-start"`)
	}
	if !s.end.column.holdsValues() { // none of the first rows has ended
		s.end.form, s.end.style = s.start.form, s.start.style
	}
	return &unfinished{spans: s}, nil
}

func (u *unfinished) needs() []*column { return []*column{u.start.column} }

func (u *unfinished) truncate(rows int) {
	u.spans.truncate(rows)
	u.open = u.open[:rows]
}

// add lets an unfinished case end as it starts, until finish knows the log's last instant.
func (u *unfinished) add(row *Row) error {
	open := cell.IsMissing(row.cell(u.end.column.index))
	if open {
		row = row.with(u.end.column, row.cell(u.start.column.index))
	}
	u.open = append(u.open, open)
	return u.spans.add(row)
}

// finish takes each unfinished case to the last start or end of its observation period.
func (u *unfinished) finish() ([]float64, units.Unit, error) {
	values, unit, err := u.spans.finish()
	if err != nil {
		return nil, unit, err
	}
	starts := u.start.at
	for i := 1; u.start.form == cell.Clock && i < len(starts); i++ {
		for starts[i].Sub(starts[i-1]).Whole < -12*hour { // past midnight
			starts[i].Whole += day
		}
	}
	edges := slices.Concat([]int{0}, u.result.Periods, []int{len(values)})
	for period, from := range edges[:len(edges)-1] {
		to, latest := edges[period+1], from
		untilEndOf := func(i, other int) float64 { return starts[other].Sub(starts[i]).Float() + max(0, values[other]) }
		for i := from; i < to; i++ {
			if untilEndOf(latest, i) > max(0, values[latest]) {
				latest = i
			}
		}
		for i := from; i < to; i++ {
			if u.open[i] && i != latest {
				values[i] = untilEndOf(i, latest)
			}
		}
	}
	return values, unit, nil
}

// countUnfinished counts a row that was left out only because it has no end.
func (s *spans) countUnfinished(row *Row) {
	refused := slices.ContainsFunc(s.filters, func(f *filter) bool { return !f.keeps(row) })
	if !refused && !cell.IsMissing(row.cell(s.start.column.index)) && cell.IsMissing(row.cell(s.end.column.index)) {
		s.unended++
	}
}

// doubtUnfinished warns that leaving out the cases with no end is no neutral choice.
func (s *spans) doubtUnfinished() {
	if s.unended == 0 {
		return
	}
	advice := "add Options.Unfinished=true"
	if s.options.Column == "" {
		advice = "read the durations alone with Options.Column in place of the trace's options, and " + advice
	}
	s.result.Warn(warn.Censored, "left out %s with a time in %s and none in %s; long cases are the likeliest to be "+
		"unfinished, so the durations come out too short; if they were still running when the log ended, %s",
		reading.Plural(s.unended, "row"),
		s.start.label(), s.end.label(), advice)
}
