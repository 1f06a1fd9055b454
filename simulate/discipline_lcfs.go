package simulate

// newLCFS serves the latest arrival next, without interrupting anyone.
func newLCFS(st *station) discipline { return serveInTurn(st, new(stack)) }

type stack struct{ queue }

func (s *stack) push(c *customer) { s.pushFront(c) }
