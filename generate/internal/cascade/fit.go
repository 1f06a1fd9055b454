package cascade

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fitq/fitq/internal/parallel"
)

// Fit learns a cascade from a trace's gaps, one before each arrival, and its sizes,
// which may be nil. It uses up to jobs threads, or all if that is 0, and seed fixes the result.
func Fit(ctx context.Context, gaps, sizes []float64, seed uint64, jobs int) (*Model, error) {
	n := len(gaps)
	if n < 2 || n > mostArrivals {
		return nil, fmt.Errorf("a cascade needs from 2 arrivals to the limit of 2^28, and there are %d", n)
	}
	c := calibration{seed: seed, jobs: jobs, tables: Tables{Arrivals: n, Stretch: firstStretch},
		gaps: newTarget(gaps, true)}
	if c.mean = (pace{c.gaps.Mean, 1}); sizes != nil {
		c.sizes = new(newTarget(sizes, false))
		c.mean.size = c.sizes.Mean
	}
	if !(min(c.mean.gap, c.mean.size) >= 1e-90 && max(slices.Max(gaps), c.mean.size*float64(n)) <= 1e90) {
		return nil, errors.New("a cascade needs a mean gap and a mean size above 0, and no value beyond 1e80")
	}
	trace := newSeries(gaps, sizes)
	c.tables.Levels = make([]Level, levelsFor(n))
	err := parallel.Each(ctx, jobs, len(c.tables.Levels), func(j int) error {
		c.tables.Levels[j] = learnLevel(trace.examples(1 << j))
		return nil
	})
	if err != nil {
		return nil, err
	}
	c.delays = trace.totalDelays()
	c.tables.Outline, c.tables.Peaks = trace.outline(), trace.peaks()
	return c.run(ctx)
}
