package fit

import (
	"errors"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
)

// A sample is one in the pool's unit, with any weights turned into counts.
type sample struct {
	datasets.Sample
	ticked bool // each value is the difference of two times
	// grid is set if the values were rounded down or up. They have then been moved to the middles of its cells.
	grid grid
}

// convert turns weights into counts, and multiplies the values by factor. It changes none of the caller's slices.
func (s *sample) convert(factor float64) {
	s.Counts, s.Weights = s.Frequencies(), nil
	if factor != 1 {
		s.move(func(x float64, _ bool) float64 { return x * factor })
	}
}

// move applies f to every value and bound, and tells it which are exact values.
func (s *sample) move(f func(x float64, exact bool) float64) {
	values, bounds := make([]float64, len(s.Values)), slices.Clone(s.Bounds)
	for i, x := range s.Values {
		r := s.Range(i)
		if values[i] = f(x, r.Lower == r.Upper); bounds != nil {
			bounds[i].Lower, bounds[i].Upper = f(r.Lower, r.Lower == r.Upper), f(r.Upper, r.Lower == r.Upper)
		}
	}
	s.Values, s.Bounds = values, bounds
}

// offCentre reports whether the values were rounded down or up.
func (s *sample) offCentre() bool {
	return s.Rounding == datasets.RoundDown || s.Rounding == datasets.RoundUp
}

// centre moves values that were rounded down or up by half a step, after which they are as if rounded to the nearest.
func (p *pool) centre(s *sample, o Options) error {
	values := batchOf(s).values
	if o.Exact || len(values) == 0 {
		return errors.New("datasets.Options.Rounding says that the values were rounded " + s.Rounding +
			", but Options.Exact=true or their bounds leave none that was; keep one")
	}
	g := detectGrid(values)
	if o.Resolution > 0 {
		g = p.gridOf(values, false, o)
	} else if g.step == 0 {
		return errors.New("the values do not show the step that they were rounded " + s.Rounding +
			" to; give it with Options.Resolution")
	}
	half := g.step / 2
	if s.Rounding == datasets.RoundUp {
		half = -half
	}
	s.move(func(x float64, exact bool) float64 { return x + indicator(exact)*half })
	s.grid, p.direction, s.Rounding = grid{step: g.step, origin: g.origin + half}, s.Rounding, ""
	s.Truncation = nil           // which the pool has, and which the middle of a cell may be outside
	if w := p.window; w != nil { // a value that is recorded on a limit stands for its whole cell
		if values.least() <= w.low && half < 0 {
			w.low -= g.step
		}
		if values.greatest() >= w.high && half > 0 {
			w.high += g.step
		}
	}
	return nil
}

// part is the values from one index up to another.
func (s *sample) part(from, to int) *sample {
	part := &sample{Sample: datasets.Sample{Values: s.Values[from:to]}, ticked: s.ticked, grid: s.grid}
	if s.Counts != nil {
		part.Counts = s.Counts[from:to]
	}
	if s.Censored != nil {
		part.Censored = s.Censored[from:to]
	}
	if s.Bounds != nil {
		part.Bounds = s.Bounds[from:to]
	}
	return part
}

// A batch is samples that were recorded in the same way.
type batch struct {
	values  points
	bounds  points     // censored values, each known only to be exceeded
	ranges  []interval // those that have an upper bound
	grid    grid
	centred bool // the grid is known, as the values were moved onto it
}

// batchOf sorts a sample by what is known of each value.
func batchOf(s *sample) batch {
	b := batch{grid: s.grid, centred: s.grid.step > 0}
	if b.grid.ticked = s.ticked; s.Counts == nil && s.Complete() {
		b.values = tallied(slices.Clone(s.Values))
		return b
	}
	for i := range s.Values {
		r, weight := s.Range(i), 1.0
		if s.Counts != nil {
			weight = s.Counts[i]
		}
		low, high := r.Lower, r.Upper
		if r.Strict && finite(low) { // the least move, so that a count cannot be the bound itself
			low = math.Nextafter(low, high)
		}
		if r.Strict && finite(high) {
			high = math.Nextafter(high, low)
		}
		switch {
		case low == high:
			b.values = append(b.values, point{low, weight})
		case math.IsInf(high, 1):
			b.bounds = append(b.bounds, point{low, weight})
		case weight > 0:
			b.ranges = append(b.ranges, interval{low: low, high: high, weight: weight})
		}
	}
	b.values, b.bounds = b.values.tidy(), b.bounds.tidy()
	return b
}

// recordOf makes a tally of the batch or, if any value has an upper bound, brackets. It also returns the rounding.
func (p *pool) recordOf(b batch, o Options) (record, grid, error) {
	values, bounds, g := b.values.tidy(), b.bounds.tidy(), b.grid
	if len(values) > 0 && !b.centred {
		g = p.gridOf(values, g.ticked, o)
	}
	if b.ranges != nil {
		for _, bound := range bounds {
			b.ranges = append(b.ranges, interval{low: bound.x, high: math.Inf(1), weight: bound.weight})
		}
		r := newBrackets(values, b.ranges, g, p.window).estimate()
		return r, g, r.check()
	}
	if len(values) == 0 {
		return nil, g, errors.New("every value is censored, so the data give only a lower bound; " +
			"check the marks and their spelling, or observe for longer, until some values are complete")
	}
	t := newTally(values, bounds, g)
	t.window = p.window
	return t, g, nil
}
