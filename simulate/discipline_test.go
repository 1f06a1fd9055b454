package simulate

import (
	"fmt"
	"slices"
	"testing"

	"github.com/fitq/fitq/internal/testkit"
)

// fourCustomers brings 10 seconds of work: a1 needs 4 at time 0, a2 needs 2 at 1, b1 needs 3 at 2, and b2 needs 1 at 3.
func fourCustomers(t *testing.T, station string) *Scenario {
	return oneStation(t, station, "duration: 100", fixed("a", "0, 1", "4, 2", "priority: 1"),
		fixed("b", "2, 1", "3, 1", "weight: 3"))
}

// A fourLog has the start and the departure of a1, a2, b1 and b2.
type fourLog [4][2]float64

func (l fourLog) records() (records []Record) {
	for i, times := range l {
		records = append(records, Record{"aabb"[i : i+1], float64(i), times[0], times[1], Served})
	}
	return records
}

func TestEventLogOfEveryDiscipline(t *testing.T) {
	logs := map[string]struct {
		quantum string
		log     fourLog
	}{
		"fcfs":     {"", fourLog{{0, 4}, {4, 6}, {6, 9}, {9, 10}}},
		"lcfs":     {"", fourLog{{0, 4}, {8, 10}, {5, 8}, {4, 5}}},
		"priority": {"", fourLog{{0, 4}, {8, 10}, {4, 7}, {7, 8}}},
		// a1 is ousted at 2, and resumes at 6 ahead of a2.
		"preemptive": {"", fourLog{{0, 8}, {8, 10}, {2, 5}, {5, 6}}},
		// At 3 they still need 13/6, 7/6, 8/3 and 1.
		"ps": {"", fourLog{{0, 9.5}, {1, 7.5}, {2, 10}, {3, 7}}},
		// From 2, b has three quarters of the server until its 4 seconds of work are done.
		"gps": {"", fourLog{{0, 8}, {8, 10}, {2, 6}, {6, 22.0 / 3}}},
		// The turns go to a1 a2 a1 b1 a2 b2 a1 b1 a1 b1.
		"rr": {"quantum: 1.25", fourLog{{0, 9.5}, {1.25, 5.75}, {3.75, 10}, {5.75, 6.75}}},
		// a has [0, 5) and [10, 15), and b has [5, 10), whose last second goes unused.
		"tdm": {"quantum: 5", fourLog{{0, 4}, {4, 11}, {5, 8}, {8, 9}}},
		// In the first round a's 1 does not cover a2, and b's 3 covers just b1.
		"drr": {"quantum: 1", fourLog{{0, 4}, {7, 9}, {4, 7}, {9, 10}}},
		// The tags are 4, 6, 5 and 6, and the tie goes to the earlier arrival.
		"fq": {"", fourLog{{0, 4}, {7, 9}, {4, 7}, {9, 10}}},
		// The tags are 4, 6, 3 and 10/3.
		"wfq": {"", fourLog{{0, 4}, {8, 10}, {4, 7}, {7, 8}}},
	}
	for _, name := range slices.DeleteFunc(Disciplines(), func(name string) bool { return name == "random" }) {
		t.Run(name, func(t *testing.T) {
			want := logs[name]
			wantRecords(t, recordsOf(t, fourCustomers(t, "discipline: "+name+", "+want.quantum), 1), want.log.records())
		})
	}
}

func TestRandomOrderGivesEachOfItsSixLogsEqually(t *testing.T) {
	logs := []fourLog{
		{{0, 4}, {4, 6}, {6, 9}, {9, 10}}, {{0, 4}, {4, 6}, {7, 10}, {6, 7}},
		{{0, 4}, {7, 9}, {4, 7}, {9, 10}}, {{0, 4}, {8, 10}, {4, 7}, {7, 8}},
		{{0, 4}, {5, 7}, {7, 10}, {4, 5}}, {{0, 4}, {8, 10}, {5, 8}, {4, 5}},
	}
	s, counts := fourCustomers(t, "discipline: random"), make([]float64, len(logs))
	for seed := range uint64(1200) {
		got := recordsOf(t, s, seed)
		i := slices.IndexFunc(logs, func(l fourLog) bool { return slices.Equal(l.records(), got) })
		if i < 0 {
			t.Fatalf("no order gives %v", got)
		}
		counts[i]++
	}
	for i, count := range counts {
		testkit.Within(t, fmt.Sprint("order ", i), count, 200, 45) // 3.5 standard deviations
	}
}

func TestWFQGoesByVirtualTimeNotByTheClock(t *testing.T) {
	// a's tags are 10 and 12. At time 8 virtual time is 8, so b's tag is 8 plus its size.
	for size, want := range map[string][]Record{
		"5": {{"a", 0, 0, 10, Served}, {"a", 0, 10, 12, Served}, {"b", 8, 12, 17, Served}},
		"3": {{"a", 0, 0, 10, Served}, {"a", 0, 13, 15, Served}, {"b", 8, 10, 13, Served}},
	} {
		s := oneStation(t, "capacity: 8bps, discipline: wfq", "duration: 100", fixed("a", "0, 0", "10, 2", ""),
			fixed("b", "8", size, ""))
		wantRecords(t, recordsOf(t, s, 1), want)
	}
	// With a and b backlogged from 0, virtual time is only 4 at time 8, so c's tag of 9 is ahead of b's 10.
	s := oneStation(t, "capacity: 8bps, discipline: wfq", "duration: 100", fixed("a", "0", "10", ""),
		fixed("b", "0", "10", ""), fixed("c", "8", "5", ""))
	wantRecords(t, recordsOf(t, s, 1), []Record{{"a", 0, 0, 10, Served}, {"b", 0, 15, 25, Served},
		{"c", 8, 10, 15, Served}})
}

