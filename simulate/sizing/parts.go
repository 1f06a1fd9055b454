package sizing

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/parallel"
	"github.com/fitq/fitq/simulate/internal/spread"
)

// solveParts finds the setting that each part of a few runs of fitted traffic needs, and adds each part to the curves.
// It returns nil for traffic that was not fitted.
//
// Every user sends the same part. What one trace leaves in doubt is common to them all, and does not average out.
func (z *sizer) solveParts(ctx context.Context, l layout, guess float64, c *curves) (spread.Figures, error) {
	observed, ok := z.model.Observed()
	if !ok || math.IsInf(guess, 1) {
		return nil, nil
	}
	most := max(l.duration*z.traffic.Rate(), longestPart, observed.Arrivals/spread.Parts)
	each := min(most, observed.Arrivals*float64(z.Users)/spread.Parts)
	figures := make(spread.Figures, spread.Runs(each*spread.Parts))
	for run := range figures {
		excerpts, err := spread.Excerpts(z.model.Traffic, observed, z.Seed, run)
		if err != nil {
			return nil, err
		}
		figures[run] = slices.Repeat([]float64{math.NaN()}, spread.Parts)
		c.startRun()
		err = parallel.Each(ctx, z.Jobs, spread.Parts, func(k int) error {
			s, err := z.drawPart(ctx, excerpts[k], most, l.bundle, uint64(run*spread.Parts+k))
			if errors.Is(err, errNoPackets) {
				return nil
			} else if err != nil {
				return err
			}
			if figures[run][k], err = z.solvePart(ctx, s, guess); err != nil {
				return err
			}
			return c.addPart(ctx, s, k)
		})
		if err != nil {
			return nil, err
		}
	}
	return figures, nil
}

// drawPart records the users going once round an excerpt, or for the most packets if that is sooner.
func (z *sizer) drawPart(
	ctx context.Context, excerpt generate.Traffic, most float64, bundle int, number uint64,
) (sample, error) {
	t, err := z.offered(excerpt)
	if err != nil {
		return sample{}, err
	}
	once := generate.TimeScalesOf(excerpt).Period / z.Scale
	l := layout{runs: 1, duration: min(once, most/t.Rate()), bundle: bundle, whole: true}
	return l.draw(ctx, t, z.Seed+1+number, 1)
}

// solvePart is NaN for a part that any buffer would serve, which tells nothing of how large one may be.
func (z *sizer) solvePart(ctx context.Context, s sample, guess float64) (float64, error) {
	q := question{s, z.deciding(), byMean, max(1, guess), partStride, partTolerance}
	setting, err := z.solve(ctx, q)
	if z.seeksBuffer() && math.IsInf(setting, 1) {
		return math.NaN(), err
	}
	return max(0, setting), err
}
