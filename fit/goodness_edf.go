package fit

import "math"

// mostKnots is the most distinct values at which a law is compared with the data
// one by one. Beyond it the K-S distance is still exact, and the two integrals
// are taken through thinKnots of them, which is good to about 0.1%.
const (
	mostKnots = 20_000
	thinKnots = 4000
)

// distances measure the gap Z = Fn − F between the data's CDF and a law's.
type distances struct {
	ks  float64 // max |Z|
	ad  float64 // n·∫ Z²/(F(1 − F)) dF
	cvm float64 // n·∫ Z² dF
	// scaledKS is √n·ks, corrected so that its law barely depends on n.
	scaledKS float64
}

// distances takes the largest K-S distance of the records, and adds their integrals.
func (rs records) distances(l law) (all distances) {
	for _, r := range rs {
		most := mostKnots
		t, isTally := r.(*tally)
		if isTally && len(t.values) > most {
			most = thinKnots
		}
		var d distances
		if b, isBrackets := r.(*brackets); isBrackets {
			d = measure(l, b.spread(l), 0)
		} else {
			d = measure(l, r.knots(most), r.tick())
		}
		if most == thinKnots {
			d.ks = t.widestGap(l, d.ks)
		}
		root := math.Sqrt(r.size())
		scaled := root * d.ks
		if !r.grouped() {
			scaled += 1 / (6 * root) // Vrbik (2018)
		}
		all.ks, all.scaledKS = max(all.ks, d.ks), max(all.scaledKS, scaled)
		all.ad, all.cvm = all.ad+r.size()*d.ad, all.cvm+r.size()*d.cvm
	}
	return all
}

// measure integrates with Z linear in F between the knots. For exact values
// that gives the textbook statistics; in a bin it spreads the values as the law does.
func measure(l law, knots []knot, tick float64) (d distances) {
	r := l.ruler()
	from, z0 := split{0, 1}, 0.0
	for _, k := range knots {
		to := r.at(k.x, tick)
		z1 := k.level - to.below
		if to.below > 0.5 {
			z1 = to.above - (1 - k.level)
		}
		d.ks = max(d.ks, math.Abs(z1))
		if to.above == 0 && finite(k.x) && finite(l.base.LogDensity(k.x-l.shift)) && !atEnd(l, k.x) {
			to.above = 1e-300 // an outlier so far out that its probability underflows
		}
		if width := from.to(to); width > 0 {
			d.cvm += width * (z0*z0 + z0*z1 + z1*z1) / 3
			d.ad += overV(from.below, width, z0, z1) + overV(to.above, width, z1, z0)
		}
		from, z0 = to, z1
	}
	return d
}

func atEnd(l law, x float64) bool {
	_, high := l.base.Support()
	return x-l.shift >= high || l.seen != nil && x >= l.seen.high
}

// overV is ∫ Z²/v dv from v to v + width, as Z goes from z0 to z1. Where a value
// sits on the very end of the support, as a fitted bound does, the term that diverges is left out.
func overV(v, width, z0, z1 float64) float64 {
	dz := z1 - z0
	if v == 0 {
		return max(0, 2*z0*dz+dz*dz/2)
	}
	var i0, i1, i2 float64 // ∫ t^k·r/(1 + r·t) dt over (0, 1)
	if r := width / v; r < 0.01 {
		i2 = r * (1.0/3 - r*(1.0/4-r*(1.0/5-r*(1.0/6-r/7))))
		i1 = r * (0.5 - i2)
		i0 = r * (1 - i1)
	} else {
		i0 = math.Log(v+width) - math.Log(v)
		i1 = 1 - i0/r
		i2 = 0.5 - i1/r
	}
	return z0*z0*i0 + 2*z0*dz*i1 + dz*dz*i2
}

// widestGap returns the K-S distance, given that it is at least best. Both CDFs
// rise, so a stretch of values whose ends bound the gap below best is never opened.
func (t *tally) widestGap(l law, best float64) float64 {
	at := func(i int) (below, through float64) {
		before, after := t.knotsAt(i)
		r := l.ruler()
		below, through = r.at(before.x, t.tick()).below, r.at(after.x, t.tick()).below
		best = max(best, math.Abs(before.level-below), math.Abs(after.level-through))
		return below, through
	}
	var open func(i, j int, low, high float64)
	open = func(i, j int, low, high float64) {
		if j-i < 2 || max(t.levels[j-1]-low, high-t.levels[i]) <= best {
			return
		}
		middle := (i + j) / 2
		below, through := at(middle)
		open(i, middle, low, below)
		open(middle, j, through, high)
	}
	last := len(t.values) - 1
	_, low := at(0)
	high, _ := at(last)
	open(0, last, low, high)
	return best
}
