package cli

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/study"
)

// replicationFlags are what the simulate commands share with studies: where to run, and whether to allow for the error of fitting.
type replicationFlags struct {
	dispatch  *dispatchFlags
	uncertain bool
	draws     int
}

func addReplicationFlags(cmd *cobra.Command) *replicationFlags {
	f := &replicationFlags{dispatch: addDispatchFlags(cmd)}
	cmd.Flags().BoolVar(&f.uncertain, "input-uncertainty", false, "widen the intervals by the error of fitting the inputs to their data")
	cmd.Flags().Var(count(&f.draws, 1), "draws", "how many draws of the inputs --input-uncertainty simulates (default 200)")
	return f
}

// simulate runs s. The doubt is nil without --input-uncertainty.
func (f *replicationFlags) simulate(ctx context.Context, a *app, m *models, s *simulate.Scenario) (result *simulate.Result, doubt *inputDoubt, err error) {
	if f.draws > 0 && !f.uncertain {
		return nil, nil, usageError("--draws says how much --input-uncertainty simulates, so give that too")
	}
	question := []string{"simulate"}
	if f.uncertain {
		question = append(question, "--input-uncertainty", strconv.Itoa(f.draws))
	}
	err = f.dispatch.perform(ctx, a, m, s, question, func(o study.Options) (err error) {
		if f.uncertain {
			doubt = new(inputDoubt)
			result, doubt.Doubt, err = study.Uncertainty(ctx, s, f.draws, o)
		} else {
			result, err = s.Simulate(ctx, o.Seed, o.Runner)
		}
		return err
	})
	return result, doubt, err
}

// inputDoubt is the part of a simulation's result that --input-uncertainty adds.
type inputDoubt struct{ *study.Doubt }

// keep drops the metrics that the result does not have, as it names them either as a link's or as a queue's.
func (d *inputDoubt) keep(metrics simulate.Metrics) *inputDoubt {
	if d == nil {
		return nil
	}
	absent := func(name string, _ float64) bool { _, ok := metrics[name]; return !ok }
	maps.DeleteFunc(d.AsFitted, func(name string, _ simulate.Estimate) bool { return absent(name, 0) })
	maps.DeleteFunc(d.Simulation, absent)
	for _, in := range d.Inputs {
		maps.DeleteFunc(in.Variance, absent)
	}
	return d
}

// show tells where the variance of the main metrics comes from.
func (d *inputDoubt) Show(page *term.Page) {
	if d == nil {
		return
	}
	metrics := slices.DeleteFunc(strings.Fields("delay_mean_ms wait_mean delay_p99_ms sojourn_p99 loss_percent"), func(name string) bool {
		return !(d.AsFitted[name].Mean > 0) || math.IsNaN(d.Simulation[name])
	})
	row := func(name, observations string, shares map[string]float64) []string {
		cells := []string{name, observations}
		for _, figure := range metrics {
			cells = append(cells, fmt.Sprintf("%.0f%%", 100*shares[figure]))
		}
		return cells
	}
	header, rows := []string{"share of the variance", "observations"}, [][]string{}
	for _, figure := range metrics {
		header = append(header, metric.Of(figure).Label)
	}
	for _, in := range d.Inputs {
		rows = append(rows, row(in.Input, units.Count(in.Observations), in.Variance))
	}
	page.Blank()
	page.Heading("Input uncertainty")
	page.Text(fmt.Sprintf("The intervals allow for the error of fitting. Of %s draws of the inputs, %s were unstable.",
		units.Count(d.Draws), units.Format(d.UnstableShare, units.Share)))
	page.Table("l"+strings.Repeat("r", len(header)-1), header, append(rows, row("the simulation's own noise", "", d.Simulation)))
	if len(metrics) > 0 {
		page.Text(fmt.Sprintf("If the fitted models were exact, the interval for %s would be %s.",
			metric.Of(metrics[0]).Label, metric.Of(metrics[0]).Interval(d.AsFitted[metrics[0]].Mean, d.AsFitted[metrics[0]].Low, d.AsFitted[metrics[0]].High)))
	}
}
