package sizing

import (
	"context"
	"fmt"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/jsonform"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/study"
)

// A Result is a link that meets the targets. Rates are in bit/s, and buffers in bytes.
type Result struct {
	Targets  []study.Target
	Capacity float64
	// Buffer is nil if it needs no limit.
	Buffer *float64
	// BufferSought reports whether the capacity was given, so that Range and Interval are of the buffer.
	BufferSought bool
	// Range is where the answer should fall, nine times in ten, for another observation as long as the one that the
	// model was fitted to. Interval is what the noise of the simulation leaves open, at 95%. For a model that was
	// not fitted, the range is the interval, widened as any Warnings say. An upper end may be +Inf.
	Range, Interval [2]float64
	// Mean is the bit rate of all the users together.
	Mean  float64
	Users int
	// AtMostLoad reports that the targets are met by the slowest link that is offered, which is loaded to 99%.
	AtMostLoad bool
	// SetBySending reports that sending a packet of the mean size takes half or more of the delay that a target allows.
	SetBySending bool
	// Extrapolated reports that a target is rarer than the runs could show.
	Extrapolated bool
	// Metrics are those of the targets, the loss where there is a buffer, and the mean time to send a packet.
	Metrics simulate.Metrics

	// Observed is what the model was fitted to, or nil. CounterInterval is in seconds if that was counters, or else 0.
	Observed        *generate.Observation
	CounterInterval float64
	// Packets is how many were sent over each link that was tried, in so many Runs.
	Packets  int64
	Runs     int
	Seed     uint64
	Warnings []datasets.Warning

	// Curves has each target's metric against what was sought, and ByUsers the capacity
	// against the number of users. They are nil without Options.Detail.
	Curves  []Curve
	ByUsers []Point
}

// Load is the traffic's mean bit rate over the capacity.
func (r Result) Load() float64 { return r.Mean / r.Capacity }

// describe measures the link that was found, and makes sure that it meets the goals which the search did not go by.
func (z *sizer) describe(ctx context.Context, s sample, bundle int, a answer) (*Result, error) {
	link, names := z.station(a.setting), namesOf(z.goals)
	if link.Buffer != nil {
		names = append(names, metric.LossPercent)
	}
	metrics, err := s.send(ctx, link, names)
	if err != nil {
		return nil, err
	}
	for _, g := range ofKind(z.goals, delay) {
		if x := metrics[g.Metric].Mean; z.deciding()[0].kind == loss && z.seeksBuffer() && !g.metBy(x) {
			return nil, fmt.Errorf("no buffer meets every target: the loss needs %s, with which the %s is %s; "+
				"raise Options.Capacity", units.Format(a.setting, units.Size), metric.Of(g.Metric).Label,
				metric.Of(g.Metric).Text(x))
		}
	}
	sending := 8e3 * z.traffic.MeanSize() / link.Capacity
	metrics[metric.TransmissionMeanMs] = exactly(sending)
	bundles, _ := s.totals()
	r := &Result{
		Targets: z.Targets, Capacity: link.Capacity, Buffer: link.Buffer, BufferSought: z.seeksBuffer(),
		Interval: a.interval, Mean: s.mean, Users: z.Users, Metrics: metrics,
		AtMostLoad: !z.seeksBuffer() && a.setting == s.mean/mostLoad, Extrapolated: a.shown > 0,
		CounterInterval: generate.TimeScalesOf(z.model.Traffic).Interval,
		Packets:         int64(bundles) * int64(bundle), Runs: len(s.runs), Seed: z.Seed,
	}
	for _, g := range ofKind(z.goals, delay) {
		r.SetBySending = r.SetBySending || g.countsSending() && 2*sending/1e3 >= g.base()
	}
	if observed, ok := z.model.Observed(); ok {
		r.Observed = &observed
	}
	return r, nil
}

type observedJSON struct {
	Arrivals        float64 `json:"arrivals"`
	Duration        float64 `json:"duration"`
	CounterInterval float64 `json:"counter_interval,omitzero"`
}

// MarshalJSON writes the result under the command's keys, with rates in Mbit/s. The range and
// the interval are range_mbps and interval_mbps for a capacity, and range_bytes and interval_bytes for a buffer.
func (r Result) MarshalJSON() ([]byte, error) {
	const mega = 1e6
	form := struct {
		Capacity       float64            `json:"capacity_mbps"`
		Range          *[2]float64        `json:"range_mbps,omitzero"`
		Interval       *[2]float64        `json:"interval_mbps,omitzero"`
		Buffer         *float64           `json:"buffer_bytes"`
		BufferRange    *[2]float64        `json:"range_bytes,omitzero"`
		BufferInterval *[2]float64        `json:"interval_bytes,omitzero"`
		Mean           float64            `json:"mean_mbps"`
		Load           float64            `json:"load"`
		Users          int                `json:"users"`
		Targets        []string           `json:"targets"`
		Extrapolated   bool               `json:"extrapolated"`
		Metrics        simulate.Metrics   `json:"metrics"`
		Observed       *observedJSON      `json:"observed"`
		Packets        int64              `json:"packets"`
		Runs           int                `json:"runs"`
		Seed           uint64             `json:"seed"`
		Warnings       []datasets.Warning `json:"warnings"`
	}{
		Capacity: r.Capacity / mega, Buffer: r.Buffer, Mean: r.Mean / mega, Load: r.Load(), Users: r.Users,
		Extrapolated: r.Extrapolated, Metrics: r.Metrics, Packets: r.Packets, Runs: r.Runs, Seed: r.Seed,
		Warnings: r.Warnings,
	}
	if r.BufferSought {
		form.BufferRange, form.BufferInterval = &r.Range, &r.Interval
	} else {
		form.Range = &[2]float64{r.Range[0] / mega, r.Range[1] / mega}
		form.Interval = &[2]float64{r.Interval[0] / mega, r.Interval[1] / mega}
	}
	for _, target := range r.Targets {
		form.Targets = append(form.Targets, target.String())
	}
	if o := r.Observed; o != nil {
		form.Observed = &observedJSON{o.Arrivals, o.Duration, r.CounterInterval}
	}
	return jsonform.Marshal(form)
}
