package generate

import (
	"errors"
	"math"

	"github.com/fitq/fitq/dist"
)

// Independent is traffic whose sizes do not depend on its gaps. The gaps are
// in seconds, and sizes may be nil. Both come under the rule of [NonNegative],
// and gaps with which time would stand still are refused. Each draws on a
// stream of its own, so changing one leaves the other's values as they were.
func Independent(gaps, sizes dist.Process) (Traffic, error) {
	if gaps == nil {
		return nil, errors.New("independent traffic needs gaps")
	}
	gaps, err := advancing(gaps)
	if err == nil && sizes != nil {
		sizes, err = NonNegative(sizes, "sizes")
	}
	if err != nil {
		return nil, err
	}
	return independent{gaps, sizes}, nil
}

// Parts returns the gaps and the sizes, which may be nil, of traffic made by
// [Independent]. After [WholeBytes], they are the sizes before rounding.
func Parts(t Traffic) (gaps, sizes dist.Process, ok bool) {
	if r, isRounded := t.(rounded); isRounded {
		t = r.Traffic
	}
	parts, ok := t.(independent)
	return parts.gaps, parts.sizes, ok
}

type independent struct{ gaps, sizes dist.Process }

func (t independent) Rate() float64 { return 1 / t.gaps.Mean() }

func (t independent) MeanSize() float64 {
	if t.sizes == nil {
		return math.NaN()
	}
	return t.sizes.Mean()
}

func (t independent) Source(s *dist.Stream) Source {
	source := &independentSource{gaps: t.gaps.Sampler(s.Child("gaps"))}
	if t.sizes != nil {
		source.sizes = t.sizes.Sampler(s.Child("sizes"))
	}
	return source
}

func (t independent) String() string {
	if t.sizes == nil {
		return "gaps " + brief(t.gaps)
	}
	return "gaps " + brief(t.gaps) + " with independent sizes " + brief(t.sizes)
}

func (t independent) random() bool {
	return dist.Random(t.gaps) || t.sizes != nil && dist.Random(t.sizes)
}
func (t independent) wholeSizes() bool { return dist.Whole(t.sizes) }

type independentSource struct{ gaps, sizes dist.Sampler }

func (s *independentSource) Fill(gaps, sizes []float64) int {
	s.gaps.Fill(gaps)
	if s.sizes != nil {
		s.sizes.Fill(sizes)
	}
	return len(gaps)
}

type independentForm struct {
	Gaps  processText `json:"gaps"`
	Sizes processText `json:"sizes,omitzero"`
}

func (t independent) stored() (string, form) {
	return "independent", &independentForm{processText{t.gaps}, processText{t.sizes}}
}

func (f *independentForm) build() (Traffic, error) {
	return Independent(f.Gaps.Process, f.Sizes.Process)
}

func (t independent) timeScales() TimeScales {
	return ProcessTimeScales(t.gaps).with(seriesScales(t.sizes, t.gaps.Mean()))
}

func (t independent) starter() starter {
	if scales := t.timeScales(); !t.random() && seriesScales(t.sizes, 1).Period > 0 {
		return skipping(t, scales) // which keeps each size with its gap
	}
	gaps := gapStarterOf(t.gaps)
	return func(s *dist.Stream, at instant) Source {
		source := &independentSource{gaps: gaps(s.Child("gaps"), at)}
		if t.sizes != nil {
			source.sizes = seriesAt(t.sizes, s.Child("sizes"), at.own*t.Rate())
		}
		return source
	}
}
