package traffic

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/parallel"
	"github.com/fitq/fitq/simulate"
)

// DefaultLoads are the loads at which models are compared with their trace.
func DefaultLoads() []float64 { return []float64{0.3, 0.5, 0.7, 0.9} }

// A recording is a finite series of arrivals, with a gap before each. Without sizes, each counts as one byte.
type recording struct{ gaps, sizes []float64 }

// record takes up to n arrivals of t.
func record(ctx context.Context, t generate.Traffic, n int, sized bool, s *dist.Stream) (recording, error) {
	const batch = 1024
	gaps, sizes := make([]float64, n), make([]float64, n)
	source, done := t.Source(s), 0
	for got := batch; got == batch && ctx.Err() == nil; done += got {
		end := min(done+batch, n)
		got = source.Fill(gaps[done:end], sizes[done:end])
	}
	if !sized {
		return recording{gaps: gaps[:done]}, ctx.Err()
	}
	return recording{gaps[:done], sizes[:done]}, ctx.Err()
}

func (r recording) replay() (generate.Traffic, error) {
	return generate.Replay(&datasets.Trace{Gaps: r.gaps, Sizes: r.sizes})
}

// bitRate is the mean bit/s of t, in which an arrival is one byte unless sized.
func bitRate(t generate.Traffic, sized bool) float64 {
	if !sized {
		return 8 * t.Rate()
	}
	return 8 * t.Rate() * t.MeanSize()
}

// A bench is a trace and the links through which it and its models are sent.
type bench struct {
	recording
	sized bool
	rate  float64 // the trace's bit/s
	links []simulate.Link
	// targets are those for which each series of arrivals is given the least capacity.
	targets []target
	seed    uint64
	jobs    int
}

// newBench has a link with an unlimited buffer for each load.
func newBench(ctx context.Context, trace *datasets.Trace, loads []float64, seed uint64, jobs int) (*bench, error) {
	replay, err := generate.Replay(trace)
	if err != nil {
		return nil, err
	}
	b := &bench{sized: trace.Sizes != nil, seed: seed, jobs: jobs}
	if b.rate = bitRate(replay, b.sized); !(b.rate > 0) || math.IsInf(b.rate, 0) {
		return nil, errors.New("the trace cannot load a link: " +
			"its arrivals are all at one instant, or its sizes are all 0")
	}
	for _, load := range loads {
		b.links = append(b.links, simulate.Link{Capacity: b.rate / load})
	}
	b.recording, err = record(ctx, replay, len(trace.Times), b.sized, nil)
	return b, err
}

// An outcome is what one link did to one series of arrivals, or the capacity that they need for one target.
type outcome struct{ delay, p90, p99, loss, capacity float64 }

// send gives an outcome of r for every link, and then for every target.
func (b *bench) send(ctx context.Context, r recording) ([]outcome, error) {
	replay, err := r.replay()
	if err != nil {
		return nil, err
	}
	outcomes := make([]outcome, len(b.links)+len(b.targets))
	for i, link := range b.links {
		if outcomes[i], err = b.carry(ctx, link, replay); err != nil {
			return nil, err
		}
	}
	for i, t := range b.targets {
		if outcomes[len(b.links)+i].capacity, err = b.needed(ctx, replay, t); err != nil {
			return nil, err
		}
	}
	return outcomes, nil
}

func (b *bench) carry(ctx context.Context, link simulate.Link, replay generate.Traffic) (outcome, error) {
	got, err := link.Carry(ctx, replay, dist.NewStream(b.seed, 0, "link"))
	if err != nil {
		return outcome{}, err
	}
	delays := got.Delays
	return outcome{delays.Mean(), delays.Quantile(0.9), delays.Quantile(0.99), got.LossPercent, link.Capacity}, nil
}

// runs are the outcomes of a model: a row for each run, and a column for each link and target.
type runs [][]outcome

// run sends count runs of model, each as long as the trace, through every link.
// see is shown each run first, and may change it; it is called from several goroutines.
func (b *bench) run(
	ctx context.Context, model generate.Traffic, count int, see func(run int, r recording),
) (runs, error) {
	if !generate.Random(model) {
		count = 1
	}
	all := make(runs, count)
	err := parallel.Each(ctx, b.jobs, count, func(i int) error {
		r, err := record(ctx, model, len(b.gaps), b.sized, dist.NewStream(b.seed, i, "validation"))
		if err == nil {
			see(i, r)
			all[i], err = b.send(ctx, r)
		}
		return err
	})
	return all, err
}

// column returns one figure of one link from every run, sorted.
func (r runs) column(link int, figure func(outcome) float64) []float64 {
	values := make([]float64, len(r))
	for i, outcomes := range r {
		values[i] = figure(outcomes[link])
	}
	slices.Sort(values)
	return values
}

func meanDelay(o outcome) float64     { return o.delay }
func p99Delay(o outcome) float64      { return o.p99 }
func lossPercent(o outcome) float64   { return o.loss }
func leastCapacity(o outcome) float64 { return o.capacity }

// factor is how many times too high or too low a ratio is. An undefined one is infinitely so.
func factor(ratio float64) float64 {
	if math.IsNaN(ratio) {
		return math.Inf(1)
	}
	return max(ratio, 1/ratio)
}
