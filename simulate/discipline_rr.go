package simulate

// roundRobin gives each customer a quantum in turn. One whose quantum ends goes to the back of the line.
type roundRobin struct {
	*inTurn
	line queue
}

func newRR(st *station) discipline {
	r := &roundRobin{}
	r.inTurn = serveInTurn(st, &r.line)
	return r
}

func (r *roundRobin) add(c *customer) {
	if r.idle == 0 {
		r.line.push(c)
		return
	}
	r.idle--
	r.turn(c)
}

func (r *roundRobin) turn(c *customer) {
	r.begin(c)
	if r.lastTurn(c) {
		r.wakeAfter(max(0, c.work-c.visit.service), departureRank, c)
	} else {
		r.wakeAfter(r.Quantum, arrivalRank, c)
	}
}

func (r *roundRobin) lastTurn(c *customer) bool {
	return c.work-c.visit.service <= r.Quantum*(1+quantumSlack)
}

func (r *roundRobin) wake(c *customer) bool {
	done := r.lastTurn(c)
	if !done {
		r.pause(c, r.Quantum)
		r.line.push(c)
	}
	if r.waiting > 0 {
		r.turn(r.line.pop())
	} else {
		r.idle++
	}
	return done
}
