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
)

// An Outline is the top of the cascade: the trace in a few long runs, which the model goes round and round.
type Outline struct {
	// Gaps and Sizes are the runs' means. Their lengths follow from the number of arrivals and of levels.
	Gaps  []float32 `json:"gaps"`
	Sizes []float32 `json:"sizes"`
	// Starts are the runs, counted from 0, at one of which a series begins. Only files
	// of format 1 have them; without any, it begins where the trace did.
	Starts []int `json:"starts,omitempty"`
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
	case slices.ContainsFunc(o.Starts, func(start int) bool { return start < 0 || start >= runs }):
		return fmt.Errorf("starts must be from 0 to %d", runs-1)
	}
	return nil
}

func (s series) outline() (o Outline) {
	at := 0
	for _, length := range runLengths(s.len()) {
		p := s.pace(at, length)
		o.Gaps = append(o.Gaps, float32(max(p.gap, leastPace)))
		o.Sizes = append(o.Sizes, float32(max(p.size, leastPace)))
		at += length
	}
	return o
}
