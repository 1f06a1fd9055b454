package traffic

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/units"
)

func isCounters(d datasets.Data) bool { return d.Kind() == datasets.KindCounters }

func (o Options) hasSizes() bool { return o.Sizes.Process != nil || o.Sizes.Traffic != nil }

// fitCounters makes a model that follows counters, with several files end to end.
func fitCounters(o Options, data []datasets.Data) (*Result, error) {
	c, err := joinedCounters(data)
	if err != nil {
		return nil, err
	}
	if o.Process != Counters {
		return nil, fmt.Errorf("counters have no single arrivals to fit the process %s to; leave out "+
			"Options.Process and the options that go with it, or leave out datasets.Options.Bytes", o.Process)
	}
	r := &Result{Process: Counters}
	for _, origin := range o.Sizes.Origin.Data {
		r.Warnings = append(r.Warnings, origin.Warnings...)
	}
	model, warnings, err := generate.Counters(c, o.Sizes)
	if err != nil {
		return nil, err
	}
	r.Model.Traffic, r.Warnings = model, append(r.Warnings, warnings...)

	counts, sizes := "bytes", "the default mix of sizes"
	if c.HasPackets {
		counts = "bytes and packets"
	}
	if o.hasSizes() {
		sizes = "the sizes given"
	}
	within := fmt.Sprintf("How they bunch within %s is assumed, so a delay far below that is only a guess; "+
		"a short capture as Options.Sizes would show it", units.Format(c.Step, units.Time))
	if o.Sizes.Traffic != nil {
		sizes, within = "the capture's sizes", "They bunch as the capture's do, on the time scales that it spans"
	}
	r.Model.Origin.Method = "counters, with " + sizes
	r.Verdict = fmt.Sprintf("The model sends the %s that were counted, when they were, with %s. %s.",
		counts, sizes, within)
	return r, nil
}

// joinedCounters puts the intervals of all the data end to end. They must all be counters, and of one kind.
func joinedCounters(data []datasets.Data) (*datasets.Counters, error) {
	var all *datasets.Counters
	for _, d := range data {
		c, ok := d.(*datasets.Counters)
		switch {
		case !ok:
			return nil, fmt.Errorf("the process counters and Options.Sizes need counters, and %s is read as a %s; "+
				"name its columns with datasets.Options.Time and datasets.Options.Bytes", d.From().Name, d.Kind())
		case all == nil:
			all = new(*c)
		case c.HasPackets != all.HasPackets:
			return nil, errors.New("some of the counters have packets and some have not; fit them apart")
		default:
			all.Intervals, all.Step = slices.Concat(all.Intervals, c.Intervals), max(all.Step, c.Step)
		}
	}
	return all, nil
}
