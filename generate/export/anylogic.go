package export

import (
	"math"
	"strconv"
)

func anyLogic() Target {
	language := dialect{
		number: javaNumber,
		round:  "Math.round(%s)",
		families: templates{
			"exponential":      "exponential({1/unit}, {loc})",
			"gamma":            "gamma({shape}, {unit}, {loc})",
			"weibull":          "weibull({shape}, {unit}, {loc})", // with two arguments, their order is the reverse
			"lognormal":        "lognormal({mu}, {sigma}, {loc})",
			"uniform":          "uniform({loc}, {max})",
			"triangular":       "triangular({loc}, {max}, {mode})",
			"beta":             "beta({alpha}, {beta}, {loc}, {max})",
			"normal":           "normal({unit}, {loc})",
			"bernoulli":        "bernoulli({p})",
			"poisson":          "poisson({mean})",
			"pareto":           "Math.exp(exponential({shape}, 0))",
			"lomax":            "Math.expm1(exponential({shape}, 0))",
			"geometric":        "Math.floor(exponential({decay}, 0))",
			"discrete_uniform": "Math.floor(uniform({first}, {beyond}))",
			"constant":         "{loc}",
		},
	}.withChoices()
	return Target{
		Name: "anylogic", Title: "AnyLogic", knots: fieldKnots, write: language.write,
		Usage: "a Java expression; set the field's time unit to the model's",
	}
}

// javaNumber keeps a whole number that an int cannot hold from being read as one.
func javaNumber(x float64) string {
	if math.Abs(x) > math.MaxInt32 {
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	return number(x)
}
