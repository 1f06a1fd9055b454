package simulate

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/warn"
)

// madeUp is a replication of a lone station, with so many arrivals and losses, and these sojourns.
func madeUp(arrived, lost int64, sojourns ...float64) *Replication {
	l := ledger{totals: totals{Arrived: arrived, Lost: lost}}
	for _, x := range sojourns {
		l.complete(&delays{wait: x}, 0)
	}
	t := l.stored(true)
	return &Replication{replication{period: period{End: 1e9, Total: t, Sources: []totals{t}, Stations: []totals{t}}}}
}

// pooled estimates a metric of a queue that can lose customers.
func pooled(t *testing.T, name string, runs ...*Replication) Estimate {
	p := testkit.Must(oneStation(t, "limit: 9", "", poisson("a", 1, "1", "")).compile())
	g := testkit.Must(p.gauge(name))
	return p.evidence(g.scope, runs, newStudent(0.95)).estimate(g.meter)
}

func TestFiguresAreOfAllTheReplicationsTogether(t *testing.T) {
	runs := []*Replication{madeUp(1, 0, 1), madeUp(3, 1, 2, 4), madeUp(6, 3, 5, 6, 12)}
	testkit.Near(t, "loss", pooled(t, "loss_percent", runs...).Mean, 40, 1e-12)
	testkit.Near(t, "median", pooled(t, "sojourn_p50", runs...).Mean, 4, 0)
	// Without each in turn the mean is 29/5, 24/4 and 7/3. R's qt(0.975, 2) is 4.30265273.
	wait := pooled(t, "wait_mean", runs...)
	standardError := math.Sqrt(2 * stat.PopVariance([]float64{29.0 / 5, 6, 7.0 / 3}, nil))
	testkit.Near(t, "wait", wait.Mean, 5, 1e-12)
	testkit.Near(t, "its upper limit", wait.High, 5+4.30265273*standardError, 1e-8)
	testkit.Near(t, "its lower limit", wait.Low, 0, 0)
}

func TestPseudoValuesAverageToThePooledFigure(t *testing.T) {
	s := oneStation(t, "limit: 6", "duration: 300, percentiles: 90, within: 1",
		poisson("a", 0.8, exponentialService, ""))
	r := simulated(t, s)
	for name, e := range r.Metrics {
		got := Interval(testkit.Must(s.PseudoValues(r.Runs, "sources.a."+name)), 0.95)
		testkit.Near(t, name, got.Mean, e.Mean, 1e-9)
		if name == "wait_mean" || name == "wait_p90" {
			testkit.Near(t, "the width of "+name, got.High-got.Low, e.High-e.Low, 0.1)
		}
	}
}

func TestUnseenLossIsBoundedWhereItIsPossible(t *testing.T) {
	// The server is idle, so losses come singly, and the limit is Poisson's: −ln 0.025 of them.
	none := pooled(t, "loss_percent", madeUp(500, 0), madeUp(500, 0))
	testkit.Near(t, "the bound", none.High, 100*3.688879454/1000, 1e-8)
	for station, want := range map[string][2]bool{
		"service: 0.1":                                    {false, false},
		"service: 0.1, limit: 30":                         {true, false},
		"service: 0.1, error_rate: 1e-9, patience: 50":    {true, true},
		"service: 0.1, limit: 9, servers: 9, patience: 1": {true, false},
		"capacity: 1Mbps, buffer: 1MB":                    {true, false},
		"capacity: 1Mbps, buffer: 1MB, discipline: ps":    {false, false},
	} {
		m := simulated(t, oneStation(t, station, "customers: 50", poisson("a", 1, "1", ""))).Metrics
		loss, abandon := m["loss_percent"], m["abandon_percent"]
		if got := [2]bool{loss.High > 0, abandon.High > 0}; got != want || loss.Mean+loss.Low+abandon.Mean != 0 {
			t.Errorf("{%s} loses %v, and %v give up", station, loss, abandon)
		}
	}
}

func TestPercentilesAndRareLossesAreCovered(t *testing.T) {
	statistical(t)
	// M/M/1 has P(wait > x) = ρ·exp(−(1 − ρ)x), and M/M/1/K loses (1 − ρ)ρᴷ/(1 − ρᴷ⁺¹).
	const seeds, run = 100, "duration: 1100, warmup: 100, replications: 10, percentiles: [10, 95], within: 2"
	for station, truths := range map[string]figures{
		"": {
			"wait_p10": 0, "wait_p95": math.Log(0.7/0.05) / 0.3, "sojourn_p50": math.Ln2 / 0.3,
			"sojourn_p99": math.Log(100) / 0.3, "service_level_percent": 100 - 70*math.Exp(-0.6),
		},
		"limit: 15":  {"loss_percent": 30 * math.Pow(0.7, 15) / (1 - math.Pow(0.7, 16))}, // 10 losses in all
		"limit: 21":  {"loss_percent": 30 * math.Pow(0.7, 21) / (1 - math.Pow(0.7, 22))}, // 1
		"service: 1": {"sojourn_p10": 1},                                                 // an atom
	} {
		s, covered := oneStation(t, station, run, poisson("a", 0.7, exponentialService, "")), map[string]int{}
		for seed := range uint64(seeds) {
			m := testkit.Must(s.Simulate(t.Context(), seed, Local(1, nil))).Metrics
			for name, truth := range truths {
				covered[name] += oneIf(m[name].Low <= truth && truth <= m[name].High)
			}
		}
		t.Log(station, covered)
		for name, n := range covered {
			if n < 88 {
				t.Errorf("{%s}: %s is covered %d times in %d", station, name, n, seeds)
			}
		}
	}
}

