package dist

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fitq/fitq/internal/testkit"
)

// onlyCDF hides every other method.
type onlyCDF func(float64) float64

func (f onlyCDF) CDF(x float64) float64 { return f(x) }

func TestAdaptWorksOutTheRestFromACDF(t *testing.T) {
	inf, nan := math.Inf(1), math.NaN()
	idle := func(x float64) float64 { // 0 with probability 0.3, and else exponential
		if x < 0 {
			panic("a negative time")
		}
		return 1 - 0.7*math.Exp(-x)
	}
	gapped := func(x float64) float64 { return (min(max(x, 0), 1) + min(max(x-3, 0), 1)) / 2 }
	tenths := func(x float64) float64 { return distuv.Bernoulli{P: 0.25}.CDF(10 * x) }
	for _, c := range []struct {
		name                      string
		cdf                       onlyCDF
		mean, variance, low, high float64
		discrete                  bool
	}{
		{"exponential", func(x float64) float64 { return 1 - math.Exp(-x/2) }, 2, 4, 0, inf, false},
		{"tiny", distuv.Exponential{Rate: 1e100}.CDF, 1e-100, 1e-200, 0, inf, false},
		{"huge", distuv.Exponential{Rate: 1e-100}.CDF, 1e100, 1e200, 0, inf, false},
		{"normal", distuv.Normal{Mu: -5, Sigma: 2}.CDF, -5, 4, -inf, inf, false},
		{"narrow", distuv.Normal{Mu: 1e6, Sigma: 1e-3}.CDF, 1e6, 1e-6, 0, inf, false},
		{"chi-squared", distuv.ChiSquared{K: 3}.CDF, 3, 6, 0, inf, false},
		{"steep gamma", distuv.Gamma{Alpha: 0.05, Beta: 1}.CDF, 0.05, 0.05, 0, inf, false},
		{"lognormal", distuv.LogNormal{Sigma: 1}.CDF, math.Sqrt(math.E), math.E * (math.E - 1), 0, inf, false},
		{"uniform", distuv.Uniform{Min: 2, Max: 8}.CDF, 5, 3, 2, 8, false},
		{"beta", distuv.Beta{Alpha: 2, Beta: 5}.CDF, 2.0 / 7, 10.0 / 392, 0, 1, false},
		{"pareto 2.5", distuv.Pareto{Xm: 3, Alpha: 2.5}.CDF, 5, 20, 3, inf, false},
		{"pareto 2", distuv.Pareto{Xm: 1, Alpha: 2}.CDF, 2, inf, 1, inf, false},
		{"pareto 1.3", distuv.Pareto{Xm: 3, Alpha: 1.3}.CDF, 13, inf, 3, inf, false},
		{"pareto 1", distuv.Pareto{Xm: 1, Alpha: 1}.CDF, inf, inf, 1, inf, false},
		{"cauchy", distuv.StudentsT{Sigma: 1, Nu: 1}.CDF, nan, nan, -inf, inf, false},
		{"atom at 0", idle, 0.7, 0.91, 0, inf, false},
		{"gap", gapped, 2, 2.25 + 1.0/12, 0, 4, false},
		{"poisson", distuv.Poisson{Lambda: 10}.CDF, 10, 10, 0, inf, true},
		{"wide poisson", distuv.Poisson{Lambda: 1e4}.CDF, 1e4, 1e4, 0, inf, true},
		{"binomial", distuv.Binomial{N: 20, P: 0.3}.CDF, 6, 4.2, 0, 20, true},
		{"tenths", tenths, 0.025, 0.001875, 0, 0.1, true},
		{"constant", testkit.Must(Constant(7)).CDF, 7, 0, 7, 7, true},
	} {
		t.Run(c.name, func(t *testing.T) {
			d := testkit.Must(Adapt(c.cdf))
			low, high := d.Support()
			testkit.Near(t, "mean", d.Mean(), c.mean, 1e-6)
			testkit.Near(t, "variance", d.Variance(), c.variance, 1e-6)
			testkit.Near(t, "low", low, c.low, 1e-15)
			testkit.Near(t, "high", high, c.high, 1e-15)
			if d.Discrete() != c.discrete {
				t.Errorf("Discrete = %v", d.Discrete())
			}
			uniforms := make([]float64, 500)
			NewStream(1, 0, "test").Fill(uniforms)
			for i, x := range draw(d, 1, len(uniforms)) {
				if u := uniforms[i]; u < d.CDF(below(below(x)))-1e-9 || u > d.CDF(above(x))+1e-9 {
					t.Fatalf("the draw for %v is %v, where the CDF is %v", u, x, d.CDF(x))
				}
			}
		})
	}
}

