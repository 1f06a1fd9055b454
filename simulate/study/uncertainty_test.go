package study_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/empirical"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/warn"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/study"
)

// fitted is an exponential of that mean, as fitted to n values. The mean of n exponentials is a gamma.
func fitted(mean, n float64, s *dist.Stream) generate.Model {
	means := make([]float64, 400)
	testkit.Must(dist.Gamma(n, mean/n)).Sampler(s).Fill(means)
	sampling := &generate.Sampling{N: n}
	for _, m := range means {
		sampling.Replicates = append(sampling.Replicates, testkit.Must(dist.Exponential(m)))
	}
	return generate.Model{Process: testkit.Must(dist.Exponential(mean)), Sampling: sampling}
}

func sample(mean float64, n int, s *dist.Stream) []float64 {
	values := make([]float64, n)
	testkit.Must(dist.Exponential(mean)).Sampler(s).Fill(values)
	return values
}

func empiricalOf(t *testing.T, values []float64, mode empirical.Mode) generate.Model {
	t.Helper()
	m, _, err := generate.Empirical(&datasets.Sample{Values: values}, empirical.Options{Mode: mode})
	return testkit.Must(m, err)
}

func uncertain(
	t *testing.T, gaps, service generate.Model, run string, draws int, seed uint64,
) (*simulate.Result, *study.Doubt) {
	t.Helper()
	s := markov(0.5, "", run)
	s.Sources[0].Arrivals.Model, s.Stations[0].Service.Model = gaps, service
	result, doubt, err := study.Uncertainty(t.Context(), s, draws, study.Options{Seed: seed})
	return testkit.Must(result, err), doubt
}

// M/M/1 at a load of 0.5 waits 1. With 300 values of each input, the logarithm of
// the wait errs by √((2² + 3²)/300), so a 95% interval is about 0.84 wide.
func TestIntervalsCoverTheTruth(t *testing.T) {
	statistical(t)
	const experiments = 60
	for name, model := range map[string]func(values []float64, s *dist.Stream) generate.Model{
		"fitted": func(values []float64, s *dist.Stream) generate.Model {
			return fitted(stat.Mean(values, nil), 300, s)
		},
		"empirical": func(values []float64, _ *dist.Stream) generate.Model {
			return empiricalOf(t, values, empirical.Resample)
		},
	} {
		covered, naive, widths := 0, 0, []float64{}
		for i := range experiments {
			s := dist.NewStream(7, i, "data")
			gaps := model(sample(2, 300, s.Child("gaps")), s.Child("a"))
			service := model(sample(1, 300, s.Child("service")), s.Child("b"))
			result, doubt := uncertain(t, gaps, service, "customers: 3000", 60, uint64(i))
			e := result.Metrics["wait_mean"]
			if widths = append(widths, e.High-e.Low); covers(e, 1) {
				covered++
			}
			if covers(doubt.AsFitted["wait_mean"], 1) {
				naive++
			}
		}
		slices.Sort(widths)
		if width := widths[experiments/2]; covered < 52 || naive > experiments/3 || width < 0.7 || width > 1.25 {
			t.Errorf("%s: %d of %d intervals cover, against %d as fitted; their median width is %.2f",
				name, covered, experiments, naive, width)
		}
	}
}

// At a load of 0.5 the wait's elasticities are −2 and 3, so with as many observations of each the shares are 4 to 9.
func TestSharesOfTheVariance(t *testing.T) {
	statistical(t)
	s := dist.NewStream(1, 0, "fits")
	for _, gapsN := range []float64{400, 100} {
		result, doubt := uncertain(t, fitted(2, gapsN, s.Child("gaps")), fitted(1, 400, s.Child("service")),
			"customers: 5000", 400, 1)
		gaps, service := doubt.Inputs[0].Variance["wait_mean"], doubt.Inputs[1].Variance["wait_mean"]
		testkit.Within(t, "the gaps' share", gaps, 4/gapsN/(4/gapsN+9.0/400), 0.08)
		testkit.Near(t, "all the shares", gaps+service+doubt.Simulation["wait_mean"], 1, 1e-9)
		if doubt.UnstableShare != 0 || result.Stations["s"]["wait_mean"] != result.Metrics["wait_mean"] {
			t.Errorf("%v were unstable, and the station waits %v",
				doubt.UnstableShare, result.Stations["s"]["wait_mean"])
		}
	}
}

// The mean of n values errs by σ/√n, however many they are and however they are modelled.
func TestTheErrorOfAnEmpiricalMean(t *testing.T) {
	statistical(t)
	for n, mode := range map[int]empirical.Mode{50: empirical.Resample, 1000: empirical.Linear} {
		service := empiricalOf(t, sample(1, n, dist.NewStream(1, 0, "data")), mode)
		result, _ := uncertain(t, testkit.Must(generate.Parse("100")), service, "customers: 10000", 400, 1)
		e, sd := result.Metrics["service_mean"], math.Sqrt(service.Process.(dist.Distribution).Variance())
		testkit.Near(t, "the width", e.High-e.Low, 2*1.96*sd/math.Sqrt(float64(n)), 0.15)
	}
}

// With exact gaps of 1.1, a draw is unstable if the mean of 100 exponentials exceeds that: P(χ²(200) > 220) = 0.158.
func TestUnstableDrawsAreCounted(t *testing.T) {
	service := fitted(1, 100, dist.NewStream(1, 0, "fit"))
	result, doubt := uncertain(t, testkit.Must(generate.Parse("1.1")), service, "customers: 300", 400, 1)
	testkit.Within(t, "the unstable share", doubt.UnstableShare, 0.158, 0.05)
	if !datasets.Warned(result.Warnings, warn.Unstable) {
		t.Errorf("the warnings are %v", result.Warnings)
	}
}

func TestDrawsThatAreGivenUpLeaveNoUpperLimit(t *testing.T) {
	service := fitted(1, 100, dist.NewStream(1, 0, "fit"))
	for i := range 100 {
		service.Sampling.Replicates[i] = testkit.Must(dist.Exponential(1000))
	}
	s := markov(1, "servers: 2", "customers: 300, max_waiting: 200")
	s.Stations[0].Service.Model = service
	result, _, err := study.Uncertainty(t.Context(), s, 0, study.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if e := result.Metrics["wait_mean"]; !math.IsInf(e.High, 1) || !(e.Low < e.Mean) {
		t.Errorf("the wait is %v", e)
	}
}

func TestUncertaintyNeedsAFitAndReplications(t *testing.T) {
	s := markov(0.5, "", "customers: 100, replications: 1")
	_, _, err := study.Uncertainty(t.Context(), s, 0, study.Options{})
	testkit.Refuses(t, err, "no input has a known error")
	s.Stations[0].Service.Model = fitted(1, 100, dist.NewStream(1, 0, "fit"))
	_, _, err = study.Uncertainty(t.Context(), s, 5, study.Options{})
	testkit.Refuses(t, err, "from 40 to 1,000,000 draws")
	_, _, err = study.Uncertainty(t.Context(), s, 0, study.Options{})
	testkit.Refuses(t, err, "at least 2")
}
