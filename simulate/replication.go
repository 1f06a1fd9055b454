package simulate

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/parallel"
	"github.com/fitq/fitq/internal/units"
)

// A Replication is what one run measured; [Scenario.Values] reads it. It passes through JSON unchanged.
type Replication struct{ data replication }

type replication struct {
	period
	Batches  []period  `json:"batches,omitempty"`
	Timeline *Timeline `json:"timeline,omitempty"`
}

// A format1Tally is the histogram of the sojourns that a journal of format 1 has, if a report was asked for.
type format1Tally struct {
	Count  int64   `json:"count"`
	Min    float64 `json:"min"`
	Max    float64 `json:"max"`
	Tiny   int64   `json:"tiny"`
	First  int     `json:"first"`
	Counts []int64 `json:"counts"`
}

// addTimeline keeps what figures need, if there is a chronicle to show that they are wanted.
func (r *replication) addTimeline(c *chronicle) {
	if c != nil && r.End <= math.MaxFloat64 {
		r.Timeline = c.timeline(r.End)
	}
}

// MarshalJSON implements [json.Marshaler].
func (r Replication) MarshalJSON() ([]byte, error) { return json.Marshal(r.data) }

// UnmarshalJSON implements [json.Unmarshaler].
func (r *Replication) UnmarshalJSON(text []byte) error {
	var stored struct {
		replication
		Sojourns *format1Tally `json:"sojourns"`
	}
	if err := json.Unmarshal(text, &stored); err != nil {
		return err
	}
	data := stored.replication
	if t := stored.Sojourns; t != nil {
		whole := Tally{count: t.Count, min: t.Min, max: t.Max, tiny: t.Tiny, first: t.First, counts: t.Counts}
		data.Total.Sojourns = whole.pack(false)
	}
	if !data.sound() || slices.ContainsFunc(data.Batches, func(batch period) bool { return !batch.sound() }) {
		return errors.New("the replication's histogram is damaged")
	}
	if t := data.Timeline; t != nil && !(t.Step > 0) {
		return errors.New("the replication's timeline is damaged")
	}
	r.data = data
	return nil
}

// A Runner returns the replications from from up to, but not including, to, in
// that order, counting from 0. What one measures depends on nothing but the
// scenario, the seed and its number, so a Runner may compute it anywhere, or
// remember it. An automatic warm-up must first be fixed by [Scenario.Settle],
// without which a run that gives no length has [DefaultCustomers].
type Runner func(ctx context.Context, s *Scenario, seed uint64, from, to int) ([]*Replication, error)

// Local runs up to jobs replications at a time, however many goroutines call
// it. If progress is not nil, it is told how many are done of all that have
// been asked for.
func Local(jobs int, progress func(done, total int64)) Runner {
	slots := make(chan struct{}, max(1, jobs))
	var done, total atomic.Int64
	return func(ctx context.Context, s *Scenario, seed uint64, from, to int) ([]*Replication, error) {
		p, err := s.runnable()
		if err != nil {
			return nil, err
		}
		if p.run.AutoWarmup {
			return nil, errors.New("the warm-up is automatic, and has not been settled")
		}
		runs := make([]*Replication, max(0, to-from))
		threads := cap(slots)
		if p.mayFillMemory() {
			threads = 1
		}
		total.Add(int64(len(runs)))
		err = parallel.EachContext(ctx, threads, len(runs), func(ctx context.Context, i int) (err error) {
			slots <- struct{}{}
			defer func() { <-slots }()
			runs[i], err = p.replicate(ctx, streams{seed, from + i}, Observer{})
			if finished := done.Add(1); progress != nil {
				progress(finished, total.Load())
			}
			return err
		})
		if err != nil {
			return nil, err
		}
		return runs, nil
	}
}

// runnable compiles the scenario, and makes sure that a run of it can end.
func (s *Scenario) runnable() (*plan, error) {
	p, err := s.compile()
	if err != nil {
		return nil, err
	}
	return p, s.locate(firstError(p.checkSize(), p.checkEnds()))
}

