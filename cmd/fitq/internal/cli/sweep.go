package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/simulate/study"
)

// pathHelp explains the paths of sweep and solve.
const pathHelp = `A PATH names a value of the scenario, which the file may omit:

  stations.uplink.capacity              any key of a station, a source or the run
  sources.web.scale                     a multiplier of a source's traffic; sources.*.scale for all
  sources.web.arrivals.rate             a parameter of an expression; or any model's mean or rate
  stations.desk.service.factor          a multiplier of any model's values
  stations.a.servers+stations.a.limit   several values at once

A METRIC is one of those that 'fitq simulate --json' lists, such as wait_mean, sojourn_p99 or
loss_percent, from end to end; or that of a part, as in sources.voice.sojourn_p99.`

type sweepCommand struct {
	*studyCommand
	vary, metrics []string
	baseline      int
	output        fileFlag
}

func newSweepCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "sweep SCENARIO --vary PATH=a,b,c ...",
		Short: "Simulate a scenario at every point of a grid of settings",
		Long: `Simulate a scenario with every combination of the values given. All points share their random
numbers, so the difference between two is known far better than either.

Values are a list of anything that the scenario could hold there, and any item may be a range:

  10Mbps..20Mbps:2Mbps   in steps
  1kB..1MB:x2            by a factor
  1..8                   every whole number of servers or places; otherwise ten equal steps

` + pathHelp,
		Example: `  fitq sweep link.yaml --vary stations.link.capacity=10Mbps..20Mbps:2Mbps
  fitq sweep link.yaml --vary stations.link.buffer=4kB..256kB:x2 --metric loss_percent -o loss.csv
  fitq sweep desk.yaml --vary stations.desk.servers=2,3 --vary stations.desk.discipline=fcfs,lcfs`,
	}
	c := &sweepCommand{studyCommand: newStudyCommand(a, cmd), baseline: 1}
	c.output.formats = []string{"csv", "json"}
	flags := cmd.Flags()
	flags.StringArrayVar(&c.vary, "vary", nil,
		"a `PATH=values` to try; repeat it for a grid, in which the last changes fastest")
	flags.StringSliceVar(&c.metrics, "metric", nil, "the `METRIC`s to show (default delays, losses and utilization)")
	flags.Var(count(&c.baseline, 1), "baseline", "the point, counting from 1, that the others are compared with")
	flags.VarP(&c.output, "output", "o",
		"also write the result as `FILE.csv`, with a row for each point and metric, or FILE.json")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		r, err := c.sweep(cmd.Context(), args[0])
		if err != nil {
			return err
		}
		r.CompareAll = cmd.Flags().Changed("baseline")
		return c.deliver(cmd.Context(), r)
	}
	return cmd
}

func (c *sweepCommand) axes() ([]study.Axis, error) {
	if len(c.vary) == 0 {
		return nil, usageError("say what to vary, as in --vary stations.uplink.capacity=10Mbps,20Mbps")
	}
	axes := make([]study.Axis, len(c.vary))
	for i, text := range c.vary {
		var err error
		if axes[i], err = study.ParseAxis(text); err != nil {
			return nil, usageError("--vary: " + err.Error())
		}
	}
	size, err := study.GridSize(axes)
	if err != nil {
		return nil, usageError("--vary: " + err.Error())
	}
	if c.baseline > size {
		return nil, usageError(fmt.Sprintf("--baseline is %d, but the sweep has only %s",
			c.baseline, view.Counted(size, "point")))
	}
	return axes, nil
}

func (c *sweepCommand) sweep(ctx context.Context, path string) (*view.Sweep, error) {
	axes, err := c.axes()
	if err != nil {
		return nil, err
	}
	s, m, err := c.load(ctx, path, "--metric", c.metrics...)
	if err != nil {
		return nil, err
	}
	question := []string{"sweep"}
	for _, axis := range axes {
		question = slices.Concat(question, []string{"--vary", axis.Path}, axis.Values)
	}
	var grid *study.Grid
	err = c.dispatch.perform(ctx, c.app, m, s, question, func(o study.Options) (err error) {
		grid, err = study.Sweep(ctx, s, axes, o)
		return err
	})
	if err != nil {
		return nil, err
	}
	grid.Baseline, grid.Metrics = c.baseline, c.metrics
	return &view.Sweep{Grid: grid, Of: studied(path, s, m, &grid.Warnings)}, nil
}

// deliver prints the result even if its file cannot be written, as it may have taken hours.
func (c *sweepCommand) deliver(ctx context.Context, r *view.Sweep) error {
	var err error
	if c.output.path != "" {
		err = c.save(ctx, c.output.path, func(w io.Writer) error {
			if c.output.format == "json" || c.json && c.output.path == "-" {
				return view.WriteJSON(w, r)
			}
			return r.WriteCSV(w)
		})
	}
	if c.output.path == "-" {
		c.warn(r.AllWarnings())
		return errors.Join(err, c.reports.write(ctx, c.app, r))
	}
	if printErr := c.reports.print(ctx, c.app, r); err == nil {
		return printErr
	}
	return err
}
