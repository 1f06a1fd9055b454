package study_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/warn"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/study"
)

// queue is the source a and the station s, with further keys for the station and those of the run.
func queue(arrivals, service, station, run string) *simulate.Scenario {
	s := testkit.Must(simulate.Parse("q.yaml", fmt.Appendf(nil,
		"sources: [{name: a, arrivals: %q, to: s}]\nstations: [{name: s, service: %q, %s}]\nrun: {%s}",
		arrivals, service, station, run)))
	return testkit.Must(s, s.Resolve(context.Background(), generate.Loader{}))
}

// markov is a queue with Poisson arrivals and exponential service of mean 1.
func markov(rate float64, station, run string) *simulate.Scenario {
	return queue(fmt.Sprintf("exponential(rate=%g)", rate), "exponential(mean=1)", station, run)
}

// clockwork has an arrival every 10 s and a service of 1 s.
func clockwork() *simulate.Scenario { return queue("10", "1", "", "customers: 100") }

func axes(texts ...string) (list []study.Axis) {
	for _, text := range texts {
		list = append(list, testkit.Must(study.ParseAxis(text)))
	}
	return list
}

func covers(e simulate.Estimate, truth float64) bool { return e.Low <= truth && truth <= e.High }

func statistical(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("it simulates millions of customers")
	}
}

func TestParseAxis(t *testing.T) {
	for text, want := range map[string]string{
		"p=a, b":                          "a|b",
		"p=gamma(shape=2, scale=1),[x,y]": "gamma(shape=2, scale=1)|[x,y]",
		"p=10Mbps..20Mbps:5Mbps,1Gbps":    "10Mbps|15Mbps|20Mbps|1Gbps",
		"p=500kB..4MB:x2":                 "500kB|1MB|2MB|4MB",
		"p=0.1..0.3:0.1":                  "0.1|0.2|0.3",
		"p=0..10ms:4ms":                   "0s|4ms|8ms",
		"p=0..5":                          "0|0.5|1|1.5|2|2.5|3|3.5|4|4.5|5",
		"s.servers=2..4,inf":              "2|3|4|inf",
		"p=../a.json":                     "../a.json",
	} {
		if got := strings.Join(axes(text)[0].Values, "|"); got != want {
			t.Errorf("%s gives %s, want %s", text, got, want)
		}
	}
	for text, words := range map[string]string{
		"p": "not a path", "=1": "not a path", "p=1,,2": "empty", "p=2..1": "lesser",
		"p=1..2Mbps": "same thing", "p=1..x": "not a range",
		"p=1..2:0": "step", "p=1ms..2ms:1": "step", "p=0..2:x2": "factor", "p=1..2:x1": "factor",
		"s.servers=1..2.5":  "whole",
		"s.servers=1..1e12": "limit of 10,000 points", "p=1..2:1e-300": "limit of 10,000 points",
		"s.limit=1..9000,1..9000": "limit of 10,000 points",
	} {
		_, err := study.ParseAxis(text)
		testkit.Refuses(t, err, words)
	}
}

func TestSweepOrderAndCommonRandomNumbers(t *testing.T) {
	grid := sweep(t, markov(0.8, "", "duration: 500"), "stations.s.servers=1,2", "stations.s.limit=2,3,4")
	for i, p := range grid.Points {
		want := fmt.Sprintf("[stations.s.servers=%d stations.s.limit=%d]", 1+i/3, 2+i%3)
		if got := fmt.Sprint(p.Settings); got != want {
			t.Errorf("point %d is %s, want %s", i, got, want)
		}
		if d := p.Minus(grid.Points[0], "arrived"); d != (simulate.Estimate{}) {
			t.Errorf("point %d has other arrivals: %v", i, d)
		}
	}
}

// With no queueing, the sojourn is the service time and the utilization is that over the gap.
func TestEveryKindOfPath(t *testing.T) {
	for _, c := range []struct {
		vary   []string
		metric string
		want   float64
	}{
		{[]string{"stations.s.service=3"}, "sojourn_mean", 3},
		{[]string{"stations.s.service.a=3"}, "sojourn_mean", 3},
		{[]string{"stations.s.service.factor=250%"}, "sojourn_mean", 2.5},
		{[]string{"stations.s.service.mean=200ms"}, "sojourn_mean", 0.2},
		{[]string{"stations.s.service.rate=4"}, "sojourn_mean", 0.25},
		{
			[]string{
				"stations.*.service.factor=2", "stations.s.service.value=3", "stations.s.service=constant(value=1)",
			},
			"sojourn_mean", 6,
		},
		{[]string{"stations.s.processing+stations.s.propagation=2"}, "sojourn_mean", 5},
		{[]string{"sources.*.scale=2"}, "end_time", 501},
		{[]string{"sources.a.arrivals.rate=0.5"}, "end_time", 201},
		{[]string{"run.customers=7"}, "stations.s.completed", 7},
	} {
		grid := sweep(t, clockwork(), c.vary...)
		testkit.Near(t, fmt.Sprint(c.vary), grid.Points[0].Estimate(c.metric).Mean, c.want, 1e-12)
	}
}

