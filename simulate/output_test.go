package simulate

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/testkit"
)

// markov is M/M/1 with a mean service of 1.
func markov(t *testing.T, rate float64, run string) *Scenario {
	return oneStation(t, "", run, poisson("a", rate, exponentialService, ""))
}

// onBothPaths runs a test on a lone server, and on a twin that needs the engine.
func onBothPaths(t *testing.T, test func(t *testing.T, station string)) {
	t.Run("recursion", func(t *testing.T) { test(t, "discipline: fcfs") })
	t.Run("engine", func(t *testing.T) { test(t, "discipline: priority") })
}

func TestEdgesOfARun(t *testing.T) {
	onBothPaths(t, func(t *testing.T, station string) {
		for _, c := range []struct {
			gaps, service, run string
			want               figures
		}{
			{"3", "3", "duration: 12",
				figures{"arrived": 3, "completed": 2, "in_system": 1, "utilization": 0.75, "end_time": 12}},
			{"0, 0, 0, 1000", "2", "duration: 10",
				figures{"number_mean": 1.2, "queue_mean": 0.6, "utilization": 0.6, "wait_mean": 2}},
			// They leave at 4, 8 and 12. The first is not measured; the others count whole, and for time averages
			// from 5.
			{"0, 1, 1, 1000", "4", "warmup: 5, duration: 15",
				figures{"arrived": 0, "sojourn_mean": 8.5, "number_mean": 1, "queue_mean": 0.3, "utilization": 0.7}},
			{"0.1", "0.01", "duration: 1", figures{"arrived": 9}},
			{"1", "2", "customers: 3", figures{"end_time": 7, "arrived": 6, "in_system": 3, "throughput": 3.0 / 7}},
			{"5", "1", "duration: 2",
				figures{"arrived": 0, "wait_mean": never, "loss_percent": never, "number_mean": 0}},
		} {
			source := fmt.Sprintf(`{name: a, arrivals: "sequence(values=[%s])", sizes: %s, to: s}`, c.gaps, c.service)
			wantMeans(t, simulated(t, oneStation(t, station, c.run, source)).Metrics, 1e-12, c.want)
		}
	})
}

func TestReplays(t *testing.T) {
	onBothPaths(t, func(t *testing.T, station string) {
		replay := func(run string, gaps, sizes []float64) *Result {
			s := oneStation(t, station, run, fixed("a", "1", "1", ""))
			s.Sources[0].Arrivals, s.Sources[0].Sizes, s.Sources[0].Traffic = nil, nil, replayOf(gaps, sizes)
			return simulated(t, s)
		}
		gaps, sizes := []float64{0, 1, 4, 1}, []float64{2, 2, 2, 2} // they leave at 2, 4, 7 and 9
		r := replay("", gaps, sizes)
		wantMeans(t, r.Metrics, 1e-12, figures{"end_time": 9, "sojourn_mean": 2.5, "utilization": 8.0 / 9})
		if r.Replications != 1 || !math.IsNaN(r.Metrics["sojourn_mean"].Low) || len(r.Warnings) > 0 {
			t.Errorf("nothing is random or amiss, yet %+v", r)
		}
		wantMeans(t, replay("warmup: 3", gaps, sizes).Metrics, 1e-12,
			figures{"completed": 3, "sojourn_mean": 8.0 / 3, "utilization": 5.0 / 6})
		wantMeans(t, replay("duration: 20", gaps, sizes).Metrics, 1e-12, figures{"end_time": 20, "throughput": 0.2})
		wantMeans(t, replay("customers: 2", gaps, sizes).Metrics, 1e-12, figures{"end_time": 4})
		wantMeans(t, replay("", []float64{0}, []float64{3}).Metrics, 1e-12,
			figures{"end_time": 3, "sojourn_p99": 3, "utilization": 1})
		wantMeans(t, replay("", []float64{0}, []float64{0}).Metrics, 1e-12,
			figures{"end_time": 0, "sojourn_max": 0, "utilization": never})
		if r := replay("customers: 9", gaps, sizes); !strings.Contains(warning(r, "short-run"), "ended after 4") {
			t.Errorf("warnings: %v", r.Warnings)
		}
		r = replay("", slices.Repeat([]float64{1}, 100), slices.Repeat([]float64{2}, 100))
		if warning(r, "unstable") == "" || !strings.Contains(warning(r, "short-run"), "there are 100") {
			t.Errorf("warnings: %v", r.Warnings)
		}
	})
}

