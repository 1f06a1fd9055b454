package export

import (
	"math"

	"github.com/fitq/fitq/dist"
)

func omnet() Target {
	language := dialect{
		number: number,
		round:  "floor(%s + 0.5)",
		families: templates{
			"exponential":      "exponential({unit})",
			"gamma":            "gamma_d({shape}, {unit})",
			"weibull":          "weibull({unit}, {shape})",
			"lognormal":        "lognormal({mu}, {sigma})",
			"uniform":          "uniform({loc}, {max})",
			"triangular":       "triang({loc}, {mode}, {max})",
			"beta":             "beta({alpha}, {beta})",
			"normal":           "normal({loc}, {unit})",
			"pareto":           "exp(exponential({1/shape}))",
			"lomax":            "exp(exponential({1/shape})) - 1",
			"bernoulli":        "bernoulli({p})",
			"binomial":         "binomial({n}, {p})",
			"poisson":          "poisson({mean})",
			"geometric":        "geometric({p})",
			"discrete_uniform": "intuniform({first}, {last})",
			"constant":         "{loc}",
		},
		truncated: func(of dist.Distribution, _ string, low, high float64) string {
			if normal, _, _ := unwrap(of); normal.Spec().Family != "normal" || low != 0 || !math.IsInf(high, 1) {
				return ""
			}
			return "truncnormal(" + numbers([]float64{of.Mean(), math.Sqrt(of.Variance())}) + ")"
		},
	}.withChoices()
	return Target{
		Name: "omnet", Title: "OMNeT++", base: true, knots: fieldKnots,
		Usage: "an expression for a volatile parameter; check the unit at its end",
		// Some of its functions refuse units, so the unit comes last.
		write: func(j *job, d dist.Distribution) (string, error) {
			text, err := language.write(j, d)
			switch {
			case j.Unit == "B", j.Unit == "" && (j.sizes || d.Spec().Family == "packet_mix"):
				return grouped(text) + " * 1B", err
			case j.Unit == "" && dist.Whole(d) && dist.Random(d): // a count
				return text, err
			}
			return grouped(text) + " * 1s", err
		},
	}
}
