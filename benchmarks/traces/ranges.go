package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/sizing"
	"github.com/fitq/fitq/simulate/study"
)

// A forecast is a range from the first half of a trace, and what the second half then showed.
type forecast struct {
	ends  [2]float64
	truth float64
}

// printRanges counts how often the ranges from a model of each trace's first half hold the figures of its second.
func printRanges(ctx context.Context, traces []*trace) error {
	printRow("trace", []string{"capacity: covered", "median width", "mean delay: covered", "median width"})
	fmt.Println("|---|--:|--:|--:|--:|")
	var allCapacities, allDelays []forecast
	for _, t := range traces {
		first, second := t.halves()
		model, err := first.model(ctx)
		if err != nil {
			return err
		}
		capacities, err := forecastCapacities(ctx, model, t.targets(), second.packets)
		if err != nil {
			return err
		}
		delays, err := forecastDelays(ctx, model, first.rate(), second.packets)
		if err != nil {
			return err
		}
		printRow(t.title, slices.Concat(score(capacities), score(delays)))
		allCapacities, allDelays = append(allCapacities, capacities...), append(allDelays, delays...)
	}
	printRow("all", slices.Concat(score(allCapacities), score(allDelays)))
	return nil
}

func forecastCapacities(ctx context.Context, model generate.Model, targets []target, next packets) ([]forecast, error) {
	var forecasts []forecast
	for _, t := range targets {
		o := sizing.Options{Seed: *seed, Targets: []study.Target{{Metric: simulate.MetricSojournP99, Bound: t.bound}}}
		if t.buffer > 0 {
			o.Targets[0], o.Buffer = study.Target{Metric: simulate.MetricLossPercent, Bound: 0.1}, &t.buffer
		}
		r, err := sizing.Link(ctx, model, o)
		if err != nil {
			return nil, err
		}
		forecasts = append(forecasts, forecast{r.Range, 8 * t.needs(next)})
	}
	return forecasts, nil
}

// forecastDelays is for links that the first half, of that many bytes a second, loads to 0.3 and to 0.7.
func forecastDelays(ctx context.Context, model generate.Model, rate float64, next packets) ([]forecast, error) {
	var forecasts []forecast
	for _, load := range []float64{0.3, 0.7} {
		source := simulate.Source{Traffic: &simulate.Input{Model: model}}
		r, err := simulate.Single(source, simulate.Station{Capacity: 8 * rate / load}).Simulate(ctx, *seed, nil)
		if err != nil {
			return nil, err
		}
		forecasts = append(forecasts, forecast{r.Ranges[simulate.MetricSojournMean], meanDelay(rate/load, next)})
	}
	return forecasts, nil
}

func score(forecasts []forecast) []string {
	covered, widths := 0, make([]float64, len(forecasts))
	for i, f := range forecasts {
		if widths[i] = f.ends[1] / f.ends[0]; f.ends[0] <= f.truth && f.truth <= f.ends[1] {
			covered++
		}
	}
	return []string{fmt.Sprintf("%d of %d", covered, len(forecasts)), number(median(widths)) + "×"}
}
