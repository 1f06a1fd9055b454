package diagnose

import (
	"cmp"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/special"
)

// Modes are the peaks of the density that a significant valley separates.
type Modes struct {
	// Peaks are their places, rising. One means that no valley was found.
	Peaks []float64 `json:"peaks"`
}

// A cell is an interval, with the count of the values in it and one that is typical.
type cell struct{ lower, upper, count, typical float64 }

func (c cell) width() float64   { return c.upper - c.lower }
func (c cell) density() float64 { return c.count / c.width() }

// modesOfValues gives each distinct value the room halfway to its neighbours, so that rounding makes no valleys.
func modesOfValues(o outline, resolution float64) *Modes {
	if o.n < leastForModes {
		return nil
	}
	values := make([]float64, len(o.body))
	for i, x := range o.body {
		values[i] = snap(x, resolution)
	}
	ties := tiesOf(values)
	if len(ties) < 3 {
		return nil
	}
	cells := make([]cell, len(ties))
	for i, t := range ties {
		before, after := t.value-ties[max(i-1, 0)].value, ties[min(i+1, len(ties)-1)].value-t.value
		if i == 0 {
			before = after
		} else if i == len(ties)-1 {
			after = before
		}
		cells[i] = cell{t.value - before/2, t.value + after/2, t.count, t.value}
	}
	return &Modes{Peaks: peaks(merged(cells), joined(cells).count)}
}

func modesOfBins(h *datasets.Histogram) *Modes {
	var cells []cell
	for _, bin := range h.Bins {
		if width := bin.Upper - bin.Lower; width > 0 && !math.IsInf(width, 1) {
			cells = append(cells, cell{bin.Lower, bin.Upper, bin.Count, bin.Lower + width/2})
		} else if width == 0 && len(cells) > 0 {
			cells[len(cells)-1].count += bin.Count
		}
	}
	if h.Shares || len(cells) < 3 || joined(cells).count < leastForModes {
		return nil
	}
	return &Modes{Peaks: peaks(merged(cells), joined(cells).count)}
}

// merged joins neighbours into at most about mostCells cells of similar counts.
func merged(cells []cell) (out []cell) {
	if len(cells) <= mostCells {
		return cells
	}
	least, from, count := max(4, joined(cells).count/mostCells), 0, 0.0
	for i, c := range cells {
		// A heavy cell stays alone, so that it does not fill the valley beside it.
		if count += c.count; count >= least || i == len(cells)-1 || cells[i+1].count >= least {
			out = append(out, joined(cells[from:i+1]))
			from, count = i+1, 0
		}
	}
	return out
}

func joined(cells []cell) cell {
	whole := cell{lower: cells[0].lower, upper: cells[len(cells)-1].upper}
	for _, c := range cells {
		whole.count += c.count
	}
	below := 0.0
	for _, c := range cells {
		if below += c.count; below >= whole.count/2 {
			whole.typical = c.typical
			break
		}
	}
	return whole
}

// A window is the cells from one index up to, but not including, another.
type window struct {
	cell
	from, to int
}

func windowsOf(cells []cell) (windows []window) {
	for length := 1; length <= len(cells); length += max(1, length/2) {
		for from := 0; from+length <= len(cells); from += max(1, length/4) {
			windows = append(windows, window{joined(cells[from : from+length]), from, from + length})
		}
	}
	return windows
}

// peaks splits the cells at their most significant valley, and each side again,
// until none is left. With one mode, no window is less dense than a window on each side of it.
func peaks(cells []cell, n float64) []float64 {
	windows := windowsOf(cells)
	var valley window
	deepest := valleyZ
	for _, w := range windows {
		var left, right float64
		for _, side := range windows {
			if side.to <= w.from {
				left = max(left, contrast(w.cell, side.cell, n))
			} else if side.from >= w.to {
				right = max(right, contrast(w.cell, side.cell, n))
			}
		}
		if depth := min(left, right); depth > deepest {
			valley, deepest = w, depth
		}
	}
	if valley.to > 0 {
		return append(peaks(cells[:valley.from], n), peaks(cells[valley.to:], n)...)
	}
	// The densest window, less two standard errors so that a few close values do not win.
	assured := func(w window) float64 { return (w.count - 2*math.Sqrt(w.count)) / w.width() }
	densest := slices.MaxFunc(windows, func(a, b window) int { return cmp.Compare(assured(a), assured(b)) })
	return []float64{densest.typical}
}

// contrast is the likelihood-ratio z against a valley being as dense as its side,
// or 0 if it is not well below. Narrow windows have more chances to differ, so
// √(2·log(1/share)) is taken off, for the share of the n values that the two hold.
func contrast(valley, side cell, n float64) float64 {
	if !(valley.density() < valleyDepth*side.density()) {
		return 0
	}
	density := (valley.count + side.count) / (valley.width() + side.width())
	// Half a value is moved into the valley, as a correction for continuity.
	if valley.count+0.5 >= density*valley.width() || side.count < 1 {
		return 0
	}
	deviance := special.Deviance(valley.count+0.5, density*valley.width()) +
		special.Deviance(side.count-0.5, density*side.width())
	return math.Sqrt(2*deviance) - math.Sqrt(2*max(0, math.Log(n/(valley.count+side.count))))
}
