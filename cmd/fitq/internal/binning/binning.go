// Package binning chooses the bars of a histogram for people to look at.
package binning

import (
	"math"
	"slices"
	"sort"

	"github.com/fitq/fitq/datasets"
)

// Bars are bins in rising order. One whose edges are equal holds just that value.
type Bars struct {
	Bins []datasets.Bin
	// Log is set if the bins widen in step with their values, and so belong on a logarithmic axis.
	Log bool
	// Tick is the step between the values that can occur, or 0 if they are not whole multiples of a power of ten.
	Tick float64
	// Below and Above count the few values that lie so far out that bins for them would squeeze the rest into a corner.
	Below, Above float64
}

// Total is the sum of the counts.
func (b Bars) Total() (total float64) {
	for _, bin := range b.Bins {
		total += bin.Count
	}
	return total + b.Below + b.Above
}

// Lengths are those of the bars, as shares of the longest. Where even bins would be expected but the widths
// differ, each is its count over its width, and byWidth is set. An open bin takes its neighbour's width.
func (b Bars) Lengths() (lengths []float64, byWidth bool) {
	widths := make([]float64, len(b.Bins))
	for i, bin := range b.Bins {
		if widths[i] = bin.Upper - bin.Lower; i > 0 && math.IsInf(widths[i], 1) {
			widths[i] = widths[i-1]
		}
	}
	if len(widths) > 1 && math.IsInf(widths[0], 1) {
		widths[0] = widths[1]
	}
	narrowest, widest := slices.Min(widths), slices.Max(widths)
	byWidth = !b.Log && narrowest > 0 && widest > unevenWidths*narrowest
	for i, bin := range b.Bins {
		if lengths = append(lengths, bin.Count); byWidth {
			lengths[i] *= narrowest / widths[i]
		}
	}
	longest := slices.Max(lengths)
	for i := range lengths {
		if lengths[i] > 0 {
			lengths[i] /= longest
		}
	}
	return lengths, byWidth
}

// Of bins a sample or the gaps of a trace into about most bars, or fewer if the
// values are few. A histogram keeps its own bins, joined only if there are over twice as many.
func Of(data datasets.Data, most int) Bars {
	switch data := data.(type) {
	case *datasets.Trace:
		return ofValues(data.Gaps, nil, most)
	case *datasets.Sample:
		return ofSample(data, most)
	case *datasets.Histogram:
		return ofBins(data.Bins, 2*most)
	}
	return Bars{}
}

func ofBins(all []datasets.Bin, most int) Bars {
	for all[0].Count == 0 && len(all) > 1 {
		all = all[1:]
	}
	for all[len(all)-1].Count == 0 && len(all) > 1 {
		all = all[:len(all)-1]
	}
	var edges []float64 // those above 0 and finite
	for _, bin := range all {
		if bin.Upper > 0 && !math.IsInf(bin.Upper, 1) {
			edges = append(edges, bin.Upper)
		}
	}
	var bars Bars
	if n := len(edges); n > 2 && (all[0].Lower >= 0 || math.IsInf(all[0].Lower, -1)) {
		bars.Log = edges[n-1] >= logSpan*edges[0] && edges[n-1] > logLastOverMiddle*edges[(n-1)/2]
	}
	if len(all) <= most || len(edges) < 2 {
		return Bars{Bins: joined(all, (len(all)+most-1)/most), Log: bars.Log}
	}

	// Bins are joined until each spans its share of the axis.
	place := func(x float64) float64 { return x }
	low := min(edges[0], all[0].Upper)
	if bars.Log {
		place, low = math.Log, edges[0]
	}
	least := (place(edges[len(edges)-1]) - place(low)) / float64(most/2)
	span := func(bin datasets.Bin) float64 { return place(bin.Upper) - place(bin.Lower) }
	for _, bin := range all {
		if last := len(bars.Bins) - 1; last >= 0 && !math.IsInf(bin.Upper, 1) && span(bars.Bins[last]) < least {
			bars.Bins[last].Upper, bars.Bins[last].Mean = bin.Upper, nil
			bars.Bins[last].Count += bin.Count
		} else {
			bars.Bins = append(bars.Bins, bin)
		}
	}
	return bars
}

