package traffic

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
	"github.com/fitq/fitq/simulate"
)

// The verdicts of a Validation.
const (
	Good = "good"
	Poor = "poor"
)

// ValidateOptions adjust [Validate]. The zero value is the default.
type ValidateOptions struct {
	// Loads are the trace's mean bit rate over the link's capacity; nil is [DefaultLoads].
	Loads []float64
	// Buffer is the bytes that may wait when loss is measured. If it is 0, each
	// load gets a buffer that one in ten of the trace's packets would find too small,
	// and the target of loss has one of 100 mean sizes.
	Buffer float64
	// Runs is how often the model is run, each time for as many arrivals as the trace has; 0 is 20.
	Runs int
	Seed uint64
	// Jobs is the number of threads, or 0 for all. The result does not depend on it.
	Jobs int
	// Progress, if set, is told how many runs have begun. It may be called from several goroutines.
	Progress func(done, total int64)
}

// Check finds what is wrong with the options, whatever the data.
func (o ValidateOptions) Check() error {
	for _, load := range o.Loads {
		if !(load >= 1e-6 && load < 1) {
			return fmt.Errorf("a load must be above 0 and below 1, such as 0.7, not %v", load)
		}
	}
	switch {
	case len(o.Loads) > mostLoads:
		return fmt.Errorf("there are %d loads, and the limit is %d", len(o.Loads), mostLoads)
	case o.Runs < 0 || o.Runs > mostRuns:
		return fmt.Errorf("the number of runs must be from 1 to the limit of %s, not %d", units.Count(mostRuns), o.Runs)
	case !(o.Buffer >= 0) || math.IsInf(o.Buffer, 1):
		return fmt.Errorf("the buffer must be a finite size above 0, not %v", o.Buffer)
	}
	return nil
}

// A Validation compares a model with a trace on the same links.
type Validation struct {
	// Input says how the trace was read, and Model names the model in a line.
	Input datasets.Origin
	Model string
	// Process is the kind of model that [FitAndValidate] or [Holdout] fitted, and is empty for one that was given.
	Process Process
	// Holdout says that the model was fitted to the trace's first half, and that the figures are of the second.
	Holdout bool
	Rows    []Row
	// Needs compare the capacities that meet two targets of delay and one of loss.
	Needs []Need
	// Checks judge the mean delay, its 99th percentile, loss and needed capacity, in that order.
	Checks []Check
	// Verdict is Poor if any of the Checks failed, and otherwise Good.
	Verdict string
	// Miss is the factor by which the mean delay misses at the worst load,
	// and HalvesMiss the one between the trace's own two halves.
	Miss, HalvesMiss float64
	// Sized is false if the trace has no sizes. Each arrival then counts as one byte.
	Sized bool
	Runs  int
	// Rates has three time scales, the finest first.
	Rates []Rates
	// Warnings are those of the comparison. [Validation.AllWarnings] adds the reader's.
	Warnings []datasets.Warning
}

// AllWarnings returns what the reader noticed, and then Warnings.
func (v Validation) AllWarnings() []datasets.Warning {
	return slices.Concat(v.Input.Warnings, v.Warnings)
}

// A Row is the comparison at one load.
type Row struct {
	Load     float64
	Capacity float64 // bit/s
	Buffer   float64 // bytes
	// Delay is the mean and P99 the 99th percentile, in seconds, with an unlimited buffer.
	// Loss is in percent, with Buffer.
	Delay, P99, Loss Comparison
}

// A Comparison is one figure of the trace and of the model.
type Comparison struct {
	Trace float64
	// Model is the mean of the runs. Low and High are their 5th and 95th percentiles.
	Model, Low, High float64
	// FirstHalf and SecondHalf are of each half of the trace, sped up or slowed to the same load.
	FirstHalf, SecondHalf float64
}

// Ratio is the model's figure over the trace's.
func (c Comparison) Ratio() float64 { return c.Model / c.Trace }

