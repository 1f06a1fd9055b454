package diagnose

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/units"
)

// BitRates are those of packets or of counters, in Mbit/s.
type BitRates struct {
	// Mean is all the bytes over all the time that was measured.
	Mean float64 `json:"mean_mbps"`
	// Peaks are for longer and longer windows. None is shorter than the least gap, or over half of the data.
	Peaks []Peak `json:"peaks"`
}

// A Peak is the highest mean rate in any window of one length, wherever it starts.
type Peak struct {
	Window float64 `json:"window"` // seconds
	Rate   float64 `json:"mbps"`
	// At is when the first such window starts, in seconds from the start of the data.
	At float64 `json:"at"`
}

// Counted sums up counters. Its fields are those of [datasets.Counters].
type Counted struct {
	Intervals  int     `json:"intervals"`
	Step       float64 `json:"step"`
	Bytes      float64 `json:"bytes"`
	Cumulative bool    `json:"cumulative"`
	Wraps      int     `json:"wraps"`
	Resets     int     `json:"resets"`
	Missing    float64 `json:"missing"`
}

func megabits(bytes, seconds float64) float64 { return 8e-6 * bytes / seconds }

// holdsPackets reports whether a trace's sizes are bytes. With no unit, they must look like them.
func holdsPackets(t *datasets.Trace) bool {
	if t.SizeUnit != "" || len(t.Sizes) == 0 {
		return t.SizeUnit == "B" && len(t.Sizes) > 0
	}
	whole := !slices.ContainsFunc(t.Sizes, func(x float64) bool { return x != math.Trunc(x) })
	inOtherUnit := t.ServiceUnit == "min" || t.ServiceUnit == "h" || t.ServiceUnit == "d"
	return whole && !t.Elapsed && !inOtherUnit && floats.Sum(t.Sizes) >= leastMeanPacket*float64(len(t.Sizes))
}

// peakWindows lists those that are longer than shortest and fit twice in duration. A short capture gets shorter ones.
func peakWindows(shortest, duration float64) []float64 {
	windows := []float64{1e-5, 1e-4, 1e-3, 0.01, 0.1, 1, 10, 60, 300, 3600, 86400}
	return slices.DeleteFunc(windows, func(w float64) bool {
		return w <= shortest || w > duration/2 || w < min(usualWindow, duration/1000)
	})
}

// packetRates is nil unless the trace is of packets, and lasts some time.
func packetRates(t *datasets.Trace, duration float64) *BitRates {
	if !holdsPackets(t) || !(duration > 0) {
		return nil
	}
	rates := &BitRates{Mean: megabits(floats.Sum(t.Sizes), duration)}
	// No window shorter than the least gap is looked at: that is the tick of a coarse clock, or else shows one packet.
	tick := duration
	for _, gap := range t.Gaps {
		if gap > 0 {
			tick = min(tick, gap)
		}
	}
	for _, window := range peakWindows(tick*(1-slack), duration) {
		// The busiest window may as well start at a packet. It does not hold one that comes just as it ends.
		var bytes, most, at float64
		end := 0
		for i, start := range t.Times {
			for ; end < len(t.Times) && t.Times[end]-start < window*(1-slack); end++ {
				bytes += t.Sizes[end]
			}
			if bytes > most {
				most, at = bytes, start
			}
			bytes -= t.Sizes[i]
		}
		rates.Peaks = append(rates.Peaks, Peak{window, megabits(most, window), at})
	}
	return rates
}

// counterRates has the busiest interval for its first peak. Longer windows start with an interval,
// pass over the time that is missing, and take a share of the interval in which they end.
func counterRates(c *datasets.Counters) *BitRates {
	total, intervals := c.Total(), c.Intervals
	busiest := intervals[floats.MaxIdx(c.Rates().Values)]
	rates := &BitRates{
		Mean:  megabits(total.Bytes, total.Length),
		Peaks: []Peak{{busiest.Length, megabits(busiest.Bytes, busiest.Length), busiest.Start}},
	}
	for _, window := range peakWindows(2*max(c.Step, busiest.Length), total.Length) {
		peak := Peak{Window: window}
		var bytes, length float64
		end := 0
		for _, first := range intervals {
			for ; end < len(intervals) && length < window*(1-slack); end++ {
				bytes, length = bytes+intervals[end].Bytes, length+intervals[end].Length
			}
			last, over := intervals[end-1], length-window
			if rate := megabits(bytes-last.Bytes*over/last.Length, window); over > -window*slack && rate > peak.Rate {
				peak.Rate, peak.At = rate, first.Start
			}
			bytes, length = bytes-first.Bytes, length-first.Length
		}
		rates.Peaks = append(rates.Peaks, peak)
	}
	return rates
}

// describeCounters has no findings, as the model of counters keeps their order whatever it is like.
func describeCounters(c *datasets.Counters) (*Description, error) {
	summary, err := Summarize(c)
	if err != nil {
		return nil, err
	}
	total := c.Total()
	d := &Description{
		Kind: c.Kind(), Input: c.Origin, Summary: summary, Findings: &Findings{}, Rates: counterRates(c),
		Arrivals: int(min(math.Round(total.Packets), 1<<53, math.MaxInt)), Duration: total.Length,
		Counters: &Counted{len(c.Intervals), c.Step, total.Bytes, c.Cumulative, c.Wraps, c.Resets, c.Missing},
	}
	d.Verdict = fmt.Sprintf("The link carried %s on average and %s in its busiest interval; "+
		"bursts shorter than %s do not show, and may have been much faster.",
		units.Format(1e6*d.Rates.Mean, units.BitRate), units.Format(1e6*d.Rates.Peaks[0].Rate, units.BitRate),
		units.Format(c.Step, units.Time))
	return d, nil
}
