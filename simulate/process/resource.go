package process

import (
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/simulate"
)

// A Resource is a number of like servers, with one line for them all.
type Resource struct {
	sim     *Simulation
	servers int
	waiting line

	busy, queue simulate.Level
	waits       simulate.Tally
	abandoned   int64
}

// NewResource makes a resource. With fewer than one server, Run fails.
func (s *Simulation) NewResource(servers int) *Resource {
	if servers < 1 {
		s.fail(fmt.Errorf("a resource needs at least one server, not %d", servers))
	}
	r := &Resource{sim: s, servers: servers}
	r.Reset()
	return r
}

// Acquire takes one of r's servers, waiting in line if none is free.
func (p *Process) Acquire(r *Resource) { p.Request(r, 0, math.Inf(1)) }

// Request is Acquire with a priority, where lower goes first, and a patience,
// which may be +Inf. It reports false if the patience ran out.
func (p *Process) Request(r *Resource, priority int, patience float64) bool {
	p.checkTurn()
	p.checkDelay("patience", patience)
	p.since = p.Now()
	if r.Busy() < r.servers {
		r.busy.Add(p.since, 1)
		r.grant(p)
		return true
	}
	r.waiting.add(p, priority)
	r.queue.Add(p.since, 1)
	p.setTimer(patience, rankGiveUp)
	p.suspend()
	if p.line == nil {
		return true
	}
	r.waiting.remove(p)
	r.queue.Add(p.Now(), -1)
	r.abandoned++
	return false
}

// Release gives back a server that p holds, to the first in line if there is one.
func (p *Process) Release(r *Resource) {
	held := slices.Index(p.holds, r)
	if held < 0 {
		p.sim.fail(fmt.Errorf("at time %g, a process released a resource that it does not hold", p.Now()))
		return
	}
	last := len(p.holds) - 1
	p.holds[held], p.holds = p.holds[last], p.holds[:last]
	if r.waiting.first == nil {
		r.busy.Add(p.Now(), -1)
		return
	}
	r.queue.Add(p.Now(), -1)
	r.grant(r.waiting.call())
}

func (r *Resource) grant(p *Process) {
	p.holds = append(p.holds, r)
	r.waits.Add(p.Now() - p.since)
}

// Busy is the number of servers that are held now.
func (r *Resource) Busy() int { return int(r.busy.Value()) }

// Waiting is the number of processes in line now.
func (r *Resource) Waiting() int { return r.waiting.length }

// Statistics describe a resource from its making, or its last Reset, until now.
type Statistics struct {
	Waits       *simulate.Tally // of those who got a server
	Abandoned   int64           // how many ran out of patience
	QueueMean   float64
	QueueMax    int
	Utilization float64 // of each server
}

// Statistics returns a copy of r's statistics.
func (r *Resource) Statistics() Statistics {
	now, waits := r.sim.Now(), new(simulate.Tally)
	waits.Merge(&r.waits)
	return Statistics{
		Waits: waits, Abandoned: r.abandoned, QueueMean: r.queue.Mean(now), QueueMax: int(r.queue.Max()),
		Utilization: r.busy.Mean(now) / float64(r.servers),
	}
}

// Reset starts the statistics afresh, as at the end of a warm-up.
func (r *Resource) Reset() {
	r.busy.Reset(r.sim.Now())
	r.queue.Reset(r.sim.Now())
	r.waits, r.abandoned = simulate.Tally{}, 0
}
