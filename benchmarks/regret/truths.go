package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
)

// A truth is a law, and a way of measuring its values. Each has a finite variance, and so a mean wait.
type truth struct {
	expression string
	way        way
}

// A way turns draws into data.
type way struct {
	name    string
	observe func(values []float64, s *dist.Stream) datasets.Data
}

func truths() []truth {
	exact := way{"exact", func(values []float64, _ *dist.Stream) datasets.Data {
		return &datasets.Sample{Values: values}
	}}
	return []truth{
		{"exponential(mean=2)", exact},
		{"gamma(shape=2, scale=5)", exact},
		{"weibull(shape=0.7, scale=2)", exact},
		{"weibull(shape=3, scale=10)", exact},
		{"lognormal(mu=2, sigma=0.5)", exact},
		{"normal(mean=20, sd=3)", exact},
		{"uniform(min=2, max=7)", exact},
		{"triangular(min=1, mode=3, max=10)", exact},
		// Shifted
		{"30 + exponential(mean=10)", exact},
		{"100 + weibull(shape=2, scale=50)", exact},
		{"5 + lognormal(mu=1, sigma=0.9)", exact},
		// Heavy tails
		{"lognormal(mu=0, sigma=1.3)", exact},
		{"pareto(shape=2.8, min=1)", exact},
		{"loglogistic(shape=3.5, scale=2)", exact},
		// Mixtures, and laws that are in no family
		{"hyperexponential(means=[1, 10], weights=[4, 1])", exact},
		{"mixture(parts=[lognormal(mu=0.7, sigma=0.25), lognormal(mu=2.5, sigma=0.4)], weights=[4, 1])", exact},
		{"mixture(parts=[uniform(min=1, max=3), 2 + exponential(mean=8)], weights=[3, 1])", exact},
		{"truncated(of=lognormal(mu=2, sigma=1.2), max=40)", exact},
		{"packet_mix()", exact},
		// Counts
		{"poisson(mean=4)", exact},
		{"negative_binomial(size=2, mean=6)", exact},
		{"1 + geometric(p=0.4)", exact},
		{"2 + poisson(mean=1.5)", exact},
		// Rounded, binned and censored
		{"exponential(mean=3)", roundedTo(1)},
		{"lognormal(mu=3, sigma=0.7)", roundedTo(5)},
		{"gamma(shape=1.5, scale=4)", binnedAt(0, 1, 2, 4, 6, 8, 12, 16, 32, 64, 128)},
		{"lognormal(mu=1, sigma=1)", binnedAt(0, 0.5, 1, 2.5, 5, 10, 25, 50, 100, 250, 1000)},
		{"weibull(shape=1.5, scale=3)", censoredAround(12)},
	}
}

func roundedTo(step float64) way {
	return way{fmt.Sprint("rounded to ", step), func(values []float64, _ *dist.Stream) datasets.Data {
		for i, x := range values {
			values[i] = step * math.Round(x/step)
		}
		return &datasets.Sample{Values: values}
	}}
}

// binnedAt puts the rare value beyond the last edge in the last bin.
func binnedAt(edges ...float64) way {
	return way{"binned", func(values []float64, _ *dist.Stream) datasets.Data {
		h := new(datasets.Histogram)
		for i := range len(edges) - 1 {
			h.Bins = append(h.Bins, datasets.Bin{Lower: edges[i], Upper: edges[i+1]})
		}
		for _, x := range values {
			i, _ := slices.BinarySearch(edges, x)
			h.Bins[min(i, len(h.Bins))-1].Count++
		}
		return h
	}}
}

// censoredAround stops watching each value after an exponential time with that mean.
func censoredAround(mean float64) way {
	return way{"censored", func(values []float64, s *dist.Stream) datasets.Data {
		sample := &datasets.Sample{Values: values, Censored: make([]bool, len(values))}
		for i, x := range values {
			if limit := mean * s.Exponential(); x > limit {
				values[i], sample.Censored[i] = limit, true
			}
		}
		return sample
	}}
}

// asFile writes data as CSV, with the flags that read it.
func asFile(data datasets.Data) (text string, flags []string) {
	var b strings.Builder
	switch data := data.(type) {
	case *datasets.Histogram:
		b.WriteString("lower,upper,count\n")
		for _, bin := range data.Bins {
			fmt.Fprintf(&b, "%v,%v,%v\n", bin.Lower, bin.Upper, bin.Count)
		}
	case *datasets.Sample:
		b.WriteString("x,open\n")
		for i, x := range data.Values {
			open := 0
			if data.Censored != nil && data.Censored[i] {
				open = 1
			}
			fmt.Fprintf(&b, "%v,%d\n", x, open)
		}
		if flags = []string{"--column", "x"}; data.Censored != nil {
			flags = append(flags, "--censored", "open")
		}
	}
	return b.String(), flags
}
