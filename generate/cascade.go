package generate

import (
	"context"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate/internal/cascade"
	"github.com/fitq/fitq/internal/units"
)

// Cascade learns a compact model of the trace's gaps and sizes together, on every
// time scale up to its length, and tunes it to delay packets on a link as the trace does.
// The model holds no stretch of the trace, and gives only sizes that the trace had.
// Its bursts are no denser than the trace's densest, and a run starts where the trace did.
// It uses up to jobs threads, and seed alone fixes the result.
func Cascade(ctx context.Context, trace *datasets.Trace, seed uint64, jobs int) (Traffic, error) {
	whole, err := looped(trace)
	if err != nil {
		return nil, err
	}
	model, err := cascade.Fit(ctx, whole.Gaps, whole.Sizes, seed, jobs)
	if err != nil {
		return nil, err
	}
	return cascadeTraffic{model}, nil
}

type cascadeTraffic struct{ model *cascade.Model }

func (c cascadeTraffic) Rate() float64                { return 1 / c.model.Tables().Gaps.Mean }
func (c cascadeTraffic) Source(s *dist.Stream) Source { return c.model.Source(s) }

func (c cascadeTraffic) timeScales() TimeScales { return TimeScales{Period: c.model.Period()} }

func (c cascadeTraffic) starter() starter {
	return func(s *dist.Stream, at instant) Source {
		_, share := math.Modf(at.own / c.model.Period())
		return c.model.SourceAt(s, share)
	}
}

func (c cascadeTraffic) MeanSize() float64 {
	if sizes := c.model.Tables().Sizes; sizes != nil {
		return sizes.Mean
	}
	return math.NaN()
}

func (c cascadeTraffic) String() string {
	return "a cascade of " + units.Number(c.Rate()) + " arrivals a second, learnt from " +
		units.Count(c.model.Tables().Arrivals)
}

func (c cascadeTraffic) wholeSizes() bool {
	sizes := c.model.Tables().Sizes
	return sizes != nil && !slices.ContainsFunc(sizes.Values, func(x float64) bool { return x != math.Trunc(x) })
}

type cascadeForm cascade.Tables

func (c cascadeTraffic) stored() (string, form) { return "cascade", new(cascadeForm(c.model.Tables())) }

func (f *cascadeForm) leastFormat() int {
	if len(f.Peaks) > 0 || len(f.Outline.Starts) == 0 {
		return 2
	}
	return firstFormat
}

func (f *cascadeForm) build() (Traffic, error) {
	model, err := cascade.New(cascade.Tables(*f))
	if err != nil {
		return nil, err
	}
	return cascadeTraffic{model}, nil
}
