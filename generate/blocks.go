package generate

import (
	"errors"
	"fmt"
	"math"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/units"
)

// Blocks is traffic made of stretches of the trace, gaps and sizes together.
// Each starts at a random arrival, wraps round the end, and holds length
// arrivals on average (the stationary bootstrap of Politis and Romano, 1994).
// The model holds the whole trace, and so does its file.
func Blocks(trace *datasets.Trace, length float64) (Traffic, error) {
	whole, err := looped(trace)
	if err != nil {
		return nil, err
	}
	return (&blocksForm{length, whole.Gaps, whole.Sizes}).build()
}

// looped is the trace as a model repeats it: an arrival that starts an
// observation period has no gap of its own, and is given the mean.
func looped(trace *datasets.Trace) (*replay, error) {
	gaps := trace.Gaps
	if trace.Stamped() && len(gaps) > 0 {
		total, err := recordedTotal(gaps, "gap")
		if err != nil {
			return nil, err
		}
		gaps = gapsBefore(trace)
		for _, first := range append([]int{0}, trace.Periods...) {
			gaps[first] = total / float64(len(trace.Gaps))
		}
	}
	return lasting(gaps, trace.Sizes)
}

// lasting checks recorded arrivals that are to be repeated for ever.
func lasting(gaps, sizes []float64) (*replay, error) {
	t, err := (&replayForm{gaps, sizes}).build()
	if err != nil {
		return nil, err
	}
	whole, _ := t.(*replay)
	if !finiteAboveZero(whole.Rate()) {
		return nil, errors.New("all of the arrivals are at one instant, so time would never advance; " +
			"check the column of times")
	}
	return whole, nil
}

type blocksForm struct {
	Length float64   `json:"length"`
	Gaps   []float64 `json:"gaps"`
	Sizes  []float64 `json:"sizes,omitempty"`
}

func (f *blocksForm) build() (Traffic, error) {
	if !(f.Length >= 1 && f.Length <= 1e15) {
		return nil, fmt.Errorf("the mean length of a block must be from 1 to 1e15 arrivals, not %v", f.Length)
	}
	whole, err := lasting(f.Gaps, f.Sizes)
	if err != nil {
		return nil, err
	}
	return blocks{whole, f.Length}, nil
}

type blocks struct {
	trace      *replay
	meanLength float64
}

func (b blocks) Rate() float64                { return b.trace.Rate() }
func (b blocks) MeanSize() float64            { return b.trace.MeanSize() }
func (b blocks) Source(s *dist.Stream) Source { return &blocksSource{blocks: b, stream: s} }
func (b blocks) wholeSizes() bool             { return b.trace.wholeSizes() }

func (b blocks) String() string {
	return fmt.Sprintf("blocks of about %s arrivals, resampled from a whole trace of %s",
		units.Count(b.meanLength), units.Count(len(b.trace.Gaps)))
}

func (b blocks) stored() (string, form) {
	return "blocks", &blocksForm{b.meanLength, b.trace.Gaps, b.trace.Sizes}
}

type blocksSource struct {
	blocks
	stream *dist.Stream
	at     int
	left   int64 // arrivals in this block
}

func (s *blocksSource) Fill(gaps, sizes []float64) int {
	for done := 0; done < len(gaps); {
		if s.left == 0 {
			s.at = s.stream.IntN(len(s.trace.Gaps))
			s.left = 1 + int64(s.stream.Exponential()/-math.Log1p(-1/s.meanLength)) // geometric
		}
		n := int(min(s.left, int64(min(len(gaps)-done, len(s.trace.Gaps)-s.at))))
		copy(gaps[done:done+n], s.trace.Gaps[s.at:])
		if s.trace.Sizes != nil {
			copy(sizes[done:done+n], s.trace.Sizes[s.at:])
		}
		done, s.at, s.left = done+n, (s.at+n)%len(s.trace.Gaps), s.left-int64(n)
	}
	return len(gaps)
}
