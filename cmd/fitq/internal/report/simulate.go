package report

import (
	"fmt"
	"math"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/empirical"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
)

// A Simulation is a result that was run with its detail, and the words for it.
type Simulation struct {
	*simulate.Result
	// Noun is "packet" or "customer", and Delay what their time in the system is called.
	Noun, Delay string
	// Mean is the mean of that time in seconds, and Means its value in each replication.
	Mean  Row
	Means []float64
	// Widened says that the intervals include the error of fitting the inputs.
	Widened bool
	// Rows are the metrics whose intervals are compared.
	Rows []Row
	// Parts compare the sources, or the stations.
	Parts []Comparison
}

// Figures draws the simulation.
func (s Simulation) Figures() []Figure {
	var figures []Figure
	if s.Sojourns != nil && s.Sojourns.Count() > 0 {
		figures = s.delayFigures()
	}
	if s.Timeline != nil {
		figures = append(figures, s.timelineFigure())
	}
	figures = append(figures, s.replicationsFigure(), s.intervalsFigure())
	for _, parts := range s.Parts {
		figures = append(figures, parts.Figure())
	}
	return withMarks(figures...)
}

func (s Simulation) approximate() bool { return s.Theory != nil && s.Theory.Approximate }

// delays spreads each of the tally's buckets evenly, so that bars of another width show no false ripple.
func (s Simulation) delays() values {
	sample := &datasets.Sample{Origin: datasets.Origin{Column: s.Delay, Unit: "s"}}
	var edges, cdf []float64
	var below int64
	for _, bucket := range s.Sojourns.Buckets() {
		low, high := max(bucket.Low, s.Sojourns.Min()), min(bucket.High, s.Sojourns.Max())
		half, total := float64(bucket.Count)/2, float64(s.Sojourns.Count())
		sample.Values, sample.Counts = append(sample.Values, low, high), append(sample.Counts, half, half)
		edges = append(edges, low, high)
		cdf = append(cdf, float64(below)/total, float64(below+bucket.Count)/total)
		below += bucket.Count
	}
	v := valuesOf(sample)
	if spread, err := empirical.Piecewise(edges, cdf); err == nil && v.bars.Tick == 0 {
		v.recount(spread)
	}
	return v
}

func (s Simulation) delayFigures() []Figure {
	v := s.delays()
	histogram := v.histogramFigure()
	histogram.Title = "Distribution of the " + s.Delay
	histogram.Caption = fmt.Sprintf("Over the %s %ss that got through. %s",
		units.Count(s.Sojourns.Count()), s.Noun, histogram.Caption)
	histogram.series[0].name = ""
	histogram.add(upright("mean", s.Sojourns.Mean()*v.factor, ink),
		upright("99th percentile", s.Sojourns.Quantile(0.99)*v.factor, green))
	histogram.series[2].mark = dotted

	tail := Figure{
		Title: "Tail of the " + s.Delay,
		Caption: "The share of the " + s.Noun + "s that take at least each time. Read a percentile off it: " +
			"the 99.9th is at 0.001.",
		x: v.axis(),
		y: axis{label: "share at or above", log: true, reach: []float64{1}},
	}
	measured := series{mark: line, colour: blue, points: v.tail()}
	if len(measured.points) < 2 {
		return []Figure{histogram}
	}
	tail.add(measured)
	if exact := s.percentiles(v.factor); exact != nil {
		tail.series[0].name = "simulated"
		tail.add(series{name: TheoryName(s.approximate()), mark: rings, colour: vermilion, points: exact})
	}
	return []Figure{histogram, tail}
}

// percentiles are the points of the tail that theory gives.
func (s Simulation) percentiles(factor float64) (points []point) {
	if s.Theory == nil {
		return nil
	}
	for _, info := range metric.Among(s.Theory.Metrics) {
		if p, ok := metric.ParsePercentile(info.Name); ok && !p.OfWaiting() {
			points = append(points, point{s.Theory.Metrics[info.Name] * info.Factor * factor, (100 - p.Percent) / 100})
		}
	}
	return points
}

