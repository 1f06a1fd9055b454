package generate

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/testkit"
)

func valuesOf(expression string, n int) []float64 {
	values := make([]float64, n)
	mustParse(expression).Process.Sampler(dist.NewStream(1, 0, "test")).Fill(values)
	return values
}

func lagged(values []float64, lag int) float64 {
	return stat.Correlation(values[lag:], values[:len(values)-lag], nil)
}

// countsIn is the number of arrivals in each whole window of time.
func countsIn(gaps []float64, window float64) []float64 {
	times := floats.CumSum(make([]float64, len(gaps)), gaps)
	counts := make([]float64, int(times[len(times)-1]/window)+1)
	for _, time := range times {
		counts[int(time/window)]++
	}
	return counts[:len(counts)-1]
}

func dispersion(counts []float64) float64 {
	mean, variance := stat.MeanVariance(counts, nil)
	return variance / mean
}

// mapMoments are the mean, squared coefficient of variation and lag-1 correlation of the gaps of a
// two-state MAP: with M = (−D0)⁻¹, P = M·D1 and π = π·P, E X = πM1, E X² = 2πM²1 and E X₀X₁ = πMPM1.
func mapMoments(d0, d1 []float64) (mean, scv, lag1 float64) {
	var m, p mat.Dense
	m.Scale(-1, mat.NewDense(2, 2, d0))
	testkit.Must(0, m.Inverse(mat.DenseCopyOf(&m)))
	p.Mul(&m, mat.NewDense(2, 2, d1))
	first := p.At(1, 0) / (p.At(0, 1) + p.At(1, 0))
	moment := func(factors ...mat.Matrix) float64 {
		var row mat.Dense
		row.Product(append([]mat.Matrix{mat.NewDense(1, 2, []float64{first, 1 - first})}, factors...)...)
		return mat.Sum(&row)
	}
	mean = moment(&m)
	variance := 2*moment(&m, &m) - mean*mean
	return mean, variance / (mean * mean), (moment(&m, &p, &m) - mean*mean) / variance
}

type knownGaps struct {
	expression      string
	mean, scv, lag1 float64
}

func knownProcesses() []knownGaps {
	markov := func(expression string, d0, d1 []float64) knownGaps {
		mean, scv, lag1 := mapMoments(d0, d1)
		return knownGaps{expression, mean, scv, lag1}
	}
	return []knownGaps{
		{"nhpp(rates=[5, 5, 5], step=0.1)", 0.2, 1, 0},
		markov("mmpp(rates=[2, 20], generator=[[-0.5, 0.5], [1, -1]])",
			[]float64{-2.5, 0.5, 1, -21}, []float64{2, 0, 0, 20}),
		// Short and long gaps mostly take turns, so the correlation is negative.
		markov("map(d0=[[-1, 0], [0, -10]], d1=[[0.1, 0.9], [10, 0]])",
			[]float64{-1, 0, 0, -10}, []float64{0.1, 0.9, 10, 0}),
		{"map(d0=[[-4, 4], [0, -4]], d1=[[0, 0], [4, 0]])", 0.5, 0.5, 0}, // Erlang-2
		// The interrupted Poisson process is a renewal process with scv = 1 + 2λa/(a+b)², a and b being
		// the rates of ending on and off.
		{"onoff(on=exponential(rate=2), off=exponential(rate=1), gaps=exponential(rate=9))", 1.0 / 3, 5, 0},
		// A gap is 0 or, with chance 1/4, exponential with mean 2.
		{"batch(gaps=exponential(mean=2), size=1 + geometric(p=0.25))", 0.5, 7, 0},
		{"batch(gaps=exponential(mean=1), size=bernoulli(p=0.5))", 2, 1, 0},
		{"merge(parts=[exponential(rate=1), exponential(rate=3)], copies=5)", 0.05, 1, 0},
		{"split(of=constant(value=0.01), p=0.25)", 0.04, 0.75, 0}, // geometric
		{"gauss_markov(mean=10, sd=1, alpha=0.8)", 10, 0.01, 0.8},
		{"gauss_markov(mean=10, sd=1, alpha=-0.5)", 10, 0.01, -0.5},
	}
}

