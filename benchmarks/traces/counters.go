package main

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/empirical"
	"github.com/fitq/fitq/generate"
)

// leastIntervals is how many intervals a trace must fill to be made into counters.
const leastIntervals = 20

// printCounters makes each trace into counters, and a model of those. Beside them it is given the histogram of the
// trace's sizes, or else a capture: the middle tenth of its packets.
func printCounters(_ context.Context, traces []*trace) error {
	for _, step := range []float64{0.1, 1, 10} {
		fmt.Printf("\nCounters of %v s:\n\n", step)
		s := newSheet("needed capacity: with sizes", "with a capture")
		for _, t := range traces {
			if t.duration() < leastIntervals*step {
				continue
			}
			ratios, err := t.fromCounters(step)
			if err != nil {
				return fmt.Errorf("%s: %w", t.title, err)
			}
			s.add(t.title, ratios...)
		}
		if len(s.misses[0]) > 0 {
			s.finish()
		}
	}
	return nil
}

func (t *trace) fromCounters(step float64) (ratios [][]float64, err error) {
	sizes, err := empirical.New(&datasets.Sample{Values: t.sizes}, empirical.Options{Mode: empirical.Resample})
	if err != nil {
		return nil, err
	}
	n := len(t.times)
	from, to := n*9/20, n*11/20
	capture, err := generate.Replay(newTrace(t.title, t.times[from:to], t.sizes[from:to]).data())
	if err != nil {
		return nil, err
	}
	for _, like := range []generate.Model{{Process: sizes.Distribution}, {Traffic: capture}} {
		model, _, err := generate.Counters(t.counters(step), like)
		if err != nil {
			return nil, err
		}
		ratios = append(ratios, capacities(t.targets(), []packets{t.packets}, draw(model, n, *runs)))
	}
	return ratios, nil
}

func (p packets) counters(step float64) *datasets.Counters {
	c := &datasets.Counters{Step: step, HasPackets: true}
	for i := range int(floats.Max(p.times)/step) + 1 {
		c.Intervals = append(c.Intervals, datasets.Interval{Start: float64(i) * step, Length: step})
	}
	for i, time := range p.times {
		in := &c.Intervals[int(time/step)]
		in.Bytes, in.Packets = in.Bytes+p.sizes[i], in.Packets+1
	}
	return c
}
