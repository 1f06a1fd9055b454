package generate

import (
	"errors"
	"fmt"
	"math"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/units"
)

// An operand is the value of part of an expression, with the units that it was written in.
type operand struct {
	value   dist.Value
	measure measure
}

// A measure holds the powers of seconds, bytes and bit/s in a quantity. The
// zero measure is a bare number, which goes with any other.
type measure struct{ time, size, bitRate int }

var (
	bare      = measure{}
	aTime     = measure{time: 1}
	perTime   = measure{time: -1}
	aSize     = measure{size: 1}
	aBitRate  = measure{bitRate: 1}
	measureOf = map[units.Dimension]measure{units.Time: aTime, units.Size: aSize, units.BitRate: aBitRate}
)

func (m measure) String() string {
	switch m {
	case aTime:
		return "a time"
	case perTime:
		return "a rate"
	case aSize:
		return "a size"
	case aBitRate:
		return "a bit rate"
	}
	return "a product of units"
}

// with is the measure of a sum or a list of m and other.
func (m measure) with(other measure) (measure, error) {
	switch {
	case m == bare:
		return other, nil
	case other == bare || other == m:
		return m, nil
	}
	return m, fmt.Errorf("%s does not go with %s; check the units", other, m)
}

// times is the measure of m · other^power.
func (m measure) times(other measure, power int) (measure, error) {
	m = measure{m.time + power*other.time, m.size + power*other.size, m.bitRate + power*other.bitRate}
	switch {
	case m.size != 0 && m.bitRate != 0:
		return m, errors.New("bytes and bit/s differ by a factor of 8; give the rate in bytes, " +
			"as in 1500B / (1.25MB / 1s), or no unit on the size, as in 1500 * 8 / 10Mbps")
	case m == measure{bitRate: -1}: // bits over a bit rate
		return aTime, nil
	}
	return m, nil
}

// apply works out a + b, a - b, a * b or a / b.
func apply(a operand, sign byte, b operand) (result operand, err error) {
	switch sign {
	case '*':
		result.measure, err = a.measure.times(b.measure, 1)
	case '/':
		result.measure, err = a.measure.times(b.measure, -1)
	default:
		result.measure, err = a.measure.with(b.measure)
	}
	if err == nil {
		result.value, err = calculate(a.value, sign, b.value)
	}
	return result, err
}

func calculate(a dist.Value, sign byte, b dist.Value) (dist.Value, error) {
	x, aIsNumber := a.(dist.Number)
	y, bIsNumber := b.(dist.Number)
	left, aIsModel := a.(dist.Part)
	right, bIsModel := b.(dist.Part)
	switch {
	case sign == '/' && bIsNumber && y == 0:
		return nil, errors.New("this divides by 0")
	case aIsNumber && bIsNumber:
		return arithmetic(x, sign, y)
	case aIsModel && bIsNumber:
		switch sign {
		case '+':
			return affine(left, 1, y)
		case '-':
			return affine(left, 1, -y)
		case '*':
			return affine(left, y, 0)
		}
		return affine(left, 1/y, 0)
	case aIsNumber && bIsModel:
		switch sign {
		case '-':
			return affine(right, -1, x)
		case '/':
			return nil, errors.New("a number cannot be divided by a model; a model can only be shifted and scaled")
		}
		return calculate(b, sign, a)
	case aIsModel && bIsModel:
		return nil, errors.New("a model can only be shifted and scaled by numbers; to draw from one of two, " +
			"use mixture(parts=[…], weights=[…])")
	}
	return nil, errors.New("arithmetic does not apply to a list; put it on each value, or on the whole model")
}

func arithmetic(x dist.Number, sign byte, y dist.Number) (dist.Value, error) {
	switch sign {
	case '+':
		x += y
	case '-':
		x -= y
	case '*':
		x *= y
	default:
		x /= y
	}
	if !finite(float64(x)) {
		return nil, errors.New("the result is not a finite number")
	}
	return x, nil
}

func affine(of dist.Part, scale, shift dist.Number) (dist.Value, error) {
	process, err := dist.Affine(of.Process, float64(scale), float64(shift))
	return dist.Part{Process: process}, err
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// coerce lets a number stand for a constant where a model is wanted. It
// returns any other value as it is, for the family to judge.
func coerce(value dist.Value, want dist.Kind) (dist.Value, error) {
	switch value := value.(type) {
	case dist.Number:
		if want == dist.KindPart {
			constant, err := dist.Constant(float64(value))
			return dist.Part{Process: constant}, err
		}
	case dist.List:
		if want == dist.KindParts {
			return constants(value)
		}
	}
	return value, nil
}

func constants(values []float64) (parts dist.Parts, err error) {
	parts = make(dist.Parts, len(values))
	for i, x := range values {
		if parts[i], err = dist.Constant(x); err != nil {
			return nil, err
		}
	}
	return parts, nil
}

// A collection gathers the items of a list: numbers, lists of numbers, or
// models. Among models, a number is a constant.
type collection struct {
	numbers dist.List
	rows    dist.Matrix
	parts   dist.Parts
	measure measure
}

func (c *collection) add(item operand) (err error) {
	if c.measure, err = c.measure.with(item.measure); err != nil {
		return err
	}
	switch value := item.value.(type) {
	case dist.Number:
		c.numbers = append(c.numbers, float64(value))
	case dist.List:
		c.rows = append(c.rows, value)
	case dist.Part:
		err = c.settle()
		c.parts = append(c.parts, value.Process)
	default:
		return errors.New("a list inside a list holds only numbers")
	}
	if len(c.rows) > 0 && len(c.numbers)+len(c.parts) > 0 {
		return errors.New("a list cannot mix lists with single values")
	}
	return err
}

// settle turns the numbers gathered so far into models.
func (c *collection) settle() error {
	parts, err := constants(c.numbers)
	c.parts, c.numbers = append(c.parts, parts...), nil
	return err
}

func (c *collection) operand() (operand, error) {
	switch {
	case c.rows != nil:
		return operand{c.rows, c.measure}, nil
	case c.parts != nil:
		err := c.settle()
		return operand{c.parts, c.measure}, err
	}
	return operand{c.numbers, c.measure}, nil
}
