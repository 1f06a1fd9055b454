package theory_test

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/warn"
	"github.com/fitq/fitq/simulate/theory"
)

func law(expression string) dist.Distribution {
	return testkit.Must(generate.Parse(expression)).Process.(dist.Distribution)
}

func wantFigures(t *testing.T, r theory.Result, tolerance float64, want map[string]float64) {
	t.Helper()
	for name, x := range want {
		got, ok := r.Metrics()[name]
		if !ok {
			t.Errorf("%s has no %s", r.Model, name)
		}
		testkit.Near(t, r.Model+" "+name, got, x, tolerance)
	}
}

// The waits are from SciPy: the root of σ = E[e^(−(1−σ)·gap)], and for several servers the chain of
// the numbers that arrivals find, solved as a linear system.
func TestRenewalArrivalsAreExact(t *testing.T) {
	for _, c := range []struct {
		gaps    string
		servers int
		wait    float64
	}{
		{"pareto(shape=1.5, min=1)", 1, 0.4032765366},
		{"1.25", 1, 1.69273084},
		{"gamma(shape=0.2, scale=10)", 1, 4.154147135},
		{"0.25", 5, 0.1947073102},
		{"discrete(values=[0, 0.1, 2], weights=[1, 2, 1])", 3, 0.9007036629},
	} {
		r := testkit.Must(theory.Queue{Gaps: law(c.gaps), Service: exponential(1), Servers: c.servers}.Solve())
		if testkit.Near(t, c.gaps, r.WaitMean, c.wait, 1e-7); r.Approximate || r.Warnings != nil {
			t.Errorf("%s gives %+v", c.gaps, r)
		}
	}
}

// A mixture hides that the gaps are exponential. At 4 erlangs, a term of Takács's sum is 0/0.
func TestRenewalArrivalsAgreeWithErlangC(t *testing.T) {
	for _, c := range []struct {
		offered float64
		servers int
	}{{0.999, 1}, {4, 7}, {4.5, 7}, {950, 1000}} {
		gaps := testkit.Must(dist.Mixture([]dist.Distribution{exponential(1)}, nil))
		general := theory.Queue{Gaps: gaps, Service: exponential(c.offered), Servers: c.servers}
		markov := theory.Queue{ArrivalRate: 1, Service: exponential(c.offered), Servers: c.servers}
		wantFigures(t, testkit.Must(general.Solve()), 1e-6, testkit.Must(markov.Solve()).Metrics())
	}
}

func TestTwoMomentsOfTheGapsGiveOnlyAnApproximation(t *testing.T) {
	k := testkit.Must(theory.ParseKendall("G/M/1"))
	if r := testkit.Must(k.Solve(theory.Times{Mean: 2, CV: new(2.0)}, theory.Times{Mean: 1})); !r.Approximate {
		t.Errorf("got %+v", r)
	}
}

func TestErlangA(t *testing.T) {
	// With patience as long as a service the number present is Poisson, so the share who give up is P(N = 10).
	q := theory.Queue{ArrivalRate: 10, Service: exponential(1), Servers: 10, PatienceMean: 1}
	poisson := math.Exp(-10) * 1e10 / 3628800
	wantFigures(t, testkit.Must(q.Solve()), 1e-12,
		map[string]float64{"abandon_percent": 100 * poisson, "number_mean": 10, "utilization": 1 - poisson})

	// The states are as 1 : 1 : 1/2. Half of those who wait are served, after a time of rate 2.
	q = theory.Queue{ArrivalRate: 1, Service: exponential(1), Limit: 2, PatienceMean: 1}
	wantFigures(t, testkit.Must(q.Solve()).WithServiceLevel(1).WithPercentiles(90), 1e-12, map[string]float64{
		"loss_percent": 20, "abandon_percent": 20, "wait_mean": 1.0 / 6, "queue_mean": 0.2,
		"service_level_percent": 60 - 20*math.Exp(-2), "wait_p90": math.Log(10.0/3) / 2,
	})

	// SciPy integrated the density of the offered wait (Baccelli and Hebuterne, 1981) for this overload.
	q = theory.Queue{ArrivalRate: 130, Service: exponential(1), Servers: 100, PatienceMean: 2}
	wantFigures(t, testkit.Must(q.Solve()).WithServiceLevel(0.5), 1e-8, map[string]float64{
		"abandon_percent": 23.077048921, "wait_mean": 0.51973665493, "service_level_percent": 34.537521849,
	})
}

