package simulate

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fitq/fitq/dist"
)

// A diffusion is a station as the diffusion approximation sees it: its backlog, in seconds for all of its servers,
// is a Brownian motion with the drift load − 1, reflected at 0 and at the room.
type diffusion struct {
	*stationPlan
	flows  []stream
	visits float64 // a second, of those who get this far
	// load is the work that comes to each server in a second, and peak the same while its inputs are at their busiest.
	load, peak float64
	// noise is the variance that the backlog gains in a second from single gaps and services.
	// Changes of rate add slowNoise, over times beyond their memory.
	noise, slowNoise, memory float64
	// unfinished is the number of customers in service or in transit, weighted by how long they have yet to stay.
	unfinished float64
	paced      bool // links upstream never send it more than it can carry
}

// A stream is what one source sends to a station.
type stream struct {
	source *sourcePlan
	rate   float64
}

// queues describes each station, allowing for those who are lost or held up on the way to it. That makes
// the traffic equations nonlinear, so they are solved again until what each station passes on stops changing.
func (p *plan) queues() []diffusion {
	passed := slices.Repeat([]float64{1}, len(p.stations))
	passes := func(st *stationPlan) float64 { return passed[st.index] }
	patterns := make([]pattern, len(p.sources))
	for i, source := range p.sources {
		patterns[i] = source.pattern()
	}
	paced := p.paced()
	for round := 1; ; round++ {
		queues, moved := make([]diffusion, len(p.stations)), 0.0
		p.eachFlow(passes, func(source *sourcePlan, st *stationPlan, rate float64) {
			queues[st.index].flows = append(queues[st.index].flows, stream{source, rate})
		})
		for i, st := range p.stations {
			q := &queues[i]
			q.stationPlan, q.paced = st, paced[i]
			q.addUp(patterns)
			share := q.passes()
			moved, passed[i] = max(moved, math.Abs(share-passed[i])), share
		}
		if moved < thinningSlack || round == mostThinnings {
			return queues
		}
	}
}

// addUp works out the load and the noise from the flows. A flow of rate λ whose services have the mean s for all of the
// servers adds λ·s²·(ca² + cs²) to the noise. One whose load varies with the variance v and the memory m adds 2·v·m.
func (q *diffusion) addUp(patterns []pattern) {
	var peak, swing float64
	for _, f := range q.flows {
		arrivals, mean := patterns[f.source.index], q.meanService(f.source)
		if q.visits += f.rate; !(f.rate*mean > 0) {
			continue
		}
		variability := q.variability(f.source)
		if math.IsInf(mean, 1) && q.Servers == Unlimited {
			continue
		}
		service := mean / float64(q.servers)
		load := f.rate * service
		// One who comes back many times is as one customer with a longer service.
		returns := max(1, f.rate/f.source.traffic.Rate())
		q.load += load
		q.noise += returns * load * service * (arrivals.dispersion + variability)
		q.slowNoise += 2 * load * load * arrivals.variance * arrivals.memory
		q.memory = max(q.memory, arrivals.memory)
		if q.load < math.MaxFloat64 {
			q.unfinished += f.rate * (mean*(1+variability)/2 + q.Processing + q.Propagation)
		}
		peak, swing = peak+load*arrivals.peak, swing+load*load*arrivals.swing()
	}
	if q.rule.slotted { // the source that fills its own slots most decides
		for _, f := range q.flows {
			q.load = max(q.load, f.rate*q.meanService(f.source)*float64(len(q.sources)))
		}
	}
	q.peak = max(q.load, min(peak, q.load+peakSigmas*math.Sqrt(swing)))
	if len(q.ServiceByTime) > 0 && q.load > 0 {
		slowest := slices.MaxFunc(q.steps, func(a, b dist.Process) int { return cmp.Compare(a.Mean(), b.Mean()) })
		q.peak *= slowest.Mean() / q.meanService(q.sources[0])
	}
}

// room is the greatest backlog at a load. Patience holds it to where as many give up as the noise or the overload adds.
func (q diffusion) room(load, noise float64) float64 {
	room, service := math.Inf(1), q.load/q.visits
	if q.Limit > 0 {
		room = float64(max(0, q.Limit-q.servers)+1) * service
	}
	if q.Buffer != nil && !q.rule.nobodyWaits {
		room = min(room, *q.Buffer*q.perByte/float64(q.servers)+service)
	}
	if q.patience == nil || q.rule.nobodyWaits {
		return room
	}
	patience, known := q.patience.(dist.Distribution)
	if !known {
		return min(room, q.patience.Mean())
	}
	wait := service
	for wait > 0 && wait < room && wait*(load*patience.CDF(wait)-max(0, load-1)) < noise {
		wait *= math.Sqrt2
	}
	return min(room, wait)
}

