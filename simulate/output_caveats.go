package simulate

import (
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// These warnings say what a figure leaves out, or rests on.

// warnOfPercentiles names the first percentile of the scope that cannot be trusted. where ends its name.
func (p *plan) warnOfPercentiles(e *evidence, where string) []datasets.Warning {
	replays := slices.ContainsFunc(p.sources, func(s *sourcePlan) bool { return s.replay })
	if isSample := p.random || replays && e.runs[0].period.Total.Arrived >= fewestInSample; !isSample {
		return nil
	}
	for _, m := range slices.Backward(p.meters(e.scope)) {
		q, pooled := e.quantile(m)
		if m.percentile != nil && !pooled && len(e.runs) > 1 {
			return warnf(warn.Unpooled, "some replications come from a journal of format 1, which has no histograms, "+
				"so each percentile is the mean of the replications' own, and too low if they are short; "+
				"start a new journal to pool them")
		}
		if !pooled || q.all.count == 0 {
			continue
		}
		name, advice := metric.Of(m.name).Label+where, "lengthen the run or add replications"
		if onLink, _, _ := metric.OnLink(m.name); e.onlyLinks() {
			name = metric.Of(onLink).Label + where
		}
		if !p.random {
			advice = "another trace like this one may give quite another"
		}
		switch count, worth := q.beyond(); {
		case count < fewestBeyond*(1-chanceSlack):
			return warnf(warn.ShortRun, "the %s rests on too few values: there are %s, and it takes about %s; %s",
				name, units.Count(q.all.count), units.Count(fewestBeyond/count*float64(q.all.count)), advice)
		case worth < fewestClumpsBeyond && p.random:
			return warnf(warn.ShortRun, "the %s rests on too few values: those beyond it "+
				"come from only a few spells of congestion; %s", name, advice)
		}
	}
	return nil
}

// warnOfUnserved names the first station at which those who were left waiting at the end would matter to the mean
// wait. With m servers and a mean service s, q of them have s/m · q(q + 1)/2 of waiting still before them.
func (p *plan) warnOfUnserved(runs []*Replication) []datasets.Warning {
	if p.run.Duration == 0 || p.chosen != nil || p.run.Drain || p.trap() != nil {
		return nil
	}
	for _, st := range p.stations {
		var left, turns, waited, busy, served float64
		for _, run := range runs {
			r := st.scope().read(&run.data.period)
			inTransit := r.arrivals() / r.span * (st.Processing + st.Propagation)
			q := max(0, float64(r.InSystem)-float64(st.servers)-inTransit)
			left, turns = left+q/float64(len(runs)), turns+q*(q+1)/2
			waited, busy, served = waited+r.Wait, busy+r.Busy, served+r.served()
		}
		if left >= fewestUnserved && turns*busy/served/float64(st.servers) > unservedShare*waited {
			return warnf(warn.Unserved, "about %s are still waiting at %s when a run ends, and the %s leaves them "+
				"out; to serve them all, as at the end of a day, set Run.Drain=true",
				units.Count(left), st.Name, metric.Of(metric.WaitMean).Label)
		}
	}
	return nil
}
