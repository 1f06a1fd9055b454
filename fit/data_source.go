package fit

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/units"
)

// A source is one input: a sample in the pool's unit, or else a histogram in its own.
type source struct {
	data      datasets.Data // as it was given
	sample    *sample
	histogram *datasets.Histogram
	factor    float64 // from the input's unit to the pool's
}

func nameOf(d datasets.Data) string { return cmp.Or(d.From().Name, "the data") }

func newSource(d datasets.Data, unit string) (source, error) {
	s := source{data: d, factor: 1}
	from, known := units.Lookup(d.From().Unit)
	if to, ok := units.Lookup(unit); ok && known {
		if to.Dimension != from.Dimension {
			return s, fmt.Errorf("its values are in %s, and cannot be pooled with values in %s", d.From().Unit, unit)
		}
		s.factor = to.FromBase(from.ToBase(1))
	}
	switch d := d.(type) {
	case *datasets.Sample:
		s.sample = &sample{Sample: *d, ticked: d.Elapsed}
	case *datasets.Trace:
		s.sample = gapsOf(d)
	case *datasets.Histogram:
		s.histogram = d
	}
	if err := s.check(); err != nil {
		return s, err
	}
	if table := frequencyTable(s.histogram); table != nil {
		s.sample, s.histogram = table, nil
	}
	if s.sample != nil {
		s.sample.convert(s.factor)
	}
	return s, nil
}

// gapsOf is a trace's gaps as a sample. With timestamps, each period has one gap fewer than it has arrivals.
func gapsOf(t *datasets.Trace) *sample {
	s := &sample{ticked: t.Stamped()}
	s.Origin, s.Values, s.Periods = t.Origin, t.Gaps, slices.Clone(t.Periods)
	for i := range s.Periods {
		if t.Stamped() {
			s.Periods[i] -= i + 1
		}
	}
	return s
}

// frequencyTable reads a histogram whose bins are single values, but for a last one such as "3 or more".
// It returns nil for any other.
func frequencyTable(h *datasets.Histogram) *sample {
	if h == nil || h.Bins[0].Lower != h.Bins[0].Upper {
		return nil
	}
	s := &sample{Sample: datasets.Sample{Origin: h.Origin}}
	for _, bin := range h.Bins {
		value, open := bin.Lower, math.IsInf(bin.Upper, 1)
		if open && value == math.Round(value) {
			value -= 0.5
		} else if bin.Upper != value {
			return nil
		}
		s.Values, s.Counts = append(s.Values, value), append(s.Counts, bin.Count)
		s.Censored = append(s.Censored, open)
	}
	if h.Shares {
		floats.Scale(nominalSize/floats.Sum(s.Counts), s.Counts)
	}
	return s
}

// check guards against data built by hand; the readers never give such.
func (s source) check() error {
	badCount := func(x float64) bool { return !finite(x) || x < 0 }
	if h := s.histogram; h != nil {
		total, end := 0.0, math.Inf(-1)
		for _, bin := range h.Bins {
			if badCount(bin.Count) || !(end <= bin.Lower && bin.Lower <= bin.Upper) {
				return errors.New("its bins must rise without overlapping, and have counts from 0 up")
			}
			total, end = total+bin.Count, bin.Upper
		}
		return problem(total == 0, "it is empty")
	}
	if s.sample == nil {
		return errors.New("it is not a sample, a histogram or a trace")
	}
	values, counts, censored := s.sample.Values, s.sample.Counts, s.sample.Censored
	uneven := counts != nil && len(counts) != len(values) || censored != nil && len(censored) != len(values)
	starts := slices.Concat([]int{0}, s.sample.Periods, []int{len(values)})
	notFinite := func(x float64) bool { return !finite(x) }
	if !uneven {
		if err := s.sample.CheckObservation(); err != nil {
			return err
		}
	}
	return errors.Join(
		problem(len(values) == 0 || counts != nil && floats.Sum(counts) == 0, "it is empty"),
		problem(slices.ContainsFunc(values, notFinite), "a value is not a finite number"),
		problem(slices.ContainsFunc(counts, badCount), "a count is negative or not finite"),
		problem(uneven, "its columns differ in length"),
		problem(!slices.IsSorted(starts), "its periods are out of order"))
}

func problem(applies bool, text string) error {
	if applies {
		return errors.New(text)
	}
	return nil
}
