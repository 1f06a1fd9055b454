package sizing

import (
	"context"
	"math"
	"slices"

	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/parallel"
	"github.com/fitq/fitq/simulate"
)

// station is the link at a setting, which is its capacity or its buffer, whichever is sought.
func (z *sizer) station(setting float64) simulate.Station {
	switch {
	case !z.seeksBuffer():
		return simulate.Station{Capacity: setting, Buffer: z.Buffer}
	case math.IsInf(setting, 1):
		return simulate.Station{Capacity: z.Capacity}
	}
	return simulate.Station{Capacity: z.Capacity, Buffer: &setting}
}

// send simulates the link with each run of the sample as one replication, and returns the metrics that are named.
func (s sample) send(ctx context.Context, link simulate.Station, names []string) (simulate.Metrics, error) {
	input := &simulate.Input{Model: generate.Model{Traffic: s.runs[0]}}
	scenario := simulate.Single(simulate.Source{Traffic: input}, link).Measuring(names...)
	run := &scenario.Run
	run.Customers, run.MaxWaiting, run.Replications = 2*mostHeld, 2*mostHeld, len(s.runs) // a recording ends by itself
	result, err := scenario.Simulate(ctx, 0, s.replicate)
	if err != nil {
		return nil, err
	}
	metrics := simulate.Metrics{}
	for _, name := range names {
		if metrics[name], err = result.Lookup(name); err != nil {
			return nil, err
		}
		switch name {
		case metric.Utilization: // which is known exactly, and ought to count what is lost
			metrics[name] = exactly(s.mean / link.Capacity)
		case metric.DelayMaxMs, metric.SojournMax: // which must hold in every run, and not on their average
			longest, err := scenario.Values(result.Runs, metric.SojournMax)
			if err != nil {
				return nil, err
			}
			metrics[name] = exactly(slices.Max(longest) / metric.Of(name).Factor)
		}
	}
	return metrics, nil
}

func exactly(x float64) simulate.Estimate { return simulate.Estimate{Mean: x, Low: x, High: x} }

// replicate is a [simulate.Runner] that gives each replication its own recording.
func (s sample) replicate(
	ctx context.Context, scenario *simulate.Scenario, seed uint64, from, to int,
) ([]*simulate.Replication, error) {
	all := make([]*simulate.Replication, to-from)
	err := parallel.Each(ctx, s.jobs, len(all), func(i int) error {
		own := scenario.Clone()
		own.Sources[0].Traffic.Model.Traffic = s.runs[from+i]
		one, err := simulate.Local(1, nil)(ctx, own, seed, from+i, from+i+1)
		copy(all[i:], one)
		return err
	})
	return all, err
}

// A question asks for the setting at which a sample meets some goals.
type question struct {
	sample
	goals []goal
	// by is the part of an estimate that must meet its goal.
	by func(simulate.Estimate) float64
	// guess is where the search starts, stride its first step, and tolerance where it stops.
	guess, stride, tolerance float64
}

func byMean(e simulate.Estimate) float64 { return e.Mean }

// solve returns the least capacity or buffer that meets the goals, or +Inf if none does. If a buffer
// is sought by delays, it returns the greatest: +Inf if any will do, and a negative number if none.
func (z *sizer) solve(ctx context.Context, q question) (float64, error) {
	meets := func(setting float64) (bool, error) {
		metrics, err := q.send(ctx, z.station(setting), namesOf(q.goals))
		for _, g := range q.goals {
			if err != nil || !g.metBy(q.by(metrics[g.Metric])) {
				return false, err
			}
		}
		return true, nil
	}
	s := search{guess: q.guess, stride: q.stride, tolerance: q.tolerance}
	if !z.seeksBuffer() {
		s.low, s.high = q.mean/mostLoad, greatestCapacity
		_, least, err := s.bracket(meets)
		return least, err
	}
	// A search goes by factors, so it is for the buffer and one byte more.
	s.low, s.high = 1, greatestBuffer
	byLoss := q.goals[0].kind == loss
	below, above, err := s.bracket(func(x float64) (bool, error) {
		met, err := meets(math.Floor(x) - 1)
		return met == byLoss, err
	})
	if byLoss || math.IsInf(above, 1) {
		return math.Floor(above) - 1, err
	}
	return math.Floor(below) - 1, err
}

// deciding are the goals that the search goes by. A larger buffer lowers loss but raises
// delay, so it goes by loss if it can, and the delays are checked afterwards.
func (z *sizer) deciding() []goal {
	if losses := ofKind(z.goals, loss); z.seeksBuffer() && len(losses) > 0 {
		return losses
	}
	return z.goals
}
