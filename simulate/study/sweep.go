package study

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/simulate"
)

// A Grid is the outcome of a sweep.
type Grid struct {
	Axes []Axis
	// Points has every combination of the axes' values, with the last axis changing fastest.
	Points     []Point
	Confidence float64
	Warnings   []datasets.Warning
	// Length and Replications are those of the longest point, which the others share where they can.
	// Length is zero if an axis varies it.
	Length       simulate.Length
	Replications int
	Seed         uint64

	// The rest say how the points are reported, and may be changed after the sweep.

	// Baseline is the point that the others are compared with, counting from 1.
	Baseline int
	// Metrics are those of most interest, which may be of a source or a station. See [Grid.MainMetrics].
	Metrics []string
}

// A Point is one combination of settings, with its result.
type Point struct {
	Settings []Setting
	// Result is nil if a queue was so overloaded that the run was given up.
	Result *simulate.Result

	variant *variant
}

// Estimate returns a metric, named as in [simulate.Scenario.Values]. It is NaN if the point does not have it,
// as with a percentile that the scenario does not ask for: see [simulate.Scenario.Measuring].
func (p Point) Estimate(metric string) simulate.Estimate { return p.variant.estimate(metric) }

// Minus estimates how much greater a metric is at p than at other, from the
// differences between their replications of the same number.
func (p Point) Minus(other Point, metric string) simulate.Estimate {
	_, rise := pairs(other.variant, p.variant, metric)
	return p.variant.interval(rise)
}

// Sweep simulates the scenario at every point of a grid. It checks all the points before it runs any.
func Sweep(ctx context.Context, s *simulate.Scenario, axes []Axis, o Options) (*Grid, error) {
	o = o.withDefaults()
	size, err := GridSize(axes)
	if err != nil {
		return nil, err
	}
	grid := &Grid{
		Axes: axes, Points: make([]Point, size), Baseline: 1,
		Confidence: confidenceOf(s), Seed: o.Seed,
	}
	variants, shop := make([]*variant, size), newWorkshop(s, o.Loader)
	for i := range size {
		settings := settingsAt(axes, i)
		if variants[i], err = shop.variant(ctx, settings...); err != nil {
			return nil, err
		}
		grid.Points[i] = Point{Settings: settings, variant: variants[i]}
	}
	longest := shareLength(variants)
	if err := runAll(ctx, variants, 0, o); err != nil {
		return nil, err
	}
	for i, v := range variants {
		grid.Points[i].Result = v.result
	}
	if grid.Length, grid.Replications = lengthOf(longest, variants), s.Replications(); grid.Length.Reason != "" {
		grid.Replications = longest.Replications()
	}
	grid.Warnings = slices.Concat(shop.warnings, warningsOf(variants))
	return grid, nil
}

// settingsAt reads the number of a point as digits, with one for each axis.
func settingsAt(axes []Axis, point int) []Setting {
	settings := make([]Setting, len(axes))
	for i, axis := range slices.Backward(axes) {
		settings[i] = Setting{axis.Path, axis.Values[point%len(axis.Values)]}
		point /= len(axis.Values)
	}
	return settings
}

// MainMetrics returns g.Metrics. If there are none, it returns the mean and the 99th percentile of the sojourn, and
// the first two of loss, abandonment, utilization and wait that are not 0 throughout, or one if there are several axes.
func (g Grid) MainMetrics() []string {
	if len(g.Metrics) > 0 {
		return g.Metrics
	}
	others := []string{metric.LossPercent, metric.AbandonPercent, metric.Utilization, metric.WaitMean}
	others = slices.DeleteFunc(others, func(name string) bool {
		return !slices.ContainsFunc(g.Points, func(p Point) bool { return p.Estimate(name).Mean > 0 })
	})
	room := 2
	if len(g.Axes) > 1 {
		room = 1
	}
	return append([]string{metric.SojournMean, metric.SojournP99}, others[:min(room, len(others))]...)
}

// AllMetrics lists every metric that some point has from end to end, in alphabetical order.
func (g Grid) AllMetrics() []string {
	all := simulate.Metrics{}
	for _, p := range g.Points {
		if p.Result != nil {
			maps.Copy(all, p.Result.Metrics)
		}
	}
	return slices.Sorted(maps.Keys(all))
}

// Extremes returns the indices of the points at which a metric is least and greatest, or −1 if none has it.
func (g Grid) Extremes(metric string) (least, most int) {
	least, most = -1, -1
	var low, high float64
	for i, p := range g.Points {
		x := p.Estimate(metric).Mean
		if math.IsNaN(x) {
			continue
		}
		if least < 0 || x < low {
			least, low = i, x
		}
		if most < 0 || x > high {
			most, high = i, x
		}
	}
	return least, most
}

// GridSize returns the number of points that the axes span, or why they make no sweep.
func GridSize(axes []Axis) (int, error) {
	if len(axes) == 0 {
		return 0, errors.New("a sweep needs something to vary")
	}
	size := 1
	for i, axis := range axes {
		switch size *= len(axis.Values); {
		case size == 0:
			return 0, fmt.Errorf("%s has no values to try", axis.Path)
		case size > maxPoints:
			return 0, tooManyPoints("the grid")
		case slices.ContainsFunc(axes[:i], func(earlier Axis) bool { return earlier.Path == axis.Path }):
			return 0, fmt.Errorf("%s is varied twice: list all its values at once", axis.Path)
		}
	}
	return size, nil
}
