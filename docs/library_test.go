package docs

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"os"
	"regexp"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/fit/diagnose"
	"github.com/fitq/fitq/fit/traffic"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/study"
)

// TestTheGuideShowsWhatIsRun holds each block of library.md to this file, whose examples go test runs.
func TestTheGuideShowsWhatIsRun(t *testing.T) {
	unindented := func(name string) string {
		return regexp.MustCompile(`(?m)^\t+`).ReplaceAllString(string(testkit.Must(os.ReadFile(name))), "")
	}
	source := unindented("library_test.go")
	blocks := regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(unindented("library.md"), -1)
	if len(blocks) == 0 {
		t.Fatal("the guide has no programs")
	}
	for _, block := range blocks {
		if !strings.Contains(source, block[1]) {
			t.Errorf("this is in the guide, but is not run:\n%s", block[1])
		}
	}
}

var ctx = context.Background()

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

type longestOfThree struct{}

func (longestOfThree) CDF(x float64) float64 { return math.Pow(min(max(x, 0), 1), 3) }

func Example_read() {
	data := must(datasets.ReadFile(ctx, "example:air-conditioners", datasets.Options{Column: "hours"}))
	summary := must(diagnose.Summarize(data))
	fmt.Printf("%s of %v values, with a mean of %.1f %s\n", data.Kind(), summary.N, summary.Mean, data.From().Unit)
	// Output: sample of 24 values, with a mean of 64.1 h
}

func Example_fit() {
	data := must(datasets.ReadFile(ctx, "example:horse-kicks", datasets.Options{}))
	result := must(fit.Distributions(ctx, fit.Options{}, data))
	fmt.Println(result.Distribution)
	fmt.Printf("P(X > 2) = %.3f\n", result.Distribution.Survival(2))
	// Output:
	// poisson(mean=0.61)
	// P(X > 2) = 0.024
}

func Example_generate() {
	trace := must(datasets.ReadFile(ctx, "example:loopback", datasets.Options{}))
	fitted := must(traffic.Fit(ctx, traffic.Options{}, trace))

	var csv bytes.Buffer // or a file
	stream := dist.NewStream(1, 0, "packets")
	must(generate.WriteTrace(ctx, &csv, fitted.Model.Traffic, stream, generate.WriteOptions{Count: 1000}))
	fmt.Println(fitted.Process, bytes.Count(csv.Bytes(), []byte("\n")), "lines")
	// Output: cascade 1001 lines
}

func Example_simulate() {
	scenario := simulate.Single(
		simulate.Source{Arrivals: simulate.From(must(dist.Exponential(2)))},
		simulate.Station{Service: simulate.From(must(dist.Exponential(1)))},
	)
	result := must(scenario.Simulate(ctx, 1, nil))
	wait := must(result.Lookup(simulate.MetricWaitMean))
	fmt.Printf("mean wait %.1f s\n", wait.Mean)

	_, err := result.Lookup("wait_maen")
	fmt.Println(err != nil)
	// Output:
	// mean wait 1.0 s
	// true
}

func Example_sweep() {
	scenario := must(simulate.Parse("desk.yaml", []byte(`
sources: [{name: calls, arrivals: exponential(mean=2), to: desk}]
stations: [{name: desk, service: exponential(mean=3)}]`)))
	if err := scenario.Resolve(ctx, traffic.Loader(traffic.LoaderOptions{})); err != nil {
		log.Fatal(err)
	}
	servers := study.Axis{Path: "stations.desk.servers", Values: []string{"3", "4"}}
	grid := must(study.Sweep(ctx, scenario, []study.Axis{servers}, study.Options{}))
	saved := grid.Points[0].Minus(grid.Points[1], simulate.MetricWaitMean)
	fmt.Printf("a fourth server saves %.1f s of waiting\n", saved.Mean)
	// Output: a fourth server saves 0.4 s of waiting
}

func Example_gonum() {
	gaps := must(dist.Adapt(distuv.Exponential{Rate: 0.5}))
	service := must(dist.Adapt(distuv.Gamma{Alpha: 4, Beta: 4}))
	scenario := simulate.Single(
		simulate.Source{Arrivals: simulate.From(gaps)},
		simulate.Station{Service: simulate.From(service)},
	)
	wait := must(must(scenario.Simulate(ctx, 1, nil)).Lookup(simulate.MetricWaitMean))
	fmt.Printf("mean wait %.1f s\n", wait.Mean)
	// Output: mean wait 0.6 s
}

func Example_own() {
	longest := must(dist.Adapt(longestOfThree{}))
	fmt.Printf("mean %.4f, median %.4f\n", longest.Mean(), longest.Quantile(0.5))

	_, err := generate.Model{Process: longest}.Marshal()
	fmt.Println(errors.Is(err, generate.ErrUnsavable))
	// Output:
	// mean 0.7500, median 0.7937
	// true
}
