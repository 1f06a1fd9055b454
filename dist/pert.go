package dist

import "github.com/fitq/fitq/internal/special"

// Pert is the beta distribution on [low, high] that peaks at mode and has the mean (low + 4·mode + high)/6
// (Vose, Risk Analysis). With the peak a share m of the way from low to high, its shapes are 1 + 4m and 1 + 4(1 − m).
func Pert(low, mode, high float64) (Distribution, error) {
	span := uniform{low, high}
	alpha, beta := 1+4*span.cdf(mode), 1+4*span.survival(mode)
	return newContinuous(betaLaw{alpha, beta, span, special.NewBeta(alpha, beta)}, "pert",
		finite("min", low), peak(mode, low, high), upperBound(high, low))
}

func pertFamily() Family {
	return Family{
		Name:    "pert",
		Summary: "A smooth hump from min to max that peaks at mode; the mean is (min + 4 × mode + max)/6",
		Example: "pert(min=1, mode=3, max=10)",
		Params:  numbers("min", "mode", "max"),
		Build:   func(a Args) (Process, error) { return Pert(a.Number("min"), a.Number("mode"), a.Number("max")) },
	}
}
