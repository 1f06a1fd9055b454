package export

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/empirical"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// A table is a CDF in straight lines through the points (x[i], p[i]), from p = 0 to p = 1. A repeated x is a jump.
type table struct{ x, p []float64 }

// A cell is the stretch between two points of a table, with the probability that it holds.
type cell struct{ low, high, share float64 }

// cells leaves out those that hold nothing.
func (t table) cells() (cells []cell) {
	for i := 1; i < len(t.x); i++ {
		if share := t.p[i] - t.p[i-1]; share > 0 {
			cells = append(cells, cell{t.x[i-1], t.x[i], share})
		}
	}
	return cells
}

// atoms returns the values and their probabilities, or nil unless the table is all jumps.
func (t table) atoms() (values, shares []float64) {
	for _, c := range t.cells() {
		if c.low != c.high {
			return nil, nil
		}
		values, shares = append(values, c.low), append(shares, c.share)
	}
	return values, shares
}

// tabulate makes a table of d that suits the target, and warns unless it is exact.
func (j *job) tabulate(d dist.Distribution) (table, error) {
	if j.tabled = true; j.short && !d.Discrete() {
		return table{}, errNotShort
	}
	t, exact, err := outline(d)
	if err != nil {
		return table{}, err
	}
	if inner, _, _ := unwrap(d); inner.Spec().Family == "sequence" {
		j.warn(warn.Dependence, "%s will draw the values at random, not in their order; "+
			"to keep it, give it a file drawn with package generate", j.title)
	}
	limit := j.smoothed
	if exact || d.Discrete() {
		limit = j.knots
	}
	thinned := len(t.x) > limit
	if thinned {
		exact = false
		if t, err = t.thinned(j.smoothed); err != nil {
			return table{}, err
		}
	}
	if exact {
		return t, nil
	}
	return t, j.warnOfTable(d, t, thinned)
}

// warnOfTable says how far t is from d.
func (j *job) warnOfTable(d dist.Distribution, t table, thinned bool) error {
	made, err := empirical.Piecewise(t.x, t.p)
	if err != nil {
		return err
	}
	low, high := t.x[0], t.x[len(t.x)-1]
	outside := dist.Below(d, low) + d.Survival(high)
	if values, _ := t.atoms(); values != nil && outside <= 2*tail && !thinned {
		j.warn(warn.Table, "%s is written for %s as a table of its values from %s to %s; "+
			"the rest have a chance of %g at most",
			nameOf(d), j.title, units.Number(values[0]), units.Number(values[len(values)-1]), 2*tail)
		return nil
	}
	miss := 0.0
	for _, c := range t.cells() {
		middle := c.low/2 + c.high/2
		miss = max(miss, math.Abs(made.CDF(middle)-d.CDF(middle)), math.Abs(made.CDF(c.high)-d.CDF(c.high)))
	}
	j.warn(warn.Table, "%s is approximated for %s by a piecewise-linear table of %s points, from %s to %s; "+
		"its CDF is off by about %.1g at most, and its mean and sd are %s and %s, for the model's %s and %s; "+
		"Options.Knots sets its size",
		nameOf(d), j.title, units.Count(len(t.x)), units.Number(low), units.Number(high), miss,
		units.Number(made.Mean()), units.Number(math.Sqrt(made.Variance())),
		units.Number(d.Mean()), units.Number(math.Sqrt(d.Variance())))
	return nil
}

func nameOf(d dist.Distribution) string {
	inner, _, shift := unwrap(d)
	if shift != 0 {
		return "the shifted " + inner.Spec().Family + " model"
	}
	return "the " + inner.Spec().Family + " model"
}

// outline is the most faithful table of d, of whatever size.
func outline(d dist.Distribution) (t table, exact bool, err error) {
	if inner, scale, shift := unwrap(d); scale != 1 || shift != 0 {
		t, exact, err = outline(inner)
		return t.mapped(scale, shift), exact, err
	}
	d = simpler(d)
	low, high := d.Support()
	switch spec := d.Spec(); {
	case slices.Contains([]string{"piecewise", "discrete", "sequence"}, spec.Family):
		return through(d, slices.Clone(spec.Args.List("values")), true)
	case spec.Family == "uniform" || low == high:
		return through(d, []float64{low, high}, true)
	case spec.Family == "mixture" && len(spec.Args.Parts("parts")) <= mostParts:
		return outlineMixture(d)
	case d.Discrete():
		if values := atomsOf(d); values != nil {
			return through(d, values, !math.IsInf(high-low, 0))
		}
	}
	// Even steps in log(p/(1−p)) follow both tails as closely as the middle.
	values := make([]float64, 0, 2*outlineSteps+3)
	for i := -outlineSteps; i <= outlineSteps; i++ {
		values = append(values, d.Quantile(1/(1+math.Pow(tail, float64(i)/outlineSteps))))
	}
	return through(d, append(values, low, high), false)
}