// Several of gonum's methods are wrong at these points, and its CDFs are right.
func TestAdaptUsesOnlySoundMethods(t *testing.T) {
	adapt := func(d interface{ CDF(float64) float64 }) Distribution { return testkit.Must(Adapt(d)) }
	exponential, poisson := distuv.Exponential{Rate: 2}, distuv.Poisson{Lambda: 4}
	for i, c := range []struct{ got, want, tolerance float64 }{
		{adapt(distuv.Gamma{Alpha: 0.05, Beta: 1}).Quantile(0.1), 5.84463e-21, 1e-5},
		{adapt(distuv.Beta{Alpha: 0.5, Beta: 200}).Quantile(1 - 1e-7), 0.0685597, 1e-5},
		{adapt(distuv.Logistic{Mu: 5, S: 2}).LogDensity(5), -math.Log(8), 1e-12},
		{adapt(distuv.Weibull{K: 1, Lambda: 5}).LogDensity(0), -math.Log(5), 1e-12},
		{adapt(distuv.ChiSquared{K: 3}).CDF(-1), 0, 0},
		{adapt(distuv.F{D1: 3, D2: 2}).Mean(), math.Inf(1), 0},
		{adapt(exponential).Mean(), 0.5, 0},
		{adapt(exponential).Survival(50), math.Exp(-100), 1e-12},
		{adapt(exponential).LogDensity(1000), math.Ln2 - 2000, 1e-12},
		{adapt(onlyCDF(exponential.CDF)).LogDensity(1), math.Ln2 - 2, 1e-8},
		{adapt(onlyCDF(exponential.CDF)).Quantile(0.5), math.Ln2 / 2, 1e-12},
		{adapt(poisson).CDF(math.Inf(1)), 1, 0},
		{adapt(poisson).Quantile(0.5), 4, 0},
		{adapt(onlyCDF(poisson.CDF)).LogDensity(2), math.Log(8) - 4, 1e-12},
		{testkit.Must(Truncated(adapt(exponential), 1, math.Inf(1))).Mean(), 1.5, 1e-9},
	} {
		testkit.Near(t, fmt.Sprint("case ", i), c.got, c.want, c.tolerance)
	}
	if !Whole(adapt(poisson)) || Whole(adapt(exponential)) {
		t.Error("only the Poisson's values are whole")
	}
}

// A geometric law with a mean of a million has more steps than a table lists.
func TestAdaptFollowsAFineStaircase(t *testing.T) {
	d := testkit.Must(Adapt(onlyCDF(testkit.Must(Geometric(1e-6)).CDF)))
	testkit.Near(t, "mean", d.Mean(), 1e6-1, 1e-5)
	testkit.Near(t, "variance", d.Variance(), 1e12-1e6, 1e-4)
	if !Whole(d) {
		t.Error("its values are whole")
	}
	checkDraws(t, d, 20_000, evenShares(10, 1e-2))
}

func TestAdaptRefusesWhatIsNoCDF(t *testing.T) {
	exponential := distuv.Exponential{Rate: 1}
	except := func(from, to, value float64) onlyCDF {
		return func(x float64) float64 {
			if x > from && x < to {
				return value
			}
			return exponential.CDF(x)
		}
	}
	for _, c := range []struct {
		cdf  onlyCDF
		want string
	}{
		{exponential.Survival, "falls"},
		{func(float64) float64 { return 1 }, "never below 1"},
		{exponential.Prob, "falls"},
		{except(2.2, 2.9, 0.5), "falls"},
		{except(2.2, 2.9, math.NaN()), "NaN"},
		{except(-1, 1.5, math.NaN()), "NaN"},
		{distuv.Normal{Mu: math.NaN(), Sigma: 1}.CDF, "NaN"},
		{func(float64) float64 { panic("no") }, "panics"},
		{func(x float64) float64 { return 2 * exponential.CDF(x) }, "make it a probability"},
		{func(x float64) float64 { return exponential.CDF(x) / 2 }, "only to 0.5"},
	} {
		_, err := Adapt(c.cdf)
		testkit.Refuses(t, err, "onlyCDF", c.want)
	}
	_, err := Adapt(nil)
	testkit.Refuses(t, err, "CDF method")
}

func BenchmarkAdaptedDraw(b *testing.B) {
	sampler := testkit.Must(Adapt(onlyCDF(distuv.Gamma{Alpha: 2, Beta: 2}.CDF))).Sampler(NewStream(1, 0, "test"))
	draws := NewDraws(sampler)
	for b.Loop() {
		draws.Next()
	}
}
