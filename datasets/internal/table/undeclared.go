package table

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/internal/warn"
)

// Words in the header of a column of yes and no, by what a yes then means, and words for a weight.
const (
	censoredWords vocabulary = "censored|censor|cens|censoring|running|suspended|unfinished|timeout|timedout|timed|" +
		"abandoned|alive|ongoing"
	eventWords  vocabulary = "event|status|observed|failed|failure|dead|death|died|complete|completed|finished|churned"
	weightWords vocabulary = "weight|weights|wt|wgt|w|pweight|pw|gewicht|poids|peso"
	// censoredCells are the outcomes that say that a duration was cut short.
	censoredCells vocabulary = "censored|running|still running|suspended|suspension|unfinished|ongoing|in progress|" +
		"timeout|timed out|timed_out|time-out|alive|survived"
)

// doubtOutcomes warns of a column that seems to say which values are complete, if no option has it.
func (r *reader) doubtOutcomes(values measure) {
	if r.result.Censored != nil || r.options.Censored != "" || r.result.Unit == "B" {
		return
	}
	for _, c := range r.columns {
		filtered := slices.ContainsFunc(r.filters, func(f *filter) bool { return f.column == c })
		counts := r.options.Count != "" && slices.Contains(r.lookUp(r.options.Count), c)
		if filtered || counts || slices.Contains(values.needs(), c) {
			continue
		}
		if option := c.outcomeOption(); option != "" {
			r.result.Warn(warn.Censored, "column %s seems to say which values were cut short, but all were taken as "+
				"complete, which makes them too short on the whole; if it does, add %s%s",
				c.label(), option, c.otherOutcomes())
			return
		}
	}
}

// outcomeOption is the option that would read c as the outcome of each value, or "" if it looks like none.
func (c *column) outcomeOption() string {
	cut, others := c.outcomes()
	if cut != nil && others != nil {
		return fmt.Sprintf("Options.Censored=%q", c.argument()+"="+strings.Join(cut, ","))
	}
	censors, ends := censoredWords.marks(c), eventWords.marks(c)
	if !censors && !ends {
		return ""
	}
	is := func(answer bool) func(string) bool {
		return func(text string) bool {
			yes, known := yesOrNo(text)
			return known && yes == answer
		}
	}
	flag := c.all(func(text string) bool { return is(true)(text) || is(false)(text) })
	switch {
	case flag && censors && c.any(is(true)):
		return fmt.Sprintf("Options.Censored=%q", c.argument())
	case flag && !censors && c.any(is(true)) && c.any(is(false)):
		return fmt.Sprintf("Options.Event=%q", c.argument())
	case !censors && slices.Equal(others, []string{"1", "2"}): // as R's survival package codes it
		return fmt.Sprintf("Options.Event=%q", c.argument()+"=2")
	}
	return ""
}

// outcomes sorts the different cells of c into those that say that a duration was cut short, and the others.
func (c *column) outcomes() (cut, others []string) {
	for _, text := range slices.Compact(slices.Sorted(slices.Values(c.cells))) {
		if censoredCells.rank(cell.Fold(text)) >= 0 {
			cut = append(cut, text)
		} else {
			others = append(others, text)
		}
	}
	return cut, others
}

// otherOutcomes names the words that outcomeOption leaves complete, if there are several, as one may not mean that.
func (c *column) otherOutcomes() string {
	const mostNamed = 8
	cut, others := c.outcomes()
	if cut == nil || len(others) < 2 || len(others) > mostNamed {
		return ""
	}
	return ", and list with it any of the other words (" + strings.Join(others, ", ") + ") that means the same"
}

// isFlag reports a column of two numbers whose header says that it holds outcomes.
func (c *column) isFlag() bool { return c.kind() == cell.Numeric && c.outcomeOption() != "" }

// weightHint says why the column of Options.Count looks like relative weights, and what to do. It is "" if it does not.
func (r *reader) weightHint() string {
	found := r.lookUp(r.options.Count)
	if r.options.Count == "" || len(found) != 1 || r.options.Time != "" || r.options.Weight != "" {
		return ""
	}
	return r.weightHintFor(found[0])
}

// weightHintFor is the hint about a column that is read as counts, whether or not an option named it.
func (r *reader) weightHintFor(c *column) string {
	instead := ""
	if r.options.Count != "" {
		instead = " in place of Options.Count"
	}
	counts := c.numbers()
	tabulated := r.isTabulated(c)
	var sign string
	switch {
	case len(counts) == 0 || tabulated && (addsUp(sum(counts)) || isCumulative(c)):
		return ""
	case weightWords.marks(c):
		sign = "is named like weights"
	case c.holdsShares() && !shareWords.marks(c):
		sign = "is not whole numbers"
	case !tabulated && len(counts) >= leastWeighted && slices.Min(counts) > 1:
		sign = "looks like weights, as the rows are single measurements"
	default:
		return ""
	}
	return fmt.Sprintf("column %s %s, but was read as how often each value occurred, on which the tests and "+
		"intervals rest; if it is relative weights, as in a survey, use Options.Weight=%q%s",
		c.label(), sign, c.argument(), instead)
}

// leastWeighted is how many rows it takes to tell single measurements from a table of frequencies.
const leastWeighted = 20

// isTabulated reports whether the values beside counts could be those of a frequency table:
// ranges, or numbers that are in order, or whole and each listed once.
func (r *reader) isTabulated(counts *column) bool {
	found := r.lookUp(r.options.Column)
	if r.options.Column == "" {
		found = slices.DeleteFunc(r.measured(), func(c *column) bool { return c == counts })
	}
	if len(found) != 1 || found[0].kind() != cell.Numeric || r.declaresSample() {
		return true
	}
	values := found[0].numbers()
	whole := !slices.ContainsFunc(values, func(x float64) bool { return x != math.Trunc(x) })
	rising := slices.IsSorted(values)
	slices.Reverse(values)
	return rising || slices.IsSorted(values) || whole && found[0].isDistinct()
}

// doubtCounts adds the hint about weights to the outcome of reading, be that an error or not.
func (r *reader) doubtCounts(hint string, err error) error {
	switch {
	case hint == "":
	case err != nil:
		return fmt.Errorf("%w. Also, %s", err, hint)
	default:
		r.result.Warn(warn.Assumed, "%s", hint)
	}
	return err
}
