package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/internal/warn"
)

// bounds gathers two numbers a row, the ends of its bin. They are equal where the row gives one value.
type bounds struct {
	*numbers
	plan     binPlan
	rows     []typedBin
	decimals int // the most that any bound has
}

type typedBin struct {
	reading.Bin
	through, above bool // as in cell.Label
	grouped        bool // the mark in the mean may be one of thousands
}

func (b *bounds) needs() []*column {
	if b.plan.shape == twoBounds {
		return nil // an empty bound is open
	}
	return b.plan.bounds
}

func (b *bounds) truncate(rows int) {
	b.numbers.truncate(2 * rows)
	b.rows = b.rows[:rows]
}

func (b *bounds) add(row *Row) error {
	if len(b.rows) == reading.MaxBins {
		return reading.ErrTooManyBins
	}
	label, err := b.parse(row)
	if err != nil {
		return err
	}
	for i, end := range []cell.Number{label.Lower, label.Upper} {
		if err := b.put(end, row, b.plan.bounds[min(i, len(b.plan.bounds)-1)]); err != nil {
			return err
		}
		if _, decimals, _ := strings.Cut(end.Decimal, "."); end.Mark != cell.CommaOrGroup {
			b.decimals = max(b.decimals, len(decimals))
		}
	}
	typed := typedBin{Bin: reading.Bin{Line: row.Line}, through: label.Through, above: label.Above}
	if c := b.plan.mean; c != nil && !cell.IsMissing(row.cell(c.index)) {
		mean, ok := cell.ParseNumber(row.cell(c.index))
		if !ok {
			return b.bad(row, c, "is not a number")
		}
		x, problem := b.scale.convert(mean, example{row.Line, row.cell(c.index)})
		if problem != "" {
			return b.bad(row, c, problem)
		}
		typed.Mean, typed.grouped = &x, mean.Mark == cell.PointOrGroup || mean.Mark == cell.CommaOrGroup
	}
	b.rows = append(b.rows, typed)
	return nil
}

func (b *bounds) parse(row *Row) (label cell.Label, err error) {
	first := b.plan.bounds[0]
	switch b.plan.shape {
	case labels:
		label, ok := cell.ParseLabel(row.cell(first.index))
		if !ok {
			return label, b.bad(row, first, "is not a bin such as 0-5, [0, 5), <5 or 20+ (spreadsheets turn some of these into dates)")
		}
		return label, nil
	case twoBounds:
		// Under these very names a bin is [lower, upper), and room between bins is meant.
		label.Through = !slices.Equal(first.Words, []string{"lower"})
		if label.Lower, err = b.bound(row, first, -1); err == nil {
			label.Upper, err = b.bound(row, b.plan.bounds[1], 1)
		}
		return label, err
	}
	label.Lower, err = b.bound(row, first, 1)
	label.Upper = label.Lower
	return label, err
}

// bound also takes the 20 of "20+" in a column of lower bounds, and the 5 of "<5" among upper ones.
func (b *bounds) bound(row *Row, c *column, side int) (cell.Number, error) {
	if n, ok := cell.ParseBound(row.cell(c.index), side); ok {
		return n, nil
	}
	label, ok := cell.ParseLabel(row.cell(c.index))
	switch {
	case ok && side < 0 && (math.IsInf(label.Upper.Value, 1) || math.IsInf(label.Lower.Value, -1)):
		return label.Lower, nil
	case ok && side > 0 && (math.IsInf(label.Lower.Value, -1) || math.IsInf(label.Upper.Value, 1)):
		return label.Upper, nil
	}
	return cell.Number{}, b.bad(row, c, "is not a number")
}

func (r *reader) readBins(plan binPlan) error {
	named := slices.IndexFunc(plan.bounds, func(c *column) bool { return c.Unit.Symbol != "" })
	b, counts := &bounds{numbers: r.newNumbers(plan.bounds[max(named, 0)], true), plan: plan}, r.newCounts(plan.count)
	b.signed = true
	if err := r.scan(b, counts); err != nil {
		return err
	}
	ends, unit, boundsErr := b.finish()
	weights, _, countsErr := counts.finish()
	if err := cmp.Or(boundsErr, countsErr); err != nil {
		return err
	}
	r.doubtTotal(plan.count, weights)
	for i := range b.rows {
		b.rows[i].Lower, b.rows[i].Upper, b.rows[i].Count = ends[2*i], ends[2*i+1], weights[i]
	}
	slices.SortStableFunc(b.rows, func(x, y typedBin) int { return cmp.Or(cmp.Compare(x.Lower, y.Lower), cmp.Compare(x.Upper, y.Upper)) })
	nested := b.shapeBins()

	result := r.result
	name := plan.bounds[0].label()
	if plan.shape == twoBounds {
		result.Describe(name+" to "+plan.bounds[1].label(), unit.Symbol, "bins from columns "+name+" and "+plan.bounds[1].label())
	} else {
		result.Describe(name, unit.Symbol, [...]string{labels: "bins", uppers: "upper bounds", lowers: "lower bounds", middles: "midpoints", cdfPoints: "values"}[plan.shape]+" from column "+name)
	}
	result.Reading += map[bool]string{false: ", counts in ", true: ", shares in "}[plan.count.holdsShares()] + plan.count.label()
	for _, row := range b.rows {
		if row.grouped && *row.Mean < row.Lower {
			*row.Mean = math.Round(1000 * *row.Mean)
		}
		if row.Count == 0 {
			row.Mean = nil
		} else if row.Mean != nil && (*row.Mean < row.Lower || *row.Mean > row.Upper) {
			return fmt.Errorf("%s, column %s: the mean %v lies outside its bin, %v; correct it, or rename the column to leave it out",
				r.place(row.Line), plan.mean.label(), *row.Mean, row.Bin)
		}
		result.Bins = append(result.Bins, row.Bin)
	}
	return r.weigh(plan, nested)
}

