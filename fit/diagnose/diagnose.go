// Package diagnose summarises data, and looks for what a single distribution
// would miss: dependence, a trend, bursts, a heavy tail, several modes and outliers.
// [Describe] does both, and gives a verdict.
//
// Each test is set so that, on independent values of one common shape, all of
// them together raise a false alarm less than once in a hundred. A finding must
// also be large enough to matter, as with millions of values anything is significant.
package diagnose

import (
	"context"

	"github.com/fitq/fitq/datasets"
)

// Options adjust [Examine].
type Options struct {
	// Resolution is the tick to which the values, or the timestamps behind them,
	// were rounded. If it is 0, it is found from the values.
	Resolution float64
}

// Findings are the results of the diagnostics. One is nil where the data cannot
// show it: there is too little, it has no order, or bins or censoring hide the values.
type Findings struct {
	Dependence *Dependence `json:"dependence"`
	Trend      *Trend      `json:"trend"`
	Dispersion *Dispersion `json:"dispersion"`
	Tail       *Tail       `json:"tail"`
	Modes      *Modes      `json:"modes"`
	Outliers   *Outliers   `json:"outliers"`
	// Sorted is set for a sample whose values only rise or only fall. Its order is then not tested.
	Sorted bool `json:"sorted"`
	// Warnings has one entry for each alarm, with the code dependence, trend, sorted,
	// heavy-tail, several-modes, outliers or censored. Those from reading stay with the data.
	Warnings []datasets.Warning `json:"-"`

	pile pile
}

// Examine runs every diagnostic that applies to a sample, a histogram or the
// gaps of a trace. It reads the data a few times over, in a few megabytes of memory.
func Examine(ctx context.Context, data datasets.Data, o Options) (*Findings, error) {
	if err := check(data); err != nil {
		return nil, err
	}
	f := new(Findings)
	for _, step := range f.steps(data, o) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		step()
	}
	f.warn(data)
	return f, nil
}

func (f *Findings) steps(data datasets.Data, o Options) (steps []func()) {
	sample, isSample := valuesOf(data)
	if !isSample {
		return []func(){func() { f.Modes = modesOfBins(data.(*datasets.Histogram)) }}
	}
	if o.Resolution == 0 {
		o.Resolution = coarseTick(sample.Values)
	}
	f.Sorted = data.Kind() == datasets.KindSample && sample.Counts == nil && sorted(sample.Values)
	if sample.Counts == nil && !f.Sorted && ranksKnown(sample) {
		var scores ranked
		steps = append(steps,
			func() { scores = rank(stretches(sample.Values, 1, o.Resolution)) },
			func() { f.Dependence = dependenceOf(scores, sample.Values, o.Resolution) },
			func() { f.Trend = trendOf(scores, sample.Values) })
		if sample.Complete() {
			steps = append(steps, func() { f.Dispersion = dispersionOf(data, sample.Values) })
		}
	}
	if !sample.Complete() {
		return steps
	}
	var shape outline
	steps = append(steps, func() { shape = outlineOf(sample) }, func() { f.Outliers = outliersOf(shape) })
	if data.Kind() == datasets.KindSample && sample.Truncation == nil {
		steps = append(steps, func() {
			if found := pileOf(shape); !isSizes(sample.Origin, found.limit) {
				f.pile = found
			}
		})
	}
	if sample.Weights != nil { // the rows do not have the shape of the population that they stand for
		return steps
	}
	return append(steps, func() { f.Tail = tailOf(shape) }, func() { f.Modes = modesOfValues(shape, o.Resolution) })
}

// sorted reports whether values only rise or only fall, in enough steps that chance would hardly do it.
func sorted(values []float64) bool {
	var rises, falls int
	for i := 1; i < len(values) && (rises == 0 || falls == 0); i++ {
		if values[i] > values[i-1] {
			rises++
		} else if values[i] < values[i-1] {
			falls++
		}
	}
	return min(rises, falls) == 0 && rises+falls >= leastSteps
}
