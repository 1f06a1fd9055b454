package datasets_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/fitq/fitq/datasets"
)

// The delimiter, the decimal comma and the unit are found in the file.
func ExampleRead() {
	file := strings.NewReader("Kunde;Dauer (min)\n1;1,5\n2;NA\n3;2,25\n")
	data, err := datasets.Read(context.Background(), file, "dauer.csv", datasets.Options{Column: "dauer"})
	if err != nil {
		log.Fatal(err)
	}
	sample := data.(*datasets.Sample)
	fmt.Println(sample.Values, sample.Unit)
	fmt.Println(sample.Origin)
	fmt.Println(sample.Warnings[0].Code)
	// Output:
	// [1.5 2.25] min
	// dauer.csv: CSV with semicolons, column Dauer (min) in min, 2 rows used, 1 skipped
	// skipped-rows
}

func ExampleRead_trace() {
	file := strings.NewReader("arrived,started,left\n23:59:30,23:59:30,00:00:40\n00:00:10,00:00:40,00:01:00\n")
	data, err := datasets.Read(context.Background(), file, "till.csv",
		datasets.Options{Time: "arrived", Size: "left-started"})
	if err != nil {
		log.Fatal(err)
	}
	trace := data.(*datasets.Trace)
	fmt.Println(trace.Gaps, trace.Services())
	// Output: [40] [70 20]
}

func ExampleRead_histogram() {
	file := strings.NewReader("Minutes,Customers\n0-5,12\n5-10,30\n10+,8\nTotal,50\n")
	data, err := datasets.Read(context.Background(), file, "waits.csv", datasets.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, bin := range data.(*datasets.Histogram).Bins {
		fmt.Println(bin.Lower, bin.Upper, bin.Count)
	}
	// Output:
	// 0 5 12
	// 5 10 30
	// 10 +Inf 8
}

func ExampleReadFile() {
	data, err := datasets.ReadFile(context.Background(), "example:coal-disasters", datasets.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(data.Kind(), data.From().Rows, data.From().Unit)
	// Output: sample 190 d
}

func ExampleExamples() {
	for _, example := range datasets.Examples()[:2] {
		fmt.Println(example.Path(), example.Kind)
	}
	// Output:
	// example:loopback trace
	// example:loopback-gaps histogram
}
