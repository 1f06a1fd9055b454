package simulate

import (
	"math"
	"slices"
	"testing"
)

func TestStationsByHand(t *testing.T) {
	checkLogs(t, map[string]handLog{
		"two servers": {
			"servers: 2", []string{fixed("a", "0, 1, 1", "5, 2, 1", "")},
			[]Record{{"a", 0, 0, 5, Served}, {"a", 1, 1, 3, Served}, {"a", 2, 3, 4, Served}},
		},
		"unlimited servers": {
			"servers: inf", []string{fixed("a", "0, 0, 0", "3, 2, 1", "")},
			[]Record{{"a", 0, 0, 3, Served}, {"a", 0, 0, 2, Served}, {"a", 0, 0, 1, Served}},
		},
		"a departure makes room for an arrival at its instant": {
			"limit: 1", []string{fixed("a", "0, 0.1, 0.2", "0.3", "")},
			[]Record{{"a", 0, 0, 0.3, Served}, {"a", 0.1, never, 0.1, Lost}, {"a", 0.3, 0.3, 0.6, Served}},
		},
		"service of no length": {
			"limit: 1", []string{fixed("a", "1, 0, 0, 0", "0, 0, 2, 0", "")},
			[]Record{{"a", 1, 1, 1, Served}, {"a", 1, 1, 1, Served}, {"a", 1, 1, 3, Served}, {"a", 1, never, 1, Lost}},
		},
		"the buffer counts whole packets that wait": {
			"capacity: 8kbps, buffer: 1500", []string{fixed("a", "0, 0, 0, 0", "2000, 1000, 1000, 500", "")},
			[]Record{
				{"a", 0, 0, 2, Served}, {"a", 0, 2, 3, Served}, {"a", 0, never, 0, Lost}, {"a", 0, 3, 3.5, Served},
			},
		},
		"a buffer of nothing": {
			"capacity: 8bps, buffer: 0, servers: 2", []string{fixed("a", "0, 1, 1, 1", "3", "")},
			[]Record{{"a", 0, 0, 3, Served}, {"a", 1, 1, 4, Served}, {"a", 2, never, 2, Lost}, {"a", 3, 3, 6, Served}},
		},
		"patience stops once service starts": {
			"patience: 2", []string{fixed("a", "0, 0.5, 1", "3", "")},
			[]Record{{"a", 0, 0, 3, Served}, {"a", 0.5, never, 2.5, Abandoned}, {"a", 1.5, 3, 6, Served}},
		},
		"no patience at all": {
			"patience: 0", []string{fixed("a", "0, 1, 1", "2", "")},
			[]Record{{"a", 0, 0, 2, Served}, {"a", 1, never, 1, Abandoned}, {"a", 2, 2, 4, Served}},
		},
		"patience adds up over interruptions": {
			"discipline: preemptive, patience: 3",
			[]string{fixed("low", "0", "10", "priority: 1"), fixed("high", "1, 4", "2", "")},
			[]Record{{"low", 0, 0, 6, Abandoned}, {"high", 1, 1, 3, Served}, {"high", 5, 5, 7, Served}},
		},
		"urgency does not lift the limit": {
			"discipline: preemptive, limit: 1",
			[]string{fixed("low", "0", "2", "priority: 1"), fixed("high", "1", "1", "")},
			[]Record{{"low", 0, 0, 2, Served}, {"high", 1, never, 1, Lost}},
		},
		"the next is chosen before an arrival at that instant": {
			"discipline: priority", []string{fixed("low", "0, 0", "1", "priority: 1"), fixed("high", "1", "1", "")},
			[]Record{{"low", 0, 0, 1, Served}, {"low", 0, 1, 2, Served}, {"high", 1, 2, 3, Served}},
		},
		"service by source": {
			"service: {a: 1, b: 5}", []string{fixed("a", "0", "9", ""), fixed("b", "0.5", "9", "")},
			[]Record{{"a", 0, 0, 1, Served}, {"b", 0.5, 1, 6, Served}},
		},
		"service by the time of its start": {
			"service_by_time: {0: 4, 4: 1}, period: 10", []string{fixed("a", "0, 1, 9", "9", "")},
			[]Record{{"a", 0, 0, 4, Served}, {"a", 1, 4, 5, Served}, {"a", 10, 10, 14, Served}},
		},
		"service by how many are left waiting": {
			"service_by_queue: {0: 4, 2: 1}", []string{fixed("a", "0, 1, 1, 1", "9", "")},
			[]Record{{"a", 0, 0, 4, Served}, {"a", 1, 4, 5, Served}, {"a", 2, 5, 9, Served}, {"a", 3, 9, 13, Served}},
		},
		"fixed delays hold no server": {
			"capacity: 8bps, processing: 5, propagation: 10", []string{fixed("a", "0, 1", "2", "")},
			[]Record{{"a", 0, 5, 17, Served}, {"a", 1, 7, 19, Served}},
		},
		"an error strikes after transmission": {
			"capacity: 8bps, propagation: 10, error_rate: 1", []string{fixed("a", "0, 1", "2", "")},
			[]Record{{"a", 0, 0, 2, Lost}, {"a", 1, 2, 4, Lost}},
		},
		"the end of the run": {
			"", []string{fixed("a", "98, 1, 1", "2", "")},
			[]Record{{"a", 98, 98, never, Unfinished}, {"a", 99, never, never, Unfinished}},
		},
		"giving up makes room for an arrival at its instant": {
			"limit: 2, patience: 2", []string{fixed("a", "0, 1, 2", "10", "")},
			[]Record{{"a", 0, 0, 10, Served}, {"a", 1, never, 3, Abandoned}, {"a", 3, never, 5, Abandoned}},
		},
		"a departure makes room for one whose processing ends at its instant": {
			"limit: 1, processing: 2", []string{fixed("a", "0, 1", "1", "")},
			[]Record{{"a", 0, 2, 3, Served}, {"a", 1, 3, 4, Served}},
		},
		"three gaps of 0.3 reach a step at 0.9": {
			"servers: 3, service_by_time: {0: 1, 0.9: 5}", []string{fixed("a", "0.3, 0.3, 0.3", "9", "")},
			[]Record{{"a", 0.3, 0.3, 1.3, Served}, {"a", 0.6, 0.6, 1.6, Served}, {"a", 0.9, 0.9, 5.9, Served}},
		},
		"the sources share a sequence of service times": {
			`service: "sequence(values=[1, 2])"`, []string{fixed("a", "0", "9", ""), fixed("b", "5", "9", "")},
			[]Record{{"a", 0, 0, 1, Served}, {"b", 5, 5, 7, Served}},
		},
		"the sources share a sequence of patience": {
			`patience: "sequence(values=[5, 1])"`, []string{fixed("a", "0", "9", ""), fixed("b", "1", "9", "")},
			[]Record{{"a", 0, 0, 9, Served}, {"b", 1, never, 2, Abandoned}},
		},
	})
}

