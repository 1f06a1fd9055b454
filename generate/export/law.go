package export

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/dist"
)

// unwrap splits d into shift + scale·inner.
func unwrap(d dist.Distribution) (inner dist.Distribution, scale, shift float64) {
	spec := d.Spec()
	if inner, ok := spec.Args.Part("of").(dist.Distribution); ok && spec.Family == "affine" {
		return inner, spec.Args.NumberOr("scale", 1), spec.Args.NumberOr("shift", 0)
	}
	return d, 1, 0
}

// simpler rewrites the families that are special cases or mixtures of others, which more tools have.
// A family that is neither here nor in a tool's templates needs no entry: it becomes a table.
func simpler(d dist.Distribution) dist.Distribution {
	var parts []dist.Distribution
	failed := false
	add := func(part dist.Distribution, err error) { parts, failed = append(parts, part), failed || err != nil }
	spec := d.Spec()
	args, weights := spec.Args, spec.Args.List("weights")
	switch low, high := d.Support(); {
	case low == high:
		add(dist.Constant(low))
	case spec.Family == "erlang":
		add(dist.Gamma(args.Number("k"), args.Number("scale")))
	case spec.Family == "generalized_pareto" && args.Number("shape") == 0:
		add(dist.Exponential(args.Number("scale")))
	case spec.Family == "hyperexponential":
		for _, mean := range args.List("means") {
			add(dist.Exponential(mean))
		}
	case spec.Family == "hyper_erlang":
		for i, k := range args.List("ks") {
			add(dist.Gamma(k, args.List("scales")[i]))
		}
	case spec.Family == "packet_mix": // three peaks on an even floor
		mass := func(x float64) float64 { return math.Exp(d.LogDensity(x)) }
		floor := mass(low + 1)
		peaks := []float64{mass(low), mass(110) - floor, mass(high)}
		add(dist.Discrete([]float64{low, 110, high}, peaks))
		add(dist.DiscreteUniform(low+1, high-1))
		weights = []float64{floats.Sum(peaks), floor * (high - low - 1)}
	}
	if len(parts) > 1 && !failed {
		add(dist.Mixture(parts, weights))
	}
	if len(parts) == 0 || failed {
		return d
	}
	return parts[len(parts)-1]
}

// partsOf returns the parts of a mixture that have any probability, and their shares of it.
func partsOf(mixture dist.Distribution) (parts []dist.Distribution, shares []float64) {
	args := mixture.Spec().Args
	weights := args.List("weights")
	if weights == nil {
		weights = slices.Repeat([]float64{1}, len(args.Parts("parts")))
	}
	largest := slices.Max(weights)
	for i, part := range args.Parts("parts") {
		if part, ok := part.(dist.Distribution); ok && weights[i] > 0 {
			parts, shares = append(parts, part), append(shares, weights[i]/largest)
		}
	}
	floats.Scale(1/floats.Sum(shares), shares)
	return parts, shares
}

// boundsOf takes a truncated law apart. A bound that was left out is infinite.
func boundsOf(truncated dist.Distribution) (of dist.Distribution, low, high float64) {
	args := truncated.Spec().Args
	of, _ = args.Part("of").(dist.Distribution)
	return of, args.NumberOr("min", math.Inf(-1)), args.NumberOr("max", math.Inf(1))
}

// templates holds, by family, how a tool writes it. A name in braces is one of
// the family's parameters, its inverse as in {1/shape}, or one of these:
//
//	{loc} {unit}   the law is that of loc + unit·Z, for the family's standard Z
//	{mean} {sd} {variance} {mu} {mode} {max}   after that shift and scale; {excess} is mean − loc
//	{peak}         a triangle's mode, as a share of its width
//	{ratio}        an inverse Gaussian's mean/shape
//	{decay}        a geometric's −log(1 − p)
//	{chance}       a negative binomial's size/(size + mean)
//	{first} {last} {count} {beyond}   the whole numbers of a discrete uniform; beyond is last + 1
//
// A template that does not take the shift or the scale leaves them over.
type templates map[string]string

