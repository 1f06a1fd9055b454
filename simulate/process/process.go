package process

import (
	"fmt"
	"math"

	"github.com/fitq/fitq/simulate"
)

// A Process is a function's hold on simulated time. It is for that function
// alone, and only until it returns; other processes use its [Handle].
type Process struct {
	sim  *Simulation
	body func(*Process)
	life uint64 // how many functions it has run to their end

	next    func() (struct{}, bool)
	yield   func(struct{}) bool
	stop    func()
	chained bool // it is running, or has resumed the one that is

	timer                 simulate.Timer // the event that will resume it
	sleeping, interrupted bool
	ended                 Signal
	holds                 []*Resource

	// Its place in a line.
	before, behind *Process
	line           *line
	priority       int
	since          float64
}

// The order of timers within an instant. Patience runs out last, so that what
// comes free just then is still taken.
const (
	rankResume uint8 = iota
	rankGiveUp
)

// Now is the time on the simulation's clock.
func (p *Process) Now() float64 { return p.sim.Now() }

// Start makes body another process of the same simulation.
func (p *Process) Start(body func(*Process)) Handle { return p.sim.Start(body) }

// Wait lets delay pass. It reports false if an Interrupt cut it short.
func (p *Process) Wait(delay float64) bool {
	p.checkTurn()
	p.checkDelay("wait", delay)
	p.sleeping, p.interrupted = true, false
	p.setTimer(delay, rankResume)
	p.suspend()
	p.sleeping = false
	return !p.interrupted
}

// Join waits until other is done.
func (p *Process) Join(other Handle) {
	if !other.Done() {
		p.Await(&other.process.ended)
	}
}

// A Handle names a process that was started. The zero Handle is done.
type Handle struct {
	process *Process
	life    uint64
}

// Done reports whether the process's function has returned.
func (h Handle) Done() bool { return h.process == nil || h.process.life != h.life }

// Interrupt cuts short the Wait that the process is in, and reports whether it was in one.
func (h Handle) Interrupt() bool {
	if h.Done() || !h.process.sleeping {
		return false
	}
	h.process.sleeping, h.process.interrupted = false, true
	h.process.wake()
	return true
}

// A Signal is an event that processes wait for together. The zero value is ready to use.
type Signal struct{ waiting line }

// Await waits until the next time that s is fired.
func (p *Process) Await(s *Signal) {
	p.checkTurn()
	s.waiting.add(p, 0)
	p.suspend()
}

// Fire resumes every process that awaits s, in the order in which they came.
func (s *Signal) Fire() {
	for s.waiting.first != nil {
		s.waiting.call()
	}
}

// setTimer makes p due once delay has passed.
func (p *Process) setTimer(delay float64, rank uint8) {
	if !math.IsInf(delay, 1) {
		p.timer = p.sim.engine.After(delay, rank, p)
	}
}

// wake resumes p at the present time, in place of any later event.
func (p *Process) wake() {
	p.sim.engine.Cancel(p.timer)
	p.sim.ready.add(p, 0)
}

// checkTurn catches a closure that uses its parent's Process in place of its own.
func (p *Process) checkTurn() {
	if p.sim.current != p {
		panic("process: a Process can wait only in its own function")
	}
}

// checkDelay ends the run if a time that the process has asked for is negative or NaN.
func (p *Process) checkDelay(noun string, delay float64) {
	if !(delay >= 0) {
		p.sim.fail(fmt.Errorf("at time %g, a process asked for a %s of %g, which must be 0 or more",
			p.Now(), noun, delay))
	}
}
