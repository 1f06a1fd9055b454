package table

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/internal/units"
)

// repeat gives each row's timestamp, and its size, to as many arrivals as the row counts.
// Counts per interval thus become times that were rounded down to the interval's start.
func (s *stamps) repeat(column *numbers, sizes measure) error {
	counts, _, err := column.finish()
	if err != nil {
		return err
	}
	if err := s.refuseTotals(counts, sizes); err != nil {
		return err
	}
	fraction := slices.IndexFunc(counts, func(x float64) bool { return x != math.Trunc(x) })
	switch total, limit := sum(counts), s.options.RowLimit(); {
	case fraction >= 0:
		return fmt.Errorf("Options.Count: column %s has %v, which is not a whole number of arrivals; "+
			"for average counts in order of time, use Options.Column=%q "+
			`traffic.Options.Process="nhpp" with traffic.Options.Step`,
			column.label(), counts[fraction], column.column.argument())
	case total == 0:
		return errors.New("the table is empty: every count is 0")
	case total > float64(limit):
		return fmt.Errorf("Options.Count: there are %s arrivals, and the limit is %s; raise it with Options.MaxRows, "+
			"or fit the counts in order of time with Options.Column=%q "+
			`traffic.Options.Process="nhpp" and traffic.Options.Step`,
			units.Count(total), units.Count(limit), column.column.argument())
	}
	// first[i] is the index of the first arrival from row i on.
	first := make([]int, len(counts)+1)
	for i, count := range counts {
		first[i+1] = first[i] + int(count)
	}
	result := s.result
	s.at = repeated(s.at, first)
	if result.Sizes != nil {
		result.Sizes = repeated(result.Sizes, first)
	}
	if result.Groups != nil {
		result.Groups.Of = repeated(result.Groups.Of, first)
	}
	for i := range s.runs {
		s.runs[i].from = first[s.runs[i].from]
	}
	for i, row := range result.Periods {
		result.Periods[i] = first[row]
	}
	result.Periods = slices.DeleteFunc(slices.Compact(result.Periods), func(at int) bool { return at == 0 || at == len(s.at) })
	result.Reading += ", counts in " + column.label()
	return nil
}

func repeated[T any](rows []T, first []int) []T {
	all := make([]T, first[len(rows)])
	for i, row := range rows {
		for k := first[i]; k < first[i+1]; k++ {
			all[k] = row
		}
	}
	return all
}