func TestStationsMeetTheirClosedForms(t *testing.T) {
	statistical(t)
	for _, c := range []struct {
		station, source string
		want            figures
	}{
		{"servers: 1", poisson("a", 0.5, exponentialService, ""),
			figures{"wait_mean": 1, "number_mean": 1, "sojourn_p50": 2 * math.Ln2, "sojourn_p99": 2 * math.Log(100)}},
		{"servers: 2", poisson("a", 1, exponentialService, ""),
			figures{"wait_mean": 1.0 / 3, "queue_mean": 1.0 / 3, "utilization": 0.5}},
		{"servers: 3, limit: 3", poisson("a", 1, "1", ""), figures{"loss_percent": 6.25}},
		{"servers: inf", poisson("a", 1, "gamma(shape=2, scale=10)", ""),
			figures{"number_mean": 20, "wait_mean": 0, "utilization": math.NaN()}},
		{"limit: 2", poisson("a", 1, "1", ""), figures{"loss_percent": 100 * (1 - 1/(1+1/math.E))}},
		// Everyone present leaves at the same rate, so their number is Poisson.
		{"patience: " + exponentialService, poisson("a", 1, exponentialService, ""),
			figures{"number_mean": 1, "abandon_percent": 100 / math.E}},
		// Three places with feedback are M/M/1/3 at a service rate of 1/2, where each state is as likely.
		{"service: " + exponentialService + ", limit: 3, next: {s: 0.5}", poisson("a", 0.5, "1", ""),
			figures{"number_mean": 1.5, "loss_percent": 25}},
		// Pollaczek-Khinchine for the packet mix.
		{"capacity: 10Mbps", "{name: a, arrivals: exponential(rate=1000), to: s}",
			figures{"throughput_mbps": 4.96018, "sojourn_mean": 0.95585e-3}},
	} {
		t.Run(c.station, func(t *testing.T) {
			wantMeans(t, simulated(t, oneStation(t, c.station, "customers: 2e5, replications: 4", c.source)).Metrics,
				0.02, c.want)
		})
	}
}

