package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/generate/export"
	"github.com/fitq/fitq/internal/units"
)

// fitFlags are the flags of fit that are not about reading.
type fitFlags struct {
	options       fit.Options
	method        string
	shift         string
	resolution    *resolutionFlag
	fixed, breaks []string
	output        string
	view          view.FitDetail
}

func newFitCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "fit DATA...",
		Short: "Fit distributions to data, test them, and choose a model",
		Long: `Fit every family that can hold the data, test each fit, and choose one that is simple and keeps the mean,
or the empirical model if none is. Rounding, bins and censoring are allowed for. Several files are
pooled. For a trace, the order of gaps and sizes matters too: the kinds of traffic model are tried on
a link, and the simplest that delays packets as the trace does is kept. The families are:

` + familyLines(),
		Example: `  fitq fit example:coal-disasters -o gaps.json
  fitq fit calls.csv --column end-start --family gamma,lognormal --show-cells
  fitq fit lives.csv --column hours --censored running --family weibull --fix shape=1.5
  fitq fit calls.csv --column minutes --by kind -o calls.json
  fitq fit waits.csv --for arena
  fitq fit example:loopback -o traffic.json
  fitq fit snmp.csv --time time --count packets --bytes octets --sizes short.pcap -o link.json
  fitq fit calls.csv --time start --process nhpp --period 1d
  fitq fit monday.csv tuesday.csv --shift auto --all`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return usageError("give a data file to fit, - for stdin, or an example such as example:coal-disasters")
			}
			return nil
		},
	}
	in, f, process, reports := addInputFlags(cmd), addFitFlags(cmd), addProcessFlags(cmd), addReportFlags(cmd)
	f.resolution = &in.resolution
	process.addSizesFlag(cmd)
	in.allowColumns(cmd)
	in.addByFlag(cmd, "fit each group of rows with one value in this `column`, and test whether they can be pooled")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		ctx := cmd.Context()
		if cmd.Flags().Changed("bootstrap") && f.options.Bootstrap == 0 {
			f.options.Bootstrap = fit.NoBootstrap
		}
		if err := f.parse(a); err != nil {
			return err
		}
		if err := process.settle(f.options); err != nil {
			return err
		}
		if err := process.loadSizes(ctx, a, in); err != nil {
			return err
		}
		if in.By != "" || in.severalColumns() {
			return (&partsFit{fitFlags: f, app: a, paths: paths}).run(ctx, in, process, reports)
		}
		data, err := a.readAll(ctx, paths, in)
		if err != nil {
			return err
		}
		if process.options.Applies(data...) {
			return process.run(ctx, a, f, in, reports, paths, data)
		}
		result, err := f.run(ctx, a, data)
		if err != nil {
			return err
		}
		if f.output == "" {
			result.Next = slices.Concat(a.args, []string{"-o", "model.json"})
		} else if err := saveFit(ctx, a, result, f.output); err != nil || f.output == "-" {
			a.warn(result.AllWarnings())
			return errors.Join(err, reports.write(ctx, a, result))
		}
		return reports.print(ctx, a, result)
	}
	return cmd
}

// familyLines lists the families in lines that fit the help's width.
func familyLines() string {
	var lines []string
	for names := range slices.Chunk(fit.Families(), 6) {
		lines = append(lines, "  "+strings.Join(names, " "))
	}
	return strings.Join(lines, "\n")
}

