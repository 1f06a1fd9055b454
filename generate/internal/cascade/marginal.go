package cascade

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// A Marginal maps the cascade's own values, by rank, onto the trace's gaps or sizes.
type Marginal struct {
	Mean float64 `json:"mean"`
	// Cuts part the cascade's values into cells, and Values has what each cell gives.
	Cuts   []float32 `json:"cuts"`
	Values []float64 `json:"values"`
	// Widths, if set, spreads each cell evenly to this share of its value on either side.
	Widths []float32 `json:"widths,omitempty"`
	// Open lets the last cell pass its values on unmapped, so that the longest pauses keep the time that
	// they were given.
	Open bool `json:"open,omitzero"`
}

func (m Marginal) check() error {
	if err := checkCuts(m.Cuts, mostCuts); err != nil {
		return err
	}
	if len(m.Values) != len(m.Cuts)+1 || (len(m.Widths) > 0 && len(m.Widths) != len(m.Values)) {
		return fmt.Errorf("there are %d values and %d widths for %d cuts", len(m.Values), len(m.Widths), len(m.Cuts))
	}
	least, most := m.Values[0], m.Values[len(m.Values)-1]
	switch {
	case !slices.IsSorted(m.Values) || !(least >= 0 && most <= 1e100):
		return errors.New("values must be from 0 to 1e100 and in rising order")
	case !(m.Mean >= 1e-100 && m.Mean >= least && m.Mean <= most):
		return fmt.Errorf("the mean, %v, must be above 0 and lie among the values", m.Mean)
	case slices.ContainsFunc(m.Widths, func(w float32) bool { return !(w >= 0 && w <= 1) }):
		return errors.New("widths must be from 0 to 1")
	}
	return nil
}

// A rankMap is a Marginal made ready to apply.
type rankMap struct {
	mean  float64
	cell  ladder
	lines [mostCuts + 1]struct{ from, start, slope float64 }
}

func newRankMap(m Marginal) *rankMap {
	r := &rankMap{mean: m.Mean, cell: newLadder(m.Cuts)}
	from := 0.0
	for i, value := range m.Values {
		line, to := &r.lines[i], r.cell.cuts[i]
		line.from, line.start = from, value
		if len(m.Widths) > 0 && to > from { // the last cell has no end, and stays flat
			width := value * float64(m.Widths[i])
			line.start, line.slope = value-width, 2*width/(to-from)
		}
		from = to
	}
	if last := len(m.Cuts); m.Open && last > 0 {
		line := &r.lines[last]
		line.start, line.slope = max(m.Values[last-1], line.from*m.Mean), m.Mean
	}
	return r
}

func (r *rankMap) of(x float64) float64 {
	line := &r.lines[r.cell.rung(x)]
	return line.start + (x-line.from)*line.slope
}

const (
	debtGroup = 16
	// unstretched is the part of each gap of a group, in mean gaps, that stretching leaves alone.
	unstretched = 0.15
)

// mapByRank turns the cascade's values into seconds and bytes, in place.
//
// That does not conserve totals, and a queue feels even a small error that lasts.
// So the time that it loses, and the time to send the bytes that it adds, are a debt,
// which stretching the gaps of each later group makes up. Sizes are never stretched,
// nor gaps far shorter than the mean: that would change their distribution, to little effect.
func (m *Model) mapByRank(arrivals []pace, debt float64) float64 {
	for len(arrivals) > 0 {
		group := arrivals[:min(debtGroup, len(arrivals))]
		arrivals = arrivals[len(group):]
		var before, after pace
		for i, p := range group {
			group[i].size = m.sizes.lines[m.sizes.cell.rung(p.size)].start
			before, after.size = pace{before.gap + p.gap, before.size + p.size}, after.size+group[i].size
		}
		debt += after.size/m.sizes.mean - before.size
		stretch := 1.0
		if room := m.tables.Stretch * (before.gap - float64(len(group))*unstretched); room > 0 {
			stretch += max(-room, min(room, debt)) / before.gap
		}
		for i, p := range group {
			group[i].gap = m.gaps.of(p.gap * stretch)
			after.gap += group[i].gap
		}
		debt += before.gap - after.gap/m.gaps.mean
	}
	return debt
}

// A target is the distribution of a trace's gaps or sizes, in cells: a Marginal that has no cuts yet.
type target struct {
	Marginal
	sample []float64 // of the values, sorted
	below  []float64 // the share of the trace under each cut
}

// newTarget parts values into cells, which are narrow both in their share of
// the values and in their share of the total. Equal values stay together. With
// spread, a cell covers a range around its mean; without, it gives a value that occurred.
func newTarget(values []float64, spread bool) target {
	sorted := slices.Clone(values)
	slices.Sort(sorted)
	n, mean := float64(len(sorted)), meanOf(sorted)
	t := target{Marginal: Marginal{Mean: mean}}
	for i := range min(len(sorted), valuesCompared) {
		t.sample = append(t.sample, sorted[i*len(sorted)/min(len(sorted), valuesCompared)])
	}
	ends := cellEnds(sorted, mean)
	start := 0
	for _, end := range ends {
		cell := sorted[start:end]
		middle := meanOf(cell)
		if spread {
			width := 0.0
			if middle > 0 {
				width = min(middle-cell[0], cell[len(cell)-1]-middle) / middle
			}
			t.Widths = append(t.Widths, float32(math.Floor(1e3*width)/1e3))
		} else {
			middle = slices.MinFunc(cell, func(a, b float64) int {
				return cmp.Compare(math.Abs(a-middle), math.Abs(b-middle))
			})
		}
		t.Values = append(t.Values, middle)
		if start = end; end < len(sorted) {
			t.below = append(t.below, float64(end)/n)
		}
	}
	t.Open = spread && len(t.below) > 0 && t.below[len(t.below)-1] > openAbove
	t.Mean = max(t.Values[0], min(t.Values[len(t.Values)-1], mean))
	return t
}

// cellEnds gives each distinct value a cell if there is room, and else fills cells to about 1/128.
func cellEnds(sorted []float64, mean float64) []int {
	var distinct []int
	for i := range sorted {
		if i+1 == len(sorted) || sorted[i+1] != sorted[i] {
			distinct = append(distinct, i+1)
		}
	}
	if len(distinct) <= mostCuts+1 {
		return distinct
	}
	var ends []int
	// Two neighbouring cells hold more than full between them, so there are at most mostCuts.
	full, held, start := 2*float64(len(sorted))/(mostCuts-1), 0.0, 0
	for _, end := range distinct {
		weight := float64(end-start) * (0.6 + 0.4*sorted[start]/mean)
		if held > 0 && held+weight > full {
			ends, held = append(ends, start), 0
		}
		held, start = held+weight, end
	}
	return append(ends, len(sorted))
}

// meanOf stays within the range of the values in spite of rounding. They are sorted.
func meanOf(sorted []float64) float64 {
	total := 0.0
	for _, x := range sorted {
		total += x
	}
	return max(sorted[0], min(sorted[len(sorted)-1], total/float64(len(sorted))))
}

// matched returns the Marginal whose cuts part the cascade's values in the target's shares.
func (t target) matched(values []weighted) Marginal {
	m := t.Marginal
	m.Cuts = cutsAt(values, t.below)
	return m
}
