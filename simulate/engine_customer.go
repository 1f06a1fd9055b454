package simulate

// A state says where a customer is. Each is also the name of the event that ends it.
type state uint8

const (
	unused state = iota
	unborn       // it stands in for its source's next arrival
	processing
	waiting
	serving
	propagating
	moving // between two stations, for no time
)

type customer struct {
	state state
	begun bool // its service at this station has started
	// unstarted says that no service of it has started anywhere. It is kept only for a service level.
	unstarted bool
	place     int32

	flow       *flow
	next, prev *customer // in a queue
	timer      Timer

	size    float64
	work    float64 // the service that it needs here
	born    float64 // when it entered the network
	entered float64 // when it reached this station
	since   float64 // when it entered its state

	patience float64 // what is left of it
	tag      float64 // for the discipline's own use
	serial   uint64  // likewise
	record   int64

	visit delays // at this station, up to since
	trip  delays // at the stations before
}

// A crowd holds every customer of a run, and hands out again those who have left.
type crowd struct {
	blocks [][]customer
	spare  *customer
	size   int
}

// take needs a spare customer.
func (cr *crowd) take() *customer {
	c := cr.spare
	cr.spare = c.next
	return c
}

// grow adds spare customers, and reports whether the limit allowed any.
func (cr *crowd) grow(limit int) bool {
	block := make([]customer, min(16<<min(len(cr.blocks), 8), limit-cr.size))
	cr.blocks, cr.size = append(cr.blocks, block), cr.size+len(block)
	for i := range block {
		cr.release(&block[len(block)-1-i])
	}
	return len(block) > 0
}

func (cr *crowd) release(c *customer) { c.state, c.next, cr.spare = unused, cr.spare, c }

// inside yields everyone who has arrived and not left.
func (cr *crowd) inside(yield func(*customer) bool) {
	for _, block := range cr.blocks {
		for i := range block {
			if c := &block[i]; c.state != unused && !yield(c) {
				return
			}
		}
	}
}

// A queue is a doubly linked list, so that anyone can leave it at once.
type queue struct{ front, back *customer }

func (q *queue) push(c *customer) {
	c.prev, c.next = q.back, nil
	if q.back == nil {
		q.front = c
	} else {
		q.back.next = c
	}
	q.back = c
}

func (q *queue) pushFront(c *customer) {
	c.prev, c.next = nil, q.front
	if q.front == nil {
		q.back = c
	} else {
		q.front.prev = c
	}
	q.front = c
}

func (q *queue) remove(c *customer) {
	if c.prev == nil {
		q.front = c.next
	} else {
		c.prev.next = c.next
	}
	if c.next == nil {
		q.back = c.prev
	} else {
		c.next.prev = c.prev
	}
}

// pop takes the front of a queue that is not empty.
func (q *queue) pop() *customer {
	c := q.front
	if q.front = c.next; c.next == nil {
		q.back = nil
	} else {
		c.next.prev = nil
	}
	return c
}
