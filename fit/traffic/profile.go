package traffic

import (
	"fmt"
	"math"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

const (
	hour = 3600
	day  = 24 * hour
	week = 7 * day
)

// A Profile is an arrival rate that repeats, with the tests of whether arrivals are Poisson at that rate.
type Profile struct {
	// Period and Step are in seconds.
	Period float64 `json:"period"`
	Step   float64 `json:"step"`
	// Clock says that the period starts at midnight, on a Monday if it is whole
	// weeks. Otherwise it starts with the data, and again with each observation period.
	Clock bool `json:"clock"`
	// Rates are arrivals a second in each step.
	Rates []float64 `json:"rates"`
	// Within tests the times of arrivals inside each step. It is nil for counts, or too few arrivals.
	Within *Test `json:"within_steps"`
	// Between tests how the count in a step varies from period to period. It is nil with only one.
	Between *Test `json:"between_periods"`
}

// An interval is one step of one period, as far as it was observed.
type interval struct {
	step           int
	exposure, seen float64 // seconds and arrivals
}

// stepsIn is how many steps make a period.
func stepsIn(period, step float64) (int, error) {
	steps := math.Round(period / step)
	switch {
	case steps > mostSteps:
		return 0, fmt.Errorf("a period of %s holds %s steps of %s, and the limit is %s; "+
			"give a longer Options.Step or a shorter Options.Period",
			span(period), units.Count(steps), span(step), units.Count(mostSteps))
	case steps < 1 || math.Abs(steps*step-period) > 1e-9*period:
		return 0, fmt.Errorf("a period of %s is not a whole number of steps of %s; "+
			"change Options.Step or Options.Period", span(period), span(step))
	}
	return int(steps), nil
}

func span(seconds float64) string {
	if math.Mod(seconds, day) == 0 {
		return units.Count(seconds/day) + " d"
	}
	if math.Mod(seconds, hour) == 0 {
		return units.Count(seconds/hour) + " h"
	}
	return units.Format(seconds, units.Time)
}

// ratesOf returns the maximum-likelihood rate in each step, which is its arrivals over its exposure,
// and how many steps were never observed.
func ratesOf(intervals []interval, steps int) (rates []float64, unseen int) {
	rates, exposures := make([]float64, steps), make([]float64, steps)
	for _, in := range intervals {
		rates[in.step] += in.seen
		exposures[in.step] += in.exposure
	}
	for i, exposure := range exposures {
		if exposure == 0 {
			unseen++
		} else {
			rates[i] /= exposure
		}
	}
	return rates, unseen
}

// bicOf is the BIC of those rates, less a constant: steps·log(arrivals) − 2·Σ seen·log(rate).
func bicOf(intervals []interval, steps int) float64 {
	rates, unseen := ratesOf(intervals, steps)
	var arrivals, logLikelihood float64
	for _, in := range intervals {
		if in.seen > 0 {
			arrivals, logLikelihood = arrivals+in.seen, logLikelihood+in.seen*math.Log(rates[in.step])
		}
	}
	return float64(steps-unseen)*math.Log(arrivals) - 2*logLikelihood
}

// fitProfile finishes p from the intervals, and makes its model of gaps.
func fitProfile(p *Profile, intervals []interval, alpha float64) (f fitted, err error) {
	var unseen int
	p.Rates, unseen = ratesOf(intervals, int(math.Round(p.Period/p.Step)))
	p.Between, f.model.Origin.Variation = testBetween(intervals, p.Rates, alpha)
	if f.model.Process, err = generate.NHPP(p.Rates, p.Step); err != nil {
		return f, err
	}
	f.profile, f.warnings = p, p.doubts()
	f.model.Origin.Method = "nhpp by maximum likelihood"
	f.verdict = fmt.Sprintf("The model is Poisson arrivals at a rate that changes every %s and repeats after %s.",
		span(p.Step), span(p.Period))
	if len(p.Rates) == 1 {
		f.verdict = "The model is Poisson arrivals at a steady rate, as the data show no change over " +
			span(p.Period) + "."
	}
	if unseen > 0 {
		f.warnings = append(f.warnings, datasets.Warnf(warn.Unobserved,
			"the data do not cover %d of the %d steps, whose rate is taken as 0; "+
				"if arrivals go on then, give a shorter Options.Period", unseen, len(p.Rates)))
	}
	return f, nil
}
