package table

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/datasets/internal/series"
	"github.com/fitq/fitq/internal/warn"
)

// The bytes that a packet has at least, and at most.
const smallestPacket, largestPacket = 20, 9216

// refuseTotals refuses sizes that look like the bytes of all of a row's arrivals together: divided by the count they
// are always those of a packet, and either that makes them steadier, or they are too large for a packet themselves.
func (r *reader) refuseTotals(counts []float64, sizes measure) error {
	const enough = 5
	if sizes == nil || r.result.SizeUnit == "s" || r.options.Counters == series.None {
		return nil
	}
	var totals, each []float64 // logarithms
	for i, count := range counts {
		if size := r.result.Sizes[i]; count > 0 && size < smallestPacket*count {
			return nil
		} else if count > 0 {
			totals, each = append(totals, math.Log(size)), append(each, math.Log(size/count))
		}
	}
	steadier := len(each) >= enough && stat.Variance(each, nil) < stat.Variance(totals, nil)/2
	tooLarge := len(each) > 0 && stat.Mean(totals, nil) > math.Log(largestPacket) &&
		slices.Max(each) <= math.Log(largestPacket)
	if !steadier && !tooLarge {
		return nil
	}
	return fmt.Errorf("column %s looks like the total of each row, but Options.Size is the size of each arrival; "+
		"to read counters use Options.Bytes=%q in its place, or else add Options.Counters=%q",
		sizes.label(), r.options.Size, series.None)
}

// doubtArrivals warns of a trace whose rows come at the beat of a slow clock, with more bytes than a packet has
// or with sizes that are headed as a counter is.
func (r *reader) doubtArrivals(times *stamps, sizes measure) {
	const enough, leastStep = 5, 0.09
	result := r.result
	settled := r.options.Counters == series.None || r.options.Count != ""
	if settled || len(result.Gaps) < enough || sizes == nil {
		return
	}
	large := result.SizeUnit == "B" && stat.Mean(result.Sizes, nil) > largestPacket
	counted := slices.ContainsFunc(sizes.needs(), (*column).namesCounter)
	if stat.Mean(result.Gaps, nil) > leastStep && (large || counted) && times.column.isEven() {
		result.Warn(warn.Assumed, "each of the evenly spaced rows was read as one arrival; if column %s has the "+
			"bytes of an interval, use Options.Bytes=%q in place of Options.Size, or else add Options.Counters=%q",
			sizes.label(), r.options.Size, series.None)
	}
}
