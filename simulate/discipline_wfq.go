package simulate

// newWFQ is weighted fair queueing: whole packets, in the order in which they would finish under gps.
func newWFQ(st *station) discipline {
	return serveInTurn(st, newFairOrder(st, func(s *sourcePlan) float64 { return orOne(s.Weight) }))
}

// A fairOrder follows the fluid system of gps beside the real one, to know its
// virtual time exactly (Parekh and Gallager, 1993). A packet's tag is the later
// of that time at its arrival and its predecessor's tag, plus its work over its weight.
//
// Each ranking holds a lane once at most. An entry that has gone out of date is put right when it comes first.
type fairOrder struct {
	*station
	arrived uint64
	lanes   []fairLane
	heads   ranking[*fairLane] // the lanes in which packets wait, by the tag of the first

	fluid   ranking[*fairLane] // the lanes with a backlog in the fluid system, by when it ends
	weight  float64            // of those together
	virtual float64            // at the time updated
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
	work := (f.engine.now - f.updated) * float64(f.servers)
	f.updated = f.engine.now
	for len(f.fluid) > 0 {
		first := f.fluid[0]
		needed := max(0, first.tag-f.virtual) * f.weight
		if needed > work {
			f.virtual += work / f.weight
			return
		}
		work, f.virtual = work-needed, max(f.virtual, first.tag)
		if lane := first.item; lane.last > first.tag {
			f.fluid.replace(ranked[*fairLane]{tag: lane.last, item: lane})
		} else {
			f.fluid.pop()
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
		f.fluid.push(ranked[*fairLane]{tag: lane.last, item: lane})
	}
	if lane.push(c); !lane.inHeads {
		lane.inHeads = true
		f.heads.push(lane.head())
	}
}

func (l *fairLane) head() ranked[*fairLane] {
	return ranked[*fairLane]{max(l.sent, l.front.tag) + l.front.work/l.weight, l.front.serial, l}
}

func (f *fairOrder) pop() *customer {
	for {
		first := f.heads[0]
		lane := first.item
		var c *customer
		if lane.front != nil && lane.front.serial == first.serial {
			c, lane.sent = lane.pop(), first.tag
		}
		if lane.inHeads = lane.front != nil; lane.inHeads {
			f.heads.replace(lane.head())
		} else {
			f.heads.pop()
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
