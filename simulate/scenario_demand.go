package simulate

import (
	"slices"

	"github.com/fitq/fitq/internal/clock"
)

// A demand is what the sources ask of the stations, if nobody is lost on the way.
type demand struct {
	visits []float64 // a second, at each station
	// loads is the work that comes to each server in a second. Under tdm it is
	// that of the source which fills its own slots most.
	loads []float64
	work  []float64 // seconds a second, at each station
}

// Loads returns each station's offered load: the share of the time that its
// servers would have to work if nobody were lost. It is 0 with unlimited servers.
func (s *Scenario) Loads() (map[string]float64, error) {
	p, err := s.compile()
	if err != nil {
		return nil, err
	}
	loads := map[string]float64{}
	for i, load := range p.demand().loads {
		loads[p.stations[i].Name] = load
	}
	return loads, nil
}

// Unstable reports whether a queue that turns nobody away is sure to have a load of 1 or more, and so grows
// without bound. Customers who might be turned away before they reach it do not count. It is false for a
// scenario with a mistake.
func (s *Scenario) Unstable() bool {
	p, err := s.compile()
	return err == nil && p.unstable(p.demandAfter((*stationPlan).sureToPass))
}

// sureToPass is the share of those who come to the station that go on from it, however long its queue.
func (st *stationPlan) sureToPass() float64 {
	if st.sheds() {
		return 0
	}
	return 1 - st.ErrorRate
}

// grows reports whether the queue has no long run, going by an estimate of what reaches it.
func (p *plan) grows(q diffusion) bool { return p.overloads(q.load) && !q.sheds() && !q.paced }

func (p *plan) unstable(d demand) bool {
	return slices.ContainsFunc(p.stations, func(st *stationPlan) bool {
		return p.overloads(d.loads[st.index]) && !st.sheds()
	})
}

// overloads reports whether a load is too much. Only clockwork can sustain a load of exactly 1.
func (p *plan) overloads(load float64) bool {
	return clock.Before(1, load) || p.random && !clock.Before(load, 1)
}

// sheds reports whether the station loses customers rather than let its queue grow.
func (st *stationPlan) sheds() bool {
	return st.Limit > 0 || !st.rule.nobodyWaits && (st.Buffer != nil || st.Patience != nil)
}

func (p *plan) demand() demand { return p.demandAfter(func(*stationPlan) float64 { return 1 }) }

// demandAfter is the demand if each station passes on only a share of its customers.
func (p *plan) demandAfter(passed func(*stationPlan) float64) demand {
	n := len(p.stations)
	d := demand{visits: make([]float64, n), loads: make([]float64, n), work: make([]float64, n)}
	own := map[[2]int]float64{} // the work of a source at a station under tdm
	p.eachFlow(passed, func(source *sourcePlan, st *stationPlan, rate float64) {
		d.visits[st.index] += rate
		work := rate * st.meanService(source)
		if !(work > 0) { // 0·∞ is no work
			return
		}
		switch d.work[st.index] += work; {
		case st.rule.slotted:
			flow := [2]int{source.index, st.index}
			own[flow] += work
			d.loads[st.index] = max(d.loads[st.index], own[flow]*float64(len(st.sources)))
		case st.Servers != Unlimited:
			d.loads[st.index] = d.work[st.index] / float64(st.servers)
		}
	})
	return d
}

// eachFlow gives visit the rate of each source at each of its stops, if each station passes on that share of arrivals.
func (p *plan) eachFlow(passed func(*stationPlan) float64, visit func(*sourcePlan, *stationPlan, float64)) {
	wandered := map[*stationPlan][]float64{}
	for _, source := range p.sources {
		visits := wandered[source.stops[0]]
		if source.To != "" && visits == nil {
			visits = wander(source.stops, passed)
			wandered[source.stops[0]] = visits
		}
		rate := source.traffic.Rate()
		for i, st := range source.stops {
			if source.To != "" {
				visit(source, st, rate*visits[i])
			} else {
				visit(source, st, rate)
				rate *= passed(st)
			}
		}
	}
}

// meanService is the mean service time of a source's customers while the station is backlogged.
func (st *stationPlan) meanService(source *sourcePlan) float64 {
	switch {
	case st.service != nil:
		return st.service[source].Mean()
	case len(st.ServiceByQueue) > 0:
		return st.steps[len(st.steps)-1].Mean()
	case len(st.ServiceByTime) > 0:
		served, end := 0.0, st.period()
		for i, step := range slices.Backward(st.ServiceByTime) {
			served, end = served+(end-step.From)/st.steps[i].Mean(), step.From
		}
		return st.period() / served
	}
	return source.traffic.MeanSize() * orOne(st.perByte)
}

// wander returns how often a customer who enters at the first of stops visits
// each. It pushes the customer's probability along the branches until almost
// none is left inside, which solves the traffic equations without a matrix.
// In a loop that holds customers for very long, the result is too low.
func wander(stops []*stationPlan, passed func(*stationPlan) float64) []float64 {
	place := make(map[*stationPlan]int, len(stops))
	for i, st := range stops {
		place[st] = i
	}
	visits, inside := make([]float64, len(stops)), make([]float64, len(stops))
	inside[0] = 1
	for pushes := 0; pushes < mostPushes && slices.Max(inside) > negligibleShare; {
		for i, st := range stops {
			share := inside[i]
			visits[i], inside[i], pushes = visits[i]+share, 0, pushes+1+len(st.next)
			for _, b := range st.next {
				inside[place[b.to]] += share * passed(st) * b.chance
			}
		}
	}
	return visits
}
