package empirical_test

import (
	"fmt"
	"log"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/empirical"
)

func ExampleNew() {
	minutes := &datasets.Sample{Values: []float64{16, 5, 28, 10, 22, 13}}
	model, err := empirical.New(minutes, empirical.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("median:", model.Distribution.Quantile(0.5))
	fmt.Println(model.Note())
	// Output:
	// median: 14.5
	// The model never exceeds 28, so it cannot produce rarer extremes. Its mean, 15.5, is 1.1% below the data's 15.67.
}

func ExampleNew_histogram() {
	bins := &datasets.Histogram{Bins: []datasets.Bin{
		{Lower: 10, Upper: 20, Count: 1}, {Lower: 20, Upper: 40, Count: 3},
	}}
	model, err := empirical.New(bins, empirical.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(model.Distribution.Spec())
	// Output: piecewise(values=[10, 20, 40], cdf=[0, 0.25, 1])
}

func ExamplePiecewise() {
	law, _ := empirical.Piecewise([]float64{10, 20, 40}, []float64{0, 0.25, 1})
	fmt.Println(law)
	// Output: piecewise(values=[10, 20, 40], cdf=[0, 0.25, 1])
}
