package counters

import (
	"math"
	"slices"

	"github.com/fitq/fitq/dist"
)

// A Source is one run of a model, which goes round its pieces for ever.
type Source struct {
	model  *Model
	stream *dist.Stream

	next      int       // the piece after this one
	stretches []stretch // what is left of this piece, the earliest last
	gaps      []float64 // of the packets that have been placed, the earliest last
	idle      float64   // seconds since the last of those, or less than 0 before the run begins

	// Each size is drawn with the mean that the piece's remaining packets must have, so the sizes add up to its
	// bytes to within a packet. That remainder is carried into the next piece.
	meanSize, bytesLeft, packetsLeft float64
}

// A stretch is a part of a piece.
type stretch struct{ length, packets float64 }

// Source starts a run so many seconds into the model's Duration.
func (m *Model) Source(s *dist.Stream, time float64) *Source {
	time = math.Mod(time, m.Duration())
	first, _ := slices.BinarySearch(m.ends, time)
	return &Source{model: m, stream: s, next: first, idle: min(0, m.ends[first]-m.pieces[first].length-time)}
}

// Fill writes the next arrivals.
func (s *Source) Fill(gaps, sizes []float64) int {
	for i := range gaps {
		for len(s.gaps) == 0 {
			s.advance()
		}
		last := len(s.gaps) - 1
		gaps[i], s.gaps = s.gaps[last], s.gaps[:last]
		sizes[i] = s.size()
	}
	return len(gaps)
}

// size draws from the ladder, unless the piece's mean size is beyond it: the counts are then the better evidence.
func (s *Source) size() (size float64) {
	ladder, mean := s.model.ladder, s.bytesLeft/s.packetsLeft
	if s.meanSize >= ladder.smallest && s.meanSize <= ladder.largest {
		size = ladder.draw(mean, s.stream)
	} else {
		size = min(max(math.Round(mean), math.Floor(s.meanSize)), math.Ceil(s.meanSize))
	}
	s.bytesLeft, s.packetsLeft = s.bytesLeft-size, s.packetsLeft-1
	return size
}

// advance takes the earliest stretch, and passes over it, halves it or places its packets.
func (s *Source) advance() {
	if len(s.stretches) == 0 {
		s.enterPiece()
	}
	last := len(s.stretches) - 1
	whole := s.stretches[last]
	s.stretches = s.stretches[:last]
	if whole.packets == 0 || s.idle+whole.length < 0 {
		s.idle += whole.length
		s.passOver(whole.packets)
	} else if first, halved := s.halve(whole); halved {
		half := whole.length / 2
		s.stretches = append(s.stretches, stretch{half, whole.packets - first}, stretch{half, first})
	} else {
		s.place(whole)
	}
}

func (s *Source) enterPiece() {
	p := s.model.pieces[s.next]
	s.next = (s.next + 1) % len(s.model.pieces)
	s.stretches = append(s.stretches, stretch{p.length, p.packets})
	if p.packets > 0 {
		s.meanSize, s.bytesLeft, s.packetsLeft = p.bytes/p.packets, s.bytesLeft+p.bytes, p.packets
	}
}

// passOver forgets packets that came before the run began.
func (s *Source) passOver(packets float64) {
	s.bytesLeft, s.packetsLeft = s.bytesLeft-packets*s.meanSize, s.packetsLeft-packets
}

// halve draws how many of a stretch's packets fall in its first half, unless they are to be placed as they are.
func (s *Source) halve(whole stretch) (first float64, halved bool) {
	if whole.packets == 1 {
		return 0, false
	}
	m, n, bytes := s.model, whole.packets, whole.packets*s.meanSize
	depth := math.Ilogb(math.Sqrt2 * m.tables.Interval / whole.length) // the nearest
	switch level, measured := m.levels[depth]; {
	case measured: // at the same rate, in a window of just that level's length
		imbalance := level.draw(bytes*math.Ldexp(m.tables.Interval, -depth)/whole.length, s.stream)
		return min(math.Floor(n*(1+imbalance)/2+s.stream.Float64()), n), true
	case whole.length > finest:
		return binomial(n, (1+symmetricBeta(m.assumedVariance(depth, bytes), s.stream))/2, s.stream), true
	case n > mostAtOnce:
		return binomial(n, 0.5, s.stream), true
	}
	return 0, false
}

// place scatters a stretch's packets uniformly. The n + 1 spaces between them and its ends are
// distributed as exponential draws, scaled to add up to its length.
func (s *Source) place(whole stretch) {
	after := s.stream.Exponential()
	total := after
	for range int(whole.packets) {
		space := s.stream.Exponential()
		s.gaps, total = append(s.gaps, space), total+space
	}
	scale := whole.length / total
	for i := range s.gaps {
		s.gaps[i] *= scale
	}
	for last := len(s.gaps) - 1; last >= 0; last-- {
		if s.idle += s.gaps[last]; s.idle >= 0 {
			s.gaps[last], s.idle = s.idle, 0
			break
		}
		s.gaps = s.gaps[:last]
		s.passOver(1)
	}
	s.idle += after * scale
}
