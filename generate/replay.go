package generate

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/clock"
	"github.com/fitq/fitq/internal/units"
)

// Replay is the traffic that a trace recorded, once through. With timestamps,
// the first arrival is at time 0. Its Rate is the number of arrivals over the
// time of the last. It shares the trace's slices, which must not change afterwards.
func Replay(trace *datasets.Trace) (Traffic, error) {
	gaps := trace.Gaps
	if trace.Stamped() {
		gaps = gapsBefore(trace)
	}
	return (&replayForm{gaps, trace.Sizes}).build()
}

// gapsBefore gives every arrival of a trace with timestamps its gap, which is 0 for the first of a period.
func gapsBefore(trace *datasets.Trace) []float64 {
	gaps := make([]float64, len(trace.Times))
	recorded := trace.Gaps
	complete := len(recorded)+len(trace.Periods)+1 == len(gaps)
	for i := 1; i < len(gaps); i++ {
		if _, first := slices.BinarySearch(trace.Periods, i); complete && !first && len(recorded) > 0 {
			gaps[i], recorded = recorded[0], recorded[1:]
		} else {
			gaps[i] = trace.Times[i] - trace.Times[i-1]
		}
	}
	return gaps
}

type replayForm struct {
	Gaps  []float64 `json:"gaps"`
	Sizes []float64 `json:"sizes,omitempty"`
}

func (f *replayForm) build() (Traffic, error) {
	switch {
	case len(f.Gaps) == 0:
		return nil, errors.New("the trace has no arrivals")
	case f.Sizes != nil && len(f.Sizes) != len(f.Gaps):
		return nil, fmt.Errorf("the trace has %d arrivals but %d sizes", len(f.Gaps), len(f.Sizes))
	}
	duration, err := recordedTotal(f.Gaps, "gap")
	if err != nil {
		return nil, err
	}
	total, err := recordedTotal(f.Sizes, "size")
	if err != nil {
		return nil, err
	}
	return &replay{*f, duration, total}, nil
}

func recordedTotal(values []float64, what string) (float64, error) {
	var sum clock.Clock
	for i, x := range values {
		if x < 0 {
			return 0, fmt.Errorf("arrival %d of the trace has the negative %s %v", i+1, what, x)
		}
		if !finite(sum.Advance(x)) {
			return 0, fmt.Errorf("arrival %d of the trace has the %s %v, with which the total is not a finite number",
				i+1, what, x)
		}
	}
	return sum.Now(), nil
}

type replay struct {
	replayForm
	duration, totalSize float64
}

func (r *replay) Rate() float64 { return float64(len(r.Gaps)) / r.duration }

func (r *replay) MeanSize() float64 {
	if r.Sizes == nil {
		return math.NaN()
	}
	return r.totalSize / float64(len(r.Sizes))
}

func (r *replay) Source(*dist.Stream) Source { return &replaySource{r.Gaps, r.Sizes} }

func (r *replay) String() string {
	return "a replay of " + units.Count(len(r.Gaps)) + " arrivals over " + units.Format(r.duration, units.Time)
}

func (r *replay) length() (int, bool)    { return len(r.Gaps), true }
func (r *replay) random() bool           { return false }
func (r *replay) stored() (string, form) { return "replay", &r.replayForm }
func (r *replay) wholeSizes() bool       { return allWhole(r.Sizes) }

// A replaySource holds what is still to come.
type replaySource struct{ gaps, sizes []float64 }

func (s *replaySource) Fill(gaps, sizes []float64) int {
	n := copy(gaps, s.gaps)
	s.gaps, s.sizes = s.gaps[n:], s.sizes[copy(sizes, s.sizes):]
	return n
}
