package fit

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fitq/fitq/dist"
)

// assess fills in all of the fit but what needs a bootstrap.
func (j *job) assess(c *candidate) (err error) {
	if c.Distribution, err = c.law.distribution(); err != nil {
		return err
	}
	if c.Usable, err = j.usable(c.Distribution); err != nil {
		return err
	}
	nan := math.NaN()
	c.Params, _ = c.model.listed(c.p)
	c.ChiSquared = c.records.chiSquared(c.law, c.Free, j.Options)
	c.distances = c.records.distances(c.law)
	c.KS, c.AD, c.CvM = Test{c.distances.ks, nan}, Test{c.distances.ad, nan}, Test{c.distances.cvm, nan}
	if j.shares { // these grow with the number of values, which is unknown
		c.ChiSquared.Statistic, c.ChiSquared.P, c.AD.Statistic, c.CvM.Statistic = nan, nan, nan, nan
	}
	data, fitted := c.records.compare(c)
	c.Errors = errorsBetween(data, fitted, j.gaps, j.negative)
	c.Close = j.isClose(c)
	c.missesMean = j.knowsMean() && math.Abs(c.Errors.Mean) > max(closeMean, meanErrors/math.Sqrt(c.evidence.n))
	failsAsAsked := c.ChiSquared.P < j.Alpha
	c.Adequate = c.Close && !failsAsAsked || c.ChiSquared.P >= j.level() && !c.missesMean
	c.Score = j.score(c).sum()
	return nil
}

// knowsMean reports whether a histogram gives the mean of its values, which its bins alone do not show.
func (j *job) knowsMean() bool {
	return slices.ContainsFunc(j.sources, func(s source) bool { return s.histogram != nil && s.histogram.Mean != nil })
}

// isClose reports a misfit that is too small to matter, whatever a test makes of it.
func (j *job) isClose(c *candidate) bool {
	// A law can match a few cells exactly and be anything inside them. Counts have no inside.
	_, binned := c.records[0].(*bins)
	if c.ChiSquared.DF < 1 && c.records[0].grouped() && (binned || !c.model.domain.discrete()) {
		return false
	}
	spread := c.Errors.Wait
	if j.negative {
		spread = c.Errors.Variance
	}
	return c.KS.Statistic <= closeKS && math.Abs(c.Errors.Mean) <= closeMean && math.Abs(spread) <= closeWait
}

// usable truncates d at 0 if it can be negative and the data never are.
func (j *job) usable(d dist.Distribution) (dist.Distribution, error) {
	if j.negative || dist.Below(d, 0) < negligible {
		return d, nil
	}
	return dist.Truncated(d, 0, math.Inf(1))
}

// leaders are the fits that are studied closely: all of them, if they were asked for by name.
func (j *job) leaders(ranked []*candidate) []*candidate {
	if j.named() {
		return slices.Clone(ranked)
	}
	distinct := slices.DeleteFunc(slices.Clone(ranked), func(c *candidate) bool { return c.SameAs != "" })
	return slices.DeleteFunc(distinct[:min(leading, len(distinct))], func(c *candidate) bool {
		dear := c.Free > 3 // to refit
		plainlyOut := c.BIC > ranked[0].BIC+decisive && (!c.Adequate || dear)
		return plainlyOut && j.Bootstrap == 0
	})
}

// study gives the leading fits and the chosen one their p-values, and every fit the intervals that it can have.
func (j *job) study(ctx context.Context, ranked []*candidate, chosen *candidate) error {
	if j.shares {
		return nil
	}
	studied := j.leaders(ranked)
	if chosen != nil && !slices.Contains(studied, chosen) {
		studied = append(studied, chosen)
	}
	j.steps.Add(int64(len(studied) - leading))
	err := j.each(ctx, len(ranked), func(i int) {
		c := ranked[i]
		found, wanted := c.curvatureIntervals(ctx), c == chosen || j.named()
		switch {
		case wanted && c.needsProfile(found), c.startsInRange():
			c.profileIntervals(ctx)
		case wanted && !found && j.Bootstrap != NoBootstrap && (j.Method == Moments || !c.saturated()):
			c.percentileIntervals(c.refits(ctx, j.Seed))
		}
	})
	for _, c := range studied {
		most := alsoRanReplicates
		if c == chosen || j.named() {
			most = defaultReplicates
		}
		if err == nil && j.Bootstrap != NoBootstrap && !c.saturated() {
			err = j.bootstrap(ctx, c, cmp.Or(j.Bootstrap, most))
		}
		j.advance()
	}
	return err
}

// saturated reports a fit with a parameter for every cell but one, which leaves nothing to test.
func (c *candidate) saturated() bool { return c.Free > 0 && c.evidence.distinct() <= c.Free+1 }
