// Library fits a traffic model to a trace, generates packets from it and simulates a link.
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/fit/traffic"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/simulate"
)

func main() {
	const seed = 1
	ctx := context.Background()

	trace := must(datasets.ReadFile(ctx, "example:loopback", datasets.Options{}))
	fitted := must(traffic.Fit(ctx, traffic.Options{}, trace))
	fmt.Println(fitted.Verdict)

	stream := dist.NewStream(seed, 0, "packets")
	must(generate.WriteTrace(ctx, os.Stdout, fitted.Model.Traffic, stream, generate.WriteOptions{Count: 3}))

	scenario := simulate.Scenario{
		Sources:  []simulate.Source{{Name: "web", Traffic: &simulate.Input{Model: fitted.Model}, To: "uplink"}},
		Stations: []simulate.Station{{Name: "uplink", Capacity: 10e6}},
	}
	result := must(scenario.Simulate(ctx, seed, nil))
	delay := must(result.Link().Lookup(simulate.MetricDelayMeanMs))
	fmt.Printf("mean delay %.4g ms, from %.4g to %.4g\n", delay.Mean, delay.Low, delay.High)
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
