package simulate

import (
	"context"
	"fmt"
	"math"

	"github.com/fitq/fitq/internal/units"
)

// An Outcome is what became of a customer.
type Outcome string

// The outcomes.
const (
	Served     Outcome = "served"
	Lost       Outcome = "lost"
	Abandoned  Outcome = "abandoned"
	Unfinished Outcome = "unfinished"
)

// A Record is the story of one customer.
type Record struct {
	Source  string
	Arrival float64
	// Start is when its first service began, or NaN if none did.
	Start float64
	// Departure is when it left, served or not, or NaN if it is Unfinished.
	Departure float64
	Outcome   Outcome
}

// A Snapshot is the number of customers at a station, after all that happens at that Time.
type Snapshot struct {
	Time    float64
	Station string
	Number  int
}

// An Observer watches a run, warm-up included. Either function may be nil; an error from one ends the run.
type Observer struct {
	// Record is given every customer, in order of arrival.
	Record func(Record) error
	// Snapshot is given every station at each multiple of Monitor, from time 0.
	Snapshot func(Snapshot) error
	Monitor  float64
}

// Observe runs the replication of that number, the same as [Scenario.Simulate] does, and shows it to o.
func (s *Scenario) Observe(ctx context.Context, seed uint64, replication int, o Observer) error {
	p, err := s.withLength().runnable()
	if err != nil {
		return err
	}
	if o.Snapshot != nil {
		if count := p.expectedLength(p.demand()) / o.Monitor; !(o.Monitor > 0) || count > mostSnapshots {
			return fmt.Errorf("a snapshot every %s makes about %s of them, and the limit is %s; monitor less often",
				units.Format(o.Monitor, units.Time), units.Number(count), units.Number(mostSnapshots))
		}
	}
	p.run.Warmup, p.run.Batches, p.run.Detail = 0, 0, false
	_, err = p.replicate(ctx, streams{seed, replication}, o)
	return err
}

// A recorder holds each record back until those of all earlier arrivals are complete.
type recorder struct {
	emit    func(Record) error
	pending []Record
	first   int64 // the number of pending[0]
}

func (r *recorder) open(source string, arrival float64) int64 {
	r.pending = append(r.pending, Record{source, arrival, math.NaN(), math.NaN(), Unfinished})
	return r.first + int64(len(r.pending)) - 1
}

func (r *recorder) checkBacklog(limit int) error {
	if len(r.pending) <= limit {
		return nil
	}
	return fmt.Errorf("the records go in order of arrival, "+
		"and more than the limit of %s are held up by a customer who came at %s; "+
		"shorten the run or raise Run.MaxWaiting", units.Count(limit), units.Format(r.pending[0].Arrival, units.Time))
}

func (r *recorder) start(number int64, now float64) {
	if record := &r.pending[number-r.first]; math.IsNaN(record.Start) {
		record.Start = max(now, record.Arrival) // within an instant, the clock may be a rounding error behind
	}
}

func (r *recorder) close(number int64, now float64, how Outcome) error {
	record := &r.pending[number-r.first]
	record.Departure, record.Outcome = max(now, record.Arrival), how
	for len(r.pending) > 0 && r.pending[0].Outcome != Unfinished {
		if err := r.emit(r.pending[0]); err != nil {
			return err
		}
		r.pending, r.first = r.pending[1:], r.first+1
	}
	return nil
}

// flush emits what is left at the end of the run.
func (r *recorder) flush() error {
	for _, record := range r.pending {
		if err := r.emit(record); err != nil {
			return err
		}
	}
	return nil
}

type monitor struct {
	emit  func(Snapshot) error
	every float64
	taken float64
}

func (m *monitor) look(n *network) error {
	for _, st := range n.stations {
		if err := m.emit(Snapshot{m.taken * m.every, st.Name, st.present + st.delayed}); err != nil {
			return err
		}
	}
	m.taken++
	n.engine.At(m.taken*m.every, monitorRank, event{})
	return nil
}
