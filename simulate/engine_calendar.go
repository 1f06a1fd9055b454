package simulate

import (
	"math"
	"math/bits"
	"slices"

	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/clock"
)

// A source is a Source during one run.
type source struct {
	*sourcePlan
	first *flow
	at    int    // the place of its next arrival in times and sizes
	order uint64 // of that arrival among the events of its instant
	noted bool   // more than its ledger needs to hear of its customers
	account

	// herald stands in for its next customer, when the engine must put that arrival in order.
	herald customer
	supply generate.Source
	clock  clock.Clock
	// The last place repeats the first of the next batch, so that the arrival after next is always known.
	// A time is +Inf where there is no arrival.
	times, sizes [sourceBatch + 1]float64
}

func newSource(p *sourcePlan, supply generate.Source) *source {
	s := &source{sourcePlan: p, supply: supply}
	s.draw(0)
	return s
}

// advance passes over the next arrival.
func (s *source) advance() {
	if s.at++; s.at == sourceBatch {
		s.draw(1)
	}
}

// draw starts a batch, of which the first so many are carried over.
func (s *source) draw(carried int) {
	s.at, s.times[0], s.sizes[0] = 0, s.times[sourceBatch], s.sizes[sourceBatch]
	times := s.times[carried:]
	n := s.supply.Fill(times, s.sizes[carried:])
	s.clock.Times(times[:n], times[:n])
	if n == len(times) && times[n-1] <= math.MaxFloat64 {
		return
	}
	for i, time := range times {
		if i >= n || !(time <= math.MaxFloat64) {
			times[i] = math.Inf(1)
		}
	}
}

// A calendar has the time of each source's next arrival. Nothing in the network
// can change those, so they stay off the engine's list, which is then short.
//
// It is a tournament: node i holds the lesser of nodes 2i and 2i+1, and the
// sources are the leaves. A change replays one path, with no branch to mispredict.
type calendar []appointment

// An appointment is a timeKey whose last bits have given way to the index of a source.
type appointment uint64

// sourceBits covers maxSources.
const sourceBits = 1<<14 - 1

// earliest is the time of the arrival, rounded down by up to 4 parts in 10^12.
func (a appointment) earliest() float64 { return math.Float64frombits(uint64(a &^ sourceBits)) }
func (a appointment) source() int       { return int(a & sourceBits) }

func newCalendar(sources int) calendar {
	return slices.Repeat(calendar{neverKey}, 2<<bits.Len(uint(sources-1)))
}

func (c calendar) first() appointment { return c[1] }

// set changes a source's next arrival, and returns the first of all.
func (c calendar) set(source int, time float64) appointment {
	first := appointment(timeKey(time)&^sourceBits | uint64(source))
	for at := uint(len(c))/2 + uint(source); ; at /= 2 {
		if c[at] = first; at == 1 {
			return first
		}
		first = min(first, c[at^1])
	}
}
