package cli

import (
	"context"
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/internal/units"
)

// input holds the reading flags, which every command that takes data shares.
type input struct {
	datasets.Options
	resolution resolutionFlag
	columns    columnFlag
}

// A resolutionFlag is the step that values were rounded to. Its text is empty if that is to be detected.
type resolutionFlag struct {
	text      string
	step      float64
	dimension units.Dimension
}

func (r *resolutionFlag) String() string { return r.text }
func (r *resolutionFlag) Type() string   { return "step" }

func (r *resolutionFlag) Set(text string) error {
	step, dimension, err := units.Quantity(strings.TrimSpace(text))
	if err != nil || !(step >= 0) || math.IsInf(step, 1) {
		return errors.New("give a step from 0 up in the data's unit, or a time such as 1ms")
	}
	*r = resolutionFlag{text, step, dimension}
	return nil
}

// in returns the step in the data's unit.
func (r *resolutionFlag) in(unit string) float64 {
	if to, known := units.Lookup(unit); known && to.Dimension == r.dimension {
		return to.FromBase(r.step)
	}
	return r.step
}

// apply sets how a fit treats rounding.
func (r *resolutionFlag) apply(o *fit.Options, unit string) {
	o.Resolution, o.Exact = r.in(unit), r.text != "" && r.step == 0
}

type textFlag struct {
	name    string
	value   *string
	usage   string
	choices []string
}

func (in *input) textFlags() []textFlag {
	return []textFlag{
		{"column", &in.Column, "the `column` of a sample's values, by header or number; B-A is the time between two",
			nil},
		{"time", &in.Time, "the `column` of a trace's timestamps; A+B joins a date and a clock", nil},
		{"gap", &in.Gap, "the `column` of a trace's gaps", nil},
		{"size", &in.Size, "the `column` of a trace's sizes: bytes, or service times", nil},
		{"count", &in.Count, "the `column` that says how often each value or timestamp occurred", nil},
		{"censored", &in.Censored,
			"the `column` that is 1 or yes where a value is only a lower bound; or C=V, C!=V, or a limit: '>=30'", nil},
		{"event", &in.Event, "the `column` that is 1 or yes where a value is complete, and not a lower bound", nil},
		{"lower", &in.Lower, "the `column` of each value's lower bound, with --upper; an empty cell is open", nil},
		{"upper", &in.Upper, "the `column` of each value's upper bound, with --lower; an empty cell is open", nil},
		{"weight", &in.Weight, "the `column` of relative weights, which unlike counts add no evidence", nil},
		{"truncated", &in.Truncated, "only values in this `range` could be seen: 5..60, 5.. or ..2min", nil},
		{"rounding", &in.Rounding, "the `way` that values were rounded: nearest, down or up",
			[]string{datasets.RoundNearest, datasets.RoundDown, datasets.RoundUp}},
		{"bytes", &in.Bytes, "the `column` of counters' bytes in each interval; --count is then their packets", nil},
		{"counters", &in.Counters, "what a row of counters holds, if that is detected wrongly: the `kind` is " +
			"interval, until-next, since-last, cumulative, rate or none",
			strings.Fields("interval until-next since-last cumulative rate none")},
		{"split", &in.Split, "start a new observation period where this `column` changes", nil},
		{"unit", &in.Unit, "the time `unit` of the file's numbers: ns, us, ms, s, min, h or d",
			strings.Fields("ns us ms s min h d")},
		{"sheet", &in.Sheet, "the sheet of a workbook, by `name` or number", nil},
		{"series", &in.Series, "one histogram of several, as `name{labels}`", nil},
		{"format", &in.Format, "read the file as this `format`, such as csv or cdf, instead of detecting it",
			datasets.Formats()},
		{"delimiter", &in.Delimiter, "the `character` between cells, or tab, space or none, if it is detected wrongly",
			strings.Fields("tab space none")},
		{"decimal", &in.Decimal, "the decimal `mark`, point or comma, if the file leaves it open",
			strings.Fields("point comma")},
		{"dates", &in.Dates, "the `order` of dates, dmy, mdy or ymd, if the file leaves it open",
			strings.Fields("dmy mdy ymd")},
		{"clock", &in.Clock, "the `form` of a time such as 10:01 or 10.01: h:mm or m:ss", strings.Fields("h:mm m:ss")},
	}
}