func TestStudentInterval(t *testing.T) {
	// The mean is 3 and the standard error √2.5/√5; R's qt(0.975, 4) is 2.776445105.
	e := Interval([]float64{1, 2, never, 3, 4, 5}, 0.95)
	testkit.Near(t, "mean", e.Mean, 3, 1e-15)
	testkit.Near(t, "half-width", e.High-e.Mean, 2.776445105*math.Sqrt(0.5), 1e-9)
	if e := Interval([]float64{0.1, 0.1, 0.1}, 0.95); e != (Estimate{0.1, 0.1, 0.1}) {
		t.Errorf("of equal values: %v", e)
	}
	testkit.Within(t, "of one value", Interval([]float64{7}, 0.95).Low, never, 0)
	testkit.Within(t, "of none", Interval(nil, 0.95).Mean, never, 0)
}

func TestIntervalsCoverTheTruth(t *testing.T) {
	statistical(t)
	for _, run := range []string{"customers: 2000, replications: 4", "customers: 4000, batches: 8"} {
		s, covered := markov(t, 0.25, "confidence: 90%, "+run), 0.0
		for seed := range uint64(300) {
			sojourn := testkit.Must(s.Simulate(t.Context(), seed, Local(1, nil))).Metrics["sojourn_mean"]
			covered += float64(oneIf(sojourn.Low <= 1/0.75 && 1/0.75 <= sojourn.High))
		}
		testkit.Within(t, run, covered/300, 0.9, 0.055) // 3 standard errors
	}
}

func TestBatchesLeaveTheMeansAsTheyAre(t *testing.T) {
	whole := simulated(t, markov(t, 0.7, "customers: 5000, warmup: 50, replications: 1"))
	cut := simulated(t, markov(t, 0.7, "customers: 5000, warmup: 50, batches: 7"))
	for name, e := range whole.Metrics {
		testkit.Near(t, name, cut.Metrics[name].Mean, e.Mean, 1e-9)
	}
	wait, count := cut.Metrics["wait_mean"], cut.Metrics["arrived"]
	if cut.Batches != 7 || !(wait.Low < wait.Mean) || !math.IsNaN(count.Low) {
		t.Errorf("%d batches give %v for a mean and %v for a count", cut.Batches, wait, count)
	}
}

func TestPrecisionAddsReplications(t *testing.T) {
	r := simulated(t, markov(t, 0.5, "customers: 500, precision: 2%, metric: stations.s.wait_mean"))
	if wait := r.Metrics["wait_mean"]; wait.High-wait.Mean > 0.02*wait.Mean || wait.High-wait.Mean < 0.01*wait.Mean {
		t.Errorf("it stopped at %v after %d replications", wait, r.Replications)
	}
	r = simulated(t, markov(t, 0.5, "customers: 500, precision: 0.1%, max_replications: 30"))
	if r.Replications != 30 || !strings.Contains(warning(r, "precision"), "Run.MaxReplications") {
		t.Errorf("%d replications, %v", r.Replications, r.Warnings)
	}
	r = simulated(t, markov(t, 0.5, "customers: 500, precision: 1%, metric: loss_percent"))
	if !strings.Contains(warning(r, "precision"), "is 0") {
		t.Errorf("for a metric that is 0: %v", r.Warnings)
	}
}

func TestMSER(t *testing.T) {
	stream := dist.NewStream(1, 0, "mser")
	for name, c := range map[string]struct {
		trend     func(i int) float64
		low, high int
		settled   bool
	}{
		"level":     {func(int) float64 { return 10 }, 0, 50, true},
		"a step":    {func(i int) float64 { return float64(10 + 30*oneIf(i < 200)) }, 200, 250, true},
		"late step": {func(i int) float64 { return float64(10 + 30*oneIf(i < 700)) }, 500, 500, false},
		"rising":    {func(i int) float64 { return float64(i) / 20 }, 500, 500, false},
	} {
		series := make([]float64, 1000)
		for i := range series {
			series[i] = c.trend(i) + stream.Normal()
		}
		if drop, settled := mser(series); drop < c.low || drop > c.high || settled != c.settled {
			t.Errorf("%s: drops %d, settled %v", name, drop, settled)
		}
	}
}

