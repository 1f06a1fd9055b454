// Package study asks questions that take many runs of a scenario: how its
// metrics move over a grid of settings ([Sweep]), which inputs they depend on
// most ([Sensitivity]), which setting is the cheapest to meet a target
// ([Solve]), and how far the error of fitting the inputs leaves them in doubt
// ([Uncertainty]).
//
// Replication r of every variant draws the same random numbers, so two variants
// are compared pair by pair, and most of their noise cancels.
package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/parallel"
	"github.com/fitq/fitq/internal/warn"
	"github.com/fitq/fitq/simulate"
)

// Options say how a study runs. Only Seed affects its results.
type Options struct {
	Seed uint64
	// Runner runs the replications, and is called by up to Parallel goroutines
	// at once. By default a study uses every core of this machine.
	Runner   simulate.Runner
	Parallel int
	// Loader reads the models that settings name. To fit data files, as the command does, use traffic.Loader.
	Loader generate.Loader
	// Planned, if set, is told how many replications the study expects to run in all, whenever that changes.
	Planned func(replications int64)
}

func (o Options) withDefaults() Options {
	if o.Parallel < 1 {
		o.Parallel = runtime.GOMAXPROCS(0)
	}
	if o.Runner == nil {
		o.Runner = simulate.Local(o.Parallel, nil)
	}
	if o.Planned == nil {
		o.Planned = func(int64) {}
	}
	return o
}

// A variant is a scenario, with what sets it apart from the others of its study.
type variant struct {
	label    string
	scenario *simulate.Scenario
	result   *simulate.Result // nil if overload ended the run
}

func (v *variant) run(ctx context.Context, o Options) (err error) {
	v.result, err = v.scenario.Simulate(ctx, o.Seed, o.Runner)
	if err != nil && !errors.Is(err, simulate.ErrOverloaded) {
		return fmt.Errorf("%s: %w", v.label, err)
	}
	return nil
}

// shareLength gives the variants one length, as far as it suits them. It returns the variant with the longest.
func shareLength(variants []*variant) *simulate.Scenario {
	scenarios := make([]*simulate.Scenario, len(variants))
	for i, v := range variants {
		scenarios[i] = v.scenario
	}
	simulate.ShareLength(scenarios...)
	return slices.MaxFunc(scenarios, func(a, b *simulate.Scenario) int {
		return cmp.Compare(a.Run.Duration, b.Run.Duration)
	})
}

// lengthOf describes the length of a study whose longest variant is that one.
func lengthOf(longest *simulate.Scenario, variants []*variant) simulate.Length {
	l := longest.Length()
	for _, v := range variants {
		l.Short = l.Short || v.result != nil && v.result.Length.Short
	}
	differs := func(v *variant) bool {
		return v.scenario.Run.Duration != longest.Run.Duration || v.scenario.Run.Customers != longest.Run.Customers
	}
	switch {
	case !slices.ContainsFunc(variants, differs):
	case l.Chosen:
		l.Reason += " Those that this length does not suit have their own."
	default:
		return simulate.Length{}
	}
	return l
}

// runAll runs the variants, after so many other replications.
func runAll(ctx context.Context, variants []*variant, planned int64, o Options) error {
	for _, v := range variants {
		planned += replicationsOf(v.scenario)
	}
	o.Planned(planned)
	return parallel.EachContext(ctx, o.Parallel, len(variants), func(ctx context.Context, i int) error {
		return variants[i].run(ctx, o)
	})
}

// replicationsOf counts the runs that find an automatic warm-up too.
func replicationsOf(s *simulate.Scenario) int64 {
	if s.Run.AutoWarmup {
		return 2 * int64(s.Replications())
	}
	return int64(s.Replications())
}

func confidenceOf(s *simulate.Scenario) float64 { return cmp.Or(s.Run.Confidence, defaultConfidence) }

// values returns a metric in each replication, or nothing if the variant does not have it.
func (v *variant) values(metric string) []float64 {
	if v.result == nil {
		return nil
	}
	return valuesOf(v.scenario, v.result.Runs, metric)
}

func valuesOf(s *simulate.Scenario, runs []*simulate.Replication, metric string) []float64 {
	values, err := s.Values(runs, metric)
	if err != nil {
		return nil
	}
	return values
}

// interval is the mean of values, with its interval at the variant's confidence.
func (v *variant) interval(values []float64) simulate.Estimate {
	if v.result == nil {
		return simulate.Estimate{Mean: math.NaN(), Low: math.NaN(), High: math.NaN()}
	}
	return simulate.Interval(values, v.result.Confidence)
}

// estimate is NaN if the variant does not have the metric.
func (v *variant) estimate(metric string) simulate.Estimate {
	if v.result == nil {
		return v.interval(nil)
	}
	e, _ := v.result.Lookup(metric)
	return e
}

// pairs returns the pseudo-values of a metric under from, and their rise under to, in the replications that both have.
// Their means are the pooled figure and its rise.
func pairs(from, to *variant, metric string) (base, rise []float64) {
	if from.result == nil || to.result == nil {
		return nil, nil
	}
	common := min(len(from.result.Runs), len(to.result.Runs))
	// A variant that lacks the metric has no values, and so there are no pairs.
	before, _ := from.scenario.PseudoValues(from.result.Runs[:common], metric)
	after, _ := to.scenario.PseudoValues(to.result.Runs[:common], metric)
	for r := range min(len(before), len(after)) {
		d := after[r] - before[r]
		if math.Abs(d) < roundingError*math.Abs(before[r]) {
			d = 0
		}
		if !math.IsNaN(d) {
			base, rise = append(base, before[r]), append(rise, d)
		}
	}
	return base, rise
}

func (v *variant) warnings() []datasets.Warning {
	if v.result == nil {
		return []datasets.Warning{datasets.Warnf(warn.Unstable,
			"a queue is so overloaded that the run was given up, and it has no figures; "+
				"ease the load, shorten the run or raise Run.MaxWaiting")}
	}
	return v.result.Warnings
}

// warningsOf gives each kind of warning once, from the first variant that has it.
func warningsOf(variants []*variant) []datasets.Warning {
	var warnings []datasets.Warning
	where := map[string][]string{}
	for _, v := range variants {
		for _, w := range v.warnings() {
			if where[w.Code] == nil {
				warnings = append(warnings, w)
			}
			where[w.Code] = slices.Compact(append(where[w.Code], v.label))
		}
	}
	for i, w := range warnings {
		labels, others := where[w.Code], ""
		if len(labels) > 1 {
			others = fmt.Sprintf(" (and in %d more of the %d variants)", len(labels)-1, len(variants))
		}
		warnings[i].Message = labels[0] + others + ": " + w.Message
	}
	return warnings
}
