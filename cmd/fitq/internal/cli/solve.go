package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/simulate/study"
)

func newSolveCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solve SCENARIO --vary PATH=lo..hi --target 'METRIC<X'",
		Short: "Find the cheapest setting that meets a target",
		Long: `Find the least capacity, buffer or number of servers, or the most traffic, that meets a target.
The answer goes by the metric's mean, to within 1%. Where noise leaves it in doubt, the cheapest
setting whose whole interval meets the target is given too. The metric must rise or fall steadily
over the range: sweep it first if you are not sure.

` + pathHelp,
		Example: `  fitq solve link.yaml --vary stations.link.capacity=5Mbps..100Mbps --target 'sojourn_p99<20ms'
  fitq solve link.yaml --vary 'sources.*.scale=0.1..10' --target 'loss_percent<0.1'
  fitq solve desk.yaml --vary stations.desk.servers=1..50 \
      --target 'wait_mean<20s' --target 'abandon_percent<2'`,
	}
	c, f := newStudyCommand(a, cmd), &solveFlags{}
	flags := cmd.Flags()
	flags.StringArrayVar(&f.vary, "vary", nil, "the `PATH=lo..hi` to search")
	flags.StringArrayVar(&f.targets, "target", nil,
		"a `METRIC<X` or METRIC>X to meet, in quotes; repeat it to meet several")
	flags.BoolVar(&f.most, "most", false,
		"find the greatest value that will do, such as the largest buffer within a delay")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		within, targets, err := f.parse()
		if err != nil {
			return err
		}
		var metrics, goals []string
		for _, t := range targets {
			metrics, goals = append(metrics, t.Metric), append(goals, t.String())
		}
		ctx := cmd.Context()
		s, m, err := c.load(ctx, args[0], "--target", metrics...)
		if err != nil {
			return err
		}
		question := append([]string{"solve", within.Path, fmt.Sprint(within.Low, within.High, within.Most)}, goals...)
		var found *study.Solution
		err = c.dispatch.perform(ctx, a, m, s, question, func(o study.Options) (err error) {
			found, err = study.Solve(ctx, s, within, targets, o)
			return err
		})
		if err != nil {
			return err
		}
		return c.reports.print(ctx, a, view.Solution{Solution: found, Of: studied(args[0], s, m, &found.Warnings)})
	}
	return cmd
}

type solveFlags struct {
	vary, targets []string
	most          bool
}

func (f *solveFlags) parse() (within study.Range, targets []study.Target, err error) {
	if len(f.vary) != 1 {
		return within, nil, usageError(
			"give one --vary, as in --vary stations.uplink.capacity=10Mbps..100Mbps; sweep takes several")
	}
	if len(f.targets) == 0 {
		return within, nil, usageError("say what to meet, as in --target 'loss_percent<0.1'")
	}
	if within, err = study.ParseRange(f.vary[0]); err != nil {
		return within, nil, usageError("--vary: " + err.Error())
	}
	within.Most = f.most
	for _, text := range f.targets {
		target, err := study.ParseTarget(text)
		if err != nil {
			return within, nil, usageError("--target: " + err.Error())
		}
		targets = append(targets, target)
	}
	return within, targets, nil
}
