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

// timeScales has the length of a block for its memory, and the trace's for the time in which all of it is seen.
func (b blocks) timeScales() TimeScales {
	return TimeScales{Memory: min(b.meanLength/b.Rate(), b.trace.duration), Cycle: b.trace.duration}
}

// starter joins the trace at a random time. What is left of a block is as long as a new one, as both are geometric.
func (b blocks) starter() starter {
	next := b.trace.finder()
	return func(s *dist.Stream, _ instant) Source {
		first, wait := next(s.Float64() * b.trace.duration)
		source := &blocksSource{blocks: b, stream: s, at: first, left: b.blockLength(s)}
		return skip(source, max(0, b.trace.Gaps[first]-wait), hasSizes(b))
	}
}

// blockLength draws from the geometric law on 1, 2, 3, … with the mean meanLength.
func (b blocks) blockLength(s *dist.Stream) int64 {
	return 1 + int64(s.Exponential()/-math.Log1p(-1/b.meanLength))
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
			s.left = s.blockLength(s.stream)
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
