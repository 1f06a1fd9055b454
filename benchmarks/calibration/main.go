// Calibration measures, on samples from known distributions, how often each test
// rejects the truth and how often the default fit chooses the true family. It
// prints the tables of the manual's page on fitting:
//
//	go run ./benchmarks/calibration
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/generate"
)

var sizes = []int{50, 500, 5000}

func main() {
	tests := flag.Int("tests", 400, "samples behind each rate of rejection; 0 for none")
	choices := flag.Int("choices", 100, "samples behind each rate of choice")
	only := flag.String("only", "", "print only the rates of rejection whose row has this text, such as '| 50 |'")
	flag.Parse()
	log.SetFlags(0)
	if err := rejections(*tests, *only); err != nil {
		log.Fatal(err)
	}
	if *only != "" {
		return
	}
	if err := choosing(*choices); err != nil {
		log.Fatal(err)
	}
}

// An observer turns draws into data, as some way of measuring would.
type observer struct {
	name    string
	observe func(values []float64, s *dist.Stream) datasets.Data
}

func exact(values []float64, _ *dist.Stream) datasets.Data { return &datasets.Sample{Values: values} }

func rounded(values []float64, _ *dist.Stream) datasets.Data {
	for i, x := range values {
		values[i] = math.Round(x)
	}
	return &datasets.Sample{Values: values}
}

func binned(values []float64, _ *dist.Stream) datasets.Data {
	edges := []float64{0, 0.5, 1, 1.5, 2, 3, 4, 6, 8, math.Inf(1)}
	h := new(datasets.Histogram)
	for i := range len(edges) - 1 {
		h.Bins = append(h.Bins, datasets.Bin{Lower: edges[i], Upper: edges[i+1]})
	}
	for _, x := range values {
		i, _ := slices.BinarySearch(edges, x)
		h.Bins[i-1].Count++
	}
	return h
}

func censored(values []float64, s *dist.Stream) datasets.Data {
	sample := &datasets.Sample{Values: values, Censored: make([]bool, len(values))}
	for i, x := range values {
		if limit := 8 * s.Exponential(); x > limit {
			values[i], sample.Censored[i] = limit, true
		}
	}
	return sample
}

// limited is an instrument that reads only from 1 to 5.
func limited(values []float64, _ *dist.Stream) datasets.Data {
	return bounded(values, func(x float64) (low, high float64) {
		switch {
		case x < 1:
			return math.Inf(-1), 1
		case x > 5:
			return 5, math.Inf(1)
		}
		return x, x
	})
}

// inspected looks at each unit at random times, 1.5 apart on average.
func inspected(values []float64, s *dist.Stream) datasets.Data {
	return bounded(values, func(x float64) (low, high float64) {
		for high < x {
			low, high = high, high+3*s.Float64()
		}
		return low, high
	})
}

// inspectedOnce learns only whether each unit has failed by one random time.
func inspectedOnce(values []float64, s *dist.Stream) datasets.Data {
	return bounded(values, func(x float64) (low, high float64) {
		at := 6 * s.Float64()
		if x < at {
			return math.Inf(-1), at
		}
		return at, math.Inf(1)
	})
}

func bounded(values []float64, see func(x float64) (low, high float64)) datasets.Data {
	sample := &datasets.Sample{Values: values}
	for i, x := range values {
		low, high := see(x)
		if values[i] = high; math.IsInf(high, 1) {
			values[i] = low
		}
		sample.Bounds = append(sample.Bounds, datasets.Range{Lower: low, Upper: high})
	}
	return sample
}

func truncated(values []float64, _ *dist.Stream) datasets.Data {
	seen := slices.DeleteFunc(values, func(x float64) bool { return x < 1 })
	return &datasets.Sample{Values: seen, Truncation: &datasets.Range{Lower: 1, Upper: math.Inf(1)}}
}

func weighted(values []float64, s *dist.Stream) datasets.Data {
	sample := &datasets.Sample{Values: values}
	for range values {
		sample.Weights = append(sample.Weights, 50+350*s.Float64())
	}
	return sample
}

func roundedDown(values []float64, _ *dist.Stream) datasets.Data {
	for i, x := range values {
		values[i] = math.Floor(x)
	}
	return &datasets.Sample{Values: values, Rounding: datasets.RoundDown}
}

