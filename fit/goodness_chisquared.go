package fit

import (
	"math"
	"slices"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/special"
)

// cellsFor is the number of equiprobable cells for n values: Mann and Wald's 2·n^0.4, within limits.
func cellsFor(n float64) int {
	return int(max(1, min(math.Ceil(2*math.Pow(n, 0.4)), n/leastExpected, mostEqualCells)))
}

// equiprobable divides the first share reach of the law into that many cells.
func equiprobable(l law, cells int, reach float64) []float64 {
	var breaks []float64
	for i := 1; i < cells; i++ {
		breaks = append(breaks, l.quantile(reach*float64(i)/float64(cells)))
	}
	if l.atom > 0 {
		breaks = append(breaks, 0)
	}
	slices.Sort(breaks)
	return slices.Compact(breaks)
}

// cellsBetween makes empty cells, the outer two of which run to the ends of the support.
func cellsBetween(l law, breaks []float64) []Cell {
	low, high := l.base.Support()
	low, high = low+l.shift, high+l.shift
	if l.atom > 0 {
		low = min(low, 0)
	}
	if l.seen != nil {
		low, high = max(low, l.seen.low), min(high, l.seen.high)
	}
	edges := slices.Concat([]float64{low}, breaks, []float64{high})
	cells := make([]Cell, len(breaks)+1)
	for i := range cells {
		cells[i] = Cell{Lower: edges[i], Upper: edges[i+1]}
	}
	first, last := &cells[0], &cells[len(breaks)]
	first.Lower, last.Upper = min(first.Lower, first.Upper), max(last.Lower, last.Upper)
	return cells
}

func (c Cell) joined(other Cell) Cell {
	return Cell{
		Lower: min(c.Lower, other.Lower), Upper: max(c.Upper, other.Upper),
		Observed: c.Observed + other.Observed, Expected: c.Expected + other.Expected,
	}
}

func (c Cell) sparse() bool { return c.Expected < leastExpected-1e-6 }

// arrange merges sparse cells, from both tails inwards, unless the options give the cells.
func arrange(cells []Cell, o Options) []Cell {
	if o.Cells > 0 || o.Breaks != nil {
		return slices.DeleteFunc(cells, func(c Cell) bool { return c.Observed == 0 && c.Expected == 0 })
	}
	peak := 0
	for i, c := range cells {
		if c.Expected > cells[peak].Expected {
			peak = i
		}
	}
	lower, upper := gather(cells[:peak+1]), slices.Clone(cells[peak:])
	upper[0] = lower[len(lower)-1]
	slices.Reverse(upper)
	upper = gather(upper)
	slices.Reverse(upper)
	peak = len(lower) - 1
	cells = slices.Concat(lower[:peak], upper)
	if cells[peak].sparse() && len(cells) > 1 {
		if peak == len(cells)-1 || peak > 0 && cells[peak-1].Expected < cells[peak+1].Expected {
			peak--
		}
		cells = slices.Replace(cells, peak, peak+2, cells[peak].joined(cells[peak+1]))
	}
	return cells
}

// gather joins each sparse cell to the one after it. Only the last can stay sparse.
func gather(cells []Cell) []Cell {
	out := []Cell{cells[0]}
	for _, c := range cells[1:] {
		if last := &out[len(out)-1]; last.sparse() {
			*last = last.joined(c)
		} else {
			out = append(out, c)
		}
	}
	return out
}

// chiSquared is Pearson's Σ (observed − expected)²/expected, over each record's own cells. A record has a
// degree of freedom for every cell but one, and each of the free parameters takes one from their sum.
func (rs records) chiSquared(l law, free int, o Options) ChiSquared {
	test := ChiSquared{DF: -free}
	for _, r := range rs {
		cells := r.cells(l, o)
		statistic, df := pearson(cells), len(cells)-1
		if b, isBrackets := r.(*brackets); isBrackets {
			statistic, df = b.pearson(l, cells)
		}
		test.Statistic, test.DF, test.Cells = test.Statistic+statistic, test.DF+df, append(test.Cells, cells...)
	}
	test.P = chiSquaredTail(test.Statistic, test.DF)
	test.Alpha, test.Critical = o.level(), chiSquaredCritical(o.level(), test.DF)
	return test
}

// chiSquaredCritical is the value that χ² exceeds with the chance alpha, or NaN with no degree of freedom.
func chiSquaredCritical(alpha float64, df int) float64 {
	law, err := dist.Gamma(float64(df)/2, 2)
	if err != nil {
		return math.NaN()
	}
	return law.Quantile(1 - alpha)
}

func pearson(cells []Cell) (statistic float64) {
	for _, c := range cells {
		if c.Observed != c.Expected {
			statistic += (c.Observed - c.Expected) * (c.Observed - c.Expected) / c.Expected
		}
	}
	return statistic
}

// chiSquaredTail is P(χ² > statistic), or NaN with no degree of freedom.
func chiSquaredTail(statistic float64, df int) float64 {
	switch {
	case df < 1 || math.IsNaN(statistic):
		return math.NaN()
	case math.IsInf(statistic, 1):
		return 0
	}
	return special.GammaAbove(float64(df)/2, max(0, statistic)/2)
}
