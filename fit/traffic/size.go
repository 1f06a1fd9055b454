package traffic

import (
	"context"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/simulate/sizing"
)

// Size finds the link that measured traffic needs. It fits the data as [Loader] does, and hands the
// model to [sizing.Link]. The result's warnings start with those of reading and of fitting.
func Size(ctx context.Context, data datasets.Data, o sizing.Options) (*sizing.Result, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	l := &loader{LoaderOptions: LoaderOptions{Seed: o.Seed, Jobs: o.Jobs, Warn: func(datasets.Warning) {}}}
	l.warn(data.From().Warnings)
	model, err := l.fit(ctx, data)
	if err != nil {
		return nil, err
	}
	r, err := sizing.Link(ctx, model, o)
	if err != nil {
		return nil, err
	}
	r.Warnings = slices.Concat(l.warned, r.Warnings)
	return r, nil
}