func TestDelaysAreReportedApart(t *testing.T) {
	r := simulated(t, scenario(t, `
sources: [{name: a, arrivals: "sequence(values=[1, 0])", sizes: 1250, route: [x, y]}]
stations:
  - {name: x, capacity: 1Mbps, processing: 1ms, propagation: 5ms}
  - {name: y, capacity: 2Mbps, processing: 2ms, propagation: 7ms}
run: {duration: 10.5}`))
	// The second of each pair waits 10 ms at x, and then nobody meets at y.
	wantMeans(t, r.Metrics, 1e-9, figures{
		"processing_mean": 0.003, "wait_mean": 0.005, "transmission_mean": 0.015, "propagation_mean": 0.012,
		"sojourn_mean": 0.035, "sojourn_max": 0.04,
	})
	wantMeans(t, r.Stations["y"], 1e-9, figures{"wait_mean": 0, "sojourn_mean": 0.014, "utilization": 0.1 / 10.5,
		"throughput_mbps": 0.2 / 10.5})
}

func TestARouteMayPassAStationTwice(t *testing.T) {
	s := scenario(t, `
sources: [{name: a, arrivals: "sequence(values=[0, 1, 1e6])", route: [desk, lab, desk]}]
stations: [{name: desk, service: 2, next: lab}, {name: lab, service: 1}]
run: {duration: 100}`)
	// The desk serves the first from 0, the second from 2, the first again from 4 and the second again from 6.
	wantRecords(t, recordsOf(t, s, 1), []Record{{"a", 0, 0, 6, Served}, {"a", 1, 2, 8, Served}})
	r := simulated(t, s)
	wantMeans(t, r.Stations["desk"], 1e-12, figures{"arrived": 4, "wait_mean": 0.75})
	wantMeans(t, r.Metrics, 1e-12, figures{"arrived": 2, "wait_mean": 1.5})
}

func TestAHandOverIsAnArrivalAtTheNextStation(t *testing.T) {
	// Each reaches b just as its predecessor leaves, whose departure was scheduled no earlier.
	r := simulated(t, scenario(t, `
sources: [{name: a, arrivals: 0.1, to: a}]
stations: [{name: a, service: 0.3, servers: 3, next: b}, {name: b, service: 0.1, limit: 1}]
run: {customers: 1000}`))
	wantMeans(t, r.Metrics, 1e-12, figures{"lost": 0, "sojourn_max": 0.4, "end_time": 100.4})
}

func TestNetworksMeetTheirClosedForms(t *testing.T) {
	statistical(t)
	r := simulated(t, scenario(t, `
sources:
  - {name: a, arrivals: exponential(rate=0.2), to: cpu}
  - {name: b, arrivals: exponential(rate=0.3), to: cpu}
stations:
  - {name: cpu, service: exponential(mean=0.5), next: {disk: 0.4, tape: 0.1}}
  - {name: disk, service: exponential(mean=1.25), next: cpu}
  - {name: tape, service: 30, servers: inf, next: cpu}
run: {duration: 2e5, replications: 4}`))
	// The cpu is visited once a second, the disk 0.4 times and the tape 0.1 times.
	for name, number := range (figures{"cpu": 1, "disk": 1, "tape": 3}) {
		wantMeans(t, r.Stations[name], 0.03, figures{"number_mean": number})
		if got := r.Theory.Stations[name]["number_mean"]; !same(got, number) {
			t.Errorf("theory has %v at %s", got, name)
		}
	}
	wantMeans(t, r.Sources["a"], 0.03, figures{"sojourn_mean": 10, "throughput": 0.2})

	r = simulated(t, scenario(t, `
sources: [{name: a, arrivals: 1, route: [x, y]}]
stations: [{name: x, capacity: 1Mbps, error_rate: 10%%}, {name: y, capacity: 1Mbps, error_rate: 0.1}]
run: {duration: 1e4}`))
	wantMeans(t, r.Metrics, 0.02, figures{"loss_percent": 19})
}

func TestAnotherSourceDisturbsNobodysNumbers(t *testing.T) {
	const stations = `
stations:
  - {name: s, servers: inf, service: exponential(mean=1), error_rate: 0.1, next: {s: 0.3}}
run: {duration: 200}`
	alone := recordsOf(t, scenario(t, "sources: [%s]"+stations, poisson("b", 1, "1", "")), 1)
	joined := recordsOf(t, scenario(t, "sources: [%s, %s]"+stations, poisson("a", 2, "1", ""),
		poisson("b", 1, "1", "")), 1)
	wantRecords(t, slices.DeleteFunc(joined, func(r Record) bool { return r.Source == "a" }), alone)
}
