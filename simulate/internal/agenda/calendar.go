package agenda

import (
	"math"
	"math/bits"
	"slices"
)

// A Calendar has the time of each source's next arrival.
//
// It is a tournament: node i holds the lesser of nodes 2i and 2i+1, and the
// sources are the leaves. A change replays one path, with no branch to mispredict.
type Calendar []Appointment

// An Appointment is a TimeKey whose last bits have given way to the index of a source.
type Appointment uint64

// sourceBits are the bits of an Appointment that hold the source, which leaves room for 16,384 of them.
const sourceBits = 1<<14 - 1

// Earliest is the time of the arrival, rounded down by up to 4 parts in 10^12.
func (a Appointment) Earliest() float64 { return math.Float64frombits(uint64(a &^ sourceBits)) }

// Source is the index of the source.
func (a Appointment) Source() int { return int(a & sourceBits) }

// NewCalendar returns a calendar on which none of the sources ever has an arrival.
func NewCalendar(sources int) Calendar {
	leaves := 1 << bits.Len(uint(sources-1))
	return slices.Repeat(Calendar{Never}, 2*leaves)
}

// First is the next arrival of all.
func (c Calendar) First() Appointment { return c[1] }

// Set changes a source's next arrival, and returns the first of all.
func (c Calendar) Set(source int, time float64) Appointment {
	first := Appointment(TimeKey(time)&^sourceBits | uint64(source))
	for at := uint(len(c))/2 + uint(source); ; at /= 2 {
		if c[at] = first; at == 1 {
			return first
		}
		first = min(first, c[at^1])
	}
}
