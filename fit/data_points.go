package fit

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/fitq/fitq/fit/internal/quadrature"
	"github.com/fitq/fitq/internal/radix"
)

// A point is a value that was seen weight times.
type point struct{ x, weight float64 }

// points are in rising order.
type points []point

func (ps points) least() float64    { return ps[0].x }
func (ps points) greatest() float64 { return ps[len(ps)-1].x }

func (ps points) total() (sum float64) {
	for _, p := range ps {
		sum += p.weight
	}
	return sum
}

func (ps points) average(f func(float64) float64) float64 {
	sum, total := 0.0, 0.0
	for _, p := range ps {
		sum += p.weight * f(p.x)
		total += p.weight
	}
	return sum / total
}

// moments returns the mean and the variance, whose divisor is the total weight.
func (ps points) moments() (mean, variance float64) {
	mean = ps.average(func(x float64) float64 { return x })
	return mean, ps.average(func(x float64) float64 { return (x - mean) * (x - mean) })
}

func (ps points) mean() float64 {
	mean, _ := ps.moments()
	return mean
}

func (ps points) meanAndSD() (mean, sd float64) {
	mean, variance := ps.moments()
	return mean, math.Sqrt(variance)
}

// mapped applies f to every value.
func (ps points) mapped(f func(float64) float64) points {
	out := make(points, len(ps))
	for i, p := range ps {
		out[i] = point{f(p.x), p.weight}
	}
	return out
}

// quantile is the least value with at least that share of the weight at or below it.
func (ps points) quantile(share float64) float64 {
	left := share * ps.total()
	for _, p := range ps {
		if left -= p.weight; left <= 0 {
			return p.x
		}
	}
	return ps.greatest()
}

// spread is the interquartile range or, where ties make that 0, a quarter of the range.
func (ps points) spread() float64 {
	if iqr := ps.quantile(0.75) - ps.quantile(0.25); iqr > 0 {
		return iqr
	}
	return (ps.greatest() - ps.least()) / 4
}

// A grain says how finely points are summarised.
type grain struct {
	keep   int     // this many points or fewer are left as they are
	groups float64 // a group has at most 1/groups of the points
	taper  float64 // and at most this share of those between it and the nearer end, or the middle
	width  float64 // and spans at most this share of its distance from 0
	// A rounded value counts as a point, with its cell's width times the density, if it is this many
	// steps from the least value, the data spread over as many, and it has no more than their share.
	narrow float64
}

// Searches end on the fine grain, on which a log-likelihood is good to about 1e-8
// an observation. What is reported uses the finest, EM and first searches the medium, and replicates the coarse.
var (
	finest = grain{keep: 5000, groups: 1000, taper: 0.05, width: 0.02, narrow: 48}
	fine   = grain{keep: 600, groups: 100, taper: 0.2, width: 0.1, narrow: 48}
	medium = grain{keep: 200, groups: 50, taper: 0.5, width: 0.3, narrow: 24}
	coarse = grain{keep: 80, groups: 16, taper: 0.7, width: 0.6, narrow: 12}
)

// summary replaces each narrow group of points by the two that share its first
// four moments: Gauss's quadrature, for the data's own distribution. Any smooth
// function sums to nearly the same over both, so a million values cost no more
// than a few hundred. The extremes stay as they are.
func (ps points) summary(g grain) points {
	if len(ps) <= g.keep {
		return ps
	}
	n := len(ps)
	median, spread := ps[n/2].x, ps[3*n/4].x-ps[n/4].x
	var out points
	for i := 0; i < n; {
		room := min(i, n-1-i)
		if g != coarse {
			room = min(room, max(i-n/2, n/2-i))
		}
		end := i + 1 + int(min(float64(n)/g.groups, g.taper*float64(room)))
		reach := (spread + math.Abs(ps[i].x-median)) / 2
		if ps.least() >= 0 {
			reach = min(reach, ps[i].x)
		}
		end = i + max(1, ps[i:min(end, n)].upTo(ps[i].x+g.width*reach))
		out = ps[i:end].appendNodes(out)
		i = end
	}
	return out
}

// upTo counts the points at or below x.
func (ps points) upTo(x float64) int {
	return sort.Search(len(ps), func(i int) bool { return ps[i].x > x })
}

// appendNodes appends two points with the same weight, mean, variance and skewness as ps.
func (ps points) appendNodes(out points) points {
	if len(ps) <= 2 {
		return append(out, ps...)
	}
	origin, span := ps.least(), ps.greatest()-ps.least()
	var total, m1, m2, m3 float64
	for _, p := range ps {
		t := (p.x - origin) / span
		total += p.weight
		m1 += p.weight * t
		m2 += p.weight * t * t
		m3 += p.weight * t * t * t
	}
	m1, m2, m3 = m1/total, m2/total, m3/total
	variance := m2 - m1*m1
	if !(variance > 1e-9) {
		return append(out, point{origin + span*m1, total})
	}
	lower, upper := quadrature.Pair(total, m1, variance, m3-3*m1*variance-m1*m1*m1)
	return append(out, point{origin + span*lower.X, lower.Weight}, point{origin + span*upper.X, upper.Weight})
}

// onWholeNumbers shares each point between the whole numbers on either side of it, keeping its mean.
func (ps points) onWholeNumbers() points {
	var out points
	for _, p := range ps {
		floor, fraction := math.Floor(p.x), p.x-math.Floor(p.x)
		out = append(out, point{floor, p.weight * (1 - fraction)})
		if fraction > 0 {
			out = append(out, point{floor + 1, p.weight * fraction})
		}
	}
	return out.tidy()
}

// tidy sorts the points in place, joins those of equal value and drops those of no weight.
func (ps points) tidy() points {
	byValue := func(a, b point) int { return cmp.Compare(a.x, b.x) }
	if !slices.IsSortedFunc(ps, byValue) {
		slices.SortFunc(ps, byValue)
	}
	out := ps[:0]
	for _, p := range ps {
		if len(out) > 0 && out[len(out)-1].x == p.x {
			out[len(out)-1].weight += p.weight
		} else if p.weight > 0 {
			out = append(out, p)
		}
	}
	return out
}

// tallied sorts values in place and counts the ties.
func tallied(values []float64) points {
	radix.Sort(values)
	ps := make(points, len(values))
	for i, x := range values {
		ps[i] = point{x, 1}
	}
	return ps.tidy()
}
