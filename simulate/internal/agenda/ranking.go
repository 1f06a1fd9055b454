package agenda

import "github.com/fitq/fitq/internal/clock"

// A Ranking is a heap by virtual finishing time. Tags that differ only by rounding error go in order of arrival.
// The first is at index 0.
type Ranking[T any] []Ranked[T]

// Ranked is an item with its virtual finishing time, and its number in the order of arrival.
type Ranked[T any] struct {
	Tag    float64
	Serial uint64
	Item   T
}

// precedes is "earlier, or not later and the first to arrive", without a branch.
func precedes(tag, otherTag float64, serial, otherSerial uint64) bool {
	earlier, later := oneIf(clock.Before(tag, otherTag)), oneIf(clock.Before(otherTag, tag))
	return earlier|oneIf(serial < otherSerial)&^later != 0
}

// Push adds x.
func (r *Ranking[T]) Push(x Ranked[T]) {
	*r = append(*r, x)
	all, at := *r, len(*r)-1
	for at > 0 {
		parent := &all[(at-1)/2]
		if !precedes(x.Tag, parent.Tag, x.Serial, parent.Serial) {
			break
		}
		all[at], at = *parent, (at-1)/2
	}
	all[at] = x
}

// Pop removes the first.
func (r *Ranking[T]) Pop() {
	last := (*r)[len(*r)-1]
	if *r = (*r)[:len(*r)-1]; len(*r) > 0 {
		r.Replace(last)
	}
}

// Replace removes the first and adds x.
func (r *Ranking[T]) Replace(x Ranked[T]) {
	all, at := *r, 0
	for child := 1; child < len(all); child = 2*at + 1 {
		if child+1 < len(all) {
			left, right := &all[child], &all[child+1]
			child += oneIf(precedes(right.Tag, left.Tag, right.Serial, left.Serial))
		}
		if !precedes(all[child].Tag, x.Tag, all[child].Serial, x.Serial) {
			break
		}
		all[at], at = all[child], child
	}
	all[at] = x
}
