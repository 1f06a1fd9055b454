package cli

import (
	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/empirical"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/units"
)

func newEmpiricalCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "empirical DATA",
		Short: "Build a model that follows the data itself, with no family",
		Long: `Build a model that follows the data itself: a piecewise-linear CDF through the sorted values or
through a histogram's cumulative shares, a resampling of the values, or a replay of them in order.
A trace with sizes gives a traffic model.`,
		Example: `  fitq empirical example:coal-disasters -o gaps.json
  fitq empirical counts.csv --mode resample -o counts.json
  fitq empirical waits.csv --tail --knots 300 -o waits.json`,
		Args: cobra.ExactArgs(1),
	}
	var options empirical.Options
	var output string
	var tail bool
	var tailShare float64
	in, flags := addInputFlags(cmd), cmd.Flags()
	flags.StringVar((*string)(&options.Mode), "mode", string(empirical.Linear),
		"the `way` to draw values: linear, resample or replay")
	flags.Var(count(&options.Knots, 3), "knots", "thin the CDF to at most this many points, keeping its mean")
	flags.BoolVar(&tail, "tail", false, "fit a generalised Pareto tail, so that the model can exceed the data")
	flags.Var(positive(&tailShare, units.Share), "tail-share",
		"the share of the values that the tail replaces; implies --tail")
	flags.StringVarP(&output, "output", "o", "", "save the model to this `file`")
	completeWith(cmd, "mode", empirical.Modes())

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx := cmd.Context()
		if tail || tailShare > 0 {
			options.Tail = fit.ParetoTail(ctx, tailShare)
		}
		if err := options.Check(); err != nil {
			return usageError(err.Error())
		}
		data, err := a.read(ctx, args[0], in)
		if err != nil {
			return err
		}
		options.Resolution = in.resolution.in(data.From().Unit)
		model, built, err := generate.Empirical(data, options)
		if err != nil {
			return err
		}
		result := view.Empirical{Model: built, File: output, Args: a.args}
		if output != "" {
			if err := a.save(ctx, output, model.Write); err != nil || output == "-" {
				a.warn(result.AllWarnings())
				return err
			}
		}
		return a.print(result)
	}
	return cmd
}