// addInputFlags registers the reading flags on cmd.
func addInputFlags(cmd *cobra.Command) *input {
	in := &input{}
	in.columns.first = &in.Column
	flags := cmd.Flags()
	for _, f := range in.textFlags() {
		if f.value == &in.Column {
			flags.Var(&in.columns, f.name, f.usage)
			continue
		}
		flags.StringVar(f.value, f.name, "", f.usage)
		completeWith(cmd, f.name, f.choices)
	}
	flags.Var(&in.resolution, "resolution",
		"the step that values or times were rounded to; 0 is exact (default: detect)")
	flags.StringArrayVar(&in.Where, "where", nil, "keep the rows where `column=value`, or column!=value; repeatable")
	flags.BoolVar(&in.Unfinished, "unfinished", false,
		"with --column B-A, take a row with no B as still running at the log's last instant")
	flags.Var(count(&in.MTU, 1), "mtu",
		"cut frames that offloading made too large into packets of this `size`, such as 1500")
	flags.BoolVar(&in.SkipBad, "skip-bad", false, "skip and count unreadable rows instead of stopping")
	flags.Var(count(&in.MaxRows, 1), "max-rows", "the most rows to keep in memory (default 50e6)")
	return in
}

// addByFlag registers --by, for a command that can take the data group by group.
func (in *input) addByFlag(cmd *cobra.Command, usage string) {
	cmd.Flags().Var(&columnFlag{first: &in.By}, "by", usage)
}

// args returns the reading flags that were given, to repeat in a suggested command.
func (in *input) args() []string {
	if in == nil {
		return nil
	}
	var args []string
	for _, f := range in.textFlags() {
		if *f.value != "" {
			args = append(args, "--"+f.name, *f.value)
		}
	}
	for _, name := range in.columns.all[min(1, len(in.columns.all)):] {
		args = append(args, "--column", name)
	}
	if in.resolution.text != "" {
		args = append(args, "--resolution", in.resolution.text)
	}
	for _, condition := range in.Where {
		args = append(args, "--where", condition)
	}
	if in.Unfinished {
		args = append(args, "--unfinished")
	}
	if in.SkipBad {
		args = append(args, "--skip-bad")
	}
	if in.MTU > 0 {
		args = append(args, "--mtu", strconv.Itoa(in.MTU))
	}
	if in.MaxRows > 0 {
		args = append(args, "--max-rows", strconv.Itoa(in.MaxRows))
	}
	return args
}

// given reports whether any reading flag was given.
func (in *input) given() bool { return in.args() != nil }

// read reads a file, a bundled example or "-" for stdin, showing progress. in may be nil.
func (a *app) read(ctx context.Context, path string, in *input) (datasets.Data, error) {
	var options datasets.Options
	if in != nil {
		options = in.Options
	}
	if err := options.Check(); err != nil {
		return nil, usageError(err.Error())
	}
	progress := term.NewProgress(a.stderr, "reading "+path)
	defer progress.Close()
	options.Progress = progress.Update
	if path == "-" {
		return datasets.Read(ctx, a.stdin, "stdin", options)
	}
	return datasets.ReadFile(ctx, path, options)
}

func (a *app) readAll(ctx context.Context, paths []string, in *input) (data []datasets.Data, err error) {
	data = make([]datasets.Data, len(paths))
	for i, path := range paths {
		if data[i], err = a.read(ctx, path, in); err != nil {
			return nil, err
		}
	}
	return data, nil
}
