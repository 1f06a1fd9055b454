package datasets

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets/internal/reading"
)

// A Range is the values from Lower to Upper. An open end is infinite, and a single value has equal ends.
type Range struct {
	Lower, Upper float64
	// Strict leaves out the ends themselves, as "<5" does and "≤5" does not. It matters only to counts.
	Strict bool
}

// The values of Options.Rounding and Sample.Rounding.
const (
	RoundNearest = "nearest" // with a step of 1, a recorded 3 lay between 2.5 and 3.5
	RoundDown    = "down"    // between 3 and 4, as with an age
	RoundUp      = "up"      // between 2 and 3, as with a call that is billed by the minute
)

// Range says where value i lies, from whichever of Bounds, Censored and Values has that.
func (s *Sample) Range(i int) Range {
	switch {
	case s.Bounds != nil:
		return s.Bounds[i]
	case s.Censored != nil && s.Censored[i]:
		return Range{Lower: s.Values[i], Upper: math.Inf(1)}
	}
	return Range{Lower: s.Values[i], Upper: s.Values[i]}
}

// Complete reports whether every value is known, and none only by its bounds.
func (s *Sample) Complete() bool {
	if s.Bounds != nil {
		return !slices.ContainsFunc(s.Bounds, func(r Range) bool { return r.Lower < r.Upper })
	}
	return !slices.Contains(s.Censored, true)
}

// Frequencies says how many independent observations each value is worth; nil is one each.
// Without Weights that is Counts. Weights are scaled to add up to the effective sample size,
// (Σw)²/Σw² (Kish, 1965), so their own size is no evidence.
func (s *Sample) Frequencies() []float64 {
	if len(s.Weights) == 0 {
		return s.Counts
	}
	heaviest, frequencies := slices.Max(s.Weights), make([]float64, len(s.Weights))
	var sum, squares float64
	for i, weight := range s.Weights {
		weight /= heaviest // so that no square overflows
		if frequencies[i] = weight; s.Counts != nil {
			frequencies[i] *= s.Counts[i]
		}
		sum, squares = sum+frequencies[i], squares+frequencies[i]*weight
	}
	for i := range frequencies {
		frequencies[i] *= sum / squares
	}
	return frequencies
}

// CheckObservation reports a fault in Bounds, Weights, Truncation or Rounding. A sample that was read has none.
func (s *Sample) CheckObservation() error {
	n := len(s.Values)
	for _, length := range []int{len(s.Counts), len(s.Censored), len(s.Bounds), len(s.Weights)} {
		if length != 0 && length != n {
			return errors.New("a sample's Counts, Censored, Bounds and Weights must be nil or as long as its Values")
		}
	}
	for i, r := range s.Bounds {
		if !(r.Lower <= r.Upper) || math.IsInf(r.Lower, 0) && math.IsInf(r.Upper, 0) {
			return fmt.Errorf("value %d lies from %v to %v; bounds must not fall, and one must be finite",
				i+1, r.Lower, r.Upper)
		}
	}
	weighed := s.Weights == nil
	for i, weight := range s.Weights {
		if !(weight >= 0) || math.IsInf(weight, 1) {
			return fmt.Errorf("the weight of value %d is %v; it must be finite and not negative", i+1, weight)
		}
		weighed = weighed || weight > 0 && (s.Counts == nil || s.Counts[i] > 0)
	}
	if !weighed {
		return errors.New("every weight is 0, which leaves no values")
	}
	if i := s.firstUnseeable(); i >= 0 {
		return fmt.Errorf("value %d is outside the sample's Truncation", i+1)
	}
	return oneOf("Sample.Rounding", s.Rounding, RoundNearest, RoundDown, RoundUp)
}

// firstUnseeable is the index of the first value that the truncation would have hidden, or -1.
func (s *Sample) firstUnseeable() int {
	if s.Truncation == nil {
		return -1
	}
	for i := range s.Values {
		if s.Truncation.excludes(s.Range(i)) && (s.Counts == nil || s.Counts[i] > 0) {
			return i
		}
	}
	return -1
}

// excludes reports whether nothing of other lies in r. An end that two ranges merely share is nothing.
func (r Range) excludes(other Range) bool {
	if other.Lower == other.Upper {
		return !(r.Lower <= other.Lower && other.Lower <= r.Upper)
	}
	return !(r.Lower < other.Upper && other.Lower < r.Upper)
}

func rangesOf(bounds []reading.Range) []Range {
	if bounds == nil {
		return nil
	}
	ranges := make([]Range, len(bounds))
	for i, b := range bounds {
		ranges[i] = Range(b)
	}
	return ranges
}
