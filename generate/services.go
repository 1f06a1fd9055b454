package generate

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/units"
)

// Services returns the Traffic as a queue takes it: with its sizes converted from ServiceUnit to seconds.
func (m Model) Services() (Traffic, error) {
	if err := m.check(); err != nil {
		return nil, err
	}
	if m.Traffic == nil || m.ServiceUnit == "" || !hasSizes(m.Traffic) {
		return m.Arrivals(nil)
	}
	return (&servicesForm{m.ServiceUnit, nestedTraffic{m.Traffic}}).build()
}

type servicesForm struct {
	Unit string        `json:"unit"`
	Of   nestedTraffic `json:"of"`
}

func (f *servicesForm) build() (Traffic, error) {
	unit, err := timeUnit(f.Unit)
	switch {
	case err != nil:
		return nil, err
	case f.Of.Traffic == nil || !hasSizes(f.Of.Traffic):
		return nil, errors.New("service times need traffic with sizes")
	case unit.Symbol == "s":
		return f.Of.Traffic, nil
	}
	converted := services{f.Of.Traffic, unit}
	switch t := f.Of.Traffic.(type) {
	case independent:
		sizes, err := dist.Affine(t.sizes, unit.ToBase(1), 0)
		return independent{t.gaps, sizes}, err
	case *replay:
		sizes := slices.Clone(t.Sizes)
		converted.toSeconds(sizes)
		return (&replayForm{t.Gaps, sizes}).build()
	}
	return converted, nil
}

func timeUnit(symbol string) (units.Unit, error) {
	unit, known := units.Lookup(symbol)
	if !known || unit.Dimension != units.Time {
		return unit, fmt.Errorf("the unit %q is not one of ns, us, ms, s, min, h, d and w", shorten(symbol))
	}
	return unit, nil
}

// services is traffic whose sizes are converted from unit to seconds.
type services struct {
	Traffic
	unit units.Unit
}

func (t services) MeanSize() float64 { return t.unit.ToBase(t.Traffic.MeanSize()) }
func (t services) Source(s *dist.Stream) Source {
	return resizedSource{t.Traffic.Source(s), t.toSeconds}
}
func (t services) String() string      { return describe(t.Traffic) }
func (t services) length() (int, bool) { return Length(t.Traffic) }
func (t services) random() bool        { return Random(t.Traffic) }

func (t services) timeScales() TimeScales { return TimeScalesOf(t.Traffic) }
func (t services) starter() starter       { return resizing(t.Traffic, t.toSeconds) }

func (t services) stored() (string, form) {
	return "services", &servicesForm{t.unit.Symbol, nestedTraffic{t.Traffic}}
}

func (t services) toSeconds(sizes []float64) {
	for i, size := range sizes {
		sizes[i] = t.unit.ToBase(size)
	}
}
