package generate

import (
	"context"
	"errors"
	"fmt"
	"os"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/empirical"
	"github.com/fitq/fitq/generate/internal/counters"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// Counters is traffic that carries, interval by interval, the bytes and the packets that were counted, and then
// starts again. Time that was not measured is left out. Packets are made as they are needed, so there may be billions.
//
// like says what they look like, as in [WithPackets]. The zero Model gives them the sizes of [dist.PacketMix].
// A series too long for a model file of 64 KiB has its quieter intervals merged, and a warning says so.
func Counters(c *datasets.Counters, like Model) (Traffic, []datasets.Warning, error) {
	packets, err := packetsOf(like)
	if err != nil {
		return nil, nil, err
	}
	model, merging, err := counters.Fit(c, packets)
	if err != nil {
		return nil, nil, err
	}
	var warnings []datasets.Warning
	if merging.Run > 0 {
		warnings = append(warnings, datasets.Warnf(warn.Merged,
			"%s intervals are too many for a model of 64 KiB, so it keeps the busiest %s as they are and merges the "+
				"rest, up to %s at a time; their bytes are kept, but how they fell within each run is drawn afresh, "+
				"as unevenly as it was measured. Fit a shorter stretch to keep every interval",
			units.Count(len(c.Intervals)), units.Count(merging.Kept), units.Count(merging.Run)))
	}
	return countedTraffic{model}, warnings, nil
}

// WithPackets is traffic from [Counters], with the same counts but packets like those of another model.
//
// A model of values gives their sizes in bytes, whose law is tilted to each interval's mean. A model of traffic,
// such as the [Replay] of a short capture, also shows how they bunch within an interval, which is otherwise
// assumed from how the counts vary. The result holds no stretch of the capture.
func WithPackets(t Traffic, like Model) (Traffic, error) {
	switch t := t.(type) {
	case scaled:
		inner, err := WithPackets(t.Traffic, like)
		return scaled{inner, t.factor}, err
	case countedTraffic:
		packets, err := packetsOf(like)
		if err != nil {
			return nil, err
		}
		model, err := t.model.With(packets)
		return countedTraffic{model}, err
	}
	return nil, errors.New("the traffic was not made from counters")
}

// FromCounters reports whether t is traffic from [Counters], at any [Scale].
func FromCounters(t Traffic) bool {
	if quicker, ok := t.(scaled); ok {
		t = quicker.Traffic
	}
	_, counted := t.(countedTraffic)
	return counted
}

// packetsOf takes the law of a model's sizes and, if it is traffic, a run of its packets.
func packetsOf(like Model) (p counters.Packets, err error) {
	switch {
	case like.Traffic == nil && like.Process == nil:
		return counters.Packets{Law: dist.PacketMix()}, nil
	case like.Traffic == nil:
		sizes, err := like.Bytes()
		if err == nil {
			p.Law, _, err = marginalOrEstimate(sizes, "sizes")
		}
		return p, err
	case !hasSizes(like.Traffic):
		return p, errors.New("the capture or traffic beside counters needs a size in bytes for each packet")
	}
	n, ends := Length(like.Traffic)
	if n = min(n, marginalDraws); !ends {
		n = bunchingDraws
	}
	p.Times, p.Sizes = make([]float64, n), make([]float64, n)
	like.Traffic.Source(marginalStream()).Fill(p.Times, p.Sizes)
	if !finite(floats.CumSum(p.Times, p.Times)[n-1]) {
		return p, errors.New("the traffic beside counters has gaps that are too long to add up")
	}
	p.Law, _, err = estimate(p.Sizes, "sizes", 0, true, empirical.Resample)
	return p, err
}

// Packets reads a model of what packets look like, for [Counters]. It is like Model, but takes data as they are:
// a histogram or a sample of sizes, or a capture, which is read with l.Options.
func (l Loader) Packets(ctx context.Context, text string) (Model, error) {
	use := func(data datasets.Data) (m Model, err error) {
		switch data := data.(type) {
		case *datasets.Trace:
			if data.SizeUnit == "s" {
				return m, errors.New("its sizes are times, where bytes are needed")
			}
			m.Origin.Data = []datasets.Origin{data.Origin}
			m.Traffic, err = Replay(data)
		case *datasets.Sample:
			m, _, err = Empirical(data, empirical.Options{Mode: empirical.Resample})
		case *datasets.Histogram:
			m, _, err = Empirical(data, empirical.Options{})
		default:
			err = fmt.Errorf("this is read as %s, where sizes or a capture are needed", data.Kind())
		}
		return m, err
	}
	if _, err := os.Stat(l.locate(text)); err == nil || text == "-" || datasets.IsExample(text) {
		return l.file(ctx, text, l.Options, use)
	}
	return l.Model(ctx, text)
}

// counted makes a model of counters that are named as traffic, as they have no packets to replay.
func (l Loader) counted(ctx context.Context, c *datasets.Counters) (Model, error) {
	if l.Fit != nil {
		return l.Fit(ctx, c)
	}
	traffic, warnings, err := Counters(c, Model{})
	if l.Warn != nil {
		l.Warn(warnings)
	}
	return Model{Traffic: traffic, Origin: Origin{Data: []datasets.Origin{c.Origin}, Method: "counters"}}, err
}

type countedTraffic struct{ model *counters.Model }

func (c countedTraffic) Source(s *dist.Stream) Source { return c.model.Source(s, 0) }
func (c countedTraffic) wholeSizes() bool             { return true }

func (c countedTraffic) Rate() float64 {
	_, packets := c.model.Totals()
	return packets / c.model.Duration()
}

func (c countedTraffic) MeanSize() float64 {
	bytes, packets := c.model.Totals()
	return bytes / packets
}

func (c countedTraffic) String() string {
	return "packets at a mean of " + units.Format(8*c.Rate()*c.MeanSize(), units.BitRate) +
		" that follow counters of " + units.Format(c.model.Tables().Interval, units.Time) +
		" for " + units.Format(c.model.Duration(), units.Time)
}

func (c countedTraffic) timeScales() TimeScales {
	return TimeScales{Period: c.model.Duration(), Interval: c.model.Tables().Interval}
}

func (c countedTraffic) starter() starter {
	return func(s *dist.Stream, at instant) Source { return c.model.Source(s, at.own) }
}

type countersForm counters.Tables

func (c countedTraffic) stored() (string, form) {
	return "counters", new(countersForm(c.model.Tables()))
}

func (*countersForm) leastFormat() int { return 2 }

func (f *countersForm) build() (Traffic, error) {
	model, err := counters.New(counters.Tables(*f))
	if err != nil {
		return nil, err
	}
	return countedTraffic{model}, nil
}
