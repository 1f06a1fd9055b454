package fit

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/turnbull"
	"github.com/fitq/fitq/internal/units"
)

// brackets are a sample in which some values are known only to lie in ranges, which may overlap or be open.
type brackets struct {
	exact  *tally // the other values, or nil
	ranges []interval
	window *window
	n      float64

	// The rest is set by estimate, and a replicate has no need of it.
	levels []knot // Turnbull's CDF
	// chances has, for each range, the chance that a value in it is recorded as that range. cover is their sum over
	// the ranges that hold a value just above each x. What that leaves is the chance of being recorded exactly.
	chances []float64
	cover   []knot
}

// newBrackets takes over values, which must be tidy, and ranges.
func newBrackets(values points, ranges []interval, g grid, w *window) *brackets {
	b := &brackets{ranges: groupRanges(tidyRanges(ranges), finest), window: w, n: values.total()}
	if g.ticked = false; len(values) > 0 {
		b.exact = newTally(values, nil, g)
	}
	for _, in := range b.ranges {
		b.n += in.weight
	}
	return b
}

// tidyRanges sorts the ranges in place, and joins those that are equal.
func tidyRanges(ranges []interval) []interval {
	slices.SortFunc(ranges, func(a, b interval) int {
		return cmp.Or(cmp.Compare(a.low, b.low), cmp.Compare(a.high, b.high))
	})
	out := ranges[:0]
	for _, in := range ranges {
		if last := len(out) - 1; last >= 0 && out[last].low == in.low && out[last].high == in.high {
			out[last].weight += in.weight
		} else {
			out = append(out, in)
		}
	}
	return out
}

// groupRanges replaces the ranges whose ends are near each other by their mean, if there are too many for the grain.
// The two that a support must reach, which end first and start last, stay as they are.
func groupRanges(ranges []interval, g grain) []interval {
	if len(ranges) <= g.keep {
		return ranges
	}
	var ends, edges []float64
	floor, ceiling := math.Inf(1), math.Inf(-1)
	for _, in := range ranges {
		ends, floor, ceiling = append(ends, in.low, in.high), min(floor, in.high), max(ceiling, in.low)
	}
	slices.Sort(ends)
	ends = slices.Compact(ends)
	thinned(len(ends), int(max(fewestRangeEdges, min(g.groups, mostRangeEdges))), func(i int) {
		edges = append(edges, ends[i])
	})
	place := func(x float64) int {
		if math.IsInf(x, 1) {
			return len(edges)
		}
		return sort.SearchFloat64s(edges, x)
	}
	var groups []interval
	index := map[[2]int]int{}
	for _, in := range ranges {
		key := [2]int{place(in.low), place(in.high)}
		at, known := index[key]
		if extreme := in.high == floor || in.low == ceiling; extreme || !known {
			if !extreme {
				index[key] = len(groups)
			}
			groups = append(groups, in)
			continue
		}
		group := &groups[at]
		group.weight += in.weight
		if finite(in.low) {
			group.low += (in.low - group.low) * in.weight / group.weight
		}
		if finite(in.high) {
			group.high += (in.high - group.high) * in.weight / group.weight
		}
	}
	return groups
}

// estimate finds the data's own CDF, and the way in which values came to be recorded as ranges.
//
// The likelihood assumes that a range is equally likely to be recorded whichever of its values is the true one
// ("coarsening at random", Heitjan and Rubin, 1991). That chance is then the range's share of the data over its
// probability. With lower bounds alone, this is Kaplan and Meier's estimate of when watching stopped.
func (b *brackets) estimate() *brackets {
	var observed []turnbull.Span
	for _, in := range b.ranges {
		observed = append(observed, turnbull.Span{Low: in.low, High: in.high, Weight: in.weight})
	}
	if b.exact != nil {
		for _, p := range b.exact.values {
			observed = append(observed, turnbull.Span{Low: p.x, High: p.x, Weight: p.weight})
		}
	}
	cells, probabilities := turnbull.Estimate(observed)
	level, reached := 0.0, math.Inf(-1)
	for _, c := range cells {
		if c.Low == c.High && b.exact != nil {
			c.Low, c.High = b.exact.grid.cell(c.Low)
		}
		b.levels = append(b.levels, knot{max(reached, c.Low), level})
		level, reached = min(1, level+c.Weight), max(reached, c.High)
		b.levels = append(b.levels, knot{reached, level})
	}
	if b.levels[len(b.levels)-1].level = 1; finite(reached) {
		b.levels = append(b.levels, knot{math.Inf(1), 1})
	}

	for i, in := range b.ranges {
		chance := in.weight / b.n / probabilities[i]
		b.chances, b.cover = append(b.chances, chance), append(b.cover, knot{in.low, chance}, knot{in.high, -chance})
	}
	slices.SortFunc(b.cover, func(a, b knot) int { return cmp.Compare(a.x, b.x) })
	for i := 1; i < len(b.cover); i++ {
		b.cover[i].level += b.cover[i-1].level
	}
	return b
}

// stepFrom is the index of the cover's first step at or above x.
func (b *brackets) stepFrom(x float64) int {
	return sort.Search(len(b.cover), func(i int) bool { return b.cover[i].x >= x })
}

// hidden is the chance that the value x is recorded as a range.
func (b *brackets) hidden(x float64) float64 {
	if i := b.stepFrom(x); i > 0 {
		return b.cover[i-1].level
	}
	return 0
}

