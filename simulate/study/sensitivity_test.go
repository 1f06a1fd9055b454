package study_test

import (
	"math"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/warn"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/study"
)

func effects(t *testing.T, s *simulate.Scenario, metric string, change float64, seed uint64) map[string]study.Effect {
	t.Helper()
	byInput := map[string]study.Effect{}
	p := study.Probe{Metric: metric, Change: change}
	for _, e := range testkit.Must(study.Sensitivity(t.Context(), s, p, study.Options{Seed: seed})).Inputs {
		byInput[e.Input] = e
	}
	return byInput
}

// wait is that of M/M/1 with those mean gaps and service times.
func wait(gap, service float64) float64 { return service * service / (gap - service) }

func TestElasticitiesOfMM1(t *testing.T) {
	statistical(t)
	s := markov(0.8, "", "duration: 1e5")
	for _, change := range []float64{0.05, -0.1} {
		got, k := effects(t, s, "wait_mean", change, 1), 1+change
		for input, changed := range map[string]float64{
			"stations.s.service": wait(1.25, k), "sources.a.arrivals": wait(1.25*k, 1),
		} {
			e := got[input]
			testkit.Near(t, input, e.Elasticity.Mean, (changed/4-1)/change, 0.06)
			if e.Verdict != study.High || !e.Certain || !(e.Elasticity.Low < e.Elasticity.High) {
				t.Errorf("%+v", e)
			}
		}
	}
	got := effects(t, s, "throughput", 0.05, 1)
	testkit.Near(t, "throughput by gaps", got["sources.a.arrivals"].Elasticity.Mean, -1/1.05, 0.02)
	if got["stations.s.service"].Verdict != study.Low || got["sources.a.arrivals"].Verdict != study.Proportional {
		t.Errorf("%+v", got)
	}
}

func TestTheIntervalOfAnElasticityCovers(t *testing.T) {
	statistical(t)
	covered := 0
	for seed := range uint64(200) {
		s := markov(0.5, "", "customers: 2000, warmup: 100, replications: 10")
		e := effects(t, s, "wait_mean", 0.05, seed)["stations.s.service"]
		if covers(e.Elasticity, (wait(2, 1.05)-1)/0.05) {
			covered++
		}
	}
	if covered < 180 || covered > 198 {
		t.Errorf("%d of 200 intervals cover", covered)
	}
}

func TestCapacityIsAnInput(t *testing.T) {
	s := testkit.Must(simulate.Parse("l.yaml", []byte("sources: [{name: a, arrivals: 1, sizes: 1000, to: s}]\n"+
		"stations: [{name: s, capacity: 1Mbps}]\nrun: {customers: 5}")))
	got := effects(t, testkit.Must(s, s.Resolve(t.Context(), generate.Loader{})), "delay_mean_ms", 0.25, 1)
	for input, want := range map[string]float64{
		"stations.s.capacity": -0.8, "sources.a.sizes": 1, "sources.a.arrivals": 0,
	} {
		testkit.Near(t, input, got[input].Elasticity.Mean, want, 1e-9)
		if !got[input].Certain {
			t.Errorf("%s is in doubt, though nothing is random", input)
		}
	}
}

func TestAChangeThatOverloadsIsHigh(t *testing.T) {
	s := queue("1", "0.9", "limit: 1e9", "duration: 1e5, max_waiting: 2000")
	found := probe(t, s, study.Probe{Metric: "sojourn_mean", Change: 0.5})
	e := found.Inputs[0]
	if e.Input != "stations.s.service" || e.Verdict != study.High || !math.IsNaN(e.Elasticity.Mean) ||
		!datasets.Warned(found.Warnings, warn.Unstable) {
		t.Errorf("%+v", found)
	}
}

func TestProbesThatMeasureNothing(t *testing.T) {
	for words, p := range map[string]study.Probe{
		"above -100%": {Metric: "wait_mean", Change: -1}, `"wait_mean"`: {Metric: "wait_men", Change: 0.1},
	} {
		_, err := study.Sensitivity(t.Context(), clockwork(), p, study.Options{})
		testkit.Refuses(t, err, words)
	}
	found := probe(t, clockwork(), study.Probe{Metric: "loss_percent", Change: 0.1, Alternatives: true})
	if !datasets.Warned(found.Warnings, warn.ZeroMetric) ||
		!datasets.Warned(found.Warnings, warn.NoAlternatives) ||
		found.Inputs[0].Elasticity.Mean != 0 {
		t.Errorf("%+v", found)
	}
}

// By Pollaczek and Khinchine, constant service halves the wait of M/M/1.
func TestAlternatives(t *testing.T) {
	s := markov(0.5, "", "customers: 10000")
	s.Stations[0].Service.Model.Alternatives = []dist.Process{
		testkit.Must(dist.Constant(1)), testkit.Must(dist.Gamma(1.01, 1/1.01)),
	}
	swaps := probe(t, s, study.Probe{Metric: "wait_mean", Change: 0.05, Alternatives: true}).Swaps
	if len(swaps) != 2 || !swaps[0].Matters || swaps[1].Matters {
		t.Fatalf("%+v", swaps)
	}
	testkit.Near(t, "the change", swaps[0].Change.Mean, -0.5, 0.04)
}

// On an idle link the delay is the transmission time, which is in proportion to the size.
func TestThePacketMixIsAnInputThoughUnnamed(t *testing.T) {
	s := testkit.Must(simulate.Parse("l.yaml", []byte(
		"sources: [{name: a, arrivals: 1, to: s}, {name: b, arrivals: 1, to: desk}]\n"+
			"stations: [{name: s, capacity: 1Mbps}, {name: desk, service: 0.5}]\nrun: {customers: 100}")))
	s = testkit.Must(s, s.Resolve(t.Context(), generate.Loader{}))
	const metric = "sources.a.sojourn_mean"
	got := effects(t, s, metric, 1, 1)
	testkit.Near(t, "elasticity", got["sources.a.sizes"].Elasticity.Mean, 1, 1e-9)
	if _, listed := got["sources.b.sizes"]; listed {
		t.Error("a source that reaches no link has sizes")
	}
	points := testkit.Must(study.Sweep(t.Context(), s, axes("sources.a.sizes.factor=1,3"), study.Options{})).Points
	testkit.Near(t, "ratio", points[1].Estimate(metric).Mean/points[0].Estimate(metric).Mean, 3, 1e-9)
	if s.Sources[0].Sizes != nil {
		t.Error("a study changed its scenario")
	}
}
