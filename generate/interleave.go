package generate

import "math"

// An interleaved source gives the arrivals of several in the order of their times. It finds the earliest with a tree
// of losers (Knuth, The Art of Computer Programming, volume 3, section 5.4.1), at one comparison for each level.
type interleaved struct {
	lanes []lane
	// tree has the earliest arrival at 0. Each other node i has the later of the winners of nodes 2i and 2i+1,
	// where the node len(lanes)+k stands for lane k.
	tree      []entrant
	withSizes bool
	now       float64
	count     int // arrivals since now was last 0
}

// A lane holds the arrivals that have been drawn from one source.
type lane struct {
	next, end int
	source    Source
	gaps      [arrivalsAhead]float64
	sizes     [arrivalsAhead]float64
}

// An entrant is the next arrival of a lane. Its time is kept as bits, which rise with a float that is not negative.
type entrant struct{ time, lane uint64 }

func interleave(sources []Source, withSizes bool) *interleaved {
	n := len(sources)
	m := &interleaved{lanes: make([]lane, n), tree: make([]entrant, n), withSizes: withSizes}
	winners := make([]entrant, 2*n)
	for k, source := range sources {
		m.lanes[k].source = source
		m.lanes[k].refill()
		winners[n+k] = entrant{math.Float64bits(math.Abs(m.lanes[k].gaps[0])), uint64(k)}
	}
	for i := n - 1; i > 0; i-- {
		winners[i], m.tree[i] = inOrder(winners[2*i], winners[2*i+1])
	}
	m.tree[0] = winners[1]
	return m
}

// refill draws the next arrivals. Once the source has ended, there is one that never comes.
func (l *lane) refill() {
	if l.next, l.end = 0, l.source.Fill(l.gaps[:], l.sizes[:]); l.end == 0 {
		l.gaps[0] = math.Inf(1)
	}
}

// inOrder masks rather than branches, as a branch would be wrong half the time.
func inOrder(a, b entrant) (earlier, later entrant) {
	swap := uint64(int64(b.time-a.time) >> 63)
	time, lane := (a.time^b.time)&swap, (a.lane^b.lane)&swap
	return entrant{a.time ^ time, a.lane ^ lane}, entrant{b.time ^ time, b.lane ^ lane}
}

func (m *interleaved) Fill(gaps, sizes []float64) int {
	tree := m.tree
	for i := range gaps {
		first := tree[0]
		lane, time := &m.lanes[first.lane], math.Float64frombits(first.time)
		if lane.end == 0 {
			return i
		}
		if gaps[i], m.now = time-m.now, time; m.withSizes {
			sizes[i] = lane.sizes[lane.next]
		}
		if lane.next++; lane.next == lane.end {
			lane.refill()
		}
		first.time = math.Float64bits(time + lane.gaps[lane.next])
		for node := (uint64(len(tree)) + first.lane) / 2; node > 0; node /= 2 {
			first, tree[node] = inOrder(first, tree[node])
		}
		tree[0] = first
		if m.count++; m.count == 16*len(tree) {
			m.moveOrigin()
		}
	}
	return len(gaps)
}

// moveOrigin makes now time 0, which keeps the gaps' digits however long the run is.
func (m *interleaved) moveOrigin() {
	for i, e := range m.tree {
		m.tree[i].time = math.Float64bits(math.Float64frombits(e.time) - m.now)
	}
	m.now, m.count = 0, 0
}
