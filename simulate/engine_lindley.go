package simulate

import (
	"cmp"
	"context"
	"math"
	"sort"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/clock"
)

// refused stands for the wait of a customer who found no room.
const refused = -1

// A lindley is one first-come, first-served server. It needs no event list, as
// each service starts at the later of its arrival and the end of the one
// before (Lindley, 1952). A customer's whole fate is known on arrival:
//
//	wait = max(0, free − arrival)
//	free = arrival + wait + service
type lindley struct {
	perUnit float64 // seconds of service for each unit of size
	buffer  float64 // in units of size; +Inf for no limit
	limit   int     // math.MaxInt for no limit
	run     Run
	// Where the values come from, for the error if one is refused.
	origins       origins
	serviceOrigin origin

	// The server is free from free+carry; carry is what rounding took from free.
	free, carry float64
	// line[head:tail] has everyone who may still be present.
	line       []accepted
	head, tail int
	units      float64 // accepted so far in this busy period

	horizon  float64 // the end of the run, as far as it is known
	finished int64   // how many have been found to finish before it
	ledger
	chronicle *chronicle
	record    func(arrival, start, departure float64, how Outcome) error
}

type accepted struct {
	finish float64
	units  float64 // accepted in the busy period, up to and including this one
}

func newLindley(perUnit float64, buffer *float64, limit int, run Run) *lindley {
	l := &lindley{
		ledger:  newLedger(run.Percentiles != ""),
		perUnit: perUnit, buffer: *cmp.Or(buffer, new(math.Inf(1))), limit: cmp.Or(limit, math.MaxInt),
		run: run, horizon: run.horizon(), line: make([]accepted, 2*lindleyBatch),
		origins: origins{origin{"traffic", "gap"}, origin{"traffic", "size"}},
	}
	if run.Drain {
		l.horizon = math.Inf(1)
	}
	return l
}

// serve runs the traffic, which draws on s, through the server, and returns when the
// run ended. If service is not nil, its values take the place of the sizes.
func (l *lindley) serve(
	ctx context.Context, traffic generate.Traffic, s *dist.Stream, service dist.Sampler,
) (end float64, err error) {
	source, rate, most := traffic.Source(s), traffic.Rate(), l.run.mostArrivals()
	if _, ends := generate.Length(traffic); ends {
		most = math.Inf(1)
	}
	sized := service == nil || !math.IsNaN(traffic.MeanSize())
	var arrivals clock.Clock
	var times, sizes, waits [lindleyBatch]float64
	for drawn, more := 0.0, true; more; drawn += lindleyBatch {
		// Once the last departure is known, so is how many will arrive before it.
		hopeless := l.finished == l.run.Customers && l.horizon*rate > clearlyBeyond*most
		if drawn > most || hopeless {
			return 0, swamped(l.run, "hardly anyone gets through")
		}
		if err := firstError(ctx.Err(), l.makeRoom(arrivals.Now())); err != nil {
			return 0, err
		}
		n := source.Fill(times[:], sizes[:]) // gaps, until the clock has added them up
		err = l.origins.gaps.check(times[:n])
		if sized {
			err = firstError(err, l.origins.sizes.check(sizes[:n]))
		}
		if service != nil {
			service.Fill(sizes[:n])
			err = firstError(err, l.serviceOrigin.check(sizes[:n]))
		}
		if err != nil {
			return 0, err
		}
		arrivals.Times(times[:n], times[:n])
		if l.run.Drain { // nobody comes in after the duration
			n = sort.Search(n, func(i int) bool { return !clock.Before(times[i], l.run.horizon()) })
		}
		l.admit(times[:n], sizes[:n], waits[:n])
		if l.wellInside(times[:n]) {
			l.bookAll(times[:n], sizes[:n], waits[:n])
		} else if more, err = l.bookEach(times[:n], sizes[:n], waits[:n]); err != nil {
			return 0, err
		}
		more = more && n == lindleyBatch
	}
	if math.IsInf(l.horizon, 1) {
		return max(l.run.Duration, l.free+l.carry), nil
	}
	return l.horizon, nil
}

// admit finds how long each arrival waits.
func (l *lindley) admit(times, sizes, waits []float64) {
	// The backlog includes all that waits, so below this much of it there is surely room.
	roomy := l.buffer * l.perUnit * (1 - backlogSlack)
	if l.limit < math.MaxInt {
		roomy = 0
	}
	free, carry, units, tail := l.free, l.carry, l.units, l.tail
	line, perUnit := l.line, l.perUnit
	sizes, waits = sizes[:len(times)], waits[:len(times)]
	for i, time := range times {
		size := sizes[i]
		wait, service := free-time+carry, size*perUnit
		if !clock.Before(time, free+carry) { // a busy period begins
			free, carry, wait, units, l.head = time, 0, 0, 0, tail
		} else if wait+service > roomy && l.full(time, units+size, tail) {
			waits[i] = refused
			continue
		}
		sum := free + service // with its rounding error kept, as in Kahan's summation
		free, carry = sum, carry+(free-sum+service)
		units += size
		line[tail] = accepted{free + carry, units}
		tail++
		waits[i] = wait
	}
	l.free, l.carry, l.units, l.tail = free, carry, units, tail
}

