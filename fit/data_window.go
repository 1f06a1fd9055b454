package fit

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/units"
)

// A window is the values that truncated data could have had, both ends included. A nil window is all values.
type window struct{ low, high float64 }

// windowOf is the truncation of a sample or a histogram, multiplied by factor.
func windowOf(data datasets.Data, factor float64) *window {
	var r *datasets.Range
	switch data := data.(type) {
	case *datasets.Sample:
		r = data.Truncation
	case *datasets.Histogram:
		r = data.Truncation
	}
	if r == nil {
		return nil
	}
	return &window{r.Lower * factor, r.Upper * factor}
}

// shareWindow finds the one truncation of all the sources.
func (p *pool) shareWindow() error {
	near := func(x, y float64) bool { return x == y || finite(x) && math.Abs(x-y) <= 1e-9*math.Abs(x) }
	p.window = windowOf(p.sources[0].data, p.sources[0].factor)
	for _, s := range p.sources[1:] {
		w := windowOf(s.data, s.factor)
		if (w == nil) != (p.window == nil) || w != nil && !(near(w.low, p.window.low) && near(w.high, p.window.high)) {
			return fmt.Errorf("%s and %s are truncated differently, and cannot be pooled; fit them apart",
				nameOf(p.sources[0].data), nameOf(s.data))
		}
	}
	if p.window != nil && !(p.window.low < p.window.high) {
		return errors.New("the truncation leaves no values; put its lower end first")
	}
	return nil
}

func (w *window) mapped(f func(float64) float64) *window {
	if w == nil {
		return nil
	}
	return &window{f(w.low), f(w.high)}
}

// asCounts puts the ends halfway between the whole numbers that are in the window and those that are not.
func (w *window) asCounts() *window {
	if w == nil {
		return nil
	}
	return &window{math.Ceil(w.low) - 0.5, math.Floor(w.high) + 0.5}
}

// A view is a law's window, with the law's probability on either side of each end, and between them.
type view struct {
	window
	start, end split
	mass       float64
}

// within is the law of a value from l, given that it lies in w. Only its distribution stays the whole law.
func (l law) within(w *window) law {
	if l.seen = nil; w != nil {
		v := &view{window: *w, start: l.at(math.Nextafter(w.low, math.Inf(-1))), end: l.at(w.high)}
		v.mass = v.start.to(v.end)
		l.seen = v
	}
	return l
}

// measurable reports whether the probability of the window has digits enough to divide by.
func (v *view) measurable() bool {
	return v.mass > max(leastSeen, leastSeenDifference*min(v.end.below, v.start.above))
}

// condition turns the whole law's split at x into that of the values in the window.
func (v *view) condition(x float64, whole split) split {
	switch {
	case x < v.low:
		return split{0, 1}
	case x >= v.high:
		return split{1, 0}
	}
	return split{v.start.to(whole) / v.mass, whole.to(v.end) / v.mass}
}

// truncated is the law of the values in l's window, to draw from. It has no shift, atom or window of its own.
func (l law) truncated() (law, error) {
	d, err := l.distribution()
	if err == nil {
		d, err = dist.Truncated(d, l.seen.low, l.seen.high)
	}
	return law{base: d}, err
}

// seenPart is the model as it would be saved, kept to the values that could be seen.
func (c *candidate) seenPart() (dist.Distribution, error) {
	w := c.evidence.window
	if w == nil {
		return c.Usable, nil
	}
	low, high := w.low, w.high
	if c.model.domain.discrete() {
		low, high = math.Ceil(low), math.Floor(high)
	}
	if c.Usable != c.Distribution {
		low = max(low, 0)
	}
	return dist.Truncated(c.Distribution, low, high)
}

// unseenCost is what a law pays for the part of it that truncation hid. The likelihood is blind to that part, so
// of two laws that fit alike, the one that supposes fewer hidden values is the safer. A hidden tail that makes
// the variance infinite costs as much as a visible one does through the wait.
func (c *candidate) unseenCost() float64 {
	switch seen := c.law.seen; {
	case seen == nil:
		return 0
	case finite(seen.high) && !finite(c.Distribution.Variance()):
		return mostErrorCost
	default:
		return min(-unseenWeight*math.Log(seen.mass), mostUnseenCost)
	}
}

// limitOnAStep doubts a limit that is itself one of the rounded values. Only half of that value's step then counts
// as seen, which is wrong if the values were filtered after they were rounded.
func (j *job) limitOnAStep(c *candidate) string {
	t := j.records.single()
	if j.window == nil || c == nil || c.model.domain.discrete() || t == nil || !t.ownCells() {
		return ""
	}
	edges := *j.window
	if x := t.values.least(); math.Abs(x-edges.low) < t.grid.step/100 {
		edges.low, _ = t.grid.cell(x)
	}
	if x := t.values.greatest(); math.Abs(x-edges.high) < t.grid.step/100 {
		_, edges.high = t.grid.cell(x)
	}
	end := func(x float64) string { return because(finite(x), strconv.FormatFloat(x, 'g', 12, 64)) }
	return because(edges != *j.window, fmt.Sprintf("the limits were taken to be on the true values; if it was the "+
		"rounded ones that were filtered, give the edge of their step, datasets.Options.Truncated=%q",
		end(edges.low)+".."+end(edges.high)))
}

// unseen says that the model of truncated data is the whole law, and how much of it rests on the family alone.
func (j *job) unseen(c *candidate, ranked []*candidate) string {
	switch {
	case j.window == nil:
		return ""
	case c == nil: // the empirical model of one input says so itself
		return because(len(j.sources) > 1 || j.direction != "",
			"the empirical model is the truncated law, of only the values that could be seen")
	}
	seen, err := c.seenPart()
	if err != nil {
		return "the model is the whole law, nearly all of which lies where no value could be seen"
	}
	own := c.saved().seen.mass
	least, most := own, own
	for _, other := range ranked {
		if other.Adequate && math.Abs(other.BIC-c.BIC) < strongLead {
			mass := other.saved().seen.mass
			least, most = min(least, mass), max(most, mass)
		}
	}
	beyond := func(mass float64) string { return cmp.Or(because(mass < 0.01, "over 99%"), percent(1-mass)) }
	return fmt.Sprintf("the model is the whole law, and puts %s of its values where none could be seen, "+
		"on the word of the family alone%s; the tests and errors are of the part that could be seen, which is %s",
		beyond(own),
		because(beyond(least) != beyond(most), " (others that fit as well put "+beyond(most)+" to "+beyond(least)+")"),
		seen.Spec().Format(units.Number))
}
