package generate

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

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

// pause is the time between the end of the trace and its beginning, where it is wrapped round:
// the mean gap if the first arrival has none of its own.
func (r *replay) pause() float64 {
	if r.Gaps[0] > 0 || len(r.Gaps) == 1 {
		return 0
	}
	return r.duration / float64(len(r.Gaps)-1)
}

func (r *replay) timeScales() TimeScales { return TimeScales{Period: r.duration + r.pause()} }

func (r *replay) starter() starter {
	next := r.finder()
	return func(_ *dist.Stream, at instant) Source {
		first, wait := next(at.own)
		return &wrappedSource{trace: r, at: first, left: len(r.Gaps), wait: wait}
	}
}

// finder returns a function that finds the first arrival at or after a time, in the trace wrapped round.
func (r *replay) finder() func(time float64) (index int, wait float64) {
	times, period := floats.CumSum(make([]float64, len(r.Gaps)), r.Gaps), r.timeScales().Period
	return func(time float64) (int, float64) {
		if period > 0 {
			time = math.Mod(time, period)
		}
		if i, _ := slices.BinarySearch(times, time); i < len(times) {
			return i, times[i] - time
		}
		return 0, max(0, period-time) + times[0]
	}
}

// A wrappedSource goes once round a trace.
type wrappedSource struct {
	trace    *replay
	at, left int
	wait     float64 // for the first arrival
}

func (s *wrappedSource) Fill(gaps, sizes []float64) (done int) {
	trace := s.trace
	for done < len(gaps) && s.left > 0 {
		n := copy(gaps[done:], trace.Gaps[s.at:min(len(trace.Gaps), s.at+s.left)])
		if trace.Sizes != nil {
			copy(sizes[done:done+n], trace.Sizes[s.at:])
		}
		if s.left == len(trace.Gaps) {
			gaps[done] = s.wait
		} else if s.at == 0 {
			gaps[done] += trace.pause()
		}
		done, s.at, s.left = done+n, (s.at+n)%len(trace.Gaps), s.left-n
	}
	return done
}
