package simulate

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// A dice draws the parts of scenarios. Its times are often whole tenths, so that events coincide.
type dice struct{ *rapid.T }

func (d dice) pick(choices ...string) string { return rapid.SampledFrom(choices).Draw(d.T, "choice") }
func (d dice) between(low, high int) int     { return rapid.IntRange(low, high).Draw(d.T, "number") }
func (d dice) seed() uint64                  { return uint64(d.between(0, 1000)) }

// maybe gives a key one of some values, or leaves it out.
func (d dice) maybe(key string, values ...string) string {
	if d.between(0, 1) == 0 {
		return ""
	}
	return key + ": " + d.pick(values...) + ", "
}

func (d dice) times() string {
	return d.pick("0.3", "1", `"sequence(values=[0, 0.1, 0.7, 0, 1.2])"`, `"0.1 * discrete_uniform(min=0, max=12)"`,
		"exponential(mean=0.6)")
}

func (d dice) bytes() string {
	return d.pick("3", `"sequence(values=[0, 1, 7, 12])"`, `"discrete_uniform(min=0, max=9)"`)
}

func (d dice) sources(sizes func() string, stations int) (text string) {
	for i := range d.between(1, 3) {
		way := fmt.Sprint("to: s", d.between(0, stations-1))
		if stations > 1 && d.between(0, 2) == 0 {
			way = fmt.Sprintf("route: [s%d, s%d]", d.between(0, stations-1), d.between(0, stations-1))
		}
		text += fmt.Sprintf("\n  - {name: c%d, arrivals: %s, sizes: %s, priority: %d, weight: %s, %s}", i, d.times(),
			sizes(), d.between(0, 2), d.pick("1", "0.3", "5"), way)
	}
	return text
}

func (d dice) station(index, stations int) string {
	r := rapid.SampledFrom(rules()).Draw(d.T, "discipline")
	keys := d.maybe("limit", "3", "5") + d.maybe("patience", "0", "0.5", "exponential(mean=1)") +
		d.maybe("processing", "0.1") + d.maybe("propagation", "0.2") + d.maybe("error_rate", "0.2") +
		d.maybe("next", fmt.Sprintf("{s%d: 0.4}", d.between(0, stations-1)))
	switch kind := d.between(0, 2); {
	case kind == 0:
		keys += "capacity: 80bps, " + d.maybe("buffer", "0", "10")
	case kind == 1 && !r.foresees:
		keys += d.pick("service_by_queue", "period: 3, service_by_time") + ": {0: " + d.times() + ", 2: 0.1}, "
	default:
		keys += "service: " + d.times() + ", "
	}
	if !r.oneServer {
		keys += d.maybe("servers", "2", "3", "inf")
	}
	return fmt.Sprintf("\n  - {name: s%d, %sdiscipline: %s, quantum: %s}", index, keys, r.name, d.pick("0.2", "0.5"))
}

// network draws a scenario that may have any feature beside any other.
func (d dice) network(run string) *Scenario {
	n, stations := d.between(1, 3), ""
	for i := range n {
		stations += d.station(i, n)
	}
	return scenario(d, "sources: %s\nstations: %s\nrun: {replications: 1, %s}", d.sources(d.bytes, n), stations, run)
}

// fromRecords works out the metrics of [start, end) that follow from the records alone.
func fromRecords(records []Record, start, end float64) figures {
	f := figures{"arrived": 0, "completed": 0, "lost": 0, "abandoned": 0, "in_system": 0, "number_mean": 0,
		"sojourn_mean": 0}
	counter := map[Outcome]string{Served: "completed", Lost: "lost", Abandoned: "abandoned", Unfinished: "in_system"}
	for _, r := range records {
		left := r.Departure
		if r.Outcome == Unfinished {
			left = end
		}
		if left < start-1e-9 {
			continue
		}
		f["arrived"] += float64(oneIf(r.Arrival > start-1e-9))
		f[counter[r.Outcome]]++
		f["number_mean"] += (left - max(start, r.Arrival)) / (end - start)
		f["sojourn_mean"] += float64(oneIf(r.Outcome == Served)) * (left - r.Arrival)
	}
	f["sojourn_mean"] /= f["completed"]
	return f
}

