package report

import (
	"math"
	"slices"

	"github.com/fitq/fitq/cmd/fitq/internal/binning"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/empirical"
	"github.com/fitq/fitq/internal/units"
)

// pooled is several inputs as one, in the unit given. If any is a histogram, so is the result.
func pooled(data []datasets.Data, unit string) datasets.Data {
	if len(data) == 1 {
		return data[0]
	}
	origin := datasets.Origin{Column: data[0].From().Column, Unit: unit}
	all, ranged := &datasets.Sample{Origin: origin}, hasRanges(data...)
	for _, d := range data {
		sample, isSample := d.(*datasets.Sample)
		if trace, isTrace := d.(*datasets.Trace); isTrace {
			sample, all.Column = &datasets.Sample{Values: trace.Gaps}, "gap"
		} else if !isSample {
			return &datasets.Histogram{Origin: origin, Bins: pooledBins(data, unit)}
		}
		factor, counts := conversion(d, unit), sample.Frequencies()
		for i, x := range sample.Values {
			count := 1.0
			if counts != nil {
				count = counts[i]
			}
			all.Values, all.Counts = append(all.Values, x*factor), append(all.Counts, count)
			all.Censored = append(all.Censored, sample.Censored != nil && sample.Censored[i])
			if r := sample.Range(i); ranged {
				all.Bounds = append(all.Bounds, datasets.Range{Lower: r.Lower * factor, Upper: r.Upper * factor})
			}
		}
	}
	return all
}

// pooledBins cuts at the edges of every histogram. A bin that another's edge splits is shared out evenly.
func pooledBins(data []datasets.Data, unit string) (bins []datasets.Bin) {
	edges := []float64{math.Inf(-1), inf}
	for _, d := range data {
		if h, isHistogram := d.(*datasets.Histogram); isHistogram {
			factor := conversion(d, unit)
			for _, bin := range binning.Of(h, 500).Bins {
				edges = append(edges, bin.Lower*factor, bin.Upper*factor)
			}
		}
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	for i, lower := range edges[:len(edges)-1] {
		bins = append(bins, datasets.Bin{Lower: lower, Upper: edges[i+1]})
	}
	for _, d := range data {
		model, err := empirical.New(d, empirical.Options{})
		if err != nil {
			continue // such as one open bin, which says nothing about the shape
		}
		factor := conversion(d, unit)
		for i, bin := range bins {
			inOwnUnit := datasets.Bin{Lower: bin.Lower / factor, Upper: bin.Upper / factor}
			bins[i].Count += model.N * shareOf(model.Distribution, inOwnUnit)
		}
	}
	return bins
}

// conversion is the factor from the data's unit to another, or 1 if either is unknown.
func conversion(data datasets.Data, unit string) float64 {
	from, known := units.Lookup(data.From().Unit)
	if to, ok := units.Lookup(unit); ok && known {
		return to.FromBase(from.ToBase(1))
	}
	return 1
}
