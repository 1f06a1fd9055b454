package cli

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/fit/traffic"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/units"
)

type validateFlags struct {
	in      *input
	process *processFlags
	model   string
	loads   []string
	holdout bool
	options traffic.ValidateOptions
}

func newValidateCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "validate DATA",
		Short: "Check that a model loads a link as its trace does",
		Long: `Replay a trace, and run a model, through the same link at several loads, and compare their mean
delay, 99th percentile and loss, and the capacity that each needs for three targets. The verdict
is poor, and names the figure, if the model misses by more than chance and by more than a factor of
2 in delay, 3 in loss or 1.5 in capacity. The trace's own two halves are compared too, as a yardstick.

Without --model, the trace is fitted as fit would. A model fitted to the very trace has an easy
test; --holdout fits the first half and judges on the second.`,
		Example: `  fitq validate example:loopback
  fitq validate capture.pcap --model office.json --loads 0.5,0.8 --buffer 64kB
  fitq validate capture.pcap --process independent
  fitq validate capture.pcap --holdout`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return usageError("give one trace, such as example:loopback, and any model after --model")
			}
			return nil
		},
	}
	f := &validateFlags{in: addInputFlags(cmd), process: addProcessFlags(cmd)}
	flags, reports := cmd.Flags(), addReportFlags(cmd)
	flags.StringVar(&f.model, "model", "",
		"the `MODEL` to judge: a traffic model, or one of gaps (default: fit the trace)")
	flags.StringSliceVar(&f.loads, "loads", nil,
		"the `shares` of the link's capacity that the trace takes (default 0.3,0.5,0.7,0.9)")
	flags.Var(positive(&f.options.Buffer, units.Size), "buffer",
		"the buffer with which loss is measured (default: one that suits each load)")
	flags.Var(count(&f.options.Runs, 1), "replications",
		"how many runs of the model, each as long as the trace (default 20)")
	flags.BoolVar(&f.holdout, "holdout", false, "fit the first half of the trace, and judge on the second")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := f.parse(a); err != nil {
			return err
		}
		result, err := f.run(cmd.Context(), a, args[0])
		if err != nil {
			return err
		}
		return reports.print(cmd.Context(), a, result)
	}
	return cmd
}

func (f *validateFlags) parse(a *app) error {
	if f.model != "" && (f.holdout || f.process.given()) {
		return usageError("--model is fitted already, so --holdout and --process do not apply; " +
			"leave them out, or leave out --model")
	}
	for _, text := range f.loads {
		load, err := units.Parse(strings.TrimSpace(text), units.Share)
		if err != nil {
			return usageError(fmt.Sprintf(
				"--loads cannot have %q; give shares of the capacity, as in --loads 0.5,0.8", text))
		}
		f.options.Loads = append(f.options.Loads, load)
	}
	f.options.Seed, f.options.Jobs = a.seed, a.jobs
	if err := f.options.Check(); err != nil {
		return usageError(err.Error())
	}
	gaps := fit.Options{Seed: a.seed, Jobs: a.jobs}
	f.in.resolution.apply(&gaps, "s")
	return f.process.settle(gaps)
}

func (f *validateFlags) run(ctx context.Context, a *app, path string) (*view.Validation, error) {
	data, err := a.read(ctx, path, f.in)
	if err != nil {
		return nil, err
	}
	if data.Kind() == datasets.KindCounters {
		return nil, fmt.Errorf("%s holds counters, which have no packets to replay; "+
			"validate their model against a capture of the same traffic, with --model", data.From().Name)
	}
	trace, ok := data.(*datasets.Trace)
	if !ok {
		return nil, fmt.Errorf("%s is read as a %s, where a trace is needed to replay; "+
			"name its columns with --time or --gap, and --size", data.From().Name, data.Kind())
	}
	m := a.loader(nil)
	given, err := f.givenModel(ctx, m)
	if err != nil {
		return nil, err
	}

	progress := term.NewProgress(a.stderr, "validating")
	defer progress.Close()
	fitting := f.process.options
	f.options.Progress, fitting.Gaps.Progress = progress.Update, progress.Update
	var found *traffic.Validation
	switch {
	case given != nil:
		found, err = traffic.Validate(ctx, trace, given, f.options)
	case f.holdout:
		_, found, err = traffic.Holdout(ctx, trace, fitting, f.options)
	default:
		_, found, err = traffic.FitAndValidate(ctx, trace, fitting, f.options)
	}
	if err != nil {
		return nil, err
	}
	found.Warnings = slices.Concat(m.warnings, found.Warnings)
	return &view.Validation{Validation: found, Trace: trace, Next: f.suggest(found.Verdict, given, path)}, nil
}

// givenModel loads that of --model. It is nil without the flag.
func (f *validateFlags) givenModel(ctx context.Context, m *models) (given generate.Traffic, err error) {
	if f.model != "" {
		var model generate.Model
		if model, err = m.Model(ctx, f.model); err == nil {
			given, err = model.Arrivals(nil)
		}
	}
	return given, about("--model", err)
}

// suggest is the command to run next: a better fit, a harder test, or the model's use.
func (f *validateFlags) suggest(verdict string, given generate.Traffic, path string) []string {
	onTrace := func(command string, flags ...string) []string {
		return append(append([]string{command, path}, f.in.args()...), flags...)
	}
	switch automatic := f.model == "" && !f.process.given(); {
	case verdict == traffic.Poor && automatic:
		return append([]string{"simulate", "link", "--load", "0.7", "--traffic", path}, f.in.args()...)
	case verdict == traffic.Good && given != nil && generate.Kind(given) != "":
		return []string{"simulate", "link", "--load", "0.7", "--arrivals", f.model}
	case verdict == traffic.Good && automatic && !f.holdout:
		return onTrace("validate", "--holdout")
	case verdict == traffic.Good && f.process.name != "":
		return onTrace("fit", "--process", f.process.name, "-o", "model.json")
	}
	return onTrace("fit", "-o", "model.json")
}
