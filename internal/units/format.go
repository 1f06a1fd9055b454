package units

import (
	"math"
	"strconv"
	"strings"
)

// Number writes x to four significant digits, for people to read. Whole
// digits are kept up to a billion, and an undefined value is a dash.
func Number(x float64) string {
	size := math.Abs(x)
	switch {
	case math.IsNaN(x):
		return "-"
	case math.IsInf(x, 1):
		return "inf"
	case math.IsInf(x, -1):
		return "-inf"
	case x == 0:
		return "0"
	case size >= 999.95 && size < 1e9:
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-").Replace(strconv.FormatFloat(x, 'g', 4, 64))
}

// Count writes a whole number with commas between the thousands.
func Count[N int | int64 | float64](n N) string {
	digits := strconv.FormatFloat(float64(n), 'f', 0, 64)
	first := strings.IndexAny(digits, "0123456789")
	for at := len(digits) - 3; first >= 0 && at > first; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// Best picks the unit in which x, given in the base unit, reads most easily.
func Best(x float64, d Dimension) Unit {
	ladder := [...]string{ // from the smallest unit up
		Plain: "", Time: "ns us ms s min h d", Size: "B kB MB GB", BitRate: "bps kbps Mbps Gbps Tbps", Share: "%",
	}[d]
	if x == 0 || math.IsNaN(x) || math.IsInf(x, 0) {
		x = 1
	}
	best := Unit{"", Plain, 1, 1}
	for i, symbol := range strings.Fields(ladder) {
		unit, _ := Lookup(symbol)
		least := 1.0
		if d == Time && unit.times > 1 {
			least = 3 // 90 s is clearer than 1.5 min
		}
		if i == 0 || unit.FromBase(math.Abs(x)) >= least*0.99995 { // 999.96 us is written as 1 ms
			best = unit
		}
	}
	return best
}

// Format writes x, given in the base unit, in its best unit: "2.521 ms".
func Format(x float64, d Dimension) string {
	return Best(x, d).Format(x)
}

// Format writes x, given in the base unit, in u.
func (u Unit) Format(x float64) string {
	number := Number(u.FromBase(x))
	switch {
	case math.IsNaN(x) || u.Dimension == Plain:
		return number
	case u.Dimension == Share:
		return number + u.Symbol
	}
	return number + " " + u.Symbol
}
