package traffic

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/clock"
	"github.com/fitq/fitq/internal/warn"
)

// A Candidate is a model that [Auto] tried on a link.
type Candidate struct {
	Process Process `json:"process"`
	// Ratios are its mean delay over the trace's, at each of [DefaultLoads].
	Ratios []float64 `json:"ratios"`
	// Miss is the factor by which the worst of them is too high or too low.
	Miss float64 `json:"miss"`
	// Chance says that the trace's delays could pass for those of one of the model's runs.
	Chance bool `json:"within_chance"`
	// Unfit says why the model could not be chosen whatever its mean delay, or is empty.
	Unfit string `json:"unfit,omitempty"`
}

// choose fits the compact processes and keeps the simplest that is about as good as the best.
func (j *job) choose(ctx context.Context) (fitted, []Candidate, error) {
	if len(j.trace.Times) < leastArrivals || (j.trace.Sizes != nil && !(slices.Max(j.trace.Sizes) > 0)) {
		f, err := j.fit(ctx, Independent)
		f.verdict += " There is too little traffic to try anything more."
		return f, nil, err
	}
	b, err := newBench(ctx, j.trace, DefaultLoads(), j.Gaps.Seed, j.Gaps.Jobs)
	if err != nil {
		return fitted{}, nil, err
	}
	measured, err := b.send(ctx, b.recording)
	if err != nil {
		return fitted{}, nil, err
	}
	processes := []Process{Independent, MMPP, NHPP, Cascade}
	if j.daily(2) || j.Period > 0 || j.Step > 0 { // a rate that repeats says more than one that switches at random
		processes[1], processes[2] = NHPP, MMPP
	}
	models, candidates := make([]fitted, len(processes)), make([]Candidate, len(processes))
	for i, process := range processes {
		if j.Gaps.Progress != nil {
			j.Gaps.Progress(int64(i), int64(len(processes)))
		}
		if models[i], err = j.fit(ctx, process); err == nil {
			candidates[i], err = j.try(ctx, b, measured, models[i])
		}
		switch {
		case ctx.Err() != nil:
			return fitted{}, nil, ctx.Err()
		case err != nil && process == Independent:
			return fitted{}, nil, err
		case err != nil:
			candidates[i] = Candidate{Process: process, Miss: math.NaN(), Unfit: err.Error()}
		}
	}
	for richest := candidates[len(candidates)-1]; ; {
		i, best := j.simplest(candidates)
		c := &candidates[i]
		if richest.Unfit == "" && j.losesCoupling(c.Process) {
			c.Unfit = "parts sizes from gaps"
			continue
		}
		// Only a model that has a sound cascade to give way to is held to more than its mean delay.
		if c.Process != Cascade && richest.Unfit == "" && richest.Miss <= max(mostForgiven, c.Miss) {
			if c.Unfit, err = j.objection(ctx, models[i]); err != nil {
				return fitted{}, nil, err
			}
		}
		if c.Unfit == "" {
			return explained(models[i], *c, candidates[0], best), candidates, nil
		}
	}
}

// simplest finds the first candidate whose mean delay is about as good as the best, and the best miss.
func (j *job) simplest(candidates []Candidate) (index int, best float64) {
	best = math.Inf(1)
	for _, c := range candidates {
		if c.Unfit == "" {
			best = min(best, c.Miss)
		}
	}
	return slices.IndexFunc(candidates, func(c Candidate) bool {
		forgiven := c.Chance && (c.Miss <= mostForgiven || (c.Process == Independent && j.memoryless()))
		return c.Unfit == "" && (c.Miss <= aboutAsGood*best || forgiven)
	}), best
}

// objection says why a model will not do although its mean delay is right, or is empty.
// There is none to independent arrivals in which no test finds dependence.
func (j *job) objection(ctx context.Context, f fitted) (string, error) {
	if f.process == Independent && j.memoryless() {
		return "", nil
	}
	if f.process != NHPP && drifts(j.trace.Times) {
		return "loses the trace's clock", nil
	}
	o := ValidateOptions{Runs: runsVetted, Seed: j.Gaps.Seed, Jobs: j.Gaps.Jobs}
	v, err := Validate(ctx, j.trace, f.model.Traffic, o)
	if err != nil || v.Verdict == Good {
		return "", err
	}
	return "misses " + missesOf(v.Failed()[:1]), nil
}

// drifts reports whether arrivals crowd into some part of their span, as a restaurant's do
// at lunch. A model whose busy spells fall at random would put them at another time.
//
// It is a CUSUM test on the shares of the arrivals in equal windows. Their variance is taken from the
// differences between neighbours, which count short bursts as chance and hardly see a slow change.
func drifts(times []float64) bool {
	var shares [driftWindows]float64
	for _, time := range times {
		shares[min(int(driftWindows*time/times[len(times)-1]), driftWindows-1)] += 1 / float64(len(times))
	}
	var ahead, furthest, variance float64 // the last is that of the sum over all the windows
	for i, share := range shares {
		ahead += share - 1.0/driftWindows
		step := share - shares[max(i-1, 0)]
		furthest, variance = max(furthest, math.Abs(ahead)), variance+step*step/2
	}
	return furthest > max(mostDrift, rareDistance*math.Sqrt(variance))
}

