package cli

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/fit/traffic"
	"github.com/fitq/fitq/internal/units"
)

// processFlags say how arrivals are taken to follow each other.
type processFlags struct {
	name, sizes string
	options     traffic.Options
}

func addProcessFlags(cmd *cobra.Command) *processFlags {
	p, flags := new(processFlags), cmd.Flags()
	flags.StringVar(&p.name, "process", "",
		"the `kind` of model for a trace: "+strings.Join(traffic.Processes(), ", ")+" (default auto)")
	flags.Var(positive(&p.options.Period, units.Time), "period",
		"for nhpp, the time after which the rate repeats, such as 1d or 7d (default: from the data)")
	flags.Var(positive(&p.options.Step, units.Time), "step",
		"for nhpp, the time for which a rate holds, or that each count covers (default: from the data)")
	flags.Var(positive(&p.options.Block, units.Plain), "block",
		"for blocks, the mean `number` of arrivals in one (default: a tenth of the trace)")
	completeWith(cmd, "process", traffic.Processes())
	return p
}

func (p *processFlags) given() bool {
	return p.name != "" || max(p.options.Period, p.options.Step, p.options.Block) > 0
}

// settle completes the options. gaps are those for the distribution of a trace's gaps.
func (p *processFlags) settle(gaps fit.Options) error {
	p.options.Gaps = gaps
	p.options.Process = traffic.Process(strings.ReplaceAll(strings.ToLower(p.name), "-", "_"))
	if err := p.options.Check(); err != nil {
		return usageError(err.Error())
	}
	return nil
}

func (p *processFlags) addSizesFlag(cmd *cobra.Command) {
	cmd.Flags().StringVar(&p.sizes, "sizes", "", "for counters, what packets look like: "+
		"a short capture, a histogram of sizes or a `MODEL` (default packet_mix())")
}

// loadSizes reads --sizes. Of the reading flags it takes --mtu, which counters have no use for.
func (p *processFlags) loadSizes(ctx context.Context, a *app, in *input) (err error) {
	if p.sizes == "" {
		return nil
	}
	m := a.loader(nil)
	m.Options.MTU, in.MTU = in.MTU, 0
	p.options.Sizes, err = m.Packets(ctx, p.sizes)
	return about("--sizes", err)
}

// run is the fit command, for a process.
func (p *processFlags) run(
	ctx context.Context, a *app, f *fitFlags, in *input, reports *reportFlags, paths []string, data []datasets.Data,
) error {
	found, err := p.fit(ctx, a, data)
	if err != nil {
		return err
	}
	r := view.Traffic{Result: found, Data: data, Detail: f.view, Saved: f.output}
	switch {
	case f.output == "":
		r.Next = slices.Concat(a.args, []string{"-o", "model.json"})
		return reports.print(ctx, a, r)
	case data[0].Kind() == datasets.KindTrace && paths[0] != "-":
		r.Next = slices.Concat([]string{"validate", paths[0]}, in.args(), []string{"--model", f.output})
	default:
		r.Next = []string{"generate", f.output, "-n", "1000"}
	}
	if err := a.save(ctx, f.output, found.Model.Write); err != nil || f.output == "-" {
		a.warn(r.AllWarnings())
		return errors.Join(err, reports.write(ctx, a, r))
	}
	return reports.print(ctx, a, r)
}

func (p *processFlags) fit(ctx context.Context, a *app, data []datasets.Data) (*traffic.Result, error) {
	progress := term.NewProgress(a.stderr, "fitting")
	defer progress.Close()
	options := p.options
	options.Gaps.Progress = progress.Update
	return traffic.Fit(ctx, options, data...)
}
