package report

import (
	"fmt"
	"math"
	"path/filepath"

	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit/diagnose"
	"github.com/fitq/fitq/internal/units"
)

// Describe draws data's distribution, and how it behaves over time.
func Describe(data datasets.Data, findings *diagnose.Findings) Content {
	c := Content{
		Title:    "Description of " + Names(data),
		Figures:  Values(data),
		Sections: []Section{Order([]*diagnose.Findings{findings}, data)},
	}
	for _, sizes := range Sizes(data) {
		c.Sections = append(c.Sections, Section{"Sizes", Values(sizes)})
	}
	return c
}

// Values draws the distribution of data's values.
func Values(data datasets.Data) []Figure {
	v := valuesOf(data)
	return withMarks(v.histogramFigure(), v.cdfFigure(model{}), v.tailFigure(model{}))
}

// Sizes has a sample of the sizes of each trace that has any.
func Sizes(data ...datasets.Data) (sizes []datasets.Data) {
	for _, d := range data {
		if trace, isTrace := d.(*datasets.Trace); isTrace && trace.Sizes != nil {
			origin := datasets.Origin{Column: "size", Unit: trace.SizeUnit}
			sizes = append(sizes, &datasets.Sample{Origin: origin, Values: trace.Sizes, Elapsed: trace.Elapsed})
		}
	}
	return sizes
}

// Names lists the files that data came from, for a title.
func Names(data ...datasets.Data) string {
	name := filepath.Base(data[0].From().Name)
	switch len(data) {
	case 1:
		return name
	case 2:
		return name + " and " + Names(data[1])
	}
	return fmt.Sprintf("%s and %d more files", name, len(data)-1)
}

// withMarks leaves out the figures that have no data to show.
func withMarks(figures ...Figure) (kept []Figure) {
	for _, f := range figures {
		for _, s := range f.series {
			if !s.loose && s.mark != dashed && len(s.points)+len(s.boxes) > 0 {
				kept = append(kept, f)
				break
			}
		}
	}
	return kept
}

// Order draws what a distribution leaves out of each of the first few inputs: its dependence, drift and bursts.
func Order(findings []*diagnose.Findings, data ...datasets.Data) Section {
	const mostInputs = 3
	section := Section{Title: "The data in its order"}
	for i, found := range findings[:min(len(findings), len(data), mostInputs)] {
		for _, f := range orderFigures(data[i], found) {
			if len(data) > 1 {
				f.Title += ": " + Names(data[i])
			}
			section.Figures = append(section.Figures, f)
		}
	}
	return section
}

func orderFigures(data datasets.Data, findings *diagnose.Findings) (figures []Figure) {
	if d := findings.Dependence; d != nil {
		figures = append(figures, correlationFigure(d))
	}
	switch data := data.(type) {
	case *datasets.Trace:
		figures = append(figures, arrivalsFigure(data))
	case *datasets.Sample:
		if data.Counts == nil && len(data.Values) > 1 && data.Complete() {
			figures = append(figures, sequenceFigure(data))
		}
	}
	if d := findings.Dispersion; d != nil && len(d.Scales) > 2 {
		figures = append(figures, dispersionFigure(d))
	}
	return withMarks(figures...)
}

func correlationFigure(d *diagnose.Dependence) Figure {
	f := Figure{
		Title: "Autocorrelation", Caption: "How alike values are that lie a number of places apart. " +
			"For independent values, 19 bars in 20 stay inside the band.",
		x: axis{label: "lag", whole: true},
		y: axis{label: "rank correlation", reach: []float64{-2 * d.Band, 2 * d.Band, 0.1}},
	}
	if d.Block > 1 {
		f.Caption += fmt.Sprintf(" These are for sums of %d values, as the clock's tick disturbs single ones.", d.Block)
	}
	data := series{mark: bars, colour: blue}
	for i, r := range d.Correlations {
		data.boxes = append(data.boxes, box{point{float64(i) + 0.7, 0}, point{float64(i) + 1.3, r}})
	}
	band := box{point{-inf, -d.Band}, point{inf, d.Band}}
	f.add(series{name: "chance alone", mark: bars, colour: pale(grey), boxes: []box{band}}, data)
	return f
}

func sequenceFigure(sample *datasets.Sample) Figure {
	all := sample.Values
	unit, factor := units.Measured(stat.Mean(all, nil), sample.Unit)
	f := Figure{
		Title: "In recorded order", Caption: "A drift, a cycle or a change of level would show here.",
		x: axis{label: "position", whole: true}, y: axis{label: labelled(nameOf(sample), unit)},
	}
	data, parts := series{mark: dots, colour: blue}, min(len(all), mostPoints)
	if parts < len(all) {
		data.mark = line
		f.Caption = fmt.Sprintf("Each point is the mean of about %s consecutive values. %s",
			units.Count(float64(len(all))/mostPoints), f.Caption)
	}
	var means []float64
	for i := range parts {
		from, to := i*len(all)/parts, (i+1)*len(all)/parts
		means = append(means, stat.Mean(all[from:to], nil))
		data.points = append(data.points, point{float64(from+to+1) / 2, means[i] * factor})
	}
	f.y.log = spansDecades(means...)
	f.add(data)
	return f
}

func arrivalsFigure(trace *datasets.Trace) Figure {
	windows, duration := min(max(len(trace.Times)/10, 5), mostPoints), trace.Times[len(trace.Times)-1]
	if duration <= 0 {
		return Figure{}
	}
	window, counts := duration/float64(windows), make([]float64, windows)
	for _, time := range trace.Times {
		counts[min(int(time/window), windows-1)]++
	}
	f := Figure{
		Title: "Arrivals over time",
		Caption: "Arrivals in each window of " + units.Format(window, units.Time) + ". " +
			"Poisson arrivals would stay inside the band 19 times in 20.",
		y: axis{label: "arrivals in a window", zero: true},
	}
	unit, mean := units.Best(duration, units.Time), stat.Mean(counts, nil)
	f.x = axis{label: labelled("time", unit.Symbol), zero: true}
	band := box{point{-inf, max(0, mean-1.96*math.Sqrt(mean))}, point{inf, mean + 1.96*math.Sqrt(mean)}}
	f.add(series{name: "Poisson", mark: bars, colour: pale(grey), boxes: []box{band}},
		series{name: "trace", mark: line, colour: blue, points: overTime(counts, unit.FromBase(window))})
	return f
}

func dispersionFigure(d *diagnose.Dispersion) Figure {
	f := Figure{
		Title: "Burstiness",
		Caption: "The variance of a total, as a multiple of that for Poisson arrivals. " +
			"It levels off for independent gaps, and keeps rising if bursts last.",
		x: axis{label: "values summed", log: true},
		y: axis{label: "index of dispersion", log: true, reach: []float64{0.5, 2}},
	}
	factor := 1.0
	if d.Counts {
		unit := units.Best(d.Scales[len(d.Scales)/2].Span, units.Time)
		f.x.label, factor = labelled("window", unit.Symbol), unit.FromBase(1)
	}
	var points []point
	for _, s := range d.Scales {
		if s.Index > 0 {
			points = append(points, point{s.Span * factor, s.Index})
		}
	}
	f.add(level("Poisson", 1, grey), series{name: dataName, mark: line, colour: blue, points: points},
		series{mark: dots, colour: blue, points: points})
	return f
}
