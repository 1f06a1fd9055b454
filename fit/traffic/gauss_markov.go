package traffic

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/special"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

func fitValues(data datasets.Data) (*Result, error) {
	sample, ok := data.(*datasets.Sample)
	if !ok || sample.Counts != nil || !sample.Complete() || sample.Weights != nil || sample.Truncation != nil {
		return nil, errors.New("the process gauss_markov needs exact values in their recorded order, " +
			"not bins, counts, or censored, weighted or truncated values")
	}
	f, err := gaussMarkovOf(sample.Values, sample.Periods)
	f.model.Unit = sample.Unit
	return &Result{Process: GaussMarkov, Model: f.model, Verdict: f.verdict, Warnings: f.warnings}, err
}

func (j *job) fitGaussMarkov() (fitted, error) {
	var periods []int
	for i, first := range j.trace.Periods {
		if j.trace.Stamped() {
			first -= i + 1 // each period has one gap fewer than arrivals
		}
		periods = append(periods, first)
	}
	f, err := gaussMarkovOf(j.trace.Gaps, periods)
	if err == nil {
		f.model, err = j.withSizes(f.model)
	}
	return f, err
}

// gaussMarkovOf estimates by the Yule-Walker equations: alpha is the lag-1 correlation.
func gaussMarkovOf(values []float64, periods []int) (f fitted, err error) {
	const leastValues = 10
	if len(values) < leastValues || slices.Min(values) == slices.Max(values) {
		return f, fmt.Errorf("the process gauss_markov needs at least %d values that are not all the same", leastValues)
	}
	n := float64(len(values))
	mean, sd := stat.MeanStdDev(values, nil)
	correlation := func(lag int) float64 {
		total := 0.0
		for _, part := range parted(values, periods) {
			for i := lag; i < len(part); i++ {
				total += (part[i] - mean) / sd * (part[i-lag] - mean) / sd
			}
		}
		return total / (n - 1)
	}
	alpha, least := correlation(1), math.Inf(-1)
	negative := special.NormalBelow(-mean / sd)
	if slices.Min(values) >= 0 && negative >= 1e-9 {
		least = 0
	}
	if f.model.Process, err = generate.GaussMarkov(mean, sd, alpha, least); err != nil {
		return f, err
	}
	f.model.Origin.Method = "gauss_markov by the Yule-Walker equations"
	standardError := math.Sqrt((1 - alpha*alpha) / n)
	f.verdict = fmt.Sprintf("Each value has a correlation of %s with the last (95%% interval ±%.2g).",
		units.Number(alpha), 1.96*standardError)
	if least == 0 {
		f.warnings = append(f.warnings, datasets.Warnf(warn.Truncated,
			"the data are never negative, so the %s of the model's values that would be are raised to 0; "+
				"its mean is %s, and the data's %s",
			units.Format(negative, units.Share), units.Number(f.model.Process.Mean()), units.Number(mean)))
	}
	// The partial correlation at lag 2 is 0 in the model, with a standard error of 1/√n.
	second := correlation(2)
	partial := (second - alpha*alpha) / (1 - alpha*alpha)
	if math.Abs(partial) > max(leastPartial, partialErrors/math.Sqrt(n)) {
		f.warnings = append(f.warnings, datasets.Warnf(warn.Dependence,
			"values two apart have a correlation of %.2f, where the model gives %.2f; "+
				"for arrivals, Options.Process=%q keeps a longer memory", second, alpha*alpha, Cascade))
	}
	return f, nil
}