func TestCustomersAreConserved(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := dice{t}
		s := d.network(d.maybe("batches", "3") + "duration: 30")
		r := simulated(t, s)
		balanced := func(part string, m Metrics) {
			gone := m["completed"].Mean + m["lost"].Mean + m["abandoned"].Mean
			if m["arrived"].Mean != gone+m["in_system"].Mean {
				t.Fatalf("%s does not balance: %v", part, m)
			}
		}
		balanced("the whole", r.Metrics)
		for name, m := range r.Sources {
			balanced(name, m)
		}
		sums := figures{}
		for name, m := range r.Stations {
			balanced(name, m)
			for _, metric := range []string{"number_mean", "queue_mean", "lost", "abandoned", "in_system"} {
				sums[metric] += m[metric].Mean
			}
		}
		for metric, sum := range sums {
			if !same(sum, r.Metrics[metric].Mean) {
				t.Fatalf("the stations' %s add up to %v, not %v", metric, sum, r.Metrics[metric].Mean)
			}
		}
	})
}

func TestMetricsFollowFromTheRecords(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := dice{t}
		s := d.network(d.maybe("warmup", "3", "7.77") + d.maybe("batches", "4") + d.maybe("drain", "true") +
			"duration: 30, within: " + d.pick("0", "0.5"))
		got, records, end, prompt := simulated(t, s).Metrics, recordsOf(t, s, 1), 30.0, 0
		for _, r := range records {
			prompt += oneIf(r.Arrival > s.Run.Warmup-1e-9 && r.Start-r.Arrival < *s.Run.Within+1e-9)
			if s.Run.Drain {
				end = max(end, r.Departure) // which is NaN, and fails the test, if anyone is left
			}
		}
		wanted := fromRecords(records, s.Run.Warmup, end)
		wanted["end_time"], wanted["service_level_percent"] = end, 100*float64(prompt)/wanted["arrived"]
		for name, want := range wanted {
			if !same(got[name].Mean, want) {
				t.Fatalf("%s is %v, and %v by the records", name, got[name].Mean, want)
			}
		}
	})
}

// busyPeriods returns the times at which a station falls idle for a while, before the time given.
func busyPeriods(records []Record, before float64) (ends []float64) {
	free := 0.0
	for _, r := range records {
		if r.Arrival > free+1e-9 && free > 0 && r.Arrival < before {
			ends = append(ends, free)
		}
		if free = max(free, r.Departure); r.Outcome == Unfinished {
			break
		}
	}
	return ends
}

func TestWorkConservingDisciplinesShareTheirBusyPeriods(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := dice{t}
		sources, seed := d.sources(d.bytes, 1), d.seed()
		s := scenario(t, "sources: %s\nstations: [{name: s0, capacity: %s, quantum: 0.07}]\nrun: {duration: 40}",
			sources, d.pick("80", "240"))
		want := busyPeriods(recordsOf(t, s, seed), 39)
		for _, r := range rules() {
			s.Stations[0].Discipline = r.name
			got := busyPeriods(recordsOf(t, s, seed), 39)
			if !r.slotted && !slices.EqualFunc(got, want, same) {
				t.Fatalf("under %s they end at %v, and under fcfs at %v", r.name, got, want)
			}
		}
	})
}

// Parekh and Gallager's Theorem 1: no packet leaves later under wfq than under gps by more than the longest
// transmission.
func TestWFQStaysWithinOnePacketOfGPS(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := dice{t}
		const longest = 12 * 8 / 160.0
		const form = "sources: %s\nstations: [{name: s0, capacity: 160, discipline: gps}]\nrun: {duration: 60}"
		s, seed := scenario(t, form, d.sources(d.bytes, 1)), d.seed()
		bySource := func() []Record {
			return slices.SortedStableFunc(slices.Values(recordsOf(t, s, seed)),
				func(a, b Record) int { return cmp.Compare(a.Source, b.Source) })
		}
		fluid := bySource()
		s.Stations[0].Discipline = "wfq"
		for i, r := range bySource() {
			if bound := fluid[i].Departure + longest + 1e-9; bound < 60 && !(r.Departure <= bound) {
				t.Fatalf("under wfq %v, under gps %v", r, fluid[i])
			}
		}
	})
}

