package fit_test

import (
	"math"
	"slices"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/internal/testkit"
)

type member struct{ family, expression string }

// members has at least one member of every family, and awkward ones where there are such.
var members = []member{
	{"exponential", "exponential(mean=2.5)"},
	{"gamma", "gamma(shape=0.3, scale=10)"},
	{"gamma", "gamma(shape=400, scale=0.1)"},
	{"weibull", "weibull(shape=0.6, scale=3)"},
	{"weibull", "weibull(shape=8, scale=3)"},
	{"lognormal", "lognormal(mu=1, sigma=1.5)"},
	{"normal", "normal(mean=-5, sd=2)"},
	{"uniform", "uniform(min=2, max=7)"},
	{"triangular", "triangular(min=1, mode=3, max=10)"},
	{"beta", "beta(alpha=2, beta=3, min=2, max=11)"},
	{"pert", "pert(min=2, mode=5, max=14)"},
	{"erlang", "erlang(k=4, scale=2)"},
	{"loglogistic", "loglogistic(shape=2.5, scale=3)"},
	{"pareto", "pareto(shape=1.5, min=2)"},
	{"lomax", "lomax(shape=2, scale=3)"},
	{"generalized_pareto", "generalized_pareto(shape=0.4, scale=3)"},
	{"generalized_pareto", "generalized_pareto(shape=-0.3, scale=3)"},
	{"inverse_gamma", "inverse_gamma(shape=3, scale=5)"},
	{"inverse_gaussian", "inverse_gaussian(mean=2, shape=3)"},
	{"logistic", "logistic(location=10, scale=2)"},
	{"gumbel", "gumbel(location=10, scale=2)"},
	{"laplace", "laplace(location=10, scale=2)"},
	{"pearson6", "pearson6(alpha=2, beta=3, scale=2)"},
	{"burr", "burr(c=2, k=1.5, scale=2)"},
	{"johnson_sb", "johnson_sb(gamma=0.7, delta=0.9, min=2, max=10)"},
	{"johnson_su", "johnson_su(gamma=-1, delta=1.2, location=5, scale=2)"},
	{"hyperexponential", "hyperexponential(means=[1, 12], weights=[0.7, 0.3])"},
	{"hyper_erlang", "hyper_erlang(ks=[2, 6], scales=[1, 3], weights=[0.6, 0.4])"},
	{"normal_mixture", "mixture(parts=[normal(mean=-4, sd=1), normal(mean=2, sd=1.5), normal(mean=12, sd=2)], " +
		"weights=[0.3, 0.4, 0.3])"},
	{"lognormal_mixture", "mixture(parts=[lognormal(mu=1, sigma=0.4), lognormal(mu=2.5, sigma=0.3)], " +
		"weights=[0.7, 0.3])"},
	{"bernoulli", "bernoulli(p=0.3)"},
	{"poisson", "poisson(mean=6)"},
	{"poisson", "poisson(mean=40000)"},
	{"geometric", "geometric(p=0.15)"},
	{"binomial", "binomial(n=12, p=0.7)"},
	{"negative_binomial", "negative_binomial(size=1.5, mean=9)"},
	{"discrete_uniform", "discrete_uniform(min=-3, max=17)"},
	{"zipf", "zipf(exponent=0.9, n=40)"},
	{"zipf", "zipf(exponent=2.2)"},
}

// numbers lists the parameters in an expression, those of its parts included.
func numbers(p dist.Process) (all []float64) {
	for _, arg := range p.Spec().Args {
		switch value := arg.Value.(type) {
		case dist.Number:
			all = append(all, float64(value))
		case dist.List:
			all = append(all, value...)
		case dist.Parts:
			for _, part := range value {
				all = append(all, numbers(part)...)
			}
		}
	}
	return all
}

// observers record draws from truth, multiplied by unit, in each of the three ways.
var observers = map[string]func(truth dist.Distribution, values []float64, unit float64) datasets.Data{
	"exact": func(_ dist.Distribution, values []float64, unit float64) datasets.Data {
		return sampleOf(mapped(values, func(x float64) float64 { return x * unit })...)
	},
	"rounded": func(truth dist.Distribution, values []float64, unit float64) datasets.Data {
		step := (truth.Quantile(0.75) - truth.Quantile(0.25)) / 7
		if truth.Discrete() {
			step = 1
		}
		return sampleOf(mapped(values, func(x float64) float64 { return math.Round(x/step) * step * unit })...)
	},
	"binned": func(truth dist.Distribution, values []float64, unit float64) datasets.Data {
		var edges []float64
		for z := -7.0; z <= 7; z += 0.5 {
			if edge := truth.Quantile(1 / (1 + math.Exp(-z))); truth.Discrete() {
				edges = append(edges, edge, edge+1)
			} else {
				edges = append(edges, edge*unit)
			}
		}
		slices.Sort(edges)
		return binned(mapped(values, func(x float64) float64 { return x * unit }), slices.Compact(edges))
	},
}

