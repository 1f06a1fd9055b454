package simulate

import (
	"math"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/clock"
)

// A source is a Source during one run.
type source struct {
	*sourcePlan
	first *flow
	at    int    // the place of its next arrival in times and sizes
	order uint64 // of that arrival among the events of its instant
	noted bool   // more than its ledger needs to hear of its customers
	account

	// herald stands in for its next customer, when the engine must put that arrival in order.
	herald  customer
	supply  generate.Source
	clock   clock.Clock
	origins origins
	network *network
	// The last place repeats the first of the next batch, so that the arrival after next is always known.
	// A time is +Inf where there is no arrival.
	times, sizes [sourceBatch + 1]float64
}

func newSource(n *network, p *sourcePlan, stream *dist.Stream) *source {
	s := &source{sourcePlan: p, supply: n.traffic(p).Source(stream), origins: p.origins(), network: n}
	s.ledger = newLedger(n.run.Percentiles != "")
	s.draw(0)
	return s
}

// advance passes over the next arrival.
func (s *source) advance() {
	if s.at++; s.at == sourceBatch {
		s.draw(1)
	}
}

// draw starts a batch, of which the first so many are carried over.
func (s *source) draw(carried int) {
	s.at, s.times[0], s.sizes[0] = 0, s.times[sourceBatch], s.sizes[sourceBatch]
	times, sizes := s.times[carried:], s.sizes[carried:]
	n := s.supply.Fill(times, sizes) // gaps, until the clock has added them up
	s.network.check(s.origins.gaps, times[:n])
	s.network.check(s.origins.sizes, sizes[:n])
	s.clock.Times(times[:n], times[:n])
	if n == len(times) && times[n-1] <= math.MaxFloat64 {
		return
	}
	for i, time := range times {
		if i >= n || !(time <= math.MaxFloat64) {
			times[i] = math.Inf(1)
		}
	}
}
