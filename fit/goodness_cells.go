package fit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// breaks returns the inner edges of the chi-squared test's cells, before any merging.
func (t *tally) breaks(l law, o Options) []float64 {
	var breaks []float64
	switch {
	case o.Breaks != nil:
		breaks = slices.Clone(o.Breaks)
	case o.Cells == 0 && t.ownCells():
		for k := range int(t.steps()) {
			breaks = append(breaks, t.grid.edge(t.grid.index(t.values.least())+float64(k)))
		}
		return breaks
	default:
		reach := 1.0
		if len(t.bounds) > 0 {
			reach = l.at(max(t.bounds.greatest(), t.values.greatest())).below
		}
		breaks = equiprobable(l, cmp.Or(o.Cells, cellsFor(t.n-t.bounds.total())), reach)
	}
	if t.grouped() {
		for i, x := range breaks {
			breaks[i] = t.grid.edgeNear(x)
		}
	}
	return slices.Compact(breaks)
}

func (t *tally) cells(l law, o Options) []Cell {
	cells := cellsBetween(l, t.breaks(l, o))
	from := 0
	for i := range cells {
		to := len(t.values)
		if i < len(cells)-1 {
			to = t.values.upTo(cells[i].Upper)
		}
		if len(t.bounds) > 0 {
			cells[i].Observed = t.values[from:to].total()
		} else if to > from {
			cells[i].Observed = t.values[from].weight + wholeIfNear((t.levels[to-1]-t.levels[from])*t.n)
		}
		from = to
	}
	expected := t.expect(l, cells)
	cells = arrange(cells, o)
	if len(t.bounds) > 0 {
		cells = append(cells, Cell{math.NaN(), math.NaN(), t.bounds.total(), max(0, t.n-expected)})
	}
	return cells
}

// wholeIfNear removes the rounding error from a count.
func wholeIfNear(count float64) float64 {
	if whole := math.Round(count); math.Abs(count-whole) < 1e-6 {
		return whole
	}
	return count
}

// expect fills in how many uncensored values each cell should hold,
// n·∫ P(still watched at x) dF(x), and returns their sum.
func (t *tally) expect(l law, cells []Cell) (sum float64) {
	var watch []knot
	thinned(len(t.watch), 500, func(i int) { watch = append(watch, t.watch[i]) })
	from, watched := split{0, 1}, 1.0
	for i := range cells {
		upper := cells[i].Upper
		if i == len(cells)-1 {
			upper = math.Inf(1)
		}
		for ; len(watch) > 0 && watch[0].x < upper; watch = watch[1:] {
			to := l.blurredAt(watch[0].x, t.tick())
			cells[i].Expected += t.n * watched * from.to(to)
			from, watched = to, 1-watch[0].level
		}
		to := l.blurredAt(upper, t.tick())
		cells[i].Expected += t.n * watched * from.to(to)
		from = to
		sum += cells[i].Expected
	}
	return sum
}

// checkBreaks refuses a break inside a bin, whose count cannot be divided.
func (b *bins) checkBreaks(breaks []float64) error {
	for _, x := range breaks {
		if nearest := b.nearestEdge(x); math.Abs(nearest-x) > 1e-9*math.Abs(x) {
			return fmt.Errorf("the break %v is not an edge of the histogram's bins; the nearest is %v", x, nearest)
		}
	}
	return nil
}

func (b *bins) nearestEdge(x float64) float64 {
	i, _ := slices.BinarySearch(b.edges, x)
	if i == len(b.edges) || i > 0 && x-b.edges[i-1] <= b.edges[i]-x {
		i--
	}
	return b.edges[i]
}

func (b *bins) cells(l law, o Options) []Cell {
	breaks := b.edges[1:len(b.counts)]
	if o.Cells > 0 || o.Breaks != nil {
		if breaks = slices.Clone(o.Breaks); o.Cells > 0 {
			breaks = equiprobable(l, o.Cells, 1)
		}
		for i, x := range breaks {
			breaks[i] = b.nearestEdge(x)
		}
		breaks = slices.DeleteFunc(slices.Compact(breaks), func(x float64) bool { return !finite(x) })
	}
	cells := cellsBetween(l, breaks)
	n, from, bin := b.size(), split{0, 1}, 0
	for i := range cells {
		upper := math.Inf(1)
		if i < len(breaks) {
			upper = breaks[i]
		}
		for ; bin < len(b.counts) && b.edges[bin+1] <= upper; bin++ {
			cells[i].Observed += b.counts[bin]
		}
		to := l.at(upper)
		cells[i].Expected, from = n*from.to(to), to
	}
	return arrange(cells, o)
}
