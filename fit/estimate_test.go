package fit_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/internal/testkit"
)

// A reference is a maximum of the likelihood that another tool found.
type reference struct {
	family        string
	logLikelihood float64
	params        []float64
}

func agrees(t *testing.T, o fit.Options, data datasets.Data, references []reference) {
	t.Helper()
	for _, want := range references {
		o.Families = []string{want.family}
		got := run(t, o, data).Fits[0]
		testkit.Within(t, want.family+": the log-likelihood", got.LogLikelihood, want.logLikelihood, 2e-5)
		hasParams(t, got, 2e-4, want.params...)
	}
}

// The first six are from R's survreg, and the rest from Nelder-Mead on SciPy's densities.
func TestExactValues(t *testing.T) {
	agrees(t, exactly(), sampleOf(bearings()...), []reference{
		{"exponential", -121.434876, []float64{72.22434783}},
		{"weibull", -113.6912909, []float64{2.102058875, 81.87833405}},
		{"lognormal", -113.1285667, []float64{4.150454494, 0.521649334}},
		{"loglogistic", -113.3722588, []float64{3.347025543, 64.0003985}},
		{"normal", -115.4772992, []float64{72.22434783, 36.66466938}},
		{"logistic", -115.3566217, []float64{68.32180495, 20.47468315}},
		{"gamma", -113.0292814, []float64{4.0254147, 17.942089}},
		{"erlang", -113.0295304, []float64{4, 18.056087}},
		{"inverse_gamma", -114.1543197, []float64{3.6785062, 202.53688}},
		{"inverse_gaussian", -113.2049527, []float64{72.224348, 231.67409}},
		{"gumbel", -113.1697443, []float64{55.661894, 27.77358}},
		{"burr", -113.2498436, []float64{2.8286329, 1.8076753, 85.771944}},
		{"generalized_pareto", -117.4038206, []float64{-0.62133951, 112.82675}},
		{"laplace", -115.8444553, []float64{67.8, 28.32}},
		{"pareto", -123.8993028, []float64{0.78940821, 17.88}},
		{"uniform", -23 * math.Log(173.4-17.88), []float64{17.88, 173.4}},
	})
	// This maximum lies on a ridge, along which beta and the scale have standard errors of over 100%.
	ridge := run(t, exactly("pearson6"), sampleOf(bearings()...)).Fits[0]
	testkit.Within(t, "pearson6: the log-likelihood", ridge.LogLikelihood, -112.9923855, 2e-5)
	hasParams(t, ridge, 1e-3, 4.812078, 23.50063, 337.78667)
}

// From R: survreg(Surv(pmin(x, 100), x < 100) ~ 1).
func TestCensoredValues(t *testing.T) {
	data := new(datasets.Sample)
	for _, x := range bearings() {
		data.Values, data.Censored = append(data.Values, min(x, 100)), append(data.Censored, x > 100)
	}
	agrees(t, exactly(), data, []reference{
		{"exponential", -97.85963403, []float64{84.49111111}},
		{"weibull", -91.93310892, []float64{2.239754296, 80.31514294}},
		{"lognormal", -91.19027037, []float64{4.169090165, 0.5538490361}},
		{"loglogistic", -91.19629847, []float64{3.117460692, 64.54900538}},
		{"normal", -93.07896957, []float64{69.81469866, 31.73696041}},
		{"logistic", -93.49659693, []float64{67.77098424, 19.26366765}},
	})
}

// From R: r <- 20 * round(x / 20); survreg(Surv(r - 10, r + 10, type = "interval2") ~ 1).
func TestRoundedValues(t *testing.T) {
	agrees(t, only(), sampleOf(roundedTo(20, bearings())...), []reference{
		{"exponential", -51.87822335, []float64{69.95896055}},
		{"weibull", -44.76357846, []float64{2.049865765, 79.69079889}},
		{"lognormal", -43.94673089, []float64{4.129041742, 0.5082908924}},
		{"normal", -46.64187095, []float64{70.43971944, 36.31861401}},
	})
}