// joined makes one bin of every run of size bins.
func joined(bins []datasets.Bin, size int) (out []datasets.Bin) {
	for run := range slices.Chunk(bins, size) {
		total := Bars{Bins: run}.Total()
		out = append(out, datasets.Bin{Lower: run[0].Lower, Upper: run[len(run)-1].Upper, Count: total})
	}
	return out
}

func ofValues(values, counts []float64, most int) Bars {
	bars := ofRange(values, counts, most, math.Inf(-1), math.Inf(1))
	for range mostZooms {
		from, to, crowded := bars.core()
		if !crowded {
			break
		}
		bars = ofRange(values, counts, most, from, to)
	}
	return bars
}

// core is the range of the bins that hold all but the outliers, or one value, at each end.
// They are crowded if they are a small part of all the bins.
func (b Bars) core() (from, to float64, crowded bool) {
	total := b.Total()
	spare, first, last := max(total/valuesPerOutlier, 1), 0, len(b.Bins)-1
	for below := b.Below; first < last && below+b.Bins[first].Count <= spare; first++ {
		below += b.Bins[first].Count
	}
	for above := b.Above; first < last && above+b.Bins[last].Count <= spare; last-- {
		above += b.Bins[last].Count
	}
	from, to = b.Bins[first].Lower, b.Bins[last].Upper
	return from, to, total >= fewestToZoom && b.Bins[last].Lower < to && crowding*(last-first+1) <= len(b.Bins)
}

// ofRange chooses bins for the values between from and to, and counts all of the values.
func ofRange(values, counts []float64, most int, from, to float64) Bars {
	count := func(i int) float64 {
		if counts == nil {
			return 1
		}
		return counts[i]
	}
	low, leastPositive, high := math.Inf(1), math.Inf(1), math.Inf(-1)
	var n, positives, logs, sum float64
	for i, x := range values {
		if c := count(i); c > 0 && x >= from-slack*math.Abs(from) && x <= to {
			n, low, high = n+c, min(low, x), max(high, x)
			if x > 0 {
				leastPositive, positives, logs = min(leastPositive, x), positives+c, logs+c*float64(math.Ilogb(x))
				sum += c * x
			}
		}
	}
	if n == 0 && !math.IsInf(to, 1) { // the range is too narrow for a float64 to tell its edges apart
		return ofRange(values, counts, most, math.Inf(-1), math.Inf(1))
	}
	bars := Bars{Tick: tickOf(values, high-low)}
	// Rice's rule, 2·∛n bins, and two more.
	wanted := min(float64(most), math.Ceil(2*math.Cbrt(n))+2)
	typical := math.Exp2(logs/positives + 0.5) // about the geometric mean
	farMaximum := high > typical*max(farMaximumLeast, farMaximumPerLog*math.Log(n))
	farMean := positives >= fewestForMean && sum/positives > farMeanRatio*typical
	switch {
	case low == high:
		bars.Bins = []datasets.Bin{{Lower: low, Upper: low}}
	case bars.Tick > 0 && (high-low)/bars.Tick < tickAllowance*float64(most):
		for k := math.Round(low / bars.Tick); k <= math.Round(high/bars.Tick); k++ {
			value := multiple(k, bars.Tick)
			bars.Bins = append(bars.Bins, datasets.Bin{Lower: value, Upper: value})
		}
	case low >= 0 && (farMaximum || farMean):
		// The largest value or the mean is beyond an exponential's, and even bins would put most values in the first.
		bars.Log, bars.Bins = true, between(logEdges(max(leastPositive, typical*logFloor), high, wanted, bars.Tick))
		if first := bars.Bins[0].Lower; leastPositive < first*(1-slack) {
			bars.Bins = slices.Insert(bars.Bins, 0, datasets.Bin{Upper: first})
		} else if low == 0 {
			bars.Bins = slices.Insert(bars.Bins, 0, datasets.Bin{})
		}
	default:
		bars.Bins = between(evenEdges(low, high, wanted, bars.Tick))
	}
	start, end := bars.Bins[0].Lower, bars.Bins[len(bars.Bins)-1].Upper
	for i, x := range values {
		nudged := x + slack*min(math.Abs(x), high-low)
		switch {
		case x < low && nudged < start:
			bars.Below += count(i)
		case x > high && nudged >= end:
			bars.Above += count(i)
		default:
			at := sort.Search(len(bars.Bins), func(i int) bool { return bars.Bins[i].Lower > nudged })
			bars.Bins[max(at-1, 0)].Count += count(i)
		}
	}
	return bars
}

