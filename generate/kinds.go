package generate

import (
	"errors"
	"fmt"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/suggest"
)

// trafficKinds is the table of the kinds of traffic that a model file can hold.
func trafficKinds() []trafficKind {
	return []trafficKind{
		{"independent", func() form { return new(independentForm) }},
		{"replay", func() form { return new(replayForm) }},
		{"cascade", func() form { return new(cascadeForm) }},
		{"counters", func() form { return new(countersForm) }},
		{"blocks", func() form { return new(blocksForm) }},
		{"scaled", func() form { return new(scaledForm) }},
		{"sized", func() form { return new(sizedForm) }},
		{"services", func() form { return new(servicesForm) }},
		{"whole_bytes", func() form { return new(roundedForm) }},
		{"excerpt", func() form { return new(excerptForm) }},
	}
}

type trafficKind struct {
	name  string
	blank func() form
}

// A form is a kind of traffic as a model file holds it: a pointer to a struct with JSON tags.
type form interface {
	// build checks every field, as any may be missing or damaged, and makes the traffic.
	build() (Traffic, error)
}

// storable is Traffic that has a row in trafficKinds.
type storable interface {
	stored() (kind string, f form)
}

// processText is a process as a field of a form: its expression.
type processText struct{ dist.Process }

func (p processText) MarshalText() ([]byte, error) {
	if p.Process == nil {
		return nil, errors.New("a process is missing")
	}
	expression := p.Spec().String()
	if _, err := Parse(expression); err != nil {
		return nil, fmt.Errorf("%w: no expression describes %s; tabulate it, by giving its quantiles to "+
			"empirical.Piecewise or many of its draws to empirical.New, and save that",
			ErrUnsavable, culprit(p.Process))
	}
	return []byte(expression), nil
}

// culprit names the innermost part of p whose expression does not read back.
func culprit(p dist.Process) string {
	args := p.Spec().Args
	for _, arg := range args {
		for _, part := range append([]dist.Process{args.Part(arg.Name)}, args.Parts(arg.Name)...) {
			if part == nil {
				continue
			}
			if _, err := Parse(part.Spec().String()); err != nil {
				return culprit(part)
			}
		}
	}
	return brief(p)
}

func (p *processText) UnmarshalText(text []byte) error {
	model, err := Parse(string(text))
	p.Process = model.Process
	return err
}

// nestedTraffic is traffic as a field of a form: {"KIND": FORM}.
type nestedTraffic struct{ Traffic }

func (t nestedTraffic) MarshalJSONTo(out *jsontext.Encoder) error {
	traffic, ok := t.Traffic.(storable)
	if !ok {
		return fmt.Errorf("%w: a model file cannot hold traffic of the type %T; draw a trace from it, "+
			"and save the Replay of that", ErrUnsavable, t.Traffic)
	}
	kind, f := traffic.stored()
	return json.MarshalEncode(out, map[string]form{kind: f})
}

func (t *nestedTraffic) UnmarshalJSONFrom(in *jsontext.Decoder) error {
	malformed := errors.New(`traffic is an object with one key, its kind, as in {"independent": {…}}`)
	if token, err := in.ReadToken(); err != nil || token.Kind() != '{' || in.PeekKind() != '"' {
		return malformed
	}
	name, err := in.ReadToken()
	if err != nil {
		return err
	}
	f, err := blankForm(name.String())
	if err != nil {
		return err
	}
	if err := json.UnmarshalDecode(in, f); err != nil {
		return err
	}
	if t.Traffic, err = f.build(); err != nil {
		return err
	}
	if token, err := in.ReadToken(); err != nil || token.Kind() != '}' {
		return malformed
	}
	return nil
}

func blankForm(name string) (form, error) {
	var names []string
	for _, kind := range trafficKinds() {
		if kind.name == name {
			return kind.blank(), nil
		}
		names = append(names, kind.name)
	}
	name = shorten(name)
	return nil, fmt.Errorf("there is no kind of traffic %q; %s", name, suggest.Name(name, names))
}
