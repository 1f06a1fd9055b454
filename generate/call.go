package generate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/suggest"
)

// call reads the arguments of the family called name, which stands at the offset at.
func (p *parser) call(at int, name string) (operand, error) {
	row := slices.IndexFunc(p.families, func(f dist.Family) bool { return f.Name == name })
	if row < 0 {
		return operand{}, p.unknownFamily(at, name)
	}
	family := p.families[row]
	if p.peek() != '(' {
		return operand{}, p.fail(at, "%s needs brackets, as in %s", name, family.Example)
	}
	var args dist.Args
	result, err := p.nested(func() (result operand, err error) {
		err = p.items(')', func() error { return p.argument(family, &args, &result.measure) })
		return result, err
	})
	if err != nil {
		return result, err
	}
	process, err := family.New(args)
	if err != nil {
		return result, p.fail(at, "%w", err)
	}
	result.value = dist.Part{Process: process}
	return result, nil
}

// argument reads name=value onto args, and notes in values what its unit says of the model's values.
func (p *parser) argument(family dist.Family, args *dist.Args, values *measure) error {
	at, name := p.position(), p.word()
	if at == len(p.text) {
		return p.expected(`a parameter or ")"`)
	}
	if name == "" || !p.take('=') {
		return p.fail(at, "every parameter needs its name, as in %s", family.Example)
	}
	param, known := family.Param(name)
	if !known || args.Get(name) != nil {
		_, err := family.New(append(*args, dist.Arg{Name: shorten(name)})) // it words the refusal
		return p.fail(at, "%w", err)
	}
	arg, err := p.sum()
	if err != nil {
		return err
	}
	implied, err := impliedMeasure(name, arg.measure)
	if err == nil {
		*values, err = values.with(implied)
	}
	if err == nil {
		arg.value, err = coerce(arg.value, param.Kind)
	}
	if err != nil {
		return p.fail(at, "%s: %w", family.Name, err)
	}
	*args = append(*args, dist.Arg{Name: name, Value: arg.value})
	return nil
}

// impliedMeasure is the measure of a model's values, given that of one of its parameters.
func impliedMeasure(param string, given measure) (measure, error) {
	if given == bare {
		return bare, nil
	}
	switch param {
	case "rate", "rates", "generator":
		if given != perTime && given != (measure{size: -1}) {
			return bare, fmt.Errorf("%s counts events a second, as in 50 or 30/min, and cannot be %s", param, given)
		}
		return bare.times(given, -1)
	case "mu", "sigma":
		return bare, fmt.Errorf("%s is on the scale of logarithms and takes no unit; "+
			"multiply the whole model instead, as in lognormal(mu=1, sigma=0.5) * 1ms", param)
	case "p", "alpha", "beta", "k", "cdf":
		return bare, fmt.Errorf("%s is a plain number and cannot be %s", param, given)
	case "weights":
		return bare, nil
	}
	return given, nil
}

func (p *parser) unknownFamily(at int, name string) error {
	names := make([]string, len(p.families))
	for i, family := range p.families {
		names[i] = family.Name
	}
	name = shorten(name)
	advice := suggest.Name(name, names)
	completed := slices.IndexFunc(names, func(full string) bool {
		return len(name) > 2 && strings.HasPrefix(full, strings.ToLower(name))
	})
	switch {
	case strings.HasSuffix(advice, "?"):
	case completed >= 0:
		advice = suggest.Name(names[completed], names)
	default:
		advice = "generate.Families lists them"
	}
	if p.open != nil && p.peek() != '(' {
		return p.fail(at, "there is no file or family %q; %s", name, advice)
	}
	return p.fail(at, "there is no family %q; %s", name, advice)
}
