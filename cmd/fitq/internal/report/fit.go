package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/fit"
)

// Fits draws the fits of one result against the data that they were made from.
type Fits struct {
	values values
	result *fit.Result
	// stamped is set if each value is the difference of two rounded times.
	stamped bool
	observation
}

// NewFits reads the data once, for all of the figures.
func NewFits(result *fit.Result, data ...datasets.Data) Fits {
	f := Fits{values: valuesOf(pooled(data, result.Unit)), result: result}
	f.values.resolution = result.Resolution
	f.observation = observationOf(data[0], result.Unit, result.Resolution)
	f.values.note, f.values.observation = f.values.note+f.note(), f.observation
	switch first := data[0].(type) {
	case *datasets.Trace:
		f.stamped = first.Stamped()
	case *datasets.Sample:
		f.stamped = first.Elapsed
	}
	return f
}

// Figures compare a family, or [fit.Empirical], with the data.
// Its histogram also has the densities of the best two others.
func (f Fits) Figures(family string) []Figure {
	subject := model{name: family, Distribution: f.recorded(f.result.Distribution), rough: true}
	var rivals []model
	var cells []fit.Cell
	for _, candidate := range f.result.Fits {
		m := model{name: candidate.Family, Distribution: f.recorded(candidate.Distribution)}
		if f.stamped && f.result.Resolution > 0 && !m.Discrete() {
			m.Distribution = blurred{m.Distribution, f.result.Resolution}
		}
		if candidate.Family == family {
			subject, cells = m, candidate.ChiSquared.Cells
		} else if candidate.SameAs == "" {
			rivals = append(rivals, m)
		}
	}
	v := f.values
	return withMarks(v.histogramFigure(append([]model{subject}, rivals...)...), v.cdfFigure(subject),
		v.qqFigure(subject), v.ppFigure(subject), v.tailFigure(subject), v.cellsFigure(cells))
}

// blurred is a distribution plus an even error of up to half a tick either way.
// Rounding that to the tick gives the law of a gap between two rounded times.
type blurred struct {
	dist.Distribution
	tick float64
}

func (b blurred) CDF(x float64) float64      { return b.average(b.Distribution.CDF, x) }
func (b blurred) Survival(x float64) float64 { return b.average(b.Distribution.Survival, x) }

// average is the mean of f over a tick around x, by the midpoint rule.
func (b blurred) average(f func(float64) float64, x float64) (mean float64) {
	const parts = 16
	for i := range parts {
		mean += f(x+b.tick*((float64(i)+0.5)/parts-0.5)) / parts
	}
	return mean
}

// cellsFigure draws the cells of a chi-squared test. A cell's count is about Poisson,
// so by the normal approximation 95% of them lie within 1.96·√expected of what is expected.
func (v values) cellsFigure(cells []fit.Cell) Figure {
	all := len(cells)
	censored := func(c fit.Cell) bool { return math.IsNaN(c.Lower) }
	if cells = slices.DeleteFunc(slices.Clone(cells), censored); len(cells) < 2 {
		return Figure{}
	}
	f := Figure{
		Title: "Observed against expected", y: axis{label: "values in the cell"},
		Caption: "The cells of the chi-squared test, drawn equally wide. " +
			"If the model is right, about 19 dots in 20 lie inside the band.",
	}
	if len(cells) < all {
		f.Caption += " The cell of censored values is not drawn."
	}
	size := (len(cells) + mostCells - 1) / mostCells
	if size > 1 {
		f.Caption += fmt.Sprintf(" Each dot joins %d cells.", size)
	}
	var observed []datasets.Bin
	var expected []float64
	for run := range slices.Chunk(cells, size) {
		bin, sum := datasets.Bin{Lower: run[0].Lower, Upper: run[len(run)-1].Upper}, 0.0
		for _, cell := range run {
			bin.Count, sum = bin.Count+cell.Observed, sum+cell.Expected
		}
		observed, expected = append(observed, bin), append(expected, sum)
	}
	f.sideBySide(v, observed)
	data := series{name: "observed", mark: dots, colour: blue}
	outline := series{name: "expected", mark: line, colour: vermilion, loose: true}
	band := series{name: "chance alone", mark: bars, colour: pale(grey), loose: true}
	for i, count := range expected {
		left, right, reach := float64(i), float64(i+1), 1.96*math.Sqrt(count)
		data.points = append(data.points, point{left + 0.5, observed[i].Count})
		outline.points = append(outline.points, point{left, count}, point{right, count})
		top := f.overBar(i, count+reach).y
		band.boxes = append(band.boxes, box{point{left, max(0, count-reach)}, point{right, top}})
	}
	f.add(band, outline, data)
	return f
}
