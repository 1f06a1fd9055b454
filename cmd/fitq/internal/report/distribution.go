package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/units"
)

// grid is n+1 places from low to high, evenly spaced on the axis.
func grid(low, high float64, n int, log bool) []float64 {
	places := make([]float64, n+1)
	for i := range places {
		share := float64(i) / float64(n)
		if places[i] = low + share*(high-low); log {
			places[i] = math.Exp(math.Log(low) + share*(math.Log(high)-math.Log(low)))
		}
	}
	return places
}

// modelLine draws height over the range of the steps, and a little beyond.
func (v values) modelLine(m model, log bool, height func(x float64) float64) series {
	s := series{name: m.name, mark: line, colour: vermilion, loose: true}
	first := slices.IndexFunc(v.steps, func(s step) bool { return !log || s.x > 0 })
	if first < 0 {
		return s
	}
	low, high := v.steps[first].x, v.steps[len(v.steps)-1].x
	if margin := 0.04 * (high - low); log {
		low, high = low/1.3, high*1.3
	} else {
		low, high = low-margin, high+margin
	}
	for _, x := range grid(low, high, curvePoints, log) {
		s.points = append(s.points, point{x * v.factor, height(x)})
	}
	return s
}

// A model is a distribution to draw over the data. The zero value is none.
type model struct {
	name string
	dist.Distribution
	// rough is set if the density jumps about, so that it is clearer averaged over each bar.
	rough bool
}

// lumped reports whether a histogram's first bin holds so much that figures of shares do better to start from it.
func (v values) lumped() bool { return v.binned && len(v.steps) > 1 && v.steps[0].upTo > lumpedShare }

func (v values) cdfFigure(m model) Figure {
	f := Figure{
		Title: "Cumulative distribution", Caption: "The share of the values up to each value.",
		x: v.axis(), y: axis{label: "share", zero: true, reach: []float64{1}},
	}
	if v.lumped() {
		f.y.zero = false
		f.Caption += fmt.Sprintf(" The first bin holds %s of them, and the data do not show where in it.",
			units.Format(v.steps[0].upTo, units.Share))
	}
	data := series{name: dataName, mark: line, colour: blue}
	for _, s := range v.steps {
		if v.binned {
			data.mark = dots
		} else {
			data.points = append(data.points, point{s.x * v.factor, s.below})
		}
		data.points = append(data.points, point{s.x * v.factor, s.upTo})
	}
	f.add(data)
	if m.Distribution != nil {
		fitted := v.modelLine(m, f.x.log, m.CDF)
		fitted.mark = dashed
		f.add(fitted)
	}
	return f
}

// tail is the share at or above each value over 0. It leaves out the lowest values, which would only stretch the axis.
func (v values) tail() (points []point) {
	for _, s := range v.steps {
		if s.x > 0 && s.upTo >= tailStart && s.below < nearlyAll {
			points = append(points, point{s.x * v.factor, 1 - s.below})
		}
	}
	return points
}

func (v values) tailFigure(m model) Figure {
	f := Figure{
		Title: "Tail",
		Caption: "The share of the values that reach each value, on log-log axes, where a power law is straight. " +
			"Long waits in a queue come from the right-hand end.",
		x: axis{label: v.label(), log: true}, y: axis{label: "share at or above", log: true, reach: []float64{1}},
	}
	f.add(series{name: dataName, mark: dots, colour: blue, points: v.tail()})
	if m.Distribution != nil {
		f.add(v.modelLine(m, true, func(x float64) float64 { return m.Survival(x - v.resolution/2) }))
	}
	return f
}

func (v values) qqFigure(m model) Figure {
	f := Figure{
		Title: "Q-Q",
		Caption: "Each value against the model's value of the same rank. " +
			"A good fit follows the diagonal; this shows faults in the tails.",
		x: axis{label: labelled("model's quantile", v.unit), log: v.bars.Log},
		y: axis{label: labelled("data's quantile", v.unit), log: v.bars.Log},
	}
	data := series{mark: dots, colour: blue}
	low, high := inf, -inf
	for _, s := range v.steps {
		p := (s.below + s.upTo) / 2
		if q := m.Quantile(p); p < nearlyAll && (!v.bars.Log || s.x > 0) {
			data.points = append(data.points, point{q * v.factor, s.x * v.factor})
			low, high = min(low, s.x*v.factor), max(high, s.x*v.factor)
		}
	}
	f.x.reach = []float64{low, high}
	f.add(series{mark: dashed, colour: grey, points: []point{{low, low}, {high, high}}}, data)
	return f
}

func (v values) ppFigure(m model) Figure {
	f := Figure{
		Title: "P-P",
		Caption: "The data's share up to each value against the model's. " +
			"A good fit follows the diagonal; this shows faults in the middle.",
		x: axis{label: "model's share"}, y: axis{label: "data's share"},
	}
	data := series{mark: dots, colour: blue}
	for _, s := range v.steps {
		share := m.CDF(s.x + v.resolution/2)
		if s.below == s.upTo { // the edge of a bin, which belongs to the next
			share = dist.Below(m, s.x)
		}
		data.points = append(data.points, point{share, s.upTo})
	}
	start := 0.0
	if v.lumped() {
		start = min(data.points[0].x, data.points[0].y)
	}
	f.add(series{mark: dashed, colour: grey, points: []point{{start, start}, {1, 1}}}, data)
	return f
}
