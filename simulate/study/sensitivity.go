package study

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
	"github.com/fitq/fitq/simulate"
)

// A Probe says what [Sensitivity] changes and watches.
type Probe struct {
	// Metric is the mean sojourn by default.
	Metric string
	// Change is the share by which each input grows, and [DefaultChange] if it is 0. It may be negative.
	Change float64
	// Alternatives also tries each input's [generate.Model.Alternatives] in its place.
	Alternatives bool
}

// Influence tells how a metric depends on each input.
type Influence struct {
	Metric     string
	Change     float64
	Confidence float64
	Base       simulate.Estimate // the metric with nothing changed
	Ranges     simulate.Ranges   // with nothing changed; nil unless some traffic was fitted to a trace
	Inputs     []Effect          // the greatest first
	Swaps      []Swap
	Warnings   []datasets.Warning
	// Length and Replications are those of the longest variant, which the others share where they can.
	Length       simulate.Length
	Replications int
	Seed         uint64
}

// An Effect is what changing one input does to the metric.
type Effect struct {
	Input string            `json:"input"`
	Value simulate.Estimate `json:"value"`
	// Change is the metric's, as a share of its base, and Elasticity is that over the input's.
	Change     simulate.Estimate `json:"change"`
	Elasticity simulate.Estimate `json:"elasticity"`
	Verdict    Verdict           `json:"verdict"`
	// Certain reports whether the whole interval of the elasticity has that verdict.
	Certain bool `json:"certain"`
}

// A Swap is what another model of one input does to the metric.
type Swap struct {
	Input  string            `json:"input"`
	Model  string            `json:"model"`
	Value  simulate.Estimate `json:"value"`
	Change simulate.Estimate `json:"change"`
	// Matters reports whether the metric moves by more than the probe's Change, and by more than the noise.
	Matters bool `json:"matters"`
}

// A Verdict classes an elasticity by its size.
type Verdict string

// The verdicts.
const (
	Low          Verdict = "low"          // below 0.5
	Proportional Verdict = "proportional" // from 0.5 to 1.5
	High         Verdict = "high"         // above 1.5, or beyond measuring
)

func verdictOf(elasticity float64) Verdict {
	switch size := math.Abs(elasticity); {
	case size < lowElasticity:
		return Low
	case size <= highElasticity:
		return Proportional
	}
	return High
}

// Sensitivity multiplies each model's values and each capacity, one at a time, by 1 + p.Change.
func Sensitivity(ctx context.Context, s *simulate.Scenario, p Probe, o Options) (*Influence, error) {
	o = o.withDefaults()
	p.Metric, p.Change = cmp.Or(p.Metric, metric.SojournMean), cmp.Or(p.Change, DefaultChange)
	if !(p.Change > -1) || math.IsInf(p.Change, 0) {
		return nil, fmt.Errorf("the change is %s: it must be above -100%%", units.Format(p.Change, units.Share))
	}
	if err := s.CheckMetric(p.Metric); err != nil {
		return nil, err
	}
	s = s.Measuring(p.Metric)
	found := &Influence{Metric: p.Metric, Change: p.Change, Seed: o.Seed}
	var warnings []datasets.Warning
	base := &variant{label: "with nothing changed", scenario: s.Clone()}
	scaled, err := found.scaleEach(s)
	if err != nil {
		return nil, err
	}
	var swapped []*variant
	if p.Alternatives {
		if swapped = found.swapEach(s); swapped == nil {
			warnings = append(warnings, datasets.Warnf(warn.NoAlternatives, "no input has other families to try: "+
				"name a data file, or a model file that fit saved, in place of an expression"))
		}
	}
	variants := slices.Concat([]*variant{base}, scaled, swapped)
	longest := shareLength(variants)
	pilots := replicationsOf(base.scenario) - int64(base.scenario.Replications())
	unsettled, err := shareWarmup(ctx, variants, o)
	if err != nil {
		return nil, err
	}
	if err := runAll(ctx, variants, pilots, o); err != nil {
		return nil, err
	}
	found.Length, found.Replications = lengthOf(longest, variants), longest.Replications()

	if base.result == nil {
		return nil, fmt.Errorf("%w even with nothing changed: lower the load, or shorten the run",
			simulate.ErrOverloaded)
	}
	found.Base, found.Confidence = base.estimate(p.Metric), base.result.Confidence
	found.Ranges = base.result.Ranges
	if math.IsNaN(found.Base.Mean) {
		return nil, fmt.Errorf("%s is undefined in every replication: choose another metric, or lengthen the run",
			p.Metric)
	}
	for i, v := range scaled {
		found.Inputs[i].measure(base, v, p)
	}
	for i, v := range swapped {
		found.Swaps[i].measure(base, v, p)
	}
	slices.SortStableFunc(found.Inputs, func(a, b Effect) int {
		return cmp.Compare(-math.Abs(a.Elasticity.Mean), -math.Abs(b.Elasticity.Mean)) // NaN goes first
	})
	found.Warnings = slices.Concat(unsettled, warnings, warningsOf(variants), found.doubts())
	return found, nil
}

