package process_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/simulate/process"
)

var forever = math.Inf(1)

// logged is a simulation that keeps a log of its events.
type logged struct {
	process.Simulation
	log []string
}

func (s *logged) note(event string) { s.log = append(s.log, fmt.Sprintf("%s@%g", event, s.Now())) }

func (s *logged) expect(t *testing.T, until float64, want string) {
	t.Helper()
	t.Cleanup(s.Close)
	if err := s.Run(t.Context(), until); err != nil {
		t.Fatal(err)
	}
	if got := strings.Join(s.log, " "); got != want {
		t.Errorf("the log is\n%s, want\n%s", got, want)
	}
}

func (s *logged) customer(r *process.Resource, name string, arrival, service float64, priority int, patience float64) {
	s.Start(func(p *process.Process) {
		p.Wait(arrival)
		if !p.Request(r, priority, patience) {
			s.note(name + "-quits")
			return
		}
		s.note(name)
		p.Wait(service)
		p.Release(r)
	})
}

func TestResourceByHand(t *testing.T) {
	var s logged
	r := s.NewResource(1)
	s.customer(r, "a", 0, 4, 0, forever)
	s.customer(r, "b", 1, 1, 2, forever)
	s.customer(r, "c", 1, 1, 1, 1)
	s.customer(r, "d", 2, 2, 0, 2) // the server comes free just as its patience ends
	s.customer(r, "e", 3, 1, 0, forever)
	s.expect(t, 5, "a@0 c-quits@2 d@4")
	s.expect(t, 10, "a@0 c-quits@2 d@4 e@6 b@7")

	got := r.Statistics()
	testkit.Near(t, "mean wait", got.Waits.Mean(), (0+2+3+6)/4.0, 1e-12)
	testkit.Near(t, "mean queue", got.QueueMean, (6+1+2+3)/10.0, 1e-12)
	testkit.Near(t, "utilization", got.Utilization, 0.8, 1e-12)
	if got.Abandoned != 1 || got.QueueMax != 3 {
		t.Errorf("%d abandoned and at most %d waited, want 1 and 3", got.Abandoned, got.QueueMax)
	}
	if r.Reset(); r.Statistics().Waits.Count() != 0 || got.Waits.Count() != 4 {
		t.Error("Reset must clear the statistics, and not their earlier copy")
	}
}

func TestInterruptJoinAndSignal(t *testing.T) {
	var s logged
	var bell process.Signal
	machine := s.Start(func(p *process.Process) {
		s.note(fmt.Sprint("whole-", p.Wait(10)))
		s.note(fmt.Sprint("whole-", p.Wait(10)))
	})
	s.Start(func(p *process.Process) {
		p.Wait(3)
		machine.Interrupt()
		p.Join(machine)
		p.Join(machine)
		s.note(fmt.Sprint("again-", machine.Interrupt()))
		bell.Fire()
	})
	for _, name := range []string{"x", "y"} {
		s.Start(func(p *process.Process) { p.Await(&bell); s.note(name) })
	}
	s.expect(t, forever, "whole-false@3 whole-true@13 again-false@13 x@13 y@13")
}

func TestStoreHoldsBackItsProducer(t *testing.T) {
	var s logged
	store := process.Store[string]{Capacity: 1}
	s.Start(func(p *process.Process) {
		for {
			s.note("got-" + store.Get(p))
			p.Wait(2)
		}
	})
	s.Start(func(p *process.Process) {
		p.Wait(1)
		for _, item := range []string{"a", "b", "c"} {
			store.Put(p, item)
			s.note("put-" + item)
		}
	})
	s.expect(t, forever, "put-a@1 got-a@1 put-b@1 got-b@3 put-c@3 got-c@5")
}

