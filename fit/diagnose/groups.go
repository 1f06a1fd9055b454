package diagnose

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
)

// A Group sums up the values of a sample, or the arrivals of a trace, that have one label.
type Group struct {
	Name string `json:"name"`
	// N counts a sample's values, and Arrivals a trace's. Share is theirs of all the data's, from 0 to 1.
	N        float64 `json:"n,omitzero"`
	Arrivals int     `json:"arrivals,omitzero"`
	Share    float64 `json:"share"`
	// Mean, SD, Min and Max are of a sample's values or a trace's sizes. They are NaN for a trace with none.
	Mean float64 `json:"mean"`
	SD   float64 `json:"sd"`
	Min  float64 `json:"min"`
	Max  float64 `json:"max"`
	// Bytes is the total of a group of packets, and Rate that over the whole trace's duration, in Mbit/s.
	Bytes float64 `json:"bytes,omitzero"`
	Rate  float64 `json:"mean_mbps,omitzero"`
}

// traceGroups sums up the sizes of each group. rates is nil unless they are bytes.
func traceGroups(t *datasets.Trace, duration float64, rates *BitRates) ([]Group, error) {
	groups, err := groupsOf(t.Groups, len(t.Times), func(i int) (float64, float64) {
		if t.Sizes == nil {
			return math.NaN(), 1
		}
		return t.Sizes[i], 1
	})
	for i := range groups {
		g := &groups[i]
		if rates != nil {
			g.Bytes = math.Round(g.N * g.Mean)
			g.Rate = megabits(g.Bytes, duration)
		}
		g.Arrivals, g.N = int(g.N), 0
	}
	return groups, err
}

// groupsOf sums up n rows, the largest group first. It updates each mean and sum of squares by West's method.
func groupsOf(labels *datasets.Groups, n int, row func(i int) (value, count float64)) ([]Group, error) {
	unnamed := func(at int32) bool { return at < 0 || int(at) >= len(labels.Names) }
	if len(labels.Of) != n || slices.ContainsFunc(labels.Of, unnamed) {
		return nil, errors.New("Groups.Of must have an index into Groups.Names for each value or arrival")
	}
	groups, squares, total := make([]Group, len(labels.Names)), make([]float64, len(labels.Names)), 0.0
	for i, name := range labels.Names {
		groups[i] = Group{Name: name, Min: math.Inf(1), Max: math.Inf(-1)}
	}
	for i, at := range labels.Of {
		if x, count := row(i); count > 0 {
			g, deviation := &groups[at], x-groups[at].Mean
			g.N, g.Min, g.Max, total = g.N+count, min(g.Min, x), max(g.Max, x), total+count
			g.Mean += deviation * count / g.N
			squares[at] += count * deviation * (x - g.Mean)
		}
	}
	for i := range groups {
		groups[i].Share, groups[i].SD = groups[i].N/total, math.Sqrt(squares[i]/(groups[i].N-1))
	}
	slices.SortStableFunc(groups, func(a, b Group) int { return cmp.Compare(b.N, a.N) })
	return slices.DeleteFunc(groups, func(g Group) bool { return g.N == 0 }), nil
}
