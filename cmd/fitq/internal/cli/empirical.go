package cli

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/empirical"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/suggest"
	"github.com/fitq/fitq/internal/units"
)

type empiricalFlags struct {
	mode, output string
	knots        int
	tail         bool
	tailShare    float64
}

func empiricalModes() []string {
	return []string{string(empirical.Linear), string(empirical.Resample), string(empirical.Replay)}
}

func newEmpiricalCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "empirical DATA",
		Short: "Build a model that follows the data itself, with no family",
		Long: `Build a model that follows the data itself: a piecewise-linear CDF through the sorted values or
through a histogram's cumulative shares, a resampling of the values, or a replay of them in order.
A trace with sizes gives a traffic model.`,
		Example: `  fitq empirical example:coal-disasters -o gaps.json
  fitq empirical counts.csv --mode resample -o counts.json
  fitq empirical waits.csv --tail --knots 300 -o waits.json`,
		Args: cobra.ExactArgs(1),
	}
	var f empiricalFlags
	in, flags := addInputFlags(cmd), cmd.Flags()
	flags.StringVar(&f.mode, "mode", string(empirical.Linear), "the `way` to draw values: linear, resample or replay")
	flags.Var(count(&f.knots, 3), "knots", "thin the CDF to at most this many points, keeping its mean")
	flags.BoolVar(&f.tail, "tail", false, "fit a generalised Pareto tail, so that the model can exceed the data")
	flags.Var(positive(&f.tailShare, units.Share), "tail-share", "the share of the values that the tail replaces; implies --tail")
	flags.StringVarP(&f.output, "output", "o", "", "save the model to this `file`")
	completeWith(cmd, "mode", empiricalModes())

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx := cmd.Context()
		options, err := f.options(ctx)
		if err != nil {
			return err
		}
		data, err := a.read(ctx, args[0], in)
		if err != nil {
			return err
		}
		model, built, err := generate.Empirical(data, options)
		if err != nil {
			return err
		}
		r := newEmpiricalResult(data, model, built, f.mode)
		if in.resolution.step > 0 {
			r.Warnings = append(r.Warnings, datasets.Warning{Code: "rounded",
				Message: "an empirical model keeps the values as they were rounded; to treat each as an interval, use 'fitq fit'"})
		}
		r.next = slices.Concat(a.args, []string{"-o", "model.json"})
		if f.output != "" {
			r.saved, r.next = f.output, []string{"generate", f.output, "-n", "10"}
			if err := a.save(ctx, f.output, model.Write); err != nil || f.output == "-" {
				a.warn(r.Warnings)
				return err
			}
		}
		return a.print(r)
	}
	return cmd
}

func (f empiricalFlags) options(ctx context.Context) (empirical.Options, error) {
	o := empirical.Options{Mode: empirical.Mode(f.mode), Knots: f.knots}
	if f.tail || f.tailShare > 0 {
		o.Tail = &empirical.Tail{Share: f.tailShare, Fit: func(excesses *datasets.Sample) (dist.Distribution, error) {
			found, err := fit.Distributions(ctx, fit.Options{Families: []string{"generalized_pareto"}, Exact: true, Bootstrap: fit.NoBootstrap}, excesses)
			if err != nil {
				return nil, err
			}
			return found.Distribution, nil
		}}
	}
	switch {
	case !slices.Contains(empiricalModes(), f.mode):
		return o, usageError(fmt.Sprintf("--mode cannot be %q; %s", f.mode, suggest.Name(f.mode, empiricalModes())))
	case o.Mode != empirical.Linear && (o.Knots > 0 || o.Tail != nil):
		return o, usageError("--knots and --tail go with --mode linear only")
	case f.tailShare >= 1:
		return o, usageError(fmt.Sprintf("--tail-share cannot be %v; give a share below 1, such as 5%%", f.tailShare))
	}
	return o, nil
}

type empiricalResult struct {
	view.ReadFrom
	Mode          string  `json:"mode"`
	Model         string  `json:"model"`
	Unit          string  `json:"unit"`
	N             float64 `json:"n"`
	Mean          float64 `json:"mean"`
	DataMean      float64 `json:"data_mean"`
	Min           float64 `json:"min"`
	Max           float64 `json:"max"`
	ThinningError float64 `json:"thinning_error"`
	view.Warned

	note, saved string
	next        []string
}

func newEmpiricalResult(data datasets.Data, model generate.Model, built empirical.Model, mode string) *empiricalResult {
	r := &empiricalResult{
		ReadFrom: view.From(data), Mode: mode, Model: model.String(), Unit: built.Unit, N: built.N,
		Mean: built.Distribution.Mean(), DataMean: built.DataMean, ThinningError: built.ThinningError, note: built.Note(),
	}
	r.Min, r.Max = built.Distribution.Support()
	r.Warnings = append(r.InputWarnings(), built.Warnings...)
	return r
}

func (r *empiricalResult) Show(page *term.Page) {
	r.ShowInput(page)
	page.Heading(r.Model)
	page.Text(r.note)
	if r.saved != "" {
		page.Text("Saved to " + r.saved + ".")
	}
	page.Next(r.next...)
}
