package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/units"
)

func newMobilityCommand(a *app) *cobra.Command {
	node := generate.DefaultMobility()
	var out traceOutput
	cmd := &cobra.Command{
		Use:   "mobility (-n STEPS | --duration T)",
		Short: "Make the path of a node under the Gauss-Markov mobility model",
		Long: `Make the path of a moving node, as rows of time, x, y, speed and direction. It starts at the
origin. Speed and direction each follow

  x(n) = alpha·x(n-1) + (1-alpha)·mean + sqrt(1-alpha²)·sd·Z

and each step advances the position by speed·step·(cos, sin) of the direction. With alpha 0 the
steps are independent, and with 1 the path is straight. A speed below 0 is a step backwards.`,
		Example: `  fitq generate mobility -n 1000 -o walk.csv
  fitq generate mobility --speed 14 --speed-sd 3 --direction 1.57 --alpha 0.9 --duration 10min`,
		Args: cobra.NoArgs,
	}
	flags := cmd.Flags()
	flags.VarP(count(&out.Count, 1), "number", "n", "how many steps")
	flags.Var(positive(&out.Duration, units.Time), "duration", "keep the steps before this time")
	flags.Var(positive(&node.Step, units.Time), "step", "the time that a step takes")
	flags.Var(nonNegative(&node.Speed), "speed", "the mean speed, in any unit of length a second")
	flags.Var(nonNegative(&node.SpeedSD), "speed-sd", "its standard deviation")
	flags.Float64Var(&node.Direction, "direction", 0, "the mean direction, in `radians` anticlockwise from the x axis")
	flags.Var(nonNegative(&node.DirectionSD), "direction-sd", "its standard deviation")
	flags.Var(nonNegative(&node.Alpha), "alpha", "the correlation of each step with the last, from 0 to 1")
	flags.StringVarP(&out.path, "output", "o", "", "write to this `file` in place of stdout")
	flags.StringVar(&out.to, "to", "", "the `format`, where no file name gives it: csv, jsonl or json")
	completeWith(cmd, "to", []string{"csv", "jsonl", "json"})

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := out.choose(a); err != nil {
			return err
		}
		switch err := node.Check(); {
		case err != nil:
			return usageError(err.Error())
		case out.Count == 0 && out.Duration == 0:
			return usageError("say how long the path is, as in -n 1000 or --duration 10min")
		case out.Format == generate.Pcap:
			return usageError("a capture holds packets, not a path; use csv, jsonl or json")
		}
		return out.deliver(cmd.Context(), a, func(w io.Writer, o generate.WriteOptions) (generate.Written, error) {
			return node.Write(cmd.Context(), w, dist.NewStream(a.seed, 0, "generate"), o)
		}, view.Generated{File: out.path, Rows: view.GeneratedSteps})
	}
	return cmd
}
