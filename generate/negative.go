package generate

import (
	"fmt"
	"math"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/units"
)

// NonNegative makes p fit to give gaps, sizes or durations, which role names
// for the error. A process that can give negative values is refused, unless
// their chance is below 1e-9, when it is truncated at 0.
func NonNegative(p dist.Process, role string) (dist.Process, error) {
	low, _ := p.Support()
	if low >= 0 {
		return p, nil
	}
	law := marginalOf(p)
	if law == nil {
		return nil, fmt.Errorf("%s can give negative %s; shift it so that it cannot", brief(p), role)
	}
	chance := dist.Below(law, 0)
	d, independent := p.(dist.Distribution)
	switch {
	case chance < negligible && independent:
		return dist.Truncated(d, 0, math.Inf(1))
	case chance < negligible:
		return clipped{p}, nil
	}
	advice := "raise its mean or lessen its spread"
	if independent && law.Survival(0) > 0 {
		advice = "to leave them out, use " + truncation(p)
	}
	return nil, fmt.Errorf("%s gives negative %s with a chance of %s; %s", brief(p), role, units.Number(chance), advice)
}

// truncation is what a user writes to cut p off at 0: an expression, or Go if none describes p.
func truncation(p dist.Process) string {
	expression := p.Spec().String()
	if _, err := Parse(expression); err != nil {
		return "dist.Truncated(d, 0, math.Inf(1))"
	}
	if len(expression) > 200 {
		expression = `"FILE"`
	}
	return "truncated(of=" + expression + ", min=0)"
}

// advancing is NonNegative for gaps, which must also move time on.
func advancing(gaps dist.Process) (dist.Process, error) {
	gaps, err := NonNegative(gaps, "gaps")
	if err != nil {
		return nil, err
	}
	if mean := gaps.Mean(); !(mean > 0) || math.IsInf(1/mean, 0) {
		return nil, fmt.Errorf("%s gives gaps of 0, so time would never advance; give gaps with a mean above 0",
			brief(gaps))
	}
	return gaps, nil
}

// clipped raises the negative values of a dependent series to 0. Leaving them out would break its order.
type clipped struct{ dist.Process }

func (c clipped) String() string { return c.Spec().String() }

func (c clipped) Support() (low, high float64) {
	_, high = c.Process.Support()
	return 0, high
}

func (c clipped) Sampler(s *dist.Stream) dist.Sampler { return clippedSampler{c.Process.Sampler(s)} }

type clippedSampler struct{ dist.Sampler }

func (c clippedSampler) Fill(out []float64) {
	c.Sampler.Fill(out)
	for i, x := range out {
		out[i] = max(x, 0)
	}
}
