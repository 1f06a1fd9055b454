package empirical

import (
	"errors"
	"fmt"
	"math"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// A bin is one with a count above 0, and a mean to be spread around. Only the last may be open.
type bin struct {
	low, mean, high, count float64
	known                  bool // the data gives the mean
}

func (b bin) open() bool { return math.IsInf(b.high, 1) }

func fromHistogram(h *datasets.Histogram, o Options) (Model, error) {
	if o.Mode != Linear || o.Tail != nil {
		return Model{}, errors.New("a histogram holds no single values to resample, replay or fit a tail to; " +
			"use the plain linear model")
	}
	m := Model{Unit: h.Unit, DataMean: math.NaN()}
	bins, err := m.readBins(h)
	if err != nil {
		return Model{}, err
	}
	if h.Mean != nil {
		m.DataMean = *h.Mean
		m.matchMean(bins)
	}

	var k knots
	closed := 0.0
	for _, b := range bins {
		if !b.open() {
			k.spread(b.low, b.mean, b.high, closed, closed+b.count)
			closed += b.count
		}
	}
	m.Distribution, m.ThinningError = k.piecewise().thinned(o.Knots)
	if last := bins[len(bins)-1]; last.open() {
		source := "which continues the decay of the bin before; give the bin an upper bound if you know one"
		if last.known || h.Mean != nil {
			source = "as the data's mean implies; finer bins would show its shape"
		}
		m.warn(warn.OpenBin, fmt.Sprintf("the last bin is open: its %s of the values get an exponential tail from %s "+
			"with a mean of %s, %s",
			units.Format(last.count/m.N, units.Share), units.Number(last.low), units.Number(last.mean), source))
		err = m.extendExponentially(last.low, last.mean-last.low, last.count/m.N)
	}
	if h.Shares {
		m.N = math.NaN()
	}
	return m, err
}

// readBins counts the values into m.N and gives each bin a first mean.
func (m *Model) readBins(h *datasets.Histogram) ([]bin, error) {
	var bins []bin
	edge, closed := math.Inf(-1), false
	for _, b := range h.Bins {
		rises := b.Lower >= edge && b.Upper >= b.Lower && !math.IsNaN(b.Upper-b.Lower)
		if !rises || !isCount(b.Count) {
			return nil, fmt.Errorf("the bin from %v to %v with count %v is not valid: bins rise without overlap, "+
				"and counts are not negative", b.Lower, b.Upper, b.Count)
		}
		if edge = b.Upper; b.Count == 0 {
			continue
		}
		next := bin{low: b.Lower, mean: (b.Lower + b.Upper) / 2, high: b.Upper, count: b.Count}
		if next.known = b.Mean != nil; next.known {
			if next.mean = *b.Mean; !(next.mean >= b.Lower && next.mean <= b.Upper) {
				return nil, fmt.Errorf("the bin from %v to %v cannot have the mean %v; correct the data",
					b.Lower, b.Upper, next.mean)
			}
		}
		bins, closed = append(bins, next), closed || !math.IsInf(b.Upper-b.Lower, 1)
		m.N += b.Count
	}
	if !closed {
		return nil, errors.New("no bin with two bounds has any values, so nothing says how they are spread; " +
			"give the open bins bounds")
	}

	if math.IsInf(bins[0].low, -1) {
		m.closeFirst(&bins[0], bins[1], bins[len(bins)-1].low)
	}
	if last := &bins[len(bins)-1]; last.open() && !last.known {
		// The exponential that falls across the bin before as the counts do: over a width w its survival falls
		// by the factor 1 + before/last, so its mean is w / log(1 + before/last).
		from, before := last.low, 0.0
		for i := len(bins) - 2; i >= 0 && from == last.low; i-- {
			from, before = bins[i].low, before+bins[i].count
		}
		last.mean = last.low + (last.low-from)/math.Log1p(before/last.count)
	}
	return bins, nil
}

// closeFirst bounds a first bin that is open below. It becomes at least as wide
// as the next and no denser, but does not cross 0 to do so.
func (m *Model) closeFirst(first *bin, next bin, lastEdge float64) {
	width := next.high - first.high
	if width == 0 {
		width = lastEdge - first.high
	}
	width *= max(1, first.count/next.count)
	if first.known {
		width = 2 * (first.high - first.mean)
	}
	if first.low = first.high - width; first.high > 0 && (!first.known || first.mean >= 0) {
		first.low = max(0, first.low)
	}
	if !first.known {
		first.mean = (first.low + first.high) / 2
	}
	m.warn(warn.OpenBin, fmt.Sprintf("the first bin is open: its %s of the values are spread from %s to %s; "+
		"give it a lower bound if you know one",
		units.Format(first.count/m.N, units.Share), units.Number(first.low), units.Number(first.high)))
}

// matchMean moves the means that the data does not give until the whole has
// m.DataMean. An open bin takes up all of the difference if it can.
func (m *Model) matchMean(bins []bin) {
	missing, room := m.DataMean*m.N, 0.0
	for _, b := range bins {
		missing -= b.count * b.mean
		room += b.room()
	}
	switch last := &bins[len(bins)-1]; {
	case last.open() && !last.known && last.mean+missing/last.count > last.low:
		last.mean += missing / last.count
	case math.Abs(missing) < room:
		tilt(bins, missing, room)
	case math.Abs(missing) > statedMeanTolerance*math.Abs(m.DataMean*m.N):
		m.warn(warn.MeanDiffers,
			fmt.Sprintf("no values in these bins can have the stated mean %s, so the model follows the bins alone; "+
				"check that both are in one unit", units.Number(m.DataMean)))
	}
}

// room is how far the sum of the bin's values is free to move either way.
func (b bin) room() float64 {
	if b.known {
		return 0
	}
	return b.count * (b.mean - b.low)
}

// tilt adds missing to the sum of the values. Each bin uses the share
// tanh(θ·room) of its room, so those that weigh most in the mean move most:
// where nearly all values lie in one bin, the mean says little about the others.
func tilt(bins []bin, missing, room float64) {
	used := func(b bin, theta float64) float64 { return math.Copysign(math.Tanh(theta*b.room()/room), missing) }
	low, high := 1e-20, 1e20
	for range 64 {
		theta, moved := math.Sqrt(low*high), 0.0
		for _, b := range bins {
			moved += used(b, theta) * b.room()
		}
		if math.Abs(moved) < math.Abs(missing) {
			low = theta
		} else {
			high = theta
		}
	}
	for i, b := range bins {
		bins[i].mean = min(b.mean+used(b, low)*b.room()/b.count, b.high)
	}
}
