package study_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/empirical"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/study"
)

// desk takes a call every 2 s, of 3 s each.
func desk() *simulate.Scenario {
	s, err := simulate.Parse("desk.yaml", []byte(`
sources: [{name: calls, arrivals: exponential(mean=2), to: desk}]
stations: [{name: desk, servers: 2, service: exponential(mean=3)}]
run: {customers: 5000}`))
	if err == nil {
		err = s.Resolve(context.Background(), generate.Loader{})
	}
	if err != nil {
		log.Fatal(err)
	}
	return s
}

func ExampleSweep() {
	servers := study.Axis{Path: "stations.desk.servers", Values: []string{"3", "4"}}
	grid, err := study.Sweep(context.Background(), desk(), []study.Axis{servers}, study.Options{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	saved := grid.Points[0].Minus(grid.Points[1], "wait_mean")
	fmt.Printf("a fourth server saves %.1f s of waiting; beyond doubt: %t\n", saved.Mean, saved.Low > 0)
	// Output: a fourth server saves 0.4 s of waiting; beyond doubt: true
}

func ExampleSensitivity() {
	probe := study.Probe{Metric: "throughput", Change: 0.05}
	found, err := study.Sensitivity(context.Background(), desk(), probe, study.Options{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	for _, effect := range found.Inputs {
		fmt.Println(effect.Input, effect.Verdict)
	}
	// Output:
	// sources.calls.arrivals proportional
	// stations.desk.service low
}

func ExampleSolve() {
	servers := study.Range{Path: "stations.desk.servers", Low: 1, High: 10}
	targets := []study.Target{{Metric: "wait_mean", Bound: 0.2}}
	found, err := study.Solve(context.Background(), desk(), servers, targets, study.Options{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(found.Best.Value, "servers")
	// Output: 4 servers
}

func ExampleUncertainty() {
	measured := &datasets.Sample{Values: []float64{0.4, 2.9, 1.2, 0.7, 3.8, 1.9, 0.3, 2.2, 1.1, 1.6, 0.9, 2.5}}
	model, _, err := generate.Empirical(measured, empirical.Options{})
	if err != nil {
		log.Fatal(err)
	}
	s := desk()
	s.Stations[0].Service.Model = model
	result, doubt, err := study.Uncertainty(context.Background(), s, 40, study.Options{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	wide, narrow := result.Metrics["wait_mean"], doubt.AsFitted["wait_mean"]
	fmt.Println("twelve values make the interval over ten times as wide:",
		wide.High-wide.Low > 10*(narrow.High-narrow.Low))
	// Output: twelve values make the interval over ten times as wide: true
}
