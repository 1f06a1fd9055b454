// Regret measures how far the default fit's model is from the truth, in its mean, its 99th percentile and the
// mean wait that it gives a queue. It compares that with always using the empirical model and, given the path of
// another fitq, with what that one chooses. It prints the table of the manual's page on the choice:
//
//	go run ./benchmarks/regret -old path/to/fitq
//
// With -trials it also writes every fit of every sample, so that other scores can be tried without fitting again.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"log"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/jsonform"
)

// sizes are those of the samples. The large ones are dear and vary little, so only one in every few is drawn.
var sizes = []struct{ n, oneIn int }{{10, 1}, {20, 1}, {50, 1}, {200, 2}, {1000, 4}, {10_000, 12}, {100_000, 24}}

func main() {
	samples := flag.Int("samples", 24, "samples of each law at each small size")
	seed := flag.Uint64("seed", 2, "the seed; the score's weights were chosen with 1")
	old := flag.String("old", "", "the path of another fitq to compare with")
	path := flag.String("trials", "", "a file for every trial, as lines of JSON in which an infinite regret is null")
	flag.Parse()
	log.SetFlags(0)
	record := io.Discard
	if *path != "" {
		file, err := os.Create(*path)
		if err != nil {
			log.Fatal(err)
		}
		record = file
	}
	trials, err := tryAll(*samples, *seed, *old, record)
	if err != nil {
		log.Fatal(err)
	}
	printTable(trials, *old != "")
}

func tryAll(samples int, seed uint64, old string, record io.Writer) (trials []trial, err error) {
	for i := range samples {
		for _, size := range sizes {
			if i%size.oneIn != 0 {
				continue
			}
			for _, t := range truths() {
				s := dist.NewStream(seed, i, fmt.Sprint(t.expression, t.way.name, size.n))
				one, err := try(context.Background(), t, size.n, s, old)
				if err == nil {
					err = writeLine(record, one)
				}
				if err != nil {
					return nil, fmt.Errorf("%d values of %s: %w", size.n, one.Truth, err)
				}
				one.Result = nil // it holds the data
				trials = append(trials, one)
			}
		}
	}
	return trials, nil
}

func writeLine(w io.Writer, t trial) error {
	line, err := jsonform.Marshal(t)
	if err == nil {
		_, err = fmt.Fprintf(w, "%s\n", line)
	}
	return err
}

// A policy is a way to get a model.
type policy struct {
	name   string
	regret func(trial) regret
}

func printTable(trials []trial, withOld bool) {
	policies := []policy{
		{"the default fit", func(t trial) regret { return t.Chosen }},
		{"always empirical", func(t trial) regret { return t.Empirical }},
	}
	if withOld {
		policies = append(policies, policy{"the other fitq", func(t trial) regret { return t.Old }})
	}
	fmt.Printf("%d samples of %d laws. Each cell has the median, and then where the worst tenth starts.\n\n",
		len(trials), len(truths()))
	fmt.Println("| values | model | mean | 99th percentile | wait |\n|---|---|---|---|---|")
	for _, band := range []struct {
		name        string
		least, most int
	}{{"all", 0, math.MaxInt}, {"10 to 20", 10, 20}, {"50 to 200", 50, 200}, {"1,000 to 100,000", 1000, 100_000}} {
		within := slices.DeleteFunc(slices.Clone(trials), func(t trial) bool {
			return t.N < band.least || t.N > band.most
		})
		for _, p := range policies {
			fmt.Printf("| %s | %s | %s |\n", band.name, p.name, strings.Join(p.cells(within), " | "))
		}
	}
}

// cells gives each regret as the percentage by which the larger of the two figures exceeds the smaller.
func (p policy) cells(trials []trial) (cells []string) {
	for figure := range len(regret{}) {
		var misses []float64
		for _, t := range trials {
			misses = append(misses, 100*math.Expm1(p.regret(t)[figure]))
		}
		slices.Sort(misses)
		cells = append(cells, fmt.Sprintf("%.1f%%, %.1f%%", misses[len(misses)/2], misses[len(misses)*9/10]))
	}
	return cells
}
