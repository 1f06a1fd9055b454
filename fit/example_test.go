package fit_test

import (
	"context"
	"fmt"
	"math"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
)

func ExampleDistributions() {
	// Hours between failures of an aircraft's air conditioning (Proschan, 1963).
	hours := &datasets.Sample{Values: []float64{
		50, 44, 102, 72, 22, 39, 3, 15, 197, 188, 79, 88, 46, 5, 5, 36, 22, 139, 210, 97, 30, 23, 13, 14,
	}}
	result, err := fit.Distributions(context.Background(), fit.Options{}, hours)
	if err != nil {
		panic(err)
	}
	fmt.Printf("%s with a mean of %.1f hours\n", result.Chosen, result.Distribution.Mean())
	// Output: exponential with a mean of 64.1 hours
}

// A histogram is fitted by the probability of each bin, so the last may be open.
func ExampleDistributions_histogram() {
	bins := &datasets.Histogram{Bins: []datasets.Bin{
		{Lower: 0, Upper: 1, Count: 212}, {Lower: 1, Upper: 2, Count: 128}, {Lower: 2, Upper: 5, Count: 239},
		{Lower: 5, Upper: 10, Count: 199}, {Lower: 10, Upper: 20, Count: 149},
		{Lower: 20, Upper: math.Inf(1), Count: 73},
	}}
	options := fit.Options{Families: []string{"exponential", "weibull"}}
	result, err := fit.Distributions(context.Background(), options, bins)
	if err != nil {
		panic(err)
	}
	for _, f := range result.Fits {
		fmt.Printf("%s: adequate = %v, df = %d\n", f.Family, f.Adequate, f.ChiSquared.DF)
	}
	// Output:
	// weibull: adequate = true, df = 3
	// exponential: adequate = false, df = 4
}

// Two of the five were still running at 10 hours, so the mean is the 40 hours in all over the 3 failures.
func ExampleDistributions_censored() {
	lives := &datasets.Sample{Values: []float64{4, 7, 9, 10, 10}, Censored: []bool{false, false, false, true, true}}
	options := fit.Options{Families: []string{"exponential"}, Exact: true}
	result, err := fit.Distributions(context.Background(), options, lives)
	if err != nil {
		panic(err)
	}
	mean := result.Fits[0].Params[0]
	fmt.Printf("%s = %.1f, from %.1f to %.1f\n", mean.Name, mean.Value, mean.Low, mean.High)
	// Output: mean = 13.3, from 4.3 to 41.3
}

func ExampleResolution() {
	fmt.Println(fit.Resolution([]float64{0.25, 1.5, 0.75, 3, 2.25, 0.5}))
	// Output: 0.25
}