func TestDRRCarriesCreditOverManyRounds(t *testing.T) {
	// At a byte a round, b's 600 are covered before a's 1,000; a's second 300 come at round 1,300, after b's at 1,200.
	s := oneStation(t, "capacity: 8bps, discipline: drr, quantum: 1B", "duration: 1e4",
		fixed("first", "0", "10", ""), fixed("a", "1, 0", "1000, 300", ""), fixed("b", "2, 0", "600, 600", ""))
	wantRecords(t, recordsOf(t, s, 1), []Record{
		{"first", 0, 0, 10, Served}, {"a", 1, 610, 1610, Served}, {"a", 1, 2210, 2510, Served},
		{"b", 2, 10, 610, Served}, {"b", 2, 1610, 2210, Served},
	})
}

// With Poisson arrivals at 0.6 and a constant service of 1, the mean wait is 0.75 in any order that is blind to
// sizes, and its second moment under fcfs is 2W² + λE[S³]/3(1−ρ) = 1.625 (Takács, 1963).
func TestOrderOfServiceChangesOnlyTheSpreadOfWaits(t *testing.T) {
	statistical(t)
	for name, second := range (figures{"fcfs": 1.625, "random": 1.625 / (1 - 0.3), "lcfs": 1.625 / (1 - 0.6)}) {
		var waits, squares Tally
		s := oneStation(t, "discipline: "+name, "customers: 5e5", poisson("a", 0.6, "1", ""))
		err := s.Observe(t.Context(), 1, 0, Observer{Record: func(r Record) error {
			if wait := r.Start - r.Arrival; r.Outcome == Served {
				waits.Add(wait)
				squares.Add(wait * wait)
			}
			return nil
		}})
		if err != nil {
			t.Fatal(err)
		}
		testkit.Near(t, name+" mean", waits.Mean(), 0.75, 0.02)
		testkit.Near(t, name+" second moment", squares.Mean(), second, 0.05)
	}
}

func TestSojournsMeetTheirClosedForms(t *testing.T) {
	statistical(t)
	for _, c := range []struct {
		station, sizes string
		high, low      float64
	}{
		{"discipline: priority", exponentialService, 2, 1 + 0.7/0.21}, // Cobham
		{"discipline: preemptive", exponentialService, 1 / 0.7, 1 / 0.21},
		{"discipline: ps", "1", 1 / 0.3, 1 / 0.3}, // only the mean service counts
		{"discipline: ps, servers: 2", "2", 2 / (1 - 0.49), 2 / (1 - 0.49)},
		{"discipline: rr, quantum: 0.5", exponentialService, 1 / 0.3, 1 / 0.3}, // service has no memory
		{"discipline: rr, quantum: 1", "1", 1 + 0.7/0.6, 1 + 0.7/0.6},          // one turn each is fcfs
	} {
		t.Run(c.station, func(t *testing.T) {
			r := simulated(t, oneStation(t, c.station, "duration: 2e5, replications: 4",
				poisson("high", 0.3, c.sizes, ""), poisson("low", 0.4, c.sizes, "priority: 1")))
			wantMeans(t, r.Sources["high"], 0.03, figures{"sojourn_mean": c.high})
			wantMeans(t, r.Sources["low"], 0.03, figures{"sojourn_mean": c.low})
		})
	}
}

// Two sources overload a link of 1.5 MB/s, one with 1,500 B packets and a weight of 2, the other with 500 B packets.
func TestBackloggedSourcesGetTheirShares(t *testing.T) {
	for station, want := range map[string][2]float64{
		"fq":                    {500, 1500},
		"wfq":                   {2000.0 / 3, 1000},
		"gps":                   {2000.0 / 3, 1000},
		"drr":                   {2000.0 / 3, 1000},
		"drr, quantum: 70B":     {2000.0 / 3, 1000},
		"tdm, quantum: 0.00077": {500, 1500},
	} {
		r := simulated(t, oneStation(t, "capacity: 12Mbps, discipline: "+station,
			"duration: 4, warmup: 1, replications: 1",
			poisson("big", 1000, "1500", "weight: 2"), poisson("small", 6000, "500", "")))
		testkit.Near(t, station+" big", r.Sources["big"]["throughput"].Mean, want[0], 0.002)
		testkit.Near(t, station+" small", r.Sources["small"]["throughput"].Mean, want[1], 0.002)
	}
}

func TestTDMKeepsSourcesApart(t *testing.T) {
	beside := func(rate float64) []Record {
		s := oneStation(t, "discipline: tdm, quantum: 0.7", "duration: 500",
			poisson("a", 0.4, "exponential(mean=1)", ""), poisson("b", rate, "1", ""))
		return slices.DeleteFunc(recordsOf(t, s, 1), func(r Record) bool { return r.Source != "a" })
	}
	wantRecords(t, beside(1e-6), beside(3))
}

func TestPriorityAmongManyClasses(t *testing.T) {
	const classes = 200 // more than one word of bits
	sources, want := []string{fixed("first", "0", "1", "priority: -1")}, []Record{{"first", 0, 0, 1, Served}}
	for i := range classes {
		name, place := fmt.Sprint("c", i), float64(i*77%classes)
		sources = append(sources, fixed(name, "0.5", "1", fmt.Sprint("priority: ", place)))
		want = append(want, Record{name, 0.5, 1 + place, 2 + place, Served})
	}
	for _, name := range []string{"priority", "preemptive"} {
		wantRecords(t, recordsOf(t, oneStation(t, "discipline: "+name, "duration: 1000", sources...), 1), want)
	}
}
