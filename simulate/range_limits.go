package simulate

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate/internal/spread"
)

// rangesAbout gives each estimate the range that its spread among the parts calls for, within what is possible.
func (p *plan) rangesAbout(estimates Metrics, parts [][]Metrics) Ranges {
	ranges := Ranges{}
	for path, e := range estimates {
		figures, info := figuresOf(parts, path, e.Mean), metric.Of(path)
		r := [2]float64{e.Mean, e.Mean}
		switch {
		case figures.Constant():
		case info.Dimension == units.Share || info.Name == metric.Lost || info.Name == metric.Abandoned:
			r = figures.RootRange(e.Mean, spread.Misfit)
		default:
			r = figures.Range(e.Mean, p.doubt(info, e.Mean))
		}
		r[1] = min(r[1], max(e.Mean, p.ceiling(estimates, path)))
		r = spread.Covering(r, e.Low, e.High)
		if info.Dimension == units.Share {
			r[1] = min(r[1], 1/info.Factor)
		}
		ranges[path] = r
	}
	return ranges
}

// doubt is what the models may miss of a figure even for their own data, in its logarithm.
func (p *plan) doubt(info metric.Info, figure float64) float64 {
	if isCount(info.Name) {
		return 0
	}
	interval := 0.0
	for _, source := range p.sources {
		interval = max(interval, generate.TimeScalesOf(source.traffic).Interval)
	}
	if interval == 0 || info.Dimension != units.Time || info.Name == metric.TransmissionMean ||
		info.Name == metric.TransmissionMeanMs {
		return spread.Misfit
	}
	return delayPerCapacity * spread.Doubt(interval, figure*info.Factor)
}

// figuresOf collects one metric of the parts. A count is of a shorter run there, and is brought to the whole's size.
func figuresOf(parts [][]Metrics, path string, whole float64) spread.Figures {
	figures := make(spread.Figures, len(parts))
	sum, n := 0.0, 0.0
	for i, run := range parts {
		for _, part := range run {
			if e, ok := part[path]; ok {
				figures[i], sum, n = append(figures[i], e.Mean), sum+e.Mean, n+1
			}
		}
	}
	if isCount(path) && sum > 0 && whole > 0 {
		for _, run := range figures {
			floats.Scale(whole/(sum/n), run)
		}
	}
	return figures
}

// isCount reports whether a metric grows in step with the length of the run.
func isCount(path string) bool {
	counts := []string{metric.Arrived, metric.Completed, metric.Lost, metric.Abandoned, metric.EndTime}
	return slices.Contains(counts, metric.Of(path).Name)
}

// ceiling is the most that a metric could be. A link carries at most its capacity. At a lone link that
// serves in order, a packet is delayed by at most a full buffer and the packet that is being sent.
func (p *plan) ceiling(estimates Metrics, path string) float64 {
	info, st := metric.Of(path), p.stations[0]
	beside := func(name string) float64 { return estimates[strings.TrimSuffix(path, info.Name)+name].Mean }
	inOrder := len(p.stations) == 1 && st.rule.name == "fcfs" && len(st.next) == 0 && len(p.sources[0].stops) == 1
	switch {
	case info.Name == metric.ThroughputMbps && beside(metric.Utilization) > 0:
		return estimates[path].Mean / beside(metric.Utilization)
	case info.Dimension == units.Time && !isCount(path) && inOrder && st.Buffer != nil && st.perByte > 0:
		unqueued := beside(metric.SojournMean) - beside(metric.WaitMean)
		return max(beside(metric.SojournMax), *st.Buffer*st.perByte+unqueued) / info.Factor
	}
	return math.Inf(1)
}
