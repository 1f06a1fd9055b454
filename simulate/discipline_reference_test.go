package simulate

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/fitq/fitq/dist"
)

// A plainStation is the reference for the disciplines that interrupt or share. It has no event list, no virtual
// time and no ledgers: at each step it works out everybody's speed afresh, and moves on to the next change.
type plainStation struct {
	Station
	sources  []Source
	patience float64
	now      float64
	present  []*job // in order of arrival, or of turns under rr
}

type job struct {
	*Record
	lane                 int
	left, patience, turn float64
	speed                float64
}

const hair = 1e-11

// share sets everybody's speed.
func (p *plainStation) share() {
	order := slices.Clone(p.present)
	byPriority := func(a, b *job) int { return p.sources[a.lane].Priority - p.sources[b.lane].Priority }
	begunFirst := func(a, b *job) int { return cmp.Compare(b.speed, a.speed) }
	var heads []*job
	weight := 0.0
	for _, j := range order {
		if !slices.ContainsFunc(heads, func(head *job) bool { return head.lane == j.lane }) {
			heads, weight = append(heads, j), weight+p.sources[j.lane].Weight
		}
	}
	switch p.Discipline {
	case "lcfs":
		slices.Reverse(order)
	case "priority", "preemptive":
		slices.SortStableFunc(order, byPriority)
	}
	if p.Discipline != "preemptive" {
		slices.SortStableFunc(order, begunFirst)
	}
	for place, j := range order {
		head := float64(oneIf(slices.Contains(heads, j)))
		switch p.Discipline {
		case "ps":
			j.speed = min(1, float64(p.Servers)/float64(len(order)))
		case "gps":
			j.speed = head * p.sources[j.lane].Weight / weight
		case "tdm":
			j.speed = head * float64(oneIf(int(p.now/p.Quantum+hair)%len(p.sources) == j.lane))
		default:
			j.speed = float64(oneIf(place < p.Servers))
		}
		if j.speed > 0 && math.IsNaN(j.Start) {
			j.Start = p.now
		}
	}
}

// step moves on to the next change, or to until if that comes first.
func (p *plainStation) step(until float64) {
	p.share()
	passed := until - p.now
	if p.Discipline == "tdm" {
		passed = min(passed, (math.Floor(p.now/p.Quantum+hair)+1)*p.Quantum-p.now)
	}
	for _, j := range p.present {
		switch {
		case j.speed == 0:
			passed = min(passed, j.patience)
		case p.Discipline == "rr":
			passed = min(passed, j.left, p.Quantum-j.turn)
		default:
			passed = min(passed, j.left/j.speed)
		}
	}
	p.now += passed
	var staying, requeued []*job
	for _, j := range p.present {
		j.left, j.turn = j.left-passed*j.speed, j.turn+passed*j.speed
		if j.speed == 0 {
			j.patience -= passed
		}
		switch {
		case j.left < hair:
			j.Departure, j.Outcome = p.now, Served
		case j.patience < hair:
			j.Departure, j.Outcome = p.now, Abandoned
		case p.Discipline == "rr" && j.turn > p.Quantum-hair:
			j.turn, j.speed, requeued = 0, 0, append(requeued, j)
		default:
			staying = append(staying, j)
		}
	}
	p.present = slices.Concat(staying, requeued)
}

func (p *plainStation) run(arrivals []*job) (records []Record) {
	for _, j := range arrivals {
		for p.now < j.Arrival-hair {
			p.step(j.Arrival)
		}
		if j.patience = p.patience; len(p.present) < p.Limit {
			p.present = append(p.present, j)
		} else {
			j.Departure, j.Outcome = j.Arrival, Lost
		}
	}
	for len(p.present) > 0 {
		p.step(math.Inf(1))
	}
	for _, j := range arrivals {
		records = append(records, *j.Record)
	}
	return records
}

func TestEngineAgreesWithAPlainSimulator(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := dice{t}
		st := Station{
			Name: "s", Discipline: d.pick("fcfs", "lcfs", "priority", "preemptive", "ps", "gps", "rr", "tdm"),
			Servers: d.between(1, 3), Limit: d.between(3, 12), Quantum: math.Sqrt2 / 4,
		}
		if r, _ := ruleOf(st.Discipline); r.oneServer {
			st.Servers = 1
		}
		plain := plainStation{Station: st, patience: []float64{1e6, math.Pi / 2}[d.between(0, 1)]}
		st.Patience = &Input{Text: fmt.Sprint(plain.patience)}
		var arrivals []*job
		stream := dist.NewStream(d.seed(), 0, "reference")
		for lane := range d.between(1, 4) {
			name, time := fmt.Sprint("c", lane), 0.0
			gaps, sizes := make([]float64, 25), make([]float64, 25)
			for i := range gaps {
				gaps[i], sizes[i] = stream.Exponential(), stream.Exponential()
				time += gaps[i]
				arrivals = append(arrivals,
					&job{Record: &Record{name, time, never, never, Unfinished}, lane: lane, left: sizes[i]})
			}
			plain.sources = append(plain.sources, Source{Name: name, Traffic: replayOf(gaps, sizes), To: "s",
				Priority: d.between(0, 2), Weight: float64(d.between(1, 4))})
		}
		slices.SortFunc(arrivals, func(a, b *job) int { return cmp.Compare(a.Arrival, b.Arrival) })
		s := &Scenario{Sources: plain.sources, Stations: []Station{st}}
		resolve(t, s)
		wantRecords(t, recordsOf(t, s, 1), plain.run(arrivals))
	})
}
