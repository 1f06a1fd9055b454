package cli

import (
	"context"
	"fmt"
	"io"
	"math"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/units"
)

type generateFlags struct {
	arrivals, sizes, rng string
	scale                float64
	users                int
	wholeBytes           bool
	traceOutput
}

func newGenerateCommand(a *app) *cobra.Command {
	f := generateFlags{scale: 1, users: 1}
	cmd := &cobra.Command{
		Use:   "generate [MODEL]",
		Short: "Draw values from a model, or make a synthetic trace",
		Long: `Draw values from a model, or make a synthetic trace, of any length in constant memory.

A MODEL of single values gives a column headed "value", in the model's own unit. A traffic model,
or --arrivals, gives "time" in seconds, and "size" if there are sizes. The name after -o chooses
the format: .csv, .jsonl, .json or .pcap, and then .gz or .zst to compress it.
'fitq help models' tells how to write a MODEL.`,
		Example: `  fitq generate 'gamma(shape=2, scale=3)' -n 1000
  fitq generate --arrivals 'exponential(rate=1800)' --sizes 'packet_mix()' --duration 10s -o t.pcap
  fitq generate office.json -n 1e6 --users 50 -o crowd.csv.gz
  fitq generate 'uniform(min=0, max=16)' -n 5 --rng 'lcg(a=5, c=3, m=16)' --seed 7`,
		Args: func(cmd *cobra.Command, args []string) error {
			switch {
			case f.arrivals != "" && len(args) > 0:
				return usageError("give a MODEL or --arrivals, not both; put an expression in quotes")
			case f.arrivals != "":
				return nil
			case f.sizes != "" && len(args) == 0:
				return usageError("--sizes needs --arrivals, the model of the gaps")
			}
			return oneModel(cmd, args)
		},
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd.Context(), a, args) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.arrivals, "arrivals", "", "make a trace with gaps from this `MODEL`")
	flags.StringVar(&f.sizes, "sizes", "", "give each arrival a size from this `MODEL`")
	flags.VarP(count(&f.Count, 1), "number", "n", "how many values or arrivals")
	flags.Var(positive(&f.Duration, units.Time), "duration", "keep the arrivals before this time")
	flags.Var(positive(&f.scale, units.Plain), "scale", "multiply a trace's arrival rate by this")
	flags.Var(count(&f.users, 1), "users", "make the trace of this many independent users, out of step")
	flags.BoolVar(&f.wholeBytes, "whole-bytes", false, "round the sizes to whole bytes, as a link does")
	flags.StringVar(&f.rng, "rng", "", "invert the numbers of a teaching `generator`: 'lcg(a=5, c=3, m=16)'")
	f.add(cmd)
	cmd.AddCommand(newMobilityCommand(a))
	return cmd
}

// A rowWriter writes the values or the trace that was asked for.
type rowWriter func(io.Writer, generate.WriteOptions) (generate.Written, error)

func (f *generateFlags) run(ctx context.Context, a *app, args []string) error {
	if err := f.choose(a); err != nil {
		return err
	}
	m := a.loader(nil)
	flag, text := "--arrivals", f.arrivals
	if len(args) > 0 {
		flag, text = "", args[0]
	}
	model, err := m.model(ctx, flag, text)
	if err != nil {
		return err
	}
	result := view.Generated{File: f.path}
	var write rowWriter
	if model.Traffic != nil || f.arrivals != "" {
		result.Rows = view.GeneratedArrivals
		write, err = f.trace(ctx, a, m, model, flag)
	} else {
		write, err = f.values(ctx, a, model)
		result.Unit = model.Unit
	}
	if err != nil {
		return err
	}
	result.Inputs, result.Warnings = m.notes, m.warnings
	return f.deliver(ctx, a, write, result)
}

func (f *generateFlags) values(ctx context.Context, a *app, model generate.Model) (rowWriter, error) {
	const forTrace = "; for a trace, give the model as --arrivals"
	switch {
	case f.Duration > 0:
		return nil, usageError("--duration does not apply to single values, which take -n" + forTrace)
	case f.sizes != "" || f.wholeBytes || f.scale != 1 || f.users != 1:
		return nil, usageError("--sizes, --whole-bytes, --scale and --users do not apply to single values" + forTrace)
	case f.Format == generate.Pcap:
		return nil, usageError("a capture holds packets, not single values" + forTrace + ", and add --sizes")
	case f.Count == 0:
		return nil, usageError("say how many values to draw, as in -n 1000")
	}
	sampler := model.Process.Sampler(dist.NewStream(a.seed, 0, "generate"))
	if f.rng != "" {
		uniforms, err := parseLCG(f.rng, a.seed)
		if err != nil {
			return nil, usageError("--rng: " + err.Error())
		}
		law, ok := model.Process.(dist.Distribution)
		if !ok {
			return nil, fmt.Errorf("--rng takes the quantile at each number, and the process %s has none; "+
				"leave --rng out", model)
		}
		sampler = dist.Inverse(law, uniforms)
	}
	return func(w io.Writer, o generate.WriteOptions) (generate.Written, error) {
		return generate.WriteValues(ctx, w, sampler, o)
	}, nil
}

