package table

import (
	"errors"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/internal/warn"
)

// A shape is how a table gives the bounds of its bins.
type shape int

const (
	twoBounds shape = iota // in a column each
	labels                 // 0-5, or single values
	uppers                 // each bin starts where the one before it ends
	lowers
	middles
	cdfPoints // values with their cumulative shares
)

// A binPlan is the columns of a histogram.
type binPlan struct {
	shape       shape
	bounds      []*column
	count, mean *column
}

func shapeOf(bounds, count *column) shape {
	switch {
	case bounds.kind() == cell.Binned:
		return labels
	case upperNames.names(bounds), bounds.any(cell.IsMore), percentileNames.names(count):
		return uppers
	case lowerNames.names(bounds):
		return lowers
	case middleNames.names(bounds):
		return middles
	case cumulativeWords.marks(count):
		return cdfPoints
	}
	return labels
}

// isCumulative reports whether the header says that c holds a running total.
func isCumulative(c *column) bool { return cumulativeWords.marks(c) || percentileNames.names(c) }

// holdsShares reports whether c holds proportions rather than counts.
func (c *column) holdsShares() bool {
	values := c.numbers()
	fractional := slices.ContainsFunc(c.cells, func(text string) bool {
		n, _ := cell.ParseNumber(text)
		doubtful := n.Mark == cell.CommaOrGroup || n.Mark == cell.PointOrGroup
		return n.Unit == "%" || (n.Value != math.Trunc(n.Value) && (!doubtful || addsUp(sum(values))))
	})
	return fractional || percentileNames.names(c) || (shareWords.marks(c) && (!slices.Contains(c.Words, "weight") || addsUp(sum(values))))
}

// addsUp reports whether shares come to 1 or to 100, give or take their rounding.
func addsUp(total float64) bool { return math.Abs(total-1) <= 0.03 || math.Abs(total-100) <= 3 }

func (r *reader) newCounts(c *column) *numbers {
	return &numbers{reader: r, column: c, whole: !c.holdsShares()}
}

// countColumn picks the counts from the columns besides the bounds: plain
// counts before shares, and either before a running total. sure says that a flag or its header marks it.
func (r *reader) countColumn(bounds ...*column) (c *column, sure bool) {
	if r.options.Count != "" {
		c, _ = r.find("Options.Count", r.options.Count)
		return c, c != nil && !slices.Contains(bounds, c)
	}
	others := slices.DeleteFunc(r.measured(), func(c *column) bool {
		return slices.Contains(bounds, c) || c.kind() != cell.Numeric || meanNames.names(c) || middleNames.names(c)
	})
	for _, fits := range []func(*column) bool{
		func(c *column) bool { return countWords.marks(c) && !c.holdsShares() && !cumulativeWords.marks(c) },
		func(c *column) bool { return !c.holdsShares() && slices.ContainsFunc(others, c.isCountOf) },
		func(c *column) bool { return countWords.marks(c) && !c.holdsShares() },
		func(c *column) bool { return (countWords.marks(c) || shareWords.marks(c)) && !cumulativeWords.marks(c) },
		cumulativeWords.marks,
	} {
		if at := slices.IndexFunc(others, fits); at >= 0 {
			if rest := others[at+1:]; !slices.ContainsFunc(rest, func(c *column) bool { return fits(c) && !c.holdsShares() }) {
				return others[at], true
			}
			return nil, false
		}
	}
	if len(others) == 1 {
		return others[0], false
	}
	return nil, false
}

// isCountOf reports whether another column holds the counts in c as shares of their total.
func (c *column) isCountOf(other *column) bool {
	counts, shares := c.numbers(), other.numbers()
	return other.holdsShares() && slices.EqualFunc(counts, shares, func(count, share float64) bool {
		return math.Abs(count/sum(counts)-share/sum(shares)) < 0.01
	})
}

