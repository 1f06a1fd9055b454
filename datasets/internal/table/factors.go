package table

import (
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/internal/ranktest"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// When a column that no option names is said to split a sample's values.
const (
	mostLevels     = 12   // different cells in the column
	mostFactors    = 16   // such columns that are followed
	fewestPerLevel = 5    // rows, on average
	mostWatched    = 2048 // rows that are looked at, from all along the file
	// The test's p must be below splitLevel, shared among the columns. Its statistic, less what chance gives,
	// must be leastSplit of the rows, which is about the share of the ranks' variance that the column explains.
	splitLevel, leastSplit = 0.001, 0.04
)

// factors is the field that follows the columns of few levels, in some of the rows.
type factors struct {
	*reader
	followed []*factor
	rows     []int // the indexes of the values that are watched
	// A row is watched if its scatter is at most reach, which halves whenever there are too many.
	reach uint32
}

// A factor is a column, with the level of each watched row. It is given up once it has over mostLevels.
type factor struct {
	*column
	levels []string
	of     []int
}

// scatter spreads rows evenly by the golden ratio, so that no cycle in the file is in step with those watched.
func scatter(row int) uint32 { return uint32(row) * 2654435769 }

// newFactors follows the columns that may be categories. It follows none if the groups are declared.
func (r *reader) newFactors(values measure) *factors {
	f := &factors{reader: r, reach: math.MaxUint32}
	if r.options.By != "" || r.options.Count != "" {
		return f
	}
	used := slices.Clone(values.needs())
	for _, name := range r.options.Columns() {
		used = append(used, r.lookUp(name)...)
	}
	for _, c := range r.columns {
		category := c.kind() != cell.Numeric || c.all(isDigits)
		if category && len(f.followed) < mostFactors && !slices.Contains(used, c) && c.hasFewLevels() &&
			c.outcomeOption() == "" {
			f.followed = append(f.followed, &factor{column: c})
		}
	}
	return f
}

func (c *column) hasFewLevels() bool {
	return len(c.cells) > 0 && len(slices.Compact(slices.Sorted(slices.Values(c.cells)))) <= mostLevels
}

func (f *factors) needs() []*column { return nil }

// truncate has nothing to forget, as no field comes after this one to refuse a row.
func (f *factors) truncate(int) {}

func (f *factors) add(row *Row) error {
	if len(f.followed) == 0 || scatter(f.result.Rows) > f.reach {
		return nil
	}
	f.rows = append(f.rows, f.result.Rows)
	for _, c := range f.followed {
		text := row.cell(c.index)
		level := slices.Index(c.levels, text)
		if level < 0 {
			level, c.levels = len(c.levels), append(c.levels, strings.Clone(text))
		}
		c.of = append(c.of, level)
	}
	f.followed = slices.DeleteFunc(f.followed, func(c *factor) bool { return len(c.levels) > mostLevels })
	if len(f.rows) > mostWatched {
		f.thin()
	}
	return nil
}

func (f *factors) thin() {
	f.reach /= 2
	within := func(list []int) (kept []int) {
		for i, row := range f.rows {
			if scatter(row) <= f.reach {
				kept = append(kept, list[i])
			}
		}
		return kept
	}
	for _, c := range f.followed {
		c.of = within(c.of)
	}
	f.rows = within(f.rows)
}

// doubt warns of the column that splits the values most, if any does.
func (f *factors) doubt() {
	if f.result.Bounds != nil || len(f.result.Values) != f.result.Rows {
		return
	}
	var strongest *factor
	most, p := leastSplit, 0.0
	for _, c := range f.followed {
		if len(c.levels) < 2 || len(f.rows) < fewestPerLevel*len(c.levels) {
			continue
		}
		test := ranktest.Same(f.watched(c))
		split := (test.Statistic - float64(test.DF)) / float64(len(f.rows))
		if split > most && test.P() < splitLevel/float64(len(f.followed)) {
			strongest, most, p = c, split, test.P()
		}
	}
	if strongest != nil {
		f.result.Warn(warn.MixedPopulations, "the values differ with column %s (%s), "+
			"so one model blurs its %d groups; fit each with Options.By=%q, or keep one with Options.Where",
			strongest.label(), units.PInWords(p), len(strongest.levels), strongest.argument())
	}
}

func (f *factors) watched(c *factor) []ranktest.Value {
	values := make([]ranktest.Value, len(f.rows))
	for i, row := range f.rows {
		censored := f.result.Censored != nil && f.result.Censored[row]
		values[i] = ranktest.Value{X: f.result.Values[row], Count: 1, Weight: 1, Group: c.of[i], Censored: censored}
	}
	return values
}