func (f *generateFlags) trace(
	ctx context.Context, a *app, m *models, model generate.Model, flag string,
) (rowWriter, error) {
	_, ends := generate.Length(model.Traffic)
	switch {
	case f.rng != "":
		return nil, usageError("--rng applies to single values, not to a trace")
	case f.Count == 0 && f.Duration == 0 && !ends:
		return nil, usageError("say how long the trace is, as in -n 1000 or --duration 10s")
	}
	traffic, err := f.sized(ctx, m, model, flag)
	if err != nil {
		return nil, err
	}
	packets, sized := f.Format == generate.Pcap || f.wholeBytes, !math.IsNaN(traffic.MeanSize())
	if packets && !sized {
		return nil, usageError("packets need sizes, and these arrivals have none; add --sizes, " +
			"as in --sizes 'packet_mix()'")
	}
	if traffic, err = f.multiplied(m, traffic); err != nil {
		return nil, err
	}
	asRecorded := f.sizes == "" && !packets && sized
	if unit := model.ServiceUnit; asRecorded && unit != "" && unit != "s" {
		m.notes = append(m.notes, view.GeneratedUnitNote(unit))
	}
	if f.wholeBytes {
		if traffic, err = generate.WholeBytes(traffic); err != nil {
			return nil, err
		}
	}
	return func(w io.Writer, o generate.WriteOptions) (generate.Written, error) {
		return generate.WriteTrace(ctx, w, traffic, dist.NewStream(a.seed, 0, "generate"), o)
	}, nil
}

// multiplied applies --scale and --users.
func (f *generateFlags) multiplied(m *models, traffic generate.Traffic) (generate.Traffic, error) {
	traffic, err := generate.Scale(traffic, f.scale)
	if err != nil {
		return nil, about("--scale", err)
	}
	if f.users == 1 {
		m.warnings = append(m.warnings, generate.ScaleWarnings(traffic, f.scale)...)
	}
	if traffic, err = generate.Users(traffic, f.users); err != nil {
		return nil, about("--users", err)
	}
	m.warnings = append(m.warnings, generate.UsersWarnings(traffic, f.users)...)
	return traffic, nil
}

// sized is the model as traffic, with --sizes applied.
func (f *generateFlags) sized(
	ctx context.Context, m *models, model generate.Model, flag string,
) (generate.Traffic, error) {
	if f.sizes != "" && generate.FromCounters(model.Traffic) {
		like, err := m.Packets(ctx, f.sizes)
		if err == nil {
			model.Traffic, err = generate.WithPackets(model.Traffic, like)
		}
		return model.Traffic, about("--sizes", err)
	}
	sizes, err := f.sizeProcess(ctx, m)
	if err != nil {
		return nil, err
	}
	traffic, err := model.Arrivals(sizes)
	return traffic, about(flag, err)
}

// sizeProcess is nil without --sizes.
func (f *generateFlags) sizeProcess(ctx context.Context, m *models) (dist.Process, error) {
	if f.sizes == "" {
		return nil, nil
	}
	model, err := m.model(ctx, "--sizes", f.sizes)
	if err != nil {
		return nil, err
	}
	sizes, inBytes, err := model.Sizes(f.Format == generate.Pcap || f.wholeBytes)
	f.wholeBytes = f.wholeBytes || inBytes
	return sizes, about("--sizes", err)
}

// parseLCG reads lcg(a=…, c=…, m=…), where c may be left out.
func parseLCG(text string, seed uint64) (*dist.LCG, error) {
	malformed := fmt.Errorf("%q is not a generator such as 'lcg(a=5, c=3, m=16)', with whole numbers", text)
	call := regexp.MustCompile(`^lcg\((.*)\)$`).FindStringSubmatch(strings.Join(strings.Fields(text), ""))
	if call == nil {
		return nil, malformed
	}
	args := map[string]uint64{}
	for arg := range strings.SplitSeq(call[1], ",") {
		name, value, _ := strings.Cut(arg, "=")
		n, err := units.ParseCount(value)
		if _, twice := args[name]; err != nil || twice || name != "a" && name != "c" && name != "m" {
			return nil, malformed
		}
		args[name] = uint64(n)
	}
	return dist.NewLCG(args["a"], args["c"], args["m"], seed)
}
