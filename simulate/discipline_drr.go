package simulate

import (
	"cmp"
	"math"

	"github.com/fitq/fitq/internal/clock"
)

// newDRR is deficit round robin (Shreedhar and Varghese, 1996). Each round, a
// source with a backlog is credited quantum × weight and sends the packets
// that its credit covers. It forfeits the rest when its backlog ends.
func newDRR(st *station) discipline {
	d := &deficitOrder{lanes: make([]deficitLane, len(st.sources)), inBytes: st.perByte > 0}
	for i, source := range st.sources {
		d.lanes[i].quantum = cmp.Or(st.Quantum, defaultByteQuantum) * orOne(source.Weight)
	}
	return serveInTurn(st, d)
}

type deficitOrder struct {
	lanes       []deficitLane
	first, last *deficitLane // the round: the lanes with a backlog, linked
	listed      int
	inBytes     bool
}

type deficitLane struct {
	queue
	quantum, deficit float64
	listed, credited bool // in the round; given its quantum for this turn
	after            *deficitLane
}

// cost is what a customer takes from the deficit, in the unit of the quantum.
func (d *deficitOrder) cost(c *customer) float64 {
	if d.inBytes {
		return c.size
	}
	return c.work
}

func (d *deficitOrder) push(c *customer) {
	lane := &d.lanes[c.flow.lane]
	if lane.push(c); !lane.listed {
		d.enlist(lane)
	}
}

// remove may leave an empty lane in the round, until its turn comes.
func (d *deficitOrder) remove(c *customer) { d.lanes[c.flow.lane].remove(c) }

func (d *deficitOrder) pop() *customer {
	for passed := 0; ; passed++ {
		if passed > d.listed { // a whole round has sent nothing
			d.skipRounds()
			passed = 0
		}
		lane := d.first
		if !lane.credited {
			lane.deficit, lane.credited = lane.deficit+lane.quantum, true
		}
		if lane.front == nil || clock.Before(lane.deficit, d.cost(lane.front)) {
			d.endTurn()
			continue
		}
		c := lane.pop()
		if lane.deficit -= d.cost(c); lane.front == nil {
			d.endTurn()
		}
		return c
	}
}

func (d *deficitOrder) enlist(lane *deficitLane) {
	if d.first == nil {
		d.first = lane
	} else {
		d.last.after = lane
	}
	lane.listed, lane.after, d.last = true, nil, lane
	d.listed++
}

// endTurn sends the first lane to the back of the round, or out of it with no credit if its backlog has ended.
func (d *deficitOrder) endTurn() {
	lane := d.first
	d.first, lane.listed, lane.credited = lane.after, false, false
	d.listed--
	if lane.front != nil {
		d.enlist(lane)
	} else {
		lane.deficit = 0
	}
}

// skipRounds credits at once the rounds in which nobody could send, which are many if the quantum is small.
func (d *deficitOrder) skipRounds() {
	rounds := math.MaxFloat64
	for lane := d.first; lane != nil; lane = lane.after {
		if lane.front != nil {
			lacking := d.cost(lane.front) - lane.deficit
			roundsToSend := math.Ceil(lacking/lane.quantum - quantumSlack)
			rounds = min(rounds, roundsToSend-1)
		}
	}
	for lane := d.first; lane != nil; lane = lane.after {
		lane.deficit += max(0, rounds) * lane.quantum
	}
}