// check refuses ranges that all share a value: the likeliest law would put everything there.
func (b *brackets) check() error {
	low, high := b.levels[0].x, b.levels[1].x
	switch {
	case b.exact != nil || b.levels[1].level < 1:
		return nil
	case !finite(high - low):
		return errors.New("every value is censored on the same side, so the data give only a bound; " +
			"a fit needs some that are exact, or bounded on the other side")
	}
	return fmt.Errorf("every range includes the values from %s to %s, so the data do not show how they vary; "+
		"a fit needs narrower ranges", units.Number(low), units.Number(high))
}

func (b *brackets) size() float64 { return b.n }
func (b *brackets) grouped() bool { return b.exact == nil || b.exact.grouped() }
func (*brackets) tick() float64   { return 0 }

// asCounts reads each range as the whole numbers in it, its ends included.
func (b *brackets) asCounts() record {
	view := &brackets{window: b.window.asCounts(), n: b.n}
	if b.exact != nil {
		view.exact = b.exact.asCounts().(*tally)
	}
	for _, in := range b.ranges {
		in.low, in.high = math.Ceil(in.low)-0.5, math.Floor(in.high)+0.5
		view.ranges = append(view.ranges, in)
	}
	view.ranges = tidyRanges(view.ranges)
	return view.estimate()
}

// whole reports whether every value could be a whole number.
func (b *brackets) whole() bool {
	empty := func(in interval) bool { return math.Ceil(in.low) > in.high }
	fractional := func(p point) bool { return p.x != math.Round(p.x) }
	return !slices.ContainsFunc(b.ranges, empty) && (b.exact == nil || !slices.ContainsFunc(b.exact.values, fractional))
}

func (b *brackets) observe(e *evidence, g grain) {
	if b.exact != nil {
		first := len(e.intervals)
		b.exact.observe(e, g)
		for i := range e.intervals[first:] {
			b.trim(&e.intervals[first+i])
		}
	}
	e.intervals, e.window = append(e.intervals, groupRanges(b.ranges, g)...), b.window
}

// trim cuts the cell of a rounded value at a limit of measurement: beside "<1", a recorded 1 lay from 1 to 1.5.
func (b *brackets) trim(cell *interval) {
	from := sort.Search(len(b.cover), func(i int) bool { return b.cover[i].x > cell.low })
	if from == len(b.cover) || b.cover[from].x >= cell.high {
		return
	}
	if limit := b.cover[from].x; b.hidden(limit) > nearlyAlways {
		cell.low = limit
	} else if b.hidden(cell.high) > nearlyAlways {
		cell.high = limit
	}
}

func (b *brackets) knots(most int) (knots []knot) {
	thinned(len(b.levels), 2*most, func(i int) { knots = append(knots, b.levels[i]) })
	return knots
}

// recordings are the ranges that a value from l may be recorded as, each with the probability of that as its weight.
// Data with no exact value could have none. The chances at each value are then scaled to add up to 1,
// and a stretch that no range holds is a range of its own.
func (b *brackets) recordings(l law) (recorded []interval) {
	if b.exact != nil {
		for i, in := range b.ranges {
			in.weight = b.chances[i] * l.at(in.low).to(l.at(in.high))
			recorded = append(recorded, in)
		}
		return recorded
	}
	scaled := make([]float64, len(b.cover)+1) // ∫ dF/cover, up to each step of the cover
	sum, r, last, from := 0.0, l.ruler(), knot{x: math.Inf(-1)}, split{0, 1}
	for i, step := range append(slices.Clip(b.cover), knot{x: math.Inf(1)}) {
		to := r.at(step.x, 0)
		if p := from.to(to); last.level > 1e-9 {
			sum += p / last.level
		} else if p > 0 {
			recorded = append(recorded, interval{low: last.x, high: step.x, weight: p})
		}
		scaled[i], last, from = sum, step, to
	}
	for i, in := range b.ranges {
		in.weight = b.chances[i] * (scaled[b.stepFrom(in.high)] - scaled[b.stepFrom(in.low)])
		recorded = append(recorded, in)
	}
	return recorded
}

// replicate records each draw as a range that holds it, with that range's chance, or else exactly.
func (b *brackets) replicate(l law, s *dist.Stream) record {
	n := math.Ceil(min(b.n, replicateSize))
	var ranges []interval
	for _, in := range b.recordings(l) {
		if in.weight = poissonCount(s, n*in.weight); in.weight > 0 {
			ranges = append(ranges, in)
		}
	}
	var values []float64
	var g grid
	if b.exact != nil {
		hides := func(x float64) bool { return s.Float64() < b.hidden(x) }
		values, g = slices.DeleteFunc(l.draw(int(poissonCount(s, n)), s), hides), b.exact.grid
	}
	if len(ranges)+len(values) == 0 || slices.ContainsFunc(values, func(x float64) bool { return !finite(x) }) {
		return nil
	}
	out := newBrackets(tallied(values), ranges, g, b.window)
	if out.cover = b.cover; out.exact != nil {
		out.exact.counted = l.base.Discrete()
	}
	return out
}

func (b *brackets) compare(c *candidate) (data, fitted figures) {
	return compareByCell(c.saved(), b.knots(mostOwnCells), 0, nil)
}
