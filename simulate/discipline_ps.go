package simulate

import "github.com/fitq/fitq/simulate/internal/agenda"

// sharing serves everyone who has begun at once, each in proportion to a
// weight. Virtual time is the service that a weight of 1 has had, so a
// customer's virtual finishing time is fixed, whoever comes later:
//
//	dV/dt  = min(fastest, servers / the weight of the active together)
//	finish = V(start) + work / weight
type sharing struct {
	*station
	active  agenda.Ranking[*customer]
	weight  float64 // of the active together
	fastest float64 // the most that virtual time can gain in a second
	virtual float64 // at the time updated
	updated float64
	started uint64
	timer   Timer // for the first to finish
}

// newPS is processor sharing (Kleinrock, 1967): equal shares of the servers, and at most one server each.
func newPS(st *station) discipline { return &sharing{station: st, fastest: 1} }

func (s *sharing) vacant(*customer) bool { return true }
func (s *sharing) remove(*customer)      {} // nobody waits

func (s *sharing) add(c *customer) {
	s.start(c, 1)
	s.reschedule()
}

func (s *sharing) wake(c *customer) bool {
	s.finish(c, 1)
	s.reschedule()
	return true
}

func (s *sharing) progress(c *customer) float64 { return s.served(c, 1) }

// served is the service that c, which has the weight given, has had.
func (s *sharing) served(c *customer, weight float64) float64 {
	return min(c.work, (s.virtualNow()-c.tag)*weight)
}

// speed is dV/dt.
func (s *sharing) speed() float64 {
	if speed := float64(s.servers) / s.weight; speed < s.fastest {
		return speed
	}
	return s.fastest
}

// virtualNow is V, which starts from 0 in each busy period.
func (s *sharing) virtualNow() float64 {
	if len(s.active) == 0 {
		return 0
	}
	return s.virtual + (s.engine.now-s.updated)*s.speed()
}

func (s *sharing) start(c *customer, weight float64) {
	s.virtual, s.updated = s.virtualNow(), s.engine.now
	s.begin(c)
	c.tag = s.virtual
	s.started++
	s.active.Push(agenda.Ranked[*customer]{Tag: s.virtual + c.work/weight, Serial: s.started, Item: c})
	s.weight += weight
}

// finish takes out c, the first of the active, which has the weight given.
func (s *sharing) finish(c *customer, weight float64) {
	s.credit(c, &c.visit, c.work)
	s.virtual, s.updated = s.active[0].Tag, s.engine.now
	s.active.Pop()
	if s.weight -= weight; len(s.active) == 0 {
		s.weight = 0
	}
}

// reschedule sets the timer for the first to finish, at the present speed.
func (s *sharing) reschedule() {
	s.engine.Cancel(s.timer)
	if len(s.active) > 0 {
		first := &s.active[0]
		s.timer = s.wakeAfter(max(0, first.Tag-s.virtual)/s.speed(), departureRank, first.Item)
	}
}
