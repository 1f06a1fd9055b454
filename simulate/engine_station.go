package simulate

import (
	"cmp"
	"math"
	"sort"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/clock"
)

// A station is a Station during one run.
type station struct {
	*stationPlan
	engine     *Engine[event]
	recorder   *recorder
	run        *Run
	discipline discipline
	stream     *dist.Stream
	stepDraws  []*dist.Draws
	joined     float64 // the time of day at time 0

	limit   int
	buffer  float64
	present int     // waiting or in service
	waiting int     // of those present
	queued  float64 // the sizes of those waiting, if it is elaborate
	delayed int     // in processing or propagation
	// elaborate says that there is more to starting or ending a wait than counting it.
	elaborate bool
	account
}

func newStation(n *network, p *stationPlan, stream *dist.Stream) *station {
	st := &station{
		stationPlan: p, engine: &n.engine, recorder: n.recorder, run: &n.run, stream: stream, joined: n.joined,
		limit: cmp.Or(p.Limit, math.MaxInt), buffer: *cmp.Or(p.Buffer, new(math.Inf(1))),
	}
	st.elaborate = p.Buffer != nil || p.patience != nil || p.steps != nil || st.recorder != nil || n.run.Within != nil
	st.ledger = newLedger(n.run.Percentiles != "")
	for i, process := range p.steps {
		draws := n.draws(process, stream.Child("step "+exactly(float64(i))), p.stepOrigin(i))
		st.stepDraws = append(st.stepDraws, draws)
	}
	if st.discipline = p.rule.build(st); p.Servers == Unlimited {
		st.discipline = newFCFS(st) // nobody waits, so every order is the same
	}
	return st
}

// join puts a customer in the queue or in service, and reports whether there was room.
func (st *station) join(c *customer) bool {
	f := c.flow
	// Draw whether or not there is room, so that compared designs give each customer the same values.
	if c.work = c.size * f.perUnit; f.service != nil {
		c.work = f.service.Next()
	}
	if st.elaborate {
		return st.joinElaborately(c)
	}
	if st.present >= st.limit {
		return false
	}
	st.present++
	st.hold(c)
	st.discipline.add(c)
	return true
}

// joinElaborately is join with a buffer, patience, steps, records or a service level,
// which the usual path does not pay for.
func (st *station) joinElaborately(c *customer) bool {
	if c.flow.patience != nil {
		c.patience = c.flow.patience.Next()
	}
	overflows := st.queued+c.size > st.buffer // which does not matter to one who need not wait
	if st.present >= st.limit || overflows && !st.discipline.vacant(c) {
		return false
	}
	st.present++
	st.queued += c.size
	c.begun, c.timer = false, Timer{}
	st.hold(c)
	if st.discipline.add(c); c.state == waiting {
		st.startPatience(c)
	}
	return true
}

// hold starts a customer's wait.
func (st *station) hold(c *customer) {
	c.state, c.since = waiting, st.engine.now
	st.waiting++
}

// release ends a customer's wait.
func (st *station) release(c *customer) {
	c.visit.wait += st.engine.now - c.since
	c.since = st.engine.now
	st.waiting--
}

func (st *station) unbuffer(c *customer) {
	if st.queued -= c.size; st.waiting == 0 { // rounding must not leave a trace of fractional sizes
		st.queued = 0
	}
}

func (st *station) startPatience(c *customer) {
	if st.patience != nil {
		c.timer = st.engine.After(c.patience, departureRank, event{c, waiting})
	}
}

// begin moves a waiting customer into service.
func (st *station) begin(c *customer) {
	waited := st.engine.now - c.since
	c.state = serving
	if st.release(c); st.elaborate {
		st.beginElaborately(c, waited)
	}
}

func (st *station) beginElaborately(c *customer, waited float64) {
	st.unbuffer(c)
	if st.patience != nil {
		st.engine.Cancel(c.timer)
		c.patience = max(0, c.patience-waited)
	}
	if !c.begun {
		st.beginFirst(c)
	}
}

// beginFirst notes the start of a customer's service here, and draws its work if that goes by a Step.
func (st *station) beginFirst(c *customer) {
	c.begun = true
	if st.recorder != nil {
		st.recorder.start(c.record, st.engine.now)
	}
	if st.run.Within != nil {
		st.notePromptness(c)
	}
	if st.stepDraws == nil {
		return
	}
	_, steps := st.stepsOfService()
	reached := float64(st.waiting)
	if len(st.ServiceByTime) > 0 {
		reached = math.Mod(st.joined+st.engine.now*(1+stepSlack), st.period())
	}
	next := sort.Search(len(steps), func(i int) bool { return steps[i].From > reached })
	c.work = st.stepDraws[next-1].Next()
}

// notePromptness counts a start of service towards the station's service level, and the first towards the source's.
func (st *station) notePromptness(c *customer) {
	if !c.flow.only {
		st.Prompt += st.run.prompt(c.entered, st.engine.now)
	}
	if c.unstarted {
		c.flow.source.Prompt += st.run.prompt(c.born, st.engine.now)
	}
	c.unstarted = false
}

// pause makes a customer wait again, after so much service since it began.
func (st *station) pause(c *customer, served float64) {
	c.visit.service += served
	if st.hold(c); st.elaborate {
		st.queued += c.size
		st.startPatience(c)
	}
}

// wakeAfter has the discipline woken for c.
func (st *station) wakeAfter(delay float64, rank uint8, c *customer) Timer {
	return st.engine.After(delay, rank, event{c, serving})
}

// credit books service that c has had since it last began. Where a server is
// shared, that took longer than it would alone, and the difference counts as waiting.
func (st *station) credit(c *customer, d *delays, served float64) {
	d.service += served
	if alone := c.since + served; clock.Before(alone, st.engine.now) {
		d.wait += st.engine.now - alone
	}
}

// sofar returns how a customer has spent its visit up to now.
func (st *station) sofar(c *customer) delays {
	d := c.visit
	switch c.state {
	case waiting:
		d.wait += st.engine.now - c.since
	case serving:
		st.credit(c, &d, st.discipline.progress(c))
	}
	return d
}
