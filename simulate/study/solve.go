package study

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
	"github.com/fitq/fitq/simulate"
)

// A Solution is the outcome of a search for the cheapest setting that meets some targets.
type Solution struct {
	Path    string
	Targets []Target
	// Most reports whether the cheapest setting is the greatest, as for traffic, or the least, as for capacity.
	Most bool
	// Best is the cheapest trial whose means meet the targets, and Safe the
	// cheapest whose whole intervals do. Either is nil if there is none.
	Best, Safe *Trial
	Trials     []Trial // in rising order of value
	Confidence float64
	Warnings   []datasets.Warning
	// AtEnd reports whether Best is the cheap end of the range, so that a wider range may do better.
	AtEnd bool
	// Replications is the number that the scenario asks for.
	Replications int
	Seed         uint64
}

// A Trial is one setting that the search simulated.
type Trial struct {
	Value float64 `json:"value"` // in seconds, bytes or bit/s
	Text  string  `json:"text"`
	// Metrics are those of the targets. They are NaN if overload ended the run.
	Metrics simulate.Metrics `json:"metrics"`
	Meets   bool             `json:"meets"`  // every target, by the mean
	Clears  bool             `json:"clears"` // every target, by the whole interval

	variant *variant
}

func (t *Trial) meets(target Target) bool { return target.metBy(t.Metrics[target.Metric].Mean) }

func (t *Trial) clears(target Target) bool {
	e := t.Metrics[target.Metric]
	if math.IsNaN(e.Low) && !t.variant.scenario.Random() {
		return t.meets(target)
	}
	return target.metBy(e.Low) && target.metBy(e.High)
}

// A test is Trial.meets or Trial.clears.
type test func(*Trial, Target) bool

func (passes test) all(t *Trial, targets []Target) bool {
	return !slices.ContainsFunc(targets, func(target Target) bool { return !passes(t, target) })
}

// Solve bisects the range, in which each target's metric must rise or fall
// steadily. Every trial has the same random numbers, so the noise shifts the
// curve rather than roughening it.
func Solve(ctx context.Context, s *simulate.Scenario, r Range, targets []Target, o Options) (*Solution, error) {
	if len(targets) == 0 {
		return nil, errors.New("there is no target to meet")
	}
	for _, target := range targets {
		s = s.Measuring(target.Metric)
	}
	search := &search{
		Range: r, targets: targets, options: o.withDefaults(),
		shop: newWorkshop(s, o.Loader), trials: map[float64]*Trial{},
	}
	if err := search.validate(ctx); err != nil {
		return nil, err
	}
	solution, err := search.run(ctx)
	if err != nil {
		return nil, err
	}
	for _, trial := range search.trials {
		solution.Trials = append(solution.Trials, *trial)
	}
	slices.SortFunc(solution.Trials, func(a, b Trial) int { return cmp.Compare(a.Value, b.Value) })
	solution.Warnings = slices.Concat(search.shop.warnings, search.warnings(solution))
	return solution, nil
}

type search struct {
	Range
	targets []Target
	options Options
	shop    *workshop
	trials  map[float64]*Trial
}

