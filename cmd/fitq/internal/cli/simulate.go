package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/internal/suggest"
	"github.com/fitq/fitq/simulate"
)

func newSimulateCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "simulate (link | queue | SCENARIO.yaml)",
		Short: "Simulate a link, a queue or a network of them",
		Long: `Simulate a link, a queue, or the network that a scenario file describes. Every figure comes with
a confidence interval, and with the closed form beside it where one applies.

A scenario lists sources and stations. The flags below override its run.

  sources:
    - name: calls
      arrivals: exponential(rate=0.5)   # or traffic: FILE; also sizes, priority, weight, scale
      to: desk                          # or route: [a, b]
  stations:
    - name: desk
      servers: 2
      service: exponential(mean=3)      # or capacity: 10Mbps, with buffer: 100kB
      discipline: fcfs                  # ` + strings.Join(simulate.Disciplines()[1:], " ") + `
      limit: 10                         # also patience, processing, propagation, error_rate
      next: {desk: 0.1}                 # the rest leave
  run: {duration: 8h, warmup: auto}`,
		Example: `  fitq simulate link --rate 1800 --capacity 10Mbps --buffer 10kB
  fitq simulate queue --arrivals 'exponential(rate=0.5)' --service 'exponential(mean=3)' --servers 2
  fitq simulate examples/bank.yaml --precision 1% --metric stations.tellers.wait_mean`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return usageError("say what to simulate: link, queue or one scenario file")
			}
			return nil
		},
		ValidArgsFunction: completeScenarios(),
	}
	sim := newSimulation(a, cmd, addRunFlags(cmd))
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		path := args[0]
		if _, err := os.Stat(path); err != nil && !strings.ContainsAny(path, `./\-`) {
			hint := suggest.Name(path, []string{"link", "queue"})
			return usageError(fmt.Sprintf("there is no scenario file %q; %s", path, hint))
		}
		if err := sim.files.check(); err != nil {
			return err
		}
		m := a.loader(nil)
		s, err := a.scenario(cmd.Context(), m, path)
		if err == nil {
			err = sim.run.apply(s)
		}
		if err != nil {
			return err
		}
		return sim.perform(cmd.Context(), s, m, view.Simulation{Kind: view.SimulatedScenario, File: path})
	}
	cmd.AddCommand(newLinkCommand(a), newQueueCommand(a))
	return cmd
}

// scenario loads a scenario file. Data files among its models are fitted on the spot, and noted in m.
func (a *app) scenario(ctx context.Context, m *models, path string) (*simulate.Scenario, error) {
	s, err := simulate.Load(ctx, path, m.Loader)
	if err != nil {
		return nil, err
	}
	var inputs []string
	for _, in := range s.Inputs() {
		if filepath.IsAbs(in.Text) {
			inputs = append(inputs, in.Text)
		} else {
			inputs = append(inputs, filepath.Join(filepath.Dir(path), in.Text))
		}
	}
	return s, a.spare(inputs)
}

// A simulation is what the simulate commands share once they have a scenario.
type simulation struct {
	*app
	run          *runFlags
	files        *simulationFiles
	reports      *reportFlags
	replications *replicationFlags
}

func newSimulation(a *app, cmd *cobra.Command, run *runFlags) *simulation {
	run.add(cmd, "precision", "run.precision",
		"add replications until the interval is within this `share` of the mean, such as 1%")
	run.add(cmd, "metric", "run.metric",
		"the `name` of the metric that --precision is about (default the mean sojourn or delay)")
	run.add(cmd, "max-replications", "run.max_replications",
		"the `count` at which --precision gives up (default 10000)")
	run.add(cmd, "batches", "run.batches", "make one long run, and take the intervals from this `count` of its parts")
	return &simulation{
		app:          a,
		run:          run,
		files:        addSimulationFiles(cmd),
		replications: addReplicationFlags(cmd),
		reports:      addReportFlags(cmd),
	}
}

// perform simulates s, completes r with the outcome, and prints it.
func (sim *simulation) perform(ctx context.Context, s *simulate.Scenario, m *models, r view.Simulation) error {
	s.Run.Detail = sim.reports.wanted()
	result, doubt, err := sim.replications.simulate(ctx, sim.app, m, s)
	if err != nil {
		_, err = sim.run.reword(err)
		return err
	}
	if r.Loads, err = s.Loads(); err != nil {
		return err
	}
	switch r.Kind {
	case view.SimulatedLink:
		result = result.Link()
	case view.SimulatedQueue:
		result.Sources, result.Stations = nil, nil // they would only repeat the whole
	}
	result.Warnings = slices.Concat(m.warnings, result.Warnings)
	r.Result, r.Doubt, r.Scenario, r.Inputs, r.Args = result, doubt, s, m.notes, sim.args
	// The result is printed even if a file cannot be written, as it may have taken hours.
	err = sim.files.write(ctx, sim.app, s)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case sim.files.takeStdout():
		sim.warn(r.AllWarnings())
		return errors.Join(err, sim.reports.write(ctx, sim.app, r))
	}
	return errors.Join(err, sim.reports.print(ctx, sim.app, r))
}