// findBins recognises a histogram or a frequency table by its header and its first rows.
func (r *reader) findBins() (binPlan, bool) {
	mean := r.best(meanNames)
	named := func(v vocabulary) *column { // a column of bounds may be all open
		if found := r.where(v.names); len(found) == 1 && found[0].kind() != cell.Dated && found[0].kind() != cell.Text {
			return found[0]
		}
		return r.best(v)
	}
	if lower, upper := named(lowerNames), named(upperNames); lower != nil && upper != nil {
		events := slices.Contains(lower.Words, "start") || lower.kind() == cell.Dated
		count, sure := r.countColumn(lower, upper)
		if events && r.options.Count == "" && !follow(lower, upper) {
			return binPlan{}, false
		}
		return binPlan{twoBounds, []*column{lower, upper}, count, mean}, sure || (count != nil && !events && adjoin(lower, upper))
	}
	if binned := r.where(func(c *column) bool { return c.kind() == cell.Binned }); len(binned) == 1 {
		count, sure := r.countColumn(binned[0])
		return binPlan{labels, binned, count, mean}, sure || (count != nil && binned[0].isDistinct())
	}
	measured := r.measured()
	if len(measured) == 0 {
		return binPlan{}, false
	}
	if at := slices.IndexFunc(measured, percentileNames.names); at >= 0 && len(measured) == 2 {
		return binPlan{shape: uppers, bounds: measured[1-at : 2-at], count: measured[at]}, true
	}
	if len(measured) >= 2 && !countWords.names(measured[1]) && adjoin(measured[0], measured[1]) {
		count, sure := r.countColumn(measured[:2]...)
		return binPlan{twoBounds, measured[:2], count, mean}, sure || (count != nil && r.header == nil)
	}
	return r.findTally(measured[0])
}

// findTally recognises one column of values or edges beside their counts. With
// a header such as "hour,count" the counts could as well be the measurements.
func (r *reader) findTally(first *column) (binPlan, bool) {
	count, sure := r.countColumn(first)
	if !sure || first.kind() == cell.Dated {
		return binPlan{}, false
	}
	plan := binPlan{shape: shapeOf(first, count), bounds: []*column{first}, count: count}
	if plan.shape != labels {
		return plan, len(r.measured()) <= 4
	}
	tally := valueNames.names(first) || (sizeNames.names(first) && !count.holdsShares()) || frequencyWords.marks(count) || (shareWords.marks(count) && addsUp(sum(count.numbers())))
	values := first.numbers()
	likely := countWords.names(count) && !idNames.names(first) && !slotWords.marks(first) && slices.IsSorted(values) && len(slices.Compact(values)) == len(first.cells)
	if (!tally && !likely) || binNames.names(first) || timeNames.names(first) || !r.onlyCountsBeside(first) {
		return binPlan{}, false
	}
	if !tally && r.options.Count == "" {
		r.result.Warn(warn.Assumed, "column %s was read as how often each value of %s occurred; "+
			"add Options.Column=%q Options.Count=%q to confirm that, "+
			"or Options.Column=%[4]q if the counts are the measurements",
			count.label(), first.label(), first.argument(), count.argument())
	}
	if hint := r.weightHintFor(count); hint != "" && r.options.Count == "" && !r.isTabulated(count) {
		r.result.Warn(warn.Assumed, "%s", hint)
	}
	r.options.Column, r.options.Count = r.reference(first), r.reference(count)
	return binPlan{}, false
}

func (r *reader) onlyCountsBeside(values *column) bool {
	return !slices.ContainsFunc(r.measured(), func(c *column) bool {
		return c != values && !countWords.marks(c) && !shareWords.marks(c) && !cumulativeWords.marks(c)
	})
}

// follow reports whether the second row starts no earlier than the first ended, as bins do and visits need not.
func follow(lower, upper *column) bool {
	starts, ends := lower.numbers(), upper.numbers()
	return len(starts) < 2 || len(ends) == 0 || starts[1] >= ends[0]
}

// adjoin reports whether each row starts where the one before it ended, or one later.
func adjoin(lower, upper *column) bool {
	starts, ends := lower.numbers(), upper.numbers()
	if len(starts) < 2 || len(ends) < len(starts)-1 || starts[0] >= ends[0] {
		return false
	}
	step := starts[1] - ends[0]
	for i, start := range starts[1:] {
		if start-ends[i] != step {
			return false
		}
	}
	return step == 0 || (step == 1 && len(starts) > 2)
}

// forcedBins takes the first columns as the bounds and the counts, whatever their headers say.
func (r *reader) forcedBins() (binPlan, error) {
	if plan, ok := r.findBins(); ok {
		return plan, nil
	}
	switch measured := r.measured(); {
	case len(measured) >= 2 && measured[0].kind() == cell.Binned:
		return binPlan{shape: labels, bounds: measured[:1], count: measured[1]}, nil
	case len(measured) >= 3:
		return binPlan{shape: twoBounds, bounds: measured[:2], count: measured[2]}, nil
	}
	return binPlan{}, errors.New("a histogram needs columns of lower bounds, upper bounds and counts, or of ranges such as 0-5 and counts; " +
		"head a single column of edges lower, upper or mid. " + r.listColumns())
}
