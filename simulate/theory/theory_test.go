package theory_test

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/simulate/theory"
)

func exponential(mean float64) dist.Distribution { return testkit.Must(dist.Exponential(mean)) }
func constant(value float64) dist.Distribution   { return testkit.Must(dist.Constant(value)) }

// The reference values are mpmath's, at 400 digits, from the textbook's sums and its alternating recursion.
func TestQueuesWithALimit(t *testing.T) {
	for _, c := range []struct {
		model                     string
		rate                      float64
		servers, limit            int
		loss, wait, number, empty float64
	}{
		{"M/M/1000/1000", 950, 1000, 1000, 0.364929368894241, 0, 946.533170995505, 0},
		{"M/M/1000/1500", 1100, 1000, 1500, 9.09090909090909, 0.49, 1490, 0},
		{"M/M/1/10", 1.25, 1, 10, 21.8794286063924, 6.20290249601671, 7.03368573351585, 0.0234928575799056},
		{"M/M/1/7", 1, 1, 7, 12.5, 3, 3.5, 0.125},
		{"M/M/4/20", 3, 4, 20, 0.128136952834149, 0.486388134099145, 4.45345056491047, 0.0378809097579255},
		{"M/D/1/1", 1, 1, 1, 50, 0, 0.5, 0.5},
		{"M/D/1/2", 1, 1, 2, 26.8941421369995, 0.367879441171442, 1, 0.268941421369995},
		{"M/D/1/100", 0.5, 1, 100, 3.15295397481796e-53, 0.5, 0.75, 0.5},
		{"M/D/1/200", 0.95, 1, 200, 7.81194510731215e-9, 9.49999968856823, 9.97499970336058, 0.0500000000742135},
		{"M/D/1/300", 3, 1, 300, 66.6666666666667, 298.645570977041, 299.645570977041, 0},
		{"M/D/1/4", 800, 1, 4, 99.875, 2.99875, 3.99875, 0},
	} {
		t.Run(c.model, func(t *testing.T) {
			service := exponential(1)
			if c.model[2] == 'D' {
				service = constant(1)
			}
			q := theory.Queue{ArrivalRate: c.rate, Service: service, Servers: c.servers, Limit: c.limit}
			r := testkit.Must(q.Solve())
			if r.Model != c.model || r.Approximate || len(r.States()) != c.limit+1 {
				t.Errorf("got %s, approximate %v, with %d states", r.Model, r.Approximate, len(r.States()))
			}
			testkit.Near(t, "loss", r.LossPercent, c.loss, 1e-10)
			testkit.Near(t, "wait", r.WaitMean, c.wait, 1e-10)
			testkit.Near(t, "number", r.NumberMean, c.number, 1e-10)
			testkit.Near(t, "p(0)", r.States()[0], c.empty, 1e-10)
		})
	}
}

// The reference values are mpmath's.
func TestErlangC(t *testing.T) {
	for _, c := range []struct {
		rate               float64
		servers            int
		delayed, wait, p99 float64
	}{
		{0.8, 1, 0.8, 4, 5 * math.Log(100)},
		{1, 2, 1.0 / 3, 1.0 / 3, 5.665960683793},
		{990, 1000, 0.659080421880854, 0.0659080421880854, 4.67584405792275},
		{999.9, 1000, 0.996075123873248, 9.96075123873248, 47.0659810297956},
		{10, 100, 5.4051657578529e-63, 6.00573973094767e-65, 4.60517018598809},
	} {
		r := testkit.Must(theory.Queue{ArrivalRate: c.rate, Service: exponential(1), Servers: c.servers}.Solve())
		testkit.Near(t, r.Model+" chance of waiting", r.WaitProbability, c.delayed, 1e-11)
		testkit.Near(t, r.Model+" wait", r.WaitMean, c.wait, 1e-11)
		testkit.Near(t, r.Model+" 99th percentile", r.SojournP99, c.p99, 1e-11)
	}
}

