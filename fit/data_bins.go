package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
)

// bins are a histogram with no room between its bins: counts[i] values lie between edges[i] and edges[i+1].
type bins struct {
	edges, counts []float64
	means         []float64 // of each bin, or NaN
	mean          float64   // of all the values, or NaN
	window        *window
}

// newBins reads h, with its values multiplied by factor.
func newBins(h *datasets.Histogram, factor float64) *bins {
	move := func(x *float64) float64 {
		if x == nil {
			return math.NaN()
		}
		return *x * factor
	}
	b := &bins{mean: move(h.Mean)}
	add := func(upper, count, mean float64) {
		b.edges, b.counts, b.means = append(b.edges, upper), append(b.counts, count), append(b.means, mean)
	}
	carried := 0.0
	for i, bin := range h.Bins {
		lower, upper := bin.Lower*factor, bin.Upper*factor
		// No density can hold a single value, so a jump counts with the bin that it ends or starts.
		switch {
		case bin.Lower < bin.Upper:
		case i > 0 && h.Bins[i-1].Upper == bin.Lower && carried == 0:
			b.counts[len(b.counts)-1] += bin.Count
			b.means[len(b.means)-1] = math.NaN()
			continue
		case i+1 < len(h.Bins) && h.Bins[i+1].Lower == bin.Lower:
			carried += bin.Count
			continue
		case b.edges == nil:
			lower = math.Inf(-1)
		default:
			lower = b.edges[len(b.edges)-1]
		}
		if b.edges == nil {
			b.edges = []float64{lower}
		} else if lower > b.edges[len(b.edges)-1] {
			add(lower, 0, math.NaN())
		}
		add(upper, bin.Count+carried, move(bin.Mean))
		carried = 0
	}
	if h.Shares {
		floats.Scale(nominalSize/b.size(), b.counts)
	}
	return b
}

// absorb adds other's counts to b's, if they have the same edges.
func (b *bins) absorb(other *bins) bool {
	if !slices.Equal(b.edges, other.edges) {
		return false
	}
	pooled := func(x, n, y, m float64) float64 { return (x*n + y*m) / (n + m) }
	b.mean = pooled(b.mean, b.size(), other.mean, other.size())
	for i, count := range other.counts {
		b.means[i] = pooled(b.means[i], b.counts[i], other.means[i], count)
		b.counts[i] += count
	}
	return true
}

// asCounts moves the edges down by a half: to a family of counts, [3, 5) is 3 and 4.
func (b *bins) asCounts() record {
	view := *b
	view.edges = slices.Clone(b.edges)
	floats.AddConst(-0.5, view.edges)
	view.window = b.window.asCounts()
	return &view
}

func (b *bins) size() float64 { return floats.Sum(b.counts) }
func (*bins) grouped() bool   { return true }
func (*bins) tick() float64   { return 0 }

// observe joins neighbouring bins where there are thousands, which loses next to nothing.
func (b *bins) observe(e *evidence, g grain) {
	from := 0
	e.window = b.window
	thinned(len(b.counts), 2*g.keep, func(i int) {
		if count := floats.Sum(b.counts[from : i+1]); count > 0 {
			e.intervals = append(e.intervals, interval{low: b.edges[from], high: b.edges[i+1], weight: count})
		}
		from = i + 1
	})
}

func (b *bins) knots(most int) []knot {
	levels := floats.CumSum(make([]float64, len(b.counts)), b.counts)
	knots := []knot{{b.edges[0], 0}}
	thinned(len(levels), most, func(i int) {
		knots = append(knots, knot{b.edges[i+1], levels[i] / levels[len(levels)-1]})
	})
	if !math.IsInf(b.edges[len(b.counts)], 1) {
		knots = append(knots, knot{math.Inf(1), 1})
	}
	return knots
}

// replicate makes each count Poisson, so its cost does not depend on their size.
// Draws beyond the outer edges get bins of their own, as they would have in the data.
func (b *bins) replicate(l law, s *dist.Stream) record {
	out := &bins{edges: slices.Compact(slices.Concat([]float64{math.Inf(-1)}, b.edges, []float64{math.Inf(1)}))}
	out.window = b.window
	n, r := min(b.size(), 1e7), l.ruler()
	for i := range len(out.edges) - 1 {
		out.counts = append(out.counts, poissonCount(s, n*r.at(out.edges[i], 0).to(r.at(out.edges[i+1], 0))))
	}
	if out.size() == 0 {
		return nil
	}
	return out
}

func (b *bins) compare(c *candidate) (data, fitted figures) {
	data, fitted = compareByCell(c.saved(), b.knots(len(b.counts)), 0, b.means)
	if finite(b.mean) && b.window == nil {
		data.mean, fitted.mean = b.mean, c.Usable.Mean()
	}
	return data, fitted
}
