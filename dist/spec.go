package dist

import "math"

// A Spec describes a process as data: a family and its named arguments.
type Spec struct {
	Family string
	Args   Args
}

// An Arg is a named argument of a family.
type Arg struct {
	Name  string
	Value Value
}

// Args are a family's arguments, in the order in which they are written.
type Args []Arg

// A Value is a Number, a List, a Matrix, a Part or Parts.
type Value interface {
	// Kind tells the types apart.
	Kind() Kind
	text(p printer) string
}

// The types of an argument. The slices are shared with the process that they describe: do not change them.
type (
	// Number is a single number.
	Number float64
	// List is written [1, 2].
	List []float64
	// Matrix is written [[1, 2], [3, 4]].
	Matrix [][]float64
	// Part is a process inside another.
	Part struct{ Process }
	// Parts is a list of processes.
	Parts []Process
)

// Kind is the type of a Value.
type Kind int

// The kinds of Value.
const (
	KindNumber Kind = iota
	KindList
	KindMatrix
	KindPart
	KindParts
)

// String describes the kind to a user.
func (k Kind) String() string {
	return [...]string{"a number", "a list of numbers", "a list of lists of numbers", "a model", "a list of models"}[k]
}

// Kind returns KindNumber.
func (Number) Kind() Kind { return KindNumber }

// Kind returns KindList.
func (List) Kind() Kind { return KindList }

// Kind returns KindMatrix.
func (Matrix) Kind() Kind { return KindMatrix }

// Kind returns KindPart.
func (Part) Kind() Kind { return KindPart }

// Kind returns KindParts.
func (Parts) Kind() Kind { return KindParts }

// Get returns the argument of that name, or nil.
func (a Args) Get(name string) Value {
	for _, arg := range a {
		if arg.Name == name {
			return arg.Value
		}
	}
	return nil
}

// Number returns the named number, or NaN.
func (a Args) Number(name string) float64 { return a.NumberOr(name, math.NaN()) }

// NumberOr returns the named number, or fallback.
func (a Args) NumberOr(name string, fallback float64) float64 {
	if x, ok := a.Get(name).(Number); ok {
		return float64(x)
	}
	return fallback
}

// List returns the named list, or nil.
func (a Args) List(name string) []float64 {
	list, _ := a.Get(name).(List)
	return list
}

// Matrix returns the named matrix, or nil.
func (a Args) Matrix(name string) [][]float64 {
	matrix, _ := a.Get(name).(Matrix)
	return matrix
}

// Part returns the named process, or nil.
func (a Args) Part(name string) Process {
	part, _ := a.Get(name).(Part)
	return part.Process
}

// Parts returns the named processes, or nil.
func (a Args) Parts(name string) []Process {
	parts, _ := a.Get(name).(Parts)
	return parts
}
