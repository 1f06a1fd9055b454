package study

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/parallel"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/internal/spread"
)

// Doubt tells what the error of fitting the inputs adds to that of simulating.
// Its metrics are those of the whole scenario, under a link's names too if it has only links.
type Doubt struct {
	Draws int `json:"draws"`
	// UnstableShare is the share of the draws under which some queue grows without bound.
	UnstableShare float64 `json:"unstable_share"`
	// Inputs are the fitted inputs, by their paths.
	Inputs []Share `json:"inputs"`
	// Simulation is the share of each metric's variance that is the simulation's own noise.
	Simulation map[string]float64 `json:"simulation_share"`
	// AsFitted has the intervals that take the fitted models for the truth.
	AsFitted simulate.Metrics `json:"as_fitted"`
}

// A Share is one input's part in the doubt.
type Share struct {
	Input        string  `json:"input"`
	Observations float64 `json:"observations"`
	// Variance is its share of the variance of each metric of the whole scenario.
	Variance map[string]float64 `json:"variance_share"`
}

// Uncertainty simulates the scenario, and widens every interval by the error of
// fitting its inputs. Each of so many further replications draws its inputs from
// their [generate.Sampling] or, for traffic whose arrivals depend on each other, from excerpts
// of it; 0 asks for 200, or more if the inputs are many. The means stay those of the fitted models.
func Uncertainty(ctx context.Context, s *simulate.Scenario, draws int, o Options) (*simulate.Result, *Doubt, error) {
	o = o.withDefaults()
	inputs, unknown := fittedInputs(s, o.Seed)
	if len(inputs) == 0 {
		return nil, nil, errors.New("no input has a known error of fitting: an expression has none, nor has a trace " +
			"that is replayed; fit the data, and give the model file in their place")
	}
	oneInEachTail := int(math.Round(2 / (1 - confidenceOf(s))))
	least := max(drawsPerInput*len(inputs), oneInEachTail)
	if draws == 0 {
		draws = max(defaultDraws, least)
	}
	if draws < least || draws > maxDraws {
		return nil, nil, fmt.Errorf("these inputs and this confidence need from %s to %s draws, not %s",
			units.Count(least), units.Count(maxDraws), units.Count(draws))
	}
	o.Planned(replicationsOf(s) + int64(draws))
	s, warnings, err := s.Settle(ctx, o.Seed, o.Runner)
	if err != nil {
		return nil, nil, err
	}
	result, err := s.Simulate(ctx, o.Seed, o.Runner)
	if err != nil {
		return nil, nil, err
	}
	if result.Replications < 2 {
		return nil, nil, errors.New("one replication gives no interval to widen: run at least 2")
	}
	e := &ensemble{base: &variant{scenario: s, result: result}, inputs: inputs, draws: make([]draw, draws)}
	runDraw := func(ctx context.Context, i int) error { return e.run(ctx, i, o) }
	if err := parallel.EachContext(ctx, o.Parallel, draws, runDraw); err != nil {
		return nil, nil, err
	}
	doubt := e.widenAll()
	result.Warnings = slices.Concat(warnings, result.Warnings, doubt.warnings(result.Confidence, unknown))
	return result, doubt, nil
}

// An ensemble is a scenario as it was fitted, and as it might have been.
type ensemble struct {
	base   *variant
	inputs []*fitted
	draws  []draw
}

type draw struct {
	moments  [][2]float64 // of each input
	unstable bool
	run      *simulate.Replication // nil if overload ended it
}

func (e *ensemble) run(ctx context.Context, number int, o Options) error {
	d, s := &e.draws[number], e.base.scenario.Clone()
	s.Run.Detail = false
	for _, input := range e.inputs {
		moments, err := input.draw(s, o.Seed, number)
		if err != nil {
			return fmt.Errorf("draw %d of the inputs: %w", number+1, err)
		}
		d.moments = append(d.moments, moments)
	}
	runs, err := o.Runner(ctx, s, o.Seed, number, number+1)
	switch d.unstable = s.Unstable(); {
	case err == nil:
		d.run = runs[0]
	case errors.Is(err, simulate.ErrOverloaded):
		d.unstable = true
	default:
		return fmt.Errorf("draw %d of the inputs: %w", number+1, err)
	}
	return nil
}

// widenAll widens the intervals of the base result, in place.
func (e *ensemble) widenAll() *Doubt {
	result := e.base.result
	doubt := &Doubt{Draws: len(e.draws), Simulation: map[string]float64{}, AsFitted: simulate.Metrics{}}
	unstable := 0
	for _, d := range e.draws {
		if d.unstable {
			unstable++
		}
	}
	doubt.UnstableShare = float64(unstable) / float64(len(e.draws))
	for _, input := range e.inputs {
		share := Share{Input: input.name, Observations: input.sampling.N, Variance: map[string]float64{}}
		doubt.Inputs = append(doubt.Inputs, share)
	}
	maps.Copy(doubt.AsFitted, result.Metrics)
	for name, estimate := range result.Link().Metrics {
		if e.base.scenario.CheckMetric(name) == nil {
			doubt.AsFitted[name] = estimate
		}
	}
	for name, estimate := range doubt.AsFitted {
		wide, shares := e.widen(name, estimate)
		cover(result.Ranges, name, wide)
		if _, ok := result.Metrics[name]; ok {
			result.Metrics[name] = wide
		}
		doubt.Simulation[name] = shares[len(e.inputs)]
		for i := range doubt.Inputs {
			doubt.Inputs[i].Variance[name] = shares[i]
		}
	}
	scopes := map[string]map[string]simulate.Metrics{"sources": result.Sources, "stations": result.Stations}
	for scope, parts := range scopes {
		for part, metrics := range parts {
			for name, estimate := range metrics {
				path := scope + "." + part + "." + name
				metrics[name], _ = e.widen(path, estimate)
				cover(result.Ranges, path, metrics[name])
			}
		}
	}
	return doubt
}

// cover widens a metric's range, if it has one, to hold its interval.
func cover(ranges simulate.Ranges, path string, e simulate.Estimate) {
	if r, ok := ranges[path]; ok {
		ranges[path] = spread.Covering(r, e.Low, e.High)
	}
}

func (d *Doubt) warnings(confidence float64, unknown []string) (warnings []datasets.Warning) {
	if d.UnstableShare > (1-confidence)/2 {
		warnings = append(warnings, datasets.Warnf(warn.Unstable,
			"the data cannot rule out an overload: %s of the draws are unstable, so the upper limits of waits and "+
				"queues only reflect the length of the run; measure more, or add capacity",
			units.Format(d.UnstableShare, units.Share)))
	}
	if len(unknown) > 0 {
		warnings = append(warnings, datasets.Warnf(warn.UnknownError,
			"the intervals leave out the error of %s, which is not known: "+
				"only distributions and traffic that fit saved carry it",
			strings.Join(unknown, " and ")))
	}
	return warnings
}
