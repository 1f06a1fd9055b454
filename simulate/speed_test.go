package simulate

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fitq/fitq/internal/testkit"
)

const exponentialService = "exponential(mean=1)"

func priorityQueue(t failer) *Scenario {
	return oneStation(t, "servers: 4, discipline: priority", "",
		poisson("high", 1.2, exponentialService, ""), poisson("low", 2.4, exponentialService, "priority: 1"))
}

func bufferedLink(t failer) *Scenario {
	return oneStation(t, "capacity: 10Mbps, buffer: 10kB", "", "{name: a, arrivals: exponential(rate=1800), to: s}")
}

// manyFlows loads a link to 0.9 with the packet mix, or to 0.45 under tdm.
func manyFlows(t failer, discipline string, flows int) *Scenario {
	rate, quantum := 1800/float64(flows), "0.5ms"
	switch discipline {
	case "drr":
		quantum = "1500B"
	case "tdm":
		rate /= 2
	}
	sources := make([]string, flows)
	for i := range sources {
		standing := fmt.Sprintf("priority: %d, weight: %d", i%8, 1+i%4)
		sources[i] = poisson(fmt.Sprint("f", i), rate, "packet_mix()", standing)
	}
	station := fmt.Sprintf("capacity: 10Mbps, discipline: %s, quantum: %s", discipline, quantum)
	return oneStation(t, station, "", sources...)
}

// ring is stations at a load of 0.8, each with a source. A customer makes five visits on average.
func ring(t failer, n int) *Scenario {
	var sources, stations strings.Builder
	for i := range n {
		fmt.Fprintf(&sources, "\n  - {name: c%d, arrivals: exponential(rate=0.16), to: s%d}", i, i)
		fmt.Fprintf(&stations, "\n  - {name: s%d, service: %s, next: {s%d: 0.4, s%d: 0.4}}",
			i, exponentialService, (i+1)%n, (i+7)%n)
	}
	return scenario(t, "sources: %s\nstations: %s", &sources, &stations)
}

// measureSpeed makes one run of b.N customers, so that ns/op is the time of one customer.
func measureSpeed(b *testing.B, s *Scenario) {
	s.Run.Customers = int64(b.N)
	p := testkit.Must(s.runnable())
	b.ReportAllocs()
	b.ResetTimer()
	testkit.Must(p.replicate(b.Context(), streams{1, 0}, Observer{}))
}

func BenchmarkLink(b *testing.B)            { measureSpeed(b, bufferedLink(b)) }
func BenchmarkPriorityQueue(b *testing.B)   { measureSpeed(b, priorityQueue(b)) }
func BenchmarkHundredStations(b *testing.B) { measureSpeed(b, ring(b, 100)) }

func BenchmarkThousandFlows(b *testing.B) {
	for _, discipline := range Disciplines() {
		b.Run(discipline, func(b *testing.B) { measureSpeed(b, manyFlows(b, discipline, 1000)) })
	}
}

func TestCustomersAllocateNothing(t *testing.T) {
	scenarios := map[string]*Scenario{"link": bufferedLink(t), "ring": ring(t, 4)}
	for _, discipline := range Disciplines() {
		scenarios[discipline] = manyFlows(t, discipline, 3)
		scenarios[discipline].Stations[0].Patience = &Input{Text: "10ms"}
	}
	for name, s := range scenarios {
		resolve(t, s)
		allocations := func(customers int64) float64 {
			s.Run.Customers = customers
			p := testkit.Must(s.runnable())
			return testing.AllocsPerRun(1, func() { testkit.Must(p.replicate(t.Context(), streams{1, 0}, Observer{})) })
		}
		// A longer run sees a longer queue and rarer delays, so memory grows a few more times.
		each := (allocations(32_000) - allocations(2_000)) / 30_000
		testkit.Within(t, name+": allocations for each further customer", each, 0, 0.01)
	}
}
