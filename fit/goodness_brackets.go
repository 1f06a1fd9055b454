package fit

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/mat"
)

// The tests of values that lie in ranges all spread each range's weight as the law under test does, as is done in
// a histogram's bins. If the law is right, the data so spread have its CDF on average, whatever the ranges are.

// spread traces the CDF of the data, with each range spread as l spreads it.
func (b *brackets) spread(l law) (knots []knot) {
	ranges := b.ranges
	if b.exact != nil {
		ranges = slices.Clone(ranges)
		exact := b.exact.knots(thinKnots)
		for i, k := range exact[1:] {
			if weight := (k.level - exact[i].level) * b.exact.n; weight > 0 {
				cell := interval{low: exact[i].x, high: k.x, weight: weight}
				if b.exact.grouped() && !b.exact.counted {
					b.trim(&cell)
				}
				ranges = append(ranges, cell)
			}
		}
	}
	// At a turn the CDF jumps, or changes the rate at which it rises with the law's.
	type turn struct {
		x          float64
		at         split
		jump, rate float64
	}
	turns, r := make([]turn, 0, 2*len(ranges)), l.ruler()
	for _, in := range ranges {
		low, high, share := r.at(in.low, 0), r.at(in.high, 0), in.weight/b.n
		if p := low.to(high); p > 1e-9 {
			turns = append(turns, turn{in.low, low, 0, share / p}, turn{in.high, high, 0, -share / p})
		} else if finite(in.high) {
			turns = append(turns, turn{in.high, high, share, 0})
		} else {
			turns = append(turns, turn{in.low, low, share, 0})
		}
	}
	slices.SortFunc(turns, func(a, b turn) int { return cmp.Compare(a.x, b.x) })
	level, rate, from := 0.0, 0.0, split{0, 1}
	for _, t := range turns {
		level = max(0, min(1, level+rate*from.to(t.at)))
		if len(knots) == 0 || knots[len(knots)-1].x != t.x {
			knots = append(knots, knot{t.x, level})
		}
		if level, rate, from = min(1, level+t.jump), rate+t.rate, t.at; t.jump > 0 {
			knots = append(knots, knot{t.x, level})
		}
	}
	return append(knots, knot{math.Inf(1), 1})
}

// breaks are those of equally likely cells. One that no exact value could show moves to the nearest end of a range.
func (b *brackets) breaks(l law, o Options) []float64 {
	if o.Breaks != nil {
		return slices.Clone(o.Breaks)
	}
	breaks := equiprobable(l, cmp.Or(o.Cells, cellsFor(b.n)), 1)
	for i, x := range breaks {
		switch after := b.stepFrom(x); {
		case b.hidden(x) > nearlyAlways && after < len(b.cover):
			if breaks[i] = b.cover[after].x; x-b.cover[after-1].x < breaks[i]-x {
				breaks[i] = b.cover[after-1].x
			}
		case b.exact != nil && b.exact.grouped():
			breaks[i] = b.exact.grid.edgeNear(x)
		}
	}
	slices.Sort(breaks)
	return slices.DeleteFunc(slices.Compact(breaks), func(x float64) bool { return !finite(x) })
}

func (b *brackets) cells(l law, o Options) []Cell {
	cells := cellsBetween(l, b.breaks(l, o))
	edges := edgesOf(l, cells)
	for k := range cells {
		cells[k].Expected = b.n * edges[k].to(edges[k+1])
	}
	shareOut(l, b.ranges, cells, func(weight float64, first int, shares []float64) {
		for k, share := range shares {
			cells[first+k].Observed += weight * share
		}
	})
	if b.exact != nil {
		for _, p := range b.exact.values {
			cells[cellOf(cells, p.x)].Observed += p.weight
		}
	}
	return arrange(cells, o)
}

// cellOf is the index of the cell that holds x.
func cellOf(cells []Cell, x float64) int {
	return sort.Search(len(cells)-1, func(k int) bool { return cells[k].Upper >= x })
}

// edgesOf splits l at each edge of the cells, the outer two included.
func edgesOf(l law, cells []Cell) []split {
	edges := []split{{0, 1}}
	for _, c := range cells[:len(cells)-1] {
		edges = append(edges, l.at(c.Upper))
	}
	return append(edges, split{1, 0})
}

// shareOut tells use each range's weight, and the shares of its probability under l in the cells from first on.
func shareOut(l law, ranges []interval, cells []Cell, use func(weight float64, first int, shares []float64)) {
	edges := edgesOf(l, cells)
	var shares []float64
	for _, in := range ranges {
		first, last := cellOf(cells, in.low), cellOf(cells, in.high)
		from, end := l.at(in.low), l.at(in.high)
		probability := from.to(end)
		if shares = shares[:0]; !(probability > 0) { // too far out for a float64
			use(in.weight, last, append(shares, 1))
			continue
		}
		for k := first; k < last; k++ {
			shares, from = append(shares, from.to(edges[k+1])/probability), edges[k+1]
		}
		shares = append(shares, from.to(end)/probability)
		use(in.weight, first, shares)
	}
}

// pearson is the chi-squared statistic of cells over which ranges were spread, with its degrees of freedom.
//
// Spreading makes the residuals z = (observed − expected)/√expected vary less than those of counts.
// With p the cells' probabilities and q a recorded value's shares in them, their covariance is
// M = (E[q·qᵀ] − p·pᵀ)/√(p·pᵀ). The statistic is zᵀ·M⁻¹·z over the eigenvectors of M that the
// ranges leave visible. If no range crosses an edge, it is Σz².
func (b *brackets) pearson(l law, cells []Cell) (statistic float64, df int) {
	size := len(cells)
	roots, residuals := make([]float64, size), mat.NewVecDense(size, nil)
	for k, c := range cells {
		if c.Expected <= 0 {
			return math.Inf(1), size - 1
		}
		roots[k] = math.Sqrt(c.Expected / b.n)
		residuals.SetVec(k, (c.Observed-c.Expected)/math.Sqrt(c.Expected))
	}
	if size > mostOwnCells {
		return math.NaN(), 0
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(b.covariance(l, cells, roots), true) {
		return math.NaN(), 0
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	for k, variance := range eigen.Values(nil) {
		if variance >= max(leastVisible, visibleErrors/math.Sqrt(b.n)) {
			along := mat.Dot(vectors.ColView(k), residuals)
			statistic, df = statistic+along*along/variance, df+1
		}
	}
	return statistic, df
}

// covariance is the M of [brackets.pearson], given the roots of the cells' probabilities.
func (b *brackets) covariance(l law, cells []Cell, roots []float64) *mat.SymDense {
	size := len(cells)
	m, mean := make([]float64, size*size), make([]float64, size) // of q/√p; only m's upper triangle is read
	shareOut(l, b.recordings(l), cells, func(probability float64, first int, shares []float64) {
		for j, share := range shares {
			row, scaled := m[(first+j)*size+first:], probability*share/roots[first+j]
			mean[first+j] += scaled
			for k := j; k < len(shares); k++ {
				row[k] += scaled * shares[k] / roots[first+k]
			}
		}
	})
	if b.exact != nil { // the rest of each cell's probability is recorded exactly
		for k, root := range roots {
			m[k*size+k], mean[k] = m[k*size+k]+1-mean[k]/root, root
		}
	}
	covariance := mat.NewSymDense(size, m)
	covariance.SymRankOne(covariance, -1, mat.NewVecDense(size, mean))
	return covariance
}
