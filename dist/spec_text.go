package dist

import (
	"math"
	"strconv"
	"strings"

	"github.com/fitq/fitq/internal/units"
)

// String is the expression, with every number exact.
func (s Spec) String() string {
	return s.Format(func(x float64) string {
		if size := math.Abs(x); size >= 1e-4 && size < 1e15 {
			return strconv.FormatFloat(x, 'f', -1, 64)
		}
		return strconv.FormatFloat(x, 'g', -1, 64)
	})
}

// Format is the expression, with each number written by number. The family
// "affine" (of, scale, shift) is written shift + of * scale.
func (s Spec) Format(number func(float64) string) string { return printer{number: number}.spec(s) }

// Brief is the expression for people to read: to four digits, with long lists and matrices only counted.
func (s Spec) Brief() string { return printer{number: units.Number, brief: true}.spec(s) }

const affineFamily = "affine"

// A printer writes expressions.
type printer struct {
	number func(float64) string
	brief  bool
}

func (p printer) spec(s Spec) string {
	if s.Family != affineFamily {
		return s.Family + "(" + join(s.Args, func(a Arg) string { return a.Name + "=" + a.Value.text(p) }) + ")"
	}
	text := s.Args.Get("of").text(p)
	if scale := s.Args.NumberOr("scale", 1); scale != 1 {
		text += " * " + p.number(scale)
	}
	if shift := s.Args.NumberOr("shift", 0); shift != 0 {
		text = p.number(shift) + " + " + text
	}
	return text
}

func (x Number) text(p printer) string  { return p.number(float64(x)) }
func (part Part) text(p printer) string { return p.spec(part.Spec()) }

func (l List) text(p printer) string {
	if p.brief && len(l) > briefNumbers {
		return "[" + units.Count(len(l)) + " numbers]"
	}
	return "[" + join(l, p.number) + "]"
}

func (m Matrix) text(p printer) string {
	if p.brief {
		return "[" + units.Count(len(m)) + " × " + strconv.Itoa(len(m)) + "]"
	}
	return "[" + join(m, func(row []float64) string { return List(row).text(p) }) + "]"
}

func (parts Parts) text(p printer) string {
	if p.brief && len(parts) > briefParts {
		return "[" + units.Count(len(parts)) + " models]"
	}
	return "[" + join(parts, func(part Process) string { return p.spec(part.Spec()) }) + "]"
}

func join[T any](items []T, text func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return strings.Join(texts, ", ")
}
