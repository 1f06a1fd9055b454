package simulate

import (
	"context"
	"errors"
	"math"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
)

// A Link is a first-come, first-served link with a tail-drop buffer. It is the
// short way to one run; a [Scenario] gives replications and every metric.
type Link struct {
	// Capacity is in bit/s.
	Capacity float64
	// Buffer is the most bytes that may wait. nil means no limit.
	Buffer *float64
	// Packets and Duration end the run, whichever comes first. A replay needs neither.
	Packets  int64
	Duration float64
	// Warmup is the time before which nothing is measured.
	Warmup float64
}

// A LinkResult is what one run of a Link measured.
type LinkResult struct {
	// Delays run from arrival to the end of transmission.
	Delays      *Tally
	LossPercent float64
	Utilization float64
}

// Carry sends traffic over the link, drawing on s. Sizes are taken as they
// are, whole or not; arrivals that have none are of one byte each.
func (k Link) Carry(ctx context.Context, traffic generate.Traffic, s *dist.Stream) (LinkResult, error) {
	run := Run{Duration: k.Duration, Customers: k.Packets, Warmup: k.Warmup, MaxWaiting: math.MaxInt32}
	station := Station{Name: "link", Capacity: k.Capacity, Buffer: k.Buffer}
	if _, finite := generate.Length(traffic); !finite && k.Packets == 0 && k.Duration == 0 {
		return LinkResult{}, errors.New("the run could never end: give the link a number of packets or a duration")
	}
	if !(k.Capacity > 0) {
		return LinkResult{}, errors.New("a link needs a capacity above 0")
	}
	if err := firstError(station.checkNumbers(), run.check()); err != nil {
		return LinkResult{}, err
	}
	var sizes dist.Sampler
	if math.IsNaN(traffic.MeanSize()) {
		sizes = oneByte{}
	}
	l := newLindley(8/k.Capacity, k.Buffer, 0, run)
	end, err := l.serve(ctx, traffic, s, sizes)
	if err != nil {
		return LinkResult{}, err
	}
	t := l.balance()
	busy := t.Busy / (end - k.Warmup)
	return LinkResult{Delays: l.tally(), LossPercent: percent(t.Lost, t.Arrived), Utilization: busy}, nil
}

type oneByte struct{}

func (oneByte) Fill(out []float64) {
	for i := range out {
		out[i] = 1
	}
}
