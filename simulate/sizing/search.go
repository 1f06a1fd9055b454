package sizing

import "math"

// A search looks for the setting, from low to high, at which a condition starts to hold and then goes on holding.
// Settings are above 0, and all of its steps are factors.
type search struct {
	low, high float64
	// guess is where it starts, stride its first step from there, and tolerance the width at which it stops.
	guess, stride, tolerance float64
}

// bracket returns a setting at which holds is false and one, within the tolerance above it, at which it is true.
// The first is 0 if it holds even at low, and the second +Inf if it fails even at high.
func (s search) bracket(holds func(float64) (bool, error)) (below, above float64, err error) {
	below, above = 0, math.Inf(1)
	x, stride := min(max(s.guess, s.low), s.high), s.stride
	for {
		met, err := holds(x)
		if err != nil {
			return 0, 0, err
		}
		if met {
			above = x
		} else {
			below = x
		}
		switch {
		case above == s.low || below == s.high || above <= below*s.tolerance:
			return below, above, nil
		case below == 0:
			x, stride = max(s.low, x/stride), stride*stride
		case math.IsInf(above, 1):
			x, stride = min(s.high, x*stride), stride*stride
		default:
			x = math.Sqrt(below) * math.Sqrt(above)
		}
	}
}