func stamped(values []float64, _ *dist.Stream) datasets.Data {
	trace, now := &datasets.Trace{Times: []float64{0}}, 0.0
	for i, gap := range values {
		now += gap
		trace.Times = append(trace.Times, math.Round(now))
		trace.Gaps = append(trace.Gaps, math.Round(now)-trace.Times[i])
	}
	return trace
}

// trials fits that many samples of n draws.
func trials(samples, n int, expression string, way observer, o fit.Options) ([]*fit.Result, error) {
	model, err := generate.Parse(expression)
	if err != nil {
		return nil, err
	}
	results := make([]*fit.Result, samples)
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range results {
		group.Go(func() (err error) {
			s, values, o := dist.NewStream(uint64(n), i, expression+way.name), make([]float64, n), o
			model.Process.Sampler(s.Child("values")).Fill(values)
			o.Seed, o.Jobs = uint64(i), 1
			results[i], err = fit.Distributions(context.Background(), o, way.observe(values, s))
			return err
		})
	}
	return results, group.Wait()
}

// rate is the percentage of results for which holds is true.
func rate(results []*fit.Result, holds func(*fit.Result) bool) float64 {
	count := 0.0
	for _, r := range results {
		if holds(r) {
			count++
		}
	}
	return 100 * count / float64(len(results))
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

func header(cells ...string) {
	row(cells...)
	row(slices.Repeat([]string{"---"}, len(cells))...)
}

// rejections fits a Weibull to Weibull draws and tests it at 5%.
func rejections(samples int, only string) error {
	if samples == 0 {
		return nil
	}
	const shape = 1.5
	header("data", "n", "chi-squared", "K-S", "A-D", "CvM", "interval misses")
	for _, way := range []observer{
		{"exact", exact}, {"rounded to 1", rounded}, {"9 bins", binned}, {"27% censored", censored},
		{"times rounded to 1", stamped}, {"rounded down to 1", roundedDown}, {"bounds <1 and >5", limited},
		{"ranges between inspections", inspected}, {"bounds from one inspection", inspectedOnce},
		{"truncated at 1", truncated}, {"weighted", weighted},
	} {
		for _, n := range sizes {
			if !strings.Contains(fmt.Sprintf("%s | %d |", way.name, n), only) {
				continue
			}
			truth := fmt.Sprintf("weibull(shape=%v, scale=3)", shape)
			results, err := trials(samples, n, truth, way, fit.Options{Families: []string{"weibull"}})
			if err != nil {
				return err
			}
			cells := []string{way.name, fmt.Sprint(n)}
			for _, rejects := range []func(fit.Fit) bool{
				func(f fit.Fit) bool { return f.ChiSquared.P <= 0.05 },
				func(f fit.Fit) bool { return f.KS.P <= 0.05 },
				func(f fit.Fit) bool { return f.AD.P <= 0.05 },
				func(f fit.Fit) bool { return f.CvM.P <= 0.05 },
				func(f fit.Fit) bool { return !(f.Params[0].Low <= shape && shape <= f.Params[0].High) },
			} {
				rejected := rate(results, func(r *fit.Result) bool { return rejects(r.Fits[0]) })
				cells = append(cells, fmt.Sprintf("%.1f%%", rejected))
			}
			row(cells...)
		}
	}
	fmt.Println()
	return nil
}

func choosing(samples int) error {
	header("truth", "n = 50", "n = 500", "n = 5,000")
	for _, expression := range []string{
		"exponential(mean=2)", "gamma(shape=2.5, scale=2)", "weibull(shape=0.7, scale=2)", "lognormal(mu=1, sigma=0.8)",
		"normal(mean=10, sd=3)", "uniform(min=2, max=7)", "triangular(min=1, mode=3, max=10)",
		"loglogistic(shape=3, scale=2)",
		"pareto(shape=2.5, min=1)", "hyperexponential(means=[1, 10], weights=[4, 1])",
		"poisson(mean=4)", "negative_binomial(size=2, mean=6)",
	} {
		family, _, _ := strings.Cut(expression, "(")
		cells := []string{"`" + expression + "`"}
		for _, n := range sizes {
			o := fit.Options{Bootstrap: fit.NoBootstrap}
			results, err := trials(samples, n, expression, observer{"exact", exact}, o)
			if err != nil {
				return err
			}
			chosen := rate(results, func(r *fit.Result) bool { return r.Chosen == family })
			cells = append(cells, fmt.Sprintf("%.0f%%", chosen))
		}
		row(cells...)
	}
	return nil
}
