package simulate_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/simulate"
)

// A scenario in Go: M/M/2 at a load of 0.75.
func Example() {
	gaps, service := &simulate.Input{Text: "exponential(rate=0.5)"}, &simulate.Input{Text: "exponential(mean=3)"}
	s := &simulate.Scenario{
		Sources:  []simulate.Source{{Name: "calls", Arrivals: gaps, To: "desk"}},
		Stations: []simulate.Station{{Name: "desk", Servers: 2, Service: service}},
		Run:      simulate.Run{Customers: 20_000, Replications: 10},
	}
	ctx := context.Background()
	if err := s.Resolve(ctx, generate.Loader{}); err != nil {
		log.Fatal(err)
	}
	result, err := s.Simulate(ctx, 1, nil)
	if err != nil {
		log.Fatal(err)
	}
	wait := result.Metrics[simulate.MetricWaitMean]
	fmt.Printf("simulated: %.2f to %.2f s\n", wait.Low, wait.High)
	fmt.Printf("%s: %.2f s\n", result.Theory.Method, result.Theory.Metrics[simulate.MetricWaitMean])
	// Output:
	// simulated: 3.72 to 4.16 s
	// Erlang C: 3.86 s
}

// A distribution drives a queue: a customer comes every 2 s, and takes 1.5 s.
func ExampleFrom() {
	gaps, _ := dist.Constant(2)
	service, _ := dist.Constant(1.5)
	customers := simulate.Source{Arrivals: simulate.From(gaps)}
	s := simulate.Single(customers, simulate.Station{Service: simulate.From(service)})
	result, err := s.Simulate(context.Background(), 1, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("busy %.0f%% of the time\n", 100*result.Metrics[simulate.MetricUtilization].Mean)
	_, err = result.Lookup("utilisation")
	fmt.Println(err)
	// Output:
	// busy 75% of the time
	// there is no metric "utilisation"; did you mean "utilization"?
}

// A scenario in YAML, watched customer by customer.
func ExampleScenario_Observe() {
	s, err := simulate.Parse("desk.yaml", []byte(`
sources: [{name: callers, arrivals: 2, to: desk}]
stations: [{name: desk, service: 5, patience: 2}]
run: {duration: 10}`))
	ctx := context.Background()
	if err == nil {
		err = s.Resolve(ctx, generate.Loader{})
	}
	if err == nil {
		err = s.Observe(ctx, 1, 0, simulate.Observer{Record: func(r simulate.Record) error {
			fmt.Println(r.Arrival, r.Start, r.Departure, r.Outcome)
			return nil
		}})
	}
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// 2 2 7 served
	// 4 NaN 6 abandoned
	// 6 7 NaN unfinished
	// 8 NaN NaN unfinished
}

// One run of a link: three packets of 1,250 bytes come at once to 1 Mbit/s.
func ExampleLink_Carry() {
	gaps, err := dist.Sequence([]float64{1, 0, 0})
	if err != nil {
		log.Fatal(err)
	}
	sizes, err := dist.Constant(1250)
	if err != nil {
		log.Fatal(err)
	}
	traffic, err := generate.Independent(gaps, sizes)
	if err != nil {
		log.Fatal(err)
	}
	link := simulate.Link{Capacity: 1e6, Packets: 300}
	result, err := link.Carry(context.Background(), traffic, dist.NewStream(1, 0, "traffic"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("mean %.0f ms, longest %.0f ms\n", 1e3*result.Delays.Mean(), 1e3*result.Delays.Max())
	// Output: mean 20 ms, longest 30 ms
}

// Event routines of your own: a machine that runs for 9 hours and then takes 1 to repair.
func ExampleEngine() {
	var (
		engine  simulate.Engine[func()]
		working simulate.Level
		start   func()
	)
	breakDown := func() {
		working.Set(engine.Now(), 0)
		engine.After(1, 0, start)
	}
	start = func() {
		working.Set(engine.Now(), 1)
		engine.After(9, 0, breakDown)
	}
	start()
	if err := engine.Run(context.Background(), 100, func(routine func()) { routine() }); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("it worked %.0f%% of %g hours\n", 100*working.Mean(engine.Now()), engine.Now())
	// Output: it worked 90% of 100 hours
}
