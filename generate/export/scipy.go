package export

import (
	"fmt"
	"math"
	"strings"

	"github.com/fitq/fitq/dist"
)

func sciPy() Target {
	return Target{
		Name: "scipy", Title: "SciPy", knots: fileKnots, write: writeSciPy,
		Usage: `a frozen distribution, given "from scipy import stats" (SciPy 1.10 or later)`,
	}
}

func sciPyFamilies() templates {
	const placed = "loc={loc}, scale={unit})"
	return templates{
		"exponential":        "stats.expon(" + placed,
		"gamma":              "stats.gamma({shape}, " + placed,
		"weibull":            "stats.weibull_min({shape}, " + placed,
		"lognormal":          "stats.lognorm({sigma}, " + placed,
		"loglogistic":        "stats.fisk({shape}, " + placed,
		"inverse_gamma":      "stats.invgamma({shape}, " + placed,
		"inverse_gaussian":   "stats.invgauss({ratio}, " + placed,
		"pearson6":           "stats.betaprime({alpha}, {beta}, " + placed,
		"burr":               "stats.burr12({c}, {k}, " + placed,
		"pareto":             "stats.pareto({shape}, " + placed,
		"lomax":              "stats.lomax({shape}, " + placed,
		"generalized_pareto": "stats.genpareto({shape}, " + placed,
		"uniform":            "stats.uniform(" + placed,
		"triangular":         "stats.triang({peak}, " + placed,
		"beta":               "stats.beta({alpha}, {beta}, " + placed,
		"johnson_sb":         "stats.johnsonsb({gamma}, {delta}, " + placed,
		"normal":             "stats.norm(" + placed,
		"logistic":           "stats.logistic(" + placed,
		"gumbel":             "stats.gumbel_r(" + placed,
		"laplace":            "stats.laplace(" + placed,
		"johnson_su":         "stats.johnsonsu({gamma}, {delta}, " + placed,
		"bernoulli":          "stats.bernoulli({p})",
		"binomial":           "stats.binom({n}, {p})",
		"poisson":            "stats.poisson({mean})",
		"geometric":          "stats.nbinom(1, {p})", // stats.geom counts the success too
		"negative_binomial":  "stats.nbinom({size}, {chance})",
		"discrete_uniform":   "stats.randint({first}, {beyond})",
		"zipf":               "stats.zipfian({exponent}, {n})",
	}
}

// writeSciPy has no arithmetic to fall back on: a frozen distribution takes
// only loc and a positive scale, and a discrete one only a whole loc.
func writeSciPy(j *job, d dist.Distribution) (string, error) {
	families := sciPyFamilies()
	inner, scale, shift := unwrap(d)
	if inner.Spec().Args.Get("n") == nil {
		families["zipf"] = "stats.zipf({exponent})"
	}
	switch c, ok := families.call(d, number); {
	case ok && c.scale == 1 && c.shift == 0:
		return strings.NewReplacer("(loc=0, ", "(", ", loc=0,", ",").Replace(c.text), nil
	case ok && c.scale == 1 && c.shift == math.Trunc(c.shift):
		return strings.TrimSuffix(c.text, ")") + ", loc=" + number(c.shift) + ")", nil
	case inner.Spec().Family == "truncated" && scale > 0:
		if text := truncatedNormal(inner, scale, shift); text != "" {
			return text, nil
		}
	}
	t, err := j.tabulate(d)
	if err != nil {
		return "", err
	}
	if values, shares := t.atoms(); values != nil {
		return fmt.Sprintf("stats.rv_discrete(values=([%s], [%s]))()", numbers(values), numbers(shares)), nil
	}
	shares := make([]float64, len(t.p)-1)
	for i := range shares {
		shares[i] = t.p[i+1] - t.p[i]
	}
	return fmt.Sprintf("stats.rv_histogram(([%s], [%s]), density=False)()", numbers(shares), numbers(parted(t.x))), nil
}

// truncatedNormal is empty for any other truncated law.
func truncatedNormal(truncated dist.Distribution, scale, shift float64) string {
	of, low, high := boundsOf(truncated)
	if normal, _, _ := unwrap(of); normal.Spec().Family != "normal" {
		return ""
	}
	mean, sd := of.Mean(), math.Sqrt(of.Variance())
	bound := func(x float64) string {
		if math.IsInf(x, 0) {
			return fmt.Sprintf("float('%v')", x)
		}
		return number((x - mean) / sd)
	}
	return fmt.Sprintf("stats.truncnorm(%s, %s, loc=%s, scale=%s)",
		bound(low), bound(high), number(shift+scale*mean), number(scale*sd))
}
