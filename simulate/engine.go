package simulate

import (
	"context"
	"fmt"
	"math"

	"github.com/fitq/fitq/internal/clock"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate/internal/agenda"
)

// rankShift puts an event's rank above its serial number.
const rankShift = 56

// An Engine is a clock and a list of future events. E is whatever describes an
// event to the routine that handles it: a small struct, a pointer or a func.
// The zero value is ready to use, at time 0, by one goroutine. It allocates
// only when it holds more events than it ever has.
//
// The clock does not drift: ten delays of 0.1 end at exactly 1. Times that
// differ only by rounding error are one instant. Within an instant, events of
// lower rank come first, and those of equal rank in the order of scheduling.
type Engine[E any] struct {
	clock clock.Clock
	now   float64

	future  agenda.Heap // by time
	due     agenda.Heap // the events of this instant, if it has several, by order
	tied    bool        // whether any are due
	soonest uint64      // the agenda.TimeKey of the first event, cancelled or not, once there are slots
	slots   []slot[E]
	spare   int32 // the first slot that is free, or len(slots)

	serial    uint64
	cancelled int // events that are still in a heap, but will not happen
	stopped   bool
	err       error
}

type slot[E any] struct {
	clock clock.Clock
	order uint64 // rank and serial number; 0 once cancelled or spent
	spare int32  // the next that is free, if this one is
	event E
}

// A Timer names a scheduled event, so that it can be cancelled. The zero Timer names none.
type Timer struct {
	order uint64
	slot  int32
}

// Now is the time on the clock.
func (e *Engine[E]) Now() float64 { return e.now }

// Len is the number of events that are yet to happen.
func (e *Engine[E]) Len() int { return e.future.Len() + e.due.Len() - e.cancelled }

// Err reports the first attempt to schedule an event in the past or at an
// undefined time. After one, no more events happen.
func (e *Engine[E]) Err() error { return e.err }

// After schedules an event to happen after a delay. With an infinite delay it never does.
func (e *Engine[E]) After(delay float64, rank uint8, event E) Timer {
	if int(e.spare) == len(e.slots) {
		e.grow()
	}
	at := e.clock
	time := at.Advance(delay)
	if !(delay >= 0 && time <= math.MaxFloat64) {
		return e.At(e.now+delay, rank, event)
	}
	order := e.reserve(rank)
	id := e.store(at, order, event)
	e.soonest = min(e.soonest, agenda.TimeKey(time))
	e.future.Push(agenda.Entry{Key: agenda.TimeKey(time), ID: id})
	return Timer{order, id}
}

// At schedules an event to happen at a time.
func (e *Engine[E]) At(time float64, rank uint8, event E) Timer {
	if math.IsNaN(time) || time < 0 || clock.Before(time, e.now) {
		if e.err == nil {
			e.err = fmt.Errorf("at time %g, an event was scheduled for time %g", e.now, time)
		}
		return Timer{}
	}
	return e.atReserved(time, e.reserve(rank), event)
}

// reserve returns the order of an event that is scheduled now.
func (e *Engine[E]) reserve(rank uint8) uint64 {
	e.serial++
	return uint64(rank)<<rankShift | e.serial
}

func (e *Engine[E]) atReserved(time float64, order uint64, event E) Timer {
	if int(e.spare) == len(e.slots) {
		e.grow()
	}
	time = max(time, e.now)
	id := e.store(clock.At(time), order, event)
	e.soonest = min(e.soonest, agenda.TimeKey(time))
	e.future.Push(agenda.Entry{Key: agenda.TimeKey(time), ID: id})
	return Timer{order, id}
}

// store puts an event in the spare slot, which must exist.
func (e *Engine[E]) store(at clock.Clock, order uint64, event E) int32 {
	id := e.spare
	s := &e.slots[id]
	e.spare, s.clock, s.order, s.event = s.spare, at, order, event
	return id
}

// grow adds a slot.
func (e *Engine[E]) grow() {
	if e.slots == nil {
		e.findSoonest()
	}
	e.slots = append(e.slots, slot[E]{spare: e.spare + 1})
}

// Cancel keeps an event from happening, and reports whether it still would have.
func (e *Engine[E]) Cancel(t Timer) bool {
	if t.order == 0 || int(t.slot) >= len(e.slots) || e.slots[t.slot].order != t.order {
		return false
	}
	e.slots[t.slot] = slot[E]{}
	// The entry stays where it is, until it surfaces or the cancelled ones are the greater part.
	if e.cancelled++; e.cancelled > toleratedCancelled+e.Len()+e.due.Len() {
		e.future.Keep(func(candidate agenda.Entry) bool { return !e.discard(candidate.ID) })
		e.findSoonest()
	}
	return true
}

