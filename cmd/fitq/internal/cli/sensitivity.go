package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate/study"
)

func newSensitivityCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "sensitivity SCENARIO --metric METRIC",
		Short: "Find which inputs a metric depends on most",
		Long: `Multiply each model's values and each capacity, one at a time, by 1 + change, and see how far a
metric moves. Gaps lengthen, even when they are given by a rate. The elasticity is the metric's
relative change over the input's, and its size gives the verdict:

  low            under 0.5    the input's accuracy hardly matters; there may be spare capacity
  proportional   0.5 to 1.5   an error in the input is about the same error in the answer
  high           over 1.5     an error in the input is magnified: measure it better

With --alternatives, each input that came from data is also replaced by the next-best fitted
families and by its empirical model, to show whether the choice of family matters.`,
		Example: `  fitq sensitivity desk.yaml --metric wait_mean
  fitq sensitivity link.yaml --metric sources.voice.sojourn_p99 --change -10% --alternatives`,
	}
	c, probe, change := newStudyCommand(a, cmd), study.Probe{}, ""
	flags := cmd.Flags()
	flags.StringVar(&probe.Metric, "metric", metric.SojournMean,
		"the `METRIC` to watch, such as wait_mean or stations.desk.loss_percent")
	flags.StringVar(&change, "change", units.Format(study.DefaultChange, units.Share),
		"the `share` by which each input grows; it may be negative")
	flags.BoolVar(&probe.Alternatives, "alternatives", false,
		"also try other fitted families, and the empirical model, for each input")
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if probe.Change, err = parseChange(change); err != nil {
			return err
		}
		ctx := cmd.Context()
		s, m, err := c.load(ctx, args[0], "--metric", probe.Metric)
		if err != nil {
			return err
		}
		var found *study.Influence
		question := []string{"sensitivity", fmt.Sprint(probe.Change, probe.Alternatives)}
		err = c.dispatch.perform(ctx, a, m, s, question, func(o study.Options) (err error) {
			found, err = study.Sensitivity(ctx, s, probe, o)
			return err
		})
		if err != nil {
			return err
		}
		return c.reports.print(ctx, a, view.Sensitivity{Influence: found, Of: studied(args[0], s, m, &found.Warnings)})
	}
	return cmd
}

func parseChange(text string) (float64, error) {
	x, dimension, err := units.Quantity(text)
	switch {
	case err != nil || dimension != units.Share && dimension != units.Plain || x <= -1 || x == 0:
		return 0, usageError(fmt.Sprintf(
			"--change is %q: give a share such as 5%% or -10%%, above -100%% and not 0", text))
	case dimension == units.Plain && x >= 1:
		return 0, usageError(fmt.Sprintf("--change is %s: write %[1]s%%, or %g%% if so much is meant", text, 100*x))
	}
	return x, nil
}