// The reference values are mpmath's, by quadrature and the textbook's recursion.
func TestStatesOfMG1(t *testing.T) {
	for _, c := range []struct {
		service          dist.Distribution
		wait, p1, p2, pX float64
	}{
		{constant(1), 0.5, 0.3243606353501, 0.1225999612044, 5.804408061668e-6},
		{testkit.Must(dist.Uniform(0.5, 1.5)), 13.0 / 24, 0.3158357495847, 0.1243484941887, 1.082274024137e-5},
		{
			testkit.Must(dist.Discrete([]float64{0.3, 4.1}, []float64{3, 1})),
			4.27 / 1.5, 0.1783301778078, 0.1302089889288, 0.006524661648562,
		},
		{testkit.Must(dist.Pareto(2.5, 1)), 7.5, 0.1849749498556, 0.1443940253494, 0.01914222310601},
	} {
		r, name := testkit.Must(theory.Queue{ArrivalRate: 0.5, Service: c.service}.Solve()), c.service.Spec().String()
		p := r.States()
		testkit.Near(t, name+" wait", r.WaitMean, c.wait, 1e-12)
		testkit.Near(t, name+" p(1)", p[1], c.p1, 1e-9)
		testkit.Near(t, name+" p(2)", p[2], c.p2, 1e-9)
		testkit.Near(t, name+" p(10)", p[10], c.pX, 1e-9)
	}
}

func TestShapeOfTheServiceTimeIsIgnoredWhereItCannotMatter(t *testing.T) {
	service := testkit.Must(dist.Gamma(4, 0.5))
	lossy := testkit.Must(theory.Queue{ArrivalRate: 0.5, Service: service, Servers: 3, Limit: 3}.Solve())
	testkit.Near(t, "Erlang B", lossy.LossPercent, 6.25, 1e-12)
	shared := testkit.Must(theory.Queue{ArrivalRate: 0.35, Service: service, Shared: true}.Solve())
	testkit.Near(t, "shared sojourn", shared.SojournMean, 2/0.3, 1e-12)
	r := testkit.Must(theory.Queue{ArrivalRate: 1.5, Service: service, Servers: theory.Unlimited}.Solve())
	testkit.Near(t, "number", r.NumberMean, 3, 1e-12)
	testkit.Near(t, "p(2)", r.States()[2], 4.5*math.Exp(-3), 1e-12)
	if _, known := r.Metrics()["utilization"]; known {
		t.Error("unlimited servers have a utilization")
	}
}

func TestApproximationsAreLabelled(t *testing.T) {
	// The squared variations are 1/2 and 1/4.
	gaps, service := testkit.Must(dist.Erlang(2, 1)), testkit.Must(dist.Gamma(4, 0.25))
	one := testkit.Must(theory.Queue{Gaps: gaps, Service: service}.Solve())
	two := testkit.Must(theory.Queue{Gaps: gaps, Service: testkit.Must(dist.Affine(service, 2, 0)), Servers: 2}.Solve())
	testkit.Near(t, "Kingman", one.WaitMean, 0.375, 1e-12)
	testkit.Near(t, "Allen-Cunneen", two.WaitMean, 0.375*2/3, 1e-12)
	if !one.Approximate || !two.Approximate || one.Method != "Kingman" || two.Method != "Allen-Cunneen" ||
		one.States() != nil {
		t.Errorf("got %+v and %+v", one, two)
	}
	scaled := testkit.Must(dist.Affine(exponential(2), 1e-3, 0))
	if r := testkit.Must(theory.Queue{Gaps: scaled, Service: exponential(1e-3)}.Solve()); r.Model != "M/M/1" {
		t.Errorf("scaled exponential gaps give %s", r.Model)
	}
}