// The first four are from R's survreg on intervals, and the rest from Nelder-Mead on SciPy's CDFs.
func TestBinnedValues(t *testing.T) {
	agrees(t, only(), skewedBins(), []reference{
		{"exponential", -1779.065264, []float64{6.62956605}},
		{"weibull", -1745.58131, []float64{0.8009106102, 5.996674768}},
		{"lognormal", -1770.892958, []float64{1.194082612, 1.330052869}},
		{"loglogistic", -1785.084114, []float64{1.250460053, 3.430303676}},
		{"gamma", -1746.651018, []float64{0.69483542, 9.7116531}},
		{"lomax", -1754.192875, []float64{3.4486589, 17.077529}},
		{"hyperexponential", -1747.043554, []float64{1.6733986, 8.7835464, 0.2849732, 0.7150268}},
	})
}

// A gap recorded as k ticks has probability ∫ (1 − |x − k|)·f(x) dx; SciPy's quad gives the reference.
func TestGapsBetweenRoundedTimes(t *testing.T) {
	times := []float64{0}
	for gap, count := range []int{37, 40, 15, 5, 3} {
		for range count {
			times = append(times, times[len(times)-1]+float64(gap))
		}
	}
	agrees(t, only(), traceOf(times), []reference{{"exponential", -128.7440176, []float64{0.96693344}}})
}

// The negative binomial is from MASS's theta.ml, and the others are closed forms.
func TestCounts(t *testing.T) {
	const mean = 137.0 / 65
	data := frequencies(18, 14, 11, 8, 5, 4, 2, 0, 2, 1)
	r := run(t, only("negative_binomial", "poisson", "geometric", "discrete_uniform"), data)
	hasParams(t, fitNamed(t, r, "negative_binomial"), 1e-5, 1.540790288, mean)
	testkit.Near(t, "the log-likelihood", fitNamed(t, r, "negative_binomial").LogLikelihood, -126.0355398, 1e-8)
	hasParams(t, fitNamed(t, r, "poisson"), 1e-12, mean)
	hasParams(t, fitNamed(t, r, "geometric"), 1e-12, 1/(1+mean))
	hasParams(t, fitNamed(t, r, "discrete_uniform"), 0, 0, 9)
}

// The bins [0, 2), [2, 4) and the rest hold 1 − q², q² − q⁴ and q⁴ of a geometric, and the same of an exponential.
func TestCountsInBins(t *testing.T) {
	r := run(t, only("geometric", "exponential"), histogramOf([]float64{0, 2, 4, math.Inf(1)}, 1200, 300, 100))
	hasParams(t, fitNamed(t, r, "geometric"), 1e-5, 0.5)
	hasParams(t, fitNamed(t, r, "exponential"), 1e-5, 1/math.Ln2)
	testkit.Within(t, "the two log-likelihoods", r.Fits[0].LogLikelihood, r.Fits[1].LogLikelihood, 1e-4)
}

// "2 or more" has probability q², so the likelihood is p⁷⁵·q⁷⁵.
func TestCensoredCounts(t *testing.T) {
	data := frequencies(50, 25, 25)
	data.Censored = []bool{false, false, true}
	hasParams(t, run(t, only("geometric", "gamma"), data).Fits[0], 1e-5, 0.5)
}

func TestCostFollowsBinsNotCounts(t *testing.T) {
	h := skewedBins()
	for i := range h.Bins {
		h.Bins[i].Count *= 1e12
	}
	hasParams(t, run(t, fit.Options{Families: []string{"weibull"}}, h).Fits[0], 1e-5, 0.8009106102, 5.996674768)
}

// Large samples are summarised, which must not move the closed forms.
func TestLargeSamplesKeepTheirDigits(t *testing.T) {
	values := draw(parse("lognormal(mu=1, sigma=2)"), 50_000, 1)
	var sum, logs, squares float64
	for _, x := range values {
		sum, logs, squares = sum+x, logs+math.Log(x), squares+math.Log(x)*math.Log(x)
	}
	n := float64(len(values))
	r := run(t, only("exponential", "lognormal"), sampleOf(values...))
	hasParams(t, fitNamed(t, r, "exponential"), 1e-12, sum/n)
	hasParams(t, fitNamed(t, r, "lognormal"), 1e-7, logs/n, math.Sqrt(squares/n-logs*logs/n/n))
	testkit.Within(t, "the log-likelihood", fitNamed(t, r, "exponential").LogLikelihood, -n*(1+math.Log(sum/n)), 1e-6)
}

