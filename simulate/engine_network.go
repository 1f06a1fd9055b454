package simulate

import (
	"context"
	"math"

	"github.com/fitq/fitq/internal/clock"
	"github.com/fitq/fitq/simulate/internal/agenda"
)

// At one instant, departures come before arrivals, and the monitor looks last.
const (
	departureRank = iota
	arrivalRank
	monitorRank
)

// An event ends a state of a customer. One with no customer is the monitor's.
type event struct {
	customer *customer
	ends     state
}

// A network is one run on the event engine: it moves customers from station to station.
type network struct {
	*plan
	engine Engine[event]
	// Nothing in the network can change a source's arrivals, so they stay off the engine's list, which is then short.
	calendar agenda.Calendar
	sources  []*source
	stations []*station
	crowd    crowd

	// The run pauses when served or replaysGone reaches its goal.
	served, servedGoal           int64
	replaysGone, replaysGoneGoal int64
	failure                      error
	// While it is draining nobody arrives, and it ends when none of those who were inside lingers.
	draining  bool
	lingering int

	keepsValues bool

	chronicle *chronicle
	recorder  *recorder
	monitor   *monitor
}

func newNetwork(p *plan, random streams, o Observer) *network {
	n := &network{plan: p, chronicle: p.chronicle(random.replication), keepsValues: random.keepsValues()}
	n.engine.findSoonest()
	if o.Record != nil {
		n.recorder = &recorder{emit: o.Record}
	}
	if o.Snapshot != nil {
		n.monitor = &monitor{every: o.Monitor, emit: o.Snapshot}
		n.engine.At(0, monitorRank, event{})
	}
	for _, sp := range p.sources {
		n.sources = append(n.sources, newSource(n, sp, random.source(sp)))
	}
	flows := map[[2]int]*flow{}
	for _, sp := range p.stations {
		st := newStation(n, sp, random.station(sp))
		n.stations = append(n.stations, st)
		for _, f := range n.layFlows(st) {
			flows[[2]int{f.source.index, sp.index}] = f
		}
	}
	n.calendar = agenda.NewCalendar(len(n.sources))
	for _, s := range n.sources {
		s.link(func(st *stationPlan) *flow { return flows[[2]int{s.index, st.index}] })
		s.herald.flow, s.noted = s.first, s.replay || n.recorder != nil || n.chronicle != nil
		s.noted = s.noted || p.run.Within != nil
		s.order = n.engine.reserve(arrivalRank)
		n.calendar.Set(s.index, s.times[0])
	}
	return n
}

// runUntil handles every event before a time, unless the engine is stopped first.
func (n *network) runUntil(ctx context.Context, until float64) error {
	n.engine.stopped = n.failure != nil // a source's first batch may have been refused
	w, served, fruitless := watch{since: n.engine.now}, n.served, 0
	for n.step(until) {
		if fruitless += pollEvents; n.served > served || n.run.Duration > 0 || n.replayed > 0 {
			served, fruitless = n.served, 0
		}
		if err := firstError(w.look(ctx, n.engine.now), n.engine.err); err != nil {
			return err
		}
		if fruitless > maxFruitless {
			return errFruitless
		}
	}
	return firstError(n.failure, n.engine.err)
}

// step handles up to pollEvents events, and reports whether there are more.
func (n *network) step(until float64) bool {
	e := &n.engine
	for left := pollEvents; left > 0 && !e.stopped; left-- {
		first := n.calendar.First()
		switch next := e.nextTime(); {
		case clock.Before(next, first.Earliest()) && clock.Before(next, until):
			if event, ok := e.take(); ok && event.ends == serving {
				n.wake(event.customer)
			} else if ok {
				n.handle(event)
			}
		case clock.Before(first.Earliest(), until):
			s := n.sources[first.Source()]
			time, following := s.times[s.at], n.calendar.Set(s.index, s.times[s.at+1])
			// An arrival that is clearly ahead of all else needs no event.
			if time >= e.now && clock.Before(time, following.Earliest()) &&
				clock.Before(time, next) && clock.Before(time, until) {
				e.clock, e.now = clock.At(time), time
				n.arrive(s)
			} else { // it is too close to call, so the engine must put it in order
				n.calendar.Set(s.index, math.Inf(1))
				e.atReserved(time, s.order, event{&s.herald, unborn})
			}
		default:
			e.idle(until)
			return false
		}
	}
	return !e.stopped
}

// alone reports whether surely nothing else is to happen at this instant.
func (n *network) alone() bool {
	return n.engine.alone() && clock.Before(n.engine.now, n.calendar.First().Earliest())
}

