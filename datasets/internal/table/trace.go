package table

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// completeTrace fills in from the header whichever of the times and the sizes the flags leave out.
func (r *reader) completeTrace() error {
	o := &r.options
	stamped, gaps, sizes := r.best(timeNames), r.best(gapNames), r.best(sizeNames)
	if found := r.candidates(); stamped == nil && gaps == nil && len(found) == 1 && found[0].kind() != cell.Numeric {
		stamped = found[0]
	} else if stamped == nil && gaps == nil && len(found) == 2 && found[0].isDay() && found[1] == r.firstClock() {
		stamped = found[1]
	}
	switch {
	case o.Time != "" || o.Gap != "":
		// Sizes that were not asked for must not cost any rows. Beside counts, they may be a row's total.
		named := r.lookUp(o.Time + o.Gap)
		if o.Count != "" || len(named) != 1 || (named[0] != stamped && named[0] != gaps) || (sizes != nil && len(sizes.numbers()) < len(named[0].cells)) {
			sizes = nil
		}
	case stamped != nil:
		o.Time = r.reference(stamped)
		if date := r.onlyDay(); date != nil && stamped.kind() == cell.Clock {
			o.Time = r.reference(date) + "+" + o.Time
		}
	case gaps != nil:
		o.Gap = r.reference(gaps)
	default:
		return errors.New("Options.Size needs Options.Time or Options.Gap to say when each arrived. " + r.listColumns())
	}
	if o.Size == "" && sizes != nil {
		o.Size = r.reference(sizes)
	}
	return nil
}

func (r *reader) readTrace() (err error) {
	if err := r.completeTrace(); err != nil {
		return err
	}
	var sizes measure
	if r.options.Size != "" {
		if sizes, err = r.findMeasure("Options.Size", r.options.Size, false); err != nil {
			return err
		}
	}
	read := r.readStamped
	if r.options.Gap != "" {
		read = r.readGaps
	}
	if err := read(sizes); err != nil {
		return err
	}
	if sizes != nil {
		r.result.Reading += ", sizes from column " + sizes.label()
		r.noteFraming(sizes.needs()[0])
	}
	r.result.Unit = "s"
	return nil
}

// scanTrace reads the arrivals and their sizes, if any. Sizes with a unit become bytes or seconds.
func (r *reader) scanTrace(sizes measure, arrivals ...field) error {
	if sizes == nil {
		return r.scan(arrivals...)
	}
	if err := r.scan(append(arrivals, sizes)...); err != nil {
		return err
	}
	values, unit, err := sizes.finish()
	if err != nil {
		return err
	}
	if slices.Min(values) < 0 {
		return fmt.Errorf("Options.Size: %s is negative in some rows, down to %v; "+
			"correct them, or check the order of the columns", sizes.label(), slices.Min(values))
	}
	r.result.Elapsed = len(sizes.needs()) == 2
	if unit.Symbol != "" {
		r.result.ServiceUnit, r.result.SizeUnit = "s", "s"
		if unit.Dimension == units.Size {
			r.result.SizeUnit = "B"
		}
		for i, x := range values {
			values[i] = unit.ToBase(x)
		}
		if unit.ToBase(1) != 1 {
			r.result.Note("sizes converted from %s", unit.Symbol)
		}
	}
	if c := sizes.needs()[0]; unit.Symbol == "" && vocabulary("bit|bits").marks(c) {
		for i := range values {
			values[i] /= 8
		}
		r.result.SizeUnit = "B"
		r.result.Note("sizes converted from bits")
	}
	if r.result.Sizes = values; math.IsInf(slices.Max(values), 0) {
		return fmt.Errorf("Options.Size: column %s has a value that is too large", sizes.label())
	}
	return nil
}

// timeUnit is seconds unless the column says otherwise. Sizes with no unit share it, as service times.
func (r *reader) timeUnit(unit units.Unit) units.Unit {
	second, _ := units.Lookup("s")
	unit = cmp.Or(unit, second)
	r.result.ServiceUnit = cmp.Or(r.result.ServiceUnit, r.options.Unit, unit.Symbol)
	return unit
}

func (r *reader) readGaps(sizes measure) error {
	gaps, err := r.findMeasure("Options.Gap", r.options.Gap, true)
	if err != nil {
		return err
	}
	if err := r.scanTrace(sizes, gaps); err != nil {
		return err
	}
	values, unit, err := gaps.finish()
	switch {
	case err != nil:
		return err
	case unit.Dimension == units.Size:
		return fmt.Errorf("column %s is in %s, which is not a unit of time; name another column, or set Options.Unit",
			gaps.label(), unit.Symbol)
	case slices.Min(values) < 0:
		return fmt.Errorf("Options.Gap: %s is negative in some rows; correct them, or check the order of the columns",
			gaps.label())
	}
	unit = r.timeUnit(unit)
	times := make([]float64, len(values))
	// The sum is compensated, so that ten gaps of 0.1 end at exactly 1.
	var total, lost, latest float64
	for i, x := range values {
		gap := unit.ToBase(x)
		next := total + gap
		lost += (max(total, gap) - next) + min(total, gap)
		total, latest = next, max(latest, next+lost)
		values[i], times[i] = gap, latest
	}
	if math.IsInf(total, 0) {
		return fmt.Errorf("Options.Gap: column %s adds up to more than a number can hold", gaps.label())
	}
	if slices.Equal(gaps.needs()[0].Words, []string{"frame", "time", "delta"}) {
		r.result.Warn(warn.Assumed, "frame.time_delta ignores display filters; "+
			"if tshark was given one, export frame.time_epoch instead")
	}
	r.result.Times, r.result.Gaps = times, values
	r.result.Describe(gaps.label(), unit.Symbol, "gaps from column "+gaps.label())
	return nil
}

