package cli

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/units"
)

type evalFlags struct {
	cdf, survival, density, quantile []string
	sizes                            bool
}

func newEvalCommand(a *app) *cobra.Command {
	var f evalFlags
	cmd := &cobra.Command{
		Use:   "eval MODEL",
		Short: "Give a model's mean, variance, probabilities and quantiles",
		Long: `Give a model's mean, variance, probabilities and quantiles.

Values are in the model's own unit, unless you give one, as in --cdf 5ms. The values of a traffic
model are its gaps. 'fitq help models' tells how to write a MODEL.`,
		Example: `  fitq eval 'gamma(shape=2, scale=1.5ms)'
  fitq eval 'packet_mix()' --cdf 64,576 --quantile 0.5,99%
  fitq eval gaps.json --survival 100ms`,
		Args: oneModel,
		RunE: func(cmd *cobra.Command, args []string) error {
			result, err := f.evaluate(cmd.Context(), a.loader(nil), args[0])
			if err != nil {
				return err
			}
			return a.print(result)
		},
	}
	flags := cmd.Flags()
	flags.StringSliceVar(&f.cdf, "cdf", nil, "give the chance of a value at or below each of `x,y`")
	flags.StringSliceVar(&f.survival, "survival", nil, "give the chance of a value above each of `x,y`")
	flags.StringSliceVar(&f.density, "density", nil, "give the density, or a discrete model's probability, at `x,y`")
	flags.StringSliceVar(&f.quantile, "quantile", nil, "give the value that each of the shares `p,q` lies at or below")
	flags.BoolVar(&f.sizes, "sizes", false, "evaluate a traffic model's sizes in place of its gaps")
	return cmd
}

func (f evalFlags) evaluate(ctx context.Context, m *models, text string) (view.Result, error) {
	model, err := m.model(ctx, "", text)
	if err != nil {
		return nil, err
	}
	evaluation, err := model.Evaluate(generate.EvalOptions{Sizes: f.sizes})
	if err != nil {
		return nil, err
	}
	asked, err := f.questions(evaluation.Unit)
	if err != nil {
		return nil, err
	}
	evaluation.Warnings = slices.Concat(m.warnings, evaluation.Warnings)
	return view.Eval{
		Evaluation: evaluation.At(asked), Asked: asked,
		Shares: f.quantile, Sizes: f.sizes, Argument: text, Inputs: m.notes,
	}, nil
}

// questions reads the points that the flags give, in the model's unit.
func (f evalFlags) questions(unit string) (q generate.Questions, _ error) {
	for _, flag := range []struct {
		name   string
		points []string
		into   *[]float64
	}{{"--cdf", f.cdf, &q.CDF}, {"--survival", f.survival, &q.Survival}, {"--density", f.density, &q.Density}} {
		for _, point := range flag.points {
			x, err := valueIn(unit, point)
			if err != nil {
				return q, usageError(fmt.Sprintf("%s: %v; give values such as 2.5,10 or 5ms", flag.name, err))
			}
			*flag.into = append(*flag.into, x)
		}
	}
	for _, point := range f.quantile {
		p, err := units.Parse(point, units.Share)
		if err != nil || p < 0 || p > 1 {
			return q, usageError(fmt.Sprintf("--quantile: %q is not a share from 0 to 1, such as 0.99 or 99%%", point))
		}
		q.Quantile = append(q.Quantile, p)
	}
	return q, nil
}

// valueIn reads a value in the model's unit, to which it converts one that has another.
func valueIn(symbol, text string) (float64, error) {
	x, dimension, err := units.Quantity(text)
	unit, known := units.Lookup(symbol)
	switch {
	case err != nil || !known || dimension == units.Plain:
		return x, err
	case dimension != unit.Dimension:
		return 0, fmt.Errorf("%q cannot be converted to the model's unit, %s", text, symbol)
	case strings.HasSuffix(text, unit.Symbol): // converting there and back could move it off an atom
		if own, err := units.Parse(strings.TrimSuffix(text, unit.Symbol), units.Plain); err == nil {
			return own, nil
		}
	}
	return unit.FromBase(x), nil
}
