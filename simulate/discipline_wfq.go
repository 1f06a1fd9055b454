package simulate

import "github.com/fitq/fitq/simulate/internal/agenda"

// newWFQ is weighted fair queueing: whole packets, in the order in which they would finish under gps.
func newWFQ(st *station) discipline {
	return serveInTurn(st, newFairOrder(st, func(s *sourcePlan) float64 { return orOne(s.Weight) }))
}

// A fairOrder follows the fluid system of gps beside the real one, to know its
// virtual time V exactly (Parekh and Gallager, 1993). The packet with the least tag goes next:
//
//	dV/dt = servers / the weight of the sources with a backlog in the fluid system
//	tag   = max(V(arrival), the tag of its source's packet before) + work / weight
//
// The fluid system pools the servers, so that one source alone may use them all.
//
// Each ranking holds a lane once at most. An entry that has gone out of date is put right when it comes first.
type fairOrder struct {
	*station
	arrived uint64
	lanes   []fairLane
	heads   agenda.Ranking[*fairLane] // the lanes in which packets wait, by the tag of the first

	fluid   agenda.Ranking[*fairLane] // the lanes with a backlog in the fluid system, by when it ends
	weight  float64                   // of those together
	virtual float64                   // at the time updated
	updated float64
}

type fairLane struct {
	queue            // each packet's tag field holds the virtual time of its arrival
	weight           float64
	sent, last       float64 // the tags of the latest packet to start and to arrive
	inHeads, inFluid bool
}

func newFairOrder(st *station, weightOf func(*sourcePlan) float64) *fairOrder {
	f := &fairOrder{station: st, lanes: make([]fairLane, len(st.sources))}
	for i, source := range st.sources {
		f.lanes[i].weight = weightOf(source)
	}
	return f
}

// advance brings virtual time up to now, faster each time that a lane's fluid backlog ends.
func (f *fairOrder) advance() {
	work := (f.engine.now - f.updated) * float64(f.servers) // that the fluid system has done since
	f.updated = f.engine.now
	for len(f.fluid) > 0 {
		first := f.fluid[0]
		needed := max(0, first.Tag-f.virtual) * f.weight // to reach the first tag
		if needed > work {
			f.virtual += work / f.weight
			return
		}
		work, f.virtual = work-needed, max(f.virtual, first.Tag)
		if lane := first.Item; lane.last > first.Tag {
			f.fluid.Replace(agenda.Ranked[*fairLane]{Tag: lane.last, Item: lane})
		} else {
			f.fluid.Pop()
			lane.inFluid, f.weight = false, f.weight-lane.weight
		}
	}
	f.weight = 0
}

func (f *fairOrder) push(c *customer) {
	f.advance()
	lane := &f.lanes[c.flow.lane]
	f.arrived++
	c.tag, c.serial = f.virtual, f.arrived
	lane.last = max(lane.last, f.virtual) + c.work/lane.weight
	if !lane.inFluid {
		lane.inFluid, f.weight = true, f.weight+lane.weight
		f.fluid.Push(agenda.Ranked[*fairLane]{Tag: lane.last, Item: lane})
	}
	if lane.push(c); !lane.inHeads {
		lane.inHeads = true
		f.heads.Push(lane.head())
	}
}

// head ranks a lane by the tag of its first packet.
func (l *fairLane) head() agenda.Ranked[*fairLane] {
	c := l.front
	return agenda.Ranked[*fairLane]{Tag: max(l.sent, c.tag) + c.work/l.weight, Serial: c.serial, Item: l}
}

func (f *fairOrder) pop() *customer {
	for {
		first := f.heads[0]
		lane := first.Item
		var c *customer
		if lane.front != nil && lane.front.serial == first.Serial { // or else the packet that was ranked has given up
			c, lane.sent = lane.pop(), first.Tag
		}
		if lane.inHeads = lane.front != nil; lane.inHeads {
			f.heads.Replace(lane.head())
		} else {
			f.heads.Pop()
		}
		if c != nil {
			return c
		}
	}
}

// remove also takes the packet out of the fluid system, so that its source does not pay for it.
func (f *fairOrder) remove(c *customer) {
	lane := &f.lanes[c.flow.lane]
	lane.remove(c)
	lane.last -= c.work / lane.weight
}
