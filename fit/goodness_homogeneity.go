package fit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/internal/units"
)

// homogeneity says so if the inputs or their periods do not look like one population.
func (j *job) homogeneity(ctx context.Context, ranked []*candidate) string {
	var groups []*sample
	what, plain := "files", true
	for _, s := range j.sources {
		if plain = plain && s.sample != nil && s.sample.Complete(); s.sample == nil {
			continue
		}
		if groups = append(groups, periodsOf(s.sample)...); len(s.sample.Periods) > 0 {
			what = "periods"
		}
	}
	p := math.NaN()
	switch {
	case len(groups) < 2 && len(j.sources) < 2:
	case plain && len(j.records) == 1:
		p = contingency(groups, j.plain.evidence.rough, j.grid)
	case len(ranked) > 0:
		p = j.likelihoodRatio(ctx, groups, ranked[0])
	}
	return because(p < cmp.Or(j.Alpha, homogeneityLevel), fmt.Sprintf(
		"the %s do not look like one population (%s), so one model blurs them; fit them apart",
		what, units.PInWords(p)))
}

func periodsOf(s *sample) (periods []*sample) {
	starts := slices.Concat([]int{0}, s.Periods, []int{len(s.Values)})
	for i := range len(starts) - 1 {
		if from, to := starts[i], starts[i+1]; to > from {
			periods = append(periods, s.part(from, to))
		}
	}
	return periods
}

// contingency is the p-value of Pearson's test that the groups share the pooled quantiles. It assumes no family.
// A cell expects its row's total times its column's over n, and there are (rows − 1)(columns − 1) degrees of freedom.
func contingency(groups []*sample, pooled points, g grid) float64 {
	n := pooled.total()
	classes := int(max(2, min(n/float64(len(groups))/(2*leastExpected), 8)))
	var breaks []float64
	for i := 1; i < classes; i++ {
		_, edge := g.cell(pooled.quantile(float64(i) / float64(classes)))
		breaks = append(breaks, edge)
	}
	breaks = slices.Compact(breaks)
	table, totals := make([][]float64, len(groups)), make([]float64, len(breaks)+1)
	for i, group := range groups {
		table[i] = make([]float64, len(totals))
		for k, x := range group.Values {
			class, _ := slices.BinarySearch(breaks, x)
			if group.Counts == nil {
				table[i][class]++
			} else {
				table[i][class] += group.Counts[k]
			}
		}
		floats.Add(totals, table[i])
	}
	statistic, used := 0.0, 0
	for class, total := range totals {
		if total == 0 {
			continue
		}
		used++
		for _, row := range table {
			if expected := floats.Sum(row) * total / n; expected > 0 {
				statistic += (row[class] - expected) * (row[class] - expected) / expected
			}
		}
	}
	return chiSquaredTail(statistic, (len(groups)-1)*(used-1))
}

// likelihoodRatio is the p-value of the test that c's family needs no parameters
// of its own for each group. It serves data that were observed in different ways.
// Twice the gain in log-likelihood is χ², with a degree of freedom for each further parameter (Wilks, 1938).
func (j *job) likelihoodRatio(ctx context.Context, groups []*sample, c *candidate) float64 {
	var parts records
	for _, group := range groups {
		if part, _, err := j.recordOf(batchOf(group), j.Options); err == nil {
			parts = append(parts, part)
		}
	}
	for _, s := range j.sources {
		if s.histogram != nil {
			b := newBins(s.histogram, s.factor)
			b.window, parts = j.window, append(parts, b)
		}
	}
	gain, df := 0.0, -c.Free
	for _, part := range parts {
		if c.model.domain.discrete() {
			part = part.asCounts()
		}
		e := records{part}.evidence(fine)
		if own, err := c.model.estimate(ctx, e, c.p); err == nil {
			gain += c.model.logLikelihood(own, e) - c.model.logLikelihood(c.p, e)
			df += c.Free
		}
	}
	return chiSquaredTail(2*gain, df)
}
