package simulate

import (
	"encoding/json"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/testkit"
)

// homemade is a user's own distribution: no expression describes it, and == would panic on it.
type homemade struct {
	dist.Distribution
	_ []int
}

func (homemade) Spec() dist.Spec { return dist.Spec{Family: "homemade"} }

func homemadeExponential(mean float64) *Input {
	return From(homemade{Distribution: testkit.Must(dist.Exponential(mean))})
}

func TestADistributionWithNoExpressionRunsButIsNotSaved(t *testing.T) {
	gaps := From(testkit.Must(dist.Exponential(1)))
	service := From(homemade{Distribution: testkit.Must(dist.Constant(0.5))})
	s := Single(Source{Arrivals: gaps}, Station{Service: service})
	s.Run.Customers = 20_000
	// M/D/1 at a load of 0.5 waits ρS / 2(1−ρ).
	testkit.Near(t, "the wait", simulated(t, s).Metrics[MetricWaitMean].Mean, 0.25, 0.03)
	err := s.WriteYAML(io.Discard)
	if !errors.Is(err, generate.ErrUnsavable) || !strings.Contains(err.Error(), "stations.queue.service") {
		t.Errorf("saving it as YAML gives %v", err)
	}
	if text, err := json.Marshal(s); err == nil {
		t.Errorf("it is saved as the JSON %s", text)
	}
}

func TestTheoryDoesNotTakeTwoHomemadeDistributionsForOne(t *testing.T) {
	s := scenario(t, `
sources:
  - {name: a, arrivals: exponential(mean=1), route: [s, u]}
  - {name: b, arrivals: exponential(mean=1), route: [s, u]}
stations: [{name: s, service: 0.1, discipline: ps}, {name: u, service: 0.1, discipline: ps}]`)
	s.Stations[0].Service = nil
	s.Stations[0].ServiceBySource = map[string]*Input{"a": homemadeExponential(0.1), "b": homemadeExponential(0.3)}
	if _, err := s.Theory(); err == nil || !strings.Contains(err.Error(), "differs by source") {
		t.Errorf("the theory gives the error %v", err)
	}
}

func TestSetLoadGoesByTheUnscaledTraffic(t *testing.T) {
	gaps, sizes := testkit.Must(dist.Constant(0.01)), testkit.Must(dist.Constant(1000))
	s := Single(Source{Arrivals: From(gaps), Sizes: From(sizes), Scale: 3}, Station{Name: "link"})
	if err := s.SetLoad("link", 0.8); err != nil {
		t.Fatal(err)
	}
	testkit.Near(t, "the capacity for 800 kbit/s", s.Stations[0].Capacity, 1e6, 1e-12)
	testkit.Near(t, "the scaled load", testkit.Must(s.Loads())["link"], 2.4, 1e-12)
	if s.SetLoad("lnik", 0.8) == nil || s.SetLoad("link", 0) == nil {
		t.Error("a misspelt station or a load of 0 is accepted")
	}
}

func TestAMetricWithoutAPrecisionIsUnusedUnlessAFileKeepsIt(t *testing.T) {
	s := oneStation(t, "", "customers: 10, metric: wait_mean", fixed("a", "2", "1", ""))
	if got := warning(simulated(t, s), "unused"); got != "" {
		t.Errorf("a file's metric warns %q", got)
	}
	s = &Scenario{Sources: s.Sources, Stations: s.Stations, Run: s.Run}
	if got := warning(simulated(t, s), "unused"); !strings.Contains(got, "Run.Precision") {
		t.Errorf("Run.Metric warns %q", got)
	}
}