func TestAPercentileOfFewValuesSaysSo(t *testing.T) {
	few := warning(simulated(t, markov(t, 0.1, "customers: 71, replications: 1")), warn.ShortRun)
	if !strings.Contains(few, "99th-percentile sojourn rests on too few values: there are 71") {
		t.Errorf("of 71 values: %q", few)
	}
	many := warning(simulated(t, markov(t, 0.1, "customers: 71")), warn.ShortRun)
	if strings.Contains(many, "too few") {
		t.Errorf("of 1,420 values: %q", many)
	}
}

func TestADayOfFormat2Drains(t *testing.T) {
	onBothPaths(t, func(t *testing.T, station string) {
		s := testkit.Must(Load(t.Context(), testkit.Root("testdata/format2/scenario-day.yaml"), generate.Loader{}))
		s.Stations[0].Discipline = strings.TrimPrefix(station, "discipline: ")
		text := written(t, s)
		if s = scenario(t, "%s", text); !strings.HasPrefix(text, "format: 2") {
			t.Errorf("it is written as\n%s", text)
		}
		r := simulated(t, s)
		for _, m := range []Metrics{r.Metrics, r.Sources["calls"], r.Stations["desk"]} {
			wantMeans(t, m, 1e-12, figures{
				"arrived": 4, "completed": 4, "in_system": 0, "end_time": 13, "utilization": 12.0 / 13,
				"wait_mean": 3, "wait_p75": 4, "sojourn_p99.9": 9, "service_level_percent": 50,
			})
		}
		testkit.Near(t, "by its path", testkit.Must(r.Lookup("stations.desk.wait_p99.9")).Mean, 6, 0)
		_, err := r.Lookup("stations.desk.wait_p99.5")
		testkit.Refuses(t, err, `Run.Percentiles="99.5"`)
		drained := warning(r, warn.Unserved)
		s.Run.Drain = false
		cut := warning(simulated(t, s), warn.Unserved)
		if drained != "" || !strings.Contains(cut, "about 2 are still") {
			t.Errorf("drained, it warns %q, and otherwise %q", drained, cut)
		}
	})
}

func TestServiceLevelIsOfEachVisitAndOfTheFirst(t *testing.T) {
	// They start at s at 0, 1 and 2, and come to t at 1, 2 and 3, where they start at 1 and 6 and the third is lost.
	r := simulated(t, oneStation(t, "next: t}, {name: t, service: 5, limit: 2", "duration: 20, within: 1",
		fixed("a", "0, 0, 0", "1", "")))
	for path, want := range (figures{"": 200.0 / 3, "stations.s.": 200.0 / 3, "stations.t.": 100.0 / 3}) {
		testkit.Near(t, path, testkit.Must(r.Lookup(path+"service_level_percent")).Mean, want, 1e-12)
	}
}

func TestWhatCannotBeMeasuredIsRefused(t *testing.T) {
	for run, words := range map[string]string{
		"drain: true":                   "give Run.Duration",
		"percentiles: [95, 100]":        "below 100",
		"metric: wait_p999":             "sojourn_p99.9",
		"metric: service_level_percent": "give Run.Within",
	} {
		s, err := tryScenario("sources: [{name: a, arrivals: 2, to: s}]\nstations: [{name: s, service: 1}]\n" +
			"run: {" + run + "}")
		if err == nil {
			_, err = s.Simulate(t.Context(), 1, nil)
		}
		testkit.Refuses(t, err, words)
	}
}

func TestPackedHistogramsLoseNothing(t *testing.T) {
	stream := dist.NewStream(1, 0, "packed")
	for _, n := range []int{1, mostKept, 5000} {
		var tally, again Tally
		for range n {
			tally.Add(max(0, math.Exp(5*stream.Normal())-0.1))
		}
		h := tally.pack(true)
		if again.addPacked(h); !h.holds(int64(n)) || h[:len(h)-1].holds(int64(n)) {
			t.Errorf("of %d values, a whole histogram is not told from one that is cut short", n)
		}
		for _, p := range []float64{0, 0.1, 0.5, 0.99, 1} {
			testkit.Near(t, "a quantile", again.Quantile(p), tally.Quantile(p), 0)
		}
		marks := slices.Concat(h.percentiles(1, 50, 50.01, 99), []float64{1e30})
		for _, x := range marks {
			testkit.Near(t, "a thinned count", h.thinned(marks).countUpTo(x), h.countUpTo(x), 0)
		}
	}
	damaged := `{"total":{"completed":2,"sojourn_histogram":"AgA="}}`
	testkit.Refuses(t, json.Unmarshal([]byte(damaged), &Replication{}), "damaged")
}
