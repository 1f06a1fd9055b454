package diagnose

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/datasets"
)

// Dispersion shows how variable the data stays as it is summed over longer
// spans. It raises no alarm of its own: what it measures, [Dependence] tests.
type Dispersion struct {
	// Counts is set for a trace. Each Span is then a window in seconds, and Index
	// the variance of the arrivals in a window over their mean. For a sample, Span
	// is a number m of values, and Index the variance of their sum over m·mean².
	// Either way the index is 1 for Poisson arrivals, and levels off for independent gaps.
	Counts bool    `json:"counts"`
	Scales []Scale `json:"scales"`
	// Hurst is H where the variance of a sum grows as span^2H: 0.5 for independent
	// values, towards 1 for bursts on every scale. It is NaN if there are too few scales.
	Hurst float64 `json:"hurst"`
}

// A Scale is the index of dispersion over one span. Index is NaN for a sample with negative values.
type Scale struct {
	Span  float64 `json:"span"`
	Index float64 `json:"index"`
}

func dispersionOf(data datasets.Data, values []float64) *Dispersion {
	var sums ladder
	d, span := &Dispersion{Hurst: math.NaN()}, 1.0
	low, high := slices.Min(values), slices.Max(values)
	if trace, isTrace := data.(*datasets.Trace); isTrace {
		d.Counts, span = true, sums.countArrivals(trace)
	} else if low < high {
		for _, x := range values {
			sums.add((x - low) / (high - low))
		}
	}

	var logSpans, logVariances, weights []float64
	for i := 0; sums[i].n >= leastBlocks; i++ {
		m, variance := math.Ldexp(1, i), sums[i].variance()
		index := variance / (sums[i].sum / sums[i].n)
		if !d.Counts {
			mean := low/(high-low) + sums[0].sum/sums[0].n
			if index = variance / (m * mean * mean); low < 0 {
				index = math.NaN()
			}
		}
		d.Scales = append(d.Scales, Scale{Span: span * m, Index: index})
		if i >= hurstFrom && variance > 0 {
			logSpans, logVariances = append(logSpans, math.Log(m)), append(logVariances, math.Log(variance))
			weights = append(weights, min(sums[i].n, mostHurstWeight))
		}
	}
	if len(d.Scales) == 0 {
		return nil
	}
	if len(weights) >= leastHurstScales {
		_, slope := stat.LinearRegression(logSpans, logVariances, weights, false)
		d.Hurst = slope / 2
	}
	return d
}

// A ladder holds the moments of the sums of 1, 2, 4, … consecutive values.
type ladder [64]rung

type rung struct {
	n, sum, squares float64
	held            float64 // the first of a pair
	holding         bool
}

func (r rung) variance() float64 { return max(0, (r.squares-r.sum*r.sum/r.n)/(r.n-1)) }

func (l *ladder) add(x float64) {
	for i := range l {
		r := &l[i]
		r.n, r.sum, r.squares = r.n+1, r.sum+x, r.squares+x*x
		if r.holding = !r.holding; r.holding {
			r.held = x
			return
		}
		x += r.held
	}
}

// countArrivals adds the number of arrivals in each window, and returns the
// window's length. That is about the mean gap, but a whole number of the shortest
// gap, which may be the clock's tick: otherwise windows would hold unequal numbers of ticks.
func (l *ladder) countArrivals(trace *datasets.Trace) (window float64) {
	tick := leastPositive(trace.Gaps)
	if len(trace.Times) < 2 || math.IsInf(tick, 1) {
		return 0
	}
	start := trace.Times[0] - tick/2
	meanGap := (trace.Times[len(trace.Times)-1] - trace.Times[0]) / float64(len(trace.Times)-1)
	if window = tick * max(1, math.Round(meanGap/tick)); math.IsInf(window, 1) {
		window = meanGap
	}
	var index, count float64
	for _, time := range trace.Times {
		for ; time-start >= (index+1)*window; index++ {
			l.add(count)
			count = 0
		}
		count++
	}
	return window
}