// shareWarmup has the first variant's automatic warm-up serve them all, so that each pair covers the same time.
func shareWarmup(ctx context.Context, variants []*variant, o Options) ([]datasets.Warning, error) {
	settled, warnings, err := variants[0].scenario.Settle(ctx, o.Seed, o.Runner)
	if err != nil {
		return nil, err
	}
	for _, v := range variants {
		if run := &v.scenario.Run; run.AutoWarmup {
			run.AutoWarmup, run.Warmup = false, settled.Run.Warmup
		}
	}
	return warnings, nil
}

// scaleEach lists the inputs, and returns a variant for each.
func (f *Influence) scaleEach(s *simulate.Scenario) (variants []*variant, err error) {
	s = s.Clone()
	for _, source := range s.Sources {
		nameSizes(s, source)
	}
	for path := range s.Inputs() {
		f.Inputs = append(f.Inputs, Effect{Input: path})
	}
	for _, station := range s.Stations {
		if station.Capacity > 0 {
			f.Inputs = append(f.Inputs, Effect{Input: "stations." + station.Name + ".capacity"})
		}
	}
	for _, effect := range f.Inputs {
		label := fmt.Sprintf("with %s × %s", effect.Input, units.Number(1+f.Change))
		v := &variant{label: label, scenario: s.Clone()}
		if err := v.scenario.Scale(effect.Input, 1+f.Change); err != nil {
			return nil, fmt.Errorf("%s: %w", v.label, err)
		}
		variants = append(variants, v)
	}
	return variants, nil
}

// swapEach lists the other models of the inputs, and returns a variant for each.
func (f *Influence) swapEach(s *simulate.Scenario) (variants []*variant) {
	for path, in := range s.Inputs() {
		for _, other := range in.Model.Alternatives {
			model, err := mainPart.replaced(in.Model, other)
			if err != nil {
				continue // a family that cannot serve as gaps is no alternative
			}
			name := generate.Model{Process: other, Unit: in.Model.Unit}.String()
			if other.Spec().Family == "piecewise" {
				name = "empirical"
			}
			v := &variant{label: fmt.Sprintf("with %s as %s", path, name), scenario: s.Clone()}
			inputAt(v.scenario, path).Model = model
			f.Swaps, variants = append(f.Swaps, Swap{Input: path, Model: name}), append(variants, v)
		}
	}
	return variants
}

func (e *Effect) measure(base, changed *variant, p Probe) {
	e.Value, e.Change = changed.estimate(p.Metric), relativeChange(base, changed, p.Metric)
	low, high := e.Change.Low/p.Change, e.Change.High/p.Change
	e.Elasticity = simulate.Estimate{Mean: e.Change.Mean / p.Change, Low: min(low, high), High: max(low, high)}
	e.Verdict = verdictOf(e.Elasticity.Mean)
	if math.IsNaN(low) {
		e.Certain = !base.scenario.Random() || changed.result == nil
		return
	}
	endsAgree, sameSign := verdictOf(low) == e.Verdict && verdictOf(high) == e.Verdict, low*high > 0
	e.Certain = endsAgree && (e.Verdict == Low || sameSign) // an interval across 0 holds low values too
}

func (s *Swap) measure(base, swapped *variant, p Probe) {
	s.Value, s.Change = swapped.estimate(p.Metric), relativeChange(base, swapped, p.Metric)
	small, noise := math.Abs(s.Change.Mean) <= math.Abs(p.Change), s.Change.Low <= 0 && s.Change.High >= 0
	s.Matters = !small && !noise
}

// relativeChange estimates the ratio R of the mean rise to the mean base. Its
// error is that of the mean of (rise − R·base)/mean base, by the delta method
// for a ratio estimator (Cochran, Sampling Techniques, chapter 6).
func relativeChange(from, to *variant, metric string) simulate.Estimate {
	base, rise := pairs(from, to, metric)
	if !slices.ContainsFunc(rise, func(d float64) bool { return d != 0 }) {
		return to.interval(rise) // no change, even from a base of 0
	}
	level := stat.Mean(base, nil)
	ratio := stat.Mean(rise, nil) / level
	if level == 0 {
		return simulate.Estimate{Mean: ratio, Low: math.NaN(), High: math.NaN()}
	}
	for r := range rise {
		rise[r] = ratio + (rise[r]-ratio*base[r])/level
	}
	return to.interval(rise)
}

func (f *Influence) doubts() []datasets.Warning {
	if f.Base.Mean == 0 {
		return []datasets.Warning{datasets.Warnf(warn.ZeroMetric,
			"%s is 0 in every replication, so any rise is infinite in proportion: "+
				"choose another metric, or lengthen the run", f.Metric)}
	}
	for _, e := range f.Inputs {
		if !e.Certain {
			return []datasets.Warning{datasets.Warnf(warn.ShortRun, "the noise leaves the verdict on %s open: "+
				"lengthen the run, add replications or make a greater change", e.Input)}
		}
	}
	return nil
}
