package cli

import (
	"context"
	"encoding/csv"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/gocarina/gocsv"
	"github.com/spf13/cobra"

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
	flags.StringVar(&f.records, "records", "", "write a row for each arrival of the first replication to this CSV `file`")
	flags.StringVar(&f.snapshots, "snapshots", "", "write the number at each station, at every --monitor, to this CSV `file`")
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

type recordRow struct {
	Source    string `csv:"source"`
	Arrival   string `csv:"arrival"`
	Start     string `csv:"start"`
	Departure string `csv:"departure"`
	Outcome   string `csv:"outcome"`
}

type snapshotRow struct {
	Time    string `csv:"time"`
	Station string `csv:"station"`
	Number  int    `csv:"number"`
}

// write runs the first replication again for each file, so that none of it has to be kept in memory.
func (f *simulationFiles) write(ctx context.Context, a *app, s *simulate.Scenario) error {
	err := saveRows(ctx, a, f.records, func(add func(recordRow) error) error {
		return s.Observe(ctx, a.seed, 0, simulate.Observer{Record: func(r simulate.Record) error {
			return add(recordRow{cellText(r.Source), cellNumber(r.Arrival), cellNumber(r.Start), cellNumber(r.Departure), string(r.Outcome)})
		}})
	})
	if err != nil {
		return err
	}
	return saveRows(ctx, a, f.snapshots, func(add func(snapshotRow) error) error {
		return s.Observe(ctx, a.seed, 0, simulate.Observer{Monitor: f.monitor, Snapshot: func(shot simulate.Snapshot) error {
			// Fifteen digits turn 3 × 0.1 back into the 0.3 that was meant.
			return add(snapshotRow{strconv.FormatFloat(shot.Time, 'g', 15, 64), cellText(shot.Station), shot.Number})
		}})
	})
}

// saveRows streams the rows that produce adds to a CSV file, unless path is empty.
func saveRows[Row any](ctx context.Context, a *app, path string, produce func(add func(Row) error) error) error {
	if path == "" {
		return nil
	}
	return a.save(ctx, path, func(w io.Writer) error {
		out, rows := csv.NewWriter(w), make([]Row, 0, 1024)
		flush := func() error {
			defer func() { rows = rows[:0] }()
			return gocsv.MarshalCSVWithoutHeaders(rows, out)
		}
		if err := gocsv.MarshalCSV(rows, out); err != nil {
			return err
		}
		err := produce(func(row Row) error {
			if rows = append(rows, row); len(rows) < cap(rows) {
				return nil
			}
			return flush()
		})
		if err != nil {
			return err
		}
		return flush()
	})
}

// cellNumber writes a number exactly, and one that is undefined as an empty cell.
func cellNumber(x float64) string {
	if math.IsNaN(x) {
		return ""
	}
	if size := math.Abs(x); size >= 1e-6 && size < 1e15 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// cellText keeps a spreadsheet from taking a user's text for a formula.
func cellText(text string) string {
	if strings.IndexAny(text, "=+-@\t\r") == 0 {
		return "'" + text
	}
	return text
}
