package cli

import (
	"context"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/study"
)

// replicationFlags say where to run a simulation, and whether to allow for the error of fitting.
type replicationFlags struct {
	dispatch  *dispatchFlags
	uncertain bool
	draws     int
}

func addReplicationFlags(cmd *cobra.Command) *replicationFlags {
	f := &replicationFlags{dispatch: addDispatchFlags(cmd)}
	cmd.Flags().BoolVar(&f.uncertain, "input-uncertainty",
		false, "widen the intervals by the error of fitting the inputs to their data")
	cmd.Flags().Var(count(&f.draws, 1), "draws",
		"how many draws of the inputs --input-uncertainty simulates (default 200)")
	return f
}

// simulate runs s. The doubt is nil without --input-uncertainty.
func (f *replicationFlags) simulate(
	ctx context.Context, a *app, m *models, s *simulate.Scenario,
) (result *simulate.Result, doubt *study.Doubt, err error) {
	if f.draws > 0 && !f.uncertain {
		return nil, nil, usageError("--draws says how much --input-uncertainty simulates, so give that too")
	}
	question := []string{"simulate"}
	if f.uncertain {
		question = append(question, "--input-uncertainty", strconv.Itoa(f.draws))
	}
	err = f.dispatch.perform(ctx, a, m, s, question, func(o study.Options) (err error) {
		if f.uncertain {
			result, doubt, err = study.Uncertainty(ctx, s, f.draws, o)
		} else {
			result, err = s.Simulate(ctx, o.Seed, o.Runner)
		}
		return err
	})
	return result, doubt, err
}