// explained gives the chosen model the reason for its choice.
func explained(f fitted, chosen, independent Candidate, best float64) fitted {
	switch {
	case chosen.Miss > aboutAsGood*best:
		f.verdict = fmt.Sprintf("Use %s: its delays differ from the trace's by no more than chance. %s",
			chosen.Process, f.verdict)
	case chosen.Process == Independent:
		f.verdict = fmt.Sprintf("Use independent: it has the trace's mean delay to within %.3g×, "+
			"and nothing does much better. %s", chosen.Miss, f.verdict)
	case independent.Unfit != "":
		f.verdict = fmt.Sprintf("Use %s: it has the trace's mean delay to within %.3g×, "+
			"and a model of independent arrivals %s.", chosen.Process, chosen.Miss, independent.Unfit)
	default:
		f.verdict = fmt.Sprintf("Use %s: it has the trace's mean delay to within %.3g×, "+
			"where independent arrivals miss by %.3g×.", chosen.Process, chosen.Miss, independent.Miss)
	}
	if chosen.Miss > GoodMiss && !chosen.Chance {
		f.warnings = append(f.warnings, datasets.Warnf(warn.PoorFidelity,
			"even the best model misses the trace's mean delay by %.3g×; replay the trace, or try Options.Process=%q",
			chosen.Miss, Blocks))
	}
	return f
}

// memoryless reports whether neither gaps nor sizes show any dependence or trend.
func (j *job) memoryless() bool {
	remembers := func(r *fit.Result) bool {
		return r != nil && (datasets.Warned(r.Warnings, warn.Dependence) || datasets.Warned(r.Warnings, warn.Trend))
	}
	return !remembers(j.gaps) && !remembers(j.sizes)
}

// try compares a model's delays with the trace's. They are within chance if they are so at every load.
func (j *job) try(ctx context.Context, b *bench, measured []outcome, f fitted) (Candidate, error) {
	// A law that was fitted through the rounding of the times is judged through it too.
	tick := 0.0
	if f.process == Independent && j.gaps.Chosen != fit.Empirical && j.memoryless() {
		tick = j.gaps.Resolution
	}
	c := Candidate{Process: f.process, Miss: 1, Chance: true}
	count := min(max(arrivalsTried/len(b.gaps), leastTries), mostTries)
	if f.process == MMPP || f.process == NHPP {
		if d, unlike := j.unlikeGaps(ctx, f.model.Traffic); unlike {
			c.Unfit, count = fmt.Sprintf("wrong gaps (K-S %.2f)", d), (count+7)/8
		}
	}
	made, err := b.run(ctx, f.model.Traffic, count, func(_ int, r recording) {
		if tick > 0 {
			roundTimes(r.gaps, tick)
		}
	})
	if err != nil {
		return Candidate{}, err
	}
	for link, o := range measured {
		delays := made.column(link, meanDelay)
		ratio := stat.Mean(delays, nil) / o.delay
		c.Ratios, c.Miss = append(c.Ratios, ratio), max(c.Miss, factor(ratio))
		c.Chance = c.Chance && byChance(o.delay, delays, 0, chanceDeviations)
	}
	return c, nil
}

// unlikeGaps gives the K-S distance between the gaps of a model and of the trace, and whether it is too far.
func (j *job) unlikeGaps(ctx context.Context, model generate.Traffic) (float64, bool) {
	const leastDrawn = 50_000
	stream := dist.NewStream(j.Gaps.Seed, 0, "gaps")
	drawn, err := record(ctx, model, max(len(j.trace.Times), leastDrawn), false, stream)
	seen := thinned(j.unroundedGaps())
	distance := stat.KolmogorovSmirnov(seen, nil, thinned(drawn.gaps), nil)
	return distance, err == nil && distance > mostDistance+rareDistance/math.Sqrt(float64(len(seen)))
}

// roundTimes changes gaps to those that a clock with this tick would have recorded.
func roundTimes(gaps []float64, tick float64) {
	var now clock.Clock
	last := 0.0
	for i, gap := range gaps {
		ticks := math.Round(now.Advance(gap) / tick)
		gaps[i], last = (ticks-last)*tick, ticks
	}
}

// thinned is an evenly spread sample of values, sorted.
func thinned(values []float64) []float64 {
	const most = 50_000
	var some []float64
	for at := 0.0; int(at) < len(values); at += max(1, float64(len(values))/most) {
		some = append(some, values[int(at)])
	}
	slices.Sort(some)
	return some
}