func TestServiceLevelsAndPercentiles(t *testing.T) {
	// M/M/1 at a load of 0.5 has P(W > t) = e^(−t/2)/2, and exponential sojourns of mean 2.
	r := testkit.Must(theory.Queue{ArrivalRate: 0.5, Service: exponential(1)}.Solve())
	wantFigures(t, r.WithServiceLevel(2).WithPercentiles(40, 95), 1e-12, map[string]float64{
		"service_level_percent": 100 - 50/math.E, "wait_p40": 0, "wait_p95": 2 * math.Log(10),
		"sojourn_p95": 2 * math.Log(20),
	})
	// M/M/1/3 at a load of 1: a quarter each wait for 0, 1 and 2 services, and a quarter are lost.
	r = testkit.Must(theory.Queue{ArrivalRate: 1, Service: exponential(1), Limit: 3}.Solve())
	wantFigures(t, r.WithServiceLevel(1), 1e-12, map[string]float64{"service_level_percent": 75 - 75/math.E})
	// Its sojourns take 1, 2 or 3 services, so P(T > t) = e^(−t)·(1 + 2t/3 + t²/6).
	p99 := r.WithPercentiles(99).SojournP99
	testkit.Near(t, "the share past the 99th percentile", math.Exp(-p99)*(1+2*p99/3+p99*p99/6), 0.01, 1e-8)

	// Erlang's series for M/D/1: P(W ≤ t) = (1 − ρ)·Σ e^(λ(t−k))·(−λ(t−k))^k/k!, for k up to t.
	r = testkit.Must(theory.Queue{ArrivalRate: 0.5, Service: constant(1)}.Solve())
	level := 50 * (math.Exp(1.25) - 0.75*math.Exp(0.75) + math.Exp(0.25)/32)
	wantFigures(t, r.WithServiceLevel(2.5).WithPercentiles(75), 1e-8, map[string]float64{
		"service_level_percent": level, "wait_p75": 2 * math.Log(1.5), "sojourn_p75": 1 + 2*math.Log(1.5),
	})
}

func TestAFigureWithNoFormulaIsNullAndWarns(t *testing.T) {
	plain := testkit.Must(theory.Queue{ArrivalRate: 0.5, Service: law("uniform(min=0, max=1)")}.Solve())
	r := plain.WithServiceLevel(1)
	text := string(testkit.Must(json.Marshal(r)))
	if !strings.Contains(text, `"service_level_percent":null`) || !datasets.Warned(r.Warnings, warn.NoFormula) ||
		plain.Warnings != nil {
		t.Errorf("got %s", text)
	}
}

func TestTheWaitIsInfiniteOnlyWhereThatIsTrue(t *testing.T) {
	heavy := law("pareto(shape=1.5, min=1)") // of mean 3
	for _, c := range []struct {
		queue theory.Queue
		says  string
	}{
		{theory.Queue{ArrivalRate: 1, Service: heavy, Servers: 10}, "is finite"},
		{theory.Queue{ArrivalRate: 2.5, Service: heavy, Servers: 10}, "is finite"},
		{theory.Queue{ArrivalRate: 8.0 / 3, Service: heavy, Servers: 10}, "may or may not"},
		{theory.Queue{ArrivalRate: 2.8, Service: heavy, Servers: 10}, "is infinite"},
		{theory.Queue{Gaps: constant(4), Service: heavy}, "is infinite"},
		{theory.Queue{Gaps: heavy, Service: constant(2)}, "is finite"},
	} {
		r := testkit.Must(c.queue.Solve())
		if len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0].Message, c.says) ||
			math.IsInf(r.WaitMean, 1) != (c.says == "is infinite") {
			t.Errorf("%s at a load of %v waits %v, and warns %v", r.Model, r.Utilization, r.WaitMean, r.Warnings)
		}
	}
}