// tickOf finds the largest power of ten that divides every value, if it is not tiny beside their span.
func tickOf(values []float64, span float64) float64 {
	if span < 1e-290 {
		return 0
	}
	first := int(math.Floor(math.Log10(span) + slack))
	for power := first; power > first-9; power-- {
		tick := math.Pow10(power)
		if !slices.ContainsFunc(values, func(x float64) bool {
			k := math.Abs(x / tick)
			return k > 1e11 || math.Abs(k-math.Round(k)) > min(1e-4, 1e-6*k)
		}) {
			return tick
		}
	}
	return 0
}

// multiple is k·step, as the float64 nearest to its decimal value.
func multiple(k, step float64) float64 {
	if inverse := math.Round(1 / step); step < 1 && inverse < 1e22 {
		return k/inverse + 0
	}
	return k*step + 0 // adding 0 turns −0 into 0
}

// evenEdges are multiples of 1, 2 or 5 times a power of ten.
func evenEdges(low, high, wanted, tick float64) []float64 {
	rough := max((high-low)/wanted, tick, 1e-13*max(math.Abs(low), math.Abs(high)), 1e-300)
	power := math.Pow10(int(math.Floor(math.Log10(rough))))
	step := 10 * power
	for _, factor := range []float64{5, 2, 1} {
		if factor*power >= 0.8*rough {
			step = factor * power
		}
	}
	var edges []float64
	for k := math.Floor(low/step + slack); len(edges) < 2 || edges[len(edges)-1] <= high; k++ {
		edges = append(edges, multiple(k, step))
	}
	return edges
}

// logEdges are round numbers, about evenly spaced in the logarithm, on multiples of the tick.
func logEdges(low, high, wanted, tick float64) []float64 {
	decades := math.Log10(high) - math.Log10(low)
	steps, stride := []float64{1}, max(1, int(decades/wanted))
	ladders := [][]float64{{1, 3}, {1, 2, 5}, {1, 1.5, 2.5, 4, 6}, {1, 1.25, 1.6, 2, 2.5, 3.2, 4, 5, 6.4, 8}}
	for _, finer := range ladders {
		if decades*float64(len(finer)) <= 1.2*wanted {
			steps = finer
		}
	}
	var edges []float64
	for power := int(math.Floor(math.Log10(low))); ; power += stride {
		for _, step := range steps {
			edge := multiple(step, math.Pow10(power))
			if tick > 0 {
				edge = multiple(math.Ceil(edge/tick-slack), tick)
			}
			if edge <= low*(1+slack) {
				edges = edges[:0]
			}
			if edges = slices.Compact(append(edges, min(edge, math.MaxFloat64))); edge > high && len(edges) > 1 {
				return edges
			}
		}
	}
}

func between(edges []float64) []datasets.Bin {
	bins := make([]datasets.Bin, len(edges)-1)
	for i := range bins {
		bins[i] = datasets.Bin{Lower: edges[i], Upper: edges[i+1]}
	}
	return bins
}
