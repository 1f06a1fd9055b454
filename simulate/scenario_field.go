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
)

// A field ties a key of the scenario file to the variable that it sets.
type field struct {
	key   string
	clear func()
	read  func(value) error
	write func() *yaml.Node // nil for a value that is left out
	// entry sets one member, for a field that holds keys of its own. Without read, it holds nothing else.
	entry func(key string, v value) error
}

// set replaces the field's value. An empty one leaves the key as if it had been omitted.
func (f field) set(v value) error {
	f.clear()
	switch {
	case v.empty():
		return nil
	case f.entry == nil || f.read != nil && v.Kind != yaml.MappingNode:
		return f.read(v)
	}
	pairs, err := v.pairs()
	for _, p := range pairs {
		if err == nil {
			err = f.entry(p.key.Value, v.child(p.key.Value, p.value, p.key.Line))
		}
	}
	return err
}

// fields are the keys of one mapping.
type fields []field

// find returns the field of a key, on behalf of v.
func (fs fields) find(key string, v value) (field, error) {
	var keys []string
	for _, f := range fs {
		if keys = append(keys, f.key); f.key == key {
			return f, nil
		}
	}
	at := &PathError{Path: strings.TrimSuffix(strings.TrimSuffix(v.path, key), "."), Line: v.lines[v.path]}
	at.Err = unknown("key", key, keys)
	return field{}, at
}

func (fs fields) entry(key string, v value) error {
	f, err := fs.find(key, v)
	if err != nil {
		return err
	}
	return f.set(v)
}

func (fs fields) write() *yaml.Node {
	pairs := make([]pair, len(fs))
	for i, f := range fs {
		pairs[i] = pair{plain(f.key), f.write()}
	}
	return mapping(pairs)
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
		read: func(v value) error {
			text, err := v.text()
			if err != nil {
				return err
			}
			if *at, err = parse(text); err != nil {
				return v.errorf("%w", err)
			}
			return nil
		},
		write: func() *yaml.Node {
			if *at == zero {
				return nil
			}
			return plain(format(*at))
		},
	}
}

func textField(key string, at *string) field {
	return scalar(key, at, func(text string) (string, error) { return text, nil }, func(text string) string { return text })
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
	return func(text string) (T, error) {
		if slices.Contains([]string{"inf", ".inf", "infinite", "infinity", "unlimited", "none"}, strings.ToLower(text)) {
			return unlimited, nil
		}
		return parse(text)
	}
}

// withUnit writes a quantity in its best unit, if it reads back exactly from that.
func withUnit(d units.Dimension) func(float64) string {
	return func(x float64) string {
		unit := units.Best(x, d)
		if scaled := unit.FromBase(x); d != units.Share && unit.ToBase(scaled) == x && scaled == math.Round(scaled*1000)/1000 {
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
		read: func(v value) error {
			items := []value{v}
			if v.Kind == yaml.SequenceNode {
				items, _ = v.items()
			}
			for _, item := range items {
				text, err := item.text()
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
				list.Content = append(list.Content, plain(text))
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
		entry: func(name string, v value) error {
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
		entry: func(start string, v value) error {
			from, err := units.Parse(start, d)
			if err != nil {
				return v.errorf("%w", err)
			}
			if v.lines != nil { // a path gives the start as a bare number
				v.lines[strings.TrimSuffix(v.path, start)+exactly(from)] = v.lines[v.path]
			}
			i := slices.IndexFunc(*at, func(step Step) bool { return step.From >= from })
			switch {
			case i < 0:
				i, *at = len(*at), append(*at, Step{From: from})
			case (*at)[i].From > from:
				*at = slices.Insert(*at, i, Step{From: from})
			case v.lines != nil:
				return v.errorf("another step starts at the same point")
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
