package main

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// packets are one run of traffic, in seconds and bytes. Every rate here is in bytes a second.
type packets struct{ times, sizes []float64 }

func (p packets) duration() float64 { return p.times[len(p.times)-1] - p.times[0] }
func (p packets) rate() float64     { return floats.Sum(p.sizes) / p.duration() }

// delays returns their total on a first-come, first-served link, and how many are over bound.
func (p packets) delays(capacity, bound float64) (total float64, late int) {
	free, perByte := math.Inf(-1), 1/capacity
	for i, time := range p.times {
		free = max(free, time) + p.sizes[i]*perByte
		if total += free - time; free-time > bound {
			late++
		}
	}
	return total, late
}

// lost counts the packets that find no room in a buffer, which holds only those that wait.
func (p packets) lost(capacity, buffer float64) (count int) {
	type waiter struct{ start, size float64 }
	var line []waiter
	free, waiting, head := math.Inf(-1), 0.0, 0
	for i, time := range p.times {
		for ; head < len(line) && line[head].start <= time; head++ {
			waiting -= line[head].size
		}
		switch size := p.sizes[i]; {
		case free <= time:
			free, line, head = time+size/capacity, line[:0], 0
		case waiting+size > buffer:
			count++
		default:
			line = append(line, waiter{free, size})
			free, waiting = free+size/capacity, waiting+size
		}
	}
	return count
}

// meanDelay is that of all the runs together.
func meanDelay(capacity float64, runs ...packets) float64 {
	total, n := 0.0, 0
	for _, run := range runs {
		sum, _ := run.delays(capacity, 0)
		total, n = total+sum, n+len(run.times)
	}
	return total / float64(n)
}

// A target is a bound in seconds on the 99th percentile of delay, or else a buffer at which 0.1% may be lost.
type target struct{ bound, buffer float64 }

// targets are a delay of 10 ms, one of 100 ms, and loss at 64 kB. A trace of under a
// second has a tenth of those delays, and the buffer holds at least two of the largest packets.
func (p packets) targets() []target {
	scale := 1.0
	if p.duration() < 1 {
		scale = 0.1
	}
	return []target{{bound: 0.01 * scale}, {bound: 0.1 * scale}, {buffer: max(64_000, 2*slices.Max(p.sizes))}}
}

func (t target) met(capacity float64, runs []packets) bool {
	n, failed, allowed := 0, 0, 0.01
	for _, run := range runs {
		if n += len(run.times); t.buffer > 0 {
			failed, allowed = failed+run.lost(capacity, t.buffer), 0.001
		} else {
			_, late := run.delays(capacity, t.bound)
			failed += late
		}
	}
	return float64(failed) <= allowed*float64(n)
}

// needs is the least capacity, to 0.3%, that meets the target over all the runs together.
// It is from 1 to 5,000 times their mean rate.
func (t target) needs(runs ...packets) float64 {
	low := 0.0
	for _, run := range runs {
		low += run.rate() / float64(len(runs))
	}
	high := 5000 * low
	for high/low > 1.003 {
		if middle := math.Sqrt(low * high); t.met(middle, runs) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}
