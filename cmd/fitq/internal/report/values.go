package report

import (
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/binning"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/empirical"
	"github.com/fitq/fitq/internal/units"
)

// values is data of any kind, cut down to what figures of its distribution need.
type values struct {
	name, unit  string
	factor      float64      // from the data's unit to the one shown
	bars        binning.Bars // with shares in place of counts
	binned      bool         // the data is a histogram
	note        string       // on how the bars were counted
	steps       []step
	resolution  float64 // to which the values were rounded, if a model is to allow for that
	observation observation
}

// A step is a value with the shares of the data below it and up to it. At the edge of a bin the two are equal.
type step struct{ x, below, upTo float64 }

func valuesOf(data datasets.Data) values {
	v := values{name: nameOf(data), bars: binning.Of(data, mostBars)}
	total := v.bars.Total()
	for i := range v.bars.Bins {
		v.bars.Bins[i].Count /= total
	}
	if far := v.bars.Below + v.bars.Above; far > 0 {
		v.note = "The " + units.Format(far/total, units.Share) + " that lie far out are off this axis."
	}
	if h, isHistogram := data.(*datasets.Histogram); isHistogram {
		v.binned, v.steps = true, stepsOfBins(h.Bins)
	} else if hasRanges(data) {
		v.followBounds(data.(*datasets.Sample))
	} else if resampled, err := empirical.New(data, empirical.Options{Mode: empirical.Resample}); err == nil {
		v.steps = stepsOfValues(resampled)
		if sample, isSample := data.(*datasets.Sample); isSample && slices.Contains(sample.Censored, true) {
			v.recount(resampled.Distribution)
			const spread = "Censored values are spread over the larger ones, by Kaplan and Meier's estimate. "
			v.note = strings.TrimSpace(spread + v.note)
		}
	} else {
		v.note = "Every value is only a lower bound, so the truth lies to the right."
	}
	typical := 1.0
	if at := slices.IndexFunc(v.steps, func(s step) bool { return s.upTo >= 0.75 && s.x != 0 }); at >= 0 {
		typical = v.steps[at].x
	}
	v.unit, v.factor = units.Measured(typical, data.From().Unit)
	return v
}

// nameOf is what the data's values are called on an axis. A unit at the end
// of a column's name is left off, as the axis gives the one that it is drawn in.
func nameOf(data datasets.Data) string {
	name, unit := data.From().Column, data.From().Unit
	switch {
	case data.Kind() == datasets.KindTrace:
		return "gap"
	case data.Kind() == datasets.KindHistogram || strings.Trim(name, "0123456789") == "":
		return "value"
	}
	for _, ending := range []string{"_" + unit, " " + unit, " (" + unit + ")", " [" + unit + "]"} {
		if stem, found := strings.CutSuffix(name, ending); found && unit != "" && stem != "" {
			name = stem
		}
	}
	return shorten(name, 30)
}

// recount gives each bar its share under d.
func (v values) recount(d dist.Distribution) {
	for i, bin := range v.bars.Bins {
		v.bars.Bins[i].Count = shareOf(d, bin)
	}
}

// shareOf is the probability of a bin, which holds its lower edge and not its upper one.
func shareOf(d dist.Distribution, bin datasets.Bin) float64 {
	if bin.Lower == bin.Upper {
		return d.CDF(bin.Upper) - dist.Below(d, bin.Lower)
	}
	return dist.Between(d, math.Nextafter(bin.Lower, -inf), math.Nextafter(bin.Upper, -inf))
}

func (v values) label() string { return labelled(v.name, v.unit) }

// axis is for the values themselves.
func (v values) axis() axis { return axis{label: v.label(), log: v.bars.Log} }

// shares are the probabilities at which a distribution of n values is drawn:
// evenly through the body, and ever closer towards each end, out to the last value.
func shares(n float64) []float64 {
	const body, end = 100, 25
	var ps []float64
	for i := range body {
		ps = append(ps, (float64(i)+0.5)/body)
	}
	for i := range end {
		p := 0.02 * math.Pow(min(1, 25/n), float64(i+1)/end)
		ps = append(ps, p, 1-p)
	}
	slices.Sort(ps)
	return ps
}

// stepsOfValues reads the jumps of a model that resamples. With censoring they stop at the largest exact value.
func stepsOfValues(model empirical.Model) (steps []step) {
	for _, p := range shares(model.N) {
		x := model.Distribution.Quantile(p)
		s := step{x, dist.Below(model.Distribution, x), model.Distribution.CDF(x)}
		if s.upTo-s.below > 1e-3/model.N && (len(steps) == 0 || x > steps[len(steps)-1].x) {
			steps = append(steps, s)
		}
	}
	return steps
}

func stepsOfBins(bins []datasets.Bin) (steps []step) {
	total, below := binning.Bars{Bins: bins}.Total(), 0.0
	wanted := shares(max(total, 1e4))
	for _, bin := range bins {
		if bin.Count == 0 {
			continue
		}
		s := step{bin.Upper, (below + bin.Count) / total, (below + bin.Count) / total}
		if bin.Lower == bin.Upper {
			s.below = below / total
		}
		below += bin.Count
		passed, _ := slices.BinarySearch(wanted, s.upTo)
		if !math.IsInf(s.x, 1) && (passed > 0 || len(bins) <= 100) {
			steps, wanted = append(steps, s), wanted[passed:]
		}
	}
	return steps
}
