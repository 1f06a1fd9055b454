package simulate

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/fitq/fitq/internal/suggest"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate/internal/yamlnode"
)

// A field ties a key of the scenario file to the variable that it sets.
type field struct {
	key   string
	clear func()
	read  func(yamlnode.Value) error
	write func() *yaml.Node // nil for a value that is left out
	// entry sets one member, for a field that holds keys of its own. Without read, it holds nothing else.
	entry func(key string, v yamlnode.Value) error
}

// set replaces the field's value. An empty one leaves the key as if it had been omitted.
func (f field) set(v yamlnode.Value) error {
	f.clear()
	switch {
	case v.Empty():
		return nil
	case f.entry == nil || f.read != nil && v.Kind != yaml.MappingNode:
		return f.read(v)
	}
	pairs, err := v.Pairs()
	for _, p := range pairs {
		if err == nil {
			err = f.entry(p.Key.Value, v.Child(p.Key.Value, p.Value, p.Key.Line))
		}
	}
	return err
}

// fields are the keys of one mapping.
type fields []field

// find returns the field of a key, on behalf of v.
func (fs fields) find(key string, v yamlnode.Value) (field, error) {
	var keys []string
	for _, f := range fs {
		if keys = append(keys, f.key); f.key == key {
			return f, nil
		}
	}
	at := &yamlnode.Error{Path: strings.TrimSuffix(strings.TrimSuffix(v.Path, key), "."), Line: v.Lines[v.Path]}
	at.Err = unknown("key", key, keys)
	return field{}, at
}

func (fs fields) entry(key string, v yamlnode.Value) error {
	f, err := fs.find(key, v)
	if err != nil {
		return err
	}
	return f.set(v)
}

func (fs fields) write() *yaml.Node {
	pairs := make([]yamlnode.Pair, len(fs))
	for i, f := range fs {
		pairs[i] = yamlnode.Pair{Key: yamlnode.Plain(f.key), Value: f.write()}
	}
	return yamlnode.Mapping(pairs)
}

// group is a field that holds other fields.
func (fs fields) group(key string, reset func()) field {
	return field{key: key, clear: reset, entry: fs.entry, write: fs.write}
}

// scalar is a field of one value, which is left out of a file when it is zero.
func scalar[T comparable](key string, at *T, parse func(string) (T, error), format func(T) string) field {
	var zero T
	return field{
		key:   key,
		clear: func() { *at = zero },
		read: func(v yamlnode.Value) error {
			text, err := v.Text()
			if err != nil {
				return err
			}
			if *at, err = parse(text); err != nil {
				return v.Errorf("%w", err)
			}
			return nil
		},
		write: func() *yaml.Node {
			if *at == zero {
				return nil
			}
			return yamlnode.Plain(format(*at))
		},
	}
}

func textField(key string, at *string) field {
	parse := func(text string) (string, error) { return text, nil }
	return scalar(key, at, parse, func(text string) string { return text })
}

// amountField is a quantity that may be 0.
func amountField(key string, at *float64, d units.Dimension) field {
	return scalar(key, at, func(text string) (float64, error) { return units.Parse(text, d) }, withUnit(d))
}

// positiveField is a quantity whose 0 would be taken for its absence.
func positiveField(key string, at *float64, d units.Dimension) field {
	return scalar(key, at, func(text string) (float64, error) {
		x, err := units.Parse(text, d)
		return x, firstError(err, aboveZero(text, x))
	}, withUnit(d))
}

func countField[N int | int64](key string, at *N) field {
	return scalar(key, at, parseCount[N], func(n N) string { return exactly(float64(n)) })
}

func parseCount[N int | int64](text string) (N, error) {
	n, err := units.ParseCount(text)
	return N(n), firstError(err, aboveZero(text, float64(n)))
}

// orUnlimited lets a value be written as "inf", "unlimited" or "none", which then stand for the value given.
func orUnlimited[T any](unlimited T, parse func(string) (T, error)) func(string) (T, error) {
	words := []string{"inf", ".inf", "infinite", "infinity", "unlimited", "none"}
	return func(text string) (T, error) {
		if slices.Contains(words, strings.ToLower(text)) {
			return unlimited, nil
		}
		return parse(text)
	}
}

// withUnit writes a quantity in its best unit, if it reads back exactly from that.
func withUnit(d units.Dimension) func(float64) string {
	return func(x float64) string {
		unit := units.Best(x, d)
		scaled := unit.FromBase(x)
		short := scaled == math.Round(scaled*1000)/1000
		if d != units.Share && short && unit.ToBase(scaled) == x {
			return exactly(scaled) + unit.Symbol
		}
		return exactly(x)
	}
}

func inputField(key string, at **Input) field {
	return scalar(key, at, orUnlimited(nil, newInput), (*Input).written)
}

func newInput(text string) (*Input, error) { return &Input{Text: text}, nil }

func listField(key string, at *[]string) field {
	return field{
		key:   key,
		clear: func() { *at = nil },
		read: func(v yamlnode.Value) error {
			items := []yamlnode.Value{v}
			if v.Kind == yaml.SequenceNode {
				items, _ = v.Items()
			}
			for _, item := range items {
				text, err := item.Text()
				if err != nil {
					return err
				}
				*at = append(*at, text)
			}
			return nil
		},
		write: func() *yaml.Node {
			if len(*at) == 0 {
				return nil
			}
			list := &yaml.Node{Kind: yaml.SequenceNode, Style: yaml.FlowStyle}
			for _, text := range *at {
				list.Content = append(list.Content, yamlnode.Plain(text))
			}
			return list
		},
	}
}

// mapField holds a value under each of any names. member makes the field of one.
func mapField[T comparable](key string, at *map[string]T, member func(name string, at *T) field) field {
	return field{
		key:   key,
		clear: func() { *at = nil },
		entry: func(name string, v yamlnode.Value) error {
			var x T
			if *at == nil {
				*at = map[string]T{}
			}
			err := member(name, &x).set(v)
			(*at)[name] = x
			return err
		},
		write: func() *yaml.Node {
			var members fields
			for _, name := range slices.Sorted(maps.Keys(*at)) {
				members = append(members, member(name, new((*at)[name])))
			}
			return members.write()
		},
	}
}

// stepsField holds a model under each of several times, or lengths of queue.
func stepsField(key string, at *[]Step, d units.Dimension) field {
	return field{
		key:   key,
		clear: func() { *at = nil },
		entry: func(start string, v yamlnode.Value) error {
			from, err := units.Parse(start, d)
			if err != nil {
				return v.Errorf("%w", err)
			}
			if v.Lines != nil { // a path gives the start as a bare number
				v.Lines[strings.TrimSuffix(v.Path, start)+exactly(from)] = v.Lines[v.Path]
			}
			i := slices.IndexFunc(*at, func(step Step) bool { return step.From >= from })
			switch {
			case i < 0:
				i, *at = len(*at), append(*at, Step{From: from})
			case (*at)[i].From > from:
				*at = slices.Insert(*at, i, Step{From: from})
			case v.Lines != nil:
				return v.Errorf("another step starts at the same point")
			}
			return inputField(start, &(*at)[i].Service).set(v)
		},
		write: func() *yaml.Node {
			var members fields
			for _, step := range *at {
				members = append(members, inputField(withUnit(d)(step.From), &step.Service))
			}
			return members.write()
		},
	}
}

func unknown(what, name string, valid []string) error {
	return fmt.Errorf("there is no %s %q; %s", what, name, suggest.Name(name, valid))
}

func aboveZero(text string, x float64) error {
	if x > 0 {
		return nil
	}
	return fmt.Errorf("%s is not above 0", text)
}
