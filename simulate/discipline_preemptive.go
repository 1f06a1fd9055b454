package simulate

// preemptive is priority under which an arrival takes the server of the least
// urgent customer in service, who later resumes ahead of its own class.
type preemptive struct {
	*inTurn
	queued, running *classes
}

func newPreemptive(st *station) discipline {
	queued := newClasses(st)
	return &preemptive{serveInTurn(st, queued), queued, newClasses(st)}
}

func (p *preemptive) vacant(c *customer) bool {
	return p.idle > 0 || c.flow.class < p.running.last().flow.class
}

func (p *preemptive) add(c *customer) {
	switch {
	case !p.vacant(c):
		p.queued.push(c)
		return
	case p.idle > 0:
		p.idle--
	default:
		ousted := p.running.last()
		p.running.remove(ousted)
		p.engine.Cancel(ousted.timer)
		p.pause(ousted, p.progress(ousted))
		p.queued.enter(ousted).pushFront(ousted)
	}
	p.resume(c)
}

func (p *preemptive) wake(c *customer) bool {
	p.running.remove(c)
	if p.waiting > 0 {
		p.resume(p.queued.pop())
	} else {
		p.idle++
	}
	return true
}

func (p *preemptive) resume(c *customer) {
	p.begin(c)
	p.running.push(c)
	c.timer = p.wakeAfter(max(0, c.work-c.visit.service), departureRank, c)
}
