package generate_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/testkit"
)

func byFigures(t *testing.T, format string, args ...any) dist.Distribution {
	t.Helper()
	m, err := generate.Parse(fmt.Sprintf(format, args...))
	if err != nil {
		t.Fatal(err)
	}
	return m.Process.(dist.Distribution)
}

func TestFamiliesHaveTheFiguresThatTheyWereGiven(t *testing.T) {
	for _, family := range []string{"lognormal", "gamma", "weibull"} {
		for _, sd := range []float64{0.01, 4, 10, 300} {
			d := byFigures(t, "%s(sd=%v, mean=10)", family, sd)
			testkit.Near(t, family+" mean", d.Mean(), 10, 1e-9)
			testkit.Near(t, family+" sd", math.Sqrt(d.Variance()), sd, 1e-9)
		}
		for _, high := range []float64{0.121, 1.5, 9000} {
			for names, shares := range map[[2]string][2]float64{
				{"p50", "p99"}: {0.5, 0.99}, {"p2.5", "p99.9"}: {0.025, 0.999}, {"median", "p999"}: {0.5, 0.999},
			} {
				d := byFigures(t, "%s(%s=%vs, %s=120ms)", family, names[1], high, names[0])
				testkit.Near(t, family+" "+names[0], d.Quantile(shares[0]), 0.12, 1e-8)
				testkit.Near(t, family+" "+names[1], d.Quantile(shares[1]), high, 1e-8)
			}
		}
	}
}

func TestFiguresThatAreImpossibleOrMixed(t *testing.T) {
	for expression, words := range map[string]string{
		"gamma(mean=10)":               "takes one pair",
		"gamma(mean=10, shape=2)":      "it was given mean, shape",
		"gamma(mean=10, p99=20)":       "takes one pair",
		"gamma(p5=1, p50=2, p95=3)":    "takes one pair",
		"weibull(mean=10, sd=0)":       "sd must be a finite number above 0",
		"weibull(p50=9, p99=3)":        "p99 must be above p50",
		"lognormal(p50=1, p100=3)":     "has no p100",
		"lognormal(p50=1, median=3)":   "the same percentile",
		"lognormal(mean=1s, sd=3kB)":   "check the units",
		"gamma(mean=1e-200, sd=1e200)": "too extreme",
		"pareto(p50=1, p99=3)":         `no parameter "p50"`,
	} {
		_, err := generate.Parse(expression)
		testkit.Refuses(t, err, words)
	}
}
