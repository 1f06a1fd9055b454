package simulate

import (
	"slices"

	"github.com/fitq/fitq/dist"
)

// A flow is one source's customers at one station. Each flow has random
// streams of its own, so that adding a source changes no other's numbers.
type flow struct {
	source  *source
	station *station
	lane    int // the source's place among those that come to the station
	class   int // the place of its priority among theirs
	// only says that the source goes nowhere else. Its ledger then serves the station too, which adds it to its own.
	only    bool
	weight  float64
	perUnit float64 // seconds of service for each unit of size

	service, patience *dist.Draws
	errors, routing   *dist.Stream // nil where chance has no part
	// onward is where customers go next: the one next stop, or a flow for each branch of the station.
	onward []*flow

	// What a visit reads is kept here, in one stretch of memory,
	// as a large network has more flows than the cache holds.
	near struct {
		onward  [4]*flow
		routing dist.Stream
		service dist.Draws
	}
}

// next returns the flow that a customer joins after this one, or nil if it leaves.
func (f *flow) next() *flow {
	if f.routing == nil {
		if len(f.onward) == 0 {
			return nil
		}
		return f.onward[0]
	}
	u := f.routing.Float64()
	for i, b := range f.station.next {
		if u -= b.chance; u < 0 {
			return f.onward[i]
		}
	}
	if f.station.leave == 0 {
		return f.onward[len(f.onward)-1]
	}
	return nil
}

// streams names the random streams of one replication.
type streams struct {
	seed        uint64
	replication int
}

func (s streams) source(p *sourcePlan) *dist.Stream {
	return dist.NewStream(s.seed, s.replication, "source "+p.Name)
}

func (s streams) station(p *stationPlan) *dist.Stream {
	return dist.NewStream(s.seed, s.replication, "station "+p.Name)
}

// flowStream is the stream for one purpose of one source at a station.
func flowStream(station *dist.Stream, source *sourcePlan, purpose string) *dist.Stream {
	return station.Child(purpose + " of " + source.Name)
}

// layFlows gives each station its flows, in the order of its sources.
func (n *network) layFlows(st *station) []*flow {
	flows := make([]*flow, len(st.sources))
	for lane, p := range st.sources {
		f := &flow{source: n.sources[p.index], station: st, lane: lane}
		f.weight, f.perUnit = orOne(p.Weight), orOne(st.perByte)
		f.class, _ = slices.BinarySearch(st.priorities, p.Priority)
		f.only = p.oneVisit()
		// A model with no chance in it, such as a sequence, runs through
		// the station's customers whatever their source.
		switch service := st.service[p]; {
		case lane > 0 && st.Service != nil && !dist.Random(service):
			f.service = flows[0].service
		case service != nil:
			f.near.service = *n.draws(service, flowStream(st.stream, p, "service"), st.serviceOrigin(p))
			f.service = &f.near.service
		}
		switch {
		case lane > 0 && st.patience != nil && !dist.Random(st.patience):
			f.patience = flows[0].patience
		case st.patience != nil:
			f.patience = n.draws(st.patience, flowStream(st.stream, p, "patience"), st.patienceOrigin())
		}
		if st.ErrorRate > 0 {
			f.errors = flowStream(st.stream, p, "errors")
		}
		if p.To != "" && st.forks() {
			f.near.routing, f.routing = *flowStream(st.stream, p, "routing"), &f.near.routing
		}
		flows[lane] = f
	}
	return flows
}

// link joins up a source's flows, which flowAt finds by station.
func (s *source) link(flowAt func(*stationPlan) *flow) {
	if s.To != "" {
		for _, st := range s.stops {
			f := flowAt(st)
			f.onward = f.near.onward[:0]
			for _, b := range st.next {
				f.onward = append(f.onward, flowAt(b.to))
			}
		}
		s.first = flowAt(s.stops[0])
		return
	}
	// A route may pass a station twice, so each stop has a copy of the flow, with the same streams.
	var onward []*flow
	for i := len(s.stops) - 1; i >= 0; i-- {
		s.first = copyOf(flowAt(s.stops[i]))
		s.first.onward, onward = append(s.first.near.onward[:0], onward...), []*flow{s.first}
	}
}
