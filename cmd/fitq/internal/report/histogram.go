package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/binning"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/units"
)

// histogramFigure picks the form that does not mislead: a density needs bins with a finite width on the axis.
// The first of the models is the subject, and any others are its rivals.
func (v values) histogramFigure(models ...model) (f Figure) {
	single := func(b datasets.Bin) bool { return b.Lower == b.Upper }
	open := func(b datasets.Bin) bool { return math.IsInf(b.Upper-b.Lower, 1) }
	switch bins := v.bars.Bins; {
	case !v.binned && single(bins[len(bins)-1]):
		f = v.byValue(models)
	case v.binned && (v.bars.Log || slices.ContainsFunc(bins, open) || slices.ContainsFunc(bins, single)):
		f = v.byBin(models)
	default:
		f = v.byDensity(models)
	}
	f.Title, f.Caption = "Histogram", strings.TrimSpace(f.Caption+" "+v.note)
	return f
}

// overlay adds the points of each of up to three models. The first is marked as asked, and the others are dashed.
func (f *Figure) overlay(models []model, first mark, points func(model) []point) {
	looks := []series{{mark: first, colour: vermilion}, {mark: dashed, colour: ink}, {mark: dotted, colour: green}}
	for i, m := range models[:min(len(models), len(looks))] {
		look := looks[i]
		look.name, look.loose, look.points = m.name, true, points(m)
		f.add(look)
	}
}

// byValue has a bar for each value that can occur.
func (v values) byValue(models []model) Figure {
	f := Figure{
		Caption: "The share of the data at each value.",
		x:       axis{label: v.label(), whole: v.bars.Tick*v.factor >= 1}, y: axis{label: "share", zero: true},
	}
	data, half := series{name: dataName, mark: bars, colour: sky}, v.bars.Tick/2
	if half == 0 {
		half = cmp.Or(0.05*math.Abs(v.bars.Bins[0].Lower), 0.05)
		f.x.reach = []float64{(v.bars.Bins[0].Lower - 8*half) * v.factor, (v.bars.Bins[0].Lower + 8*half) * v.factor}
	}
	for _, bin := range v.bars.Bins {
		left, right := (bin.Lower-0.8*half)*v.factor, (bin.Lower+0.8*half)*v.factor
		data.boxes = append(data.boxes, box{point{left, 0}, point{right, bin.Count}})
	}
	f.add(data)
	f.overlay(models, dots, func(m model) (points []point) {
		for _, bin := range v.bars.Bins {
			share := dist.Between(m, bin.Lower-half, bin.Lower+half)
			points, f.y.reach = append(points, point{bin.Lower * v.factor, share}), append(f.y.reach, share)
		}
		return points
	})
	return f
}

// byBin draws the file's own bins side by side, whatever their widths.
func (v values) byBin(models []model) Figure {
	f := Figure{
		Caption: "The share of the data in each bin. The bars are drawn equally wide, though the bins are not.",
		y:       axis{label: "share"},
	}
	f.sideBySide(v, v.bars.Bins)
	data := series{name: dataName, mark: bars, colour: sky}
	for i, bin := range v.bars.Bins {
		if bin.Count > 0 {
			data.boxes = append(data.boxes, box{point{float64(i), -inf}, point{float64(i + 1), bin.Count}})
		}
	}
	f.add(data)
	f.overlay(models, dots, func(m model) (points []point) {
		for i, bin := range v.bars.Bins {
			points = append(points, f.overBar(i, shareOf(m.Distribution, bin)))
		}
		return points
	})
	return f
}

// sideBySide sets up axes on which bin i runs from i to i+1.
// That of the counts is logarithmic if one bin dwarfs the rest.
func (f *Figure) sideBySide(v values, bins []datasets.Bin) {
	least, most := inf, 0.0
	for _, bin := range bins {
		if bin.Count > 0 {
			least, most = min(least, bin.Count), max(most, bin.Count)
		}
	}
	f.x = axis{label: v.label(), reach: []float64{0, float64(len(bins))}}
	total := binning.Bars{Bins: bins}.Total()
	f.y.zero, f.y.log = true, most > dwarfingShare*total && most > dwarfingRatio*least
	if f.y.log {
		f.y.reach = []float64{least / 2}
	}
	name := func(at, value float64) { f.x.names = append(f.x.names, tick{at, units.Number(value * v.factor)}) }
	for i, bin := range bins {
		if bin.Lower == bin.Upper {
			name(float64(i)+0.5, bin.Lower)
			continue
		}
		name(float64(i), bin.Lower)
		if i == len(bins)-1 {
			name(float64(i+1), bin.Upper)
		}
	}
}

// overBar is a point over the middle of one of the bins of sideBySide. It widens
// the axis to hold it, unless it is so low that a logarithmic axis would be swamped.
func (f *Figure) overBar(i int, height float64) point {
	if !f.y.log || height >= f.y.reach[0]/5 {
		f.y.reach = append(f.y.reach, height)
	}
	return point{float64(i) + 0.5, height}
}

// byDensity makes each bar's area its share, on a linear or a logarithmic axis.
func (v values) byDensity(models []model) Figure {
	f := Figure{
		Caption: "The area of each bar is its share of the data.",
		x:       v.axis(), y: axis{label: "density", zero: true},
	}
	if v.unit != "" {
		f.y.label = "density (per " + v.unit + ")"
	}
	bins := v.bars.Bins
	if v.bars.Log {
		f.y.label = "share per factor of ten"
		if first := bins[0]; first.Lower == 0 {
			bins = bins[1:]
			which := "0"
			if first.Upper > 0 {
				which = strings.TrimSpace("below " + units.Number(first.Upper*v.factor) + " " + v.unit)
			}
			f.Caption += fmt.Sprintf(" The %s that are %s lie off this logarithmic axis.",
				units.Format(first.Count, units.Share), which)
		}
	}
	density := func(share, low, high float64) float64 {
		return share / (f.x.transform(high*v.factor) - f.x.transform(low*v.factor))
	}

	// A bin of whole ticks from a up to b stands for the values from a − tick/2 to b − tick/2.
	data, edges, tallest := series{name: dataName, mark: bars, colour: sky}, []float64{}, 0.0
	for _, bin := range bins {
		low, high := v.observation.seenPart(bin.Lower-v.bars.Tick/2, bin.Upper-v.bars.Tick/2)
		height := density(bin.Count, low, high)
		data.boxes = append(data.boxes, box{point{low * v.factor, 0}, point{high * v.factor, height}})
		edges, tallest = append(edges, low, high), max(tallest, height)
	}
	f.add(data)

	// Differences of the CDF stay finite at a pole or an atom, where the density does not.
	edges = slices.Compact(edges)
	f.overlay(models, line, func(m model) (points []point) {
		byBar, cuts := m.rough || m.Discrete(), edges
		if !byBar {
			cuts = grid(edges[0], edges[len(edges)-1], curvePoints, v.bars.Log)
		}
		for i, low := range cuts[:len(cuts)-1] {
			high := cuts[i+1]
			height := density(shareOf(m.Distribution, datasets.Bin{Lower: low, Upper: high}), low, high)
			if byBar {
				points = append(points, point{low * v.factor, height}, point{high * v.factor, height})
			} else {
				points = append(points, point{(low + high) / 2 * v.factor, height})
			}
			f.y.reach = append(f.y.reach, min(height, 1.3*tallest))
		}
		return points
	})
	return f
}
