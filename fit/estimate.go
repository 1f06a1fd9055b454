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
	// missesMean says that a histogram gives the mean of its values, and that the fit is too far from it.
	missesMean bool
}

// fitFamily tries the family's forms in turn for as long as BIC falls, then a later start, and tests the best.
func (j *job) fitFamily(ctx context.Context, f *family) (*candidate, error) {
	if f.domain.discrete() && j.notCounts != "" {
		return nil, errors.New(j.notCounts)
	}
	data := j.readingFor(f)
	if k := len(f.params); f.parts == 0 && !j.affords(k, data) {
		return nil, fmt.Errorf("there are too few values for its %d parameters", k)
	}
	best, err := j.fitForm(ctx, newModel(f, data.evidence, j.Options), data)
	for form := f.next; form != nil && best != nil; form = form.next {
		c, _ := j.fitForm(ctx, newModel(form, data.evidence, j.Options), data)
		if c == nil || c.BIC >= best.BIC {
			break
		}
		best = c
	}
	for _, m := range j.laterStarts(f, data) {
		if c, _ := j.fitForm(ctx, m, data); c != nil && c.startsLater() && (best == nil || c.price() < best.price()) {
			best = c
		}
	}
	if best == nil {
		return nil, err
	}
	if err := j.assess(best); err != nil {
		return nil, err
	}
	return j.inflated(ctx, best), nil
}

// affords reports whether there are values enough for a family of k parameters.
func (j *job) affords(k int, data reading) bool {
	return j.named() || k <= 2 || data.evidence.n >= float64(valuesPerParameter*k)
}

// laterStarts are the forms of a familiar family that do not start at 0, which the default ranking tries
// unasked: with a shift and, for counts that start at 1, without its zeros.
func (j *job) laterStarts(f *family, data reading) (forms []model) {
	asked := j.named() || j.AutoShift || j.Shift != 0 || j.Method == Moments
	if asked || j.negative || !f.familiar || f.parts > 0 || f.domain != positives && f.domain != counts {
		return nil
	}
	if j.affords(len(f.params)+1, data) && (f.domain == positives || data.evidence.floor != 0) {
		m := newModel(f, data.evidence, j.Options)
		forms = append(forms, m.holding(m.shiftAt(), math.NaN()))
	}
	if f.mayLackZeros && data.evidence.floor == 1 {
		forms = append(forms, newModel(f.withoutZeros(), data.evidence, j.Options))
	}
	return forms
}

func (c *candidate) startsLater() bool { return c.law.shift != 0 || c.model.lacksZeros }

// inflated returns a family of counts with an atom at 0, if that turns a hopeless fit into an adequate one,
// and otherwise c.
func (j *job) inflated(ctx context.Context, c *candidate) *candidate {
	if c.model.domain != counts || c.startsLater() || j.Method == Moments || !(c.ChiSquared.P < hopelessP) {
		return c
	}
	with, err := j.attempt(ctx, c.model.withAtom(), c.reading)
	if err != nil || with.law.atom == 0 || with.BIC >= c.BIC || j.assess(with) != nil || !with.Adequate {
		return c
	}
	return with
}

// fitForm adds an atom at 0 where zeros are exact, or more than rounding explains.
func (j *job) fitForm(ctx context.Context, m model, data reading) (*candidate, error) {
	if data.evidence.distinct() == 1 && m.free() > 0 {
		return nil, errors.New("all of the values are in one bin, which says nothing of their shape")
	}
	zeros := data.evidence.zeros()
	if len(zeros) == 0 || m.domain.discrete() {
		return j.attempt(ctx, m, data)
	}
	if zeros[0].low == zeros[0].high {
		return j.attempt(ctx, m.withAtom(), data)
	}
	plain, err := j.attempt(ctx, m, data)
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
	if c, _ := j.attempt(ctx, m.withAtom(), data); c != nil && (plain == nil || c.BIC < plain.BIC) {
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
