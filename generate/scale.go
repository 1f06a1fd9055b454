package generate

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// Scale is t with factor times as many arrivals a second, and the same sizes.
// Every gap is divided by factor, so bursts keep their number of arrivals. The
// exception is traffic whose gaps are an [NHPP]: its rates are multiplied, so
// that a day stays a day.
func Scale(t Traffic, factor float64) (Traffic, error) {
	if t == nil {
		return nil, errors.New("there is no traffic to scale")
	}
	if !finiteAboveZero(factor) || !finiteAboveZero(1/factor) ||
		(finiteAboveZero(t.Rate()) && !finiteAboveZero(t.Rate()*factor)) {
		return nil, fmt.Errorf("traffic cannot be scaled by %v; give a factor above 0, such as 2 for twice the rate",
			factor)
	}
	if factor == 1 {
		return t, nil
	}
	switch t := t.(type) {
	case independent:
		gaps, err := quickened(t.gaps, factor)
		if err != nil {
			return nil, err
		}
		return Independent(gaps, t.sizes)
	case rounded:
		inner, err := Scale(t.Traffic, factor)
		if err != nil {
			return nil, err
		}
		return rounded{inner, t.meanSize}, nil
	case users:
		one, err := Scale(t.one, factor)
		if err != nil {
			return nil, err
		}
		return Users(one, t.count)
	case scaled:
		return Scale(t.Traffic, t.factor*factor)
	}
	return scaled{t, factor}, nil
}

// ScaleWarnings warns if factor is large enough to have been meant as a number of users, and t, before
// or after scaling, has bursts that [Scale] makes faster where more users would make them more frequent.
func ScaleWarnings(t Traffic, factor float64) []datasets.Warning {
	gaps, _, _ := Parts(t)
	law, hasLaw := gaps.(dist.Distribution)
	_, byTimeOfDay := gaps.(*nhpp)
	steady := hasLaw && (memoryless(law) || law.Variance() <= law.Mean()*law.Mean())
	if factor < leastCrowd || steady || byTimeOfDay {
		return nil
	}
	return []datasets.Warning{datasets.Warnf(warn.ScaledBursts,
		"scaling makes every burst %s times as fast, whereas the bursts of more users seldom coincide "+
			"and need less capacity; for more users, use generate.Users", units.Number(factor))}
}

func quickened(gaps dist.Process, factor float64) (dist.Process, error) {
	if p, ok := gaps.(*nhpp); ok {
		return NHPP(floats.ScaleTo(make([]float64, len(p.rates)), factor, p.rates), p.step)
	}
	return dist.Affine(gaps, 1/factor, 0)
}

type scaled struct {
	Traffic
	factor float64
}

func (t scaled) Rate() float64                { return t.Traffic.Rate() * t.factor }
func (t scaled) Source(s *dist.Stream) Source { return scaledSource{t.Traffic.Source(s), t.factor} }
func (t scaled) length() (int, bool)          { return Length(t.Traffic) }
func (t scaled) random() bool                 { return Random(t.Traffic) }

func (t scaled) String() string {
	return describe(t.Traffic) + ", at " + units.Number(t.factor) + " times its rate"
}

func (t scaled) wholeSizes() bool {
	known, ok := t.Traffic.(interface{ wholeSizes() bool })
	return ok && known.wholeSizes()
}

func (t scaled) timeScales() TimeScales { return TimeScalesOf(t.Traffic).times(1 / t.factor) }

func (t scaled) starter() starter {
	start := starterOf(t.Traffic)
	return func(s *dist.Stream, at instant) Source { return scaledSource{start(s, at.times(t.factor)), t.factor} }
}

type scaledSource struct {
	Source
	factor float64
}

func (s scaledSource) Fill(gaps, sizes []float64) int {
	n := s.Source.Fill(gaps, sizes)
	for i := range gaps[:n] {
		gaps[i] /= s.factor
	}
	return n
}

type scaledForm struct {
	Factor float64       `json:"factor"`
	Of     nestedTraffic `json:"of"`
}

func (t scaled) stored() (string, form) {
	return "scaled", &scaledForm{t.factor, nestedTraffic{t.Traffic}}
}

func (f *scaledForm) build() (Traffic, error) { return Scale(f.Of.Traffic, f.Factor) }