// Validate replays the trace, and runs the model, through the same first-come,
// first-served link at each load. It also finds the capacity that each needs for three targets.
func Validate(
	ctx context.Context, trace *datasets.Trace, model generate.Traffic, o ValidateOptions,
) (*Validation, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	if model == nil {
		return nil, errors.New("there is no model to validate; give one, or call FitAndValidate")
	}
	if len(trace.Times) < leastValidated {
		return nil, fmt.Errorf("there are %d arrivals to judge the model on; it takes at least %d",
			len(trace.Times), leastValidated)
	}
	if len(o.Loads) == 0 {
		o.Loads = DefaultLoads()
	}
	b, err := newBench(ctx, trace, o.Loads, o.Seed, o.Jobs)
	if err != nil {
		return nil, err
	}
	v := &Validation{
		Input: trace.Origin, Model: generate.Model{Traffic: model}.String(),
		Sized: b.sized, HalvesMiss: 1,
	}
	if model, err = v.matched(b, model); err != nil {
		return nil, err
	}
	if err := b.addBuffers(ctx, o.Buffer); err != nil {
		return nil, err
	}
	if err := b.addTargets(ctx, o.Buffer); err != nil {
		return nil, err
	}
	measured, err := b.sendWithHalves(ctx)
	if err != nil {
		return nil, err
	}
	count := cmp.Or(o.Runs, defaultRuns)
	var begun atomic.Int64
	made, err := b.run(ctx, model, count, func(run int, r recording) {
		if run == 0 {
			v.Rates = ratesSideBySide(b.recording, r)
		}
		if o.Progress != nil {
			o.Progress(begun.Add(1), int64(count))
		}
	})
	if err != nil {
		return nil, err
	}
	v.judge(b, o.Loads, measured, made)
	if v.Verdict == Poor {
		v.excuse(trace, b)
	} else if forgiven := v.forgiven(); forgiven != nil {
		v.warnf(warn.ShortRun, "the model misses the trace's %s, but its own runs vary as much, "+
			"so that may be chance; a longer trace would settle it", missesOf(forgiven))
	}
	return v, nil
}

// judge sets the outcomes side by side and gives the verdict. They are
// those of each load with no limit to the buffer, of each with a limit, and of each target.
func (v *Validation) judge(b *bench, loads []float64, measured [3][]outcome, made runs) {
	v.Checks = []Check{
		{Figure: metric.DelayMeanMs, Miss: 1, Limit: GoodMiss},
		{Figure: metric.DelayP99Ms, Miss: 1, Limit: goodP99Miss},
		{Figure: metric.LossPercent, Miss: 1, Limit: goodLossMiss},
		{Figure: neededCapacity, Miss: 1, Limit: goodCapacityMiss},
	}
	delay, p99, loss, capacity := &v.Checks[0], &v.Checks[1], &v.Checks[2], &v.Checks[3]
	checked := func(c *Check, column int, figure func(outcome) float64, slight float64) Comparison {
		c.weigh(figure(measured[0][column]), made.column(column, figure), slight)
		return compare(measured, made, column, figure)
	}
	slightLoss := max(targetLoss, 100*fewLost/float64(len(b.gaps)))
	for i, load := range loads {
		buffered := len(loads) + i
		row := Row{load, b.links[i].Capacity, *b.links[buffered].Buffer,
			checked(delay, i, meanDelay, 0), checked(p99, i, p99Delay, 0),
			checked(loss, buffered, lossPercent, slightLoss)}
		v.Rows = append(v.Rows, row)
		v.HalvesMiss = max(v.HalvesMiss, factor(row.Delay.FirstHalf/row.Delay.SecondHalf))
	}
	for i, t := range b.targets {
		v.Needs = append(v.Needs, t.need(checked(capacity, len(b.links)+i, leastCapacity, 0)))
	}
	if v.Runs, v.Miss, v.Verdict = len(made), delay.Miss, Good; v.Failed() != nil {
		v.Verdict = Poor
	}
}

