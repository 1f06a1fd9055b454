package study

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
)

// A Trial is one setting that the search simulated.
type Trial struct {
	Value float64 `json:"value"` // in seconds, bytes or bit/s
	Text  string  `json:"text"`
	// Metrics are those of the targets. They are NaN if overload ended the run.
	Metrics simulate.Metrics `json:"metrics"`
	Meets   bool             `json:"meets"`  // every target, by the mean
	Clears  bool             `json:"clears"` // every target, by the whole interval
	// Unbounded reports that a metric which must stay low is infinite in the long run, whatever the run showed.
	Unbounded bool `json:"unbounded,omitzero"`
	// Undecided says why it proves little that the trial Meets the targets, and is otherwise empty.
	Undecided string `json:"undecided,omitzero"`

	variant *variant
	endless []string // the metrics that are Unbounded
}

func (t *Trial) meets(target Target) bool {
	return target.metBy(t.Metrics[target.Metric].Mean) && (target.Above || !slices.Contains(t.endless, target.Metric))
}

func (t *Trial) clears(target Target) bool {
	e := t.Metrics[target.Metric]
	if !t.meets(target) || t.cutShort() {
		return false
	}
	return target.metBy(e.Low) && target.metBy(e.High) || math.IsNaN(e.Low) && !t.variant.scenario.Random()
}

// misses reports whether the whole interval fails the target.
func (t *Trial) misses(target Target) bool {
	e := t.Metrics[target.Metric]
	return !math.IsNaN(e.Low) && !target.metBy(e.Low) && !target.metBy(e.High)
}

// cutShort reports whether the budget left the trial too short for the long run, which flatters a queue.
func (t *Trial) cutShort() bool {
	r := t.variant.result
	return r != nil && r.Length.Chosen && r.Length.Short
}

// doubt says why the trial cannot tell whether it meets a target, although its mean does. It is empty if it can.
func (t *Trial) doubt(target Target) string {
	e, info := t.Metrics[target.Metric], metric.Of(target.Metric)
	// Each is measured from perfection, which for a share that must be high is the whole.
	seen, allowed, worst, end := e.Mean, target.Bound, e.High, e.High
	if whole := 1 / info.Factor; target.Above && info.Dimension == units.Share {
		seen, allowed, worst, end = whole-e.Mean, whole-target.Bound, whole-e.Low, e.Low
	} else if target.Above {
		worst = 0
	}
	switch {
	case t.cutShort():
		return "the default length is too short for the long run"
	case worst > mostDoubt*allowed || seen == 0 && worst > allowed:
		return fmt.Sprintf("the runs show %s of %s, but it may be %s", target.Metric, info.Text(e.Mean), info.Text(end))
	}
	return ""
}

// A test is Trial.meets or Trial.clears.
type test func(*Trial, Target) bool

func (passes test) all(t *Trial, targets []Target) bool {
	return !slices.ContainsFunc(targets, func(target Target) bool { return !passes(t, target) })
}

// try simulates a setting, once.
//
// Near overload the length that a setting calls for is great, and mostly wasted, as the setting fails by far. So a
// glance with a small part of the budget comes first. A queue that has not settled looks better than it is,
// and so a glance can refuse a setting but not accept one.
func (s *search) try(ctx context.Context, value float64) (*Trial, error) {
	if trial := s.trials[value]; trial != nil {
		return trial, nil
	}
	v, err := s.shop.variant(ctx, Setting{s.Path, s.text(value)})
	if err != nil {
		return nil, err
	}
	glance := &variant{label: v.label, scenario: v.scenario.Clone()}
	glance.scenario.Run.Effort = cmp.Or(v.scenario.Run.Effort, 1) * glanceEffort
	if brief, full := glance.scenario.Length(), v.scenario.Length(); brief != full && brief.Period == full.Period {
		trial, err := s.judge(ctx, value, glance)
		if err != nil || trial.Unbounded || slices.ContainsFunc(s.targets, trial.misses) {
			return trial, err
		}
	}
	return s.judge(ctx, value, v)
}

// judge runs a variant, and keeps it as the trial of a value.
func (s *search) judge(ctx context.Context, value float64, v *variant) (*Trial, error) {
	if err := v.run(ctx, s.options); err != nil {
		return nil, err
	}
	trial := &Trial{Value: value, Text: s.text(value), Metrics: simulate.Metrics{}, variant: v}
	for _, target := range s.targets {
		trial.Metrics[target.Metric] = v.estimate(target.Metric)
		// A duration that is given is the question itself, and has an answer even with no long run.
		if !target.Above && v.scenario.Run.Duration == 0 && v.scenario.Unbounded(target.Metric) {
			trial.Unbounded, trial.endless = true, append(trial.endless, target.Metric)
		}
	}
	trial.Meets = test((*Trial).meets).all(trial, s.targets)
	trial.Clears = test((*Trial).clears).all(trial, s.targets)
	for i := 0; i < len(s.targets) && trial.Meets && trial.Undecided == ""; i++ {
		trial.Undecided = trial.doubt(s.targets[i])
	}
	s.trials[value], s.replications = trial, replicationsOf(v.scenario)
	return trial, nil
}