// shapeBins gives each bin both its ends. It reports whether the rows were nested, as in <5, <10, <20.
func (b *bounds) shapeBins() (nested bool) {
	rows := b.rows
	edges := make([]float64, len(rows))
	for i, row := range rows {
		edges[i] = row.Upper
	}
	last := len(rows) - 1
	shape := b.plan.shape
	if nested = shape == labels && last > 0 && math.IsInf(rows[1].Lower, -1); nested {
		shape = uppers
	}
	for i := range rows {
		before, after := math.Inf(-1), math.Inf(1)
		if i > 0 {
			before = edges[i-1]
		}
		if i < last {
			after = edges[i+1]
		}
		switch {
		case shape == uppers && i == 0 && slices.Equal(b.column.Words, []string{"le"}) && edges[0] >= 0:
			rows[i].Lower = 0
		case shape == uppers, shape == cdfPoints && i > 0:
			rows[i].Lower = before
		case shape == lowers:
			rows[i].Upper = after
		case shape == middles && last > 0:
			rows[i].Lower, rows[i].Upper = (before+edges[i])/2, (edges[i]+after)/2
		}
	}
	switch {
	case shape == middles && last > 0:
		rows[0].Lower, rows[last].Upper = 2*edges[0]-rows[0].Upper, 2*edges[last]-rows[last].Lower
	case shape == lowers && evenlySpaced(edges):
		rows[last].Upper = 2*edges[last] - edges[last-1]
		b.result.Note("the last bin as wide as the others")
	case shape == labels || shape == twoBounds:
		b.closeSteps()
	}
	return nested
}

func evenlySpaced(edges []float64) bool {
	for i := 2; i < len(edges); i++ {
		if !(math.Abs((edges[i]-edges[i-1])/(edges[1]-edges[0])-1) < 1e-6) {
			return false
		}
	}
	return len(edges) > 2
}

// closeSteps reads 0-4, 5-9 as [0, 5), [5, 10): each bin ends one last digit short of the next.
func (b *bounds) closeSteps() {
	step, rows := math.Pow10(-b.decimals), b.rows
	start := func(row typedBin) float64 {
		if row.above {
			return row.Lower + step
		}
		return row.Lower
	}
	ranges, steps := false, 0
	for i, row := range rows {
		ranges = ranges || (row.Lower < row.Upper && !math.IsInf(row.Upper-row.Lower, 0))
		if i == 0 || !rows[i-1].through {
			continue
		}
		room := (start(row) - rows[i-1].Upper) / step
		if math.Abs(room-1) < 1e-6 && (!row.above || !ranges) {
			steps++
		} else if room < 0.5 {
			return
		}
	}
	if 2*steps < len(rows)-1 || steps == 0 {
		return
	}
	for i, row := range rows {
		rows[i].Lower = start(row)
		if row.through && (ranges || row.Lower < row.Upper) {
			rows[i].Upper = math.Round(row.Upper/step+1) / math.Round(1/step)
		}
	}
	if ranges {
		b.result.Note("upper bounds inclusive")
	}
}

// weigh turns running totals and densities into each bin's own count or share.
func (r *reader) weigh(plan binPlan, nested bool) error {
	bins, c := r.result.Bins, plan.count
	r.result.Shares = c.holdsShares()
	total := 0.0
	for _, b := range bins {
		total += b.Count
		r.result.Shares = r.result.Shares || b.Count != math.Trunc(b.Count)
	}
	rising := slices.IsSortedFunc(bins, func(a, b reading.Bin) int { return cmp.Compare(a.Count, b.Count) })
	end := bins[len(bins)-1].Count
	implied := nested || slices.Equal(plan.bounds[0].Words, []string{"le"}) || (r.result.Shares && addsUp(end) && !addsUp(total))
	switch {
	case isCumulative(c), rising && implied:
		if err := reading.Decumulate(bins); err != nil {
			return err
		}
		r.result.Note("cumulative")
		total = r.addRemainder(end)
	case densityWords.marks(c):
		total = 0
		for i, b := range bins {
			if width := b.Upper - b.Lower; width > 0 && !math.IsInf(width, 0) {
				bins[i].Count *= width
			} else if b.Count > 0 {
				return fmt.Errorf("%s: a density needs a bin with two different, finite bounds; give counts instead", r.place(b.Line))
			}
			total += bins[i].Count
		}
	case rising && end == 100 && len(bins) > 3 && !countWords.marks(c):
		r.result.Warn(warn.Assumed, "column %s rises to 100 and was read as counts; "+
			"if it holds cumulative percentages, head it \"cumulative %%\"", c.label())
	}
	if r.result.Shares && !addsUp(total) {
		r.result.Warn(warn.Assumed, "column %s holds shares that add up to %.4g, not to 1 or 100; "+
			"they were taken as relative, so check that no bin is missing", c.label(), total)
	}
	return nil
}

// addRemainder puts what cumulative shares leave of 1 or 100 in an open last bin, and returns the new total.
func (r *reader) addRemainder(end float64) float64 {
	last := r.result.Bins[len(r.result.Bins)-1]
	all := 100.0
	if end <= 1.03 {
		all = 1
	}
	if !r.result.Shares || end > all*(1-1e-5) || math.IsInf(last.Upper, 1) {
		return end
	}
	r.result.Bins = append(r.result.Bins, reading.Bin{Lower: last.Upper, Upper: math.Inf(1), Count: all - end, Line: last.Line})
	r.result.Note("the last %.4g%% in an open bin", 100*(all-end)/all)
	return all
}
