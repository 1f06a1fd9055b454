package cascade

import (
	"math"
	"slices"

	"github.com/fitq/fitq/dist"
)

// leafRun is the length of the runs that are expanded to single arrivals one at a time.
const leafRun = 512

// A pace is the mean gap and the mean size of a run, relative to the trace's.
type pace struct{ gap, size float64 }

// A run is consecutive arrivals. Its length is a power of two.
type run struct {
	pace
	length int
}

// A Source makes one series of arrivals from a Model.
type Source struct {
	model  *Model
	stream *dist.Stream

	part          int    // the run of the outline that comes next
	leaves, spare []pace // the run before it, in leaves, between its neighbours
	leafLength    int
	leaf          int // the next in leaves

	room    [leafRun]pace // the arrivals of a leaf
	pending []pace        // those in room that are still to come, in seconds and bytes
	debt    float64       // the time still owed to the load, in mean gaps
	shaper  shaper
}

// Source starts a series that draws on s, which it then owns.
func (m *Model) Source(s *dist.Stream) *Source {
	source := m.newSource(s)
	if starts := m.tables.Outline.Starts; len(starts) > 0 {
		source.part = starts[s.IntN(len(starts))]
	}
	return source
}

func (m *Model) newSource(s *dist.Stream) *Source {
	return &Source{model: m, stream: s, shaper: newShaper(m.tables.Peaks, pace{m.gaps.mean, m.sizes.mean})}
}

// Period is the seconds that one round of the outline takes: the length of the trace.
func (m *Model) Period() float64 { return float64(m.tables.Arrivals) * m.gaps.mean }

// SourceAt starts a series as it would be at a time in its Period, given as a share from 0 to 1.
// It goes straight down to the leaf that holds that instant, and draws none of the arrivals before that leaf.
func (m *Model) SourceAt(s *dist.Stream, share float64) *Source {
	source := m.newSource(s)
	source.part, share = locate(m.outline, share, func(r run) float64 { return r.gap * float64(r.length) })
	source.plan()

	gap := func(p pace) float64 { return p.gap }
	leaf, share := locate(source.leaves[1:len(source.leaves)-1], share, gap)
	source.leaf += leaf
	source.refill()

	next, share := locate(source.pending, share, gap)
	source.pending = source.pending[next:]
	source.pending[0].gap *= 1 - share
	return source
}

// locate lays parts end to end, and finds the one in which a share of their whole length ends, and how far into it.
func locate[T any](parts []T, share float64, length func(T) float64) (index int, within float64) {
	left := 0.0
	for _, part := range parts {
		left += share * length(part)
	}
	for i, part := range parts {
		if left < length(part) {
			return i, left / length(part)
		}
		left -= length(part)
	}
	return len(parts) - 1, 1
}

// Fill writes the next len(gaps) arrivals. It leaves sizes alone if the model has none.
func (s *Source) Fill(gaps, sizes []float64) int {
	for done := 0; done < len(gaps); {
		some := s.take(len(gaps) - done)
		for i, p := range some {
			gaps[done+i] = p.gap
		}
		if s.model.tables.Sizes != nil {
			for i, p := range some {
				sizes[done+i] = p.size
			}
		}
		done += len(some)
	}
	return len(gaps)
}

// take returns the next arrivals, from 1 to most of them, which last until the next call.
func (s *Source) take(most int) []pace {
	if len(s.pending) == 0 {
		s.refill()
	}
	some := s.pending[:min(most, len(s.pending))]
	s.pending = s.pending[len(some):]
	return some
}

// refill makes the arrivals of the next leaf.
func (s *Source) refill() {
	s.pending = s.expand()
	s.debt = s.model.mapByRank(s.pending, s.debt)
	s.shaper.shape(s.pending)
}

// plan halves the next run of the outline down to leaves.
func (s *Source) plan() {
	outline, n := s.model.outline, len(s.model.outline)
	before, top, after := outline[(s.part+n-1)%n], outline[s.part], outline[(s.part+1)%n]
	s.part, s.leaf, s.leafLength = (s.part+1)%n, 1, min(top.length, leafRun)
	s.leaves = append(s.leaves[:0], before.pace, top.pace, after.pace)
	for j := depth(top.length) - 1; j >= depth(leafRun); j-- {
		s.leaves, s.spare = s.model.levels[j].halve(s.leaves, s.spare, s.stream), s.leaves
	}
}

// expand returns the arrivals of the next leaf, not yet mapped by rank.
func (s *Source) expand() []pace {
	if s.leaf+1 >= len(s.leaves) {
		s.plan()
	}
	var rows [2][leafRun + 2]pace // the leaf at two levels, between its neighbours
	runs, spare := append(rows[0][:0], s.leaves[s.leaf-1:s.leaf+2]...), rows[1][:0]
	s.leaf++
	for j := depth(s.leafLength) - 1; j >= 0; j-- {
		runs, spare = s.model.levels[j].halve(runs, spare, s.stream), runs
	}
	return s.room[:copy(s.room[:], runs[1:len(runs)-1])]
}

// halve splits each of runs but the first and the last, which are only neighbours. It reuses the room in spare.
func (l *level) halve(runs, spare []pace, s *dist.Stream) []pace {
	count := 2*len(runs) - 2
	halves := slices.Grow(spare[:0], count)[:count]
	halves[0], halves[count-1] = runs[0], runs[len(runs)-1]
	const choices = 64 / choiceBits
	for at := 1; at < len(runs)-1; at += choices {
		l.halveSome(runs[at-1:min(at+choices+1, len(runs))], halves[2*at-1:], s.Uint64())
	}
	return halves
}

// halveSome is halve for as many runs as random has choices for. It calls nothing, so its values stay in registers.
func (l *level) halveSome(runs, halves []pace, random uint64) {
	for ; len(runs) >= 3 && len(halves) >= 2; runs, halves = runs[1:], halves[2:] {
		p := runs[1]
		square := l.row.rung(p.gap)*mostClasses + l.column.rung(p.size)
		halves[0], halves[1] = p.split(l.choose(square, slope(runs[0], runs[2]), random))
		random >>= choiceBits
	}
}

// split gives the halves of p, of which the first is by times as slow and as large.
func (p pace) split(by pace) (first, second pace) {
	return pace{p.gap * by.gap, p.size * by.size}, pace{p.gap * (2 - by.gap), p.size * (2 - by.size)}
}

// slope is 1 if more bytes a second come before than after, −1 if fewer, and else 0.
func slope(before, after pace) int {
	d := int64(math.Float64bits(before.size*after.gap) - math.Float64bits(after.size*before.gap))
	return int(d>>63 - -d>>63) // the bits of a float that is not negative rise with its value
}

// choiceBits random bits choose a split: five for which half of the class, and three within it.
const choiceBits = 8

// choose favours the splits whose busier part lies next to the busier neighbour, which keeps bursts whole.
func (l *level) choose(square uint8, slope int, random uint64) pace {
	class := l.squares[square] % mostClasses
	upper := uint64(int(random>>3%(2*fullPull))-fullPull-slope*l.pulls[class]) >> 63
	return l.splits[class][(upper<<3|random&7)%pairsPerClass]
}
