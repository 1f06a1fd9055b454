package fit

import (
	"context"
	"errors"
	"fmt"
	"math"
)

// A candidate is a fit with what it takes to make it again.
type candidate struct {
	Fit
	reading
	model     model
	p         []float64
	law       law
	distances distances
	// waitOff says that the wait is off by much, and by more than so many values leave in doubt.
	// Censored values leave it wholly in doubt.
	waitOff bool
}

// fitFamily tries the family's forms in turn for as long as BIC falls, and tests the best.
func (j *job) fitFamily(ctx context.Context, f *family) (*candidate, error) {
	if f.domain.discrete() && j.notCounts != "" {
		return nil, errors.New(j.notCounts)
	}
	data := j.readingFor(f)
	if k := len(f.params); !j.named() && f.parts == 0 && k > 2 && data.evidence.n < float64(valuesPerParameter*k) {
		return nil, fmt.Errorf("there are too few values for its %d parameters", k)
	}
	best, err := j.fitForm(ctx, f, data)
	for f = f.next; f != nil && best != nil; f = f.next {
		c, _ := j.fitForm(ctx, f, data)
		if c == nil || c.BIC >= best.BIC {
			break
		}
		best = c
	}
	if best == nil {
		return nil, err
	}
	if err := j.assess(best); err != nil {
		return nil, err
	}
	return j.inflated(ctx, best), nil
}

// inflated returns a family of counts with an atom at 0, if that turns a hopeless fit into an adequate one,
// and otherwise c.
func (j *job) inflated(ctx context.Context, c *candidate) *candidate {
	if c.model.domain != counts || c.law.shift != 0 || j.Method == Moments || !(c.ChiSquared.P < hopelessP) {
		return c
	}
	with, err := newCandidate(ctx, c.model.withAtom(), c.reading)
	if err != nil || with.law.atom == 0 || with.BIC >= c.BIC || j.assess(with) != nil || !with.Adequate {
		return c
	}
	return with
}

// fitForm adds an atom at 0 where zeros are exact, or more than rounding explains.
func (j *job) fitForm(ctx context.Context, f *family, data reading) (*candidate, error) {
	m := newModel(f, data.evidence, j.Options)
	if data.evidence.distinct() == 1 && m.free() > 0 {
		return nil, errors.New("all of the values are in one bin, which says nothing of their shape")
	}
	zeros := data.evidence.zeros()
	if len(zeros) == 0 || f.domain.discrete() {
		return newCandidate(ctx, m, data)
	}
	if zeros[0].low == zeros[0].high {
		return newCandidate(ctx, m.withAtom(), data)
	}
	plain, err := newCandidate(ctx, m, data)
	if plain != nil {
		seen, in := 0.0, zeros[0]
		for _, z := range zeros {
			seen += z.weight
		}
		expected := data.evidence.n * plain.law.blurredAt(in.high, in.tick).below
		if seen <= expected || j.Method == Moments { // the likelihood falls as an atom grows from nothing
			return plain, nil
		}
	}
	if c, _ := newCandidate(ctx, m.withAtom(), data); c != nil && (plain == nil || c.BIC < plain.BIC) {
		return c, nil
	}
	return plain, err
}

// estimate does the long part of a search on the sketch, where that is much the smaller, and finishes on the evidence.
func (r reading) estimate(ctx context.Context, m model) ([]float64, error) {
	muchSmaller := 3*r.sketch.distinct() <= 2*r.evidence.distinct()
	if !muchSmaller || m.solved || m.kinked || m.method == Moments || m.isFree(m.shiftAt()) {
		return m.estimate(ctx, r.evidence, nil)
	}
	near, err := m.estimate(ctx, r.sketch, nil)
	if err != nil {
		return nil, err
	}
	m.finishing = true
	return m.estimate(ctx, r.evidence, near)
}

// newCandidate estimates m and scores it. With k free parameters, n values and a likelihood L,
// AIC = 2k − 2·log L (Akaike, 1974) and BIC = k·log n − 2·log L (Schwarz, 1978).
func newCandidate(ctx context.Context, m model, data reading) (*candidate, error) {
	p, err := data.estimate(ctx, m)
	if err != nil {
		return nil, err
	}
	c := &candidate{reading: data, model: m, p: p}
	if c.law, err = m.law(p); err != nil {
		return nil, invalidFit(err)
	}
	c.law = c.law.within(data.evidence.window)
	c.Family, c.Free, c.LogLikelihood = m.name, m.free(), m.logLikelihood(p, data.detailed)
	if math.IsInf(c.LogLikelihood, -1) {
		return nil, errImpossible
	}
	if m.isFree(m.shiftAt()) && c.law.shift == 0 {
		c.Free--
	}
	c.AIC = 2*float64(c.Free) - 2*c.LogLikelihood
	c.BIC = math.Log(data.evidence.n)*float64(c.Free) - 2*c.LogLikelihood
	return c, nil
}