func TestProcessesHaveTheirKnownMoments(t *testing.T) {
	for _, want := range knownProcesses() {
		t.Run(want.expression, func(t *testing.T) {
			gaps := valuesOf(want.expression, 400_000)
			mean, variance := stat.MeanVariance(gaps, nil)
			testkit.Near(t, "stated mean", mustParse(want.expression).Process.Mean(), want.mean, 1e-12)
			testkit.Near(t, "mean", mean, want.mean, 0.02)
			testkit.Near(t, "scv", variance/mean/mean, want.scv, 0.03)
			testkit.Within(t, "lag-1 correlation", lagged(gaps, 1), want.lag1, 0.01)
		})
	}
}

func TestProcessesIgnoreHowTheyAreBatched(t *testing.T) {
	for _, known := range knownProcesses() {
		whole, inSevens := valuesOf(known.expression, 3000), make([]float64, 3000)
		sampler := mustParse(known.expression).Process.Sampler(dist.NewStream(1, 0, "test"))
		for some := range slices.Chunk(inSevens, 7) {
			sampler.Fill(some)
		}
		if !slices.Equal(whole, inSevens) {
			t.Errorf("%s depends on the size of a batch", known.expression)
		}
	}
}

func TestNHPPFollowsItsRates(t *testing.T) {
	// In the second, most gaps span several whole cycles.
	for expression, rates := range map[string][]float64{
		"nhpp(rates=[0, 3, 0, 12], step=2)":       {0, 3, 0, 12},
		"nhpp(rates=[0.01, 0, 0, 0.04], step=2s)": {0.01, 0, 0, 0.04},
	} {
		counts := countsIn(valuesOf(expression, 100_000), 2)
		for step, rate := range rates {
			var inStep []float64
			for i := step; i < len(counts); i += len(rates) {
				inStep = append(inStep, counts[i])
			}
			mean, variance := stat.MeanVariance(inStep, nil)
			testkit.Near(t, expression+": mean count", mean, 2*rate, 0.03)
			testkit.Near(t, expression+": its variance", variance, 2*rate, 0.08)
		}
	}
}

// With rates λ₁ and λ₂ and switching at r each way, counts over t have
// variance/mean = 1 + (λ₁−λ₂)²/(2r(λ₁+λ₂))·(1 − (1−e^(−2rt))/(2rt)).
func TestMMPPDispersion(t *testing.T) {
	gaps := valuesOf("mmpp(rates=[1, 9], generator=[[-0.5, 0.5], [0.5, -0.5]])", 500_000)
	for _, window := range []float64{0.2, 1, 10} {
		testkit.Near(t, "dispersion", dispersion(countsIn(gaps, window)), 1+6.4*(1+math.Expm1(-window)/window), 0.05)
	}
}

func TestMarkovArrivalsStartInTheLongRunState(t *testing.T) {
	const runs = 4000
	process := mustParse("mmpp(rates=[1e-3, 1e3], generator=[[-3e-6, 3e-6], [1e-6, -1e-6]])").Process
	fast, first := 0.0, make([]float64, 1)
	for run := range runs {
		if process.Sampler(dist.NewStream(1, run, "test")).Fill(first); first[0] < 0.02 {
			fast++
		}
	}
	testkit.Within(t, "share that start in the fast state", fast/runs, 0.75, 0.025)
}

func TestProcessesWorkedByHand(t *testing.T) {
	for expression, want := range map[string][]float64{
		"onoff(on=constant(value=1), off=constant(value=5), gaps=constant(value=0.4))": {0.4, 0.4, 5.4, 0.4, 0.4,
			5.4},
		"onoff(on=constant(value=1), off=constant(value=5), gaps=constant(value=2.5))": {12.5, 12.5, 17.5},
		"onoff(on=constant(value=0.3), off=constant(value=1), gaps=constant(value=0.1))": {0.1, 0.1, 0.1, 1.1, 0.1,
			0.1, 1.1},
		"batch(gaps=constant(value=2), size=sequence(values=[3, 0, 1]))": {2, 0, 0, 4, 2, 0},
		"merge(parts=[constant(value=2), constant(value=3)])":            {2, 1, 1, 2, 0, 2, 1},
		"split(of=sequence(values=[1, 2]), p=1)":                         {1, 2, 1},
	} {
		if got := valuesOf(expression, len(want)); !floats.EqualApprox(got, want, 1e-12) {
			t.Errorf("%s gives %v, want %v", expression, got, want)
		}
	}
}

