package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit/diagnose"
)

func newDescribeCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "describe DATA",
		Short: "Summarise data, and check it for dependence, trend, heavy tails and outliers",
		Long: `Describe gives the moments, quantiles and histogram of a sample, a histogram or the gaps of a
trace. It also checks for what a single distribution would miss: autocorrelation, a trend, bursts,
a heavy tail, several modes and outliers. For packets and counters it gives the mean and peak bit
rates. Run it first, to see that a file is read as you meant.`,
		Example: `  fitq describe example:coal-disasters
  fitq describe calls.xlsx --column duration --where outcome=served
  fitq describe capture.pcap --by protocol
  fitq describe snmp.csv --time time --count packets --bytes octets
  fitq describe packets.csv --time 1 --size 2 --report packets.html`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return usageError("give one data file, - for stdin, or an example such as example:coal-disasters")
			}
			return nil
		},
	}
	in, reports := addInputFlags(cmd), addReportFlags(cmd)
	in.addByFlag(cmd, "also sum up each group of rows with one value in this `column`, such as protocol, src or port")
	in.allowColumns(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx, next := cmd.Context(), slices.Concat([]string{"fit", args[0]}, in.args())
		describe := func(data datasets.Data) (view.Illustrated, error) {
			options := diagnose.Options{Resolution: in.resolution.in(data.From().Unit)}
			found, err := diagnose.Describe(ctx, data, options)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", data.From().Name, err)
			}
			return view.Description{Description: found, Data: data, Next: next}, nil
		}
		if in.severalColumns() {
			columns, err := a.eachColumn(ctx, args, in, func(data []datasets.Data) (view.Illustrated, error) {
				return describe(data[0])
			})
			if columns.Next = next; err != nil {
				return err
			}
			return reports.print(ctx, a, columns)
		}
		data, err := a.read(ctx, args[0], in)
		if err != nil {
			return err
		}
		result, err := describe(data)
		if err != nil {
			return err
		}
		return reports.print(ctx, a, result)
	}
	return cmd
}
