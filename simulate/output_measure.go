package simulate

import (
	"cmp"
	"context"
	"math"
)

// An account keeps the ledgers of a source or a station.
type account struct {
	ledger           // of the period that is running
	whole  ledger    // of the periods that are over, but for the warm-up
	open   occupancy // of those who are inside, while a period is being closed
}

// turn closes the period and starts the next. Those who are inside will be
// booked whole when they leave, so it starts in debt by their time so far.
func (a *account) turn(measured bool) {
	if measured {
		a.whole.InSystem = 0
		a.whole.merge(&a.ledger)
	}
	a.ledger = newLedger(a.waits != nil)
	a.add(a.open, -1)
	a.open = occupancy{}
}

// measure runs the network to its end, through the warm-up and any batches.
func (n *network) measure(ctx context.Context) (*replication, error) {
	r := &replication{}
	if n.run.Warmup > 0 {
		if err := n.advance(ctx, n.run.Warmup, n.run.Customers, n.replayed); err != nil {
			return nil, err
		}
		if n.over() {
			return nil, endedEarly(n.engine.now, n.run.Warmup)
		}
		n.cut(false, 0)
	}
	batches := int64(max(1, n.run.Batches))
	start, served, gone := n.run.Warmup, n.served, n.replaysGone
	for b := int64(1); b <= batches && !n.over(); b++ {
		until, servedGoal, goneGoal := n.run.horizon(), n.run.Customers, n.replayed
		switch {
		case b == batches:
		case n.run.Duration > 0:
			until = n.run.Warmup + (until-n.run.Warmup)*float64(b)/float64(batches)
		case servedGoal > 0:
			servedGoal = max(n.served+1, served+(servedGoal-served)*b/batches)
		default:
			goneGoal = max(n.replaysGone+1, gone+(goneGoal-gone)*b/batches)
		}
		if err := n.advance(ctx, until, servedGoal, goneGoal); err != nil {
			return nil, err
		}
		if b == batches && n.run.Drain && n.run.Duration > 0 {
			if err := n.drain(ctx); err != nil {
				return nil, err
			}
		}
		if batch := n.cut(true, start); batches > 1 {
			r.Batches = append(r.Batches, batch)
		}
		start = n.engine.now
	}
	end := n.engine.now
	if !n.over() && !n.draining {
		end = cmp.Or(n.run.Duration, end)
	}
	r.period = n.period(n.run.Warmup, end, n.keepsValues, func(a *account) *ledger { return &a.whole })
	n.shrink(r)
	r.addTimeline(n.chronicle)
	if n.recorder != nil {
		return r, n.recorder.flush()
	}
	return r, nil
}

// drain lets nobody else in, and runs until all who are inside have left.
func (n *network) drain(ctx context.Context) error {
	for range n.crowd.inside {
		n.lingering++
	}
	if n.lingering == 0 {
		return nil
	}
	n.draining = true
	for _, s := range n.sources {
		n.calendar.Set(s.index, math.Inf(1))
		s.noted = true
	}
	return n.advance(ctx, math.Inf(1), 0, 0)
}

// over reports whether the run has reached the count that ends it.
func (n *network) over() bool {
	return n.run.Customers > 0 && n.served >= n.run.Customers || n.replayed > 0 && n.replaysGone >= n.replayed
}

// advance runs until a time, or until a count reaches its goal.
func (n *network) advance(ctx context.Context, until float64, servedGoal, replaysGoneGoal int64) error {
	n.servedGoal, n.replaysGoneGoal = servedGoal, replaysGoneGoal
	if err := n.runUntil(ctx, until); err != nil {
		return err
	}
	if math.IsInf(until, 1) && !n.engine.stopped {
		return errEndless
	}
	return nil
}

// cut ends the period that began at start, and returns it if the run has batches.
func (n *network) cut(measured bool, start float64) (batch period) {
	now := n.engine.now
	for c := range n.crowd.inside {
		s, st, trip := c.flow.source, c.flow.station, c.trip
		if c.state != moving {
			visit := st.sofar(c)
			trip.add(&visit)
			if !c.flow.only {
				st.InSystem++
				st.open.add(occupancy{now - c.entered, visit.wait, visit.service}, 1)
			}
		}
		s.InSystem++
		s.open.add(occupancy{now - c.born, trip.wait, trip.service}, 1)
	}
	var accounts []*account
	for _, s := range n.sources {
		accounts = append(accounts, &s.account)
	}
	for _, st := range n.stations {
		accounts = append(accounts, &st.account)
	}
	for _, a := range accounts {
		a.add(a.open, 1)
	}
	for _, s := range n.sources {
		if s.first.only {
			s.first.station.merge(&s.ledger)
			s.first.station.Arrived -= s.Arrived // which it has counted itself
		}
	}
	if n.run.Batches > 0 {
		batch = n.period(start, now, false, func(a *account) *ledger { return &a.ledger })
	}
	for _, a := range accounts {
		a.turn(measured)
	}
	return batch
}

// period balances one ledger of every account.
func (n *network) period(start, end float64, keepValues bool, of func(*account) *ledger) period {
	p, total := period{Start: start, End: end}, &ledger{}
	for _, s := range n.sources {
		total.merge(of(&s.account))
		p.Sources = append(p.Sources, of(&s.account).stored(keepValues))
	}
	for _, st := range n.stations {
		p.Stations = append(p.Stations, of(&st.account).stored(keepValues))
	}
	p.Total = total.stored(keepValues)
	return p
}
