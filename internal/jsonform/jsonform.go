// Package jsonform writes results as JSON, in the one form that the library and
// the command share: a nil slice is [], a number that is not finite is null,
// and the keys of a map are sorted.
//
// A result's MarshalJSON calls Marshal, since encoding/json alone refuses NaN.
package jsonform

import (
	"math"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
)

// Marshal writes value by its fields' tags. A MarshalJSON method must pass it
// another type than its own, or it would call itself.
func Marshal[T any](value T) ([]byte, error) {
	return json.Marshal(value, json.WithMarshalers(json.MarshalToFunc(nullUnlessFinite)),
		json.Deterministic(true), jsontext.AllowInvalidUTF8(true))
}

func nullUnlessFinite(out *jsontext.Encoder, x float64) error {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return out.WriteToken(jsontext.Null)
	}
	return out.WriteToken(jsontext.Float(x))
}

// Join writes the members of two objects, which share no key, as one object.
func Join[A, B any](first A, second B) ([]byte, error) {
	a, err := Marshal(first)
	if err != nil {
		return nil, err
	}
	b, err := Marshal(second)
	switch {
	case err != nil:
		return nil, err
	case string(a) == "{}":
		return b, nil
	case string(b) == "{}":
		return a, nil
	}
	a[len(a)-1] = ','
	return append(a, b[1:]...), nil
}
