package fit

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/fitq/fitq/internal/suggest"
)

// A Method is a way to estimate parameters.
type Method string

// The methods.
const (
	// MaximumLikelihood is the default.
	MaximumLikelihood Method = "likelihood"
	// Moments matches the mean and, given a second free parameter, the variance.
	Moments Method = "moments"
)

// NoBootstrap is the Options.Bootstrap that leaves out the p-values that need one. The choice stays the same.
const NoBootstrap = -1

// The limits on Options.
const (
	mostCells      = 10_000
	mostReplicates = 1_000_000
	mostAlpha      = 0.5
	mostGroups     = 100
)

// Options adjust [Distributions]. The zero value is the default fit.
type Options struct {
	// Families, if set, are the only ones fitted, and the best of them is
	// chosen whether or not it is adequate. See [Families] for the names.
	Families []string
	Method   Method
	// Fixed holds parameters at given values, in each family that has one of that name.
	Fixed map[string]float64
	// Shift moves the start of the families that start at 0. AutoShift estimates it instead.
	Shift     float64
	AutoShift bool
	// Resolution says that the values were rounded to multiples of it, and Exact
	// that they were not rounded. With neither, rounding is detected.
	Resolution float64
	Exact      bool
	// Cells or Breaks set the cells of the chi-squared test, which are then never merged.
	Cells  int
	Breaks []float64
	// Alpha is the level of the tests. A fit that the chi-squared test rejects at it is not adequate.
	// With 0 the level is 1%, and a fit is also adequate if its misfit is too small to matter.
	Alpha float64
	// For names a target of package export. Only models that it takes as one short expression are then fitted.
	For string
	// Bootstrap is the number of replicates behind the K-S, A-D and Cramér-von
	// Mises p-values. 0 takes up to 199, and stops once the verdict is plain.
	Bootstrap int
	Seed      uint64
	// Jobs is the number of threads, or 0 for all. The result does not depend on it.
	Jobs int
	// Progress, if set, is told how many steps are finished. It may be called from several goroutines.
	Progress func(done, total int64)
}

// Check reports the first option that is out of range or at odds with another.
func (o Options) Check() error {
	methods := []string{string(MaximumLikelihood), string(Moments)}
	switch {
	case o.Method != "" && o.Method != MaximumLikelihood && o.Method != Moments:
		return fmt.Errorf("there is no method %q; %s", o.Method, suggest.Name(string(o.Method), methods))
	case !finite(o.Shift):
		return fmt.Errorf("the shift must be a finite number, not %v", o.Shift)
	case o.AutoShift && o.Shift != 0:
		return errors.New("the shift is both given and to be estimated; choose one")
	case o.AutoShift && o.Method == Moments:
		return errors.New("the method of moments cannot estimate a shift; give the shift as a number")
	case !finite(o.Resolution) || o.Resolution < 0:
		return fmt.Errorf("the resolution must be a finite number from 0 up, not %v", o.Resolution)
	case o.Exact && o.Resolution > 0:
		return errors.New("the values cannot be both exact and rounded; choose one")
	case o.Cells != 0 && o.Breaks != nil:
		return errors.New("give the number of cells or their breaks, not both")
	case o.Cells < 0 || o.Cells == 1 || max(o.Cells, len(o.Breaks)+1) > mostCells:
		return fmt.Errorf("the number of cells must be from 2 to the limit of %d, not %d",
			mostCells, o.Cells+len(o.Breaks))
	case !(o.Alpha >= 0 && o.Alpha <= mostAlpha):
		return fmt.Errorf("Options.Alpha is the chance of rejecting a true model, such as 0.05, and at most %v; not %v",
			mostAlpha, o.Alpha)
	case o.Bootstrap < NoBootstrap || o.Bootstrap > mostReplicates:
		return fmt.Errorf("the bootstrap takes up to the limit of %d replicates, not %d", mostReplicates, o.Bootstrap)
	}
	for i, x := range o.Breaks {
		if !finite(x) || (i > 0 && x <= o.Breaks[i-1]) {
			return fmt.Errorf("the breaks must be finite and rising, but break %d is %v", i+1, x)
		}
	}
	families, err := familiesNamed(o.Families)
	if err != nil {
		return err
	}
	return cmp.Or(checkFixed(o.Fixed, families), checkTarget(o.For))
}

// level is that of the tests.
func (o Options) level() float64 { return cmp.Or(o.Alpha, significance) }

func checkFixed(fixed map[string]float64, families []*family) error {
	var known []string
	for _, f := range families {
		for _, p := range f.params {
			if p.part == 0 && !slices.Contains(known, p.name) {
				known = append(known, p.name)
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(fixed)) {
		switch {
		case len(known) == 0:
			return fmt.Errorf("cannot fix %q: the parameters of a mixture are always estimated", name)
		case !slices.Contains(known, name):
			return fmt.Errorf("cannot fix %q: no family that is fitted has such a parameter; %s",
				name, suggest.Name(name, known))
		case !finite(fixed[name]):
			return fmt.Errorf("cannot fix %s at %v; give a finite number", name, fixed[name])
		}
	}
	return nil
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
