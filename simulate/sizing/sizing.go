// Package sizing finds the link that traffic needs: the least capacity that
// meets some targets of delay or loss, or the buffer for a given capacity.
//
// [Link] takes a model. The function Size of package fit/traffic takes data, and fits the model first.
//
// The traffic is drawn once, and the same packets are then sent over each link that the search tries, as
// package simulate sends them. If the model was fitted to a trace, the search is repeated on each quarter of a
// few runs of it. The quarters' differences give the range in which the answer for the next period should fall.
package sizing

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate/study"
)

// Options say what the link must do. Only Targets is needed.
type Options struct {
	// Targets are upper bounds, all to be met, on a link's delays, its loss or its utilization.
	// [study.ParseTarget] reads one such as "delay_p99_ms<50".
	Targets []study.Target
	// Buffer is the most bytes that may wait. nil means no limit.
	Buffer *float64
	// Capacity, in bit/s, asks for the buffer instead if it is above 0: the least that meets the
	// targets of loss or, where there are none, the greatest that meets those of delay.
	Capacity float64
	// Users is how many independent copies of the traffic there are, as [generate.Users] makes them,
	// and Scale multiplies the rate of each. For both, 0 means 1.
	Users int
	Scale float64
	// Sizes, unless it is empty, says what packets look like, in place of the traffic's own. Traffic that
	// has none is given the packet mix. A model of counters keeps its bytes, as in [generate.WithPackets].
	Sizes generate.Model
	// Detail adds Curves and ByUsers to the Result, for figures.
	Detail bool
	// Seed fixes the result. Jobs is the number of threads, or 0 for all, and does not affect it.
	Seed uint64
	Jobs int
}

// Check finds what is wrong with the options, whatever the traffic.
func (o Options) Check() error {
	_, err := o.goals()
	return err
}

func (o Options) checkNumbers() error {
	usable := func(x float64) bool { return x >= 0 && x <= math.MaxFloat64 }
	switch {
	case o.Buffer != nil && o.Capacity > 0:
		return errors.New("give Options.Buffer to find the capacity, or Options.Capacity to find the buffer, not both")
	case o.Buffer != nil && !usable(*o.Buffer), !usable(o.Capacity), !usable(o.Scale), o.Users < 0:
		return errors.New("a buffer, a capacity, a scale and a number of users must be finite, and cannot be negative")
	}
	return nil
}

func (o Options) seeksBuffer() bool { return o.Capacity > 0 }

// Link sizes a first-come, first-served link with a tail-drop buffer, for a model of traffic or of gaps.
// The capacity that it finds is always above the traffic's mean bit rate.
func Link(ctx context.Context, model generate.Model, o Options) (*Result, error) {
	z, err := newSizer(model, o)
	if err != nil {
		return nil, err
	}
	r, err := z.size(ctx)
	if err != nil || !o.Detail || o.seeksBuffer() {
		return r, err
	}
	r.ByUsers, err = byUsers(ctx, model, o, r)
	return r, err
}

// A sizer answers one question.
type sizer struct {
	Options
	goals   []goal
	model   generate.Model
	sizes   dist.Process     // nil to keep the model's
	one     generate.Traffic // of one user, as the model has it
	traffic generate.Traffic // of all the users
}

func newSizer(model generate.Model, o Options) (z *sizer, err error) {
	o.Users, o.Scale = max(1, o.Users), cmp.Or(o.Scale, 1)
	z = &sizer{Options: o, model: model}
	if z.goals, err = o.goals(); err != nil {
		return nil, err
	}
	if err := z.takeSizes(); err != nil {
		return nil, fmt.Errorf("Options.Sizes: %w", err)
	}
	if z.one, err = z.model.Arrivals(nil); err == nil {
		z.traffic, err = z.offered(z.one)
	}
	if err != nil {
		return nil, err
	}
	switch mean := bitRate(z.traffic); {
	case !(mean > 0 && mean <= math.MaxFloat64):
		return nil, fmt.Errorf("the traffic's mean bit rate is %s, from which no capacity follows; "+
			"its gaps and its sizes need means that are finite and above 0", units.Number(mean))
	case o.seeksBuffer() && o.Capacity <= mean:
		return nil, fmt.Errorf(
			"a link of %s is overloaded by this traffic, whose mean is %s, and no buffer mends that; "+
				"raise Options.Capacity", units.Format(o.Capacity, units.BitRate), units.Format(mean, units.BitRate))
	}
	return z, nil
}

func (z *sizer) takeSizes() (err error) {
	switch {
	case z.Sizes.Process == nil && z.Sizes.Traffic == nil:
	case generate.FromCounters(z.model.Traffic):
		z.model.Traffic, err = generate.WithPackets(z.model.Traffic, z.Sizes)
	default:
		z.sizes, err = z.Sizes.Bytes()
	}
	return err
}

// offered is what comes to the link if each user sends t.
func (z *sizer) offered(t generate.Traffic) (_ generate.Traffic, err error) {
	sizes := z.sizes
	if sizes == nil && math.IsNaN(t.MeanSize()) {
		sizes = dist.PacketMix()
	}
	if sizes != nil {
		t, err = generate.WithSizes(t, sizes)
	}
	if err == nil {
		t, err = generate.WholeBytes(t)
	}
	if err == nil {
		t, err = generate.Scale(t, z.Scale)
	}
	if err != nil {
		return nil, err
	}
	return generate.Users(t, z.Users)
}

func bitRate(t generate.Traffic) float64 { return 8 * t.Rate() * t.MeanSize() }

// size finds the answer, and then how far it can be trusted.
func (z *sizer) size(ctx context.Context) (*Result, error) {
	layout := z.layOut()
	runs, err := layout.draw(ctx, z.traffic, z.Seed, z.Jobs)
	if err != nil {
		return nil, err
	}
	found, err := z.answer(ctx, runs)
	if err != nil {
		return nil, err
	}
	r, err := z.describe(ctx, runs, layout.bundle, found)
	if err != nil {
		return nil, err
	}
	curves, err := z.curves(ctx, runs, found.setting)
	if err != nil {
		return nil, err
	}
	parts, err := z.solveParts(ctx, layout, found.setting, curves)
	if err != nil {
		return nil, err
	}
	doubts := z.doubts(layout, runs, found, r)
	r.Range, r.Curves, r.Warnings = found.rangeFrom(parts, doubts), curves.finish(doubts.reach), doubts.warnings
	return r, nil
}