// validate finds any mistake before the first trial.
func (s *search) validate(ctx context.Context) error {
	if err := s.check(); err != nil {
		return err
	}
	for _, end := range []float64{s.Low, s.High} {
		v, err := s.shop.variant(ctx, Setting{s.Path, s.text(end)})
		for i := 0; i < len(s.targets) && err == nil; i++ {
			err = v.scenario.CheckMetric(s.targets[i].Metric)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *search) run(ctx context.Context) (*Solution, error) {
	most, err := s.wantsMost(ctx)
	if err != nil {
		return nil, err
	}
	solution := &Solution{
		Path: s.Path, Targets: s.targets, Most: most,
		Confidence: confidenceOf(s.shop.base), Replications: s.shop.base.Replications(), Seed: s.options.Seed,
	}
	cheap, dear := s.Low, s.High
	if most {
		cheap, dear = dear, cheap
	}
	if solution.Best, err = s.cheapest(ctx, cheap, dear, (*Trial).meets); err != nil || solution.Best == nil {
		return solution, err
	}
	solution.AtEnd = solution.Best.Value == cheap
	if best := solution.Best; best.Clears {
		solution.Safe = best
	} else if !math.IsNaN(best.Metrics[s.targets[0].Metric].Low) {
		// The trials so far narrow this second search.
		for value, trial := range s.trials {
			if trial.Clears && (value-best.Value)*(dear-value) > 0 {
				dear = value
			}
		}
		solution.Safe, err = s.cheapest(ctx, best.Value, dear, (*Trial).clears)
	}
	return solution, err
}

// wantsMost knows from the path whether more costs more. Where it cannot, the
// question can only be how far the setting may go from the end that is better.
func (s *search) wantsMost(ctx context.Context) (bool, error) {
	parts := strings.Split(s.Path, ".")
	key := s.key()
	isScale := len(parts) == 3 && (key == "scale" || key == "users")
	isArrivalRate := len(parts) == 4 && key == "rate" && parts[0] == "sources" && parts[2] != "sizes"
	switch {
	case s.Most, isScale, isArrivalRate:
		return true, nil
	case slices.Contains([]string{"capacity", "buffer", "servers", "limit"}, key):
		return false, nil
	}
	low, err := s.try(ctx, s.Low)
	if err != nil {
		return false, err
	}
	high, err := s.try(ctx, s.High)
	if err != nil {
		return false, err
	}
	for _, target := range s.targets {
		if low.meets(target) != high.meets(target) {
			return low.meets(target), nil
		}
	}
	first := s.targets[0]
	return (high.Metrics[first.Metric].Mean > low.Metrics[first.Metric].Mean) != first.Above, nil
}

// cheapest returns the trial nearest to cheap that passes every target, or nil.
//
// The targets that pass at dear say how cheap the setting may be. Any other
// can only pass towards cheap, as a delay does with a smaller buffer, so if
// it fails at that bound it fails wherever the rest pass.
func (s *search) cheapest(ctx context.Context, cheap, dear float64, passes test) (*Trial, error) {
	best, err := s.try(ctx, dear)
	if err != nil {
		return nil, err
	}
	bounding := slices.DeleteFunc(slices.Clone(s.targets), func(target Target) bool { return !passes(best, target) })
	failing := cheap
	for len(bounding) > 0 {
		middle, apart := s.between(failing, best.Value)
		if !apart {
			break
		}
		s.plan(failing, best.Value)
		trial, err := s.try(ctx, middle)
		if err != nil {
			return nil, err
		}
		if passes.all(trial, bounding) {
			best = trial
		} else {
			failing = middle
		}
	}
	if failing == cheap {
		trial, err := s.try(ctx, cheap)
		if err != nil || passes.all(trial, s.targets) {
			return trial, err
		}
	}
	if !passes.all(best, s.targets) {
		return nil, nil
	}
	return best, nil
}

// between returns a round value near the middle of two settings, geometric if
// it can be, and whether they are still far enough apart to try it.
func (s *search) between(failing, passing float64) (middle float64, apart bool) {
	low, high := min(failing, passing), max(failing, passing)
	if middle = (low + high) / 2; low >= 0 && passing > 0 {
		middle = min(max(math.Sqrt(low)*math.Sqrt(high), passing/stride), passing*stride)
	}
	if s.whole() {
		return max(low+1, math.Floor(middle)), high-low > 1
	}
	if middle = rounded(middle, trialDigits); s.key() == "buffer" {
		middle = max(low+1, math.Round(middle))
	}
	size := max(math.Abs(low), math.Abs(high))
	inside := low < middle && middle < high
	allButZero := low <= 0 && size <= nearZero*(s.High-s.Low)
	return middle, inside && high-low > tolerance*size && !allButZero
}

// plan reports how many replications the search will have run, if each trial halves what is left.
func (s *search) plan(failing, passing float64) {
	trials := int64(len(s.trials))
	for middle, apart := s.between(failing, passing); apart; middle, apart = s.between(middle, passing) {
		trials++
	}
	s.options.Planned(trials * replicationsOf(s.shop.base))
}

func (s *search) try(ctx context.Context, value float64) (*Trial, error) {
	if trial := s.trials[value]; trial != nil {
		return trial, nil
	}
	v, err := s.shop.variant(ctx, Setting{s.Path, s.text(value)})
	if err == nil {
		err = v.run(ctx, s.options)
	}
	if err != nil {
		return nil, err
	}
	trial := &Trial{Value: value, Text: s.text(value), Metrics: simulate.Metrics{}, variant: v}
	for _, target := range s.targets {
		trial.Metrics[target.Metric] = v.estimate(target.Metric)
	}
	trial.Meets = test((*Trial).meets).all(trial, s.targets)
	trial.Clears = test((*Trial).clears).all(trial, s.targets)
	s.trials[value] = trial
	return trial, nil
}

func (s *search) warnings(solution *Solution) []datasets.Warning {
	if solution.Best == nil {
		return []datasets.Warning{datasets.Warnf(warn.NoSolution,
			"no %s from %s to %s meets the target: widen the range, vary something else, or ease the target",
			s.Path, s.text(s.Low), s.text(s.High))}
	}
	v := solution.Best.variant
	warnings := warningsOf([]*variant{v})
	for _, target := range s.targets {
		scope, isLoss := strings.CutSuffix(target.Metric, metric.LossPercent)
		if !isLoss || target.Above || !v.scenario.Random() {
			continue
		}
		arrived := v.estimate(scope+metric.Arrived).Mean * float64(v.result.Replications)
		if lossesAtBound := arrived * target.Bound / 100; lossesAtBound < fewestLosses {
			warnings = append(warnings, datasets.Warnf(warn.ShortRun,
				"the %s arrivals of all replications are too few to show a loss as rare as %s%%: lengthen the run",
				units.Count(math.Round(arrived)), units.Number(target.Bound)))
		}
	}
	return warnings
}
