package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/dispatch"
	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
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
	f := &dispatchFlags{cmd: cmd, cluster: addClusterFlags(cmd, "have the workers at this NATS `URL` do the simulating")}
	cmd.Flags().StringVar(&f.journal, "journal", "", "keep each finished replication in this `file`, and resume from it")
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
func (f *dispatchFlags) perform(ctx context.Context, a *app, m *models, s *simulate.Scenario, question []string, ask func(study.Options) error) error {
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
	err = ask(study.Options{Seed: a.seed, Runner: d.Run, Parallel: d.Parallel(), Loader: m.Loader, Planned: d.Plan})
	progress.Close()
	if closeErr := d.Close(ctx); err == nil {
		err = closeErr
	}
	if ctx.Err() != nil && f.journal != "" {
		a.remark("The finished replications are in " + f.journal + ": run the same command to resume.")
	} else if n := d.Recalled(); n > 0 {
		a.remark(counted(n, "replication") + " came from the journal " + f.journal + ".")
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
			return usageError(fmt.Sprintf("%s takes one scenario file, but got %s; 'fitq simulate link' and 'fitq simulate queue' write one with --save-scenario",
				cmd.Name(), counted(len(args), "argument")))
		}
		return nil
	}
	cmd.ValidArgsFunction = completeScenarios()
	return &studyCommand{app: a, run: addRunFlags(cmd), dispatch: addDispatchFlags(cmd), reports: addReportFlags(cmd)}
}

// load reads the scenario, applies the flags to it, and checks that it has the metrics which flag names.
func (c *studyCommand) load(ctx context.Context, path, flag string, metrics ...string) (*simulate.Scenario, *models, error) {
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
	return s, m, nil
}

// studied is embedded in the result of a study.
type studied struct {
	Replications int     `json:"replications"`
	Seed         uint64  `json:"seed"`
	Confidence   float64 `json:"confidence"`
	view.Warned

	file     string
	scenario *simulate.Scenario
	notes    []string
}

// about describes a study of s, with the warnings of its models before its own.
func (c *studyCommand) about(path string, s *simulate.Scenario, m *models, confidence float64, warnings []datasets.Warning) studied {
	return studied{
		Replications: s.Replications(), Seed: c.seed, Confidence: confidence, Warned: view.Warned{Warnings: slices.Concat(m.warnings, warnings)},
		file: path, scenario: s, notes: m.notes,
	}
}

// begin starts the page with a heading, and says how each variant was run.
func (s studied) begin(page *term.Page, heading, variant string) {
	for _, note := range s.notes {
		page.Styled(term.Faint, note)
	}
	page.Heading(heading)
	text, run := "Each "+variant+" has "+counted(s.Replications, "replication"), s.scenario.Run
	if run.Precision > 0 {
		text += " or more"
	}
	if run.Duration > 0 {
		text += " of " + units.Format(run.Duration, units.Time)
	} else if run.Customers > 0 {
		text += " of " + counted(run.Customers, "departure")
	}
	switch {
	case !s.scenario.Random():
		text += "; nothing is random."
	case s.Replications > 1:
		text += fmt.Sprintf(", on the same random numbers (seed %d). Intervals are %s.", s.Seed, units.Format(s.Confidence, units.Share))
	default:
		text += fmt.Sprintf(", on the same random numbers (seed %d).", s.Seed)
	}
	page.Text(text)
	page.Blank()
}

// metricTitle is a metric in plain words, with the source or station that it is of: "mean wait at desk".
func metricTitle(figure string) string {
	owner := figure[:max(0, strings.LastIndexByte(figure, '.'))]
	if name, ok := strings.CutPrefix(owner, "stations."); ok {
		return metric.Of(figure).Label + " at " + name
	}
	if name, ok := strings.CutPrefix(owner, "sources."); ok {
		return metric.Of(figure).Label + " of " + name
	}
	return metric.Of(figure).Label
}

// shortPath is a path without its first word, for a table's header.
func shortPath(path string) string {
	return strings.NewReplacer("stations.", "", "sources.", "").Replace(path)
}

// signed writes a change with its sign.
func signed(text string, x float64) string {
	if x > 0 {
		return "+" + text
	}
	return text
}