func TestClockworkIsStableAtFullLoad(t *testing.T) {
	r := testkit.Must(theory.Queue{Gaps: constant(0.1), Service: constant(0.3), Servers: 3}.Solve())
	wantFigures(t, r, 1e-12, map[string]float64{"wait_mean": 0, "utilization": 1, "number_mean": 3})
}

func TestTailIndex(t *testing.T) {
	const pareto = "pareto(shape=2.5, min=1)"
	for expression, want := range map[string]float64{
		"3 + 2 * " + pareto: 2.5, "truncated(of=" + pareto + ", min=5)": 2.5,
		"truncated(of=" + pareto + ", max=5)": math.Inf(1), "lognormal(mu=0, sigma=3)": math.Inf(1),
		"mixture(parts=[1, " + pareto + ", lomax(shape=1.1, scale=1)], weights=[1, 1, 0])": 2.5,
		"generalized_pareto(shape=0.25, scale=1)":                                          4,
		"generalized_pareto(shape=0, scale=1)":                                             math.Inf(1),
		"burr(c=2, k=3, scale=1)":                                                          6,
		"pearson6(alpha=9, beta=3, scale=1)":                                               3,
		"zipf(exponent=4)":                                                                 3,
	} {
		if got := theory.TailIndex(law(expression)); got != want {
			t.Errorf("%s has the index %v, want %v", expression, got, want)
		}
	}
}

// lomaxCDF is the law with the survival function (1 + x)^−α, given by its CDF alone.
type lomaxCDF float64

func (alpha lomaxCDF) CDF(x float64) float64 { return 1 - math.Pow(1+max(x, 0), -float64(alpha)) }

func TestTailIndexOfAnAdaptedLaw(t *testing.T) {
	for d, want := range map[interface{ CDF(float64) float64 }]float64{
		distuv.Pareto{Xm: 1, Alpha: 0.8}:  0.8,
		distuv.Pareto{Xm: 1, Alpha: 1.5}:  1.5,
		distuv.Pareto{Xm: 3, Alpha: 2}:    2,
		distuv.Pareto{Xm: 3, Alpha: 2.5}:  2.5,
		lomaxCDF(1.25):                    1.25,
		distuv.LogNormal{Sigma: 3}:        math.Inf(1),
		distuv.Weibull{K: 0.3, Lambda: 1}: math.Inf(1),
		distuv.Poisson{Lambda: 3}:         math.Inf(1),
		distuv.Poisson{Lambda: 0.01}:      math.Inf(1),
	} {
		if got := theory.TailIndex(testkit.Must(dist.Adapt(d))); got != want {
			t.Errorf("%T%v has the index %v, want %v", d, d, got, want)
		}
	}
}

// threePoints is a law of a user's own. Mirror images about 10 with the median 10 print alike once adapted.
type threePoints struct{ low, high, lowShare, highShare float64 }

func (d threePoints) CDF(x float64) float64 {
	switch {
	case x < d.low:
		return 0
	case x < 10:
		return d.lowShare
	case x < d.high:
		return 1 - d.highShare
	}
	return 1
}

func TestMergeKeepsApartLawsThatPrintAlike(t *testing.T) {
	a := testkit.Must(dist.Adapt(threePoints{8, 14, 0.25, 0.125}))
	b := testkit.Must(dist.Adapt(threePoints{6, 12, 0.125, 0.25}))
	classes := []theory.Class{{ArrivalRate: 1, Service: a}, {ArrivalRate: 1, Service: b}}
	merged := testkit.Must(theory.Merge(classes...))
	testkit.Near(t, "the share up to 7", merged.Service.CDF(7), 0.0625, 1e-12)
}
