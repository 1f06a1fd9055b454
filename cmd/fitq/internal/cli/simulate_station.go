package cli

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/simulate"
)

// A loneStation is what simulate link and simulate queue share: flags that describe one source and one station.
type loneStation struct {
	*simulation
	source, station string
	input           *input
	models          keyFlags
	rate            float64
	saveAs          string
}

func newLoneStation(a *app, cmd *cobra.Command, run *runFlags, source, station string) *loneStation {
	l := &loneStation{simulation: newSimulation(a, cmd, run), source: source, station: station}
	l.input = addInputFlags(cmd)
	l.models.add(cmd, "arrivals", l.sourceKey("arrivals"),
		"the gaps between arrivals, as a `MODEL`: an expression, a model file or a data file")
	l.models.add(cmd, "traffic", l.sourceKey("traffic"),
		"a traffic model's `file`, or a trace to replay, read as --time, --size and the like say")
	cmd.Flags().Var((*rateFlag)(&l.rate), "rate",
		"Poisson arrivals, at this `number` of "+source+" a second, or as in 200/h")
	run.add(cmd, "scale", l.sourceKey("scale"), "multiply the rate of arrivals by this `factor`")
	run.add(cmd, "users", l.sourceKey("users"),
		"the `count` of independent users who each send this traffic (default 1)")
	cmd.Flags().StringVar(&l.saveAs, "save-scenario", "",
		"also write these flags as a scenario `file`, for sweep, solve and sensitivity")
	return l
}

func (l *loneStation) sourceKey(key string) string  { return "sources." + l.source + "." + key }
func (l *loneStation) stationKey(key string) string { return "stations." + l.station + "." + key }

// build turns the flags into a scenario with its models loaded. It starts from the station given.
func (l *loneStation) build(ctx context.Context, station simulate.Station) (*simulate.Scenario, *models, error) {
	if l.input.given() && !l.models.at(l.sourceKey("traffic")).given {
		flags := l.input.args()
		return nil, nil, usageError(fmt.Sprintf("%s says how to read the trace of --traffic; "+
			"to model a column of another file, save a model first with 'fitq fit FILE %s -o MODEL.json'",
			flags[0], strings.Join(flags, " ")))
	}
	if arrivals := l.models.at(l.sourceKey("arrivals")); l.rate > 0 {
		arrivals.name, arrivals.text, arrivals.given = "rate", fmt.Sprintf("exponential(rate=%v)", l.rate), true
	}
	station.Name = l.station
	s := simulate.Single(simulate.Source{Name: l.source, Read: l.input.Options}, station)
	m := l.loader(l.input)
	err := l.files.check()
	if err == nil {
		err = l.models.apply(s)
	}
	if err == nil {
		err = l.run.apply(s)
	}
	if err == nil {
		err = l.resolve(ctx, s, m)
	}
	return s, m, err
}

func (l *loneStation) resolve(ctx context.Context, s *simulate.Scenario, m *models) (err error) {
	for path, in := range s.Inputs() {
		load := m.model
		if path == l.sourceKey("traffic") {
			load = m.traffic
		}
		if in.Model, err = load(ctx, "--"+l.models.at(path).name, in.Text); err != nil {
			return err
		}
	}
	err = s.Resolve(ctx, m.Loader)
	at, ok := errors.AsType[*simulate.PathError](err)
	if ok && at.Path == l.stationKey("service") && s.Stations[0].Service == nil {
		return errors.New("these arrivals have no service times; give --service, " +
			"or name a trace's column of them with --size")
	}
	_, err = slices.Concat(l.models, l.run.keyFlags).reword(err)
	return err
}

// perform saves the scenario if that was asked for, and simulates it.
func (l *loneStation) perform(ctx context.Context, s *simulate.Scenario, m *models, kind view.SimulationKind) error {
	if l.saveAs != "" {
		portable, err := s.Relocated(filepath.Dir(l.saveAs))
		if err != nil {
			return fmt.Errorf("--save-scenario: %w", err)
		}
		if err := l.save(ctx, l.saveAs, portable.WriteYAML); err != nil || l.saveAs == "-" {
			return err
		}
	}
	return l.simulation.perform(ctx, s, m, view.Simulation{Kind: kind, File: l.saveAs})
}
