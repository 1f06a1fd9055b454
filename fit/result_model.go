package fit

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/empirical"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/units"
)

// The sizes of what a model holds, which keep its file small.
const (
	chosenKnots      = 400
	alternativeKnots = 60
	alternativeFits  = 3
)

func (r *Result) chooseConstant(value float64, families []*family) error {
	d, err := dist.Constant(value)
	if err != nil {
		return err
	}
	nan := math.NaN()
	r.Fits = []Fit{{
		Family: "constant", Distribution: d, Usable: d, Params: []Param{{"value", 0, value, nan, nan}}, Free: 1,
		AIC: 2, BIC: math.Log(r.N), Score: math.Log(r.N), Comparable: true,
		ChiSquared: ChiSquared{P: nan, Alpha: r.job.level(), Critical: nan},
		KS:         Test{P: nan}, AD: Test{P: nan}, CvM: Test{P: nan}, Close: true, Adequate: true,
	}}
	for _, f := range families {
		r.Skipped = append(r.Skipped, Skip{f.name, "every value is the same"})
	}
	r.Chosen, r.Distribution = "constant", d
	if r.Verdict = "Use constant: every value is " + units.Number(value) + "."; r.N == 1 {
		r.Verdict = "Use constant: one value says nothing about how much they vary, so measure more if you can."
	}
	return nil
}

// adopt makes c the result's choice.
func (r *Result) adopt(c choice) (err error) {
	if r.chosen = c.candidate; r.chosen != nil {
		r.Chosen, r.Distribution = c.Family, c.Usable
		for _, rival := range c.rivals {
			r.Rivals = append(r.Rivals, rival.Family)
		}
		return nil
	}
	r.Chosen = Empirical
	r.Distribution, r.Warnings, err = r.job.empirical(chosenKnots)
	return err
}

// empirical is the linear empirical model of the pooled samples, mixed with that of each histogram.
func (j *job) empirical(knots int) (dist.Distribution, []datasets.Warning, error) {
	var parts []dist.Distribution
	var weights []float64
	var warnings []datasets.Warning
	add := func(data datasets.Data, factor float64) error {
		o := empirical.Options{Knots: knots}
		// A value between two counts, or two of a few, would be an invention.
		// A histogram's single values are steps already.
		if (j.listed() || j.looksCounted() && !j.records.censored()) && data.Kind() != datasets.KindHistogram {
			o = empirical.Options{Mode: empirical.Resample}
		}
		m, err := empirical.New(data, o)
		if err == nil && factor != 1 {
			m.Distribution, err = dist.Affine(m.Distribution, factor, 0)
		}
		parts, weights = append(parts, m.Distribution), append(weights, m.N)
		warnings = append(warnings, m.Warnings...)
		return err
	}
	if len(j.sources) == 1 && j.direction == "" {
		err := add(j.sources[0].data, 1)
		return parts[0], warnings, err
	}
	var err error
	if sample := j.pooledSample(); sample != nil {
		err = add(sample, 1)
	}
	for _, s := range j.sources {
		if s.histogram != nil {
			err = errors.Join(err, add(s.histogram, s.factor))
		}
	}
	if err != nil || len(parts) == 1 {
		return parts[0], warnings, err
	}
	d, err := dist.Mixture(parts, weights)
	return d, warnings, err
}

// listed reports whether the data are a few values that each recur.
func (p *pool) listed() bool { return p.records.single() != nil && p.records.single().listed() }

// pooledSample is all of the samples as one, or nil if there are none.
func (p *pool) pooledSample() *datasets.Sample {
	var pooled *datasets.Sample
	bounded := slices.ContainsFunc(p.sources, func(s source) bool { return s.sample != nil && s.sample.Bounds != nil })
	for _, s := range p.sources {
		if s.sample == nil {
			continue
		}
		if pooled == nil {
			pooled = &datasets.Sample{Origin: s.sample.Origin}
		}
		for i, x := range s.sample.Values {
			r, count := s.sample.Range(i), 1.0
			if s.sample.Counts != nil {
				count = s.sample.Counts[i]
			}
			pooled.Values, pooled.Counts = append(pooled.Values, x), append(pooled.Counts, count)
			if pooled.Censored = append(pooled.Censored, math.IsInf(r.Upper, 1)); bounded {
				pooled.Bounds = append(pooled.Bounds, r)
			}
		}
	}
	return pooled
}

// Model returns the chosen distribution as a model to save or simulate. With it
// go refits to resampled data, which carry the error of fitting into a
// simulation, and the next-best models, with which a study can test the choice.
func (r *Result) Model(ctx context.Context) (generate.Model, error) {
	if r.job == nil {
		return generate.Model{}, errors.New("only a result of Distributions has a model")
	}
	m := generate.Model{
		Process: r.Distribution, Unit: r.Unit,
		Origin: generate.Origin{Method: r.Chosen, Data: slices.Clone(r.Input)}, Sampling: new(generate.Sampling),
	}
	if finite(r.N) {
		m.Sampling.N = r.N
	}
	for _, f := range r.Fits {
		if f.Family != r.Chosen && f.SameAs == "" && finite(f.Usable.Mean()) && len(m.Alternatives) < alternativeFits {
			m.Alternatives = append(m.Alternatives, f.Usable)
		}
	}
	c := r.chosen
	if c == nil {
		return m, nil
	}
	if m.Origin.Method += " by maximum likelihood"; c.model.method == Moments {
		m.Origin.Method = r.Chosen + " by the method of moments"
	}
	m.Origin.Method += because(r.job.window != nil, ", the whole law from truncated data")
	if d, _, err := r.job.empirical(alternativeKnots); err == nil && r.job.window == nil { // some data have none
		m.Alternatives = append(m.Alternatives, d)
	}
	if finite(r.N) {
		m.Sampling.Replicates = r.job.replicates(ctx, c)
	}
	return m, ctx.Err()
}

func (j *job) replicates(ctx context.Context, c *candidate) (replicates []dist.Process) {
	for _, p := range c.refits(ctx, j.Seed) {
		l, err := c.model.law(p)
		var d dist.Distribution
		if err == nil {
			d, err = l.distribution()
		}
		if err == nil {
			d, err = j.usable(d)
		}
		if err == nil {
			replicates = append(replicates, d)
		}
	}
	return replicates
}
