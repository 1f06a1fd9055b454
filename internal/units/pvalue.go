package units

import (
	"math"
	"strconv"
	"strings"
)

// P writes a p-value for a table: "0.018", "<0.001", or a dash if there is none.
func P(p float64) string {
	switch {
	case math.IsNaN(p):
		return "-"
	case p < 0.001:
		return "<0.001"
	}
	return strconv.FormatFloat(p, 'f', 3, 64)
}

// PInWords writes a p-value for a sentence: "p = 0.018" or "p < 0.001".
func PInWords(p float64) string {
	if bound, below := strings.CutPrefix(P(p), "<"); below {
		return "p < " + bound
	}
	return "p = " + P(p)
}
