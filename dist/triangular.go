package dist

import "math"

// Triangular has a density that rises in a straight line from 0 at low to 2/(high − low) at mode,
// and falls to 0 at high.
func Triangular(low, mode, high float64) (Distribution, error) {
	return newContinuous(triangular{low, mode, high}, "triangular",
		finite("min", low), peak(mode, low, high), upperBound(high, low))
}

func triangularFamily() Family {
	return Family{
		Name:    "triangular",
		Summary: "Rises in a straight line from min to mode, and falls to max",
		Example: "triangular(min=1, mode=3, max=10)",
		Params:  numbers("min", "mode", "max"),
		Build: func(a Args) (Process, error) {
			return Triangular(a.Number("min"), a.Number("mode"), a.Number("max"))
		},
	}
}

type triangular struct{ low, mode, high float64 }

func (t triangular) support() (low, high float64) { return t.low, t.high }

func (t triangular) moments() (mean, variance float64) {
	rise, width := t.mode-t.low, t.high-t.low
	return t.low + (rise+width)/3, (rise*rise + width*width - rise*width) / 18
}

// height is the density at x as a share of that at the mode.
func (t triangular) height(x float64) float64 {
	switch {
	case x < t.mode:
		return (x - t.low) / (t.mode - t.low)
	case x > t.mode:
		return (t.high - x) / (t.high - t.mode)
	}
	return 1
}

func (t triangular) logDensity(x float64) float64 {
	return math.Log(2 * t.height(x) / (t.high - t.low))
}

// cdf adds a triangle and a trapezium, so that nothing cancels when the mode is at an end.
func (t triangular) cdf(x float64) float64 {
	if x <= t.mode {
		return (x - t.low) * t.height(x) / (t.high - t.low)
	}
	return min(1, (t.mode-t.low+(x-t.mode)*(1+t.height(x)))/(t.high-t.low))
}

func (t triangular) survival(x float64) float64 { return triangular{-t.high, -t.mode, -t.low}.cdf(-x) }

func (t triangular) quantile(p float64) float64 {
	width := t.high - t.low
	rising, falling := (t.mode-t.low)/width, (t.high-t.mode)/width
	if p <= rising {
		return t.low + width*math.Sqrt(p*rising)
	}
	return t.mode + width*(p-rising)/(1+math.Sqrt((1-p)/falling))
}

func (t triangular) sampler(s *Stream) fill {
	// A weighted mean of the lesser and the greater of two uniforms (Stein and Keblis, 2009).
	return oneByOne(func() float64 {
		u, v := s.Float64(), s.Float64()
		return t.low + (t.high-t.mode)*min(u, v) + (t.mode-t.low)*max(u, v)
	})
}