func TestStatesAgreeWithTheMeans(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		q := theory.Queue{Servers: rapid.IntRange(1, 2000).Draw(t, "servers"), Service: exponential(1)}
		if rapid.Bool().Draw(t, "constant") {
			q.Servers, q.Service = 1, constant(1)
		}
		load := rapid.Float64Range(0.01, 0.95).Draw(t, "load")
		if rapid.Bool().Draw(t, "limited") {
			q.Limit, load = q.Servers+rapid.IntRange(0, 500).Draw(t, "places"), 3*load
		}
		q.ArrivalRate = load * float64(q.Servers)
		r, number := testkit.Must(q.Solve()), 0.0
		p := r.States()
		for n, share := range p {
			number += float64(n) * share
		}
		if !(math.Abs(floats.Sum(p)-1) < 2e-9 && math.Abs(number/r.NumberMean-1) < 1e-6 && floats.Min(p) >= 0) {
			t.Fatalf("%s: the states add up to %v with a mean of %v, not %v",
				r.Model, floats.Sum(p), number, r.NumberMean)
		}
	})
}

func TestRefusals(t *testing.T) {
	one, inTurn := exponential(1), testkit.Must(dist.Sequence([]float64{1, 2}))
	for _, c := range []struct {
		queue theory.Queue
		kind  error
		words string
	}{
		{theory.Queue{ArrivalRate: 2, Service: one, Servers: 2}, theory.ErrUnstable, "load is 1"},
		{theory.Queue{ArrivalRate: 49, Service: exponential(1.0 / 49)}, theory.ErrUnstable, "load is 1"},
		{theory.Queue{ArrivalRate: 1, Service: constant(1), Servers: 2, Limit: 5}, theory.ErrNoFormula, "M/D/2/5"},
		{theory.Queue{ArrivalRate: 0.1, Service: inTurn}, theory.ErrNoFormula, "fixed order"},
		{theory.Queue{ArrivalRate: 1, Service: one, Limit: 1e9}, theory.ErrNoFormula, "1,000,000"},
		{theory.Queue{ArrivalRate: 1, Service: one, Servers: 3, Limit: 2}, nil, "no room"},
		{theory.Queue{ArrivalRate: math.NaN(), Service: one}, nil, "arrival rate"},
		{theory.Queue{ArrivalRate: 1}, nil, "no model"},
		{theory.Queue{ArrivalRate: 1, Service: testkit.Must(dist.Pareto(0.5, 1))}, nil, "mean of +Inf"},
	} {
		_, err := c.queue.Solve()
		testkit.Refuses(t, err, c.words)
		if c.kind != nil && !errors.Is(err, c.kind) {
			t.Errorf("%v is not %v", err, c.kind)
		}
	}
}

func TestPriorities(t *testing.T) {
	classes := []theory.Class{{ArrivalRate: 0.3, Service: exponential(1)}, {ArrivalRate: 0.4, Service: exponential(1)}}
	for preemptive, want := range map[bool][2]float64{false: {2, 1 + 0.7/0.21}, true: {1 / 0.7, 1 / 0.21}} {
		whole, each, err := theory.Priority(classes, preemptive)
		if err != nil {
			t.Fatal(err)
		}
		testkit.Near(t, "first class", each[0].SojournMean, want[0], 1e-12)
		testkit.Near(t, "second class", each[1].SojournMean, want[1], 1e-12)
		testkit.Near(t, "everyone, as in M/M/1", whole.SojournMean, 1/0.3, 1e-12)
	}
	_, _, err := theory.Priority(append(classes, classes[0]), true)
	testkit.Refuses(t, err, "unstable")

	merged := testkit.Must(theory.Merge(classes[0], theory.Class{ArrivalRate: 0.1, Service: constant(5)}))
	testkit.Near(t, "merged rate", merged.ArrivalRate, 0.4, 1e-12)
	testkit.Near(t, "merged service", merged.Service.Mean(), 2, 1e-12)
}

