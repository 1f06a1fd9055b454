package report

import (
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/empirical"
)

// followBounds traces a sample with ranges by Turnbull's estimate, from its least finite bound to its greatest.
func (v *values) followBounds(sample *datasets.Sample) {
	model, err := empirical.New(sample, empirical.Options{})
	if err != nil {
		v.note = "Every value is only a bound, and is drawn at it."
		return
	}
	least, greatest := math.Inf(1), -inf
	for _, r := range sample.Bounds {
		for _, end := range []float64{r.Lower, r.Upper} {
			if !math.IsInf(end, 0) {
				least, greatest = min(least, end), max(greatest, end)
			}
		}
	}
	d := model.Distribution
	for _, p := range shares(model.N) {
		x := max(least, min(d.Quantile(p), greatest))
		if len(v.steps) == 0 || x > v.steps[len(v.steps)-1].x {
			v.steps = append(v.steps, step{x, dist.Below(d, x), d.CDF(x)})
		}
	}
	v.note = "Values that are known only by bounds are spread by Turnbull's estimate; " +
		"the shape beyond the outermost bounds is assumed. " + v.note
}

// An observation is what stands between a fitted law and the values as they were recorded.
type observation struct {
	truncation *datasets.Range // in the unit of the fit
	offset     float64         // from a true value to the recorded one, on average
}

func observationOf(data datasets.Data, unit string, resolution float64) (o observation) {
	switch data := data.(type) {
	case *datasets.Histogram:
		o.truncation = data.Truncation
	case *datasets.Sample:
		o.truncation = data.Truncation
		o.offset = map[string]float64{datasets.RoundDown: -0.5, datasets.RoundUp: 0.5}[data.Rounding] * resolution
	}
	if t, factor := o.truncation, conversion(data, unit); t != nil {
		o.truncation = &datasets.Range{Lower: t.Lower * factor, Upper: t.Upper * factor}
	}
	return o
}

// recorded is the law of what would be recorded of values from d.
func (o observation) recorded(d dist.Distribution) dist.Distribution {
	if t := o.truncation; t != nil && d != nil {
		if seen, err := dist.Truncated(d, t.Lower, t.Upper); err == nil {
			d = seen
		}
	}
	if o.offset != 0 && d != nil {
		if moved, err := dist.Affine(d, 1, o.offset); err == nil {
			d = moved
		}
	}
	return d
}

// seenPart narrows a bar to the values that could be recorded, so that one across a limit has its true height.
func (o observation) seenPart(low, high float64) (from, to float64) {
	if t := o.truncation; t != nil {
		if from, to = max(low, t.Lower+o.offset), min(high, t.Upper+o.offset); from < to {
			return from, to
		}
	}
	return low, high
}

// note says how the models that are drawn differ from those that are saved.
func (o observation) note() (note string) {
	if o.truncation != nil {
		note += " The models are drawn truncated, as the data were."
	}
	if o.offset != 0 {
		note += " The models are moved by half a step, as rounding moved the data."
	}
	return note
}

// hasRanges reports whether data is a sample whose bounds are more than Kaplan and Meier's estimate can take.
func hasRanges(data ...datasets.Data) bool {
	return slices.ContainsFunc(data, func(d datasets.Data) bool {
		sample, isSample := d.(*datasets.Sample)
		return isSample && sample.Bounds != nil && !sample.Complete()
	})
}
