package fit

import (
	"context"
	"math"
	"strconv"

	"github.com/fitq/fitq/dist"
)

// A count is how many replicates there have been, and how many of them reached each of the fit's distances.
type count struct{ valid, ks, ad, cvm float64 }

func (n *count) add(replicate, observed distances) {
	reaches := func(x, y float64) float64 { return indicator(x >= y*(1-1e-9)) }
	n.valid++
	n.ks += reaches(replicate.scaledKS, observed.scaledKS)
	n.ad += reaches(replicate.ad, observed.ad)
	n.cvm += reaches(replicate.cvm, observed.cvm)
}

// bootstrap finds the p-values of c's distances, from at most total replicates. Each
// is drawn from the fit, rounded, binned and censored as the data were, and fitted afresh.
// If r of B replicates reach a distance, p = (r + 1)/(B + 1), as the data count as one more
// (Davison and Hinkley, 1997).
func (j *job) bootstrap(ctx context.Context, c *candidate, total int) error {
	round, early := 10*roundOfReplicates, j.Bootstrap == 0
	if early {
		round = roundOfReplicates
	}
	if early && c.records.tabled() && c.distances.hopeless() {
		const least = 1.0 / (defaultReplicates + 1)
		c.KS.P, c.AD.P, c.CvM.P = least, least, least
		return nil
	}
	var n count
	tried := 0
	for tried < total && (!early || min(n.ks, n.ad, n.cvm) < enoughExceeding) {
		results := make([]*distances, min(round, total-tried))
		err := j.each(ctx, len(results), func(i int) {
			results[i] = c.replicate(ctx, dist.NewStream(j.Seed, tried+i, "bootstrap "+c.Family))
		})
		if err != nil {
			return err
		}
		for _, d := range results {
			if d != nil {
				n.add(*d, c.distances)
			}
		}
		tried += len(results)
	}
	if n.valid > float64(tried)/4 { // otherwise the few that could be fitted are no fair sample
		c.KS.P, c.AD.P, c.CvM.P = (n.ks+1)/(n.valid+1), (n.ad+1)/(n.valid+1), (n.cvm+1)/(n.valid+1)
	}
	return nil
}

// hopeless reports distances that even a law with known parameters would reach
// less than once in a thousand samples. Fitting only shrinks them, so no replicate need be drawn.
func (d distances) hopeless() bool {
	return d.scaledKS > hopelessKS && d.ad > hopelessAD && d.cvm > hopelessCvM
}

// replicate returns nil if the draws cannot be fitted.
func (c *candidate) replicate(ctx context.Context, s *dist.Stream) *distances {
	var drawn records
	for i, r := range c.records {
		replica := r.replicate(c.law, s.Child(strconv.Itoa(i)))
		if replica == nil {
			return nil
		}
		drawn = append(drawn, replica)
	}
	p := c.refit(ctx, drawn.evidence(c.refitGrain()))
	if p == nil {
		return nil
	}
	l, err := c.model.law(p)
	if err != nil {
		return nil
	}
	if d := drawn.distances(l.within(c.evidence.window)); !math.IsNaN(d.ad) {
		return &d
	}
	return nil
}
