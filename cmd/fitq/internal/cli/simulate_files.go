package cli

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
)

// simulationFiles are the CSV files that tell the story of the first replication.
type simulationFiles struct {
	records, snapshots string
	monitor            float64
}

func addSimulationFiles(cmd *cobra.Command) *simulationFiles {
	f := &simulationFiles{}
	flags := cmd.Flags()
	flags.StringVar(&f.records, "records", "",
		"write a row for each arrival of the first replication to this CSV `file`")
	flags.StringVar(&f.snapshots, "snapshots", "",
		"write the number at each station, at every --monitor, to this CSV `file`")
	flags.Var(positive(&f.monitor, units.Time), "monitor", "the `time` between --snapshots")
	return f
}

func (f *simulationFiles) check() error {
	if (f.monitor > 0) != (f.snapshots != "") {
		return usageError("--monitor and --snapshots go together: how often to look, and the file to write")
	}
	return nil
}

func (f *simulationFiles) takeStdout() bool { return f.records == "-" || f.snapshots == "-" }

// write runs the first replication again for each file, so that none of it has to be kept in memory.
func (f *simulationFiles) write(ctx context.Context, a *app, s *simulate.Scenario) (err error) {
	observe := func(o simulate.Observer) error { return s.Observe(ctx, a.seed, 0, o) }
	if f.records != "" {
		err = a.save(ctx, f.records, func(w io.Writer) error { return view.WriteRecords(w, observe) })
	}
	if err == nil && f.snapshots != "" {
		err = a.save(ctx, f.snapshots, func(w io.Writer) error { return view.WriteSnapshots(w, f.monitor, observe) })
	}
	return err
}
