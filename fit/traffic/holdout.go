package traffic

import (
	"context"
	"fmt"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// FitAndValidate fits a model to the whole trace and validates it on the same, which is an easy test.
// The fit has no bootstrap unless fitting asks for one.
func FitAndValidate(
	ctx context.Context, trace *datasets.Trace, fitting Options, o ValidateOptions,
) (*Result, *Validation, error) {
	r, err := Fit(ctx, fitting.onTheSpot(), trace)
	if err != nil {
		return nil, nil, err
	}
	v, err := Validate(ctx, trace, r.Model.Traffic, o)
	if err == nil {
		v.Process = r.Process
	}
	return r, v, err
}

// Holdout fits a model to the first half of the trace's arrivals and validates
// it on the second. The model is scaled to the second half's mean bit rate, so
// that what is judged is its bursts; a warning says so if the rates differ much.
// The fit has no bootstrap unless fitting asks for one.
func Holdout(
	ctx context.Context, trace *datasets.Trace, fitting Options, o ValidateOptions,
) (*Result, *Validation, error) {
	if n := len(trace.Times); n < 2*leastValidated {
		return nil, nil, fmt.Errorf("there are %d arrivals to part in two; it takes at least %d", n, 2*leastValidated)
	}
	first, second := halves(trace)
	r, err := Fit(ctx, fitting.onTheSpot(), first)
	if err != nil {
		return nil, nil, fmt.Errorf("the first half: %w", err)
	}
	b, err := newBench(ctx, second, nil, o.Seed, o.Jobs)
	if err != nil {
		return nil, nil, fmt.Errorf("the second half: %w", err)
	}
	change := b.rate / bitRate(r.Model.Traffic, b.sized)
	scaled, err := generate.Scale(r.Model.Traffic, change)
	if err != nil {
		return nil, nil, err
	}
	v, err := Validate(ctx, second, scaled, o)
	if err != nil {
		return r, nil, err
	}
	v.Model, v.Process, v.Holdout = generate.Model{Traffic: r.Model.Traffic}.String(), r.Process, true
	if factor(change) > steadyHalves {
		v.warnf(warn.Trend, "the second half's mean rate is %s times the first's, and the model was scaled to match; "+
			"no model of the first half could have foreseen that", units.Number(change))
	}
	return r, v, nil
}
