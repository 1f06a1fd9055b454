package simulate

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// Settle returns a copy of the scenario in which an automatic warm-up has become a time, and a length that was left
// out has been chosen. It returns the scenario itself if there is no such warm-up, and no need to write a length.
//
// For the warm-up it runs every replication (up to 1,000) once from time 0, averages
// the number in the system over them, and applies MSER-5 to that.
func (s *Scenario) Settle(ctx context.Context, seed uint64, run Runner) (*Scenario, []datasets.Warning, error) {
	if s = s.withLength(); !s.Run.AutoWarmup {
		return s, nil, nil
	}
	pilot := s.Clone()
	pilot.Run.AutoWarmup, pilot.Run.Warmup, pilot.Run.Detail = false, 0, true
	pilot.Run.Drain = false // emptying at the end is no part of settling
	runs, err := run(ctx, pilot, seed, 0, min(s.Replications(), maxDetailed))
	if err != nil {
		return nil, nil, err
	}
	_, timeline := pool(runs)
	if timeline == nil {
		return nil, nil, errors.New("the replications for the warm-up came back without their timelines")
	}
	steps, settled := mser(timeline.Number)
	fixed := s.Clone()
	fixed.Run.AutoWarmup, fixed.Run.Warmup = false, float64(steps)*timeline.Step
	if settled {
		return fixed, nil, nil
	}
	return fixed, warnf(warn.ShortRun,
		"the number in the system had not settled by the middle of the run, so the warm-up of %s may be too short; "+
			"lengthen the run", units.Format(fixed.Run.Warmup, units.Time)), nil
}

// mser returns how many values to drop from the start of a series (White,
// 1997; Spratt, 1998). Taken in batches of five, it is the number that
// minimises the variance of the rest over their count. A minimum in the second
// half shows that the series has not settled, and then half is dropped. The last
// tenth is no candidate, as so few values may agree by chance.
func mser(series []float64) (drop int, settled bool) {
	means := make([]float64, len(series)/mserBatch)
	for i := range means {
		means[i] = stat.Mean(series[i*mserBatch:][:mserBatch], nil)
	}
	half := len(means) / 2
	if half < 2 {
		return 0, false
	}
	best, least := 0, math.Inf(1)
	noise := math.Pow(mserNoise*stat.Mean(means, nil), 2) // what rounding leaves of a constant series
	for d := range len(means) - max(2, len(means)/10) {
		_, variance := stat.PopMeanVariance(means[d:], nil)
		if score := (variance + noise) / float64(len(means)-d); score < least {
			best, least = d, score
		}
	}
	return min(best, half) * mserBatch, best <= half
}
