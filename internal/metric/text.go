package metric

import (
	"math"

	"github.com/fitq/fitq/internal/units"
)

// Text writes a value with its unit: "2.521 ms".
func (m Info) Text(x float64) string { return m.TextLike(x, x) }

// TextLike writes x in the unit that suits like.
func (m Info) TextLike(x, like float64) string {
	if math.IsNaN(x) {
		return units.Number(x)
	}
	if m.inThousands(like) {
		return units.Count(math.Round(x))
	}
	return m.Unit(like).Format(x*m.Factor) + m.Suffix
}

// Unit is the one in which x reads most easily.
func (m Info) Unit(x float64) units.Unit { return units.Best(x*m.Factor, m.Dimension) }

// inThousands reports whether x is a number of customers that reads better with commas.
func (m Info) inThousands(x float64) bool {
	return m.Dimension == units.Plain && m.Suffix == "" && x >= 1e3 && x < 1e15
}

// Interval writes the ends of an estimate in the unit of its mean: "2.95 to 2.964 ms".
func (m Info) Interval(mean, low, high float64) string {
	if math.IsNaN(low) {
		return ""
	}
	if m.inThousands(mean) {
		return m.TextLike(low, mean) + " to " + m.TextLike(high, mean)
	}
	return units.Number(m.Unit(mean).FromBase(low*m.Factor)) + " to " + m.TextLike(high, mean)
}
