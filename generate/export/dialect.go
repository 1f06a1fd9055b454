package export

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/dist"
)

// A dialect is a language in which a draw is an expression, to which arithmetic applies.
type dialect struct {
	families templates
	number   func(float64) string
	// linear draws from a table, and points from values by their shares.
	linear func(table) string
	points func(values, shares []float64) string
	// round is a format that makes a draw whole.
	round string

	// These may be nil, or return "", where the language has no way.
	mixture   func(parts []string, shares []float64) string
	truncated func(of dist.Distribution, draw string, low, high float64) string
	sequence  func(values []float64) string
}

// write is the expression for a draw from d.
func (l dialect) write(j *job, d dist.Distribution) (string, error) {
	if c, ok := l.families.call(d, l.number); ok {
		return l.arithmetic(c), nil
	}
	inner, scale, shift := unwrap(d)
	text, err := l.compound(j, simpler(inner))
	if err == nil && text == "" {
		text, err = l.tabled(j, inner)
	}
	return l.arithmetic(call{text, scale, shift}), err
}

// compound writes a model that is made of others, or returns "".
func (l dialect) compound(j *job, d dist.Distribution) (string, error) {
	switch spec := d.Spec(); {
	case spec.Family == "mixture" && l.mixture != nil:
		parts, shares := partsOf(d)
		texts := make([]string, len(parts))
		for i, part := range parts {
			var err error
			if texts[i], err = l.write(j, part); err != nil {
				return "", err
			}
		}
		return l.mixture(texts, shares), nil
	case spec.Family == "truncated" && l.truncated != nil:
		of, low, high := boundsOf(d)
		if of.CDF(high)-dist.Below(of, low) < leastAcceptance {
			return "", nil
		}
		trial := *j
		draw, err := l.write(&trial, of)
		if err != nil || len(trial.Warnings) > len(j.Warnings) { // a table of the truncated law is the finer
			return "", err
		}
		return l.truncated(of, draw, low, high), nil
	case spec.Family == "sequence" && l.sequence != nil && len(spec.Args.List("values")) <= j.knots:
		return l.sequence(spec.Args.List("values")), nil
	}
	return "", nil
}

func (l dialect) tabled(j *job, d dist.Distribution) (string, error) {
	t, err := j.tabulate(d)
	if err != nil {
		return "", err
	}
	if values, shares := t.atoms(); values != nil {
		return l.points(values, shares), nil
	}
	if dist.Whole(d) {
		return fmt.Sprintf(l.round, l.linear(t)), nil
	}
	return l.linear(t), nil
}

func (l dialect) arithmetic(c call) string {
	if c.scale != 1 {
		c.text = l.number(c.scale) + " * " + grouped(c.text)
	}
	if c.shift != 0 {
		c.text = l.number(c.shift) + " + " + c.text
	}
	return c.text
}

// grouped puts an expression in brackets if it has an operator outside any. Operators have spaces round them.
func grouped(expression string) string {
	depth := 0
	for _, r := range expression {
		switch {
		case strings.ContainsRune("([", r):
			depth++
		case strings.ContainsRune(")]", r):
			depth--
		case depth == 0 && (r == ' ' || r == '-'):
			return "(" + expression + ")"
		}
	}
	return expression
}

// withChoices completes a dialect of the C family, in which mixtures and tables
// are trees of conditions: (uniform(0, 1) < p ? a : b).
func (l dialect) withChoices() dialect {
	var choose func(parts []string, shares []float64) string
	choose = func(parts []string, shares []float64) string {
		if len(parts) == 1 {
			return parts[0]
		}
		half := len(parts) / 2
		return fmt.Sprintf("(uniform(0, 1) < %s ? %s : %s)", l.number(floats.Sum(shares[:half])/floats.Sum(shares)),
			choose(parts[:half], shares[:half]), choose(parts[half:], shares[half:]))
	}
	l.mixture = choose
	l.points = func(values, shares []float64) string {
		parts := make([]string, len(values))
		for i, x := range values {
			parts[i] = l.number(x)
		}
		return choose(parts, shares)
	}
	l.linear = func(t table) string {
		var parts []string
		var shares []float64
		for _, c := range t.cells() {
			part := l.number(c.low)
			if high := l.number(c.high); high != part {
				part = "uniform(" + part + ", " + high + ")"
			}
			parts, shares = append(parts, part), append(shares, c.share)
		}
		return choose(parts, shares)
	}
	return l
}

// cumulative is the running sum of shares, which ends at exactly 1.
func cumulative(shares []float64) []float64 {
	sums := floats.CumSum(make([]float64, len(shares)), shares)
	floats.Scale(1/sums[len(sums)-1], sums)
	sums[len(sums)-1] = 1
	return sums
}

// within is the condition that name lies between the bounds that are finite.
func within(name string, low, high float64, and string) string {
	conditions := []string{name + " >= " + number(max(low, -1e308)), name + " <= " + number(high)}
	switch {
	case math.IsInf(high, 1):
		return conditions[0]
	case math.IsInf(low, -1):
		return conditions[1]
	}
	return strings.Join(conditions, and)
}