func TestAutomaticWarmupOutlastsACrowd(t *testing.T) {
	// A crowd of 500 clears at half a customer a second, at 1,000 s give or take 60.
	crowd := fixed("crowd", strings.Repeat("0, ", 499)+"0", "1", "")
	r := simulated(t, oneStation(t, "", "duration: 1e4, warmup: auto, replications: 10",
		crowd, poisson("steady", 0.5, exponentialService, "")))
	if r.Warmup < 1100 || r.Warmup > 2500 {
		t.Errorf("a warm-up of %v is too short for the slowest replication, or wastes a quarter of the run", r.Warmup)
	}
	wantMeans(t, r.Metrics, 0.06, figures{"number_mean": 1})
	if len(r.Warnings) > 0 {
		t.Error(r.Warnings)
	}
}

// A day of 80 customers at a load of 0.5 ends with one inside, who has had 2 of the day's 160 units of time.
// Some days end on a queue, and among many days that is no reason to warn.
func TestOneDayThatEndsBusyIsNoShortRun(t *testing.T) {
	r := simulated(t, markov(t, 0.5, "duration: 160, replications: 500"))
	if len(r.Warnings) > 0 {
		t.Error(r.Warnings)
	}
}

func TestWarnings(t *testing.T) {
	one := poisson("a", 1, exponentialService, "")
	for _, c := range []struct{ station, run, code, words string }{
		{"service: 1.5", "customers: 500", "unstable", "load of 1.5"},
		{"service: 1", "customers: 500", "unstable", "load of 1:"},
		{"service: 0.6, next: {s: 0.5}", "customers: 500", "unstable", "load of 1.2"},
		{"capacity: 4, buffer: 10", "customers: 500", "unstable", "no buffer can"},
		{"service: 0.1, next: s", "duration: 50", "unstable", "no exit"},
		{"service: 2, limit: 5", "customers: 500", "overloaded", "those whom it loses"},
		{"service: 0.99", "customers: 500, warmup: auto", "short-run", "not settled"},
		{"service: 40, servers: inf", "duration: 100", "short-run", "Little's law"},
		{"service: 40, servers: inf", "duration: 100", "short-run", "Run.Drain=true"},
		{"service: 40, servers: inf", "duration: 10", "short-run", "nobody was served"},
		{"service: 0.97", "customers: 2000, batches: 100", "short-run", "correlation"},
		{"service: 0.5, discipline: ps, patience: 1", "customers: 500", "unused", "patience of s"},
		{"service: 0.5}, {name: spare, service: 1", "customers: 500", "unreached", "spare"},
	} {
		if r := simulated(t, oneStation(t, c.station, c.run, one)); !strings.Contains(warning(r, c.code), c.words) {
			t.Errorf("{%s} {%s} lacks the warning %s: %v", c.station, c.run, c.code, r.Warnings)
		}
	}
	for _, s := range []*Scenario{
		markov(t, 0.8, "customers: 2e4, warmup: auto, replications: 5"),
		oneStation(t, "", "customers: 500", "{name: clockwork, arrivals: 0.1, sizes: 0.1, to: s}"),
		// The first station loses what would overload the second.
		oneStation(t, "service: 0.9, limit: 1, next: t}, {name: t, service: 1.2", "customers: 5000, replications: 2",
			one),
	} {
		if r := simulated(t, s); len(r.Warnings) > 0 {
			t.Errorf("a sound run warns: %v", r.Warnings)
		}
	}
}

func TestSnapshotsFollowAllElseAtTheirInstant(t *testing.T) {
	s := oneStation(t, "propagation: 1", "duration: 6", fixed("a", "0, 1", "2", "")) // they leave at 3 and 5
	var numbers []int
	err := s.Observe(t.Context(), 1, 0, Observer{Monitor: 1, Snapshot: func(shot Snapshot) error {
		numbers = append(numbers, shot.Number)
		return nil
	}})
	if want := []int{1, 2, 2, 1, 1, 0}; err != nil || !slices.Equal(numbers, want) {
		t.Errorf("got %v, %v; want %v", numbers, err, want)
	}
}

