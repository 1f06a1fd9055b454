package study

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets"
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
	// Undecided says why Best is nil, if that is because the runs cannot tell whether a target is met.
	Undecided  string
	Trials     []Trial // in rising order of value
	Confidence float64
	Warnings   []datasets.Warning
	// AtEnd reports whether Best is the cheap end of the range, so that a wider range may do better.
	AtEnd bool
	// Length and Replications are those of the trial that decided. Each has the length that its own load calls for.
	Length       simulate.Length
	Replications int
	Seed         uint64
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
	solution.Warnings = slices.Concat(search.shop.warnings, search.conclude(solution))
	return solution, nil
}

type search struct {
	Range
	targets []Target
	options Options
	shop    *workshop
	trials  map[float64]*Trial
	// replications is how many the last trial took.
	replications int64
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
		Confidence: confidenceOf(s.shop.base), Seed: s.options.Seed,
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
	s.options.Planned(trials * s.replications)
}

// conclude withdraws an answer that the runs do not bear out, and returns the warnings.
func (s *search) conclude(solution *Solution) []datasets.Warning {
	deciding := solution.Best
	if deciding == nil {
		deciding = s.trials[s.High]
		if solution.Most {
			deciding = s.trials[s.Low]
		}
	}
	v := deciding.variant
	solution.Length, solution.Replications = v.scenario.Length(), v.scenario.Replications()
	if solution.Best == nil {
		warnings := []datasets.Warning{datasets.Warnf(warn.NoSolution,
			"no %s from %s to %s meets the target: widen the range, vary something else, or ease the target",
			s.Path, s.text(s.Low), s.text(s.High))}
		if deciding.Unbounded {
			warnings = append(warnings, warningsOf([]*variant{v})...)
		}
		return warnings
	}
	warnings := warningsOf([]*variant{v})
	if deciding.Undecided != "" {
		solution.Best, solution.AtEnd = nil, false
		solution.Undecided = "at " + deciding.Text + ", " + deciding.Undecided
		warnings = append(warnings, datasets.Warnf(warn.ShortRun,
			"the runs cannot tell whether the target is met: %s; lengthen the run", solution.Undecided))
	}
	return warnings
}