// findTimes resolves Options.Time, which may be A+B.
func (r *reader) findTimes() (*stamps, error) {
	columns, err := r.findJoined("Options.Time", r.options.Time, '+')
	if err != nil {
		return nil, err
	}
	columns = append(columns, nil)
	s, err := r.newStamps(columns[0], columns[1])
	if err != nil {
		return nil, err
	}
	s.rolls = true
	s.lookAround()
	return s, nil
}

func (r *reader) readStamped(sizes measure) error {
	s, err := r.findTimes()
	if err != nil {
		return err
	}
	fields := []field{s}
	var counts *numbers
	if r.options.Count != "" {
		c, err := r.find("Options.Count", r.options.Count)
		if err != nil {
			return err
		}
		counts = r.newCounts(c)
		fields = append(fields, counts)
	}
	if err := r.scanTrace(sizes, fields...); err != nil {
		return err
	}
	unit, err := s.finish()
	if err != nil {
		return err
	}
	unit = r.timeUnit(unit)
	switch s.form {
	case cell.Clock:
		r.result.Describe(s.label(), "", "clock times from column "+s.label())
	case cell.Dated:
		r.result.Describe(s.label(), "", "timestamps from column "+s.label())
	default:
		r.result.Describe(s.label(), unit.Symbol, "times from column "+s.label())
	}
	if counts != nil {
		if err := s.repeat(counts, sizes); err != nil {
			return err
		}
	}
	if err := r.subtract(s, unit); err != nil {
		return err
	}
	r.doubtArrivals(s, sizes)
	return nil
}

// Arrivals makes a trace of packets, whose timestamps are in seconds since 1970 and never were text.
func Arrivals(at []cell.Instant, sizes []float64, o reading.Options, result *reading.Result) error {
	r := &reader{Table: Table{Place: "packet"}, options: o, result: result}
	second, _ := units.Lookup("s")
	result.Rows, result.Sizes, result.SizeUnit, result.Unit = len(at), sizes, "B", second.Symbol
	return r.subtract(&stamps{reader: r, form: cell.Numeric, at: at}, second)
}

// subtract makes times and gaps of timestamps, period by period.
func (r *reader) subtract(s *stamps, unit units.Unit) error {
	result := r.result
	if len(s.at) == len(result.Periods)+1 && !r.options.Replay {
		return errors.New("there is no gap to measure: a trace needs two arrivals in one period")
	}
	result.Times, result.Gaps = make([]float64, 0, len(s.at)), make([]float64, 0, len(s.at)-len(result.Periods)-1)
	from, falls, ended := 0, 0, 0.0
	for _, to := range append(slices.Clip(result.Periods), len(s.at)) {
		falls += r.putInOrder(s.at, from, to)
		if start, ok := s.moment(from, unit); ok && (from == 0 || result.Starts != nil) {
			result.Starts = append(result.Starts, start)
		} else {
			result.Starts = nil
		}
		for i := from; i < to; i++ {
			result.Times = append(result.Times, ended+unit.ToBase(s.at[i].Sub(s.at[from]).Float()))
			if i > from {
				result.Gaps = append(result.Gaps, unit.ToBase(s.at[i].Sub(s.at[i-1]).Float()))
			}
		}
		from, ended = to, result.Times[to-1]
	}
	if falls > 0 {
		advice := "if they are separate observation periods, add Options.Split"
		if share := float64(falls) / float64(len(s.at)); s.form != cell.Dated && result.Starts == nil && share > 0.25 && share < 0.7 {
			advice = "if the column holds gaps or durations, use Options.Gap or Options.Column instead"
		}
		result.Warn(warn.Unordered, "the time went backwards at %s, so the arrivals were sorted; %s",
			reading.Plural(falls, r.Place), advice)
	}
	r.doubtTrace()
	return nil
}

// putInOrder sorts at[from:to] with its sizes and groups, keeping ties as they were. It returns how often the time fell.
func (r *reader) putInOrder(at []cell.Instant, from, to int) (falls int) {
	for i := from + 1; i < to; i++ {
		if at[i].Compare(at[i-1]) < 0 {
			falls++
		}
	}
	if falls == 0 {
		return 0
	}
	order := risingOrder(at[from:to])
	permute(at[from:to], order)
	if sizes := r.result.Sizes; sizes != nil {
		permute(sizes[from:to], order)
	}
	if groups := r.result.Groups; groups != nil {
		permute(groups.Of[from:to], order)
	}
	return falls
}

// risingOrder returns the indices of at, earliest first, with ties as they were.
func risingOrder(at []cell.Instant) []int {
	order := make([]int, len(at))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(at[a].Compare(at[b]), a-b) })
	return order
}

// permute moves column[order[i]] to column[i].
func permute[T any](column []T, order []int) {
	was := slices.Clone(column)
	for i, from := range order {
		column[i] = was[from]
	}
}
