package fit

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/jsonform"
	"github.com/fitq/fitq/internal/ranktest"
)

// Homogeneity is a test of whether groups share one distribution.
type Homogeneity struct {
	// Test is "rank" for complete values, "log-rank" if some are censored, and "likelihood-ratio",
	// within the family that best fits them all, if some are known only by an upper bound or a range.
	Test string `json:"test"`
	// P is NaN if there is nothing to compare. The groups differ if it is below Alpha.
	P     float64 `json:"p"`
	Alpha float64 `json:"alpha"`
}

// MarshalJSON writes the fields, with a P of NaN as null.
func (h Homogeneity) MarshalJSON() ([]byte, error) {
	type fields Homogeneity
	return jsonform.Marshal(fields(h))
}

func (g *Grouped) test(ctx context.Context) (Homogeneity, error) {
	j := g.Pooled.job
	var values []ranktest.Value
	var samples []*sample
	for group, each := range g.Groups {
		for _, d := range each.Data {
			if s, err := newSource(d, j.unit); err == nil { // one that is empty has no bearing
				samples, values = append(samples, s.sample), appendRanked(values, s, group)
			}
		}
	}
	if !slices.ContainsFunc(samples, hasUpperBounds) {
		test := ranktest.Same(values)
		return Homogeneity{test.Name, test.P(), j.level()}, nil
	}
	h := Homogeneity{"likelihood-ratio", math.NaN(), j.level()}
	if best := cmp.Or(g.Pooled.chosen, g.Pooled.likeliest); best != nil {
		h.P = j.likelihoodRatio(ctx, samples, best)
	}
	return h, ctx.Err()
}

func hasUpperBounds(s *sample) bool {
	return slices.ContainsFunc(s.Bounds, func(r datasets.Range) bool { return r.Lower < r.Upper && finite(r.Upper) })
}

// appendRanked adds a source's values, with their counts and weights as they were given.
func appendRanked(values []ranktest.Value, s source, group int) []ranktest.Value {
	given, isSample := s.data.(*datasets.Sample)
	for i := range s.sample.Values {
		r := s.sample.Range(i)
		v := ranktest.Value{X: r.Lower, Count: 1, Weight: 1, Group: group, Censored: r.Lower < r.Upper}
		if isSample && given.Counts != nil {
			v.Count = given.Counts[i]
		}
		if isSample && given.Weights != nil {
			v.Weight = given.Weights[i]
		}
		if v.Count*v.Weight > 0 {
			values = append(values, v)
		}
	}
	return values
}
