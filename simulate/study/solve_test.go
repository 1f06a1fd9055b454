package study_test

import (
	"math"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/warn"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/study"
)

func solve(t *testing.T, s *simulate.Scenario, vary string, most bool, texts ...string) *study.Solution {
	t.Helper()
	within, targets := testkit.Must(study.ParseRange(vary)), []study.Target{}
	within.Most = most
	for _, text := range texts {
		targets = append(targets, testkit.Must(study.ParseTarget(text)))
	}
	return testkit.Must(study.Solve(t.Context(), s, within, targets, study.Options{Seed: 1}))
}

func valueOf(trial *study.Trial) float64 {
	if trial == nil {
		return math.NaN()
	}
	return trial.Value
}

func TestParseTarget(t *testing.T) {
	for text, want := range map[string]string{
		"loss_percent<0.1": "loss_percent<0.1", "loss_percent < 0.1%": "loss_percent<0.1",
		"utilization>=70%":            "utilization>=0.7",
		"sources.a.sojourn_p99<=20ms": "sources.a.sojourn_p99<=0.02", "delay_p99_ms<1s": "delay_p99_ms<1000",
		"throughput_mbps>1Gbps": "throughput_mbps>1000",
	} {
		if got := testkit.Must(study.ParseTarget(text)).String(); got != want {
			t.Errorf("%s is read as %s", text, got)
		}
	}
	for text, words := range map[string]string{
		"wait_mean": "not a target", "<1": "not a target", "wait_mean<x": `"x"`, "wait_mean<1kB": "does not suit",
	} {
		_, err := study.ParseTarget(text)
		testkit.Refuses(t, err, words)
	}
}

func TestSizingAgainstFormulas(t *testing.T) {
	statistical(t)
	for _, c := range []struct {
		why, vary, target string
		rate, want, rel   float64
	}{
		{
			"Erlang B at 10 erlangs loses 1.29% with 17 and 0.71% with 18",
			"stations.s.servers+stations.s.limit=1..100", "loss_percent<1", 10, 18, 0,
		},
		{
			"Erlang C at 10 erlangs waits 0.095 with 13 and 0.044 with 14",
			"stations.s.servers=1..100", "wait_mean<0.065", 10, 14, 0,
		},
		{"M/M/1/K at 0.5 loses 1.59% with 5 and 0.79% with 6", "stations.s.limit=1..50", "loss_percent<1.1", 0.5, 6, 0},
		{"M/M/1 stays 1/(1 − λ)", "sources.a.arrivals.rate=0.01..100", "sojourn_mean<4", 0.5, 0.75, 0.02},
		{"M/M/1 stays 1/(1 − λ)", "sources.*.scale=0.1..10", "sojourn_mean<4", 0.5, 1.5, 0.02},
		{"M/M/1 stays 1/(1 − λ)", "sources.a.arrivals.mean=0.5..10", "sojourn_mean<4", 0.5, 1 / 0.75, 0.02},
		{
			"99% of M/M/1 stay under ln 100/(μ − λ)",
			"stations.s.service.rate=0.1..20", "sojourn_p99<2", 0.5, 0.5 + math.Log(100)/2, 0.02,
		},
	} {
		s := markov(c.rate, "", "customers: 20000, max_waiting: 20000, replications: 10")
		found := solve(t, s, c.vary, false, c.target)
		testkit.Near(t, c.why, valueOf(found.Best), c.want, c.rel)
		if found.Safe == nil || !found.Safe.Clears ||
			found.Safe != found.Best && (found.Safe.Value < found.Best.Value) != found.Most {
			t.Errorf("%s: the best is %+v and the safe one %+v", c.vary, found.Best, found.Safe)
		}
	}
}

// A burst of 10 meets one server: with room for K, it loses 10 − K and the last stays K seconds.
func TestTargetsThatPullBothWays(t *testing.T) {
	burst := queue("sequence(values=[1,0,0,0,0,0,0,0,0,0,1000])", "1", "", "duration: 100")
	for _, c := range []struct {
		most    bool
		targets []string
		want    float64
	}{
		{false, []string{"lost<4"}, 7},
		{false, []string{"lost<=4"}, 6},
		{false, []string{"completed>8"}, 9},
		{false, []string{"lost<4", "sojourn_max<8.5"}, 7},
		{true, []string{"lost<4", "sojourn_max<8.5"}, 8},
		{false, []string{"sojourn_max<8.5"}, 1},
		{true, []string{"lost<4"}, 40},
		{false, []string{"lost<4", "sojourn_max<6.5"}, math.NaN()},
		{false, []string{"completed>10"}, math.NaN()},
	} {
		found := solve(t, burst, "stations.s.limit=1..40", c.most, c.targets...)
		testkit.Near(t, c.targets[len(c.targets)-1], valueOf(found.Best), c.want, 0)
		if found.Safe != found.Best ||
			datasets.Warned(found.Warnings, warn.NoSolution) != (found.Best == nil) {
			t.Errorf("%v: %+v", c.targets, found)
		}
	}
}

func TestTheAnswerIsWithinHalfAPercentOnAnyScale(t *testing.T) {
	for _, bound := range []float64{1.234e-6, 0.01, 7.77} {
		target := study.Target{Metric: "processing_mean", Bound: bound}
		s := queue("10", "1", "propagation: 1", "customers: 3")
		got := valueOf(solve(t, s, "stations.s.processing=0..1000", false, target.String()).Best)
		if !(got < bound*(1+1e-9) && got > 0.995*bound) {
			t.Errorf("the most that is under %g is %g", bound, got)
		}
	}
}

func TestALossTooRareToSeeIsPointedOut(t *testing.T) {
	found := solve(t, markov(0.5, "", "customers: 1000"), "stations.s.limit=1..100", false, "loss_percent<1e-6")
	if !datasets.Warned(found.Warnings, warn.ShortRun) {
		t.Errorf("the warnings are %v", found.Warnings)
	}
}
