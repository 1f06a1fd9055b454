package study_test

import (
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/study"
)

// marshals checks the keys of a result under encoding/json, and that the text has some parts.
func marshals[T any](t *testing.T, result T, keys string, parts ...string) {
	t.Helper()
	text := testkit.Must(json.Marshal(result))
	var object map[string]json.RawMessage
	if err := json.Unmarshal(text, &object); err != nil {
		t.Fatal(err)
	}
	if got := strings.Join(slices.Sorted(maps.Keys(object)), " "); got != keys {
		t.Errorf("the keys are %s, want %s", got, keys)
	}
	for _, part := range parts {
		if !strings.Contains(string(text), part) {
			t.Errorf("there is no %s in %s", part, text)
		}
	}
}

func TestResultsMarshal(t *testing.T) {
	grid := sweep(t, clockwork(), "stations.s.service=1s,3s")
	grid.Baseline, grid.Metrics = 2, []string{"stations.s.sojourn_max"}
	marshals(t, grid, "baseline confidence length points replications seed warnings",
		`"settings":{"stations.s.service":3}`, `"stations.s.sojourn_max":{"mean":-2,"low":null,"high":null}`)
	marshals(t, grid.Points[0], "length metrics replications settings sources stations")
	grid.Baseline = 3
	_, err := json.Marshal(grid)
	testkit.Refuses(t, err, "from 1 to 2")

	marshals(t, probe(t, clockwork(), study.Probe{}),
		"alternatives base change confidence inputs length metric replications seed warnings",
		`"metric":"sojourn_mean","change":0.05`, `"elasticity":0,"elasticity_interval":[null,null]`)
	marshals(t, solve(t, clockwork(), "stations.s.servers=1..2", false, "sojourn_mean<0.5"),
		"clears confidence length metrics path replications safe_value seed targets trials value warnings",
		`"targets":["sojourn_mean\u003c0.5"],"value":null`, `"seed":1`)

	unknown := map[string]float64{"wait_mean": math.NaN()}
	marshals(t, study.Doubt{Simulation: unknown, Inputs: []study.Share{{Variance: unknown}}},
		"as_fitted draws inputs simulation_share unstable_share", `"variance_share":{"wait_mean":null}`)
}

func TestMainMetricsLeaveOutWhatIsAlwaysZero(t *testing.T) {
	for want, grid := range map[string]*study.Grid{
		"utilization":              sweep(t, clockwork(), "stations.s.limit=1,2"),
		"loss_percent utilization": sweep(t, queue("1", "1.5", "", "customers: 9"), "stations.s.limit=1,2"),
		"loss_percent": sweep(t, queue("1", "1.5", "", "customers: 9"),
			"stations.s.limit=2", "stations.s.servers=1"),
	} {
		if got := strings.Join(grid.MainMetrics(), " "); got != "sojourn_mean sojourn_p99 "+want {
			t.Errorf("got %s, want the sojourns and %s", got, want)
		}
	}
	least, most := sweep(t, clockwork(), "stations.s.service=2,3,1").Extremes("sojourn_mean")
	if least != 2 || most != 1 {
		t.Errorf("the least is at %d and the most at %d", least, most)
	}
}

// With no queueing, a service of 1 s has the elasticity 1/(1 + propagation), and the gaps have none.
func TestVerdictsAndTheirOrder(t *testing.T) {
	for propagation, want := range map[string]study.Verdict{"0.9": study.Proportional, "1.1": study.Low} {
		first := probe(t, queue("10", "1", "propagation: "+propagation, "customers: 5"), study.Probe{}).Inputs[0]
		if first.Input != "stations.s.service" || first.Verdict != want {
			t.Errorf("with a propagation of %s, the greatest effect is %+v", propagation, first)
		}
	}
}

// A swap that changes the mean by 10% cannot be told from the noise of three short runs.
func TestASwapWithinTheNoiseDoesNotMatter(t *testing.T) {
	s := markov(0.5, "", "customers: 20, replications: 3")
	s.Stations[0].Service.Model.Alternatives = []dist.Process{testkit.Must(dist.Constant(1.1))}
	swap := probe(t, s, study.Probe{Change: 0.001, Alternatives: true}).Swaps[0]
	if !covers(swap.Change, 0) || math.Abs(swap.Change.Mean) < 0.001 || swap.Matters {
		t.Errorf("%+v", swap)
	}
}

func TestOnlyAWholeIntervalClearsATarget(t *testing.T) {
	found := solve(t, markov(0.5, "", "customers: 200"), "sources.a.scale=0.1..1.8", false, "sojourn_mean<3")
	for _, trial := range found.Trials {
		if e := trial.Metrics["sojourn_mean"]; trial.Meets != (e.Mean < 3) || trial.Clears != (e.High < 3) {
			t.Errorf("%+v", trial)
		}
	}
	if found.Best.Clears || found.Safe.Value >= found.Best.Value || found.AtEnd {
		t.Errorf("the best is %+v and the safe one %+v", found.Best, found.Safe)
	}
	if !solve(t, clockwork(), "stations.s.servers=1..9", false, "sojourn_mean<3").AtEnd {
		t.Error("one server is not the end of the range")
	}
}

func TestEveryTimeTakesAUnitInATarget(t *testing.T) {
	for _, name := range []string{"service_mean", "stations.s.propagation_mean"} {
		testkit.Near(t, name, testkit.Must(study.ParseTarget(name+"<20ms")).Bound, 0.02, 0)
	}
}

func sweep(t *testing.T, s *simulate.Scenario, vary ...string) *study.Grid {
	t.Helper()
	return testkit.Must(study.Sweep(t.Context(), s, axes(vary...), study.Options{}))
}

func probe(t *testing.T, s *simulate.Scenario, p study.Probe) *study.Influence {
	t.Helper()
	return testkit.Must(study.Sensitivity(t.Context(), s, p, study.Options{}))
}
