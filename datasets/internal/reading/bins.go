package reading

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/internal/units"
)

// A Bin is a datasets.Bin with the line that it stood on.
type Bin struct {
	Lower, Upper float64
	Count        float64
	Mean         *float64
	Line         int
}

func (b Bin) String() string {
	if b.Lower == b.Upper {
		return fmt.Sprint(b.Lower)
	}
	return fmt.Sprintf("[%v, %v)", b.Lower, b.Upper)
}

// ErrTooManyBins is the refusal of a histogram above MaxBins.
var ErrTooManyBins = fmt.Errorf("the histogram has more than the limit of %s bins; merge some", units.Count(MaxBins))

// Decumulate turns counts that include all the bins before them into each bin's own.
func Decumulate(bins []Bin) error {
	below := 0.0
	for i, b := range bins {
		if b.Count < below {
			return fmt.Errorf("line %d: the cumulative figure falls from %v to %v; it must never fall",
				b.Line, below, b.Count)
		}
		bins[i].Count, below = b.Count-below, b.Count
	}
	return nil
}

// CheckBins puts the bins in rising order, and refuses them unless they make a histogram.
func (r *Result) CheckBins() error {
	slices.SortStableFunc(r.Bins, func(a, b Bin) int {
		return cmp.Or(cmp.Compare(a.Lower, b.Lower), cmp.Compare(a.Upper, b.Upper))
	})
	total := 0.0
	for i, b := range r.Bins {
		// Edges that were computed, such as 0.1 + 0.2, may overlap by a rounding error.
		before := &r.Bins[max(i-1, 0)]
		overlaps := before.Lower < b.Lower && before.Upper > b.Lower
		if overlaps && before.Upper-b.Lower < 1e-12*math.Abs(b.Lower) && before.Mean == nil {
			before.Upper = b.Lower
		}
		switch {
		case !(b.Lower <= b.Upper) || math.IsInf(b.Lower, 1) || math.IsInf(b.Upper, -1):
			return fmt.Errorf("line %d: the bin [%v, %v) must end above its start", b.Line, b.Lower, b.Upper)
		case math.IsInf(b.Lower, -1) && math.IsInf(b.Upper, 1):
			return fmt.Errorf("line %d: the bin has neither a lower nor an upper bound", b.Line)
		case !(b.Count >= 0):
			return fmt.Errorf("line %d: the count %v must be 0 or more", b.Line, b.Count)
		case i > 0 && b.Lower < r.Bins[i-1].Upper:
			return fmt.Errorf("line %d: the bin %v overlaps %v on line %d; "+
				"correct the bounds, choose one histogram of several with Options.Where, "+
				"or if it is none name a column in Options.Column",
				b.Line, b, r.Bins[i-1], r.Bins[i-1].Line)
		}
		total += b.Count
	}
	switch {
	case total == 0:
		return errors.New("the histogram is empty: every count is 0")
	case math.IsInf(total, 0):
		return errors.New("the counts are too large to add up")
	}
	return nil
}
