package fit_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/fitq/fitq/fit"
)

const threeModes = "mixture(parts=[lognormal(mu=0, sigma=0.3), lognormal(mu=1.5, sigma=0.2), gamma(shape=9, scale=2)])"

func BenchmarkDefaultFit(b *testing.B) {
	for _, n := range []int{1000, 1_000_000} {
		for _, c := range []struct {
			name, expression string
			step             float64
		}{
			{"gamma", "gamma(shape=2, scale=1.5)", 0},
			{"rounded", "exponential(mean=20)", 1},
			{"modes", threeModes, 0},
			{"rounded modes", threeModes, 0.1},
		} {
			values := draw(parse(c.expression), n, 1)
			if c.step > 0 {
				values = roundedTo(c.step, values)
			}
			b.Run(fmt.Sprint(c.name, "/", n), func(b *testing.B) {
				for b.Loop() {
					run(b, fit.Options{Jobs: 1}, sampleOf(values...))
				}
			})
		}
	}
}

func BenchmarkSixFamilies(b *testing.B) {
	data := sampleOf(draw(parse("gamma(shape=2, scale=1.5)"), 1_000_000, 1)...)
	for b.Loop() {
		run(b, only("exponential", "gamma", "weibull", "lognormal", "normal", "loglogistic"), data)
	}
}

func BenchmarkFamily(b *testing.B) {
	values := draw(parse("gamma(shape=2, scale=10)"), 1000, 1)
	for _, family := range fit.Families() {
		data := sampleOf(mapped(values, math.Ceil)...)
		b.Run(family, func(b *testing.B) {
			for b.Loop() {
				_, _ = fit.Distributions(b.Context(), only(family), data) // refusing is part of the cost
			}
		})
	}
}
