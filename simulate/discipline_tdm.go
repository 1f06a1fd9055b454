package simulate

import (
	"math"

	"github.com/fitq/fitq/internal/clock"
)

// timeDivision gives each source a slot of one quantum in turn, used or not.
// Within its slots a source is served in order of arrival, and work that a
// slot cuts short resumes in the next. Idle slots cost no events.
type timeDivision struct {
	*station
	lanes []slottedLane
}

type slottedLane struct {
	queue
	timer Timer // for its front customer
	done  bool  // whether that timer ends the customer's service
}

func newTDM(st *station) discipline { return &timeDivision{st, make([]slottedLane, len(st.sources))} }

// slot returns the bounds of the lane's present slot, or else of its next, and whether it has begun.
func (t *timeDivision) slot(lane int) (start, end float64, open bool) {
	now, lanes := t.engine.now, float64(len(t.lanes))
	current := math.Floor(now / t.Quantum)
	if !clock.Before(now, (current+1)*t.Quantum) {
		current++
	}
	// Slots are numbered from 0, and a lane owns every one whose number is lane + frame × lanes.
	frame := math.Ceil((current - float64(lane)) / lanes)
	own := float64(lane) + lanes*frame
	return own * t.Quantum, (own + 1) * t.Quantum, own == current
}

func (t *timeDivision) vacant(c *customer) bool {
	_, _, open := t.slot(c.flow.lane)
	return open && t.lanes[c.flow.lane].front == nil
}

func (t *timeDivision) progress(c *customer) float64 { return t.engine.now - c.since }

func (t *timeDivision) add(c *customer) {
	lane := &t.lanes[c.flow.lane]
	if lane.push(c); lane.front == c {
		t.proceed(lane)
	}
}

func (t *timeDivision) remove(c *customer) {
	lane := &t.lanes[c.flow.lane]
	first := lane.front == c
	if lane.remove(c); first {
		t.engine.Cancel(lane.timer)
		t.proceed(lane)
	}
}

func (t *timeDivision) wake(c *customer) bool {
	lane := &t.lanes[c.flow.lane]
	done := lane.done
	switch {
	case done:
		lane.remove(c)
	case c.state == serving:
		t.pause(c, c.tag)
	}
	t.proceed(lane)
	return done
}

// proceed serves the front of a lane, or has it wait for its slot.
func (t *timeDivision) proceed(lane *slottedLane) {
	c := lane.front
	if lane.done = false; c == nil {
		return
	}
	start, end, open := t.slot(c.flow.lane)
	if !open {
		lane.timer = t.engine.At(start, arrivalRank, event{c, serving})
		return
	}
	t.begin(c)
	if c.tag = t.Quantum; clock.Before(start, t.engine.now) {
		c.tag = end - t.engine.now // the service that fits in this slot
	}
	left := max(0, c.work-c.visit.service)
	if lane.done = left <= c.tag+t.Quantum*quantumSlack; lane.done {
		lane.timer = t.wakeAfter(left, departureRank, c)
	} else {
		lane.timer = t.engine.At(end, arrivalRank, event{c, serving})
	}
}
