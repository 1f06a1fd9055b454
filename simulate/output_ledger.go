package simulate

import (
	"bytes"
	"cmp"
)

// delays divides a customer's time, at one station or in the whole network.
type delays struct {
	wait, service, processing, propagation float64
}

func (d *delays) add(other *delays) {
	d.wait += other.wait
	d.service += other.service
	d.processing += other.processing
	d.propagation += other.propagation
}

func (d *delays) total() float64 { return d.wait + d.service + d.processing + d.propagation }

// occupancy is time spent, summed over customers. That is also the integral
// over time of how many were present, waiting and in service.
type occupancy struct {
	Present float64 `json:"present,omitzero"`
	Waiting float64 `json:"waiting,omitzero"`
	Busy    float64 `json:"busy,omitzero"`
}

func (o *occupancy) add(other occupancy, sign float64) {
	o.Present += sign * other.Present
	o.Waiting += sign * other.Waiting
	o.Busy += sign * other.Busy
}

// totals are what became of the customers of a source, a station or the
// network in one period. They are finite, where a metric may be 0/0.
type totals struct {
	Arrived   int64 `json:"arrived,omitzero"`
	Completed int64 `json:"completed,omitzero"`
	Lost      int64 `json:"lost,omitzero"`
	Abandoned int64 `json:"abandoned,omitzero"`
	InSystem  int64 `json:"in_system,omitzero"`
	// Prompt is how many arrivals started service within Run.Within.
	Prompt int64 `json:"prompt,omitzero"`

	// Sums over those who completed.
	Sojourn     float64 `json:"sojourn,omitzero"`
	Wait        float64 `json:"wait,omitzero"`
	Service     float64 `json:"service,omitzero"`
	Processing  float64 `json:"processing,omitzero"`
	Propagation float64 `json:"propagation,omitzero"`
	Bytes       float64 `json:"bytes,omitzero"`

	// Of their sojourns.
	Median float64 `json:"median,omitzero"`
	P99    float64 `json:"p99,omitzero"`
	Max    float64 `json:"max,omitzero"`
	// Their histograms. That of the waits is kept only if the run asks for percentiles.
	Sojourns packed `json:"sojourn_histogram,omitzero"`
	Waits    packed `json:"wait_histogram,omitzero"`

	occupancy
	// Stays is the whole time in the system of all who left in the period. By
	// Little's law it is near Present, which counts only time within the period.
	Stays float64 `json:"stays,omitzero"`
}

// A ledger collects totals during a period.
//
// Nothing is updated as time passes. A customer's time is booked on leaving,
// and at each end of the period for those who are then inside.
type ledger struct {
	totals
	// The latest sojourns are held back and tallied together. Among many ledgers
	// each histogram is out of the cache, and this way the misses overlap.
	held     int
	latest   [32]float64
	sojourns Tally
	waits    *Tally // nil unless they are wanted
}

func newLedger(tallyWaits bool) ledger {
	if tallyWaits {
		return ledger{waits: &Tally{}}
	}
	return ledger{}
}

// tally returns the sojourns of all who completed.
func (l *ledger) tally() *Tally {
	l.sojourns.addAll(l.latest[:l.held])
	l.held = 0
	return &l.sojourns
}

func (l *ledger) tallyWait(wait float64) {
	if l.waits != nil {
		l.waits.Add(wait)
	}
}

// complete books a customer who was served.
func (l *ledger) complete(d *delays, bytes float64) {
	l.Wait += d.wait
	l.Service += d.service
	l.Processing += d.processing
	l.Propagation += d.propagation
	l.Bytes += bytes
	l.latest[l.held] = d.total()
	l.tallyWait(d.wait)
	if l.held++; l.held == len(l.latest) {
		l.tally()
	}
}

// quit books a customer who was lost or gave up.
func (l *ledger) quit(how Outcome, d *delays) {
	stay := d.total()
	if how == Abandoned {
		l.Abandoned++
	} else {
		l.Lost++
	}
	l.Stays += stay
	l.add(occupancy{stay, d.wait, d.service}, 1)
}

// merge adds another ledger, of the same period or of the next.
func (l *ledger) merge(other *ledger) {
	l.sojourns.Merge(other.tally())
	if other.waits != nil {
		l.waits = cmp.Or(l.waits, &Tally{})
		l.waits.Merge(other.waits)
	}
	l.Arrived += other.Arrived
	l.Prompt += other.Prompt
	l.Lost += other.Lost
	l.Abandoned += other.Abandoned
	l.InSystem += other.InSystem
	l.Wait += other.Wait
	l.Service += other.Service
	l.Processing += other.Processing
	l.Propagation += other.Propagation
	l.Bytes += other.Bytes
	l.Stays += other.Stays
	l.add(other.occupancy, 1)
}

// balance returns the totals, with those who completed counted in.
func (l *ledger) balance() totals {
	t, sojourns := l.totals, l.tally()
	t.Completed, t.Sojourn = sojourns.count, sojourns.sum
	t.Stays += t.Sojourn
	t.add(occupancy{t.Sojourn, t.Wait, t.Service}, 1)
	t.occupancy = occupancy{max(0, t.Present), max(0, t.Waiting), max(0, t.Busy)} // differences may round to below 0
	if t.Completed > 0 {
		t.Median, t.P99, t.Max = sojourns.Quantile(0.5), sojourns.Quantile(0.99), sojourns.Max()
	}
	return t
}

// stored is balance with the histograms, which hold the values themselves if those are few and wanted.
func (l *ledger) stored(keepValues bool) totals {
	t := l.balance()
	if t.Sojourns = l.sojourns.pack(keepValues); l.waits != nil {
		t.Waits = l.waits.pack(keepValues)
	}
	return t
}

// A period is the measured part of a run, or one batch of it.
type period struct {
	Start    float64  `json:"start"`
	End      float64  `json:"end"`
	Total    totals   `json:"total"`
	Sources  []totals `json:"sources"`
	Stations []totals `json:"stations"`
}

// parts yields the totals of each source and station.
func (p *period) parts(yield func(*totals) bool) {
	for _, list := range [][]totals{p.Sources, p.Stations} {
		for i := range list {
			if !yield(&list[i]) {
				return
			}
		}
	}
}

// shareHistograms keeps once what a lone source or station has in common with the whole.
func (p *period) shareHistograms() {
	share := func(own *packed, whole packed) {
		if len(whole) > 0 && bytes.Equal(*own, whole) {
			*own = packed{packedAsWhole}
		}
	}
	for t := range p.parts {
		share(&t.Sojourns, p.Total.Sojourns)
		share(&t.Waits, p.Total.Waits)
	}
}

// sound reports whether every histogram that the period has is of all who completed.
func (p *period) sound() bool {
	fits := func(h packed, t *totals) bool {
		return len(h) == 0 || h.holds(t.Completed) || h.is(packedAsWhole) && t != &p.Total
	}
	sound := func(t *totals) bool { return fits(t.Sojourns, t) && fits(t.Waits, t) }
	for t := range p.parts {
		if !sound(t) {
			return false
		}
	}
	return sound(&p.Total)
}
