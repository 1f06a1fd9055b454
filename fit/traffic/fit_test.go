package traffic

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/testkit"
)

const twoSizes = "discrete(values=[64, 1500])"

func drawn(expression string, n int, seed uint64) []float64 {
	values := make([]float64, n)
	testkit.Must(generate.Parse(expression)).Process.Sampler(dist.NewStream(seed, 0, expression)).Fill(values)
	return values
}

// traceOf has n arrivals, given as gaps. sizes may be empty.
func traceOf(gaps, sizes string, n int, seed uint64) *datasets.Trace {
	t := &datasets.Trace{Gaps: drawn(gaps, n, seed)}
	if t.Times = floats.CumSum(make([]float64, n), t.Gaps); sizes != "" {
		t.Sizes = drawn(sizes, n, seed)
	}
	return t
}

// stamped is t as a clock with this tick records it.
func stamped(t *datasets.Trace, tick float64) *datasets.Trace {
	s := &datasets.Trace{Sizes: t.Sizes}
	for i, time := range t.Times {
		if s.Times = append(s.Times, tick*(math.Floor(time/tick)-math.Floor(t.Times[0]/tick))); i > 0 {
			s.Gaps = append(s.Gaps, s.Times[i]-s.Times[i-1])
		}
	}
	return s
}

// quickly asks for a process, and spends little on the distribution of the gaps.
func quickly(process Process) Options {
	return Options{Process: process, Gaps: fit.Options{Families: []string{"exponential"}, Bootstrap: fit.NoBootstrap}}
}

func argsOf(r *Result) dist.Args {
	if gaps, _, ok := generate.Parts(r.Model.Traffic); ok {
		return gaps.Spec().Args
	}
	return r.Model.Process.Spec().Args
}

func TestAutoKeepsTheSimplestThatWillDo(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: fits every process to each of several traces")
	}
	const n = 4000
	trains := traceOf("onoff(on=pareto(shape=1.4, min=0.01), off=exponential(mean=0.1), "+
		"gaps=uniform(min=0.001, max=0.002))", twoSizes, n, 1)
	for name, c := range map[string]struct {
		trace *datasets.Trace
		want  Process
	}{
		"Poisson":                  {traceOf("exponential(rate=100)", twoSizes, n, 1), Independent},
		"Poisson in whole seconds": {stamped(traceOf("exponential(rate=2)", "", n, 1), 1), Independent},
		"periodic":                 {traceOf("constant(value=0.02)", "constant(value=200)", n, 1), Independent},
		"switching":                {traceOf("mmpp(rates=[1, 30], generator=[[-1, 1], [3, -3]])", "", n, 1), MMPP},
		"rush hour":                {traceOf("nhpp(rates=[1, 2, 8, 3, 1], step=300)", "", n, 1), NHPP},
		"one busy spell":           {traceOf("nhpp(rates=[2, 2, 5, 2], step=360)", "", n, 1), NHPP},
		"trains of packets":        {trains, Cascade},
	} {
		r := testkit.Must(Fit(t.Context(), Options{Gaps: fit.Options{Bootstrap: fit.NoBootstrap}}, c.trace))
		if r.Process != c.want {
			t.Errorf("%s: chose %s, want %s, of %+v", name, r.Process, c.want, r.Candidates)
		}
	}
}

func TestAutoLeavesAFewArrivalsIndependent(t *testing.T) {
	r := testkit.Must(Fit(t.Context(), quickly(Auto), traceOf("exponential(mean=1)", "", leastArrivals-1, 1)))
	if r.Process != Independent || r.Candidates != nil {
		t.Errorf("chose %s of %v", r.Process, r.Candidates)
	}
}

func TestIndependentGivesOnlyTheSizesSeen(t *testing.T) {
	trace := traceOf("exponential(mean=2)", "discrete(values=[64, 576, 1500], weights=[7, 4, 1])", 3000, 1)
	r := testkit.Must(Fit(t.Context(), quickly(Independent), trace))
	testkit.Near(t, "rate", r.Model.Traffic.Rate(), 3000/trace.Times[2999], 1e-6)
	testkit.Near(t, "mean size", r.Model.Traffic.MeanSize(), floats.Sum(trace.Sizes)/3000, 1e-6)
	made := testkit.Must(record(t.Context(), r.Model.Traffic, 5000, true, dist.NewStream(1, 0, "test")))
	if got := slices.Compact(slices.Sorted(slices.Values(made.sizes))); !slices.Equal(got, []float64{64, 576, 1500}) {
		t.Errorf("the sizes are %v", got)
	}
}