// handle takes the rarer events: all but a discipline's.
func (n *network) handle(e event) {
	c := e.customer
	switch e.ends {
	case unborn:
		if s := c.flow.source; !n.draining {
			n.calendar.Set(s.index, s.times[s.at+1])
			n.arrive(s)
		}
	case waiting: // its patience has run out
		st := c.flow.station
		st.release(c)
		st.unbuffer(c)
		st.present--
		st.discipline.remove(c)
		n.drop(c, Abandoned)
	case processing:
		if c.flow.station.delayed--; !c.flow.station.join(c) {
			n.drop(c, Lost)
		}
	case propagating:
		c.flow.station.delayed--
		n.moveOn(c)
	case moving:
		n.enter(c)
	default:
		n.fail(n.monitor.look(n))
	}
}

// fail ends the run, if err is not nil.
func (n *network) fail(err error) {
	if err != nil && n.failure == nil {
		n.failure = err
		n.engine.Stop()
	}
}

// arrive brings a source's next customer into the network. The one after it is on the calendar already.
func (n *network) arrive(s *source) {
	if n.crowd.spare == nil && !n.crowd.grow(n.run.MaxWaiting) {
		n.fail(overflow(n.engine.now, n.run.MaxWaiting))
		return
	}
	c := n.crowd.take()
	c.flow, c.size, c.born, c.trip = s.first, s.sizes[s.at], n.engine.now, delays{}
	s.Arrived++
	s.order = n.engine.reserve(arrivalRank)
	if s.noted {
		n.noteArrival(c, s)
	}
	s.advance()
	n.enter(c)
}

// enter brings a customer to the station of its flow.
func (n *network) enter(c *customer) {
	st := c.flow.station
	st.Arrived++
	c.entered, c.visit = n.engine.now, delays{}
	switch {
	case st.Processing > 0:
		st.delayed++
		c.state, c.visit.processing = processing, st.Processing
		n.engine.After(st.Processing, arrivalRank, event{c, processing})
	case !st.join(c):
		n.drop(c, Lost)
	}
}

// wake hands an event to the discipline that scheduled it, and sends the customer on if its service is complete.
func (n *network) wake(c *customer) {
	f := c.flow
	st := f.station
	if !st.discipline.wake(c) {
		return
	}
	st.present--
	c.visit.service = c.work
	switch {
	case f.errors != nil && f.errors.Float64() < st.ErrorRate:
		n.drop(c, Lost)
	case st.Propagation > 0:
		st.delayed++
		c.state, c.visit.propagation = propagating, st.Propagation
		n.engine.After(st.Propagation, departureRank, event{c, propagating})
	case f.only:
		n.depart(c, &c.visit)
	default:
		n.moveOn(c)
	}
}

// moveOn takes a customer who has been served to its next station, or out of the network.
func (n *network) moveOn(c *customer) {
	f := c.flow
	if !f.only {
		f.station.complete(&c.visit, c.size)
	}
	c.trip.add(&c.visit)
	switch next := f.next(); {
	case next == nil:
		n.depart(c, &c.trip)
	case n.alone():
		c.flow = next
		n.enter(c)
	default: // it is an arrival there, and must let this instant's departures go first
		c.flow, c.state = next, moving
		n.engine.After(0, arrivalRank, event{c, moving})
	}
}

// depart takes a customer out of the network served.
func (n *network) depart(c *customer, trip *delays) {
	s := c.flow.source
	if n.served++; n.served == n.servedGoal {
		n.engine.Stop()
	}
	s.complete(trip, c.size)
	if s.noted {
		n.noteExit(c, Served)
	}
	n.crowd.release(c)
}

// drop takes a customer out of the network unserved.
func (n *network) drop(c *customer, how Outcome) {
	f := c.flow
	if !f.only {
		f.station.quit(how, &c.visit)
	}
	c.trip.add(&c.visit)
	f.source.quit(how, &c.trip)
	n.noteExit(c, how)
	n.crowd.release(c)
}

func (n *network) noteArrival(c *customer, s *source) {
	c.unstarted = true
	if n.recorder != nil {
		c.record = n.recorder.open(s.Name, s.times[s.at])
		n.fail(n.recorder.checkBacklog(n.run.MaxWaiting))
	}
	if n.chronicle != nil {
		n.chronicle.mark(n.engine.now, 1)
	}
}

func (n *network) noteExit(c *customer, how Outcome) {
	if n.draining {
		if n.lingering--; n.lingering == 0 {
			n.engine.Stop()
		}
	}
	if c.flow.source.replay {
		if n.replaysGone++; n.replaysGone == n.replaysGoneGoal {
			n.engine.Stop()
		}
	}
	if n.recorder != nil {
		n.fail(n.recorder.close(c.record, n.engine.now, how))
	}
	if n.chronicle != nil {
		n.chronicle.mark(n.engine.now, -1)
	}
}
