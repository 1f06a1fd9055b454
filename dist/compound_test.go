package dist

import (
	"math"
	"slices"
	"testing"

	"github.com/fitq/fitq/internal/testkit"
)

var must = testkit.Must[Distribution]

// compounds are the references for families that take lists or other models, from closed forms.
func compounds() []reference {
	inf, e := math.Inf(1), math.Exp
	at := func(x, density, below, above float64) [4]float64 {
		return [4]float64{x, math.Log(density), below, above}
	}
	ref := func(d Distribution, mean, variance float64, points ...[4]float64) reference {
		return reference{d: d, Mean: &mean, Variance: &variance, Points: points}
	}
	normal, unitMean, four := must(Normal(0, 1)), must(Exponential(1)), must(Poisson(4))
	atom := must(Mixture([]Distribution{must(Constant(0)), must(Exponential(2))}, []float64{1, 3}))
	ztp := 4 / (1 - e(-4)) // the mean of a Poisson count without its zeros
	return []reference{
		ref(must(Constant(7.5)), 7.5, 0, at(7.5, 1, 1, 0), at(7, 0, 0, 1)),
		ref(must(Discrete([]float64{10, 1, 3, 99, 4, 8, 8}, []float64{2, 1, 2, 0, 2, 1, 2})), 5.9, 9.49,
			at(4, 0.2, 0.5, 0.5), at(8, 0.3, 0.8, 0.2), at(5, 0, 0.5, 0.5)),
		ref(must(Sequence([]float64{4, 1, 1})), 2, 2, at(1, 2./3, 2./3, 1./3)),
		ref(PacketMix(), 620.0222933884297, 339753.7603776605, at(110, 0.23, 0.42+45*0.41/1452, 0.58-45*0.41/1452),
			at(1517, 0.41/1452, 0.83, 0.17)),
		ref(must(Hyperexponential([]float64{1, 10}, []float64{9, 1})), 1.9, 21.8-1.9*1.9,
			at(2, 0.9*e(-2)+0.01*e(-0.2), 1-0.9*e(-2)-0.1*e(-0.2), 0.9*e(-2)+0.1*e(-0.2)),
			at(900, 0.01*e(-90), 1, 0.1*e(-90))),
		ref(must(HyperErlang([]float64{1, 2}, []float64{1, 3}, nil)), 3.5, 28-3.5*3.5,
			at(3, e(-3)/2+e(-1)/6, 1-e(-3)/2-e(-1), e(-3)/2+e(-1))),
		ref(atom, 1.5, 6-2.25, at(2, 0.375*e(-1), 1-0.75*e(-1), 0.75*e(-1))),
		ref(must(Mixture([]Distribution{must(Uniform(0, 1)), must(Uniform(9, 10))}, nil)), 5, 20.25+1./12,
			at(5, 0, 0.5, 0.5), at(9.5, 0.5, 0.75, 0.25)),

		ref(must(Truncated(normal, 0, inf)), math.Sqrt(2/math.Pi), 1-2/math.Pi,
			at(1, math.Sqrt(2/math.Pi)*e(-0.5), math.Erf(1/math.Sqrt2), math.Erfc(1/math.Sqrt2))),
		ref(must(Truncated(unitMean, 200, inf)), 201, 1, at(203, e(-3), 1-e(-3), e(-3))),
		ref(must(Truncated(must(Uniform(0, 10)), -5, 0.1)), 0.05, 0.01/12, at(0.025, 10, 0.25, 0.75)),
		ref(must(Truncated(must(Pareto(1, 1)), -inf, 100)), math.Log(100)/0.99, 100-math.Pow(math.Log(100)/0.99, 2),
			at(2, 0.25/0.99, 0.5/0.99, 0.49/0.99)),
		ref(must(Truncated(must(Pareto(2.5, 1)), 3, inf)), 5, 20, at(12, 2.5/12/32, 31./32, 1./32)),
		ref(must(Truncated(must(Pareto(1.5, 1)), 2, inf)), 6, inf, at(8, 1.5/64, 0.875, 0.125)),
		ref(must(Truncated(four, 0.5, inf)), ztp, ztp*(5-ztp), at(1, ztp*e(-4), ztp*e(-4), 1-ztp*e(-4))),
		ref(must(Truncated(must(Discrete([]float64{1, 3, 4, 8}, nil)), 3, 7)), 3.5, 0.25, at(3, 0.5, 0.5, 0.5)),
		ref(must(Truncated(atom, 0, 2*math.Ln2)), 1.2*(1-math.Ln2),
			2.4*(2-2*math.Ln2-math.Ln2*math.Ln2)-1.44*(1-math.Ln2)*(1-math.Ln2),
			at(1, 0.6*e(-0.5), 1.6-1.2*e(-0.5), 1.2*e(-0.5)-0.6)),
		ref(must(Truncated(must(Affine(must(DiscreteUniform(1, 10)), 0.1, 0)), 0.3, 0.7)), 0.5, 0.02,
			at(0.3, 0.2, 0.2, 0.8)),

		ref(must(Affine(unitMean, 0.5, 1)), 1.5, 0.25, at(2, 2*e(-2), 1-e(-2), e(-2))),
		ref(must(Affine(unitMean, -2, 20)), 18, 4, at(16, e(-2)/2, e(-2), 1-e(-2)), at(-100, e(-60)/2, e(-60), 1)),
		ref(must(Affine(must(DiscreteUniform(1, 10)), 0.001, 0)), 0.0055, 8.25e-6, at(0.009, 0.1, 0.9, 0.1)),
		ref(must(Affine(four, -1, 3)), -1, 4, at(3, e(-4), 1, 0), at(2, 4*e(-4), 1-e(-4), e(-4))),
	}
}

