package traffic

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/markov"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

func (j *job) fitSizes(ctx context.Context) (err error) {
	options := fit.Options{
		Alpha: j.Gaps.Alpha, For: j.Gaps.For, Bootstrap: fit.NoBootstrap, Seed: j.Gaps.Seed, Jobs: j.Gaps.Jobs,
	}
	sizes := &datasets.Sample{Values: j.trace.Sizes, Elapsed: j.trace.Elapsed}
	if j.trace.SizeUnit == "s" {
		sizes.Unit = "s" // so that they are not taken for counts
	}
	if j.sizes, err = fit.Distributions(ctx, options, sizes); err != nil {
		return err
	}
	if j.sizeModel, err = j.sizes.Model(ctx); err != nil {
		return err
	}
	if j.sizes.Chosen != fit.Empirical || !allWhole(j.trace.Sizes) {
		return nil
	}
	// Packets come in certain sizes, and those between them may be impossible.
	counts := map[float64]float64{}
	for _, size := range j.trace.Sizes {
		if counts[size]++; len(counts) > mostListedSizes {
			return nil
		}
	}
	values := slices.Sorted(maps.Keys(counts))
	weights := make([]float64, len(values))
	for i, size := range values {
		weights[i] = counts[size]
	}
	j.sizeModel.Process, err = dist.Discrete(values, weights)
	return err
}

func allWhole(values []float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return x != math.Trunc(x) })
}

// withSizes makes a model of gaps into traffic, with independent sizes if the trace has any.
func (j *job) withSizes(gaps generate.Model) (m generate.Model, err error) {
	m = generate.Model{Sampling: gaps.Sampling, Alternatives: gaps.Alternatives}
	m.Origin.Method, m.Origin.Variation = gaps.Origin.Method, gaps.Origin.Variation
	if m.Traffic, err = generate.Independent(gaps.Process, j.sizeModel.Process); err != nil || j.sizes == nil {
		return m, err
	}
	m.Origin.Method += "; independent sizes: " + j.sizeModel.Origin.Method
	m.SizeSampling = j.sizeModel.Sampling
	if inBytes(j.trace) {
		m.Traffic, err = generate.WholeBytes(m.Traffic)
	}
	return m, err
}

// inBytes reports whether the sizes are taken for whole bytes. Service times in whole seconds must not be:
// rounding all the shortest up to 1 would raise the load. Failing a unit, a 0 among them gives them away.
func inBytes(t *datasets.Trace) bool {
	unstated := t.SizeUnit == "" && !t.Elapsed && cmp.Or(t.ServiceUnit, "s") == "s"
	return allWhole(t.Sizes) && (t.SizeUnit == "B" || unstated && slices.Min(t.Sizes) > 0)
}

func (j *job) fitIndependent(ctx context.Context) (f fitted, err error) {
	gaps, err := j.gaps.Model(ctx)
	if err != nil {
		return f, err
	}
	gaps.Origin.Method = "independent gaps: " + gaps.Origin.Method
	f.verdict = "The model draws each gap afresh (" + j.gaps.Chosen + ")."
	if j.sizes != nil {
		f.verdict = fmt.Sprintf("The model draws each gap (%s) and each size (%s) afresh.", j.gaps.Chosen,
			j.sizes.Chosen)
	}
	f.model, err = j.withSizes(gaps)
	return f, err
}

func (j *job) enoughFor(what string) error {
	if n := len(j.trace.Times); n < leastArrivals {
		return fmt.Errorf("%s needs at least %d arrivals, and there are %d; use Options.Process=%q",
			what, leastArrivals, n, Independent)
	}
	return nil
}

func (j *job) fitMMPP(ctx context.Context) (f fitted, err error) {
	if err := j.enoughFor("an MMPP"); err != nil {
		return f, err
	}
	// The likelihood of a gap of 0 has no maximum, so any that rounding does not explain count as very short.
	gaps, shortest := j.unroundedGaps(), math.Inf(1)
	for _, gap := range gaps {
		if gap > 0 {
			shortest = min(shortest, gap)
		}
	}
	for i, gap := range gaps {
		gaps[i] = max(gap, shortest/2)
	}
	found, err := markov.FitMMPP(ctx, gaps)
	if err != nil {
		return f, err
	}
	process, err := generate.MMPP(found.Rates, found.Generator)
	if err != nil {
		return f, fmt.Errorf("no MMPP fits these arrivals (%w); use Options.Process=%q", err, Cascade)
	}
	f.verdict = fmt.Sprintf("The model switches at random among %d Poisson rates, from %s to %s a second.",
		len(found.Rates), units.Number(found.Rates[0]), units.Number(slices.Max(found.Rates)))
	f.model, err = j.withSizes(generate.Model{Process: process, Origin: generate.Origin{Method: "mmpp by EM"}})
	return f, err
}

func (j *job) fitCascade(ctx context.Context) (f fitted, err error) {
	if err := j.enoughFor("a cascade"); err != nil {
		return f, err
	}
	f.verdict = "The model is a cascade, which keeps the bursts on every time scale and holds no stretch of the trace."
	f.model.Origin.Method = "cascade, calibrated on a link"
	f.model.Traffic, err = generate.Cascade(ctx, j.trace, j.Gaps.Seed, j.Gaps.Jobs)
	return f, err
}

func (j *job) fitBlocks() (f fitted, err error) {
	length := cmp.Or(j.Block, max(1, math.Round(float64(len(j.trace.Times))/10)))
	f.verdict = "The model resamples stretches of the trace, " + units.Count(length) + " arrivals long on average."
	f.warnings = []datasets.Warning{datasets.Warnf(warn.WholeTrace,
		"this model holds every gap and size of the trace, so share it only where you would share those; "+
			"Options.Process=%q holds none", Cascade)}
	f.model.Origin.Method = "resampled blocks of the whole trace"
	f.model.Traffic, err = generate.Blocks(j.trace, length)
	return f, err
}
