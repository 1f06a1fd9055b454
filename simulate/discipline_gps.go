package simulate

import "math"

// generalized is generalised processor sharing (Parekh and Gallager, 1993): the
// sources with a backlog share the server by weight, and each serves its own
// customers in order of arrival.
type generalized struct {
	sharing
	lanes []queue // the front of each is in service
}

func newGPS(st *station) discipline {
	return &generalized{sharing{station: st, fastest: math.Inf(1)}, make([]queue, len(st.sources))}
}

func (g *generalized) vacant(c *customer) bool      { return g.lanes[c.flow.lane].front == nil }
func (g *generalized) remove(c *customer)           { g.lanes[c.flow.lane].remove(c) }
func (g *generalized) progress(c *customer) float64 { return g.served(c, c.flow.weight) }

func (g *generalized) add(c *customer) {
	lane := &g.lanes[c.flow.lane]
	if lane.push(c); lane.front == c {
		g.start(c, c.flow.weight)
		g.reschedule()
	}
}

func (g *generalized) wake(c *customer) bool {
	lane := &g.lanes[c.flow.lane]
	g.finish(c, c.flow.weight)
	if lane.remove(c); lane.front != nil {
		g.start(lane.front, c.flow.weight)
	}
	g.reschedule()
	return true
}