func TestASweepIsCheckedBeforeItRuns(t *testing.T) {
	never := func(context.Context, *simulate.Scenario, uint64, int, int) ([]*simulate.Replication, error) {
		return nil, errors.New("it ran")
	}
	for words, vary := range map[string][]string{
		"something to vary":         {},
		`did you mean "servers"`:    {"stations.s.server=1"},
		"0 is not above 0":          {"stations.s.servers=1,0"},
		"servers must be 1":         {"stations.s.servers=1,3", "stations.s.discipline=gps"},
		"varied twice":              {"stations.s.limit=1", "stations.s.limit=2"},
		`one parameter "shape"`:     {"stations.s.service.shape=2"},
		`"x" is not a number above`: {"stations.s.service.factor=x"},
		"read only once":            {"sources.a.read.time=t"},
		"limit of 10,000 points":    {"stations.s.servers=1..101", "stations.s.limit=200..299"},
	} {
		_, err := study.Sweep(t.Context(), markov(0.5, "", ""), axes(vary...), study.Options{Runner: never})
		testkit.Refuses(t, err, words)
	}
}

func TestAnOverloadedPointLeavesTheOthersStanding(t *testing.T) {
	s := markov(3, "limit: 1e9", "duration: 5000, max_waiting: 2000, replications: 4")
	grid := sweep(t, s, "stations.s.servers=1,5")
	first, second := grid.Points[0], grid.Points[1]
	if first.Result != nil || !math.IsNaN(first.Estimate("wait_mean").Mean) ||
		!math.IsNaN(second.Minus(first, "wait_mean").Mean) || !datasets.Warned(grid.Warnings, warn.Unstable) {
		t.Errorf("the overloaded point gives %v, with %v", first.Estimate("wait_mean"), grid.Warnings)
	}
	testkit.Near(t, "utilization", second.Estimate("utilization").Mean, 0.6, 0.03)
}

func TestANumberInPlaceOfAModelIsPointedOut(t *testing.T) {
	grid := sweep(t, markov(0.5, "", "customers: 1000"), "stations.s.service=0.5")
	if !datasets.Warned(grid.Warnings, warn.Constant) {
		t.Errorf("the warnings are %v", grid.Warnings)
	}
}

// M/M/1 waits λS²/(1 − λS): at λ = 0.5, 1 with S = 1 and 0.405/0.55 with S = 0.9.
func TestPairedIntervalsCoverAndAreNarrow(t *testing.T) {
	statistical(t)
	const experiments = 200
	covered, paired, apart := 0, 0.0, 0.0
	for seed := range uint64(experiments) {
		p := testkit.Must(study.Sweep(t.Context(), markov(0.5, "", "customers: 3000, warmup: 100, replications: 10"),
			axes("stations.s.service.mean=1,0.9"), study.Options{Seed: seed})).Points
		d, a, b := p[1].Minus(p[0], "wait_mean"), p[0].Estimate("wait_mean"), p[1].Estimate("wait_mean")
		if covers(d, 0.405/0.55-1) {
			covered++
		}
		paired, apart = paired+d.High-d.Mean, apart+math.Hypot(a.High-a.Mean, b.High-b.Mean)
	}
	if covered < 180 || covered > 198 || paired > apart/3 {
		t.Errorf("%d of %d intervals cover, and they are %.2f as wide as unpaired ones",
			covered, experiments, paired/apart)
	}
}

func TestStudiesStopWithTheirContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s, o := markov(0.5, "", "customers: 1e11"), study.Options{Planned: func(int64) { cancel() }}
	_, sweepErr := study.Sweep(ctx, s, axes("stations.s.servers=1..9"), o)
	_, sensitivityErr := study.Sensitivity(ctx, s, study.Probe{Metric: "wait_mean", Change: 0.1}, o)
	servers := study.Range{Path: "stations.s.servers", Low: 1, High: 9}
	_, solveErr := study.Solve(ctx, s, servers, []study.Target{{Metric: "wait_mean"}}, o)
	for _, err := range []error{sweepErr, sensitivityErr, solveErr} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("the error is %v", err)
		}
	}
}
