package theory_test

import (
	"fmt"
	"log"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/simulate/theory"
)

// Three agents take a call every two minutes, and a call lasts two minutes.
func ExampleQueue_Solve() {
	call, err := dist.Exponential(120)
	if err != nil {
		log.Fatal(err)
	}
	r, err := theory.Queue{ArrivalRate: 1.0 / 120, Service: call, Servers: 3}.Solve()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s by %s: %.1f%% wait, and the mean wait is %.2f s\n",
		r.Model, r.Method, 100*r.WaitProbability, r.WaitMean)
	// Output: M/M/3 by Erlang C: 9.1% wait, and the mean wait is 5.45 s
}
