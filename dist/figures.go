package dist

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/fitq/fitq/internal/special"
)

// figures finds the member of a family that has two given figures, for a model that rests on no data.
type figures struct {
	// byMoments takes the mean, and the standard deviation over the mean.
	byMoments     func(mean, cv float64) (Distribution, error)
	byPercentiles func(low, high percentile) (Distribution, error)
}

// A percentile is the value that a share of the draws stay below.
type percentile struct {
	name         string
	share, value float64
}

// percentileName matches p50 and p99.9, and nines the customary p999 for the latter.
var (
	percentileName = regexp.MustCompile(`^p\d+(\.\d+)?$`)
	nines          = regexp.MustCompile(`^p(9\d)(\d+)$`)
)

func isMoment(name string) bool { return name == "mean" || name == "sd" }

func isFigure(name string) bool {
	return isMoment(name) || name == "median" || percentileName.MatchString(name)
}

func percentileOf(family, name string, value float64) (percentile, error) {
	percent := 50.0
	if name != "median" {
		percent, _ = strconv.ParseFloat(nines.ReplaceAllString(name, "p$1.$2")[1:], 64) // isFigure saw digits
	}
	if !(percent > 0 && percent < 100) {
		return percentile{}, fmt.Errorf("%s has no %s; give percentiles above 0 and below 100, such as p5 and p99.9",
			family, name)
	}
	return percentile{name, percent / 100, value}, nil
}

// fromFigures makes the member that has the mean and sd, or the two percentiles, in args.
func (f Family) fromFigures(args Args) (Process, error) {
	own := func(arg Arg) bool { return !isFigure(arg.Name) }
	if len(args) != 2 || slices.ContainsFunc(args, own) || isMoment(args[0].Name) != isMoment(args[1].Name) {
		return nil, fmt.Errorf("%s takes one pair: %s and %s, mean and sd, or two percentiles such as p50 and p99; "+
			"it was given %s", f.Name, f.Params[0].Name, f.Params[1].Name,
			join(args, func(a Arg) string { return a.Name }))
	}
	for _, arg := range args {
		if err := positive(arg.Name, args.Number(arg.Name)).check(f.Name); err != nil {
			return nil, err
		}
	}
	if !isMoment(args[0].Name) {
		return f.fromPercentiles(args)
	}
	mean, sd := args.Number("mean"), args.Number("sd")
	d, err := f.figures.byMoments(mean, sd/mean)
	if err != nil || !agree(d.Mean(), mean) || !agree(math.Sqrt(d.Variance()), sd) {
		return nil, fmt.Errorf("%s: a mean of %v with an sd of %v is too extreme to compute; check their units",
			f.Name, mean, sd)
	}
	return d, nil
}

func (f Family) fromPercentiles(args Args) (Process, error) {
	var both [2]percentile
	for i, arg := range args {
		var err error
		if both[i], err = percentileOf(f.Name, arg.Name, args.Number(arg.Name)); err != nil {
			return nil, err
		}
	}
	low, high := both[0], both[1]
	if low.share > high.share {
		low, high = high, low
	}
	switch {
	case low.share == high.share:
		return nil, fmt.Errorf("%s: %s and %s are the same percentile; give two that differ",
			f.Name, low.name, high.name)
	case low.value >= high.value:
		return nil, fmt.Errorf("%s: %s must be above %s, but %v is not above %v; check their units",
			f.Name, high.name, low.name, high.value, low.value)
	}
	d, err := f.figures.byPercentiles(low, high)
	if err != nil || !agree(d.Quantile(low.share), low.value) || !agree(d.Quantile(high.share), high.value) {
		return nil, fmt.Errorf("%s: %s=%v with %s=%v is too extreme to compute; check their units",
			f.Name, low.name, low.value, high.name, high.value)
	}
	return d, nil
}

func agree(got, want float64) bool { return math.Abs(got/want-1) < 1e-6 }

// shapeFor finds by bisection the shape at which spread, which falls as the shape rises, is want.
// A spread that overflows to NaN counts as too great.
func shapeFor(want float64, spread func(shape float64) float64) float64 {
	low, high := 1e-4, 1e14
	for range 64 {
		if middle := math.Sqrt(low * high); spread(middle) <= want {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

// lognormalFigures uses cv² = e^(sigma²) − 1, and that the logarithm of a percentile is mu + sigma·z.
func lognormalFigures() *figures {
	return &figures{
		byMoments: func(mean, cv float64) (Distribution, error) {
			spread := math.Log1p(cv * cv)
			return Lognormal(math.Log(mean)-spread/2, math.Sqrt(spread))
		},
		byPercentiles: func(low, high percentile) (Distribution, error) {
			z := special.NormalQuantile(low.share)
			sigma := logRatio(high.value, low.value) / (special.NormalQuantile(high.share) - z)
			return Lognormal(math.Log(low.value)-sigma*z, sigma)
		},
	}
}

// gammaFigures uses cv² = 1/shape, and that the ratio of two percentiles does not depend on the scale.
func gammaFigures() *figures {
	standard := func(shape float64, at percentile) float64 {
		d, err := Gamma(shape, 1)
		if err != nil {
			return math.NaN()
		}
		return d.Quantile(at.share)
	}
	return &figures{
		byMoments: func(mean, cv float64) (Distribution, error) { return Gamma(1/cv/cv, mean*cv*cv) },
		byPercentiles: func(low, high percentile) (Distribution, error) {
			shape := shapeFor(high.value/low.value, func(shape float64) float64 {
				return standard(shape, high) / standard(shape, low)
			})
			return Gamma(shape, high.value/standard(shape, high))
		},
	}
}

// weibullFigures uses 1 + cv² = Γ(1 + 2/shape)/Γ(1 + 1/shape)², and (x/scale)^shape = −log(1 − share).
func weibullFigures() *figures {
	return &figures{
		byMoments: func(mean, cv float64) (Distribution, error) {
			shape := shapeFor(math.Log1p(cv*cv), func(shape float64) float64 {
				return special.LogGammaCurvature(1, 1/shape)
			})
			return Weibull(shape, mean/math.Gamma(1+1/shape))
		},
		byPercentiles: func(low, high percentile) (Distribution, error) {
			hazard := -math.Log1p(-low.share)
			shape := math.Log(-math.Log1p(-high.share)/hazard) / logRatio(high.value, low.value)
			return Weibull(shape, low.value/math.Pow(hazard, 1/shape))
		},
	}
}
