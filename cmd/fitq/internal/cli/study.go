package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/dispatch"
	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/study"
)

// dispatchFlags say where replications run, and where they are kept.
type dispatchFlags struct {
	cmd     *cobra.Command
	journal string
	cluster *clusterFlags
}

func addDispatchFlags(cmd *cobra.Command) *dispatchFlags {
	f := &dispatchFlags{cmd: cmd}
	f.cluster = addClusterFlags(cmd, "have the workers at this NATS `URL` do the simulating")
	cmd.Flags().StringVar(&f.journal, "journal", "",
		"keep each finished replication in this `file`, and resume from it")
	return f
}

func (f *dispatchFlags) check() error {
	if f.cmd.Flags().Changed("journal") && (f.journal == "" || f.journal == "-") {
		return usageError("--journal needs the name of a file")
	}
	return nil
}

// perform has ask put its question to s, with replications from where the
// flags say. The words of the question tell a journal which study it belongs to.
func (f *dispatchFlags) perform(
	ctx context.Context, a *app, m *models, s *simulate.Scenario, question []string, ask func(study.Options) error,
) error {
	servers, err := f.cluster.config(a)
	if err := errors.Join(err, f.check()); err != nil {
		return err
	}
	progress := term.NewProgress(a.stderr, "simulating")
	config := dispatch.Config{Jobs: a.jobs, Journal: f.journal, Cluster: servers, Progress: progress.Update}
	d, err := dispatch.Open(ctx, config, dispatch.Study{Question: question, Scenario: s, Seed: a.seed})
	if err != nil {
		return err
	}
	d.KeepLength(s)
	err = ask(study.Options{Seed: a.seed, Runner: d.Run, Parallel: d.Parallel(), Loader: m.Loader, Planned: d.Plan})
	progress.Close()
	if errors.Is(err, study.ErrReadOnce) {
		err = fmt.Errorf("%w; save each reading with 'fitq empirical --mode replay', and vary the traffic", err)
	}
	if closeErr := d.Close(ctx); err == nil {
		err = closeErr
	}
	if ctx.Err() != nil && f.journal != "" {
		a.remark("The finished replications are in " + f.journal + ": run the same command to resume.")
	} else if n := d.Recalled(); n > 0 {
		a.remark(view.Counted(n, "replication") + " came from the journal " + f.journal + ".")
	}
	return err
}

// A studyCommand is what sweep, sensitivity and solve share.
type studyCommand struct {
	*app
	run      *runFlags
	dispatch *dispatchFlags
	reports  *reportFlags
}

func newStudyCommand(a *app, cmd *cobra.Command) *studyCommand {
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if len(args) != 1 {
			return usageError(fmt.Sprintf("%s takes one scenario file, but got %s; "+
				"'fitq simulate link' and 'fitq simulate queue' write one with --save-scenario",
				cmd.Name(), view.Counted(len(args), "argument")))
		}
		return nil
	}
	cmd.ValidArgsFunction = completeScenarios()
	return &studyCommand{app: a, run: addRunFlags(cmd), dispatch: addDispatchFlags(cmd), reports: addReportFlags(cmd)}
}

// load reads the scenario, applies the flags to it, and checks that it has the metrics which flag names.
func (c *studyCommand) load(
	ctx context.Context, path, flag string, metrics ...string,
) (*simulate.Scenario, *models, error) {
	m := c.loader(nil)
	s, err := c.scenario(ctx, m, path)
	if err == nil {
		err = c.run.apply(s)
	}
	if err != nil {
		return nil, nil, err
	}
	for _, figure := range metrics {
		if err := s.CheckMetric(figure); err != nil {
			return nil, nil, usageError(flag + ": " + err.Error())
		}
	}
	return s.Measuring(metrics...), m, nil
}

// studied describes the scenario for a view, and puts the warnings of its models before the study's own.
func studied(path string, s *simulate.Scenario, m *models, warnings *[]datasets.Warning) view.Studied {
	*warnings = slices.Concat(m.warnings, *warnings)
	return view.Studied{File: path, Scenario: s, Notes: m.notes}
}
