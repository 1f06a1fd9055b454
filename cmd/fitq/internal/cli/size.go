package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate/sizing"
	"github.com/fitq/fitq/simulate/study"
)

func newSizeCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "size (DATA | MODEL | --rate PPS) --target 'METRIC<X'",
		Short: "Find the link that traffic needs, now and next time",
		Long: `Find the least capacity at which a first-come, first-served link meets your targets. DATA is a capture,
a log or counters, and is fitted on the spot. A MODEL is of traffic, or of the gaps between packets.

A target bounds delay_mean_ms, any percentile such as delay_p99_ms or delay_p99.9_ms, the same of
queueing alone (queueing_p99_ms), loss_percent, which needs a --buffer, or utilization.

The answer comes with a range: where it should fall, nine times in ten, for another period as long
as the one that was measured. With --capacity, the buffer is found instead.`,
		Example: `  fitq size link.pcap --target 'delay_p99_ms<20'
  fitq size call.pcap --users 50 --target 'loss_percent<0.1' --buffer 64kB --report size.html
  fitq size snmp.csv --time time --count packets --bytes octets --target 'delay_mean_ms<100'
  fitq size --rate 1800 --capacity 10Mbps --target 'loss_percent<0.1'`,
	}
	f := addSizeFlags(cmd)
	reports := addReportFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := f.settle(cmd, args); err != nil {
			return err
		}
		ctx, m := cmd.Context(), a.loader(nil)
		model, err := f.load(ctx, a, m, args)
		if err != nil {
			return err
		}
		o := f.options
		o.Seed, o.Jobs, o.Detail = a.seed, a.jobs, reports.wanted()
		found, err := sizing.Link(ctx, model, o)
		if err != nil {
			return err
		}
		found.Warnings = slices.Concat(m.warnings, found.Warnings)
		return reports.print(ctx, a, view.Sizing{Result: found, Inputs: m.notes, Args: a.args, Drawn: reports.wanted()})
	}
	return cmd
}

type sizeFlags struct {
	options      sizing.Options
	input        *input
	targets      []string
	sizes        string
	rate, buffer float64
}

func addSizeFlags(cmd *cobra.Command) *sizeFlags {
	f, flags := &sizeFlags{input: addInputFlags(cmd)}, cmd.Flags()
	flags.StringArrayVar(&f.targets, "target", nil, "a `METRIC<X` to meet, in quotes; repeat it to meet several")
	flags.Var(&quantityFlag{value: &f.buffer, dimension: units.Size, zeroOK: true}, "buffer",
		"the size of the buffer, such as 64kB (default unlimited)")
	flags.Var(positive(&f.options.Capacity, units.BitRate), "capacity", "find the buffer for a link of this bit rate")
	flags.Var(count(&f.options.Users, 1), "users", "how many independent users each send this traffic (default 1)")
	flags.Var(positive(&f.options.Scale, units.Plain), "scale",
		"multiply each user's rate of packets by this `factor`, with bursts that are faster too")
	flags.Var((*rateFlag)(&f.rate), "rate", "Poisson arrivals, at this `number` of packets a second, or as in 200/h")
	flags.StringVar(&f.sizes, "sizes", "",
		"the bytes in a packet, as a `MODEL`, a histogram or a capture (default the traffic's own, or packet_mix())")
	return f
}

// settle completes the options, and finds what is wrong with them before any file is read.
func (f *sizeFlags) settle(cmd *cobra.Command, args []string) error {
	switch {
	case len(args) == 0 && f.rate == 0:
		return usageError("size needs traffic: a capture, a log, counters, a model, or --rate in packets a second")
	case len(args) > 0 && f.rate > 0:
		return usageError("give --rate or " + args[0] + ", not both")
	case len(args) > 1:
		return usageError(fmt.Sprintf("size takes one DATA or MODEL, but got %d arguments; put a target or an "+
			"expression in quotes, and pool several traces with 'fitq fit A B -o model.json'", len(args)))
	case f.rate > 0 && f.input.given():
		return usageError(f.input.args()[0] + " says how to read data, and --rate has none")
	}
	for _, text := range f.targets {
		target, err := study.ParseTarget(text)
		if err != nil {
			return usageError("--target: " + err.Error())
		}
		f.options.Targets = append(f.options.Targets, target)
	}
	if cmd.Flags().Changed("buffer") {
		f.options.Buffer = &f.buffer
	}
	if err := f.options.Check(); err != nil {
		return usageError(err.Error())
	}
	return nil
}

// load returns the model of the traffic, and puts that of the sizes among the options.
func (f *sizeFlags) load(ctx context.Context, a *app, m *models, args []string) (model generate.Model, err error) {
	if f.sizes != "" {
		if f.options.Sizes, err = m.Packets(ctx, f.sizes); err != nil {
			return model, about("--sizes", err)
		}
	}
	switch {
	case f.rate > 0:
		return m.model(ctx, "--rate", fmt.Sprintf("exponential(rate=%v)", f.rate))
	case !f.input.given():
		model, err = m.model(ctx, "", args[0])
		if file, ok := errors.AsType[*generate.FileError](err); ok && file.Path == args[0] {
			err = file.Err // here the reading flags can be given
		}
		return model, err
	}
	data, err := a.read(ctx, args[0], f.input)
	if err != nil {
		return model, err
	}
	m.Warn(data.From().Warnings)
	return m.Fit(ctx, data)
}