func TestMistakesEndTheRun(t *testing.T) {
	for words, body := range map[string]func(*process.Simulation, *process.Process){
		"wait of NaN":    func(_ *process.Simulation, p *process.Process) { p.Wait(math.NaN()) },
		"wait of -1":     func(_ *process.Simulation, p *process.Process) { p.Wait(-1) },
		"patience of -1": func(s *process.Simulation, p *process.Process) { p.Request(s.NewResource(1), 0, -1) },
		"patience of NaN": func(s *process.Simulation, p *process.Process) {
			p.Request(s.NewResource(1), 0, math.NaN())
		},
		"does not hold": func(s *process.Simulation, p *process.Process) { p.Release(s.NewResource(1)) },
		"one server":    func(s *process.Simulation, p *process.Process) { p.Acquire(s.NewResource(0)) },
		"more than 100 processes": func(_ *process.Simulation, p *process.Process) {
			for p.Wait(1) {
				p.Start(func(p *process.Process) { p.Wait(forever) })
			}
		},
	} {
		s := &process.Simulation{MaxProcesses: 100}
		s.Start(func(p *process.Process) { body(s, p) })
		testkit.Refuses(t, s.Run(t.Context(), forever), words)
		s.Close()
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	var s process.Simulation
	defer s.Close()
	s.Start(func(parent *process.Process) {
		parent.Start(func(*process.Process) { parent.Wait(1) })
	})
	defer func() {
		if reason := fmt.Sprint(recover()); !strings.Contains(reason, "its own function") {
			t.Errorf("the panic is %q", reason)
		}
	}()
	t.Error(s.Run(t.Context(), forever))
}

func TestCloseUnwindsTheUnfinished(t *testing.T) {
	before, unwound := runtime.NumGoroutine(), 0
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var s process.Simulation
	r := s.NewResource(50)
	for range 100 {
		s.Start(func(p *process.Process) {
			defer func() { unwound++ }()
			p.Acquire(r)
			defer p.Release(r)
			for p.Wait(1) {
				cancel()
			}
		})
	}
	if err := s.Run(ctx, forever); !errors.Is(err, context.Canceled) {
		t.Errorf("Run gives %v", err)
	}
	s.Close()
	if left := runtime.NumGoroutine() - before; unwound != 100 || left > 0 {
		t.Errorf("%d processes unwound, and %d goroutines are left", unwound, left)
	}
	testkit.Refuses(t, s.Run(t.Context(), forever), "closed")
}

// markov runs M/M/2 at a load of 0.8, with a process for each customer, as testdata/queue_simpy.py does.
func markov(t testing.TB, customers int) process.Statistics {
	var s process.Simulation
	defer s.Close()
	desk, gaps, service := s.NewResource(2), dist.NewStream(1, 0, "gaps"), dist.NewStream(1, 0, "service")
	customer := func(p *process.Process) {
		p.Acquire(desk)
		p.Wait(service.Exponential())
		p.Release(desk)
	}
	s.Start(func(p *process.Process) {
		for range customers {
			p.Wait(gaps.Exponential() / 1.6)
			p.Start(customer)
		}
	})
	if err := s.Run(t.Context(), forever); err != nil {
		t.Fatal(err)
	}
	return desk.Statistics()
}

// For M/M/2 the mean wait is ρ²/(1 − ρ²) service times.
func TestMeetsErlangC(t *testing.T) {
	got := markov(t, 1_000_000)
	testkit.Near(t, "wait", got.Waits.Mean(), 0.64/0.36, 0.04)
	testkit.Near(t, "queue", got.QueueMean, 1.6*0.64/0.36, 0.04)
	testkit.Near(t, "utilization", got.Utilization, 0.8, 0.005)
}

func BenchmarkCustomers(b *testing.B) {
	b.ReportAllocs()
	markov(b, b.N)
	b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "customers/s")
}

// BenchmarkSimPy reports the speed of the same model in SimPy, in the processor time of its run alone.
func BenchmarkSimPy(b *testing.B) {
	const python = "/usr/bin/python3"
	if exec.Command(python, "-c", "import simpy").Run() != nil {
		testkit.Missing(b, "python3-simpy3")
	}
	out := testkit.Must(exec.Command(python, "testdata/queue_simpy.py", strconv.Itoa(b.N)).Output())
	b.ReportMetric(testkit.Must(strconv.ParseFloat(strings.TrimSpace(string(out)), 64)), "customers/s")
}