func addFitFlags(cmd *cobra.Command) *fitFlags {
	f, flags := new(fitFlags), cmd.Flags()
	flags.StringSliceVar(&f.options.Families, "family", nil,
		"fit only these `families`, and choose the best of them, adequate or not")
	flags.StringVar(&f.method, "method", string(fit.MaximumLikelihood),
		"the `method` of estimation: likelihood or moments")
	flags.StringSliceVar(&f.fixed, "fix", nil, "hold a parameter, as `name=value`; repeatable")
	flags.StringVar(&f.shift, "shift", "", "start the families at this `value` instead of 0, or auto to estimate it")
	flags.Var(count(&f.options.Cells, 2), "cells", "how many equally likely cells the chi-squared test has")
	flags.StringSliceVar(&f.breaks, "breaks", nil, "the `edges` between the chi-squared test's cells")
	flags.Var(positive(&f.options.Alpha, units.Share), "alpha",
		"the `level` of the tests, such as 0.05; a fit that fails at it is not adequate (default 1%)")
	flags.StringVar(&f.options.For, "for", "",
		"choose among the models that this `target` of export takes as one short expression")
	flags.Var(count(&f.options.Bootstrap, 0), "bootstrap",
		"replicates for the K-S, A-D and CvM p-values; 0 for none (default: up to 199)")
	flags.BoolVar(&f.view.All, "all", false, "list every fit with its statistics, and the families skipped")
	flags.BoolVar(&f.view.Cells, "show-cells", false, "set out the chi-squared test cell by cell, to check by hand")
	flags.StringVarP(&f.output, "output", "o", "",
		"save the chosen model to this `file`; a group's or a column's has its name added")
	for name, choices := range map[string][]string{
		"family": fit.Families(), "method": {string(fit.MaximumLikelihood), string(fit.Moments)}, "shift": {"auto"},
	} {
		completeWith(cmd, name, choices)
	}
	_ = cmd.RegisterFlagCompletionFunc("for", completeExpressionTargets) // fails only if there is no such flag
	return f
}

// completeExpressionTargets makes the shell offer the tools that --for can choose for.
func completeExpressionTargets(*cobra.Command, []string, string) (names []string, _ cobra.ShellCompDirective) {
	for _, target := range export.Targets() {
		if target.HasExpressions() {
			names = append(names, target.Name)
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

// parse completes the options, so that a mistake in them is found before any file is read.
func (f *fitFlags) parse(a *app) error {
	o := &f.options
	o.Seed, o.Jobs, o.Method, o.AutoShift = a.seed, a.jobs, fit.Method(f.method), f.shift == "auto"
	f.view.Named = len(o.Families)
	for i, name := range o.Families {
		o.Families[i] = strings.ToLower(strings.TrimSpace(name))
	}
	if err := f.parseValues("s"); err != nil {
		return err
	}
	if err := o.Check(); err != nil {
		return usageError(err.Error())
	}
	return nil
}

// parseValues reads the flags that are in the data's unit, or are times to convert to it.
func (f *fitFlags) parseValues(unit string) (err error) {
	o := &f.options
	value := func(flag, text string) float64 {
		x, dimension, failure := units.Quantity(strings.TrimSpace(text))
		if failure != nil || math.IsInf(x, 0) || math.IsNaN(x) {
			err = usageError(fmt.Sprintf("--%s cannot be %q; give a number in the data's unit, or a time such as 2ms",
				flag, text))
		}
		if to, known := units.Lookup(unit); known && dimension == units.Time {
			return to.FromBase(x)
		}
		return x
	}
	if f.shift != "" && !o.AutoShift {
		o.Shift = value("shift", f.shift)
	}
	f.resolution.apply(o, unit)
	o.Breaks, o.Fixed = nil, map[string]float64{}
	for _, text := range f.breaks {
		o.Breaks = append(o.Breaks, value("breaks", text))
	}
	for _, setting := range f.fixed {
		name, text, ok := strings.Cut(setting, "=")
		if _, twice := o.Fixed[name]; !ok || twice {
			return usageError(fmt.Sprintf("--fix cannot be %q; give each parameter once, as in --fix shape=2", setting))
		}
		o.Fixed[name] = value("fix "+name, text)
	}
	return err
}

// takeUnit reads the flags again in the unit that the data will be fitted in.
func (f *fitFlags) takeUnit(data []datasets.Data) error {
	unit := ""
	for _, d := range data {
		unit = cmp.Or(unit, d.From().Unit)
	}
	return f.parseValues(cmp.Or(unit, "s"))
}

func (f *fitFlags) run(ctx context.Context, a *app, data []datasets.Data) (*view.Fit, error) {
	if err := f.takeUnit(data); err != nil {
		return nil, err
	}
	progress := term.NewProgress(a.stderr, "fitting")
	defer progress.Close()
	f.options.Progress = progress.Update
	found, err := fit.Distributions(ctx, f.options, data...)
	if err != nil {
		return nil, err
	}
	return &view.Fit{Result: found, Data: data, Detail: f.view}, nil
}

func saveFit(ctx context.Context, a *app, r *view.Fit, path string) error {
	model, err := r.Model(ctx)
	if err != nil {
		return err
	}
	r.Saved, r.Next = path, []string{"generate", path, "-n", "1000"}
	return a.save(ctx, path, model.Write)
}