func (s Simulation) timelineFigure() Figure {
	numbers, size := averaged(s.Timeline.Number)
	window := s.Timeline.Step * float64(size)
	unit := units.Best(window*float64(len(numbers)), units.Time)
	f := Figure{
		Title:   "The queue over time",
		Caption: "The number waiting or being served, averaged over windows of " + units.Format(window, units.Time),
		x:       axis{label: labelled("time", unit.Symbol), zero: true},
		y:       axis{label: s.Noun + "s present", zero: true},
	}
	if s.Replications > 1 {
		f.Caption += " and over the replications"
	}
	if s.Warmup > 0 {
		f.Caption += ". The warm-up is left out of every result."
		band := box{point{0, -inf}, point{unit.FromBase(s.Warmup), inf}}
		f.add(series{name: "warm-up", mark: bars, colour: pale(orange), boxes: []box{band}})
	} else {
		f.Caption += ". There is no warm-up, so the empty start counts in the results."
	}
	f.add(series{mark: line, colour: blue, points: overTime(numbers, unit.FromBase(window))})
	if s.Theory != nil {
		if number, known := s.Theory.Metrics[metric.NumberMean]; known {
			f.add(level(TheoryName(s.approximate()), number, vermilion))
		}
	}
	return f
}

func (s Simulation) replicationsFigure() Figure {
	if len(s.Means) < 2 || math.IsNaN(s.Mean.Mean) {
		return Figure{}
	}
	shown := s.Means[:min(len(s.Means), mostPoints)]
	f := Figure{
		Title: "Replications",
		Caption: "Each dot is an independent run. The interval is for all of them together, " +
			"so most dots lie outside it.",
		x: axis{label: "replication", whole: true},
	}
	if s.Widened {
		f.Caption = "Each dot is an independent run of the fitted models. " +
			"The interval also holds the error of fitting them."
	}
	if len(shown) < len(s.Means) {
		f.Caption += fmt.Sprintf(" These are the first %d of %s.", len(shown), units.Count(len(s.Means)))
	}
	var factor float64
	f.y, factor = Quantity{Name: "mean " + s.Delay, Dimension: units.Time, Factor: 1}.axis(shown...)
	runs := series{mark: dots, colour: blue}
	for i, mean := range shown {
		runs.points = append(runs.points, point{float64(i + 1), mean * factor})
	}
	band := box{point{-inf, s.Mean.Low * factor}, point{inf, s.Mean.High * factor}}
	f.add(series{name: intervalName(s.Confidence), mark: bars, colour: pale(blue), boxes: []box{band}})
	if !math.IsNaN(s.Mean.Theory) {
		f.add(level(TheoryName(s.approximate()), s.Mean.Theory*factor, vermilion))
	}
	f.add(runs)
	return f
}

// intervalsFigure puts metrics of any unit on one axis, each as a share of its own mean.
func (s Simulation) intervalsFigure() Figure {
	var rows []Row
	for _, row := range s.Rows {
		off := func(x float64) float64 { return x/row.Mean - 1 }
		if row.Mean > 0 && row.High-row.Low > 1e-9*row.Mean {
			reach := simulate.Estimate{Low: off(row.Low), High: off(row.High)}
			rows = append(rows, Row{row.Name, reach, off(row.Theory)})
		}
	}
	f := Figure{
		Title:   "How sure each result is",
		Caption: "The " + intervalName(s.Confidence) + " of each, as a share of its mean.",
		x:       axis{label: "distance from the mean (%)"},
	}
	if s.Theory != nil && !s.Theory.Approximate {
		f.Caption += " Theory is for the long run, so a short run or an empty start can miss it."
	}
	f.addRows(rows, dots, 100, s.approximate())
	return f
}