// lag returns how long the backlog takes to forget its past, and how long an overload takes to fill the room.
//
// With no limit the memory is noise/(1 − load)², which for one source is the time of ρ²·(ca² + cs²)/(1 − ρ)² customers
// (Whitt, Planning Queueing Simulations, 1989). A room shortens it to at most the time to wander across, room²/noise.
func (q diffusion) lag(load, noise float64) (memory, fill float64) {
	room, drift := q.room(load, noise), load-1
	if drift >= 0 && math.IsInf(room, 1) {
		return room, room
	}
	if drift*room > noise {
		fill = room / drift
	}
	if noise > 0 && !math.IsInf(noise, 1) {
		memory = 1 / (drift*drift/noise + noise/(room*room))
	}
	return memory, fill
}

// congested is about the share of its peak for which a station of several servers has a queue: 1/(1 + βΦ(β)/φ(β)),
// with β = (1 − load)·√servers (Halfin and Whitt, 1981). It is 1 for a lone server, whose memory alone tells
// how often it is congested, and 0 where there is no place to wait.
func (q diffusion) congested() float64 {
	switch {
	case q.Limit > 0 && q.Limit <= q.servers:
		return 0
	case q.servers == 1 || q.peak >= 1:
		return 1
	}
	beta := (1 - q.peak) * math.Sqrt(float64(q.servers))
	return 1 / (1 + beta*distuv.UnitNormal.CDF(beta)/distuv.UnitNormal.Prob(beta))
}

// passes estimates the share of its arrivals that the station serves and sends on.
// A room loses what it would with exponential times: B(n) = a·B(n−1)/(min(n, servers) + a·B(n−1)), with a erlangs.
func (q diffusion) passes() float64 {
	lost, places := max(0, 1-1/q.load), float64(q.servers-1)+q.room(q.load, q.noise)*q.visits/q.load
	if q.Limit > 0 {
		places = min(places, float64(q.Limit))
	}
	if places <= mostPlaces && q.load < math.MaxFloat64 {
		erlangs := q.load * float64(q.servers)
		lost = 1
		for n := 1; n <= int(math.Round(places)); n++ {
			lost = erlangs * lost / (float64(min(n, q.servers)) + erlangs*lost)
		}
	}
	return (1 - lost) * (1 - q.ErrorRate)
}

// paced reports of each station whether it is a link whose traffic all comes over links that together are no faster.
// A packet keeps its size, so such a link holds a few packets at most.
func (p *plan) paced() []bool {
	supply := make([]float64, len(p.stations)) // the most bit/s that can come
	seen := map[[2]int]bool{}
	feed := func(from, to *stationPlan) {
		if pair := [2]int{from.index, to.index}; !seen[pair] {
			seen[pair] = true
			if supply[to.index] += from.Capacity * float64(from.servers); from.Capacity == 0 || from == to {
				supply[to.index] = math.Inf(1)
			}
		}
	}
	for _, source := range p.sources {
		supply[source.stops[0].index] = math.Inf(1)
		for i, st := range source.stops {
			if source.To == "" && i > 0 {
				feed(source.stops[i-1], st)
			}
			for _, b := range st.next[:len(st.next)*oneIf(source.To != "")] {
				feed(st, b.to)
			}
		}
	}
	paced := make([]bool, len(p.stations))
	for i, st := range p.stations {
		paced[i] = st.Capacity > 0 && !st.rule.slotted && supply[i] <= st.Capacity*float64(st.servers)
	}
	return paced
}

// services lists the models that set a source's service times at the station, each up to a factor.
// It is empty where they are the packet mix, or the sizes of traffic that has no law for them.
func (st *stationPlan) services(source *sourcePlan) []dist.Process {
	switch _, sizes := source.parts(); {
	case st.service != nil:
		return []dist.Process{st.service[source]}
	case st.steps != nil:
		return st.steps
	case sizes != nil:
		return []dist.Process{sizes}
	}
	return nil
}

// variability is the greatest dispersion of those services, or the exponential's if they have no model.
func (st *stationPlan) variability(source *sourcePlan) (most float64) {
	services := st.services(source)
	for _, service := range services {
		most = max(most, patternOf(service).dispersion)
	}
	return most + float64(oneIf(len(services) == 0))
}
