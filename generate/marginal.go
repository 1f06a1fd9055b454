package generate

import (
	"errors"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/empirical"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// Marginal is the long-run law of a single value of the model, in its Unit,
// or of a single gap if it is traffic. It says nothing of their order. Where
// there is no formula it is estimated, always from the same stream, and a warning says so.
func (m Model) Marginal() (dist.Distribution, []datasets.Warning, error) {
	if err := m.check(); err != nil {
		return nil, nil, err
	}
	if gaps, _, ok := Parts(m.Traffic); ok {
		return marginalOrEstimate(gaps, "gaps")
	}
	if m.Traffic == nil {
		return marginalOrEstimate(m.Process, "values")
	}
	gaps, _ := drawTraffic(m.Traffic)
	if !Random(m.Traffic) && len(gaps) > 1 && gaps[0] == 0 { // with timestamps, the first arrival has no gap
		gaps = gaps[1:]
	}
	return estimate(gaps, "gaps", 1/m.Traffic.Rate(), isRecording(m.Traffic), empirical.Linear)
}

// SizeMarginal is like Marginal, for the sizes of traffic.
func (m Model) SizeMarginal() (dist.Distribution, []datasets.Warning, error) {
	if m.Traffic == nil || !hasSizes(m.Traffic) {
		return nil, nil, errors.New("only a traffic model with sizes has a law of sizes")
	}
	if _, sizes, ok := Parts(m.Traffic); ok {
		return marginalOrEstimate(sizes, "sizes")
	}
	_, sizes := drawTraffic(m.Traffic)
	mode := empirical.Linear
	if allWhole(sizes) {
		mode = empirical.Resample
	}
	return estimate(sizes, "sizes", m.Traffic.MeanSize(), isRecording(m.Traffic), mode)
}

func isRecording(t Traffic) bool {
	_, ends := Length(t)
	return ends && !Random(t)
}

func marginalStream() *dist.Stream { return dist.NewStream(1, 0, "marginal") }

func marginalOrEstimate(p dist.Process, what string) (dist.Distribution, []datasets.Warning, error) {
	if law := marginalOf(p); law != nil {
		return law, nil, nil
	}
	values := make([]float64, marginalDraws)
	p.Sampler(marginalStream()).Fill(values)
	return estimate(values, what, p.Mean(), false, empirical.Linear)
}

// drawTraffic takes all of traffic that ends. Of a cascade it takes whole rounds, thinned if they are long.
func drawTraffic(t Traffic) (gaps, sizes []float64) {
	n, ends := Length(t)
	stride := 1
	if c, ok := t.(cascadeTraffic); ok {
		round := c.model.Tables().Arrivals
		n, stride = round*max(1, marginalDraws/round), round/marginalDraws|1
	} else if !ends {
		n = marginalDraws
	}
	source := t.Source(marginalStream())
	someGaps, someSizes := make([]float64, 1024*stride), make([]float64, 1024*stride)
	for done := 0; done < n; done += len(someGaps) {
		for i := range source.Fill(someGaps[:min(n-done, len(someGaps))], someSizes[:min(n-done, len(someGaps))]) {
			if i%stride == 0 {
				gaps, sizes = append(gaps, someGaps[i]), append(sizes, someSizes[i])
			}
		}
	}
	return gaps, sizes
}

// estimate makes a law of values, which is exact if they are all that there are.
func estimate(
	values []float64, what string, mean float64, all bool, mode empirical.Mode,
) (dist.Distribution, []datasets.Warning, error) {
	if err := checkFinite(values, "value", 0); err != nil {
		return nil, nil, err
	}
	if all {
		mode = empirical.Resample
	}
	model, err := empirical.New(&datasets.Sample{Values: values}, empirical.Options{Mode: mode})
	if err != nil || all {
		return model.Distribution, nil, err
	}
	return model.Distribution, []datasets.Warning{datasets.Warnf(warn.Estimated,
		"the law of the model's %s has no formula, so it is estimated from %s of them; their mean is %s, "+
			"and the model's is %s",
		what, units.Count(len(values)), units.Number(model.Distribution.Mean()), units.Number(mean))}, nil
}

// marginalOf is the long-run law of one value of p, or nil if it has no formula.
func marginalOf(p dist.Process) dist.Distribution {
	switch p := p.(type) {
	case dist.Distribution:
		return p
	case interface{ marginal() dist.Distribution }:
		return p.marginal()
	}
	if spec := p.Spec(); spec.Family == affineFamily {
		if inner := marginalOf(spec.Args.Part("of")); inner != nil {
			scale, shift := spec.Args.NumberOr("scale", 1), spec.Args.NumberOr("shift", 0)
			if law, err := dist.Affine(inner, scale, shift); err == nil {
				return law
			}
		}
	}
	return nil
}
