package generate

import (
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/empirical"
	"github.com/fitq/fitq/internal/warn"
)

// Empirical is [empirical.New] as a Model to save or simulate. It also returns
// what New found about the values or the gaps. A trace with sizes gives
// traffic: itself if it is to be replayed, and otherwise independent gaps and
// sizes, the sizes resampled so that each is one that the trace had.
func Empirical(data datasets.Data, o empirical.Options) (Model, empirical.Model, error) {
	values, err := empirical.New(data, o)
	if err != nil {
		return Model{}, values, err
	}
	m := Model{Origin: Origin{Data: []datasets.Origin{data.From()}, Method: "empirical, " + string(values.Mode)}}
	if values.Mode != empirical.Replay && !math.IsNaN(values.N) {
		m.Sampling = &Sampling{N: values.N}
	}
	switch trace, _ := data.(*datasets.Trace); {
	case trace == nil || trace.Sizes == nil:
		m.Process, m.Unit = values.Distribution, values.Unit
	case values.Mode == empirical.Replay:
		m.ServiceUnit = trace.ServiceUnit
		m.Traffic, err = Replay(trace)
	default:
		err = m.resampleSizes(trace, &values)
	}
	if err != nil {
		return Model{}, values, err
	}
	values.Summary = m.String()
	return m, values, nil
}

// resampleSizes makes m the traffic of gaps and the trace's sizes, drawn apart, and adds a warning to gaps.
func (m *Model) resampleSizes(trace *datasets.Trace, gaps *empirical.Model) error {
	sample := &datasets.Sample{Origin: trace.Origin, Values: trace.Sizes}
	sizes, err := empirical.New(sample, empirical.Options{Mode: empirical.Resample})
	if err != nil {
		return err
	}
	at := len(gaps.Warnings)
	if datasets.Warned(gaps.Warnings, warn.Rounded) { // which stays last, as it is about an option
		at--
	}
	gaps.Warnings = slices.Insert(gaps.Warnings, at, datasets.Warnf(warn.Independent,
		"gaps and sizes are drawn independently, which loses any bursts and so understates delay; "+
			"traffic.Fit gives a traffic model that keeps them"))
	m.ServiceUnit, m.SizeSampling = trace.ServiceUnit, &Sampling{N: sizes.N}
	m.Traffic, err = Independent(gaps.Distribution, sizes.Distribution)
	return err
}
