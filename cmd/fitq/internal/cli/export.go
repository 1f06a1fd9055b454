package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/generate/export"
	"github.com/fitq/fitq/internal/units"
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
			target, err := export.Lookup(to)
			if err != nil {
				return usageError("--to: " + err.Error())
			}
			if _, known := units.Lookup(options.Unit); options.Unit != "" && !known {
				return usageError(fmt.Sprintf("--unit: %q is not a unit such as ms, s, min, h, B or kB", options.Unit))
			}
			m := a.loader(nil)
			model, err := m.model(cmd.Context(), "", args[0])
			if err != nil {
				return err
			}
			code, err := export.Code(model, to, options)
			if err != nil {
				return err
			}
			result := exportResult{Target: to, Text: code.Text, Unit: code.Unit, Usage: target.Usage, File: path, Inputs: m.notes, model: args[0]}
			result.Warnings = slices.Concat(m.warnings, code.Warnings)
			toFile := path != "" && path != "-"
			if toFile || !a.json {
				err = a.save(cmd.Context(), path, func(w io.Writer) error {
					_, err := io.WriteString(w, code.Text+"\n")
					return err
				})
			}
			switch {
			case err != nil:
				return err
			case toFile || a.json:
				return a.print(result)
			}
			a.remark(m.notes...)
			a.warn(result.Warnings)
			return nil
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&to, "to", "", "the `target` to write for")
	flags.StringVarP(&path, "output", "o", "", "write to this `file` in place of stdout")
	flags.BoolVar(&options.Sizes, "sizes", false, "export a traffic model's sizes in place of its gaps")
	flags.StringVar(&options.Unit, "unit", "", "give the values in this `unit` in place of the model's own")
	flags.Var(count(&options.Knots, 3), "knots", "the most points that a table may have (default: what suits the target)")
	completeWith(cmd, "to", names)
	return cmd
}

type exportResult struct {
	Target string   `json:"target"`
	Text   string   `json:"text"`
	Unit   string   `json:"unit"`
	Usage  string   `json:"usage"`
	File   string   `json:"file,omitempty"`
	Inputs []string `json:"inputs"`
	view.Warned
	model string
}

func (r exportResult) Show(page *term.Page) {
	for _, note := range r.Inputs {
		page.Styled(term.Faint, note)
	}
	page.Text(fmt.Sprintf("Wrote %s: %s.", r.File, r.Usage))
	page.Next("eval", r.model)
}