// full reports whether a busy server has no room at a time, for an arrival that would bring its units to those given.
func (l *lindley) full(time, units float64, tail int) bool {
	line, head := l.line, l.head
	for !clock.Before(time, line[head].finish) {
		head++
	}
	l.head = head
	present, wouldWait := tail-head, units-line[head].units // the head is in service, and out of the buffer
	return present >= l.limit || wouldWait > l.buffer
}

// makeRoom forgets those who have left by now, so that the line can hold another batch.
func (l *lindley) makeRoom(now float64) error {
	if l.limit == math.MaxInt && math.IsInf(l.buffer, 1) {
		l.head = l.tail // nobody looks into the line
	}
	present := l.line[l.head:l.tail]
	gone := sort.Search(len(present), func(i int) bool { return clock.Before(now, present[i].finish) })
	present = present[gone:]
	if len(present) > l.run.MaxWaiting {
		return overflow(now, l.run.MaxWaiting)
	}
	if l.head = l.tail - len(present); l.tail+lindleyBatch > len(l.line) {
		if needed := len(present) + lindleyBatch; 3*needed > 2*len(l.line) {
			l.line = make([]accepted, 2*needed)
		}
		l.head, l.tail = 0, copy(l.line, present)
	}
	return nil
}

// wellInside reports whether a batch comes and goes within the measured part of the run, unrecorded.
func (l *lindley) wellInside(times []float64) bool {
	n := len(times)
	if n == 0 || l.record != nil {
		return false
	}
	allGone := max(times[n-1], l.free+l.carry)
	shortOfCount := l.run.Customers == 0 || l.finished+int64(n) < l.run.Customers
	return times[0] >= l.run.Warmup && clock.Before(allGone, l.horizon) && shortOfCount
}

// bookAll is bookEach for a batch that is wellInside. It overwrites waits.
func (l *lindley) bookAll(times, sizes, waits []float64) {
	for i := 0; l.chronicle != nil && i < len(times); i++ {
		if waits[i] > refused {
			l.chronicle.mark(times[i], 1)
			l.chronicle.mark(times[i]+(waits[i]+sizes[i]*l.perUnit), -1)
		}
	}
	for i := 0; (l.waits != nil || l.run.Within != nil) && i < len(times); i++ {
		if waits[i] > refused {
			l.Prompt += l.run.prompt(times[i], times[i]+waits[i])
			l.tallyWait(waits[i])
		}
	}
	var waited, units float64
	served, perUnit := 0, l.perUnit
	sizes = sizes[:len(waits)]
	for i, wait := range waits {
		if wait > refused {
			waited += wait
			units += sizes[i]
			waits[served] = wait + sizes[i]*perUnit
			served++
		}
	}
	l.sojourns.addAll(waits[:served])
	l.finished += int64(served)
	l.Arrived += int64(len(waits))
	l.Lost += int64(len(waits) - served)
	l.Wait += waited
	l.Service += units * perUnit
	l.Bytes += units
}

// bookEach books each arrival, and reports whether the run goes on after them.
func (l *lindley) bookEach(times, sizes, waits []float64) (more bool, err error) {
	for i, time := range times {
		if !clock.Before(time, l.horizon) {
			if math.IsInf(l.horizon, 1) {
				return false, errEndless
			}
			return false, nil
		}
		measured := !clock.Before(time, l.run.Warmup)
		l.Arrived += int64(oneIf(measured))
		start, departure, how := math.NaN(), time, Lost
		if waits[i] == refused {
			l.Lost += int64(oneIf(measured))
		} else {
			start, departure, how = l.book(time, waits[i], sizes[i])
			l.Prompt += l.run.prompt(time, start)
		}
		if l.record != nil {
			if err := l.record(time, start, departure, how); err != nil {
				return false, err
			}
		}
	}
	return true, nil
}

// book books a customer who found room. A time that the run does not reach is NaN.
func (l *lindley) book(arrival, wait, size float64) (start, departure float64, how Outcome) {
	d := delays{wait: wait, service: size * l.perUnit}
	start, departure, how = arrival+wait, arrival+(wait+d.service), Served
	// spent is the customer's time up to a moment.
	spent := func(moment float64) occupancy {
		present := min(max(0, moment-arrival), wait+d.service)
		return occupancy{present, min(present, wait), max(0, present-wait)}
	}
	if l.chronicle != nil {
		l.chronicle.mark(arrival, 1)
	}
	if !clock.Before(departure, l.horizon) {
		l.InSystem++
		l.add(spent(l.horizon), 1)
		l.add(spent(l.run.Warmup), -1)
		// The departure that ends a run still lets the next customer start.
		nextInLine := l.run.Customers > 0 && l.finished == l.run.Customers && l.InSystem == 1
		if !nextInLine && !clock.Before(start, l.horizon) {
			start = math.NaN()
		}
		return start, math.NaN(), Unfinished
	}
	if l.chronicle != nil {
		l.chronicle.mark(departure, -1)
	}
	if !clock.Before(departure, l.run.Warmup) {
		l.complete(&d, size)
		l.add(spent(l.run.Warmup), -1)
	}
	if l.finished++; l.finished == l.run.Customers {
		l.horizon = departure
	}
	return start, departure, how
}