func TestMMPPRecoversItsParameters(t *testing.T) {
	for name, c := range map[string]struct {
		trace          *datasets.Trace
		rates, leaving []float64
	}{
		"two states": {traceOf("mmpp(rates=[2, 30], generator=[[-0.5, 0.5], [1, -1]])", "", 50_000, 1),
			[]float64{2, 30}, []float64{0.5, 1}},
		"rounded times": {
			stamped(traceOf("mmpp(rates=[2, 30], generator=[[-0.5, 0.5], [1, -1]])", "", 30_000, 1), 0.02),
			[]float64{2, 30}, []float64{0.5, 1},
		},
		"three states, in microseconds": {
			traceOf("mmpp(rates=[1e6, 1e7, 1e8], generator=[[-1e5, 1e5, 0], [2e5, -5e5, 3e5], [0, 3e6, -3e6]])", "",
				40_000, 1),
			[]float64{1e6, 1e7, 1e8}, []float64{1e5, 5e5, 3e6},
		},
	} {
		args := argsOf(testkit.Must(Fit(t.Context(), quickly(MMPP), c.trace)))
		if len(args.List("rates")) != len(c.rates) {
			t.Fatalf("%s: the rates are %v", name, args.List("rates"))
		}
		for i, rate := range args.List("rates") {
			testkit.Near(t, name+": rate", rate, c.rates[i], 0.06)
			testkit.Near(t, name+": rate of leaving", -args.Matrix("generator")[i][i], c.leaving[i], 0.15)
		}
	}
}

func TestGaussMarkovRecoversItsParameters(t *testing.T) {
	const model = "gauss_markov(mean=20, sd=2, alpha=0.7)"
	for _, data := range []datasets.Data{&datasets.Sample{Values: drawn(model, 20_000, 1)},
		traceOf(model, "", 20_000, 2)} {
		r := testkit.Must(Fit(t.Context(), quickly(GaussMarkov), data))
		testkit.Near(t, "mean", argsOf(r).Number("mean"), 20, 0.01)
		testkit.Near(t, "sd", argsOf(r).Number("sd"), 2, 0.03)
		testkit.Within(t, "alpha", argsOf(r).Number("alpha"), 0.7, 0.02)
	}
	steps := &datasets.Sample{Values: drawn("sequence(values=[0, 0, 9, 9])", 400, 1)}
	r := testkit.Must(Fit(t.Context(), quickly(GaussMarkov), steps))
	if !datasets.Warned(r.Warnings, "dependence") || !datasets.Warned(r.Warnings, "truncated") {
		t.Errorf("a square wave passes for Gauss-Markov: %v", r.Warnings)
	}
}

func TestBlocksSayThatTheyHoldTheTrace(t *testing.T) {
	r := testkit.Must(Fit(t.Context(), quickly(Blocks), traceOf("exponential(mean=1)", twoSizes, 200, 1)))
	if !datasets.Warned(r.Warnings, "whole-trace") {
		t.Errorf("the warnings are %v", r.Warnings)
	}
}

func TestSeveralTracesAreSeparatePeriods(t *testing.T) {
	first := &datasets.Trace{Times: []float64{0, 1, 3}, Gaps: []float64{1, 2}, Sizes: []float64{1, 2, 3}}
	second := &datasets.Trace{Times: []float64{0, 4}, Gaps: []float64{4}, Sizes: []float64{4, 5}}
	want := &datasets.Trace{Times: []float64{0, 1, 3, 3, 7}, Gaps: []float64{1, 2, 4},
		Sizes: []float64{1, 2, 3, 4, 5}, Periods: []int{3}}
	if got, _ := joined([]datasets.Data{first, second}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}

func TestFitRefusals(t *testing.T) {
	short, counts := traceOf("exponential(mean=1)", "", 20, 1), &datasets.Sample{Values: []float64{3, -1, 2}}
	for words, c := range map[string]struct {
		Options
		data datasets.Data
	}{
		"did you mean":          {Options{Process: "cascad"}, short},
		"not to mmpp":           {Options{Process: MMPP, Period: 60}, short},
		"whole number of steps": {Options{Process: NHPP, Period: 60, Step: 7}, short},
		"the limit is 10,080":   {Options{Process: NHPP, Period: day, Step: 1}, short},
		"at least 50 arrivals":  {quickly(Cascade), short},
		"at one instant":        {Options{}, traceOf("constant(value=0)", "", 100, 1)},
		"needs a trace":         {Options{Process: MMPP}, counts},
		"Options.Step=3600":     {Options{Process: NHPP}, counts},
		"negative":              {Options{Process: NHPP, Step: 1}, counts},
		"at least 10 values":    {Options{Process: GaussMarkov}, counts},
	} {
		_, err := Fit(t.Context(), c.Options, c.data)
		testkit.Refuses(t, err, words)
	}
}

func TestFitStopsWithItsContext(t *testing.T) {
	for steps := range int64(3) {
		ctx, cancel := context.WithCancel(t.Context())
		o := quickly(Auto)
		o.Gaps.Progress = func(done, _ int64) {
			if done == steps {
				cancel()
			}
		}
		if _, err := Fit(ctx, o, traceOf("exponential(mean=1)", "", 200, 1)); !errors.Is(err, context.Canceled) {
			t.Errorf("after %d steps: %v", steps, err)
		}
		cancel()
	}
}

func BenchmarkFit(b *testing.B) {
	trace := stamped(traceOf("onoff(on=pareto(shape=1.4, min=0.01), off=exponential(mean=0.1), "+
		"gaps=gamma(shape=3, scale=5e-4))", "packet_mix()", 200_000, 1), 1e-6)
	for _, process := range []Process{Auto, Independent, NHPP, MMPP, Cascade} {
		b.Run(string(process), func(b *testing.B) {
			for b.Loop() {
				testkit.Must(Fit(b.Context(), Options{Process: process}, trace))
			}
		})
	}
}
