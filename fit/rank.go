package fit

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// rank sorts by BIC. Where counts have a mass and the other families only a
// density, the two are not compared: the kind that suits the data comes first.
func (j *job) rank(cs []*candidate) {
	apart := slices.ContainsFunc(j.records, func(r record) bool { return !r.grouped() })
	group := func(c *candidate) int {
		if apart && c.model.domain.discrete() != j.looksCounted() {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(cs, func(a, b *candidate) int {
		if math.Abs(a.BIC-b.BIC) < sameScore { // the same law under two names
			return cmp.Compare(group(a), group(b))
		}
		return cmp.Or(cmp.Compare(group(a), group(b)), cmp.Compare(a.BIC, b.BIC))
	})
	for _, c := range cs {
		c.Comparable = group(c) == group(cs[0])
	}
}

// looksCounted reports whether the values are small whole numbers, and so likelier counts than rounded measurements.
func (j *job) looksCounted() bool {
	return j.counts != nil && j.counted.evidence.rough.quantile(0.5) <= largestCounted
}

// markRepeats sets SameAs where two CDFs differ, all along the data, by a small part of the sampling error.
func (j *job) markRepeats(ranked []*candidate) {
	knots, tolerance := j.records[0].knots(16), 0.02/math.Sqrt(j.records.size())
	levels := make([][]float64, len(ranked))
	for i, c := range ranked {
		for _, k := range knots {
			levels[i] = append(levels[i], c.law.at(k.x).below)
		}
		for before, other := range ranked[:i] {
			sameKind := other.model.domain.discrete() == c.model.domain.discrete()
			if other.SameAs == "" && sameKind && floats.Distance(levels[i], levels[before], math.Inf(1)) < tolerance {
				c.SameAs = other.Family
				break
			}
		}
	}
}
