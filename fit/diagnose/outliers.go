package diagnose

import (
	"math"
	"slices"
)

// Outliers are the few values at either end that stand apart from the rest by
// more than even a power-law tail would put them. Both lists start with the most extreme.
type Outliers struct {
	High []float64 `json:"high"`
	Low  []float64 `json:"low"`
	// Min and Max bound the other values.
	Min float64 `json:"min"`
	Max float64 `json:"max"`
}

func outliersOf(o outline) *Outliers {
	if o.n < leastForOutliers {
		return nil
	}
	high, low := apart(o.highest, o.quantile(0.25), o.n), apart(o.lowest, -o.quantile(0.75), o.n)
	out := &Outliers{High: slices.Clone(o.highest[:high]), Max: o.highest[high], Min: -o.lowest[low]}
	for _, x := range o.lowest[:low] {
		out.Low = append(out.Low, -x)
	}
	return out
}

// apart counts the values before the innermost gap that is too wide. Under a
// power law, a log-spacing over the mean of the next m is F(2, 2m); in a lighter
// tail it is smaller. Distances are from origin, the far quartile, so a shift changes nothing.
func apart(falling []float64, origin, n float64) int {
	m := int(min(n/3, mostYardstick))
	for j := int(min(n/10, mostOutliers)); j >= 1; j-- {
		// The yardstick ends on a smaller value than any in it, so that ties do not shrink it.
		end := j + m
		for end < len(falling)-1 && falling[end] == falling[j+m-1] {
			end++
		}
		noYardstick := falling[end] <= origin || falling[end] == falling[j+m-1]
		if noYardstick || falling[j-1]-origin < 2*(falling[j]-origin) { // an outlier is twice as far out as the next
			continue
		}
		spacings := logSpacings(append(slices.Clone(falling[:j+m]), falling[end]), origin)
		p := math.Pow(1+spacings[j-1]/total(spacings[j:]), -float64(m))
		if p < Level/float64(j*(j+1)) { // these shares add up to less than the level
			return j
		}
	}
	return 0
}
