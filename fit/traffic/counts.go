package traffic

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/units"
)

// fitCounts fits the rate to the number of arrivals in each of a run of equal steps.
func fitCounts(o Options, data datasets.Data) (*Result, error) {
	runs, step, err := countsOf(data, o.Step)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(runs, func(counts []float64) bool { return slices.Min(counts) < 0 }) {
		return nil, errors.New("some of the counts are negative; name the column that counts arrivals")
	}
	longest := slices.MaxFunc(runs, func(a, b []float64) int { return cmp.Compare(len(a), len(b)) })
	var p *Profile
	var intervals []interval
	leastBIC := math.Inf(1)
	for _, period := range countPeriods(o.Period, step, step*float64(len(longest))) {
		steps, err := stepsIn(period, step)
		if err != nil {
			return nil, err
		}
		var cut []interval
		for _, counts := range runs {
			for i, count := range counts {
				cut = append(cut, interval{i % steps, step, count})
			}
		}
		if bic := bicOf(cut, steps); p == nil || bic < leastBIC {
			p, intervals, leastBIC = &Profile{Period: period, Step: step}, cut, bic
		}
	}
	f, err := fitProfile(p, intervals, o.Gaps.Alpha)
	if err == nil {
		f.model.Traffic, err = generate.Independent(f.model.Process, nil)
		f.model.Process = nil
	}
	return &Result{Process: NHPP, Model: f.model, Profile: p, Verdict: f.verdict, Warnings: f.warnings}, err
}

// countPeriods are those to choose from for counts that cover length seconds.
func countPeriods(given, step, length float64) []float64 {
	switch _, err := stepsIn(week, step); {
	case given > 0:
		return []float64{given}
	case err != nil || math.Mod(day, step) != 0 || length < 2*day:
		return []float64{length}
	case length < 2*week:
		return []float64{day}
	}
	return []float64{day, week}
}

// countsOf returns each observation period's counts in order of time, and the seconds that each covers.
func countsOf(data datasets.Data, step float64) ([][]float64, float64, error) {
	if histogram, ok := data.(*datasets.Histogram); ok {
		return binnedCounts(histogram, step)
	}
	sample, ok := data.(*datasets.Sample)
	switch {
	case !ok || sample.Counts != nil:
		return nil, 0, errors.New("the process nhpp needs timestamps, named with datasets.Options.Time " +
			"and any counts with datasets.Options.Count, " +
			"or a column of counts in order of time, named with datasets.Options.Column")
	case !sample.Complete() || sample.Weights != nil || sample.Truncation != nil:
		return nil, 0, errors.New("the process nhpp needs exact counts, not censored, weighted or truncated ones")
	case step == 0:
		return nil, 0, errors.New("for counts of arrivals, say how long each covers, as in Options.Step=3600; " +
			"for timestamps, name them with datasets.Options.Time")
	case sample.Skipped > 0:
		return nil, 0, fmt.Errorf("%d rows have no count, which would move every later count to the wrong time; "+
			"fill them in", sample.Skipped)
	}
	return parted(sample.Values, sample.Periods), step, nil
}

func binnedCounts(h *datasets.Histogram, step float64) ([][]float64, float64, error) {
	width := h.Bins[0].Upper - h.Bins[0].Lower
	counts := make([]float64, len(h.Bins))
	for i, bin := range h.Bins {
		misplaced := math.Abs(bin.Lower - h.Bins[0].Lower - float64(i)*width)
		missized := math.Abs(bin.Upper - bin.Lower - width)
		if h.Shares || !(width > 0 && misplaced+missized <= 1e-6*width) {
			return nil, 0, errors.New("for the process nhpp, bins must be equal spans of time, " +
				"one after another, with counts of arrivals")
		}
		counts[i] = bin.Count
	}
	if unit, known := units.Lookup(h.Unit); known {
		width = unit.ToBase(width)
	}
	return [][]float64{counts}, cmp.Or(step, width), nil
}
