package simulate

import (
	"context"
	"flag"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/testkit"
)

// TestMain seeds the property tests. -rapid.seed and -rapid.checks explore further.
func TestMain(m *testing.M) {
	err := firstError(flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "200"),
		flag.Set("rapid.nofailfile", "true"))
	if err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

// never is the start or departure of a customer who had none.
var never = math.NaN()

// failer is what testing.TB and rapid.T share.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func tryScenario(text string) (*Scenario, error) {
	s, err := Parse("s.yaml", []byte(text))
	if err != nil {
		return nil, err
	}
	return s, s.Resolve(context.Background(), generate.Loader{})
}

// scenario loads YAML that is known to be right.
func scenario(t failer, format string, args ...any) *Scenario {
	t.Helper()
	text := fmt.Sprintf(format, args...)
	s, err := tryScenario(text)
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return s
}

// oneStation is sources, which go to "s", with that station's keys and the run's.
func oneStation(t failer, station, run string, sources ...string) *Scenario {
	t.Helper()
	return scenario(t, "sources: [%s]\nstations: [{name: s, %s}]\nrun: {%s}", strings.Join(sources, ", "), station, run)
}

// fixed is a source of so many arrivals, after which it falls silent.
func fixed(name, gaps, sizes, more string) string {
	return fmt.Sprintf(`{name: %s, arrivals: "sequence(values=[%s, 1e6])", sizes: "sequence(values=[%s])", to: s, %s}`,
		name, gaps, sizes, more)
}

func poisson(name string, rate float64, sizes, more string) string {
	return fmt.Sprintf(`{name: %s, arrivals: exponential(rate=%g), sizes: "%s", to: s, %s}`, name, rate, sizes, more)
}

// replayOf is traffic whose first arrival comes one gap after time 0.
func replayOf(gaps, sizes []float64) *Input {
	var csv strings.Builder
	csv.WriteString("gap,size\n")
	for i, gap := range gaps {
		fmt.Fprintf(&csv, "%v,%v\n", gap, sizes[i])
	}
	loader := generate.Loader{Stdin: strings.NewReader(csv.String()),
		Options: datasets.Options{Gap: "gap", Size: "size"}}
	return &Input{Model: testkit.Must(loader.Traffic(context.Background(), "-"))}
}

func simulated(t failer, s *Scenario) *Result {
	t.Helper()
	r, err := s.Simulate(context.Background(), 1, nil)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return r
}

func recordsOf(t failer, s *Scenario, seed uint64) (records []Record) {
	t.Helper()
	err := s.Observe(context.Background(), seed, 0, Observer{Record: func(r Record) error {
		records = append(records, r)
		return nil
	}})
	if err != nil {
		t.Fatalf("%v", err)
	}
	return records
}

// same reports whether two numbers differ only by rounding, or are both undefined.
func same(a, b float64) bool {
	return math.Abs(a-b) <= 1e-9*max(1, math.Abs(a)) || math.IsNaN(a) && math.IsNaN(b)
}

func wantRecords(t failer, got, want []Record) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%d records, want %d:\n%v\n%v", len(got), len(want), got, want)
	}
	for i, g := range got {
		if w := want[i]; g.Source != w.Source || g.Outcome != w.Outcome ||
			!same(g.Arrival, w.Arrival) || !same(g.Start, w.Start) || !same(g.Departure, w.Departure) {
			t.Fatalf("record %d is %v, want %v", i, g, w)
		}
	}
}

// A handLog is a station, the sources that come to it, and the records that follow from them, worked by hand.
type handLog struct {
	station string
	sources []string
	want    []Record
}

func checkLogs(t *testing.T, logs map[string]handLog) {
	t.Helper()
	for name, c := range logs {
		t.Run(name, func(t *testing.T) {
			wantRecords(t, recordsOf(t, oneStation(t, c.station, "duration: 100", c.sources...), 1), c.want)
		})
	}
}

type figures = map[string]float64

// wantMeans checks the means of metrics to a relative tolerance.
func wantMeans(t *testing.T, got Metrics, rel float64, want figures) {
	t.Helper()
	for name, x := range want {
		e, ok := got[name]
		if !ok {
			t.Errorf("there is no %s", name)
		}
		testkit.Near(t, name, e.Mean, x, rel)
	}
}

// warning returns the messages of a result's warnings with that code.
func warning(r *Result, code string) (messages string) {
	for _, w := range r.Warnings {
		if w.Code == code {
			messages += w.Message
		}
	}
	return messages
}

// statistical skips a test that needs many customers, under -short.
func statistical(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("it simulates millions of customers")
	}
	t.Parallel()
}

func resolve(t failer, s *Scenario) {
	t.Helper()
	if err := s.Resolve(context.Background(), generate.Loader{}); err != nil {
		t.Fatalf("%v", err)
	}
}
