// Package agenda has the simulator's three ways to know what comes first: a [Heap] of events, a [Calendar] of each
// source's next arrival, and a [Ranking] by virtual time. They are concrete types, unlike container/heap, so that the
// inner loop makes no call through an interface.
package agenda

import "math"

// A Heap yields its entries by rising key. Keys are integers, which the
// processor compares without a branch; see TimeKey. The zero value is empty.
type Heap struct {
	entries []Entry
	// vacant says that the root has been popped and not yet replaced. A pop is
	// usually followed by a push, and then one pass down the heap serves both.
	vacant bool
}

// An Entry is a key, and the number by which its owner knows it.
type Entry struct {
	Key uint64
	ID  int32
}

// TimeKey orders numbers that are not negative, by their bits.
func TimeKey(x float64) uint64 { return math.Float64bits(x) &^ (1 << 63) }

// Never is the TimeKey of +Inf.
const Never = 0x7ff << 52

// Time is the number whose TimeKey the entry has.
func (e Entry) Time() float64 { return math.Float64frombits(e.Key) }

// Len is the number of entries.
func (h *Heap) Len() int {
	if h.vacant {
		return len(h.entries) - 1
	}
	return len(h.entries)
}

// Push adds an entry.
func (h *Heap) Push(e Entry) {
	if h.vacant {
		h.vacant = false
		h.sink(0, e)
		return
	}
	h.entries = append(h.entries, e)
	entries, at := h.entries, len(h.entries)-1
	for at > 0 && e.Key < entries[(at-1)/2].Key {
		entries[at] = entries[(at-1)/2]
		at = (at - 1) / 2
	}
	entries[at] = e
}

// Top returns the least entry of a heap that is not empty.
func (h *Heap) Top() Entry {
	if h.vacant {
		h.fill()
	}
	return h.entries[0]
}

// Pop removes the least entry of a heap that is not empty.
func (h *Heap) Pop() Entry {
	e := h.Top()
	h.vacant = true
	return e
}

// RunnerUp returns the least key that is left, right after a pop.
func (h *Heap) RunnerUp() uint64 {
	switch entries := h.entries; len(entries) {
	case 1:
		return Never
	case 2:
		return entries[1].Key
	default:
		return min(entries[1].Key, entries[2].Key)
	}
}

// fill moves the last entry into the vacant root.
func (h *Heap) fill() {
	last := len(h.entries) - 1
	e := h.entries[last]
	h.entries, h.vacant = h.entries[:last], false
	if last > 0 {
		h.sink(0, e)
	}
}

// sink puts e in the place at, or below it.
func (h *Heap) sink(at int, e Entry) {
	entries := h.entries
	for child := 2*at + 1; child < len(entries); child = 2*at + 1 {
		if child+1 < len(entries) {
			child += oneIf(entries[child+1].Key < entries[child].Key)
		}
		if e.Key <= entries[child].Key {
			break
		}
		entries[at], at = entries[child], child
	}
	entries[at] = e
}

// Keep removes every entry that wanted refuses.
func (h *Heap) Keep(wanted func(Entry) bool) {
	if h.vacant {
		h.fill()
	}
	kept := h.entries[:0]
	for _, e := range h.entries {
		if wanted(e) {
			kept = append(kept, e)
		}
	}
	h.entries = kept
	for at := len(kept)/2 - 1; at >= 0; at-- {
		h.sink(at, kept[at])
	}
}

// oneIf compiles to a flag instruction, where an if statement would be mispredicted half the time.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
