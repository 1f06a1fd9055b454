package report

import (
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit/diagnose"
	"github.com/fitq/fitq/internal/units"
)

// BitRates draws the bit rate of packets or counters over time, and its peaks. rates may be nil.
func BitRates(data datasets.Data, rates *diagnose.BitRates) []Figure {
	if rates == nil {
		return nil
	}
	var course Figure
	switch data := data.(type) {
	case *datasets.Counters:
		course = CountersFigure(data)
	case *datasets.Trace:
		course = packetRateFigure(data)
	}
	return withMarks(course, peaksFigure(rates))
}

// rateFigure has empty axes for a bit rate over that many seconds, and the factor for the times.
func rateFigure(caption string, duration float64) (Figure, float64) {
	unit := units.Best(duration, units.Time)
	return Figure{
		Title: "Bit rate over time", Caption: caption,
		x: axis{label: labelled("time", unit.Symbol), zero: true}, y: axis{label: "bit rate (Mbps)", zero: true},
	}, unit.FromBase(1)
}

func packetRateFigure(trace *datasets.Trace) Figure {
	windows, duration := min(max(len(trace.Times)/10, 5), mostPoints), trace.Times[len(trace.Times)-1]
	window, rates := duration/float64(windows), make([]float64, windows)
	for i, time := range trace.Times {
		rates[min(int(time/window), windows-1)] += 8e-6 * trace.Sizes[i] / window
	}
	f, factor := rateFigure("The mean in each window of "+units.Format(window, units.Time)+".", duration)
	f.add(series{mark: line, colour: blue, points: overTime(rates, window*factor)})
	return f
}

// CountersFigure draws the rate in each interval or, if they are many, the highest and the mean of each few.
func CountersFigure(c *datasets.Counters) Figure {
	n, rates := len(c.Intervals), c.Rates().Values
	f, factor := rateFigure("The mean in each interval. The line breaks where nothing was measured.",
		c.Intervals[n-1].Start+c.Step)
	highest, means := series{mark: line, colour: sky}, series{mark: line, colour: blue}
	parts, ended := min(n, mostPoints), c.Intervals[0].Start
	for i := range parts {
		from, to := i*n/parts, (i+1)*n/parts
		var top, megabits, length float64
		for k, in := range c.Intervals[from:to] {
			top, megabits, length = max(top, rates[from+k]), megabits+rates[from+k]*in.Length, length+in.Length
		}
		first, last := c.Intervals[from], c.Intervals[to-1]
		if first.Start-ended > c.Step/2 {
			highest.points, means.points = append(highest.points, nowhere), append(means.points, nowhere)
		}
		ended = last.Start + last.Length
		for _, x := range []float64{first.Start * factor, ended * factor} {
			highest.points = append(highest.points, point{x, top})
			means.points = append(means.points, point{x, megabits / length})
		}
	}
	if parts < n {
		highest.name, means.name = "busiest interval", "mean"
		f.Caption = "Each step stands for about " + units.Count(n/parts) + " intervals."
		f.add(highest)
	}
	f.add(means)
	return f
}

// nowhere breaks a line.
var nowhere = point{inf - inf, inf - inf}

func peaksFigure(rates *diagnose.BitRates) Figure {
	if len(rates.Peaks) < 2 || rates.Mean == 0 {
		return Figure{}
	}
	f := Figure{
		Title: "Peak rates",
		Caption: "The highest mean rate in any window of each length. " +
			"A link that is to delay packets by much less than a window must be about as fast as its peak.",
		x: axis{label: "window (s)", log: true},
		y: axis{label: "bit rate (Mbps)", log: true, reach: []float64{rates.Mean}},
	}
	var points []point
	for _, peak := range rates.Peaks {
		points = append(points, point{peak.Window, peak.Rate})
	}
	f.add(level("mean", rates.Mean, grey), series{name: "peak", mark: line, colour: blue, points: points},
		series{mark: dots, colour: blue, points: points})
	return f
}
