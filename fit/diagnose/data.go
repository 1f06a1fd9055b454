package diagnose

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
)

// check refuses data built in memory that no reader would have returned.
func check(data datasets.Data) error {
	sample, isSample := valuesOf(data)
	if !isSample {
		filled := func(b datasets.Bin) bool { return b.Count > 0 }
		if h, ok := data.(*datasets.Histogram); !ok || !slices.ContainsFunc(h.Bins, filled) {
			return errors.New("there are no values to describe")
		}
		return nil
	}
	n := len(sample.Values)
	if (sample.Counts != nil && len(sample.Counts) != n) || (sample.Censored != nil && len(sample.Censored) != n) {
		return errors.New("a sample's Counts and Censored must be nil or as long as its Values")
	}
	total := 0.0
	for i, x := range sample.Values {
		count := countOf(sample, i)
		if total += count; !(math.Abs(x) <= math.MaxFloat64/2 && count >= 0 && total <= math.MaxFloat64) {
			return fmt.Errorf("value %d is %v, with a count of %v; "+
				"values must be within ±8e307, and counts finite and not negative", i+1, x, count)
		}
	}
	if total == 0 {
		return errors.New("there are no values to describe")
	}
	return sample.CheckObservation()
}

// valuesOf gives a sample, or as one the gaps of a trace or the bit rates of counters.
func valuesOf(data datasets.Data) (sample *datasets.Sample, ok bool) {
	if trace, isTrace := data.(*datasets.Trace); isTrace {
		return &datasets.Sample{Origin: trace.Origin, Values: trace.Gaps}, true
	}
	if counters, isCounters := data.(*datasets.Counters); isCounters {
		return counters.Rates(), true
	}
	sample, ok = data.(*datasets.Sample)
	return sample, ok
}

func countOf(sample *datasets.Sample, i int) float64 {
	if sample.Counts == nil {
		return 1
	}
	return sample.Counts[i]
}
