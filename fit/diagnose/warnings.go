package diagnose

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// warn words each alarm.
func (f *Findings) warn(data datasets.Data) {
	noun := nounOf(data.Kind())
	show := func(xs ...float64) string {
		texts := make([]string, len(xs))
		for i, x := range xs {
			texts[i] = units.In(x, data.From().Unit)
		}
		return strings.Join(texts, ", ")
	}
	add := func(code, format string, args ...any) {
		f.Warnings = append(f.Warnings, datasets.Warnf(code, format, args...))
	}

	if f.Sorted {
		add(warn.Sorted, "the values are sorted, so their order cannot show dependence or a trend; "+
			"if they are the times of arrivals, read them with datasets.Options.Time")
	}
	if d := f.Dependence; d != nil && d.Found {
		add(warn.Dependence, "%s", d.message(data.Kind()))
	}
	if t := f.Trend; t != nil && t.Found {
		direction := "rise"
		if t.Correlation < 0 {
			direction = "fall"
		}
		add(warn.Trend, "the %s %s over time (rank correlation %.2f with position; "+
			"the first quarter's mean is %s, the last's %s), so no one distribution holds throughout; "+
			"model a steady stretch, or each period apart with datasets.Options.Where",
			noun, direction, t.Correlation, show(t.First), show(t.Last))
	}
	if t := f.Tail; t != nil && t.InfiniteVariance {
		add(warn.HeavyTail, "the largest %d %s follow a power law with index %.2f; below 2 the variance is infinite, "+
			"so the sd and a queue's mean wait will not settle however long you measure; "+
			"judge by percentiles, or truncate the model at a real limit", t.Values, noun, t.Index)
	}
	if m := f.Modes; m != nil && len(m.Peaks) > 1 {
		add(warn.SeveralModes, "the %s have %d peaks (near %s), which no single family has; "+
			"use a mixture or the empirical model, or separate the groups with datasets.Options.Where",
			noun, len(m.Peaks), show(m.Peaks...))
	}
	if f.pile.share > 0 {
		f.Warnings = append(f.Warnings, f.pile.warning(data.From().Unit))
	}
	if o := f.Outliers; o != nil && len(o.High)+len(o.Low) > 0 {
		add(warn.Outliers, "the %s lie between %s and %s, except for %s; "+
			"all are kept, so correct or remove any that is a mistake",
			noun, show(o.Min), show(o.Max), show(slices.Concat(o.Low, o.High)...))
	}
}

func (d *Dependence) message(kind datasets.Kind) string {
	tested, strongest := d.Correlations[:d.Lags], 0
	for i, c := range tested {
		if math.Abs(c) > math.Abs(tested[strongest]) {
			strongest = i
		}
	}
	where := fmt.Sprintf("at lag %d", strongest+1)
	if d.Block > 1 {
		where += fmt.Sprintf(" between sums of %d", d.Block)
	}
	effect := "worse than"
	if total(tested) < 0 {
		effect = "differently from what"
	}
	remedy := "if they are gaps between arrivals, read them with datasets.Options.Gap and fit a traffic model"
	if kind == datasets.KindTrace {
		remedy = "use a traffic model that keeps the bursts, and check it with traffic.Validate"
	}
	return fmt.Sprintf("the %s are autocorrelated (rank correlation %.2f %s), "+
		"so a queue will behave %s independent draws predict; %s",
		nounOf(kind), tested[strongest], where, effect, remedy)
}