// outlineMixture keeps every corner of every part, so that no probability leaks into the room between them.
func outlineMixture(d dist.Distribution) (table, bool, error) {
	parts, shares := partsOf(d)
	var values []float64
	exact := true
	for i, part := range parts {
		t, exactPart, err := outline(part)
		if err == nil {
			parts[i], err = empirical.Piecewise(t.x, t.p)
		}
		if err != nil {
			return table{}, false, err
		}
		values, exact = append(values, t.x...), exact && exactPart
	}
	mixture, err := dist.Mixture(parts, shares)
	if err != nil {
		return table{}, false, err
	}
	return through(mixture, values, exact)
}

// atomsOf lists the values of a discrete law, as far out as its tails matter. It is nil if they are too many.
func atomsOf(d dist.Distribution) (values []float64) {
	low, high := d.Support()
	countable := func() bool { return dist.Whole(d) && high-low < mostAtoms }
	if !countable() {
		low, high = d.Quantile(tail), d.Quantile(1-tail)
	}
	for x := low; len(values) < mostAtoms; {
		if values = append(values, x); x >= high {
			return values
		}
		if countable() {
			x++
		} else {
			x = d.Quantile(min(1, d.CDF(x)+1e-14))
		}
	}
	return nil
}

// through is the table that agrees with d's CDF on both sides of each of values, which it sorts.
func through(d dist.Distribution, values []float64, exact bool) (table, bool, error) {
	values = slices.DeleteFunc(values, func(x float64) bool { return !(math.Abs(x) < math.MaxFloat64/4) })
	slices.Sort(values)
	values = slices.Compact(values)
	if len(values) == 0 {
		return table{}, false, fmt.Errorf("the values of %s are too large for a table", nameOf(d))
	}
	t := table{[]float64{values[0]}, []float64{0}}
	for i, x := range values {
		below, upTo := dist.Below(d, x), d.CDF(x)
		if i > 0 && upTo-below > leastJump {
			t.add(x, below)
		}
		if i > 0 || upTo > 2*tail {
			t.add(x, upTo)
		}
	}
	if len(t.x) == 1 {
		t.add(values[0], 1)
	}
	t.p[len(t.p)-1] = 1
	return t.trimmed(), exact, nil
}

func (t *table) add(x, p float64) {
	t.x, t.p = append(t.x, x), append(t.p, min(1, max(p, t.p[len(t.p)-1])))
}

// trimmed drops the points at either end that enclose no probability.
func (t table) trimmed() table {
	first := slices.IndexFunc(t.p, func(p float64) bool { return p > 0 }) - 1
	last := slices.Index(t.p, 1)
	return table{t.x[first : last+1], t.p[first : last+1]}
}

// mapped is the table of shift + scale·X.
func (t table) mapped(scale, shift float64) table {
	for i, x := range t.x {
		t.x[i] = shift + scale*x
		if scale < 0 {
			t.p[i] = 1 - t.p[i]
		}
	}
	if scale < 0 {
		slices.Reverse(t.x)
		slices.Reverse(t.p)
	}
	return t
}

// thinned keeps the mean, with at most that many points.
func (t table) thinned(knots int) (table, error) {
	histogram := &datasets.Histogram{Shares: true}
	for _, c := range t.cells() {
		histogram.Bins = append(histogram.Bins, datasets.Bin{Lower: c.low, Upper: c.high, Count: c.share})
	}
	model, err := empirical.New(histogram, empirical.Options{Knots: knots})
	if err != nil {
		return table{}, err
	}
	t, _, err = outline(model.Distribution)
	return t, err
}

// parted moves each of a run of equal values a little above the one before,
// for tools that need them to rise strictly.
func parted(values []float64) []float64 {
	values = slices.Clone(values)
	spread := cmp.Or(values[len(values)-1]-values[0], 1)
	for i := 1; i < len(values); i++ {
		before := values[i-1]
		if least := before + valueStep*cmp.Or(math.Abs(before), valueStep*spread); values[i] < least {
			values[i] = least
		}
	}
	return values
}

// rising makes cumulative shares that end at 1 rise strictly, by steps too small to matter.
func rising(shares []float64) []float64 {
	p := slices.Clone(shares)
	for i := 1; i < len(p)-1; i++ {
		p[i] = max(p[i], p[i-1]+shareStep)
	}
	for i := len(p) - 2; i > 0; i-- {
		p[i] = min(p[i], p[i+1]-shareStep)
	}
	return p
}
