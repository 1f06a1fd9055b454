// Coverage simulates systems whose answers are known, with default settings and many seeds, and prints
// the table of docs/trust.md: how often each 95% interval holds the answer, and how often the result warns.
// From the top of the repository:
//
//	go run ./benchmarks/coverage [-seeds 100] [-only REGEXP] [-v]
//
// It fails if a figure is neither covered nor warned of in over 12% of the runs,
// or if over 5% of the runs on the easy systems warn.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"regexp"
	"strings"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
)

const (
	leastHonest = 0.88 // of the runs of a system cover each figure, or warn
	mostAlarms  = 0.05 // of the runs of all the easy systems warn
	// A system that takes over dearArrivals in all its replications gets only one in dearShare of the seeds.
	dearArrivals, dearShare = 8e6, 4
)

// The columns of the table, in which a system has a figure or none.
const (
	mean = iota
	percentile
	loss
	columns
)

// A figure is a metric with its true value.
type figure struct {
	metric string
	truth  float64
}

// A system is a scenario with its known answers. An easy one should give no warning.
type system struct {
	name, scenario string
	figures        [columns]figure
	easy           bool
}

// A score counts the runs of one system.
type score struct {
	runs, warned    int
	arrivals        float64 // in the last run, over all its replications
	covered, misled [columns]int
}

func main() {
	seeds := flag.Int("seeds", 100, "how many times to simulate each system; the dear ones get a quarter")
	only := flag.String("only", "", "a regular expression for the names of the systems to run")
	verbose := flag.Bool("v", false, "show the first run's figures and warnings on standard error")
	flag.Parse()
	chosen, err := regexp.Compile(*only)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("| system | arrivals | seeds | mean | percentile | loss | warned | misled |")
	fmt.Println("|---|--:|--:|--:|--:|--:|--:|--:|")
	var easy score
	var failed []string
	for _, s := range systems() {
		if !chosen.MatchString(s.name) {
			continue
		}
		got, err := s.try(context.Background(), *seeds, *verbose)
		if err != nil {
			log.Fatalf("%s: %v", s.name, err)
		}
		if fmt.Println(s.row(got)); !got.honest() {
			failed = append(failed, s.name)
		}
		if s.easy {
			easy.runs, easy.warned = easy.runs+got.runs, easy.warned+got.warned
		}
	}
	fmt.Printf("\nOf %s runs on the easy systems, %d warned.\n", units.Count(easy.runs), easy.warned)
	if float64(easy.warned) > mostAlarms*float64(easy.runs) {
		failed = append(failed, "the easy systems")
	}
	if failed != nil {
		log.Fatalf("these fall short: %s", strings.Join(failed, "; "))
	}
}

// try simulates the system with the seeds from 1.
func (s system) try(ctx context.Context, seeds int, verbose bool) (got score, err error) {
	scenario, err := simulate.Parse(s.name, []byte(s.scenario))
	if err == nil {
		err = scenario.Resolve(ctx, generate.Loader{})
	}
	for err == nil && got.runs < seeds && (got.arrivals <= dearArrivals || got.runs*dearShare < seeds) {
		var result *simulate.Result
		if result, err = scenario.Simulate(ctx, uint64(got.runs+1), nil); err == nil {
			err = got.add(s, result, verbose && got.runs == 0)
		}
	}
	return got, err
}

func (got *score) add(s system, r *simulate.Result, verbose bool) error {
	warned := datasets.Warned(r.Warnings, datasets.WarnShortRun) || datasets.Warned(r.Warnings, datasets.WarnHeavyTail)
	if got.runs++; warned || s.easy && len(r.Warnings) > 0 {
		got.warned++
	}
	if got.arrivals = r.Metrics[simulate.MetricArrived].Mean * float64(r.Replications); verbose {
		log.Printf("%s: %d replications of %+v %v", s.name, r.Replications, r.Length, r.Warnings)
	}
	for i, f := range s.figures {
		if f.metric == "" {
			continue
		}
		e, err := r.Lookup(f.metric)
		switch {
		case err != nil:
			return err
		case e.Low <= f.truth && f.truth <= e.High:
			got.covered[i]++
		case !warned:
			got.misled[i]++
		}
		if verbose {
			log.Printf("  %s is %.6g, and the run gave %.6g", f.metric, f.truth, e)
		}
	}
	return nil
}

func (got score) worst() int { return max(got.misled[mean], got.misled[percentile], got.misled[loss]) }

func (got score) honest() bool { return float64(got.runs-got.worst()) >= leastHonest*float64(got.runs) }

func (s system) row(got score) string {
	share := func(n int) string { return fmt.Sprintf("%.0f%%", 100*float64(n)/float64(got.runs)) }
	cells := []string{s.name, fmt.Sprintf("%.0f M", got.arrivals/1e6), fmt.Sprint(got.runs)}
	if s.easy {
		cells[0] += " (easy)"
	}
	for i, f := range s.figures {
		if cells = append(cells, ""); f.metric != "" {
			cells[len(cells)-1] = share(got.covered[i])
		}
	}
	return "| " + strings.Join(append(cells, share(got.warned), share(got.worst())), " | ") + " |"
}
