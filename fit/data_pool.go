package fit

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/units"
)

// A pool is all of the inputs, ready to be fitted.
type pool struct {
	sources []source
	records records
	unit    string
	gaps    bool // the values are a trace's gaps
	shares  bool // the number of observations is unknown
	// counts is the same data as families of counts read them, or nil, with the reason why they cannot.
	counts    records
	notCounts string
	// grid is the coarsest rounding that matters.
	grid grid
	// offGrid says that some values are no multiples of the resolution that was given.
	offGrid bool
	// direction is "down" or "up" if values were rounded so.
	direction string
	window    *window
}

func newPool(data []datasets.Data, o Options) (*pool, error) {
	p := new(pool)
	if err := p.gather(data); err != nil {
		return nil, err
	}
	if err := p.shareWindow(); err != nil {
		return nil, err
	}
	if p.window != nil && o.Method == Moments {
		return nil, errors.New("truncated values do not have the moments of the whole law; fit by likelihood")
	}
	if err := p.tallySamples(o); err != nil {
		return nil, err
	}
	for _, s := range p.sources {
		if s.histogram == nil {
			continue
		}
		b := newBins(s.histogram, s.factor)
		b.window = p.window
		if err := b.checkBreaks(o.Breaks); err != nil {
			return nil, err
		}
		absorbs := func(r record) bool {
			known, ok := r.(*bins)
			return ok && known.absorb(b)
		}
		if !slices.ContainsFunc(p.records, absorbs) {
			p.records = append(p.records, b)
		}
	}
	p.readAsCounts(o)
	return p, nil
}

// gather checks the inputs and converts them to the first unit that is known.
func (p *pool) gather(data []datasets.Data) error {
	if len(data) == 0 || slices.Contains(data, nil) {
		return errors.New("there is no data to fit")
	}
	for _, d := range data {
		p.unit = cmp.Or(p.unit, d.From().Unit)
		s, err := newSource(d, p.unit)
		if err != nil {
			return fmt.Errorf("cannot fit %s: %w", nameOf(d), err)
		}
		h, isHistogram := d.(*datasets.Histogram)
		p.gaps, p.shares = p.gaps || d.Kind() == datasets.KindTrace, p.shares || isHistogram && h.Shares
		p.sources = append(p.sources, s)
	}
	if p.shares && len(data) > 1 {
		return errors.New("a table of shares cannot be pooled, " +
			"as it does not say how many values it stands for; fit it alone")
	}
	return nil
}

// tallySamples makes one record of all the samples that share a rounding.
func (p *pool) tallySamples(o Options) error {
	var batches []batch
	for _, s := range p.sources {
		if s.sample == nil {
			continue
		}
		if s.sample.offCentre() {
			if err := p.centre(s.sample, o); err != nil {
				return fmt.Errorf("cannot fit %s: %w", nameOf(s.data), err)
			}
		}
		b := batchOf(s.sample)
		if len(p.sources) > 1 && b.values.total() >= fewestForOwnGrid && !b.centred {
			b.grid = p.gridOf(b.values, s.sample.ticked, o)
		}
		if i := slices.IndexFunc(batches, func(known batch) bool { return known.grid == b.grid }); i >= 0 {
			batches[i].values = append(batches[i].values, b.values...)
			batches[i].bounds = append(batches[i].bounds, b.bounds...)
			batches[i].ranges = append(batches[i].ranges, b.ranges...)
		} else {
			batches = append(batches, b)
		}
	}
	for _, b := range batches {
		r, g, err := p.recordOf(b, o)
		if err != nil {
			return err
		}
		if t := exactOf(r); t != nil && g.step > p.grid.step && (b.centred || g.matters(t.values)) {
			p.grid = g
		}
		p.records = append(p.records, r)
	}
	return nil
}

// gridOf is the rounding that values are fitted with.
// Whole numbers always have one, so that they can be compared with counts.
func (p *pool) gridOf(values points, ticked bool, o Options) grid {
	var g grid
	if o.Resolution > 0 {
		var holds bool
		g, holds = givenGrid(values, o.Resolution)
		p.offGrid = p.offGrid || !holds
	} else if !o.Exact {
		g = detectGrid(values)
		if printed := digitGrid(values); !ticked && printed.step > g.step/1.5 {
			g = printed
		}
		if !g.whole() && !g.matters(values) {
			g = grid{}
		}
	}
	g.ticked = ticked
	return g
}

// readAsCounts settles whether the families of counts apply. Unless they are
// named, they are tried only where the values could well be counts.
func (p *pool) readAsCounts(o Options) {
	for _, r := range p.records {
		if p.notCounts = p.whyNotCounts(r, o); p.notCounts != "" {
			p.counts = nil
			return
		}
		p.counts = append(p.counts, r.asCounts())
	}
}

func (p *pool) whyNotCounts(r record, o Options) string {
	fractional := func(x float64) bool { return finite(x) && (x != math.Round(x) || math.Abs(x) > 1<<52) }
	named := len(o.Families) > 0
	if p.direction != "" {
		return "values that were rounded " + p.direction + " are measurements, not counts"
	}
	if b, isBrackets := r.(*brackets); isBrackets && !b.whole() {
		return "it holds only whole numbers"
	}
	t, isTally := r.(*tally)
	if b, isBins := r.(*bins); isBins && slices.ContainsFunc(b.edges, fractional) ||
		isTally && slices.ContainsFunc(t.values, func(v point) bool { return fractional(v.x) }) {
		return "it holds only whole numbers"
	}
	switch {
	case named:
		return ""
	case !isTally || slices.ContainsFunc(t.bounds, func(b point) bool { return fractional(b.x + 0.5) }):
		return "binned and censored values are taken for counts only if it is asked for by name"
	case p.unit != "" || t.grid.ticked || t.grid.digits > 0 || o.Resolution > 0:
		return "the values are measurements, not counts"
	case t.grid.step > 1:
		return "the values are " + units.Number(t.grid.step) + " apart, as counts would not be"
	}
	return ""
}

// constant returns the value, if there is only one.
func (p *pool) constant() (value float64, ok bool) {
	for i, r := range p.records {
		t, isTally := r.(*tally)
		if !isTally || len(t.values) > 1 || len(t.bounds) > 0 || i > 0 && t.values[0].x != value {
			return 0, false
		}
		value = t.values[0].x
	}
	return value, true
}