func TestTimelineAveragesTheNumberPresent(t *testing.T) {
	onBothPaths(t, func(t *testing.T, station string) {
		s := oneStation(t, station, "duration: 1000",
			fixed("a", "0.5, 1", "2", "")) // present over [0.5, 2.5) and [1.5, 4.5)
		s.Run.Detail = true
		r := simulated(t, s)
		got := r.Timeline
		if got.Step != 1 || len(got.Number) != 1000 ||
			!slices.EqualFunc(got.Number[:6], []float64{0.5, 1.5, 1.5, 1, 0.5, 0}, same) {
			t.Errorf("steps of %v: %v", got.Step, got.Number[:6])
		}
		testkit.Near(t, "mean sojourn", r.Sojourns.Mean(), 2.5, 1e-12)
	})
}

func TestDetailChangesNoDigit(t *testing.T) {
	onBothPaths(t, func(t *testing.T, station string) {
		s := oneStation(t, station+", limit: 5", "customers: 3000, replications: 2",
			poisson("a", 0.9, exponentialService, ""))
		plain := simulated(t, s).Metrics
		s.Run.Detail = true
		if detailed := simulated(t, s).Metrics; !reflect.DeepEqual(detailed, plain) {
			t.Errorf("with detail:\n%v\nwithout:\n%v", detailed, plain)
		}
	})
}

func TestResultsDependOnTheSeedAlone(t *testing.T) {
	s := ring(t, 4)
	s.Run = Run{Customers: 500, Replications: 6, AutoWarmup: true}
	throughJSON := func(ctx context.Context, s *Scenario, seed uint64, from, to int) (runs []*Replication, err error) {
		var sent Scenario
		if err := json.Unmarshal(testkit.Must(json.Marshal(s)), &sent); err != nil {
			return nil, err
		}
		return runs, json.Unmarshal(testkit.Must(json.Marshal(testkit.Must(Local(4, nil)(ctx, &sent, seed, from, to)))),
			&runs)
	}
	want := testkit.Must(s.Simulate(t.Context(), 1, Local(1, nil))).Stations
	if got := testkit.Must(s.Simulate(t.Context(), 1, throughJSON)).Stations; !reflect.DeepEqual(got, want) {
		t.Errorf("on four threads and through JSON:\n%v\non one:\n%v", got, want)
	}
	if reflect.DeepEqual(testkit.Must(s.Simulate(t.Context(), 2, nil)).Stations, want) {
		t.Error("the seed changes nothing")
	}
}

func TestTheoryStandsBesideWhatItFits(t *testing.T) {
	a, b := poisson("a", 0.3, exponentialService, ""), poisson("b", 0.4, exponentialService, "priority: 1")
	for station, want := range (figures{"": 1 / 0.3, "servers: 2": 1 / (1 - 0.35*0.35), "limit: 1": 1,
		"discipline: ps": 1 / 0.3, "servers: inf": 1}) {
		testkit.Near(t, station, testkit.Must(oneStation(t, station, "", a, b).Theory()).Metrics["sojourn_mean"], want,
			1e-9)
	}
	testkit.Near(t, "the urgent class",
		testkit.Must(oneStation(t, "discipline: priority", "", a, b).Theory()).Sources["a"]["sojourn_mean"], 2, 1e-9)
	testkit.Near(t, "the chance of one", testkit.Must(oneStation(t, "", "", a, b).Theory()).States("s")[1], 0.21, 1e-9)
	for _, station := range []string{"patience: 1", "discipline: wfq", "propagation: 1", "next: {s: 0.1}"} {
		_, err := oneStation(t, station, "", a, b).Theory()
		testkit.Refuses(t, err, "simulate it instead")
	}
}

func TestLinkCarriesTraffic(t *testing.T) {
	traffic := replayOf([]float64{0, 0, 0, 0}, []float64{1000, 1000, 1000, 500}).Model.Traffic
	r := testkit.Must(Link{Capacity: 8000, Buffer: new(1500.0)}.Carry(t.Context(), traffic,
		dist.NewStream(1, 0, "link")))
	testkit.Near(t, "loss", r.LossPercent, 25, 1e-12)
	testkit.Near(t, "delay", r.Delays.Mean(), 5.5/3, 1e-12)
	testkit.Near(t, "utilization", r.Utilization, 1, 1e-12)
	_, err := Link{}.Carry(t.Context(), traffic, nil)
	testkit.Refuses(t, err, "capacity")
}
