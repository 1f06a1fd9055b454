// Traces measures fitq's traffic models on other people's packet traces, and prints the tables of the
// manual. FITQ_DATA names the folder of docs/measurements.md. From the top of the repository:
//
//	FITQ_DATA=$HOME/measurements go run ./benchmarks/traces
//
// The links and the search for a capacity are this program's own, so a fault in fitq's cannot hide itself.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"

	"github.com/fitq/fitq/fit/traffic"
)

// A table is one of the manual's. Each has a file of its own.
type table struct {
	name, title string
	print       func(ctx context.Context, traces []*trace) error
}

// tables has the figures on traffic that a model has not seen ahead of those on its own trace.
var tables = []table{
	{"ranges", "Held out: the ranges from the first half, against the second half", printRanges},
	{"held-out", "Held out: a model of the first half, against the second half", printHeldOut},
	{"counters", "From counters: a model of each trace's counts per interval, against its packets", printCounters},
	{"in-sample", "In sample: a model of the whole trace, against that trace", printInSample},
	{"users", "Needed capacity for ten users, against ten copies of the trace", printUsers},
}

var (
	onlyTables = flag.String("tables", "", "print only these tables, parted by commas")
	onlyTraces = flag.String("traces", "", "use only the traces whose file names hold one of these words")
	process    = flag.String("process", string(traffic.Auto), "the process to fit; cascade is quicker than auto")
	runs       = flag.Int("runs", 16, "the runs of each model")
	seed       = flag.Uint64("seed", 1, "the seed of every fit and run")
)

func main() {
	flag.Parse()
	if err := printTables(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func printTables(ctx context.Context) error {
	wanted := slices.Clone(tables)
	if *onlyTables != "" {
		wanted = nil
		for name := range strings.SplitSeq(*onlyTables, ",") {
			i := slices.IndexFunc(tables, func(t table) bool { return t.name == name })
			if i < 0 {
				return fmt.Errorf("there is no table %q; main.go lists them", name)
			}
			wanted = append(wanted, tables[i])
		}
	}
	traces, err := loadTraces(ctx, os.Getenv("FITQ_DATA"), strings.Split(*onlyTraces, ","))
	if err != nil {
		return err
	}
	for _, t := range wanted {
		fmt.Printf("\n## %s\n\n", t.title)
		if err := t.print(ctx, traces); err != nil {
			return fmt.Errorf("%s: %w", t.name, err)
		}
	}
	return nil
}
