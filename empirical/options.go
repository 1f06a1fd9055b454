package empirical

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fitq/fitq/internal/suggest"
)

// A Mode says how a model draws on its data.
type Mode string

// The modes.
const (
	// Linear interpolates. The i-th of n sorted values has CDF (i−1)/(n−1), and
	// ties are jumps. A histogram's CDF passes through its cumulative shares.
	Linear Mode = "linear"
	// Resample picks one of the observed values at random.
	Resample Mode = "resample"
	// Replay gives the values in their recorded order, and then again.
	Replay Mode = "replay"
)

// Modes returns the names that Options.Mode may have.
func Modes() []string { return []string{string(Linear), string(Resample), string(Replay)} }

// Options adjust [New]. The zero value gives the plain piecewise-linear model.
type Options struct {
	Mode Mode
	// Knots, if above 0, thins a linear model to at most that many knots, keeping its mean.
	Knots int
	// Tail, if set, replaces the largest values of a linear model with a fitted law.
	Tail *Tail
	// Resolution is the step that the values were rounded to, if it is known. It does
	// not change the model, which keeps them as they are and warns of that.
	Resolution float64
}

// Check reports a mistake in the options themselves, whatever the data.
func (o Options) Check() error {
	linear := o.Mode == "" || o.Mode == Linear
	switch {
	case !linear && !slices.Contains(Modes(), string(o.Mode)):
		return fmt.Errorf("Options.Mode cannot be %q; %s", o.Mode, suggest.Name(string(o.Mode), Modes()))
	case !linear && (o.Knots != 0 || o.Tail != nil):
		return errors.New(`Options.Knots and Options.Tail go with Options.Mode="linear" only`)
	case o.Knots != 0 && o.Knots < leastKnots:
		return fmt.Errorf("keeping the mean takes at least %d knots, not %d", leastKnots, o.Knots)
	case o.Tail != nil && !(o.Tail.Share >= 0 && o.Tail.Share < 1):
		return fmt.Errorf("Options.Tail.Share cannot be %v; give a share below 1, such as 5%%", o.Tail.Share)
	case o.Tail != nil && o.Tail.Fit == nil:
		return errors.New("a tail needs a way to fit it; fit.ParetoTail makes one that has")
	}
	return nil
}