func TestGaussMarkovMemoryAndFloor(t *testing.T) {
	values := valuesOf("gauss_markov(mean=0, sd=2, alpha=0.9)", 400_000)
	for _, lag := range []int{2, 5, 20} {
		testkit.Within(t, "correlation", lagged(values, lag), math.Pow(0.9, float64(lag)), 0.02)
	}
	const floored = "gauss_markov(mean=0, sd=2, alpha=0.5, min=0)"
	halfNormal := 2 / math.Sqrt(2*math.Pi)
	testkit.Near(t, "stated mean", mustParse(floored).Process.Mean(), halfNormal, 1e-12)
	testkit.Near(t, "mean", stat.Mean(valuesOf(floored, 400_000), nil), halfNormal, 0.015)
}

func TestProcessRefusals(t *testing.T) {
	for expression, words := range map[string]string{
		"nhpp(rates=[0, 0], step=1)":                                                      "nothing would ever arrive",
		"nhpp(rates=[1, -1], step=1)":                                                     "from 0 up",
		"nhpp(rates=[1], step=0)":                                                         "step must be",
		"mmpp(rates=[1, 2], generator=[[-1, 2], [1, -1]])":                                "diagonal should be -2",
		"mmpp(rates=[1, 2], generator=[[-1, 1]])":                                         "1 rows for 2 states",
		"mmpp(rates=[1, 0], generator=[[-1, 1], [0, 0]])":                                 "never leads back",
		"mmpp(rates=[1e-9, 0], generator=[[-1, 1], [1, -1]])":                             "the limit is 10,000",
		"map(d0=[[-1, 1], [1, -1]], d1=[[0, 0], [0, 0]])":                                 "finite rate above 0",
		"map(d0=[[-1, 2], [1, -2]], d1=[[-1, 0], [0, 1]])":                                "row 1, column 1 of d1",
		"onoff(on=constant(value=1e-9), off=constant(value=1), gaps=constant(value=1))":   "make the on periods longer",
		"onoff(on=normal(mean=1, sd=1), off=constant(value=1), gaps=constant(value=1))":   "negative",
		"onoff(on=constant(value=1), off=pareto(shape=1, min=1), gaps=constant(value=1))": "must be finite",
		"batch(gaps=exponential(mean=1), size=exponential(mean=2))":                       "whole numbers",
		"batch(gaps=exponential(mean=1), size=constant(value=0))":                         "above 0",
		"merge(parts=[exponential(mean=1)], copies=2.5)":                                  "whole number",
		"merge(parts=[merge(parts=[exponential(mean=1)], copies=200)], copies=200)":       "40,000 sources",
		"split(of=split(of=exponential(mean=1), p=0.001), p=0.001)":                       "raise p",
		"gauss_markov(mean=1, sd=1, alpha=1)":                                             "between -1 and 1",
	} {
		_, err := Parse(expression)
		testkit.Refuses(t, err, words)
	}
}

func BenchmarkProcess(b *testing.B) {
	for _, family := range processFamilies() {
		b.Run(family.Name, func(b *testing.B) {
			benchmarkTraffic(b, testkit.Must(Independent(mustParse(family.Example).Process, nil)))
		})
	}
	b.Run("merge of 1000", func(b *testing.B) {
		benchmarkTraffic(b, testkit.Must(Independent(mustParse("merge(parts=[exponential(mean=1)], "+
			"copies=1000)").Process, nil)))
	})
	b.Run("blocks", func(b *testing.B) { benchmarkTraffic(b, testkit.Must(Blocks(burstyTrace(100_000), 1000))) })
	b.Run("cascade", func(b *testing.B) {
		benchmarkTraffic(b, testkit.Must(Cascade(b.Context(), burstyTrace(100_000), 1, 0)))
	})
}

// benchmarkTraffic counts each arrival as one operation.
func benchmarkTraffic(b *testing.B, t Traffic) {
	gaps, sizes := make([]float64, 1024), make([]float64, 1024)
	source := t.Source(dist.NewStream(1, 0, "test"))
	b.ResetTimer()
	for done := 0; done < b.N; {
		done += source.Fill(gaps, sizes)
	}
}
