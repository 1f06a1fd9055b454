package export

import (
	"fmt"
	"strings"

	"github.com/fitq/fitq/dist"
)

func python() Target {
	// Tuples of numbers are constants to Python, so a draw costs a bisection and no more.
	language := dialect{
		number: number,
		round:  "round(%s)",
		families: templates{
			"exponential":        "random.expovariate({1/unit})",
			"gamma":              "random.gammavariate({shape}, {unit})",
			"weibull":            "random.weibullvariate({unit}, {shape})",
			"lognormal":          "random.lognormvariate({mu}, {sigma})",
			"loglogistic":        "math.expm1(random.expovariate(1)) ** {1/shape}",
			"inverse_gamma":      "{unit} / random.gammavariate({shape}, 1)",
			"pearson6":           "random.gammavariate({alpha}, 1) / random.gammavariate({beta}, 1)",
			"burr":               "math.expm1(random.expovariate({k})) ** {1/c}",
			"pareto":             "random.paretovariate({shape})",
			"lomax":              "math.expm1(random.expovariate({shape}))",
			"generalized_pareto": "math.expm1({shape} * random.expovariate(1)) / {shape}",
			"uniform":            "random.uniform({loc}, {max})",
			"triangular":         "random.triangular({loc}, {max}, {mode})",
			"beta":               "random.betavariate({alpha}, {beta})",
			"johnson_sb":         "(1 + math.tanh((random.normalvariate(0, 1) - {gamma}) / {delta} / 2)) / 2",
			"normal":             "random.normalvariate({loc}, {unit})",
			"logistic":           "math.log(math.expm1(random.expovariate(1)))",
			"gumbel":             "-math.log(random.expovariate(1))",
			"laplace":            "random.expovariate(1) - random.expovariate(1)",
			"johnson_su":         "math.sinh((random.normalvariate(0, 1) - {gamma}) / {delta})",
			"bernoulli":          "int(random.random() < {p})",
			"geometric":          "math.floor(random.expovariate({decay}))",
			"discrete_uniform":   "random.randint({first}, {last})",
			"constant":           "{loc}",
		},
		linear: func(t table) string {
			return fmt.Sprintf("(lambda x, i: random.uniform(x[i], x[i + 1]))((%s), random.choices(range(%d), "+
				"cum_weights=(%s,))[0])",
				numbers(t.x), len(t.x)-1, numbers(t.p[1:]))
		},
		points: func(values, shares []float64) string {
			return fmt.Sprintf("random.choices((%s,), cum_weights=(%s,))[0]",
				numbers(values), numbers(cumulative(shares)))
		},
		mixture: func(parts []string, shares []float64) string {
			return fmt.Sprintf("random.choices([lambda: %s], [%s])[0]()",
				strings.Join(parts, ", lambda: "), numbers(shares))
		},
		truncated: func(_ dist.Distribution, draw string, low, high float64) string {
			return fmt.Sprintf("next(x for x in iter(lambda: %s, None) if %s)", draw, within("x", low, high, " and "))
		},
	}
	return Target{
		Name: "python", Title: "Python", knots: fileKnots, write: language.write,
		Usage: `an expression for one draw, given "import math, random"`,
	}
}
