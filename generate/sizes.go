package generate

import (
	"errors"
	"math"
	"slices"

	"github.com/fitq/fitq/dist"
)

// WithSizes is the arrivals of t, with independent sizes in place of any that it had.
// Traffic from [Counters] keeps the bytes that were counted: see [WithPackets].
func WithSizes(t Traffic, sizes dist.Process) (Traffic, error) {
	if t == nil || sizes == nil {
		return nil, errors.New("traffic with other sizes needs both the traffic and the sizes")
	}
	if FromCounters(t) {
		return WithPackets(t, Model{Process: sizes})
	}
	if gaps, _, ok := Parts(t); ok {
		return Independent(gaps, sizes)
	}
	sizes, err := NonNegative(sizes, "sizes")
	if err != nil {
		return nil, err
	}
	return sized{t, sizes}, nil
}

type sized struct {
	Traffic
	sizes dist.Process
}

func (t sized) MeanSize() float64   { return t.sizes.Mean() }
func (t sized) String() string      { return describe(t.Traffic) + ", with sizes " + brief(t.sizes) }
func (t sized) length() (int, bool) { return Length(t.Traffic) }
func (t sized) random() bool        { return Random(t.Traffic) || dist.Random(t.sizes) }
func (t sized) wholeSizes() bool    { return dist.Whole(t.sizes) }

func (t sized) Source(s *dist.Stream) Source {
	return resizedSource{t.Traffic.Source(s), t.sizes.Sampler(s.Child("other sizes")).Fill}
}

func (t sized) timeScales() TimeScales {
	return TimeScalesOf(t.Traffic).with(seriesScales(t.sizes, 1/t.Rate()))
}

func (t sized) starter() starter {
	start := starterOf(t.Traffic)
	return func(s *dist.Stream, at instant) Source {
		return resizedSource{start(s, at), seriesAt(t.sizes, s.Child("other sizes"), at.own*t.Rate()).Fill}
	}
}

type sizedForm struct {
	Of    nestedTraffic `json:"of"`
	Sizes processText   `json:"sizes"`
}

func (t sized) stored() (string, form) {
	return "sized", &sizedForm{nestedTraffic{t.Traffic}, processText{t.sizes}}
}

func (f *sizedForm) build() (Traffic, error) { return WithSizes(f.Of.Traffic, f.Sizes.Process) }

// A resizedSource lets resize rewrite the sizes of each batch.
type resizedSource struct {
	Source
	resize func(sizes []float64)
}

func (s resizedSource) Fill(gaps, sizes []float64) int {
	n := s.Source.Fill(gaps, sizes)
	s.resize(sizes[:n])
	return n
}

// resizing is the starter of t, with resize applied to each batch.
func resizing(t Traffic, resize func(sizes []float64)) starter {
	start := starterOf(t)
	return func(s *dist.Stream, at instant) Source { return resizedSource{start(s, at), resize} }
}

// WholeBytes is t as a link carries it, with each size rounded to the nearest
// byte, and to at least 1 if it is above 0. Traffic whose sizes are already
// whole comes back as it is.
func WholeBytes(t Traffic) (Traffic, error) {
	if t == nil || !hasSizes(t) {
		return nil, errors.New("the traffic has no sizes, which packets need")
	}
	if known, ok := t.(interface{ wholeSizes() bool }); ok && known.wholeSizes() {
		return t, nil
	}
	switch t := t.(type) {
	case *replay:
		sizes := slices.Clone(t.Sizes)
		roundSizes(sizes)
		return (&replayForm{t.Gaps, sizes}).build()
	case independent:
		return rounded{t, roundedMean(t.sizes)}, nil
	case users:
		one, err := WholeBytes(t.one)
		return users{one, t.count}, err
	case sized:
		return rounded{t, roundedMean(t.sizes)}, nil
	}
	return rounded{t, t.MeanSize()}, nil
}

func roundSizes(sizes []float64) {
	for i, x := range sizes {
		sizes[i] = wholeBytes(x)
	}
}

func wholeBytes(size float64) float64 {
	if size < 1 {
		return math.Copysign(math.Ceil(math.Abs(size)), size) // a negative size must not pass for 0
	}
	return math.Floor(size + 0.5)
}

func allWhole(sizes []float64) bool {
	return !slices.ContainsFunc(sizes, func(x float64) bool { return x != math.Trunc(x) })
}

// roundedMean is the mean after rounding: the sum over k ≥ 1 of P(rounded size ≥ k).
// Where the sizes are spread too widely for that sum, rounding hardly moves their mean.
func roundedMean(sizes dist.Process) float64 {
	const tail, mostTerms = 1e-12, 1 << 15
	law := marginalOf(sizes)
	if law == nil {
		return sizes.Mean()
	}
	first, last := max(1, math.Floor(law.Quantile(tail))), law.Quantile(1-tail)+1
	if !(last-first < mostTerms && last < 1<<52) {
		return sizes.Mean()
	}
	mean := law.Survival(0) + first - 1
	for k := first + 1; k <= last; k++ {
		mean += 1 - dist.Below(law, k-0.5)
	}
	return mean
}

type rounded struct {
	Traffic
	meanSize float64
}

func (t rounded) MeanSize() float64            { return t.meanSize }
func (t rounded) Source(s *dist.Stream) Source { return resizedSource{t.Traffic.Source(s), roundSizes} }
func (t rounded) String() string               { return describe(t.Traffic) }
func (t rounded) length() (int, bool)          { return Length(t.Traffic) }
func (t rounded) random() bool                 { return Random(t.Traffic) }
func (t rounded) wholeSizes() bool             { return true }
func (t rounded) timeScales() TimeScales       { return TimeScalesOf(t.Traffic) }
func (t rounded) starter() starter             { return resizing(t.Traffic, roundSizes) }

type roundedForm struct {
	Of nestedTraffic `json:"of"`
}

func (t rounded) stored() (string, form) {
	return "whole_bytes", &roundedForm{nestedTraffic{t.Traffic}}
}
func (f *roundedForm) build() (Traffic, error) { return WholeBytes(f.Of.Traffic) }