func TestEveryFamilyHasAMember(t *testing.T) {
	for _, family := range fit.Families() {
		if !slices.ContainsFunc(members, func(m member) bool { return m.family == family }) {
			t.Errorf("add a %s to members", family)
		}
	}
}

// With 20,000 draws the least well determined parameter here has a standard error of about 5%.
func TestEveryFamilyRecoversItsParameters(t *testing.T) {
	slow(t)
	for i, member := range members {
		truth := parse(member.expression)
		for how, observe := range observers {
			t.Run(how+" "+member.expression, func(t *testing.T) {
				values := draw(truth, 20_000, uint64(i))
				got := run(t, only(member.family), observe(truth, values, 1)).Fits[0]
				found, want := numbers(got.Distribution), numbers(truth)
				if len(found) != len(want) {
					t.Fatalf("fitted %v", got.Distribution.Spec())
				}
				for k := range want {
					testkit.Near(t, got.Distribution.Spec().String(), found[k], want[k], 0.15)
				}
				if got.ChiSquared.P < 1e-4 || got.KS.Statistic > 0.012 {
					t.Errorf("the true family is rejected: p = %v, K-S = %v", got.ChiSquared.P, got.KS.Statistic)
				}
			})
		}
	}
}

func TestUnitsDoNotMatter(t *testing.T) {
	slow(t)
	for i, member := range members {
		truth := parse(member.expression)
		if truth.Discrete() {
			continue
		}
		for how, observe := range observers {
			t.Run(how+" "+member.expression, func(t *testing.T) {
				values := draw(truth, 1000, uint64(i))
				plain := run(t, only(member.family), observe(truth, values, 1)).Fits[0].Distribution
				for _, unit := range []float64{3e-9, 7e11} {
					if member.family == "beta" && unit < 1 {
						continue // values inside [0, 1] get those bounds
					}
					scaled := run(t, only(member.family), observe(truth, values, unit)).Fits[0].Distribution
					for _, p := range []float64{0.05, 0.5, 0.95} {
						testkit.Within(t, "the CDF in another unit", scaled.CDF(plain.Quantile(p)*unit), p, 2e-4)
					}
				}
			})
		}
	}
}

// A maximum of the likelihood is at least as likely as the truth, which is worked out here value by value.
func TestLikelihoodsAreTrueMaxima(t *testing.T) {
	slow(t)
	logLikelihood := func(d dist.Distribution, values []float64) (sum float64) {
		for _, x := range values {
			sum += d.LogDensity(x)
		}
		return sum
	}
	for _, member := range members {
		truth := parse(member.expression)
		for seed, n := range []int{200, 400, 700, 5000} {
			values := draw(truth, n, uint64(seed))
			got := run(t, exactly(member.family), sampleOf(values...)).Fits[0]
			testkit.Within(t, member.expression+": the log-likelihood",
				got.LogLikelihood, logLikelihood(got.Distribution, values), 0.02)
			want, asFlexible := logLikelihood(truth, values), len(numbers(got.Distribution)) >= len(numbers(truth))
			if asFlexible && got.LogLikelihood < want-0.02 {
				t.Errorf("%s, n = %d: %v has %v, but the truth has %v",
					member.expression, n, got.Distribution.Spec(), got.LogLikelihood, want)
			}
		}
	}
}

// The reference is from Nelder-Mead on SciPy's beta.
func TestPertIsFittedOnlyWhenNamed(t *testing.T) {
	data := sampleOf(bearings()...)
	f := run(t, exactly("pert"), data).Fits[0]
	testkit.Within(t, "the log-likelihood", f.LogLikelihood, -112.882719, 1e-4)
	hasParams(t, f, 2e-3, 15.634123, 44.788423, 240.14278)
	r := byDefault(t, data)
	if slices.ContainsFunc(r.Fits, func(f fit.Fit) bool { return f.Family == "pert" }) {
		t.Error("pert is in the default ranking")
	}
}
