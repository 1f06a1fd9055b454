package view

import (
	"fmt"
	"math"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/fitq/fitq/cmd/fitq/internal/binning"
	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/internal/units"
)

func (r Description) sketchHistogram(page *term.Page) {
	const rows, longestBar = 16, 48
	bars := binning.Of(r.Data, rows)
	unit, factor := units.Measured(r.Summary.Mean, r.Input.Unit)
	lengths, byWidth := bars.Lengths()
	ranges, counts, drawn := []string{describedName(r.noun(), unit)}, []string{"count"}, []string{""}
	if bars.Log {
		drawn[0] = "(the bins widen)"
	} else if byWidth {
		drawn[0] = "(a bar is its count over its bin's width)"
	}
	add := func(name string, count, length float64) {
		ranges, drawn = append(ranges, name), append(drawn, sketchedBar(longestBar*length))
		if math.IsNaN(r.Summary.N) || r.Summary.N != math.Trunc(r.Summary.N) {
			counts[0], counts = "share", append(counts, units.Format(count/bars.Total(), units.Share))
		} else {
			counts = append(counts, units.Count(count))
		}
	}
	if bars.Below > 0 {
		add("lower", bars.Below, 0)
	}
	wholeNumbers := math.Abs(bars.Tick*factor-1) < 1e-9
	for i, bin := range bars.Bins {
		lower, upper := bin.Lower*factor, bin.Upper*factor
		if wholeNumbers && lower < upper { // whole numbers read best with both ends included
			lower, upper = math.Round(lower), math.Round(upper)-1
		}
		add(sketchedBinName(lower, upper), bin.Count, lengths[i])
	}
	if bars.Above > 0 {
		add("higher", bars.Above, 0)
	}
	var rangeWidth, countWidth int
	for i := range ranges {
		rangeWidth = max(rangeWidth, uniseg.StringWidth(ranges[i]))
		countWidth = max(countWidth, uniseg.StringWidth(counts[i]))
	}
	for i := range ranges {
		line := fmt.Sprintf("%*s  %*s  %s", rangeWidth, ranges[i], countWidth, counts[i], drawn[i])
		page.Sketch(strings.TrimRight(line, " "))
	}
}

// sketchedBinName gives the edges as many digits as it takes to tell them apart.
func sketchedBinName(lower, upper float64) string {
	switch {
	case lower == upper:
		return fmt.Sprintf("%.12g", lower)
	case math.IsInf(lower, -1):
		return "under " + units.Number(upper)
	case math.IsInf(upper, 1):
		return units.Number(lower) + " and over"
	case upper-lower < 0.01*math.Abs(lower):
		return fmt.Sprintf("%.14g to %.14g", lower, upper)
	}
	return units.Number(lower) + " to " + units.Number(upper)
}

// sketchedBar is length columns long, to an eighth, and never vanishes while above 0.
func sketchedBar(length float64) string {
	eighths := int(math.Ceil(8 * length * (1 - 1e-9)))
	return strings.Repeat("█", eighths/8) + []string{"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"}[eighths%8]
}
