package theory_test

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/warn"
	"github.com/fitq/fitq/simulate/theory"
)

// solveKendall solves a queue with an arrival every 2 s.
func solveKendall(text string, service theory.Times) (theory.Result, error) {
	k, err := theory.ParseKendall(text)
	if err != nil {
		return theory.Result{}, err
	}
	return k.Solve(theory.Times{Mean: 2}, service)
}

// At a load of 0.5, M/G/1 waits (1 + cv²)/2 services. M/M/2 at half an erlang delays 1/10, for 1/1.5 on average.
func TestKendallsNotation(t *testing.T) {
	mean := theory.Times{Mean: 1}
	for _, c := range []struct {
		text, name string
		service    theory.Times
		sojourn    float64
		hasStates  bool
	}{
		{"mm1", "M/M/1", mean, 2, true},
		{"M/M/2/inf/FCFS", "M/M/2/inf/FCFS", mean, 1 + 0.1/1.5, true},
		{"m/d/1", "M/D/1", mean, 1.5, true},
		{"M/E4/1", "M/E4/1", mean, 1.625, true},
		{"M/GI/1", "M/G/1", theory.Times{Mean: 1, CV: new(2.0)}, 3.5, false},
		{"M/G/1", "M/G/1", theory.Times{Model: constant(1)}, 1.5, true},
		{"M/G/1-PS", "M/G/1-PS", mean, 2, true},
		{"M/G/3/3", "M/G/3/3", mean, 1, true},
		{"G/G/∞", "G/G/inf", mean, 1, false},
	} {
		r := testkit.Must(solveKendall(c.text, c.service))
		testkit.Near(t, c.text, r.SojournMean, c.sojourn, 1e-12)
		standIn := c.name[2] == 'G' && c.service.Model == nil
		if r.Model != c.name || (r.States() != nil) != c.hasStates || standIn && !math.IsNaN(r.SojournP99) {
			t.Errorf("%s gives %+v with %d states", c.text, r, len(r.States()))
		}
	}
}

func TestTimesMustSuitTheirLetter(t *testing.T) {
	for _, c := range []struct {
		text    string
		service theory.Times
		words   string
	}{
		{"M/X/1", theory.Times{Mean: 1}, "not a queue"},
		{"M/M/0", theory.Times{Mean: 1}, "from 1 up"},
		{"M/M/1", theory.Times{}, "above 0"},
		{"M/G/1", theory.Times{Mean: 1}, "more than the mean of the service times"},
		{"G/G/2/2", theory.Times{Mean: 1}, "more than the mean of the gaps"},
		{"M/G/1", theory.Times{Mean: 1, CV: new(-1.0)}, "0 or more"},
		{"M/M/1", theory.Times{Mean: 1, CV: new(1.0)}, "goes with the letter G"},
		{"M/G/1", theory.Times{Mean: 1, Model: constant(1)}, "not both"},
		{"M/E2/1", theory.Times{Model: constant(1)}, "write G"},
		{"M/M/1", theory.Times{Model: constant(1)}, "write D"},
	} {
		_, err := solveKendall(c.text, c.service)
		testkit.Refuses(t, err, c.words)
	}
}

func TestAnInfiniteWaitIsPointedOut(t *testing.T) {
	for shape, want := range map[float64]bool{1.5: true, 2.5: false} {
		service := testkit.Must(dist.Pareto(shape, 1))
		queue := testkit.Must(theory.Queue{ArrivalRate: 0.1, Service: service}.Solve())
		whole, _, err := theory.Priority([]theory.Class{{ArrivalRate: 0.1, Service: service}}, false)
		for _, r := range []theory.Result{queue, testkit.Must(whole, err)} {
			if datasets.Warned(r.Warnings, warn.HeavyTail) != want {
				t.Errorf("with a shape of %g, %s warns of %v", shape, r.Model, r.Warnings)
			}
		}
	}
}

func TestResultsMarshal(t *testing.T) {
	has := func(text []byte, parts ...string) {
		t.Helper()
		for _, part := range parts {
			if !strings.Contains(string(text), part) {
				t.Errorf("there is no %s in %s", part, text)
			}
		}
	}
	loss := testkit.Must(solveKendall("M/G/1/1", theory.Times{Mean: 2}))
	has(testkit.Must(json.Marshal(loss)), `"sojourn_p99":null`, `"states":[0.5,0.5],"warnings":[]}`)

	whole, _, err := theory.Priority([]theory.Class{{ArrivalRate: 0.5, Service: constant(1)}}, false)
	has(testkit.Must(json.Marshal(testkit.Must(whole, err))), `"classes":[{"model"`, `"wait_probability":0.5}]`)

	network := testkit.Must(theory.Network{
		Stations: []theory.Station{{Name: "a", Service: exponential(1)}}, Flows: []theory.Flow{{Rate: 0.5}},
	}.Solve())
	has(testkit.Must(json.Marshal(network)),
		`"sojourn_mean":2`, `"sources":{"1":{`, `"stations":{"a":{`, `"station_states":{"a":[0.5,0.25,`)
}
