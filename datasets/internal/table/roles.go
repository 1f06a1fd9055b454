package table

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/fitq/fitq/datasets/internal/cell"
)

// dispatch reads the table as the flags say, or as its header says where they are silent.
func (r *reader) dispatch() error {
	o := &r.options
	switch {
	case r.isCounters():
		return r.readCounters()
	case o.Format == "histogram":
		plan, err := r.forcedBins()
		if err != nil {
			return err
		}
		return r.readBins(plan)
	case o.Time != "" || o.Gap != "" || o.Size != "":
		return r.readTrace()
	case o.Column != "" || r.declaresSample():
		return r.readSample()
	}
	if plan, ok := r.findBins(); ok {
		return r.readBins(plan)
	}
	if o.Count == "" && r.isTrace() {
		return r.readTrace()
	}
	return r.readSample()
}

func (c *column) holdsValues() bool { return c.kind() > cell.Text }

// reference is a name that finds c and no other column.
func (r *reader) reference(c *column) string {
	if found := r.lookUp(c.name); c.name != "" && len(found) == 1 {
		return c.name
	}
	return strconv.Itoa(c.index + 1)
}

// measured returns the columns with values, leaving out row numbers and those that flags use.
func (r *reader) measured() []*column {
	taken := []*column{}
	o := r.options
	for _, name := range []string{o.Count, o.CensoredColumn(), o.EventColumn(), o.Weight, o.Split, o.Size, o.By} {
		if name != "" {
			taken = append(taken, r.lookUp(name)...)
		}
	}
	for _, f := range r.filters {
		if !f.negated {
			taken = append(taken, f.column)
		}
	}
	all := r.where(func(c *column) bool { return c.holdsValues() && !slices.Contains(taken, c) })
	if len(all) < 2 {
		return all
	}
	return slices.DeleteFunc(all, r.numbersRows)
}

// numbersRows reports whether c only tells the rows apart: it is named like an id
// and counts up in ones, or it is the index that pandas and R write with no name.
func (r *reader) numbersRows(c *column) bool {
	if r.header == nil || c.kind() != cell.Numeric || !idNames.names(c) || len(c.cells) < 2 {
		return false
	}
	index := c.index == 0 && c.name == "" && c.all(isDigits) && c.isDistinct()
	return index || (c.countsUp() && c.numbers()[0] <= 1)
}

func (c *column) isDistinct() bool {
	return len(slices.Compact(slices.Sorted(slices.Values(c.cells)))) == len(c.cells)
}

func (c *column) countsUp() bool {
	values := c.numbers()
	for i, x := range values {
		if x != values[0]+float64(i) {
			return false
		}
	}
	return len(values) > 1
}

// candidates returns the columns that could be meant when no flag names one.
// Beside other values, a column of identifiers is not.
func (r *reader) candidates() []*column {
	measured := r.measured()
	alone := len(ofKind(measured, cell.Numeric)) == 1
	others := slices.DeleteFunc(slices.Clone(measured), func(c *column) bool {
		named := len(c.Words) > 0 && c.Words[len(c.Words)-1] == "id"
		return c.kind() == cell.Numeric && c.all(isDigits) && (named || (alone && len(c.cells) > 2 && c.countsUp()))
	})
	if len(others) == 0 {
		return measured
	}
	return others
}

// isTrace reports whether the header pairs times or gaps with sizes, or the only values are timestamps.
func (r *reader) isTrace() bool {
	if r.best(sizeNames) != nil && (r.best(timeNames) != nil || r.best(gapNames) != nil) {
		return true
	}
	found := r.candidates()
	if len(found) == 2 && found[0].isDay() && found[1] == r.firstClock() {
		return true
	}
	return len(found) == 1 && (found[0].kind() == cell.Dated || found[0].isTimeOfDay() || found[0].isCaptureTime())
}

func (c *column) isCaptureTime() bool { return timeNames.names(c) && c.Words[0] == "frame" }

// isTimeOfDay reports whether c holds clocks that rise, as durations would not.
func (c *column) isTimeOfDay() bool {
	values := c.numbers()
	if c.kind() != cell.Clock || durationWords.marks(c) {
		return false
	}
	for i := 1; i < len(values); i++ {
		if fall := values[i-1] - values[i]; fall > 0 && fall <= 12*hour {
			return false
		}
	}
	return len(values) == 0 || (len(values) > 2 && values[0] >= hour) || (timeNames.names(c) && len(values) > 9)
}

// onlyMeasure returns the column of a sample when no flag names it.
func (r *reader) onlyMeasure() (*column, error) {
	found := r.candidates()
	plain := ofKind(found, cell.Numeric)
	switch {
	case len(r.columns) == 1:
		return r.columns[0], nil
	case slices.ContainsFunc(r.columns, (*column).hidesValues), len(ofKind(found, cell.Binned)) > 0 && len(found) > 1 && r.options.Count == "" && r.isTally(found):
	case len(found) == 1:
		return found[0], nil
	case len(plain) == 1 && !slices.ContainsFunc(found, (*column).isDuration):
		return plain[0], nil
	}
	return nil, r.cannotTell()
}

// isTally reports whether a column of ranges has each of them once, as a histogram has.
func (r *reader) isTally(columns []*column) bool { return ofKind(columns, cell.Binned)[0].isDistinct() }

var wordedValue = regexp.MustCompile(`^[-+~]?\d+([.,]\d+)? |^\w+=\d`)

// hidesValues reports whether a column of text is mostly cells such as "3 or so" or "time=12", which may be the measurements.
func (c *column) hidesValues() bool {
	worded := slices.DeleteFunc(slices.Clone(c.cells), func(text string) bool { return !wordedValue.MatchString(text) })
	return c.kind() == cell.Text && 2*len(worded) > len(c.cells) && len(slices.Compact(slices.Sorted(slices.Values(worded)))) > len(worded)/2
}

func isDigits(text string) bool {
	for _, c := range []byte(text) {
		if c < '0' || c > '9' {
			return false
		}
	}
	return text != ""
}