// discard frees the slot of an event, which has left its heap, if it was cancelled.
func (e *Engine[E]) discard(id int32) bool {
	if e.slots[id].order != 0 {
		return false
	}
	e.slots[id].spare, e.spare = e.spare, id
	e.cancelled--
	return true
}

// Next moves the clock to the next event before until, and returns it. If
// there is none it moves the clock to until, if that is finite, and returns false.
func (e *Engine[E]) Next(until float64) (event E, ok bool) {
	if e.slots == nil {
		e.findSoonest()
	}
	for e.err == nil && !ok {
		if !clock.Before(e.nextTime(), until) {
			e.idle(until)
			break
		}
		event, ok = e.take()
	}
	return event, ok
}

// nextTime is when the next event happens, or earlier if one was cancelled.
func (e *Engine[E]) nextTime() float64 { return math.Float64frombits(e.soonest) }

// take removes the event at nextTime and moves the clock to it, unless it was cancelled.
func (e *Engine[E]) take() (event E, ok bool) {
	if e.tied {
		return e.takeDue()
	}
	first := e.future.Pop()
	e.soonest = e.future.RunnerUp()
	s := &e.slots[first.ID]
	if s.order == 0 {
		e.discard(first.ID)
		return event, false
	}
	if e.clock, e.now = s.clock, first.Time(); !e.alone() {
		e.due.Push(agenda.Entry{Key: s.order, ID: first.ID})
		return e.takeDue()
	}
	return e.spend(s, first.ID), true
}

// takeDue is take for an instant that has several events.
func (e *Engine[E]) takeDue() (event E, ok bool) {
	for e.future.Len() > 0 && !clock.Before(e.now, e.future.Top().Time()) {
		id := e.future.Pop().ID
		e.due.Push(agenda.Entry{Key: e.slots[id].order, ID: id})
	}
	if id := e.due.Pop().ID; !e.discard(id) {
		event, ok = e.spend(&e.slots[id], id), true
	}
	e.findSoonest()
	return event, ok
}

func (e *Engine[E]) findSoonest() {
	switch e.tied = e.due.Len() > 0; {
	case e.tied:
		e.soonest = agenda.TimeKey(e.now)
	case e.future.Len() > 0:
		e.soonest = e.future.Top().Key
	default:
		e.soonest = agenda.Never
	}
}

// spend frees the slot of an event that has left its heap.
func (e *Engine[E]) spend(s *slot[E], id int32) (event E) {
	event, s.event = s.event, event
	s.order, s.spare, e.spare = 0, e.spare, id
	return event
}

// idle moves the clock to until, if that is finite, but not past an event of that instant.
func (e *Engine[E]) idle(until float64) {
	if time := min(until, e.nextTime()); time > e.now && until <= math.MaxFloat64 {
		e.clock, e.now = clock.At(time), time
	}
}

// alone reports whether no other event is to happen at this instant.
func (e *Engine[E]) alone() bool { return clock.Before(e.now, e.nextTime()) }

// Stop makes Run return once the present event has been handled.
func (e *Engine[E]) Stop() { e.stopped = true }

// Run hands each event before until to handle, which may schedule more. It
// returns early after Stop, and with an error when ctx ends, when an event is
// scheduled in the past, or when 20 million events happen at one instant.
func (e *Engine[E]) Run(ctx context.Context, until float64, handle func(E)) error {
	e.stopped = false
	for w := (watch{since: e.now}); ; {
		if err := w.look(ctx, e.now); err != nil {
			return err
		}
		for range pollEvents {
			event, ok := e.Next(until)
			if ok {
				handle(event)
			}
			if !ok || e.stopped {
				return e.err
			}
		}
	}
}

// A watch ends a run whose context has ended or whose clock stands still. It looks once in pollEvents.
type watch struct {
	since float64
	still int // events since then
}

func (w *watch) look(ctx context.Context, now float64) error {
	if w.still += pollEvents; clock.Before(w.since, now) {
		w.since, w.still = now, 0
	}
	if w.still > maxInstantEvents {
		return fmt.Errorf("the run could never end: the clock has stood at %s for %s events",
			units.Format(now, units.Time), units.Count(maxInstantEvents))
	}
	return ctx.Err()
}

// oneIf counts a condition. It compiles to a flag instruction, so there is no branch to mispredict.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
