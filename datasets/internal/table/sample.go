package table

import (
	"errors"
	"math"
	"strings"

	"github.com/fitq/fitq/datasets/internal/cell"
)

func (r *reader) readSample() error {
	o := &r.options
	chosen := o.Column != ""
	if !chosen {
		c, err := r.onlyMeasure()
		if err != nil {
			return err
		}
		o.Column = r.reference(c)
	}
	values, err := r.findMeasure("Options.Column", o.Column, true)
	if err != nil {
		return err
	}
	fields := []field{values}
	var counts *numbers
	if o.Count != "" {
		c, err := r.find("Options.Count", o.Count)
		if err != nil {
			return err
		}
		if first := values.needs(); len(first) == 1 && o.Censored == "" && (first[0].kind() == cell.Binned || c.holdsShares() || isCumulative(c)) {
			return r.readBins(binPlan{shape: shapeOf(first[0], c), bounds: first, count: c})
		}
		counts = r.newCounts(c)
		fields = append(fields, counts)
	}
	censored := &flags{reader: r}
	if o.Censored != "" {
		if censored.column, err = r.find("Options.Censored", o.Censored); err != nil {
			return err
		}
		fields = append(fields, censored)
	}
	if err := r.scan(fields...); err != nil {
		return err
	}
	r.result.Censored = censored.values
	return r.finishSample(values, counts, chosen)
}

func (r *reader) finishSample(values measure, counts *numbers, chosen bool) error {
	xs, unit, err := values.finish()
	if err != nil {
		return err
	}
	r.result.Values, r.result.Elapsed = xs, len(values.needs()) == 2
	r.result.Describe(values.label(), unit.Symbol, "column "+values.label())
	if counts == nil {
		r.doubtSample(values.needs()[0], chosen)
		return nil
	}
	r.result.Reading += ", counts in " + counts.label()
	if r.result.Counts, _, err = counts.finish(); err != nil {
		return err
	}
	r.doubtTotal(counts.column, r.result.Counts)
	switch total := sum(r.result.Counts); {
	case total == 0:
		return errors.New("the table is empty: every count is 0")
	case math.IsInf(total, 0):
		return errors.New("the counts are too large to add up")
	}
	return nil
}

func sum(values []float64) (total float64) {
	for _, x := range values {
		total += x
	}
	return total
}

// flags is a column of yes and no. An empty cell is no, as people mark only the exceptions.
type flags struct {
	*reader
	column *column
	values []bool
}

func (f *flags) needs() []*column  { return nil }
func (f *flags) truncate(rows int) { f.values = f.values[:rows] }

func (f *flags) add(row *Row) error {
	text := row.cell(f.column.index)
	switch strings.ToLower(text) {
	case "1", "1.0", "true", "t", "yes", "y":
		f.values = append(f.values, true)
	case "0", "0.0", "false", "f", "no", "n", "":
		f.values = append(f.values, false)
	default:
		if cell.IsMissing(text) {
			return errMissing
		}
		return f.bad(row, f.column, "is not 1 or 0, true or false, yes or no")
	}
	return nil
}
