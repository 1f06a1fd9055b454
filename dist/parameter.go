package dist

import (
	"fmt"
	"math"
)

// mostWhole is the largest float64 below which every whole number is a float64 too.
const mostWhole = 1 << 53

// A parameter is a number given to a constructor, with the verdict on it.
type parameter struct {
	name  string
	value float64
	ok    bool
	want  string
}

func finite(name string, x float64) parameter {
	return parameter{name, x, math.Abs(x) <= math.MaxFloat64, "a finite number"}
}

func positive(name string, x float64) parameter {
	return parameter{name, x, x > 0 && x <= math.MaxFloat64, "a finite number above 0"}
}

func nonNegative(name string, x float64) parameter {
	return parameter{name, x, x >= 0 && x <= math.MaxFloat64, "a finite number from 0 up"}
}

func probability(name string, x float64) parameter {
	return parameter{name, x, x >= 0 && x <= 1, "a probability from 0 to 1"}
}

func whole(name string, x float64) parameter {
	return parameter{name, x, x == math.Trunc(x) && math.Abs(x) <= mostWhole, "a whole number no larger than 2^53"}
}

// and adds a condition.
func (p parameter) and(ok bool, want string) parameter {
	if p.ok && !ok {
		p.ok, p.want = false, want
	}
	return p
}

// upperBound is the parameter "max" of a range that starts at low.
func upperBound(high, low float64) parameter {
	return finite("max", high).and(high > low, "above min").and(high-low <= math.MaxFloat64, "within 1e308 of min")
}

// peak is the parameter "mode" of the range from low to high. If the range is empty, that is the fault of "max".
func peak(mode, low, high float64) parameter {
	return finite("mode", mode).and(!(low < high) || (mode >= low && mode <= high), "from min to max")
}

func (p parameter) check(family string) error {
	if p.ok {
		return nil
	}
	return fmt.Errorf("%s: %s must be %s, not %v", family, p.name, p.want, p.value)
}

// specOf checks the parameters of a family and describes them.
func specOf(family string, params ...parameter) (Spec, error) {
	args := make(Args, len(params))
	for i, p := range params {
		if err := p.check(family); err != nil {
			return Spec{}, err
		}
		args[i] = Arg{p.name, Number(p.value)}
	}
	return Spec{family, args}, nil
}

// checkList checks that a list has entries, and that rule holds for each.
func checkList(family, name string, list []float64, rule func(string, float64) parameter) error {
	if len(list) == 0 {
		return fmt.Errorf("%s: %s is empty; give at least one number", family, name)
	}
	each := "each of " + name
	for _, x := range list {
		if err := rule(each, x).check(family); err != nil {
			return err
		}
	}
	return nil
}

// sharesOf checks the relative weights of n things, and scales them to sum to 1. Nil weights are equal.
func sharesOf(family string, weights []float64, n int) ([]float64, error) {
	shares := make([]float64, n)
	if weights == nil {
		for i := range shares {
			shares[i] = 1 / float64(n)
		}
		return shares, nil
	}
	if len(weights) != n {
		return nil, fmt.Errorf("%s: there are %d weights for %d entries; give one for each", family, len(weights), n)
	}
	if err := checkList(family, "weights", weights, nonNegative); err != nil {
		return nil, err
	}
	total := 0.0
	for _, w := range weights {
		total += w
	}
	if err := positive("the sum of the weights", total).check(family); err != nil {
		return nil, err
	}
	for i, w := range weights {
		shares[i] = w / total
	}
	return shares, nil
}

// withWeights describes a family whose last, optional argument is its weights.
func withWeights(family string, weights []float64, args ...Arg) Spec {
	if weights != nil {
		args = append(args, Arg{"weights", listOf(weights)})
	}
	return Spec{family, args}
}

// listOf copies the caller's slice.
func listOf(values []float64) List { return append(List(nil), values...) }

// numbers lists parameters that are single numbers and must be given.
func numbers(names ...string) []Param {
	params := make([]Param, len(names))
	for i, name := range names {
		params[i] = Param{Name: name}
	}
	return params
}

func optional(name string, kind Kind) Param { return Param{Name: name, Kind: kind, Optional: true} }
