package reading

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/fitq/fitq/internal/units"
)

// Range is datasets.Range.
type Range struct {
	Lower, Upper float64
	Strict       bool
}

// PlaceOf starts a message about value i, as "line 7: ", if its line was kept.
func (r *Result) PlaceOf(i int) string {
	if i >= len(r.Lines) {
		return ""
	}
	return fmt.Sprintf("%s %d: ", r.Place, r.Lines[i])
}

// CensoredColumn is the column that Options.Censored names. It is empty for a limit such as ">=30".
func (o Options) CensoredColumn() string {
	if strings.IndexAny(o.Censored, "<>≤≥") == 0 {
		return ""
	}
	return columnOf(o.Censored)
}

// EventColumn is the column that Options.Event names.
func (o Options) EventColumn() string { return columnOf(o.Event) }

// columnOf is the C of C, C=V or C!=V.
func columnOf(condition string) string {
	name, _, _ := strings.Cut(condition, "=")
	return strings.TrimSuffix(name, "!")
}

// HasUnit reports whether a quantity, or either end of a range such as 5ms..9, names a unit.
func HasUnit(text string) bool {
	for end := range strings.SplitSeq(text, "..") {
		if _, dimension, err := units.Quantity(end); err == nil && dimension != units.Plain {
			return true
		}
	}
	return false
}

// Quantity reads an option's number, which may have a unit, in the data's unit. If that is empty it is the base unit.
func Quantity(text, unit string) (float64, error) {
	x, dimension, err := units.Quantity(text)
	to, known := units.Lookup(unit)
	switch {
	case err != nil:
		return 0, err
	case math.IsNaN(x):
		return 0, fmt.Errorf("%q is not a number", text)
	case dimension == units.Plain || !known:
		return x, nil
	case dimension != to.Dimension:
		return 0, fmt.Errorf("%q cannot be compared with values in %s", text, unit)
	}
	// The last digits are the conversion's, and would put a value that is on a limit beyond it.
	return strconv.ParseFloat(strconv.FormatFloat(to.FromBase(x), 'e', 14, 64), 64)
}