// matched gives the model sizes if it needs them, and warns if its rate is not the trace's.
func (v *Validation) matched(b *bench, model generate.Traffic) (generate.Traffic, error) {
	if b.sized && math.IsNaN(model.MeanSize()) {
		sizes, err := dist.Discrete(b.sizes, nil)
		if err == nil {
			model, err = generate.WithSizes(model, sizes)
		}
		if err != nil {
			return nil, err
		}
		v.warnf(warn.NoSizes, "the model has no sizes, so they were drawn at random from the trace's")
	}
	if ratio := bitRate(model, b.sized) / b.rate; factor(ratio) > sameRate && len(b.gaps) > leastForRate {
		v.warnf(warn.Rate, "the model's mean rate is %s times the trace's, so it puts another load on the link; "+
			"check that it was fitted to this traffic", units.Number(ratio))
	}
	return model, nil
}

// excuse warns of what may lie behind a poor verdict other than the model.
func (v *Validation) excuse(trace *datasets.Trace, b *bench) {
	tick, meanGap := fit.Resolution(trace.Gaps), trace.Times[len(trace.Times)-1]/float64(len(b.gaps))
	if tick > coarseClock*meanGap && slices.Contains(trace.Gaps, 0) {
		v.warnf(warn.Rounded, "the times are rounded to %s, so the replay has arrivals at one instant "+
			"that may not have been; finer timestamps would settle it", span(tick))
	}
}

func (v *Validation) warnf(code, format string, args ...any) {
	v.Warnings = append(v.Warnings, datasets.Warnf(code, format, args...))
}

// addBuffers adds a copy of each link that has a finite buffer. If none is given, it is what the link
// sends in the 90th percentile of the trace's delay, rounded up to two digits, and holds the largest packet.
func (b *bench) addBuffers(ctx context.Context, buffer float64) error {
	unlimited, err := b.send(ctx, b.recording)
	largest := 1.0
	if b.sized {
		largest = slices.Max(b.sizes)
	}
	for i, o := range unlimited {
		capacity := b.links[i].Capacity
		suited := roundedUp(max(o.p90*capacity/8, largest))
		b.links = append(b.links, simulate.Link{Capacity: capacity, Buffer: new(cmp.Or(buffer, suited))})
	}
	return err
}

// sendWithHalves returns the outcomes of the trace and of each half of it. Those of a half with no rate are NaN.
func (b *bench) sendWithHalves(ctx context.Context) (measured [3][]outcome, err error) {
	if measured[0], err = b.send(ctx, b.recording); err != nil {
		return measured, err
	}
	n := len(b.gaps)
	for k, bounds := range [][2]int{{0, n / 2}, {n / 2, n}} {
		part := recording{gaps: slices.Clone(b.gaps[bounds[0]:bounds[1]])}
		if b.sized {
			part.sizes = b.sizes[bounds[0]:bounds[1]]
		}
		replay, err := part.replay()
		if err != nil {
			return measured, err
		}
		stretch := bitRate(replay, b.sized) / b.rate
		if math.IsInf(factor(stretch), 1) {
			nan := math.NaN()
			measured[1+k] = slices.Repeat([]outcome{{nan, nan, nan, nan, nan}}, len(measured[0]))
			continue
		}
		for i := range part.gaps {
			part.gaps[i] *= stretch
		}
		if measured[1+k], err = b.send(ctx, part); err != nil {
			return measured, err
		}
	}
	return measured, nil
}

// compare sets one figure of one link side by side: the trace's, its halves' and the runs'.
func compare(measured [3][]outcome, made runs, link int, figure func(outcome) float64) Comparison {
	values := made.column(link, figure)
	outer := len(values) / 20
	return Comparison{
		Trace: figure(measured[0][link]), FirstHalf: figure(measured[1][link]), SecondHalf: figure(measured[2][link]),
		Model: stat.Mean(values, nil), Low: values[outer], High: values[len(values)-1-outer],
	}
}
