package cli

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/fitq/fitq/cmd/fitq/internal/binning"
	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/internal/units"
)

func (r describeResult) sketchHistogram(page *term.Page) {
	const rows, longestBar = 16, 48
	bars := binning.Of(r.data, rows)
	unit, factor := units.Measured(r.Mean, r.data.From().Unit)
	lengths, byWidth := bars.Lengths()
	ranges, counts, drawn := []string{withUnit(r.noun(), unit)}, []string{"count"}, []string{""}
	if bars.Log {
		drawn[0] = "(the bins widen)"
	} else if byWidth {
		drawn[0] = "(a bar is its count over its bin's width)"
	}
	add := func(name string, count, length float64) {
		ranges, drawn = append(ranges, name), append(drawn, textBar(longestBar*length))
		if math.IsNaN(r.N) || r.N != math.Trunc(r.N) {
			counts[0], counts = "share", append(counts, units.Format(count/bars.Total(), units.Share))
		} else {
			counts = append(counts, units.Count(count))
		}
	}
	if bars.Below > 0 {
		add("lower", bars.Below, 0)
	}
	for i, bin := range bars.Bins {
		lower, upper := bin.Lower*factor, bin.Upper*factor
		if tick := bars.Tick * factor; math.Abs(tick-1) < 1e-9 && lower < upper { // whole numbers read best with both ends included
			lower, upper = math.Round(lower), math.Round(upper)-1
		}
		add(binName(lower, upper), bin.Count, lengths[i])
	}
	if bars.Above > 0 {
		add("higher", bars.Above, 0)
	}
	widest := func(texts []string) int {
		return uniseg.StringWidth(slices.MaxFunc(texts, func(a, b string) int { return uniseg.StringWidth(a) - uniseg.StringWidth(b) }))
	}
	for i := range ranges {
		page.Sketch(strings.TrimRight(fmt.Sprintf("%*s  %*s  %s", widest(ranges), ranges[i], widest(counts), counts[i], drawn[i]), " "))
	}
}

// binName gives the edges as many digits as it takes to tell them apart.
func binName(lower, upper float64) string {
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

// textBar is length columns long, to an eighth, and never vanishes while above 0.
func textBar(length float64) string {
	eighths := int(math.Ceil(8 * length * (1 - 1e-9)))
	return strings.Repeat("█", eighths/8) + []string{"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"}[eighths%8]
}
