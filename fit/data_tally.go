package fit

import (
	"math"
	"slices"
	"sort"

	"github.com/fitq/fitq/dist"
)

// A tally is a sample: its distinct values, with how often each occurred.
type tally struct {
	values points
	bounds points // censored values, each known only to be exceeded
	grid   grid
	window *window
	// counted says that the values are read as counts: each is a point with a probability of its own.
	counted bool

	n      float64
	levels []float64 // Kaplan and Meier's CDF at each of values
	watch  []knot    // the same for the censoring, at each of bounds
	// middle and spread are the median and interquartile range; mean and variance ignore censoring.
	middle, spread, mean, variance float64
}

// newTally takes over values and bounds, which must be tidy. There is at least one value.
func newTally(values, bounds points, g grid) *tally {
	if g.step > 0 {
		for i, p := range values {
			values[i].x = g.snap(p.x)
		}
		values = values.tidy()
	}
	t := &tally{values: values, bounds: bounds, grid: g, n: values.total() + bounds.total()}
	t.levels = make([]float64, len(values))
	t.middle, t.spread = values.quantile(0.5), values.spread()
	t.mean, t.variance = values.moments()

	// Kaplan and Meier (1958): each value multiplies the share that survives by 1 − weight/atRisk.
	atRisk, surviving, watched, seen := t.n, 1.0, 1.0, 0.0
	censor := func(before float64) {
		for len(t.watch) < len(bounds) && bounds[len(t.watch)].x < before {
			b := bounds[len(t.watch)]
			watched *= max(0, 1-b.weight/atRisk)
			atRisk -= b.weight
			t.watch = append(t.watch, knot{b.x, 1 - watched})
		}
	}
	for i, p := range values {
		if len(bounds) == 0 {
			seen += p.weight
			t.levels[i] = seen / t.n
			continue
		}
		censor(p.x)
		surviving *= max(0, 1-p.weight/atRisk)
		atRisk -= p.weight
		t.levels[i] = 1 - surviving
	}
	censor(math.Inf(1))
	return t
}

// asCounts moves each lower bound down by a half, as a count may equal its bound.
func (t *tally) asCounts() record {
	view := *t
	if len(t.bounds) > 0 {
		lowered := t.bounds.mapped(func(x float64) float64 { return math.Ceil(x) - 0.5 })
		view = *newTally(t.values, lowered.tidy(), grid{})
	}
	view.counted, view.grid, view.window = true, grid{step: 1}, t.window.asCounts()
	return &view
}

// listed reports whether the values are a few that each recur, such as the sizes of three kinds of packet.
func (t *tally) listed() bool {
	return len(t.bounds) == 0 && len(t.values) <= mostListed && t.n >= leastRecurrence*float64(len(t.values))
}

// spikes are the values, other than 0, that hold much of the data and are far more common than those beside them.
func (t *tally) spikes() (spikes points) {
	for i, p := range t.values {
		beside := t.values[max(0, i-1):min(i+2, len(t.values))].total() - p.weight
		if p.x != 0 && p.weight >= max(leastSpike, t.n/spikeOneIn, spikeOverNeighbours*beside) {
			spikes = append(spikes, p)
		}
	}
	return spikes
}

func (t *tally) size() float64 { return t.n }
func (t *tally) grouped() bool { return t.grid.step > 0 }
func (t *tally) tick() float64 { return t.grid.tick() }

func (t *tally) observe(e *evidence, g grain) {
	e.step, e.window = max(e.step, t.grid.step), t.window
	switch {
	case t.counted:
		e.points = append(e.points, t.values.summary(g).onWholeNumbers()...)
	case t.grid.step > 0:
		t.observeRounded(e, g)
	case t.values.least() == 0:
		e.intervals = append(e.intervals, interval{weight: t.values[0].weight})
		e.points = append(e.points, t.values[1:].summary(g)...)
	default:
		e.points = append(e.points, t.values.summary(g)...)
	}
	for _, b := range t.bounds.summary(g) {
		e.intervals = append(e.intervals, interval{low: b.x, high: math.Inf(1), weight: b.weight})
	}
}

