package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
)

// A Response is how a metric moves as one setting is varied.
type Response struct {
	Setting, Metric Quantity
	Confidence      float64
	// Series has one entry for each combination of any other settings.
	Series []Series
	// Target is a bound on the metric, and Answer the setting that meets it. Either may be nil.
	Target, Answer *float64
}

// A Series is a metric's estimates at values of a setting, in any order.
type Series struct {
	Name      string
	Values    []float64
	Estimates []simulate.Estimate
}

// mostCurves is how many curves can be told apart in one figure.
const mostCurves = 6

// Figure draws each series as a curve with a band.
func (r Response) Figure() Figure {
	f := Figure{Title: Capital(r.Metric.Name)}
	shown := spread(r.Series, mostCurves)
	var xs, ys []float64
	for _, s := range shown {
		for i, e := range s.Estimates {
			xs, ys = append(xs, s.Values[i]), append(ys, e.Mean)
		}
	}
	var xFactor, yFactor float64
	f.x, xFactor = r.Setting.axis(xs...)
	f.y, yFactor = r.Metric.axis(ys...)
	f.x.whole = !slices.ContainsFunc(xs, func(x float64) bool { return x*xFactor != math.Round(x*xFactor) })
	f.y.zero = true
	var curves []curve
	for i, s := range shown {
		c := s.curve(xFactor, yFactor)
		c.colour, c.stroke = palette(i), []mark{line, dashed, dotted}[i%3]
		if curves = append(curves, c); len(c.lower) > 0 {
			f.Caption = "Each dot was simulated, and the band joins their " + intervalName(r.Confidence) + "s."
		}
	}
	if slices.ContainsFunc(ys, math.IsNaN) {
		f.Caption += " A setting that was overloaded, or gave no figure, is left blank."
	}
	if len(shown) < len(r.Series) {
		f.Caption += fmt.Sprintf(" These are %d of the %s curves.", len(shown), units.Count(len(r.Series)))
	}
	f.addCurves(curves...)
	if r.Target != nil {
		f.add(level("target", *r.Target*yFactor, vermilion))
	}
	if r.Answer != nil {
		answer := upright("answer", *r.Answer*xFactor, ink)
		answer.mark = dotted
		f.add(answer)
	}
	return f
}

func (s Series) curve(xFactor, yFactor float64) curve {
	order := make([]int, len(s.Values))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(s.Values[a], s.Values[b]) })
	c := curve{name: s.Name}
	for _, i := range spread(order, mostPoints/3) {
		e := s.Estimates[i]
		c.add(s.Values[i]*xFactor, e.Mean*yFactor, e.Low*yFactor, e.High*yFactor)
	}
	return c
}

// spread picks at most so many items, evenly from the first to the last.
func spread[T any](items []T, most int) []T {
	if len(items) <= most {
		return items
	}
	picked := make([]T, most)
	for i := range picked {
		picked[i] = items[i*(len(items)-1)/(most-1)]
	}
	return picked
}

// Tornado draws the share by which each row changes a metric, the largest first.
// A band marks the changes smaller than slight.
func Tornado(title, caption, metric string, slight float64, rows []Row) Figure {
	f := Figure{Title: title, Caption: caption, x: axis{label: "change in " + shorten(metric, 30) + " (%)"}}
	largestFirst := func(a, b Row) int { return cmp.Compare(math.Abs(b.Mean), math.Abs(a.Mean)) }
	rows = slices.SortedStableFunc(slices.Values(rows), largestFirst)
	rows = f.nameRows(rows)
	rises, falls := series{name: "rises", mark: bars, colour: orange}, series{name: "falls", mark: bars, colour: sky}
	intervals, reach := series{mark: whiskers, colour: ink}, math.Abs(200*slight)
	for i, row := range rows {
		y, side := -float64(i), &rises
		if row.Mean < 0 {
			side = &falls
		}
		side.boxes = append(side.boxes, box{point{0, y - 0.3}, point{100 * row.Mean, y + 0.3}})
		intervals.boxes = append(intervals.boxes, box{point{100 * row.Low, y}, point{100 * row.High, y}})
		if size := math.Abs(100 * row.Mean); size < inf {
			reach = max(reach, size)
		}
	}
	f.x.reach = []float64{-reach, reach}
	slightBand := box{point{-100 * slight, -inf}, point{100 * slight, inf}}
	f.add(series{name: "slight", mark: bars, colour: pale(grey), boxes: []box{slightBand}})
	for _, side := range []series{rises, falls} {
		if side.boxes != nil {
			f.add(side)
		}
	}
	f.add(intervals)
	return f
}
