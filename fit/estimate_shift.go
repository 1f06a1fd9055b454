package fit

import (
	"context"
	"math"
)

// shiftSteps is the number of shifts at which the profile likelihood is first looked at.
const shiftSteps = 14

// estimateShift maximises the profile likelihood of the shift. Its global
// maximum is often a spike at the least value, and means nothing, so only a
// local maximum short of that will do. Without one the shift is lowestShift or
// nearShift, whichever the likelihood leans to.
func (m model) estimateShift(ctx context.Context, e *evidence) ([]float64, error) {
	at := func(shift float64, near []float64) ([]float64, error) {
		return m.holding(m.shiftAt(), shift).estimate(ctx, e, near)
	}
	if m.domain.discrete() {
		return m.wholeShift(ctx, e)
	}
	if m.abrupt && len(e.points) > 0 && e.points.least() == e.floor {
		return at(e.floor, nil)
	}
	floor, _ := e.limits()
	lowest := lowestShift(e)
	widest, narrowest := floor-lowest, min(floor-nearShift(e), (floor-lowest)/100)
	if !(narrowest > 0) {
		return at(lowest, nil)
	}
	var profile [shiftSteps][]float64
	var scores [shiftSteps]float64
	var near []float64
	for i := range profile {
		shift := max(lowest, floor-widest*math.Pow(narrowest/widest, float64(i)/(shiftSteps-1)))
		if i == 0 {
			shift = lowest
		}
		scores[i] = math.Inf(-1)
		if p, err := at(shift, near); err == nil {
			profile[i], scores[i], near = p, m.logLikelihood(p, e), p
		}
	}
	peak := -1
	for i := range shiftSteps - 1 {
		isPeak := scores[i] > scores[i+1] && (i == 0 || scores[i] >= scores[i-1])
		if isPeak && (peak < 0 || scores[i] > scores[peak]) {
			peak = i
		}
	}
	if peak < 0 {
		return at(nearShift(e), nil)
	}
	p := m.climb(ctx, e, profile[peak])
	if shift := p[m.shiftAt()]; shift < lowest || shift > floor-narrowest {
		return profile[peak], nil
	}
	return p, nil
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

// wholeShift tries the least value, the few whole numbers below it, and 0.
func (m model) wholeShift(ctx context.Context, e *evidence) (best []float64, err error) {
	least := math.Floor(e.floor)
	for _, shift := range []float64{0, least, least - 1, least - 2, least - 3, least - 5, least - 8} {
		if shift < lowestShift(e) {
			continue
		}
		p, failure := m.holding(m.shiftAt(), shift).estimate(ctx, e, nil)
		if failure != nil {
			err = failure
		} else if best == nil || m.logLikelihood(p, e) > m.logLikelihood(best, e) {
			best = p
		}
	}
	if best == nil {
		return nil, err
	}
	return best, nil
}
