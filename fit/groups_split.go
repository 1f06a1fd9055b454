package fit

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/units"
)

// splitGroups parts each of the data by its labels, and puts the parts that have one name together.
func splitGroups(data []datasets.Data) (by string, groups []Group, err error) {
	for _, d := range data {
		labels, err := labelsOf(d)
		if err != nil {
			return "", nil, err
		}
		by = labels.Column
		rows := make([][]int, len(labels.Names))
		for row, group := range labels.Of {
			rows[group] = append(rows[group], row)
		}
		for i, name := range labels.Names {
			at := slices.IndexFunc(groups, func(g Group) bool { return g.Name == name })
			if at < 0 {
				at, groups = len(groups), append(groups, Group{Name: name})
			}
			if len(groups) > mostGroups {
				return "", nil, fmt.Errorf("column %s makes at least %s groups, and the limit is %d; name a column of "+
					"categories in datasets.Options.By, or keep some of them with datasets.Options.Where",
					by, units.Count(max(len(labels.Names), len(groups))), mostGroups)
			}
			groups[at].Data = append(groups[at].Data, rowsOf(d, rows[i]))
		}
	}
	return by, groups, nil
}

func labelsOf(d datasets.Data) (labels *datasets.Groups, err error) {
	rows := 0
	switch d := d.(type) {
	case *datasets.Sample:
		labels, rows, err = d.Groups, len(d.Values), d.CheckObservation()
	case *datasets.Trace:
		labels, rows = d.Groups, len(d.Times)
		err = problem(d.Counted,
			"counts per interval have no gaps to fit by group; keep one with datasets.Options.Where")
	}
	if labels == nil {
		return nil, errors.New("the data have no groups; read a sample or a trace with datasets.Options.By")
	}
	unnamed := func(group int32) bool { return group < 0 || int(group) >= len(labels.Names) }
	return labels, errors.Join(err, problem(len(labels.Of) != rows || slices.ContainsFunc(labels.Of, unnamed),
		"Groups.Of must have an index into Groups.Names for each value or arrival"))
}

// rowsOf is some rows of a sample or a trace. What the reader noticed stays with the whole.
func rowsOf(d datasets.Data, rows []int) datasets.Data {
	origin := d.From()
	origin.Rows, origin.Skipped, origin.Warnings = len(rows), 0, nil
	if t, isTrace := d.(*datasets.Trace); isTrace {
		return arrivalsOf(t, origin, rows)
	}
	whole, _ := d.(*datasets.Sample)
	s := *whole
	s.Origin, s.Groups, s.Periods = origin, nil, periodsAmong(s.Periods, rows)
	s.Values, s.Counts, s.Weights = pick(s.Values, rows), pick(s.Counts, rows), pick(s.Weights, rows)
	s.Censored, s.Bounds = pick(s.Censored, rows), pick(s.Bounds, rows)
	return &s
}

// arrivalsOf is the trace of some arrivals alone, with its idle time before each period's first left out.
func arrivalsOf(t *datasets.Trace, origin datasets.Origin, rows []int) *datasets.Trace {
	part := &datasets.Trace{Origin: origin, Times: make([]float64, len(rows)), Periods: periodsAmong(t.Periods, rows)}
	for i := 1; i < len(rows); i++ {
		part.Times[i] = part.Times[i-1]
		if _, opens := slices.BinarySearch(part.Periods, i); !opens {
			gap := t.Times[rows[i]] - t.Times[rows[i-1]]
			part.Times[i], part.Gaps = part.Times[i]+gap, append(part.Gaps, gap)
		}
	}
	return part
}

// periodsAmong finds the places in rows at which a later period starts.
func periodsAmong(periods, rows []int) (starts []int) {
	for _, first := range periods {
		if at, _ := slices.BinarySearch(rows, first); at > 0 && at < len(rows) {
			starts = append(starts, at)
		}
	}
	return slices.Compact(starts)
}

// pick is nil for a column that is.
func pick[T any](column []T, rows []int) []T {
	if len(column) == 0 {
		return nil
	}
	picked := make([]T, len(rows))
	for i, row := range rows {
		picked[i] = column[row]
	}
	return picked
}
