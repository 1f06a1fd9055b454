package cascade

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
)

const (
	// An outline has up to mostParts runs of full length, each of at least 2^leastLevels arrivals if the
	// trace has so many.
	mostParts   = 64
	leastLevels = 5
	// likeDelays is the factor within which the delays from a start must be the trace's.
	likeDelays = 1.15
)

// An Outline is the top of the cascade: the trace in a few long runs, which the model goes round and round.
type Outline struct {
	// Gaps and Sizes are the runs' means. Their lengths follow from the number of arrivals and of levels.
	Gaps  []float32 `json:"gaps"`
	Sizes []float32 `json:"sizes"`
	// Starts are the runs, counted from 0, at which a series may begin.
	Starts []int `json:"starts"`
}

// levelsFor is how many halvings lie under the outline of n arrivals.
func levelsFor(n int) int {
	return min(max(depth((n+mostParts-1)/mostParts), leastLevels), depth(n+1)-1)
}

// depth is the number of halvings that take a run of n down to single arrivals.
func depth(n int) int { return bits.Len(uint(n - 1)) }

// runLengths parts n arrivals into runs of one power of two, and what is left into ever shorter powers of two.
func runLengths(n int) (lengths []int) {
	for length := 1 << levelsFor(n); n > 0; length /= 2 {
		for ; n >= length; n -= length {
			lengths = append(lengths, length)
		}
	}
	return lengths
}

func (o Outline) check(runs int) error {
	unusable := func(x float32) bool { return !(x > 0 && x <= mostArrivals) }
	switch {
	case len(o.Gaps) != runs || len(o.Sizes) != runs:
		return fmt.Errorf("there are %d gaps and %d sizes for %d runs", len(o.Gaps), len(o.Sizes), runs)
	case slices.ContainsFunc(o.Gaps, unusable) || slices.ContainsFunc(o.Sizes, unusable):
		return errors.New("gaps and sizes must be above 0 and up to 2^28")
	case len(o.Starts) == 0 || slices.Min(o.Starts) < 0 || slices.Max(o.Starts) >= runs:
		return fmt.Errorf("there must be starts, each from 0 to %d", runs-1)
	}
	return nil
}

// outline lets a series start wherever the trace, begun there and wrapped round,
// has much the same delays. A start inside its main burst would cut that in two.
func (s series) outline(delays [loadCount]float64) (o Outline) {
	n := s.len()
	full := 1 << levelsFor(n)
	// Where the trace starts matters only to long queues, which a coarse copy shows as well.
	grain := max(1, full/256)
	var coarse []pace
	for at := 0; at+grain <= n; at += grain {
		coarse = append(coarse, s.pace(at, grain))
	}
	var unturned [loadCount]float64
	at := 0
	for i, length := range runLengths(n) {
		p := s.pace(at, length)
		o.Gaps = append(o.Gaps, float32(max(p.gap, leastPace)))
		o.Sizes = append(o.Sizes, float32(max(p.size, leastPace)))
		link, miss := newQueues(pace{1, 1}), 1.0
		link.carry(coarse[at/grain:])
		link.carry(coarse[:at/grain])
		if i == 0 {
			unturned = link.total
		}
		for k, total := range link.total {
			miss = max(miss, factor(1+(total-unturned[k])*float64(grain*grain)/delays[k]))
		}
		if length == full && miss <= likeDelays {
			o.Starts = append(o.Starts, i)
		}
		at += length
	}
	return o
}
