package study

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
)

// A Target is a bound that a metric must stay below, or above.
type Target struct {
	Metric  string
	Above   bool
	OrEqual bool
	Bound   float64 // in the metric's own unit
}

// ParseTarget reads METRIC<X, with any of <, <=, > and >=. X may have a unit that suits the metric.
func ParseTarget(text string) (Target, error) {
	at := strings.LastIndexAny(text, "<>")
	if at < 0 || strings.TrimSpace(text[:at]) == "" {
		return Target{}, fmt.Errorf("%q is not a target such as 'loss_percent<0.1' or 'sojourn_p99<20ms'", text)
	}
	t := Target{Metric: strings.TrimSpace(text[:at]), Above: text[at] == '>'}
	boundText, orEqual := strings.CutPrefix(text[at+1:], "=")
	bound, dimension, err := units.Quantity(boundText)
	if err != nil {
		return Target{}, fmt.Errorf("in the target %q, %w", text, err)
	}
	if t.Bound, t.OrEqual = bound, orEqual; dimension != units.Plain {
		info, listed := metric.Find(t.Metric)
		// A name that is not listed is left for the scenario to refuse, which can suggest another.
		if dimension != info.Dimension && listed {
			return Target{}, fmt.Errorf(
				"in the target %q, the unit does not suit %s: give %s", text, t.Metric, suitingBound(info.Dimension))
		}
		t.Bound = rounded(bound/info.Factor, 15)
	}
	return t, nil
}

// suitingBound says in words what a metric of that dimension can be compared with.
func suitingBound(d units.Dimension) string {
	switch d {
	case units.Time:
		return "a time, such as 20ms"
	case units.Share:
		return "a share, such as 1%"
	}
	return "a plain number"
}

// String is the target as ParseTarget reads it.
func (t Target) String() string {
	relation := "<"
	if t.Above {
		relation = ">"
	}
	if t.OrEqual {
		relation += "="
	}
	return t.Metric + relation + strconv.FormatFloat(t.Bound, 'g', -1, 64)
}

// metBy is false for NaN.
func (t Target) metBy(x float64) bool {
	return (t.OrEqual && x == t.Bound) || (t.Above && x > t.Bound) || (!t.Above && x < t.Bound)
}
