package fit

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/dist"
)

// percentileIntervals gives the middle 95% of the refits to each estimated parameter that has no interval yet.
func (c *candidate) percentileIntervals(refits [][]float64) {
	if len(refits) < fewestRefits*3/4 {
		return
	}
	_, at := c.model.listed(c.p)
	values := make([][]float64, len(at))
	for _, p := range refits {
		params, _ := c.model.listed(p)
		for k, param := range params {
			values[k] = append(values[k], param.Value)
		}
	}
	for k, i := range at {
		if param := &c.Params[k]; (i < 0 || c.model.isFree(i)) && math.IsNaN(param.Low) {
			slices.Sort(values[k])
			param.Low = min(param.Value, stat.Quantile(0.025, stat.Empirical, values[k], nil))
			param.High = max(param.Value, stat.Quantile(0.975, stat.Empirical, values[k], nil))
		}
	}
}

// refitGrain is coarse, except where the estimate is a quantile, which needs the values themselves and costs little.
func (c *candidate) refitGrain() grain {
	if c.model.solved && c.model.kinked {
		return fine
	}
	return coarse
}

// refit estimates c's model from other evidence, or returns nil.
func (c *candidate) refit(ctx context.Context, e *evidence) []float64 {
	m := c.model
	m.slack = loose
	p, err := m.estimate(ctx, e, c.p)
	if err != nil {
		return nil
	}
	return p
}

// refits estimates c's model from resamplings of the data. Their scatter is the error of the fit.
func (c *candidate) refits(ctx context.Context, seed uint64) (refits [][]float64) {
	n := max(fewestRefits, mostRefitted/max(2, len(c.Params)))
	e := c.evidence
	if e.n <= replicateSize { // what the coarse grain loses is then far below the scatter
		e = c.records.evidence(c.refitGrain())
	}
	for i := 0; i < n && ctx.Err() == nil; i++ {
		if p := c.refit(ctx, e.resampled(dist.NewStream(seed, i, "resampling"))); p != nil {
			refits = append(refits, p)
		}
	}
	return refits
}