func (t *tally) observeRounded(e *evidence, g grain) {
	var narrowed points
	var width, logWidth float64
	for i, p := range t.values {
		if w := t.grid.width(p.x); w != width {
			width, logWidth = w, math.Log(w)
		}
		// At a power of ten, significant digits leave a lopsided cell.
		lopsided := t.grid.width(p.x-width) != width
		reach, light := g.narrow*width, p.weight <= max(5, t.n/g.narrow)
		inside := p.x-t.values.least() >= reach && i < len(t.values)-1
		smooth := math.Abs(p.x-t.middle)+t.spread >= reach
		if inside && smooth && light && !lopsided {
			narrowed = append(narrowed, p)
			e.offset += p.weight * logWidth
			continue
		}
		low, high := t.grid.cell(p.x)
		e.intervals = append(e.intervals, interval{low, high, p.weight, t.tick()})
	}
	e.points = append(e.points, narrowed.summary(g)...)
}

// levelBefore is the data's CDF just below values[i].
func (t *tally) levelBefore(i int) float64 {
	if i == 0 {
		return 0
	}
	return t.levels[i-1]
}

// knotsAt returns the corners below and above values[i].
func (t *tally) knotsAt(i int) (before, after knot) {
	low, high := t.grid.cell(t.values[i].x)
	if low == 0 && high == 0 {
		low = -math.SmallestNonzeroFloat64 // a law may jump here too
	}
	return knot{low, t.levelBefore(i)}, knot{high, t.levels[i]}
}

func (t *tally) knots(most int) []knot {
	knots := make([]knot, 0, 2*min(most+2, len(t.values)))
	thinned(len(t.values), most, func(i int) {
		before, after := t.knotsAt(i)
		if len(knots) == 0 || knots[len(knots)-1] != before {
			knots = append(knots, before)
		}
		knots = append(knots, after)
	})
	last := knots[len(knots)-1]
	if len(t.bounds) == 0 {
		return append(knots, knot{math.Inf(1), 1})
	}
	return append(knots, knot{max(last.x, t.bounds.greatest()), last.level})
}

func (t *tally) replicate(l law, s *dist.Stream) record {
	seen := 1 - t.bounds.total()/t.n
	draws := l.draw(int(math.Ceil(min(t.n, replicateSize/max(seen, 0.02)))), s)
	values := draws[:0]
	var bounds []float64
	for _, x := range draws {
		if len(t.watch) > 0 {
			u := s.Float64()
			i := sort.Search(len(t.watch), func(i int) bool { return t.watch[i].level >= u })
			if i < len(t.watch) && x > t.watch[i].x {
				bounds = append(bounds, t.watch[i].x)
				continue
			}
		}
		if t.grid.ticked {
			x += (s.Float64() - 0.5) * t.grid.step
		}
		values = append(values, x)
	}
	if len(values) == 0 || slices.ContainsFunc(values, func(x float64) bool { return !finite(x) }) {
		return nil
	}
	out := newTally(tallied(values), tallied(bounds), t.grid)
	out.counted, out.window = t.counted, t.window
	return out
}

// steps is how many steps of the grid the greatest value lies above the least.
func (t *tally) steps() float64 {
	return t.grid.index(t.values.greatest()) - t.grid.index(t.values.least())
}

// ownCells reports whether the grid is coarse enough to be treated as a histogram's bins.
func (t *tally) ownCells() bool {
	return t.grouped() && t.steps() <= mostOwnCells
}

func (t *tally) compare(c *candidate) (data, fitted figures) {
	seen, err := c.seenPart()
	if err != nil || len(t.bounds) > 0 || t.ownCells() && !t.counted {
		return compareByCell(c.saved(), t.knots(2*mostOwnCells), t.tick(), nil)
	}
	top := sort.SearchFloat64s(t.levels, 0.99)
	return figures{t.mean, t.variance, t.values[top].x}, figuresOf(seen)
}