// By hand: the loop doubles the first flow, so the rates are 2 and 2 + 1, and the sojourns 1/(4−2) and 1/(5−3).
func TestJacksonNetwork(t *testing.T) {
	n := theory.Network{
		Stations: []theory.Station{
			{Name: "a", Service: exponential(0.25)}, {Name: "b", Service: exponential(0.2)}, {Name: "unused"},
		},
		Flows: []theory.Flow{{Name: "looping", Rate: 1}, {Name: "direct", Rate: 1, Route: []int{1}}},
		Next:  [][]float64{{0, 1, 0}, {0.5, 0, 0}, {0, 0, 1}},
	}
	r := testkit.Must(n.Solve())
	testkit.Near(t, "number at b", r.Stations[1].NumberMean, 1.5, 1e-12)
	testkit.Near(t, "looping sojourn", r.Flows[0].SojournMean, 2, 1e-12)
	testkit.Near(t, "looping wait", r.Flows[0].WaitMean, 2-0.9, 1e-12)
	testkit.Near(t, "direct sojourn", r.Flows[1].SojournMean, 0.5, 1e-12)
	testkit.Near(t, "number in all", r.Whole.NumberMean, 2.5, 1e-12)

	refused := func(words ...string) {
		t.Helper()
		_, err := n.Solve()
		testkit.Refuses(t, err, words...)
	}
	n.Stations[0].Service = constant(0.25)
	refused(`"a"`, "not exponential")
	n.Next[1][0] = 0.9
	refused(`"a"`, "unstable")
	n.Next[1][0] = 1
	refused("no exit")
	n.Flows[1].Route = []int{3}
	refused("direct", "0 to 2")
}

func TestASwampedServerIsNoMoreThanBusy(t *testing.T) {
	r := testkit.Must(theory.Queue{ArrivalRate: 5, Service: exponential(1), Limit: 2000}.Solve())
	testkit.Within(t, "utilization", r.Utilization, 1, 0)
}

// M/M/1/2 at a load of 1 spends a third of its time in each state, so half of those admitted must wait.
// With priorities, all wait who find the server busy. A shared server has no queue.
func TestChancesOfWaiting(t *testing.T) {
	limited := testkit.Must(theory.Queue{ArrivalRate: 1, Service: exponential(1), Limit: 2}.Solve())
	testkit.Near(t, "with a limit", limited.WaitProbability, 0.5, 1e-12)
	classes := []theory.Class{{ArrivalRate: 0.2, Service: constant(1)}, {ArrivalRate: 0.1, Service: constant(4)}}
	whole, each, err := theory.Priority(classes, false)
	testkit.Near(t, "with priorities", testkit.Must(each, err)[0].WaitProbability, 0.6, 1e-12)
	testkit.Near(t, "utilization", whole.Utilization, 0.6, 1e-12)
	shared := testkit.Must(theory.Queue{ArrivalRate: 0.5, Service: constant(1), Shared: true}.Solve())
	testkit.Near(t, "when shared", shared.WaitProbability, math.NaN(), 0)
}

func TestAShiftedExponentialIsNotM(t *testing.T) {
	service := testkit.Must(dist.Affine(exponential(1), 1, 1)) // E[S²] = 1 + 2²
	r := testkit.Must(theory.Queue{ArrivalRate: 0.25, Service: service}.Solve())
	testkit.Near(t, "wait", r.WaitMean, 0.25*5/(2*0.5), 1e-12)
}

// Two visits by each of 0.25 a second make a load of 0.5, and so each takes 2.
func TestARouteMayComeBack(t *testing.T) {
	r := testkit.Must(theory.Network{
		Stations: []theory.Station{{Service: exponential(1)}}, Flows: []theory.Flow{{Rate: 0.25, Route: []int{0, 0}}},
	}.Solve())
	testkit.Near(t, "sojourn", r.Whole.SojournMean, 4, 1e-12)
}