func (p *plan) replicate(ctx context.Context, random streams, o Observer) (*Replication, error) {
	if p.run.Spread {
		p = p.joinedAt(random)
	}
	run := p.onEngine
	if p.loneServer() && o.Snapshot == nil {
		run = p.byLindley
	}
	r, err := run(ctx, random, o)
	if err != nil {
		return nil, err
	}
	if !(r.End+r.Total.Present+r.Total.Stays+r.Total.Bytes <= math.MaxFloat64) {
		return nil, errors.New("the times or sizes of the run add up to more than can be written; check their units")
	}
	return &Replication{*r}, nil
}

// chronicle returns nil for a replication that keeps no detail.
func (p *plan) chronicle(replication int) *chronicle {
	if !p.run.Detail || replication >= maxDetailed {
		return nil
	}
	return newChronicle(p.run.Duration)
}

// shrink leaves a replication only as much of its histograms as its figures need.
func (p *plan) shrink(r *replication) {
	defer r.shareHistograms()
	if len(r.Batches) == 0 {
		return
	}
	percents := slices.Sorted(slices.Values(slices.Concat(usualPercents, p.percentiles, []float64{clumpPercent})))
	for _, s := range p.scopes() {
		whole := s.totals(&r.period)
		sojourns, waits := whole.Sojourns.percentiles(percents...), whole.Waits.percentiles(percents...)
		for i := range r.Batches {
			t := s.totals(&r.Batches[i])
			t.Sojourns, t.Waits = t.Sojourns.thinned(sojourns), t.Waits.thinned(waits)
		}
	}
}

// keepsValues reports whether the replication may be among so few customers in all that their percentiles are exact.
func (s streams) keepsValues() bool { return s.replication < mostKept }

func (p *plan) onEngine(ctx context.Context, random streams, o Observer) (*replication, error) {
	return newNetwork(p, random, o).measure(ctx)
}

// loneServer reports whether Lindley's recursion can run the plan.
func (p *plan) loneServer() bool {
	st := p.stations[0]
	return len(p.sources) == 1 && len(p.stations) == 1 && len(p.sources[0].stops) == 1 && p.run.Batches == 0 &&
		st.servers == 1 && st.rule.name == "fcfs" && len(st.next) == 0 && st.patience == nil && st.steps == nil &&
		st.Processing == 0 && st.Propagation == 0 && st.ErrorRate == 0
}

func (p *plan) byLindley(ctx context.Context, random streams, o Observer) (*replication, error) {
	source, st := p.sources[0], p.stations[0]
	l := newLindley(orOne(st.perByte), st.Buffer, st.Limit, p.run)
	l.origins, l.serviceOrigin = source.origins(), st.serviceOrigin(source)
	l.chronicle = p.chronicle(random.replication)
	if o.Record != nil {
		l.record = func(arrival, start, departure float64, how Outcome) error {
			return o.Record(Record{source.Name, arrival, start, departure, how})
		}
	}
	var service dist.Sampler
	if st.service != nil {
		service = st.service[source].Sampler(flowStream(random.station(st), source, "service"))
	}
	end, err := l.serve(ctx, p.traffic(source), random.source(source), service)
	if err != nil {
		return nil, err
	}
	if end < p.run.Warmup {
		return nil, endedEarly(end, p.run.Warmup)
	}
	t := l.stored(random.keepsValues())
	whole := period{Start: p.run.Warmup, End: end, Total: t, Sources: []totals{t}, Stations: []totals{t}}
	r := &replication{period: whole}
	p.shrink(r)
	r.addTimeline(l.chronicle)
	return r, nil
}

func endedEarly(end, warmup float64) error {
	return fmt.Errorf("the run ended at %s, within its warm-up of %s; lengthen the run or shorten the warm-up",
		units.Format(end, units.Time), units.Format(warmup, units.Time))
}
