package fit

import (
	"context"
	"math"

	"github.com/fitq/fitq/fit/internal/optimize"
)

// The profile likelihood of a shift is first looked at in steps, each shiftStride times nearer to the least value
// than the last, down to a distance of closestShift times that of nearShift.
const (
	shiftStride  = 3
	closestShift = 0.01
)

// A shiftProfile is the likelihood of each shift, with the other parameters at their best.
type shiftProfile struct {
	model    model
	evidence *evidence
	// best is the likeliest estimate so far, and last the latest, from which the next search starts.
	best, last []float64
	height     float64 // the log-likelihood of best
	failure    error
}

func (s *shiftProfile) at(ctx context.Context, shift float64) float64 {
	p, err := s.model.holding(s.model.shiftAt(), shift).estimate(ctx, s.evidence, s.last)
	if err != nil {
		s.failure = err
		return math.Inf(-1)
	}
	height := s.model.logLikelihood(p, s.evidence)
	if s.last = p; s.best == nil || height > s.height {
		s.best, s.height = p, height
	}
	return height
}

func (s *shiftProfile) result() ([]float64, error) {
	if s.best == nil {
		return nil, s.failure
	}
	return s.best, nil
}

// estimateShift maximises the profile likelihood of the shift. Its global
// maximum is often a spike at the least value, and means nothing, so only a
// local maximum short of that will do. Without one the shift is lowestShift or
// nearShift, whichever the likelihood leans to.
func (m model) estimateShift(ctx context.Context, e *evidence) ([]float64, error) {
	profile := &shiftProfile{model: m, evidence: e}
	switch {
	case m.domain.discrete():
		profile.climbWhole(ctx)
	case m.abrupt && len(e.points) > 0 && e.points.least() == e.floor:
		profile.at(ctx, e.floor)
	default:
		profile.climb(ctx)
	}
	return profile.result()
}

// climb finds the highest local maximum among the steps, and closes in on it.
func (s *shiftProfile) climb(ctx context.Context) {
	floor, lowest, near := s.evidence.floor, lowestShift(s.evidence), nearShift(s.evidence)
	shifts := []float64{lowest}
	leastGap := closestShift * (floor - near)
	for gap := (floor - lowest) / shiftStride; gap > leastGap && floor-gap < floor; gap /= shiftStride {
		shifts = append(shifts, floor-gap)
	}
	scan := *s
	heights, estimates := make([]float64, len(shifts)), make([][]float64, len(shifts))
	for i, shift := range shifts {
		heights[i] = scan.at(ctx, shift)
		estimates[i] = scan.last
	}
	peak := -1
	for i := range len(shifts) - 1 {
		isPeak := heights[i] > heights[i+1] && (i == 0 || heights[i] >= heights[i-1])
		if isPeak && (peak < 0 || heights[i] > heights[peak]) {
			peak = i
		}
	}
	if peak < 0 {
		s.at(ctx, near)
		return
	}
	s.best, s.last, s.height = estimates[peak], estimates[peak], heights[peak]
	point := func(i int) optimize.Point { return optimize.Point{X: math.Log(floor - shifts[i]), Y: -heights[i]} }
	cost := func(logGap float64) float64 { return -s.at(ctx, max(lowest, floor-math.Exp(logGap))) }
	optimize.Narrow(cost, point(peak+1), point(peak), point(max(0, peak-1)), s.model.slack)
}

// climbWhole tries the lowest shift, and then walks from the least value in strides that double while they gain.
func (s *shiftProfile) climbWhole(ctx context.Context) {
	lowest, least := math.Ceil(lowestShift(s.evidence)), math.Floor(s.evidence.floor)
	here, height := least, s.at(ctx, least)
	for stride := 1.0; stride >= 1; stride /= 2 {
		for _, shift := range []float64{here - stride, here + stride} {
			if shift < lowest || shift > least {
				continue
			}
			if h := s.at(ctx, shift); h > height+s.model.slack {
				here, height, stride = shift, h, 4*stride
				break
			}
		}
	}
	s.at(ctx, lowest)
}

// lowestShift is 0 for durations, and far below the values if some are negative.
func lowestShift(e *evidence) float64 {
	if e.floor >= 0 {
		return 0
	}
	return e.floor - 20*(e.rough.greatest()-e.rough.least())
}

// nearShift lies below the least value by its distance from the next,
// the usual estimate of where a density with a pole starts.
func nearShift(e *evidence) float64 {
	gap := (e.floor - e.rough.least()) / 100
	if len(e.rough) > 1 && gap <= 0 {
		gap = e.rough[1].x - e.rough[0].x
	}
	return max(lowestShift(e), e.floor-gap)
}
