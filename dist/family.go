package dist

import (
	"fmt"
	"slices"

	"github.com/fitq/fitq/internal/suggest"
)

// A Family is a row in a table of models. Expressions, help, the manual and
// the conformance tests all follow from such tables.
type Family struct {
	Name    string
	Summary string // one line, with the meaning of the parameters
	Example string // an expression
	Params  []Param
	// Build checks the values of args and makes the process. New has already
	// checked their names and kinds, and that none is missing.
	Build func(args Args) (Process, error)

	figures *figures // nil unless it can also be given by its mean and sd, or by two percentiles
}

// A Param is a parameter of a family.
type Param struct {
	Name     string
	Kind     Kind
	Optional bool
}

// Param finds a parameter that the family takes. For the lognormal, the gamma and the Weibull, those
// include mean and sd, and percentiles such as p50 and p99.9, two of which may stand in for Params.
func (f Family) Param(name string) (Param, bool) {
	if at := slices.IndexFunc(f.Params, func(p Param) bool { return p.Name == name }); at >= 0 {
		return f.Params[at], true
	}
	return Param{Name: name, Optional: true}, f.figures != nil && isFigure(name)
}

// New makes the member of the family that args describe.
func (f Family) New(args Args) (Process, error) {
	names := make([]string, len(f.Params))
	for i, param := range f.Params {
		names[i] = param.Name
	}
	if f.figures != nil {
		names = append(names, "mean", "sd", "p50", "p99")
	}
	for i, arg := range args {
		param, known := f.Param(arg.Name)
		switch {
		case !known:
			return nil, fmt.Errorf("%s has no parameter %q; %s", f.Name, arg.Name, suggest.Name(arg.Name, names))
		case args[:i].Get(arg.Name) != nil:
			return nil, fmt.Errorf("%s: %s is given twice; keep one", f.Name, arg.Name)
		case arg.Value == nil || arg.Value.Kind() != param.Kind:
			return nil, fmt.Errorf("%s: %s must be %s, as in %s", f.Name, arg.Name, param.Kind, f.Example)
		}
	}
	if f.figures != nil && slices.ContainsFunc(args, func(arg Arg) bool { return isFigure(arg.Name) }) {
		return f.fromFigures(args)
	}
	for _, param := range f.Params {
		if !param.Optional && args.Get(param.Name) == nil {
			return nil, fmt.Errorf("%s needs %s, as in %s", f.Name, param.Name, f.Example)
		}
	}
	return f.Build(args)
}

// Signature lists the parameters, the optional ones in brackets: "beta(alpha, beta, [min], [max])".
func (f Family) Signature() string {
	return f.Name + "(" + join(f.Params, func(p Param) string {
		if p.Optional {
			return "[" + p.Name + "]"
		}
		return p.Name
	}) + ")"
}
