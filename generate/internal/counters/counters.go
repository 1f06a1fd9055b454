// Package counters makes packets of the bytes that were counted in each interval.
//
// An interval is halved again and again, down to a millisecond, and its packets are shared unevenly between the
// halves: a conservative cascade, as in Feldmann, Gilbert and Willinger, "Data networks as cascades" (1998). Only
// one branch of that tree is held at a time, so memory does not depend on the number of packets.
package counters

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Tables is all that a model holds, as a model file has it.
type Tables struct {
	// Interval is the usual length of the counters' intervals, in seconds.
	Interval float64 `json:"interval"`
	// Lengths, Bytes and Packets have an entry for each piece of time, in order. Lengths are in units of Interval,
	// and left out if all are 1. Packets is left out if they were not counted.
	Lengths []float64 `json:"lengths,omitempty"`
	Bytes   []int64   `json:"bytes"`
	Packets []int64   `json:"packets,omitempty"`
	// Sizes are those that packets may have, rising, and Weights how often each does.
	Sizes   []float64 `json:"sizes"`
	Weights []int     `json:"weights"`
	// Roughness is the variance of the imbalance between neighbouring intervals.
	Roughness float64 `json:"roughness"`
	// Levels are the imbalances that were measured, in a capture or in intervals that have been merged.
	Levels []Level `json:"levels,omitempty"`
}

// A Model is Tables that have been checked, and what follows from them.
type Model struct {
	tables Tables
	pieces []piece
	ends   []float64 // the time at which each piece ends
	ladder *ladder
	levels map[int]Level // by Depth

	bytes, packets float64 // in all
}

// A piece is a stretch of time, in seconds, and what arrives in it.
type piece struct{ length, bytes, packets float64 }

// New checks tables, any part of which may be damaged.
func New(t Tables) (*Model, error) {
	if err := t.check(); err != nil {
		return nil, err
	}
	m := &Model{tables: t, ladder: newLadder(t.Sizes, t.Weights), levels: map[int]Level{}}
	for _, level := range t.Levels {
		m.levels[level.Depth] = level
	}
	end := 0.0
	for i := range t.Bytes {
		p := m.piece(i)
		end, m.bytes, m.packets = end+p.length, m.bytes+p.bytes, m.packets+p.packets
		m.pieces, m.ends = append(m.pieces, p), append(m.ends, end)
	}
	if m.packets == 0 {
		return nil, errors.New("no interval has any bytes, so there is no traffic to model")
	}
	return m, nil
}

// piece gives bytes that were counted with no packets as many as their usual size implies.
// It does the same where the two counts cannot both be right, as when they were read an instant apart.
func (m *Model) piece(i int) piece {
	t := &m.tables
	p := piece{length: t.Interval, bytes: float64(t.Bytes[i])}
	if t.Lengths != nil {
		p.length *= t.Lengths[i]
	}
	switch {
	case p.bytes == 0:
	case t.Packets != nil && t.Packets[i] > 0 && t.Packets[i] <= t.Bytes[i]:
		p.packets = float64(t.Packets[i])
	default:
		p.packets = math.Ceil(p.bytes / m.ladder.mean)
		if fewer := p.packets - 1; fewer > 0 && p.bytes/fewer <= m.ladder.largest {
			p.packets = math.Round(p.bytes / m.ladder.mean)
		}
	}
	return p
}

func (t Tables) check() error {
	within := func(low, high float64) func(float64) bool {
		return func(x float64) bool { return x >= low && x <= high }
	}
	counted := func(n int64) bool { return n >= 0 && n <= mostBytes }
	size := func(x float64) bool { return x == math.Trunc(x) && within(1, mostBytes)(x) }
	switch n := len(t.Bytes); {
	case !within(leastInterval, mostInterval)(t.Interval):
		return fmt.Errorf("the interval must be from %v to %v seconds, not %v", leastInterval, mostInterval, t.Interval)
	case (t.Lengths != nil && len(t.Lengths) != n) || (t.Packets != nil && len(t.Packets) != n):
		return errors.New("lengths and packets must each be as long as bytes")
	case !all(t.Lengths, within(1/mostLength, mostLength)):
		return fmt.Errorf("each length must be from %v to %v intervals", 1/mostLength, mostLength)
	case !all(t.Bytes, counted) || !all(t.Packets, counted):
		return errors.New("the bytes and the packets of an interval must be from 0 to 2^53")
	case len(t.Sizes) == 0 || len(t.Sizes) > sizeQuantiles || !all(t.Sizes, size) || !slices.IsSorted(t.Sizes):
		return fmt.Errorf("sizes must be 1 to %d whole numbers of bytes, rising from 1 or more", sizeQuantiles)
	case len(t.Weights) != len(t.Sizes) || !all(t.Weights, func(w int) bool { return w > 0 }):
		return errors.New("each size must have a weight above 0")
	case !within(0, 1)(t.Roughness):
		return errors.New("roughness must be from 0 to 1")
	case !all(t.Levels, Level.sound):
		return fmt.Errorf("each level must have a peak, and classes of rising bytes with %d percentages each",
			imbalanceQuantiles)
	}
	return nil
}

func all[T any](values []T, test func(T) bool) bool {
	return !slices.ContainsFunc(values, func(x T) bool { return !test(x) })
}

// Tables returns what the model was made from. It must not be changed.
func (m *Model) Tables() Tables { return m.tables }

// Duration is the seconds after which the model starts again.
func (m *Model) Duration() float64 { return m.ends[len(m.ends)-1] }

// Totals are the bytes and the packets in one Duration.
func (m *Model) Totals() (bytes, packets float64) { return m.bytes, m.packets }
