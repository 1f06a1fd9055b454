package traffic

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/simulate"
)

// A Need is the least capacity that meets one target.
type Need struct {
	// Metric is "delay_p99_ms" or "loss_percent", and Bound the most that it may be, in the unit of its name.
	Metric string
	Bound  float64
	// Buffer is the bytes that may wait. It is 0, for no limit, with a target of delay.
	Buffer float64
	// Capacity is in bit/s, and never below the trace's mean rate. It is +Inf if
	// no link is fast enough, as when more arrive at one instant than the buffer holds.
	Capacity Comparison
}

// A target is a bound on the 99th percentile of delay, in seconds, or else on loss with a buffer.
type target struct {
	delay, buffer float64
	guess         float64 // the capacity at which a search begins
}

// addTargets adds two targets of delay and one of loss. They are in proportion to the trace's mean gap and
// mean size, so as to suit a restaurant as well as a link, and bursty traffic meets them only at a light load.
func (b *bench) addTargets(ctx context.Context, buffer float64) error {
	delay := math.Pow(10, math.Round(math.Log10(targetGaps*stat.Mean(b.gaps, nil))))
	roomy := float64(targetArrivals)
	if b.sized {
		roomy = max(targetArrivals*stat.Mean(b.sizes, nil), 2*slices.Max(b.sizes))
	}
	replay, err := b.replay()
	for _, t := range []target{{delay: delay}, {delay: 10 * delay}, {buffer: cmp.Or(buffer, roundedUp(roomy))}} {
		if t.guess = b.rate; err == nil {
			t.guess, err = b.needed(ctx, replay, t)
		}
		b.targets = append(b.targets, t)
	}
	return err
}

// needed finds the least capacity at which a replay meets t. It steps
// out from the guess by ever larger factors until the answer is bracketed, and then bisects.
func (b *bench) needed(ctx context.Context, replay generate.Traffic, t target) (float64, error) {
	slowest, fastest := b.rate, mostHeadroom*b.rate
	tooSlow, enough := 0.0, math.Inf(1)
	for capacity, stride := min(t.guess, fastest), firstStride; ; stride *= stride {
		met, err := b.meets(ctx, replay, t, capacity)
		if met {
			enough = capacity
		} else {
			tooSlow = capacity
		}
		switch {
		case err != nil || enough <= max(slowest, capacityPrecision*tooSlow) || tooSlow >= fastest:
			return enough, err
		case tooSlow == 0:
			capacity = max(slowest, enough/stride)
		case math.IsInf(enough, 1):
			capacity = min(fastest, tooSlow*stride)
		default:
			capacity = tooSlow * math.Sqrt(enough/tooSlow)
		}
	}
}

func (b *bench) meets(ctx context.Context, replay generate.Traffic, t target, capacity float64) (bool, error) {
	if t.buffer > 0 {
		o, err := b.carry(ctx, simulate.Link{Capacity: capacity, Buffer: &t.buffer}, replay)
		return o.loss <= targetLoss, err
	}
	o, err := b.carry(ctx, simulate.Link{Capacity: capacity}, replay)
	return o.p99 <= t.delay, err
}

func (t target) need(capacity Comparison) Need {
	if t.buffer > 0 {
		return Need{metric.LossPercent, targetLoss, t.buffer, capacity}
	}
	return Need{metric.DelayP99Ms, 1e3 * t.delay, 0, capacity}
}

// roundedUp keeps two significant digits, and no fraction of a byte.
func roundedUp(bytes float64) float64 {
	unit := max(1, math.Pow(10, math.Floor(math.Log10(bytes))-1))
	return unit * math.Ceil(bytes/unit)
}
