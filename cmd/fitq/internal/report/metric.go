package report

import (
	"fmt"
	"math"
	"strings"

	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
)

// A Quantity says what the numbers along an axis measure.
type Quantity struct {
	Name      string
	Dimension units.Dimension
	Factor    float64 // from the numbers' own unit to the dimension's base
	Suffix    string  // after the unit, as in "/s"
}

// axis suits the values, and factor converts them to its unit. It is logarithmic if they span decades.
func (q Quantity) axis(values ...float64) (a axis, factor float64) {
	low, high := inf, 0.0
	for _, x := range values {
		if size := math.Abs(x); size > 0 && size < inf {
			low, high = min(low, size), max(high, size)
		}
	}
	typical := high
	if a.log = spansDecades(values...); a.log {
		typical = math.Sqrt(low) * math.Sqrt(high)
	}
	unit := units.Best(typical*q.Factor, q.Dimension)
	symbol := unit.Symbol + q.Suffix
	if strings.HasPrefix(symbol, "/") {
		symbol = "per " + symbol[1:]
	}
	a.label = labelled(q.Name, symbol)
	return a, unit.FromBase(q.Factor)
}

// A Row is a named estimate, with what theory says of it, or NaN.
type Row struct {
	Name string
	simulate.Estimate
	Theory float64
}

// mostRows is how many names fit up the side of a figure.
const mostRows = 24

// nameRows names as many of the rows as fit, from the top down, and returns those. Row i is at −i.
func (f *Figure) nameRows(rows []Row) []Row {
	if len(rows) > mostRows {
		f.Caption += fmt.Sprintf(" These are the first %d of %s.", mostRows, units.Count(len(rows)))
		rows = rows[:mostRows]
	}
	f.y = axis{reach: []float64{0.5, 0.5 - float64(len(rows))}}
	for i, row := range rows {
		f.y.names = append(f.y.names, tick{-float64(i), shorten(row.Name, 30)})
	}
	return rows
}

// addRows draws each row's mean as the mark given, with its interval and its theory, all times factor.
func (f *Figure) addRows(rows []Row, as mark, factor float64, approximate bool) {
	means, intervals := series{mark: as, colour: blue}, series{mark: whiskers, colour: blue}
	if as == bars {
		means.colour, intervals.colour = sky, ink
	}
	theory := series{name: TheoryName(approximate), mark: rings, colour: vermilion}
	for i, row := range f.nameRows(rows) {
		y := -float64(i)
		if as == bars {
			means.boxes = append(means.boxes, box{point{0, y - 0.3}, point{row.Mean * factor, y + 0.3}})
		} else {
			means.points = append(means.points, point{row.Mean * factor, y})
		}
		intervals.boxes = append(intervals.boxes, box{point{row.Low * factor, y}, point{row.High * factor, y}})
		if !math.IsNaN(row.Theory) {
			means.name, theory.points = "simulated", append(theory.points, point{row.Theory * factor, y})
		}
	}
	if f.add(means, intervals); theory.points != nil {
		f.add(theory)
	}
}

// TheoryName is what to call the figures of a formula.
func TheoryName(approximate bool) string {
	if approximate {
		return "approximation"
	}
	return "theory"
}

func intervalName(confidence float64) string {
	return units.Format(confidence, units.Share) + " interval"
}

// A Comparison is the values of one metric at several places, or under several settings.
type Comparison struct {
	Title string
	Quantity
	Rows       []Row
	Confidence float64
	// Approximate says that the rows' theory is not exact.
	Approximate bool
}

// Figure has a bar for each row or, on a logarithmic axis, a dot.
func (c Comparison) Figure() Figure {
	f := Figure{Title: c.Title}
	var means []float64
	for _, row := range c.Rows {
		if means = append(means, row.Mean); !math.IsNaN(row.Low) {
			f.Caption = "Each with its " + intervalName(c.Confidence) + "."
		}
	}
	var factor float64
	as := bars
	if f.x, factor = c.axis(means...); f.x.log {
		as = dots
	}
	f.x.zero = true
	f.addRows(c.Rows, as, factor, c.Approximate)
	return f
}
