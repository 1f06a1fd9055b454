package table

import (
	"cmp"
	"fmt"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// spans is the time from one column of timestamps to another.
type spans struct {
	*reader
	start, end *stamps
	unended    int // rows that were left out for having a start and no end
}

func (r *reader) newSpans(from, to *column) (*spans, error) {
	start, err := r.newStamps(from, nil)
	if err != nil {
		return nil, err
	}
	end, err := r.newStamps(to, nil)
	if err != nil {
		return nil, err
	}
	if start.form != end.form && from.holdsValues() && to.holdsValues() {
		return nil, fmt.Errorf("cannot subtract column %s, such as %s, from column %s, such as %s; both must be dates, clock times or numbers",
			from.label(), reading.Quote(from.cells[0]), to.label(), reading.Quote(to.cells[0]))
	}
	return &spans{reader: r, start: start, end: end}, nil
}

func (s *spans) needs() []*column { return []*column{s.start.column, s.end.column} }
func (s *spans) label() string    { return s.end.label() + "-" + s.start.label() }

func (s *spans) add(row *Row) error {
	if err := s.start.add(row); err != nil {
		return err
	}
	return s.end.add(row)
}

func (s *spans) observe(row *Row) {
	s.start.observe(row)
	s.end.observe(row)
	s.countUnfinished(row)
}

func (s *spans) truncate(rows int) {
	s.start.truncate(rows)
	s.end.truncate(rows)
}

func (s *spans) finish() ([]float64, units.Unit, error) {
	if shared := s.start.orders & s.end.orders; shared != 0 {
		s.start.orders, s.end.orders = shared, shared
	}
	from, startErr := s.start.finish()
	to, endErr := s.end.finish()
	switch err := cmp.Or(startErr, endErr); {
	case err != nil:
		return nil, to, err
	case from != to && from.Symbol != "" && to.Symbol != "":
		return nil, to, fmt.Errorf("cannot subtract column %s in %s from column %s in %s; put both in one unit", s.start.label(), from.Symbol, s.end.label(), to.Symbol)
	case s.start.first.Zoned != s.end.first.Zoned:
		return nil, to, fmt.Errorf("only one of columns %s and %s gives a time zone; give both an offset, or neither", s.start.label(), s.end.label())
	}
	values, negative := make([]float64, len(s.start.at)), 0
	for i := range values {
		span := s.end.at[i].Sub(s.start.at[i])
		if s.start.form == cell.Clock && span.Whole < -12*hour {
			span.Whole += day
		}
		if values[i] = span.Float(); span.Whole < 0 {
			negative++
		}
	}
	if negative > 0 {
		s.result.Warn(warn.NegativeDurations, "in %s, %s is before %s; they were kept as negative times, "+
			"so check them and the order of the columns",
			reading.Plural(negative, "row"), s.end.label(), s.start.label())
	}
	s.doubtUnfinished()
	return values, cmp.Or(to, from), nil
}
