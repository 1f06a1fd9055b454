package empirical

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/radix"
	"github.com/fitq/fitq/internal/warn"
)

// A tally is the distinct values of a sample, rising, with how often each occurred.
type tally struct{ values, counts []float64 }

func fromSample(s *datasets.Sample, o Options) (Model, error) {
	if err := checkSample(s); err != nil {
		return Model{}, err
	}
	if s.Weights != nil && o.Mode == Replay {
		return Model{}, errors.New("weighted values cannot be replayed; use the mode resample")
	}
	switch s = withFrequencies(s); {
	case s.Complete():
	case o.Mode == Replay || o.Tail != nil:
		return Model{}, errors.New("censored values cannot be replayed or given a fitted tail; " +
			"use the plain linear model, or fit a family")
	case s.Bounds != nil:
		return fromBounds(s, o)
	default:
		return fromCensored(s, o)
	}
	t := tallyOf(s.Values, s.Counts)
	if len(t.values) == 0 {
		return Model{}, errors.New("there are no values to build a model from")
	}
	m := Model{Unit: s.Unit, N: sum(t.counts), DataMean: t.mean()}
	var err error
	switch {
	case o.Mode == Replay && s.Counts != nil:
		err = errors.New("a table of counts has no order to replay; use the mode resample")
	case o.Mode == Replay:
		m.Distribution, err = dist.Sequence(s.Values)
	case o.Tail != nil:
		err = m.splice(t, o)
	default:
		err = m.follow(t, o)
		if err == nil && t.values[0] >= 0 && m.missesMean() {
			m.warn(warn.MeanDiffers, "the empirical model's mean is "+m.meanDifference()+
				", because interpolation gives the smallest and largest values half weight; "+
				`empirical.Options.Mode="resample" keeps the mean`)
		}
	}
	return m, err
}

func (m *Model) missesMean() bool {
	return math.Abs(m.Distribution.Mean()-m.DataMean) > sampleMeanTolerance*m.DataMean
}

func isCount(x float64) bool { return x >= 0 && x <= math.MaxFloat64 }

func checkSample(s *datasets.Sample) error {
	if n := len(s.Values); (s.Counts != nil && len(s.Counts) != n) || (s.Censored != nil && len(s.Censored) != n) {
		return errors.New("a sample's Counts and Censored must be nil or as long as its Values")
	}
	for i, x := range s.Values {
		if !(math.Abs(x) <= math.MaxFloat64/2) {
			return fmt.Errorf("value %d is %v; a model needs finite numbers", i+1, x)
		}
		if s.Counts != nil && !isCount(s.Counts[i]) {
			return fmt.Errorf("the count of value %d is %v; it must be finite and not negative", i+1, s.Counts[i])
		}
	}
	return s.CheckObservation()
}

// follow makes m interpolate or resample t.
func (m *Model) follow(t tally, o Options) (err error) {
	if o.Mode == Resample {
		m.Distribution, err = dist.Discrete(t.values, t.counts)
	} else {
		m.Distribution, m.ThinningError = t.linear().thinned(o.Knots)
	}
	return err
}

// tallyOf leaves out values with a count of 0. Nil counts are 1 each.
func tallyOf(values, counts []float64) tally {
	var t tally
	if counts == nil {
		sorted := slices.Clone(values)
		radix.Sort(sorted)
		t = tally{sorted[:0], make([]float64, 0, len(sorted))}
		for _, x := range sorted {
			t.add(x, 1)
		}
		return t
	}
	for _, i := range risingOrder(values) {
		t.add(values[i], counts[i])
	}
	return t
}

func risingOrder(values []float64) []int {
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	return order
}

// add takes values in rising order.
func (t *tally) add(x, count float64) {
	if last := len(t.values) - 1; last >= 0 && t.values[last] == x {
		t.counts[last] += count
	} else if count > 0 {
		t.values, t.counts = append(t.values, x), append(t.counts, count)
	}
}

func (t tally) mean() float64 {
	excess := 0.0 // over the first value, which keeps the digits of values that hardly differ
	for i, x := range t.values {
		excess += t.counts[i] * (x - t.values[0])
	}
	return t.values[0] + excess/sum(t.counts)
}

// linear gives each value a knot at its first rank and, if it is tied, another at its last.
func (t tally) linear() *piecewise {
	// Where counts are only shares, the rarest value stands for one observation.
	one := min(1, slices.Min(t.counts))
	if len(t.values) == 1 || slices.Max(t.counts) == one {
		return newPiecewise(t.values, nil)
	}
	var k knots
	rank := 0.0
	for i, x := range t.values {
		k.add(x, rank)
		if t.counts[i] > one {
			rank += t.counts[i] - one
			k.add(x, rank)
		}
		rank += one
	}
	return k.piecewise()
}

func sum(values []float64) (total float64) {
	for _, x := range values {
		total += x
	}
	return total
}