// The references are from Nelder-Mead on SciPy's densities.
func TestFixedParameters(t *testing.T) {
	o := exactly("weibull")
	o.Fixed = map[string]float64{"shape": 1.5}
	f := run(t, o, sampleOf(bearings()...)).Fits[0]
	hasParams(t, f, 1e-5, 1.5, 76.634197)
	testkit.Near(t, "AIC with one free parameter", f.AIC, 2+2*115.641074, 1e-7)
	if !math.IsNaN(f.Params[0].Low) {
		t.Errorf("a fixed parameter has the interval %v", f.Params[0])
	}
	o = exactly("gamma")
	o.Fixed = map[string]float64{"scale": 10}
	hasParams(t, run(t, o, sampleOf(bearings()...)).Fits[0], 1e-5, 6.8397362, 10)
}

func TestMethodOfMoments(t *testing.T) {
	const mean, sd = 72.22434783, 36.66466938
	o := exactly("gamma", "lognormal", "exponential", "gumbel", "erlang", "burr", "uniform")
	o.Method = fit.Moments
	r := run(t, o, sampleOf(bearings()...))
	logVariance, gumbelScale := math.Log1p(sd*sd/mean/mean), sd*math.Sqrt(6)/math.Pi
	hasParams(t, fitNamed(t, r, "exponential"), 1e-7, mean)
	hasParams(t, fitNamed(t, r, "gamma"), 1e-7, mean*mean/sd/sd, sd*sd/mean)
	hasParams(t, fitNamed(t, r, "erlang"), 1e-7, 4, mean/4)
	hasParams(t, fitNamed(t, r, "lognormal"), 1e-7, math.Log(mean)-logVariance/2, math.Sqrt(logVariance))
	hasParams(t, fitNamed(t, r, "gumbel"), 1e-7, mean-0.5772156649*gumbelScale, gumbelScale)
	says(t, fmt.Sprint(r.Skipped), "cannot settle its 3 parameters", "cannot hold all of the values")
}

// The exact zeros are a binomial share, and the rest are fitted as if they were alone.
func TestExactZerosBecomeAnAtom(t *testing.T) {
	r := run(t, exactly("weibull"), sampleOf(append(bearings(), 0, 0, 0, 0, 0, 0, 0)...))
	hasParams(t, r.Fits[0], 1e-7, 2.102058875, 81.87833405, 7.0/30)
	want := -113.6912909 + 7*math.Log(7.0/30) + 23*math.Log(23.0/30)
	testkit.Near(t, "the log-likelihood", r.Fits[0].LogLikelihood, want, 1e-8)
	testkit.Near(t, "P(0)", r.Distribution.CDF(0), 7.0/30, 1e-12)
	says(t, warning(r, "atom"), "23%")
}

func TestRoundedZerosAreAnAtomOnlyIfThereAreTooMany(t *testing.T) {
	values := roundedTo(1, ideal("exponential(mean=2)", 1000))
	hasParams(t, run(t, only("gamma"), sampleOf(values...)).Fits[0], 0.01, 1, 2)
	hasParams(t, run(t, only("gamma"), sampleOf(append(values, make([]float64, 1000)...)...)).Fits[0], 0.03, 1, 2, 0.5)
}

// The reference is from Nelder-Mead on SciPy's Poisson.
func TestZeroInflatedCounts(t *testing.T) {
	data := frequencies(50, 4, 10, 13, 11, 7, 3, 2)
	agrees(t, only(), data, []reference{{"poisson", -160.1527938, []float64{3.3590004, 0.48198876}}})
}

func TestMixturesFindTheirOrder(t *testing.T) {
	for parts, expression := range map[int]string{
		2: "mixture(parts=[normal(mean=10, sd=1), normal(mean=20, sd=3)])",
		3: "mixture(parts=[normal(mean=10, sd=1), normal(mean=20, sd=3), normal(mean=40, sd=0.5)], weights=[10, 9, 1])",
		4: "mixture(parts=[normal(mean=10, sd=1), normal(mean=20, sd=2), " +
			"normal(mean=30, sd=1), normal(mean=60, sd=5)])",
	} {
		if f := run(t, only("normal_mixture"), sampleOf(ideal(expression, 1000)...)).Fits[0]; f.Free != 3*parts-1 {
			t.Errorf("%s was fitted as %v", expression, f.Distribution.Spec())
		}
	}
}

func TestBoundsRestOnAHistogramsEdges(t *testing.T) {
	hasParams(t, run(t, only("uniform"), histogramOf([]float64{0, 10, 20, 30, 40}, 21, 19, 18, 22)).Fits[0], 0, 0, 40)
}