// slots matches the names in a template.
var slots = regexp.MustCompile(`\{[^{}]+\}`)

// A call is a tool's text for a law, with the shift and scale that are still to be applied to it.
type call struct {
	text         string
	scale, shift float64
}

// call fills in the template for d. It fails if there is none, or if a number in it is not finite.
func (t templates) call(d dist.Distribution, number func(float64) string) (c call, ok bool) {
	inner, scale, shift := unwrap(d)
	inner = simpler(inner)
	template, ok := t[inner.Spec().Family]
	if !ok {
		return c, false
	}
	if scale < 0 {
		c, ok = t.call(inner, number)
		return call{c.text, scale * c.scale, shift + scale*c.shift}, ok
	}
	values := valuesOf(inner, scale, shift)
	c = call{scale: values["unit"], shift: values["loc"]}
	c.text = slots.ReplaceAllStringFunc(template, func(slot string) string {
		name, inverse := strings.CutPrefix(strings.Trim(slot, "{}"), "1/")
		x, known := values[name]
		if inverse {
			x = 1 / x
		}
		switch name {
		case "unit", "sd", "variance", "mu", "max":
			c.scale = 1
		case "loc":
			c.shift = 0
		}
		ok = ok && known && math.Abs(x) <= math.MaxFloat64
		return number(x)
	})
	return c, ok && values["unit"] > 0 && !math.IsInf(c.scale, 0)
}

// valuesOf gives the names that templates use, for the law of shift + scale·d.
func valuesOf(d dist.Distribution, scale, shift float64) map[string]float64 {
	spec, v := d.Spec(), map[string]float64{}
	for _, arg := range spec.Args {
		v[arg.Name] = spec.Args.Number(arg.Name)
	}
	loc, unit := v["location"], spec.Args.NumberOr("scale", 1)
	switch low, high := d.Support(); spec.Family {
	case "uniform", "triangular", "beta", "johnson_sb":
		loc, unit = low, high-low
		v["peak"], v["mode"], v["max"] = (v["mode"]-low)/unit, shift+scale*v["mode"], shift+scale*high
	case "constant":
		loc, unit = low, 1/scale
	case "exponential":
		unit = d.Mean()
	case "normal":
		loc, unit = v["mean"], v["sd"]
	case "lognormal":
		unit, v["mu"] = math.Exp(v["mu"]), v["mu"]+math.Log(scale)
	case "pareto":
		unit = low
	case "inverse_gaussian":
		unit, v["ratio"] = v["shape"], v["mean"]/v["shape"]
	case "geometric":
		v["decay"] = -math.Log1p(-v["p"])
	case "negative_binomial":
		v["chance"] = v["size"] / (v["size"] + v["mean"])
	case "discrete_uniform":
		v["first"], v["last"], v["count"], v["beyond"] = low, high, high-low+1, high+1
	}
	v["loc"], v["unit"] = shift+scale*loc, scale*unit
	if !d.Discrete() { // a count's template gives the count, and leaves its scale over
		v["excess"], v["variance"] = scale*(d.Mean()-loc), scale*scale*d.Variance()
		v["mean"], v["sd"] = shift+scale*d.Mean(), math.Sqrt(v["variance"])
	}
	return v
}

// number writes 15 digits, which hides the rounding of a change of unit. Whole numbers stay whole.
func number(x float64) string {
	if x == math.Trunc(x) && math.Abs(x) <= 1<<53 {
		return strconv.FormatInt(int64(x), 10)
	}
	return strconv.FormatFloat(x, 'g', 15, 64)
}

// numbers joins values with commas.
func numbers(values []float64) string {
	texts := make([]string, len(values))
	for i, x := range values {
		texts[i] = number(x)
	}
	return strings.Join(texts, ", ")
}
