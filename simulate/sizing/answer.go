package sizing

import (
	"context"
	"fmt"
	"math"

	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/internal/spread"
)

// An answer is a capacity or a buffer, with what the simulation's own noise leaves open.
type answer struct {
	setting  float64
	interval [2]float64
	// shown, if above 0, says that the goals are rarer than the runs can show, which is one packet in 10^shown.
	shown int
}

func (z *sizer) answer(ctx context.Context, s sample) (a answer, err error) {
	q := question{sample: s, goals: z.deciding(), by: byMean, guess: 2 * s.mean, stride: 2, tolerance: fineTolerance}
	if z.seeksBuffer() {
		q.guess = firstBuffer
	}
	if a.setting, err = z.solve(ctx, q); err != nil {
		return a, err
	}
	byDelay := z.seeksBuffer() && q.goals[0].kind == delay
	switch a.interval = [2]float64{a.setting, a.setting}; {
	case a.setting < 0:
		return a, fmt.Errorf("no buffer will do, as even with none a packet of the mean size takes %s to send; "+
			"raise Options.Capacity, or ease the target", units.Format(8*z.traffic.MeanSize()/z.Capacity, units.Time))
	case math.IsInf(a.setting, 1) && !byDelay:
		return a, fmt.Errorf("no link of up to %s meets the target; packets that come at one instant "+
			"need a buffer that holds them, so raise Options.Buffer, or ease the target",
			units.Format(greatestCapacity, units.BitRate))
	case math.IsInf(a.setting, 1) || len(s.runs) == 1:
		return a, nil
	}
	q.guess, q.stride, q.tolerance = max(1, a.setting), nearStride, nearTolerance
	bundles, _ := s.totals()
	shown := max(2, int(math.Log10(bundles/eventsNeeded)))
	if allowance := rarest(q.goals).allowance(); allowance > 0 && allowance < math.Pow10(-shown) && !byDelay {
		return z.extrapolate(ctx, q, a.setting, shown)
	}
	for _, end := range []func(simulate.Estimate) float64{
		func(e simulate.Estimate) float64 { return e.Low },
		func(e simulate.Estimate) float64 { return e.High },
	} {
		q.by = end
		setting, err := z.solve(ctx, q)
		if err != nil {
			return a, err
		}
		a.interval = spread.Covering(a.interval, setting, setting)
	}
	return a, nil
}

// extrapolate answers for a goal that is rarer than the runs can show. They meet it at the setting seen,
// which is too low, since they hold none of the rarest bursts.
//
// With light tails a loss falls exponentially as capacity or buffer is added, so each further factor of ten
// costs about what the last one that was seen did. Heavier tails cost more, and the interval
// reaches to where each costs the square of that one's factor.
func (z *sizer) extrapolate(ctx context.Context, q question, seen float64, shown int) (a answer, err error) {
	goals := q.goals
	var at [2]float64
	for i := range at {
		q.goals = eased(goals, shown-1+i)
		if at[i], err = z.solve(ctx, q); err != nil {
			return a, err
		}
	}
	decades := -math.Log10(rarest(goals).allowance()) - float64(shown)
	a.setting, a.shown = max(seen, at[1]+(at[1]-at[0])*decades), shown
	far := at[1] * math.Pow(max(1, at[1])/max(1, at[0]), 2*decades)
	if z.seeksBuffer() {
		a.setting = math.Ceil(a.setting)
	}
	a.interval = [2]float64{min(seen, at[1]), max(far, a.setting)}
	return a, nil
}

// rangeFrom lays the spread of the parts about the answer. With no parts, there are only the noise and the doubts.
func (a answer) rangeFrom(parts spread.Figures, d doubts) [2]float64 {
	down := min(d.reach, d.mostDown)
	r := [2]float64{a.setting * math.Exp(-down), a.setting * math.Exp(d.reach)}
	if parts != nil && !math.IsInf(a.setting, 1) {
		r = spread.Covering(r, parts.Range(a.setting, down)[0], parts.Range(a.setting, d.reach)[1])
	}
	if d.unbounded {
		r[1] = math.Inf(1)
	}
	return spread.Covering(r, a.interval[0], a.interval[1])
}
