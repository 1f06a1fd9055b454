package fit

import (
	"context"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/empirical"
)

// ParetoTail is the usual [empirical.Options.Tail]. It replaces that share of the values, or a default share if it
// is 0, with a generalised Pareto law: the limit of the excesses over a high threshold (Pickands, 1975). The law is
// fitted by maximum likelihood, under ctx, when the model is built.
func ParetoTail(ctx context.Context, share float64) *empirical.Tail {
	o := Options{Families: []string{"generalized_pareto"}, Exact: true, Bootstrap: NoBootstrap}
	return &empirical.Tail{Share: share, Fit: func(excesses *datasets.Sample) (dist.Distribution, error) {
		found, err := Distributions(ctx, o, excesses)
		if err != nil {
			return nil, err
		}
		return found.Distribution, nil
	}}
}
