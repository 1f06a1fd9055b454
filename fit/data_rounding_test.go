package fit_test

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/internal/testkit"
)

func TestResolution(t *testing.T) {
	smooth := ideal("gamma(shape=2, scale=1.5)", 500)
	microseconds := mapped(roundedTo(0.04, smooth), func(x float64) float64 { return x * 1e-4 })
	differences := mapped(roundedTo(0.01, smooth), func(x float64) float64 { return x + 86400 - 86400 })
	for name, c := range map[string]struct {
		values []float64
		want   float64
	}{
		"exact":                   {smooth, 0},
		"tenths":                  {roundedTo(0.1, smooth), 0.1},
		"quarters":                {roundedTo(0.25, smooth), 0.25},
		"seconds, in minutes":     {roundedTo(1e-4, roundedTo(1.0/60, smooth)), 1.0 / 60},
		"4 µs":                    {microseconds, 4e-6},
		"differences of large":    {differences, 0.01},
		"far from 0":              {mapped(smooth, func(x float64) float64 { return 1.7e9 + x }), 0},
		"whole, and far from 0":   {mapped(smooth, func(x float64) float64 { return 1.7e9 + math.Round(x) }), 1},
		"a chance common divisor": {[]float64{2, 4, 10}, 1},
		"midpoints of classes":    {slices.Repeat([]float64{2.5, 7.5, 12.5, 17.5}, 10), 5},
		"one value":               {[]float64{3, 3}, 0},
	} {
		testkit.Near(t, name, fit.Resolution(c.values), c.want, 1e-5)
	}
}

func TestRoundingIsReportedUnlessTurnedOff(t *testing.T) {
	data := sampleOf(roundedTo(0.5, ideal("gamma(shape=2, scale=1.5)", 500))...)
	r := run(t, only("gamma"), data)
	if says(t, warning(r, "rounded"), "rounded to 0.5", "Options.Exact=true"); r.Resolution != 0.5 {
		t.Errorf("the resolution is %v", r.Resolution)
	}
	if r = run(t, exactly("gamma"), data); warning(r, "rounded") != "" || r.Resolution != 0 {
		t.Errorf("exact values have the resolution %v", r.Resolution)
	}
}

// An exponential's classes are geometric: with a mean class number of 1/2, e^(−5/mean) = 1/3.
func TestMidpointsStandForTheirClasses(t *testing.T) {
	table := &datasets.Sample{Values: []float64{2.5, 7.5, 12.5, 17.5}, Counts: []float64{66, 22, 8, 4}}
	for _, resolution := range []float64{0, 5} {
		o := only("exponential")
		o.Resolution = resolution
		hasParams(t, run(t, o, table).Fits[0], 1e-6, 5/math.Log(3))
	}
}

func TestAResolutionThatTheValuesDenyIsQueried(t *testing.T) {
	o := only("gamma")
	o.Resolution = 1
	says(t, warning(run(t, o, sampleOf(ideal("gamma(shape=2, scale=1.5)", 100)...)), "rounded"), "not multiples")
}

// Each duration starts at an evenly spread point of a tick, and both of its ends are rounded.
// Taken as rounded once, the values would give a standard deviation of √(0.6² + 1/12) = 0.67.
func TestTheTimeBetweenTwoRoundedTimes(t *testing.T) {
	elapsed := &datasets.Sample{Elapsed: true}
	for _, x := range ideal("normal(mean=10, sd=0.6)", 200) {
		for start := 0.01; start < 1; start += 0.02 {
			elapsed.Values = append(elapsed.Values, math.Floor(start+x))
		}
	}
	hasParams(t, run(t, only("normal"), elapsed).Fits[0], 0.01, 10, 0.6)
}

func TestCloseValuesFarFromZeroAreNotAConstant(t *testing.T) {
	data := sampleOf(ideal("normal(mean=1.7e9, sd=0.1)", 500)...)
	hasParams(t, run(t, only("normal"), data).Fits[0], 0.002, 1.7e9, 0.1)
}

func TestFloatingPointErrorIsAConstant(t *testing.T) {
	var times []float64
	for i := range 500 {
		times = append(times, 0.02*float64(i))
	}
	chooses(t, byDefault(t, traceOf(times)), "constant")
}

// The likelihood is worked out here from the text of each value.
func TestSignificantDigits(t *testing.T) {
	for digits := 1; digits <= 3; digits++ {
		printed := func(x float64) float64 {
			return testkit.Must(strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64))
		}
		values := mapped(ideal("lognormal(mu=1, sigma=2)", 3000), printed)
		r := run(t, only("lognormal"), sampleOf(values...))
		f, want := r.Fits[0], 0.0
		for _, x := range values {
			half := func(near float64) float64 { return math.Pow10(int(math.Floor(math.Log10(near)))+1-digits) / 2 }
			want += math.Log(f.Distribution.CDF(x+half(x*1.00001)) - f.Distribution.CDF(x-half(x*0.99999)))
		}
		hasParams(t, f, 0.002, 1, 2)
		testkit.Within(t, "the log-likelihood", f.LogLikelihood, want, 0.05)
		if says(t, warning(r, "rounded"), fmt.Sprint(digits, " significant digit")); f.ChiSquared.P < 0.99 {
			t.Errorf("with %d digits the true family has p = %v", digits, f.ChiSquared.P)
		}
	}
}

func TestPoissonArrivalsStampedInWholeSeconds(t *testing.T) {
	times, now := make([]float64, 20_000), 0.0
	for i, gap := range draw(parse("exponential(mean=1)"), len(times), 1) {
		now += gap
		times[i] = math.Floor(now)
	}
	r := run(t, only("exponential"), traceOf(times))
	hasParams(t, r.Fits[0], 0.02, 1)
	if says(t, warning(r, "rounded"), "times are rounded to 1"); r.Fits[0].ChiSquared.P < 0.001 || len(r.Warnings) > 1 {
		t.Errorf("p is %v, with the warnings %v", r.Fits[0].ChiSquared.P, r.Warnings)
	}
}

// The step is too fine to move a test, but an exact 0 would need an atom.
func TestAZeroAmongFinelyRoundedValuesIsRounded(t *testing.T) {
	values := roundedTo(1e-4, ideal("weibull(shape=0.3, scale=5)", 100)) // 3% are below half a step
	if r := run(t, only("weibull"), sampleOf(values...)); r.Resolution != 1e-4 || warning(r, "atom") != "" {
		t.Errorf("the resolution is %v, with the warnings %v", r.Resolution, r.Warnings)
	}
}
