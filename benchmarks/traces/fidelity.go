package main

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/fit/traffic"
	"github.com/fitq/fitq/generate"
)

// printHeldOut brings the model to the second half's mean rate, so that what is judged is its bursts.
// The yardstick is the first half itself, replayed at that rate.
func printHeldOut(ctx context.Context, traces []*trace) error {
	s := newSheet("mean delay: model", "first half", "needed capacity: model", "first half")
	for _, t := range traces {
		first, second := t.halves()
		model, err := first.model(ctx)
		if err != nil {
			return err
		}
		change := second.rate() / first.rate()
		scaled, err := generate.Scale(model.Traffic, change)
		if err != nil {
			return err
		}
		made := draw(scaled, len(second.times), *runs)
		replayed := packets{floats.ScaleTo(slices.Clone(first.times), 1/change, first.times), first.sizes}
		s.add(t.title, worstDelay(second.packets, made...), worstDelay(second.packets, replayed),
			capacities(second.targets(), []packets{second.packets}, made),
			capacities(second.targets(), []packets{second.packets}, []packets{replayed}))
	}
	s.finish()
	return nil
}

// printInSample has independent gaps and sizes as its yardstick.
func printInSample(ctx context.Context, traces []*trace) error {
	s := newSheet("mean delay: model", "independent", "needed capacity: model", "independent")
	for _, t := range traces {
		var delays, needs [2][]float64
		for i, p := range []traffic.Process{traffic.Process(*process), traffic.Independent} {
			model, err := t.modelOf(ctx, p)
			if err != nil {
				return err
			}
			made := draw(model.Traffic, len(t.times), *runs)
			delays[i], needs[i] = worstDelay(t.packets, made...), capacities(t.targets(), []packets{t.packets}, made)
		}
		s.add(t.title, delays[0], delays[1], needs[0], needs[1])
	}
	s.finish()
	return nil
}

// worstDelay is the mean delay of the runs over that of the truth, at the load where they differ most.
func worstDelay(truth packets, made ...packets) []float64 {
	worst := 1.0
	for _, load := range traffic.DefaultLoads() {
		capacity := truth.rate() / load
		if ratio := meanDelay(capacity, made...) / meanDelay(capacity, truth); miss(ratio) > miss(worst) {
			worst = ratio
		}
	}
	return []float64{worst}
}

// capacities are what the runs need over what the truth needs, for each target.
func capacities(targets []target, truth, made []packets) (ratios []float64) {
	for _, t := range targets {
		ratios = append(ratios, t.needs(made...)/t.needs(truth...))
	}
	return ratios
}
