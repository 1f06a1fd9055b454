package table

import (
	"errors"
	"math"

	"github.com/fitq/fitq/datasets/internal/cell"
)

func (r *reader) readSample() error {
	o := &r.options
	chosen := o.Column != ""
	values, err := r.sampleValues()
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
		if first := values.needs(); len(first) == 1 && !r.declaresSample() && (first[0].kind() == cell.Binned || c.holdsShares() || isCumulative(c)) {
			return r.readBins(binPlan{shape: shapeOf(first[0], c), bounds: first, count: c})
		}
		counts = r.newCounts(c)
		fields = append(fields, counts)
	}
	observed, err := r.newObservation()
	if err != nil {
		return err
	}
	factors := r.newFactors(values)
	if err := r.scan(append(append(fields, observed.fields...), factors)...); err != nil {
		return err
	}
	if err := r.finishSample(values, counts, chosen); err != nil {
		return err
	}
	if err := observed.finish(values); err != nil {
		return err
	}
	r.doubtOutcomes(values)
	factors.doubt()
	return nil
}

// sampleValues is the field of the values: those that the options name, or else the only ones.
func (r *reader) sampleValues() (measure, error) {
	o := &r.options
	if o.Lower != "" {
		return r.newRanges()
	}
	if o.Column == "" {
		c, err := r.onlyMeasure()
		if err != nil {
			return nil, err
		}
		o.Column = r.reference(c)
	}
	values, err := r.findMeasure("Options.Column", o.Column, true)
	if err == nil && o.Unfinished {
		return newUnfinished(values)
	}
	return values, err
}

func (r *reader) finishSample(values measure, counts *numbers, chosen bool) error {
	xs, unit, err := values.finish()
	if err != nil {
		return err
	}
	r.result.Values, r.result.Elapsed = xs, len(values.needs()) == 2 || r.options.Unfinished
	r.result.Describe(values.label(), unit.Symbol, "column "+values.label())
	if counts == nil {
		if columns := values.needs(); columns != nil {
			r.doubtSample(columns[0], chosen)
		}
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
