package cli

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/generate/export"
)

func newExportCommand(a *app) *cobra.Command {
	var to, path string
	var options export.Options
	var names []string
	var list strings.Builder
	for _, target := range export.Targets() {
		names = append(names, target.Name)
		fmt.Fprintf(&list, "\n  %-8s  %s", target.Name, target.Usage)
	}
	cmd := &cobra.Command{
		Use:   "export MODEL --to TARGET",
		Short: "Write a model in the syntax of another tool",
		Long: `Write a model in the syntax of another tool. What the tool has no family for becomes a fine
piecewise-linear table, with a warning.

Targets:` + list.String(),
		Example: `  fitq export 'gamma(shape=2, scale=3)' --to scipy
  fitq export service.json --to arena --unit min
  fitq export office.json --sizes --to ns3
  fitq export 'lognormal(mu=3, sigma=0.4) * 1ms' --to netem -o fitq.dist`,
		Args: oneModel,
		RunE: func(cmd *cobra.Command, args []string) error {
			if to == "" {
				return usageError("say which tool to write for, with --to and one of: " + strings.Join(names, ", "))
			}
			return a.export(cmd.Context(), args[0], to, path, options)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&to, "to", "", "the `target` to write for")
	flags.StringVarP(&path, "output", "o", "", "write to this `file` in place of stdout")
	flags.BoolVar(&options.Sizes, "sizes", false, "export a traffic model's sizes in place of its gaps")
	flags.StringVar(&options.Unit, "unit", "", "give the values in this `unit` in place of the model's own")
	flags.Var(count(&options.Knots, 3), "knots",
		"the most points that a table may have (default: what suits the target)")
	completeWith(cmd, "to", names)
	return cmd
}

func (a *app) export(ctx context.Context, text, target, path string, options export.Options) error {
	if _, err := export.Lookup(target); err != nil {
		return usageError("--to: " + err.Error())
	}
	if err := options.Check(); err != nil {
		return usageError(err.Error())
	}
	m := a.loader(nil)
	model, err := m.model(ctx, "", text)
	if err != nil {
		return err
	}
	code, err := export.Code(model, target, options)
	if err != nil {
		return err
	}
	code.Warnings = slices.Concat(m.warnings, code.Warnings)
	result := view.Export{Result: code, Model: text, File: path, Inputs: m.notes}
	toFile := path != "" && path != "-"
	if toFile || !a.json {
		if err := a.save(ctx, path, result.WriteText); err != nil {
			return err
		}
	}
	if toFile || a.json {
		return a.print(result)
	}
	a.remark(m.notes...)
	a.warn(result.Warnings)
	if code.Advice != "" {
		a.remark(view.Reword(code.Advice))
	}
	return nil
}
