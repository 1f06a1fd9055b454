package simulate

import "math/bits"

// newPriority serves the lowest priority number next, and equals in order of arrival, without interrupting anyone.
func newPriority(st *station) discipline { return serveInTurn(st, newClasses(st)) }

// classes is a queue for each priority that comes to a station, the most urgent first.
type classes struct {
	queues   []queue
	occupied []uint64 // a bit for each queue
}

func newClasses(st *station) *classes {
	return &classes{make([]queue, len(st.priorities)), make([]uint64, len(st.priorities)/64+1)}
}

// enter returns the queue that c is about to join.
func (cl *classes) enter(c *customer) *queue {
	class := uint(c.flow.class)
	cl.occupied[class/64] |= 1 << (class % 64)
	return &cl.queues[class]
}

func (cl *classes) push(c *customer) { cl.enter(c).push(c) }

func (cl *classes) remove(c *customer) {
	class := uint(c.flow.class)
	q := &cl.queues[class]
	q.remove(c)
	cl.occupied[class/64] &^= uint64(oneIf(q.front == nil)) << (class % 64)
}

func (cl *classes) pop() *customer {
	word := 0
	for cl.occupied[word] == 0 {
		word++
	}
	occupied := cl.occupied[word]
	q := &cl.queues[64*word+bits.TrailingZeros64(occupied)]
	c := q.pop()
	cl.occupied[word] = occupied & (occupied - uint64(oneIf(q.front == nil))) // x & (x−1) clears the lowest bit
	return c
}

// last returns the customer whom pop would reach last. There must be one.
func (cl *classes) last() *customer {
	word := len(cl.occupied) - 1
	for cl.occupied[word] == 0 {
		word--
	}
	return cl.queues[64*word+bits.Len64(cl.occupied[word])-1].back
}
