// Package process simulates in the style of SimPy: each customer, machine or
// clerk is an ordinary function that waits for time to pass, for a [Resource],
// for a [Store] or for a [Signal]. The functions are coroutines on the event
// engine of package simulate. One runs at a time, so they share variables
// without locks, and a run is repeatable.
package process

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
)

// A Simulation is a clock and the processes that live by it. The zero value is
// ready to use, at time 0, by one goroutine. Close it when it has served.
type Simulation struct {
	// MaxProcesses ends the run of an overloaded model with an error before
	// it fills the memory. If 0, it is 250,000.
	MaxProcesses int

	engine simulate.Engine[*Process]
	// A Process whose function has returned is used again, for making a stack costs more than all the rest.
	all, idle []*Process
	err       error

	// The state of Run; see dispatch.go.
	current, due *Process
	ready        line
	until        float64
	events       int // how many more may happen before Run looks at its context
	stopped      bool
}

// Now is the time on the clock.
func (s *Simulation) Now() float64 { return s.engine.Now() }

// Start makes body a process. It begins at the present time, once the running process waits or ends.
func (s *Simulation) Start(body func(*Process)) Handle {
	var p *Process
	if last := len(s.idle) - 1; last >= 0 {
		p, s.idle = s.idle[last], s.idle[:last]
	} else {
		p = &Process{sim: s}
		p.next, p.stop = iter.Pull(p.lives)
		s.all = append(s.all, p)
		if limit := cmp.Or(s.MaxProcesses, defaultMaxProcesses); len(s.all) > limit {
			s.fail(fmt.Errorf("at time %g, more than %s processes are unfinished: "+
				"the model is overloaded, or needs a higher MaxProcesses", s.Now(), units.Count(limit)))
		}
	}
	p.body = body
	s.ready.add(p, 0)
	return Handle{p, p.life}
}

// Run lets the processes run for all times before until, which may be +Inf, or
// until one calls Stop. It may be called again to go on. It fails if ctx ends,
// if a process makes a mistake such as a negative wait, or if the clock stands
// still for 50 million events. A panic in a process is a panic of Run.
func (s *Simulation) Run(ctx context.Context, until float64) error {
	if s.current != nil {
		return errors.New("a process cannot run its own simulation")
	}
	defer func() { s.current = nil }()
	root := Process{sim: s, yield: func(struct{}) bool { return true }} // the start of the chain of calls
	s.until, s.stopped = until, s.err != nil || until <= s.Now()
	for since, still := s.Now(), 0; !s.stopped; still += pollEvents {
		if err := ctx.Err(); err != nil {
			return err
		}
		if s.Now() > since {
			since, still = s.Now(), 0
		} else if still > maxInstantEvents {
			return fmt.Errorf("the run could never end: the clock has stood at %g for %s events",
				since, units.Count(maxInstantEvents))
		}
		s.events = pollEvents
		root.suspend()
	}
	return cmp.Or(s.err, s.engine.Err())
}

// Stop makes Run return as soon as the running process waits or ends.
func (s *Simulation) Stop() { s.stopped = true }

// Close ends the unfinished processes, running their deferred calls, and frees
// their stacks. Read any statistics first. It is not for a process to call.
func (s *Simulation) Close() {
	s.fail(errors.New("the simulation is closed"))
	for _, p := range s.all {
		s.current = p
		p.stop()
	}
	s.current, s.all, s.idle = nil, nil, nil
}

func (s *Simulation) fail(err error) {
	s.err, s.stopped = cmp.Or(s.err, err), true
}
