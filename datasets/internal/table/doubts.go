package table

import (
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// doubtSample warns of values that are likely not what the user takes them for. chosen says that a flag named c.
func (r *reader) doubtSample(c *column, chosen bool) {
	const enough = 8
	values := r.result.Values
	doubt := func(format string, args ...any) { r.result.Warn(warn.Assumed, format, args...) }
	if r.mayBeDecimals() && c.index == 0 && r.options.Decimal == "" && len(r.options.Columns()) == 1 {
		doubt("the lines were read as two columns; if each is one number, add Options.Decimal=\"comma\", " +
			"or else Options.Delimiter=\"comma\"")
	}
	if len(r.columns) == 1 && r.header == nil && len(c.cells) > 3 && c.cells[0] == "0" && c.kinds[cell.Missing] == 0 &&
		!slices.ContainsFunc(c.cells[1:], func(text string) bool { return !strings.ContainsAny(text, ".e") }) {
		doubt("the first line, 0, was read as a value; if it is the header that pandas gives a column with no name, " +
			"remove it")
	}
	if len(r.columns) == 1 && r.header == nil && values[0] == float64(len(values)-1) && (len(values) > 20 || (len(values) > 3 && !isDigits(c.cells[1]))) {
		doubt("the first value, %v, is the number of the others but was kept; if it only counts them, remove it",
			values[0])
	}
	if x, ok := placeholder(values); ok && !r.result.Elapsed {
		doubt("the only negative value is %v; if it stands for none, add Options.Where %s!=%[1]v", x, c.argument())
	}
	if r.result.Unit == "" && c.isDayFractions() {
		doubt("column %s looks like a spreadsheet's times, in days; if so add Options.Unit=\"d\"", c.label())
	}
	for back := 1; back <= 2 && len(values) > 3+back; back++ {
		if what := summarises(values[len(values)-back], values[:len(values)-back]); what != "" {
			doubt("the value %v at the end is the %s of those above it but was kept; "+
				"if it is no measurement, remove it", values[len(values)-back], what)
			break
		}
	}
	if len(values) < enough && (len(values) < enough/2 || !timeNames.names(c)) {
		return
	}
	last := values[len(values)-1]
	if !chosen && (timeNames.names(c) || c.name == "") && values[0] < last && slices.IsSorted(values) {
		doubt("the values only rise, and were read as a sample; if they are arrival times add Options.Time=%q, "+
			"or else Options.Column=%[1]q", c.argument())
	} else if !r.result.Elapsed && c.isTimeOfDay() && values[0] >= 4*hour {
		doubt("column %s looks like times of day, but was read as durations; Options.Time reads arrivals, "+
			"and Options.Column=\"B-A\" the time between two columns", c.label())
	}
}

// summarises names what x is of the values, if it is their sum or their mean and unlikely to be so by chance.
func summarises(x float64, values []float64) string {
	const enough = 7
	total := sum(values)
	near := func(y float64) bool { return math.Abs(x-y) <= 1e-8*math.Abs(x) }
	switch {
	case near(total) && x > 2*slices.Max(values) && (len(values) >= enough || x != math.Trunc(x)):
		return "sum"
	case near(total/float64(len(values))) && !slices.Contains(values, x) && math.Abs(1000*x-math.Round(1000*x)) > 1e-6:
		return "mean"
	}
	return ""
}

// placeholder finds a code such as -999 among values that are otherwise never negative.
func placeholder(values []float64) (float64, bool) {
	least := slices.Min(values)
	if !slices.Contains([]float64{-1, -99, -999, -9999, -99999}, least) || (least == -1 && slices.Max(values) < 10) {
		return 0, false
	}
	return least, !slices.ContainsFunc(values, func(x float64) bool { return x < 0 && x != least })
}

// isDayFractions reports whether c holds times of day as a spreadsheet stores them.
func (c *column) isDayFractions() bool { return c.isInDays(0, 1) }

// isInDays reports whether c lies in [from, to) with long decimals that, if they are days, all come to whole seconds.
func (c *column) isInDays(from, to float64) bool {
	chance := 1.0
	return c.kind() == cell.Numeric && c.all(func(text string) bool {
		n, ok := cell.ParseNumber(text)
		_, decimals, _ := strings.Cut(n.Decimal, ".")
		seconds, slack := n.Value*day, max(0.51*day*math.Pow10(-len(decimals)), 1e-4)
		// Frames at 30 or 60 a second have such decimals too.
		if slack < 0.1 && !strings.HasSuffix(decimals, "000") && (from > 0 || math.Mod(math.Round(seconds), day/60) != 0) {
			chance *= 2 * slack
		}
		return ok && n.Value >= from && n.Value < to && math.Abs(seconds-math.Round(seconds)) <= min(slack, 0.1)
	}) && chance < 1e-3
}

// doubtMetrics warns of a table in long form, as k6 and InfluxDB write it, whose values are of several things.
func (r *reader) doubtMetrics() {
	for _, c := range r.where(metricNames.names) {
		filtered := slices.ContainsFunc(r.filters, func(f *filter) bool { return f.column == c })
		if kinds := slices.Compact(slices.Sorted(slices.Values(c.cells))); c.kind() == cell.Text && len(kinds) > 1 && !filtered {
			r.result.Warn(warn.Assumed, "the rows of all %s in column %s were read as one; "+
				"choose one, as in Options.Where=%q",
				reading.Plural(len(kinds), "metric"), c.label(),
				c.argument()+"="+reading.Shorten(cell.Legible(c.cells[0])))
		}
	}
}

// doubtTrace warns of periods that are no periods, and of one gap that dwarfs all the others.
func (r *reader) doubtTrace() {
	const year = 365 * day
	result := r.result
	if len(result.Gaps) == 0 {
		return
	}
	if periods := len(result.Periods) + 1; periods > 3 && 3*periods > result.Rows {
		result.Warn(warn.Assumed, "column %s changes every few rows, and each change starts a period; "+
			"to follow one of its values, use Options.Where in place of Options.Split", r.options.Split)
	}
	longest, all := slices.Max(result.Gaps), result.Times[len(result.Times)-1]
	if n := len(result.Gaps); longest > 10*(all-longest) && ((longest > hour && n >= 20) || (longest > year && n > 1)) {
		result.Warn(warn.LongGap, "one gap, of %s, is longer than all the others together; "+
			"look for a wrong timestamp, or add Options.Split if it lies between two observation periods",
			units.Format(longest, units.Time))
	}
}

// doubtTotal warns if the bins do not add up to the total that their table gives.
func (r *reader) doubtTotal(c *column, counts []float64) {
	if r.total == nil || r.filters != nil || isCumulative(c) || c.holdsShares() {
		return
	}
	if n, ok := cell.ParseNumber(r.total.cell(c.index)); ok && n.Mark == cell.NoMark && n.Value != sum(counts) {
		r.result.Warn(warn.Assumed, "the counts add up to %v, but %s gives their total as %v; "+
			"check that no bin is missing", sum(counts), r.place(r.total.Line), n.Value)
	}
}