func TestAtoms(t *testing.T) {
	d := must(Mixture([]Distribution{must(Constant(0)), must(Exponential(2))}, []float64{1, 3}))
	shifted := must(Affine(d, 0.001, 5))
	got := []float64{Below(d, 0), d.CDF(0), d.Quantile(0.1), d.Quantile(0.25), Below(shifted, 5), shifted.Quantile(0.2)}
	if want := []float64{0, 0.25, 0, 0, 0, 5}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	testkit.Near(t, "the shifted atom", shifted.CDF(5), 0.25, 1e-9)
	testkit.Near(t, "a far interval", Between(d, 100, 102), 0.75*(math.Exp(-50)-math.Exp(-51)), 1e-12)
}

func TestQuantileAtAStepIsThatStep(t *testing.T) {
	got := []float64{
		must(Binomial(2, 0.5)).Quantile(0.25), must(Binomial(2, 0.5)).Quantile(0.75),
		must(DiscreteUniform(1, 10)).Quantile(0.7),
		must(Discrete([]float64{1, 2, 3}, []float64{0.7, 0.1, 0.2})).Quantile(0.8),
		must(Geometric(0.5)).Quantile(0.875),
	}
	if want := []float64{0, 1, 7, 2, 2}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestDegenerateCounts(t *testing.T) {
	for value, laws := range map[float64][]Distribution{
		0: {must(Poisson(0)), must(Bernoulli(0)), must(Binomial(5, 0)), must(Binomial(0, 0.5)), must(Geometric(1)),
			must(NegativeBinomial(2, 0))},
		1: {must(Bernoulli(1)), must(Zipf(2, 1)), must(DiscreteUniform(1, 1))},
		5: {must(Binomial(5, 1))},
	} {
		for _, d := range laws {
			if d.Mean() != value || d.Variance() != 0 || d.LogDensity(value) != 0 || d.Quantile(0.5) != value ||
				Random(d) ||
				!slices.Equal(draw(d, 1, 3), []float64{value, value, value}) {
				t.Errorf("%v is not the constant %v", d.Spec(), value)
			}
		}
	}
}

func TestSequenceKeepsItsOrder(t *testing.T) {
	d := must(Sequence([]float64{16, 5, 28}))
	for want, d := range map[[4]float64]Distribution{
		{16, 5, 28, 16}:  d,
		{33, 11, 57, 33}: must(Affine(d, 2, 1)),
		{16, 28, 16, 28}: must(Truncated(d, 10, 100)),
	} {
		if got := draw(d, 1, 4); !slices.Equal(got, want[:]) || Random(d) || !Whole(d) {
			t.Errorf("%v gives %v", d.Spec(), got)
		}
	}
}

func TestTruncatedSupportIsWhereTheValuesAre(t *testing.T) {
	for want, d := range map[[2]float64]Distribution{
		{3, 4}:           must(Truncated(must(Discrete([]float64{1, 3, 4, 8}, nil)), 1.5, 7)),
		{1, math.Inf(1)}: must(Truncated(must(Poisson(4)), 0.5, math.Inf(1))),
		{0, 3}:           must(Truncated(must(Truncated(must(Exponential(1)), -1, 5)), -2, 3)),
	} {
		if low, high := d.Support(); [2]float64{low, high} != want {
			t.Errorf("%v spans %v to %v", d.Spec(), low, high)
		}
	}
}

func TestExpressions(t *testing.T) {
	e := must(Exponential(147))
	for want, d := range map[string]Distribution{
		"36 + exponential(mean=147)":                  must(Affine(e, 1, 36)),
		"7 + exponential(mean=147) * 6":               must(Affine(must(Affine(e, 2, 1)), 3, 4)),
		"exponential(mean=147)":                       must(Affine(must(Affine(e, 2, 0)), 0.5, 0)),
		"truncated(of=exponential(mean=147), max=20)": must(Truncated(e, math.Inf(-1), 20)),
		"discrete(values=[1e-09, 2000000])":           must(Discrete([]float64{1e-9, 2e6}, nil)),
	} {
		if got := d.Spec().String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	failure := func(_ Process, err error) error { return err }
	unitMean := must(Exponential(1))
	for words, err := range map[string]error{
		"gamma: shape must be a finite number above 0, not -1": failure(Gamma(-1, 2)),
		"max must be above min, not 2":                         failure(Uniform(2, 2)),
		"mode must be from min to max":                         failure(Triangular(0, 5, 1)),
		"n must be a whole number":                             failure(Binomial(2.5, 0.5)),
		"above 1 unless n is given":                            failure(Zipf(1, math.Inf(1))),
		"2 weights for 1 entries":                              failure(Discrete([]float64{1}, []float64{1, 2})),
		"the sum of the weights":                               failure(Discrete([]float64{1}, []float64{0})),
		"values is empty":                                      failure(Sequence(nil)),
		"has no probability":                                   failure(Truncated(unitMean, -2, -1)),
		"scale must be other than 0":                           failure(Affine(unitMean, 0, 1)),
		`no parameter "shap"; did you mean "shape"?`:           failure(gammaFamily().New(Args{{"shap", Number(1)}})),
		"gamma needs scale":                                    failure(gammaFamily().New(Args{{"shape", Number(1)}})),
		"shape is given twice": failure(gammaFamily().New(Args{{"shape", Number(1)},
			{"shape", Number(1)}})),
		"shape must be a number": failure(gammaFamily().New(Args{{"shape", List{1}}})),
		"either mean or rate": failure(exponentialFamily().New(Args{{"mean",
			Number(1)}, {"rate", Number(1)}})),
		"rate must be a finite number above 0, not 0": failure(exponentialFamily().New(Args{{"rate", Number(0)}})),
	} {
		testkit.Refuses(t, err, words)
	}
}
