package units

import (
	"math"
	"testing"
)

func TestPValuesHaveThreeDecimalsOrABound(t *testing.T) {
	for _, c := range []struct {
		p              float64
		table, inWords string
	}{
		{1, "1.000", "p = 1.000"},
		{0.05, "0.050", "p = 0.050"},
		{0.0176, "0.018", "p = 0.018"},
		{0.001, "0.001", "p = 0.001"},
		{0.00099, "<0.001", "p < 0.001"}, // though it would round to 0.001
		{0, "<0.001", "p < 0.001"},
		{math.NaN(), "-", "p = -"},
	} {
		if table, inWords := P(c.p), PInWords(c.p); table != c.table || inWords != c.inWords {
			t.Errorf("%v is written %q and %q, want %q and %q", c.p, table, inWords, c.table, c.inWords)
		}
	}
}
