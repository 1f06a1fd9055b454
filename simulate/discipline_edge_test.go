package simulate

import "testing"

func TestVirtualTimeOfWFQByHand(t *testing.T) {
	// a's tags are 10, 23 and 25. Alone on two servers, it has brought virtual time to 16 when b comes at 8.
	const twoServers = "discipline: wfq, servers: 2"
	a := fixed("a", "0, 0, 0", "10, 13, 2", "")
	checkLogs(t, map[string]handLog{
		"on two servers, a tag of 16 + 10 is behind 25": {
			twoServers, []string{a, fixed("b", "8", "10", "")},
			[]Record{
				{"a", 0, 0, 10, Served}, {"a", 0, 0, 13, Served}, {"a", 0, 10, 12, Served}, {"b", 8, 12, 22, Served},
			},
		},
		"on two servers, a tag of 16 + 8 is ahead of 25": {
			twoServers, []string{a, fixed("b", "8", "8", "")},
			[]Record{
				{"a", 0, 0, 10, Served}, {"a", 0, 0, 13, Served}, {"a", 0, 13, 15, Served}, {"b", 8, 10, 18, Served},
			},
		},
		// a's tags are 20 and 21. With b gone by 5, virtual time is over 15 at 18, and c's tag is over 24.
		// Were b still in the fluid system, they would be 9 and 18, and c would go first.
		"those who give up leave the fluid system": {
			"discipline: wfq, patience: 5",
			[]string{fixed("a", "0, 17", "20, 1", ""), fixed("b", "0, 0", "1, 30", ""), fixed("c", "18", "9", "")},
			[]Record{
				{"a", 0, 0, 20, Served}, {"b", 0, never, 5, Abandoned}, {"b", 0, never, 5, Abandoned},
				{"a", 17, 20, 21, Served}, {"c", 18, 21, 30, Served},
			},
		},
	})
}

func TestDeficitsOfDRRByHand(t *testing.T) {
	// In each, "first" holds the server while the others line up.
	checkLogs(t, map[string]handLog{
		// a's first packet leaves 3 of its 4. Had it kept them, 3 + 4 would cover its 6 ahead of b.
		"an idle source forfeits its deficit": {
			"discipline: drr, quantum: 4",
			[]string{fixed("a", "0, 3", "1, 6", ""), fixed("first", "2", "4", ""), fixed("b", "4", "4", "")},
			[]Record{
				{"a", 0, 0, 1, Served}, {"first", 2, 2, 6, Served}, {"a", 3, 10, 16, Served}, {"b", 4, 6, 10, Served},
			},
		},
		"round 10 comes before round 11, though the empty rounds are skipped": {
			"discipline: drr, quantum: 1",
			[]string{fixed("first", "0", "5", ""), fixed("a", "1", "11", ""), fixed("b", "2", "10", "")},
			[]Record{{"first", 0, 0, 5, Served}, {"a", 1, 15, 26, Served}, {"b", 2, 5, 15, Served}},
		},
		"round 10 keeps its order, though the empty rounds are skipped": {
			"discipline: drr, quantum: 1",
			[]string{fixed("first", "0", "5", ""), fixed("a", "1", "10", ""), fixed("b", "2", "10", "")},
			[]Record{{"first", 0, 0, 5, Served}, {"a", 1, 5, 15, Served}, {"b", 2, 15, 25, Served}},
		},
		"the usual quantum covers 1,500 bytes and not 1,501": {
			"discipline: drr, capacity: 8kbps",
			[]string{fixed("first", "0", "1000", ""), fixed("a", "0.1", "1501", ""), fixed("b", "0.2", "1500", "")},
			[]Record{{"first", 0, 0, 1, Served}, {"a", 0.1, 2.5, 4.001, Served}, {"b", 0.2, 1, 2.5, Served}},
		},
		"0.3 covers three of 0.1, whatever the rounding": {
			"discipline: drr, quantum: 0.3",
			[]string{fixed("first", "0", "3", ""), fixed("a", "1, 0, 0", "0.1", ""), fixed("b", "2", "0.1", "")},
			[]Record{
				{"first", 0, 0, 3, Served},
				{"a", 1, 3, 3.1, Served}, {"a", 1, 3.1, 3.2, Served}, {"a", 1, 3.2, 3.3, Served},
				{"b", 2, 3.3, 3.4, Served},
			},
		},
	})
}

func TestEndsOfQuantaByHand(t *testing.T) {
	checkLogs(t, map[string]handLog{
		"0.9 takes three turns of 0.3, whatever the rounding": {
			"discipline: rr, quantum: 0.3", []string{fixed("a", "0", "0.9", ""), fixed("b", "0.1", "3", "")},
			[]Record{{"a", 0, 0, 1.5, Served}, {"b", 0.1, 0.3, 3.9, Served}},
		},
		"0.9 takes three slots of 0.3, whatever the rounding": {
			"discipline: tdm, quantum: 0.3", []string{fixed("a", "0", "0.9", ""), fixed("b", "0.1", "0.1", "")},
			[]Record{{"a", 0, 0, 1.5, Served}, {"b", 0.1, 0.3, 0.4, Served}},
		},
		"one who comes as a quantum ends has the next": {
			"discipline: rr, quantum: 1", []string{fixed("a", "0", "2", ""), fixed("b", "1", "1", "")},
			[]Record{{"a", 0, 0, 3, Served}, {"b", 1, 1, 2, Served}},
		},
	})
}

func TestWhoNeedsTheBufferByHand(t *testing.T) {
	const link = "capacity: 8bps, " // a byte a second
	checkLogs(t, map[string]handLog{
		"under tdm, one who comes outside its slot": {
			link + "buffer: 0, discipline: tdm, quantum: 5",
			[]string{fixed("a", "1", "1", ""), fixed("b", "2, 4", "1", "")},
			[]Record{{"a", 1, 1, 2, Served}, {"b", 2, never, 2, Lost}, {"b", 6, 6, 7, Served}},
		},
		"under gps, only one whose own source is being served": {
			link + "buffer: 0, discipline: gps", []string{fixed("a", "0, 2", "2", ""), fixed("b", "1", "2", "")},
			[]Record{{"a", 0, 0, 3, Served}, {"b", 1, 1, 4, Served}, {"a", 2, never, 2, Lost}},
		},
		"one who is ousted": {
			link + "buffer: 5, discipline: preemptive",
			[]string{fixed("low", "0, 2", "4, 2", "priority: 1"), fixed("high", "1", "3", "")},
			[]Record{{"low", 0, 0, 7, Served}, {"high", 1, 1, 4, Served}, {"low", 2, never, 2, Lost}},
		},
		"not one who has given up": {
			link + "buffer: 3, patience: 2", []string{fixed("a", "0, 1, 3", "10, 3, 3", "")},
			[]Record{{"a", 0, 0, 10, Served}, {"a", 1, never, 3, Abandoned}, {"a", 4, never, 6, Abandoned}},
		},
	})
}

func TestGPSCountsUnfinishedServiceByWeight(t *testing.T) {
	s := oneStation(t, "discipline: gps", "duration: 4", fixed("a", "0", "100", "weight: 3"),
		fixed("b", "0", "100", ""))
	r := simulated(t, s)
	// Of the 4 seconds, a has had 3 and b has had 1. The rest of their time counts as waiting.
	wantMeans(t, r.Stations["s"], 1e-12, figures{"utilization": 1})
	wantMeans(t, r.Sources["a"], 1e-12, figures{"queue_mean": 0.25})
	wantMeans(t, r.Sources["b"], 1e-12, figures{"queue_mean": 0.75})
}
