package report

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// A curve is estimates joined by a line, over a band through their intervals.
type curve struct {
	name         string
	colour       color.NRGBA
	stroke       mark // line, dashed or dotted
	points       []point
	lower, upper []point
}

// add appends an estimate, in order of x. Its interval is NaN if it has none.
func (c *curve) add(x, mean, low, high float64) {
	if c.points = append(c.points, point{x, mean}); !math.IsNaN(low + high) {
		c.lower, c.upper = append(c.lower, point{x, low}), append(c.upper, point{x, high})
	}
}

// addCurves draws every band before any line, so that none is washed over.
func (f *Figure) addCurves(curves ...curve) {
	for _, c := range curves {
		if len(c.lower) == 1 {
			f.add(series{mark: whiskers, colour: c.colour, boxes: []box{{c.lower[0], c.upper[0]}}})
			continue
		}
		outline := slices.Clone(c.lower)
		slices.Reverse(outline)
		f.add(series{mark: area, colour: pale(c.colour), points: append(outline, c.upper...)})
	}
	for _, c := range curves {
		f.add(series{name: c.name, mark: c.stroke, colour: c.colour, points: c.points})
		f.add(series{mark: dots, colour: c.colour, points: c.points})
	}
}

// averaged gives the means of each run of size values, where size is the least that leaves at most mostPoints.
func averaged(values []float64) (means []float64, size int) {
	size = max(1, (len(values)+mostPoints-1)/mostPoints)
	for run := range slices.Chunk(values, size) {
		means = append(means, stat.Mean(run, nil))
	}
	return means, size
}

// overTime places each of heights in the middle of its window.
func overTime(heights []float64, window float64) []point {
	points := make([]point, len(heights))
	for i, height := range heights {
		points[i] = point{(float64(i) + 0.5) * window, height}
	}
	return points
}
