package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/simulate"
)

func newQueueCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "queue (--traffic FILE | (--arrivals MODEL | --rate R) --service MODEL)",
		Short: "Serve customers at a queue with one or more servers",
		Long: `Serve customers at one queue, and measure their waits, the queue's length and the servers' use.

Times are in seconds unless a model gives its unit, as 'exponential(mean=3min)' does.`,
		Example: `  fitq simulate queue --rate 0.5 --service 'exponential(mean=3)' --servers 2
  fitq simulate queue --arrivals gaps.json --service service.json --duration 8h --warmup auto
  fitq simulate queue --traffic day.csv --time arrived --size left-started --records customers.csv`,
		Args: cobra.NoArgs,
	}
	run := addRunFlagsCounting(cmd, "customers", "stop when this `count` of customers has been served")
	queue := newLoneStation(a, cmd, run, "customers", "queue")
	queue.models.add(cmd, "service", queue.stationKey("service"),
		"the service times, as a `MODEL` (default the traffic's own sizes)")
	queue.models.add(cmd, "patience", queue.stationKey("patience"),
		"how long a customer waits before giving up, as a `MODEL`")
	run.add(cmd, "servers", queue.stationKey("servers"), "the `count` of servers, or inf (default 1)")
	run.add(cmd, "limit", queue.stationKey("limit"),
		"the `count` of customers for whom there is room, those in service included")
	run.add(cmd, "discipline", queue.stationKey("discipline"),
		"the `order` of service: "+strings.Join(simulate.Disciplines(), ", ")+" (default fcfs)")
	run.add(cmd, "quantum", queue.stationKey("quantum"), "the `time` of one turn under rr, tdm and drr")
	completeWith(cmd, "discipline", simulate.Disciplines())

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := exactlyOne(cmd, "when customers arrive", "traffic", "arrivals", "rate"); err != nil {
			return err
		}
		if !cmd.Flags().Changed("traffic") && !cmd.Flags().Changed("service") {
			return usageError("give --service, to say how long a customer takes")
		}
		s, m, err := queue.build(cmd.Context(), simulate.Station{})
		if err != nil {
			return err
		}
		return queue.perform(cmd.Context(), s, m, view.SimulatedQueue)
	}
	return cmd
}
