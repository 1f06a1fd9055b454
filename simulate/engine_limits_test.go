package simulate

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/simulate/internal/agenda"
)

func TestFilesBeyondALimitAreRefused(t *testing.T) {
	laughs := "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 12; i++ {
		laughs += fmt.Sprintf("a%d: &a%d [%s]\n", i, i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 10))
	}
	var wide strings.Builder // 600 sources that can each reach 600 stations
	wide.WriteString("sources:\n")
	for i := range 600 {
		fmt.Fprintf(&wide, "- {name: c%d, arrivals: 1, to: s0}\n", i)
	}
	wide.WriteString("stations:\n")
	for i := range 600 {
		fmt.Fprintf(&wide, "- {name: s%d, next: {s%d: 0.5}}\n", i, (i+1)%600)
	}
	for text, words := range map[string]string{
		"run: " + strings.Repeat("[", 30) + strings.Repeat("]", 30): "nested deeper than the limit of 20",
		"run: " + strings.Repeat("[", 20_000):                       "nested deeper",
		"run: &loop [*loop]":                                        "nested deeper",

		laughs:                                  "aliases stand for more values than the limit of 1,000,000",
		strings.Repeat("#", maxScenarioBytes+1): "limit of 4 MiB",
		"stations: [" + strings.Repeat("{},", 5001) + "]":  "limit is 5,000",
		"sources: [" + strings.Repeat("{},", 10_001) + "]": "limit is 10,000",
		wide.String(): "250,000 pairs",
	} {
		_, err := Parse("s.yaml", []byte(text))
		testkit.Refuses(t, err, "s.yaml", words)
	}
}

func TestTheCalendarHasRoomForEverySource(t *testing.T) {
	c := agenda.NewCalendar(maxSources)
	c.Set(0, 2)
	if first := c.Set(maxSources-1, 1); first.Source() != maxSources-1 || first.Earliest() != 1 {
		t.Errorf("the first is source %d at %v", first.Source(), first.Earliest())
	}
}

func TestRunsThatCouldNeverEndAreRefused(t *testing.T) {
	for _, c := range []struct {
		arrivals, station, run, words string
		slow                          bool
	}{
		{arrivals: "0", station: "service: 1", run: "duration: 10", words: "arrivals"},
		{arrivals: "exponential(rate=0)", station: "service: 1", words: "rate"},
		{arrivals: "1e-30", station: "service: 0", run: "duration: 10", words: "never end"},
		{arrivals: "1e308", station: "service: 1", run: "customers: 10", words: "beyond any time"},
		{arrivals: "1e308", station: "service: 1, servers: 2", run: "customers: 10", words: "beyond any time"},
		{arrivals: "1", station: "service: 1, next: s", words: "loop with no exit"},
		{arrivals: "1", station: "service: 0.5, discipline: rr, quantum: 1e-15", words: "quanta"},
		{arrivals: "0.001", station: "capacity: 10", words: "check the units"},
		{arrivals: "0.001", station: "capacity: 10, buffer: 1kB", words: "check the units"},
		{arrivals: "1", station: "service: 1", run: "customers: 5, warmup: 100", words: "within its warm-up"},
		{arrivals: "1", station: "service: 1, servers: 2", run: "customers: 5, warmup: 100",
			words: "within its warm-up"},
		{arrivals: "1", station: "service: 0, next: s", run: "duration: 10", words: "clock has stood", slow: true},
		{arrivals: "1", station: "service: 0.5, error_rate: 1", words: "without one customer leaving served",
			slow: true},
		{arrivals: "1", station: `service: "pareto(shape=0.1, min=1)"`, words: "hardly anyone gets through"},
	} {
		t.Run(c.station, func(t *testing.T) {
			if c.slow {
				statistical(t)
			}
			const form = "sources: [{name: a, arrivals: %s, sizes: 1000, to: s}]\nstations: [{name: s, %s}]\nrun: {%s}"
			s, err := tryScenario(fmt.Sprintf(form, c.arrivals, c.station, c.run))
			if err == nil {
				_, err = s.Simulate(t.Context(), 1, nil)
			}
			testkit.Refuses(t, err, c.words)
		})
	}
}

func TestAnOverloadedQueueStopsAtTheLimitOfWaiting(t *testing.T) {
	onBothPaths(t, func(t *testing.T, station string) {
		s := oneStation(t, station+", limit: 1e9", "duration: 1e6, max_waiting: 5000", poisson("a", 2, "1", ""))
		_, err := s.Simulate(t.Context(), 1, nil)
		if testkit.Refuses(t, err, "5,000", "Run.MaxWaiting"); !errors.Is(err, ErrOverloaded) {
			t.Errorf("%v is not ErrOverloaded", err)
		}
	})
	starved := oneStation(t, "discipline: priority", "duration: 1e6, max_waiting: 100",
		"{name: a, arrivals: 1, sizes: 1.0001, to: s}", fixed("b", "1.5", "1", "priority: 1"))
	testkit.Refuses(t, starved.Observe(t.Context(), 1, 0, Observer{Record: func(Record) error { return nil }}),
		"held up by a customer who came at 1.5 s")
}

func TestTooManyResultsAreRefused(t *testing.T) {
	s := ring(t, 10)
	s.Run.Replications = 500_000
	_, err := s.Simulate(t.Context(), 1, nil)
	testkit.Refuses(t, err, "run.replications", "238,095")
	testkit.Refuses(t, markov(t, 0.5, "duration: 1e6").Observe(t.Context(), 1, 0,
		Observer{Monitor: 1e-9, Snapshot: func(Snapshot) error { return nil }}), "monitor less often")
}

func TestARunStopsWithItsContextOrItsObserver(t *testing.T) {
	onBothPaths(t, func(t *testing.T, station string) {
		s := oneStation(t, station, "customers: 1e12", poisson("a", 0.5, "1", ""))
		ctx, cancel := context.WithCancel(t.Context())
		seen := 0
		err := s.Observe(ctx, 1, 0, Observer{Record: func(Record) error { cancel(); seen++; return nil }})
		if !errors.Is(err, context.Canceled) || seen > pollEvents {
			t.Errorf("%v after %d more customers", err, seen)
		}
		if _, err := s.Simulate(ctx, 1, nil); !errors.Is(err, context.Canceled) {
			t.Errorf("Simulate gives %v", err)
		}
		full := errors.New("the disk is full")
		err = s.Observe(t.Context(), 1, 0, Observer{Record: func(Record) error { return full }})
		if !errors.Is(err, full) {
			t.Errorf("Observe gives %v", err)
		}
	})
}
