// Package turnbull estimates a distribution, with no family, from values that are known only by their bounds.
package turnbull

import (
	"cmp"
	"math"
	"slices"
)

// A Span is Weight values that lie in (Low, High], or at Low if the two are equal.
// One that is open below leaves out High too, as "<5" does.
type Span struct{ Low, High, Weight float64 }

const (
	// The iteration stops once no cell's probability would grow by more than this share of itself,
	tolerance = 1e-7
	// or after as many rounds as visit mostVisits spans, within these limits.
	mostVisits, fewestRounds, mostRounds = 50_000_000, 50, 20_000
	// A cell with less than this share of the average span's weight is on its way to none.
	vanishing = 1e-6
)

// Estimate finds the likeliest distribution of the observed spans, whose weights must be above 0 (Turnbull, 1976).
// It returns the cells that have any probability, rising, with that as their Weight, and the probability of each
// observed span. How a cell's probability lies within it, the data do not say.
// Where every bound is a lower one, this is Kaplan and Meier's estimate.
func Estimate(observed []Span) (cells []Span, probabilities []float64) {
	cells, from, to := innermost(observed)
	total := 0.0
	for _, s := range observed {
		total += s.Weight
	}
	for j := range cells {
		cells[j].Weight = 1 / float64(len(cells))
	}
	probabilities = make([]float64, len(observed))
	below, change := make([]float64, len(cells)+1), make([]float64, len(cells)+1)
	// Each round shares every span's weight among its cells, in proportion to their probabilities.
	for range max(fewestRounds, min(mostVisits/len(observed), mostRounds)) {
		for j, c := range cells {
			below[j+1] = below[j] + c.Weight
		}
		clear(change)
		for i, s := range observed {
			probabilities[i] = max(below[to[i]]-below[from[i]], vanishing*s.Weight/total) // never rounded to 0
			share := s.Weight / total / probabilities[i]
			change[from[i]] += share
			change[to[i]] -= share
		}
		growth, greatest := 0.0, 0.0
		for j := range cells {
			growth += change[j]
			greatest = max(greatest, growth)
			if cells[j].Weight *= growth; cells[j].Weight < 1e-100 { // denormal numbers are slow
				cells[j].Weight = 0
			}
		}
		if greatest < 1+tolerance {
			break
		}
	}
	least := vanishing / float64(len(observed))
	return slices.DeleteFunc(cells, func(c Span) bool { return c.Weight < least }), probabilities
}

// The order of the ends of spans that fall on one value.
const (
	endsBefore = iota
	startsOn
	endsOn
	startsAfter
)

// innermost finds the only places where the estimate can have probability: from a span's start to the next end,
// with no other start between. Span i holds the cells from[i] up to but not including to[i].
func innermost(observed []Span) (cells []Span, from, to []int) {
	type end struct {
		x          float64
		kind, span int
	}
	ends := make([]end, 0, 2*len(observed))
	for i, s := range observed {
		first, last := startsAfter, endsOn
		if s.Low == s.High {
			first = startsOn
		} else if math.IsInf(s.Low, -1) {
			last = endsBefore
		}
		ends = append(ends, end{s.Low, first, i}, end{s.High, last, i})
	}
	slices.SortFunc(ends, func(a, b end) int { return cmp.Or(cmp.Compare(a.x, b.x), a.kind-b.kind) })
	starts := func(e end) bool { return e.kind == startsOn || e.kind == startsAfter }
	from, to = make([]int, len(observed)), make([]int, len(observed))
	for k, e := range ends {
		if starts(e) {
			from[e.span] = len(cells)
			continue
		}
		if starts(ends[k-1]) {
			cells = append(cells, Span{Low: ends[k-1].x, High: e.x})
		}
		to[e.span] = len(cells)
	}
	return cells, from, to
}
