package export

import (
	"fmt"
	"strings"

	"github.com/fitq/fitq/dist"
)

func r() Target {
	language := dialect{
		number: number,
		round:  "round(%s)",
		families: templates{
			"exponential":        "rexp(n, rate = {1/unit})",
			"gamma":              "rgamma(n, shape = {shape}, scale = {unit})",
			"weibull":            "rweibull(n, shape = {shape}, scale = {unit})",
			"lognormal":          "rlnorm(n, meanlog = {mu}, sdlog = {sigma})",
			"loglogistic":        "exp(rlogis(n) / {shape})",
			"inverse_gamma":      "{unit} / rgamma(n, {shape})",
			"pearson6":           "rgamma(n, {alpha}) / rgamma(n, {beta})",
			"burr":               "expm1(rexp(n, {k})) ^ {1/c}",
			"pareto":             "exp(rexp(n, {shape}))",
			"lomax":              "expm1(rexp(n, {shape}))",
			"generalized_pareto": "expm1({shape} * rexp(n)) / {shape}",
			"uniform":            "runif(n, min = {loc}, max = {max})",
			"triangular": "ifelse(runif(n) < {peak}, {peak} * sqrt(runif(n)), " +
				"1 - (1 - {peak}) * sqrt(runif(n)))",
			"beta":              "rbeta(n, shape1 = {alpha}, shape2 = {beta})",
			"johnson_sb":        "plogis((rnorm(n) - {gamma}) / {delta})",
			"normal":            "rnorm(n, mean = {loc}, sd = {unit})",
			"logistic":          "rlogis(n, location = {loc}, scale = {unit})",
			"gumbel":            "-log(rexp(n))",
			"laplace":           "rexp(n) - rexp(n)",
			"johnson_su":        "sinh((rnorm(n) - {gamma}) / {delta})",
			"bernoulli":         "rbinom(n, size = 1, prob = {p})",
			"binomial":          "rbinom(n, size = {n}, prob = {p})",
			"poisson":           "rpois(n, lambda = {mean})",
			"geometric":         "rgeom(n, prob = {p})",
			"negative_binomial": "rnbinom(n, size = {size}, mu = {mean})",
			"discrete_uniform":  "{first} - 1 + sample.int({count}, n, replace = TRUE)",
			"constant":          "rep({loc}, n)",
		},
		linear: func(t table) string {
			return fmt.Sprintf(`approx(c(%s), c(%s), runif(n), ties = "ordered")$y`, numbers(t.p), numbers(t.x))
		},
		points: func(values, shares []float64) string { return "c(" + numbers(values) + ")[" + rPick(shares) + "]" },
		mixture: func(parts []string, shares []float64) string {
			return fmt.Sprintf("cbind(%s)[cbind(seq_len(n), %s)]", strings.Join(parts, ", "), rPick(shares))
		},
		truncated: func(of dist.Distribution, draw string, low, high float64) string {
			if !dist.Random(of) {
				return ""
			}
			return fmt.Sprintf("local({x <- numeric(); while (length(x) < n) {y <- %s; x <- c(x, y[%s])}; "+
				"x[seq_len(n)]})",
				draw, within("y", low, high, " & "))
		},
		sequence: func(values []float64) string { return "rep_len(c(" + numbers(values) + "), n)" },
	}
	return Target{
		Name: "r", Title: "R", Usage: "an expression for n draws, in base R", knots: fileKnots, write: language.write,
	}
}

// rPick draws n positions by their shares.
func rPick(shares []float64) string {
	return fmt.Sprintf("sample.int(%d, n, replace = TRUE, prob = c(%s))", len(shares), numbers(shares))
}