// loneServer draws a scenario that Lindley's recursion can run.
func (d dice) loneServer() *Scenario {
	source, station := "sizes: "+d.times(), d.maybe("limit", "1", "2", "7", "900")+d.maybe("service", d.times())
	if d.between(0, 1) == 0 {
		source, station = "sizes: "+d.bytes(),
			d.maybe("limit", "4")+d.maybe("buffer", "0", "7", "30", "4000")+"capacity: "+d.pick("40", "80", "160")
	}
	run := d.maybe("warmup", "0.3", "1") +
		d.pick("duration: 6", "duration: 1500", "customers: 9", "customers: 2048", "duration: 700, customers: 1000")
	s := scenario(d, "sources: [{name: a, arrivals: %s, to: s, %s}]\nstations: [{name: s, %s}]\nrun: {%s}", d.times(),
		source, station, run)
	if d.between(0, 3) == 0 {
		n := []int{1, 2, 512, 1300}[d.between(0, 3)]
		gaps, sizes := make([]float64, n), make([]float64, n)
		for i := range n {
			gaps[i], sizes[i] = float64((i*i+3)%7)/10, float64(i*5%4)
		}
		s.Sources[0].Arrivals, s.Sources[0].Sizes, s.Sources[0].Traffic = nil, nil, replayOf(gaps, sizes)
		s.Run.Duration *= float64(d.between(0, 1))
	}
	s.Run.Detail = d.between(0, 3) == 0
	s.Run.Drain = s.Run.Duration > 0 && s.Run.Customers == 0 && d.between(0, 1) == 0
	if d.between(0, 1) == 0 {
		s.Run.Percentiles, s.Run.Within = "90", new(0.1*float64(d.between(0, 9)))
	}
	return s
}

func TestLindleyAndTheEngineAgree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := dice{t}
		p, err := d.loneServer().compile()
		if err != nil || !p.loneServer() {
			t.Fatalf("it is not a lone server: %v", err)
		}
		random := streams{d.seed(), 0}
		var fast, slow []Record
		into := func(records *[]Record) Observer {
			return Observer{Record: func(r Record) error { *records = append(*records, r); return nil }}
		}
		want, wantErr := p.onEngine(context.Background(), random, into(&slow))
		// Watched, the recursion books one customer at a time, and otherwise whole batches.
		for _, o := range []Observer{into(&fast), {}} {
			got, err := p.byLindley(context.Background(), random, o)
			if (err == nil) != (wantErr == nil) || err != nil && !strings.Contains(err.Error(), "warm-up") {
				t.Fatalf("the recursion gives the error %v, and the engine %v", err, wantErr)
			}
			if err != nil {
				return
			}
			wantSameRun(t, p, got, want)
		}
		wantRecords(t, fast, slow)
	})
}

func wantSameRun(t *rapid.T, p *plan, got, want *replication) {
	s := p.wholeScope()
	for _, m := range p.meters(s) {
		x, y := m.value(s.read(&got.period)), m.value(s.read(&want.period))
		// Rounding can move a value into the next bucket.
		nextBucket := m.percentile != nil && math.Abs(x-y) < 0.016*y
		if !same(x, y) && !nextBucket {
			t.Fatalf("%s is %v by the recursion, and %v on the engine", m.name, x, y)
		}
	}
	a, b := cmp.Or(got.Timeline, &Timeline{}), cmp.Or(want.Timeline, &Timeline{})
	if !slices.EqualFunc(a.Number, b.Number, func(x, y float64) bool { return math.Abs(x-y) < 1e-6 }) {
		t.Fatalf("the timelines differ:\n%v\n%v", a, b)
	}
}
