package traffic_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit/traffic"
	"github.com/fitq/fitq/generate"
)

func loopback() *datasets.Trace {
	data, err := datasets.ReadFile(context.Background(), "example:loopback", datasets.Options{})
	if err != nil {
		log.Fatal(err)
	}
	trace, _ := data.(*datasets.Trace)
	return trace
}

func ExampleFit() {
	ctx, trace := context.Background(), loopback()
	fitted, err := traffic.Fit(ctx, traffic.Options{}, trace)
	if err != nil {
		log.Fatal(err)
	}
	checked, err := traffic.Validate(ctx, trace, fitted.Model.Traffic, traffic.ValidateOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(fitted.Process, checked.Verdict)
	// Output: cascade good
}

func ExampleFit_counts() {
	calls := &datasets.Sample{Values: []float64{12, 58, 31, 8, 62, 29}} // two days, in shifts of 8 hours
	fitted, err := traffic.Fit(context.Background(), traffic.Options{Process: traffic.NHPP, Step: 8 * 3600}, calls)
	if err != nil {
		log.Fatal(err)
	}
	for _, rate := range fitted.Profile.Rates {
		fmt.Printf("%.2f an hour\n", 3600*rate)
	}
	// Output:
	// 1.25 an hour
	// 7.50 an hour
	// 3.75 an hour
}

// Poisson arrivals at the right rate are far too kind to a link.
func ExampleValidate() {
	poisson, err := generate.Parse("exponential(rate=609)")
	if err != nil {
		log.Fatal(err)
	}
	arrivals, err := poisson.Arrivals(nil)
	if err != nil {
		log.Fatal(err)
	}
	checked, err := traffic.Validate(context.Background(), loopback(), arrivals,
		traffic.ValidateOptions{Loads: []float64{0.7}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %.2f of the trace's mean delay\n", checked.Verdict, checked.Rows[0].Delay.Ratio())
	// Output: poor: 0.01 of the trace's mean delay
}
