package simulate

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// warnf is a list of one warning.
func warnf(code, format string, args ...any) []datasets.Warning {
	return []datasets.Warning{datasets.Warnf(code, format, args...)}
}

// judge gives a result its Length, and puts the warnings about the system and the length before any that it has.
func (p *plan) judge(r *Result) {
	n := p.needs()
	r.Length = p.length(n)
	overloads := p.warnOfOverload(n.queues, r.Runs)
	short, tails := p.warnOfLength(n, r.Length), p.warnOfTails(n.queues, r)
	warnings := slices.Concat(overloads, p.warnOfIdleStations(), p.warnOfUnusedKeys(), p.warnOfCrowds(),
		p.warnOfFewCustomers(r.Runs), p.warnOfBatches(r.Runs[0]), short, tails)
	if len(overloads)+len(short)+len(tails) == 0 { // which would explain what these two find
		signs := p.warnOfLittle(r.Runs)
		if signs == nil {
			signs = p.warnOfSkew(r)
		}
		warnings = append(warnings, signs...)
	}
	r.Warnings = append(warnings, r.Warnings...)
}

func (p *plan) warnOfOverload(queues []diffusion, runs []*Replication) (warnings []datasets.Warning) {
	if trap := p.trap(); trap != nil {
		return warnf(warn.Unstable, "%s is in a loop with no exit, so nobody who gets there ever leaves served",
			trap.Name)
	}
	d := p.demand()
	for i, q := range queues {
		load := d.loads[i]
		if !p.overloads(load) || q.paced || q.tooBriefToJudge(load) {
			continue
		}
		// Losses and overload on the way spare a station some of what is sent to it, and only the runs tell how much.
		onlyHeldUp := len(queues) == 1 && !q.sheds() && q.ErrorRate == 0 // by its own overload
		if q.visits < d.visits[i]*(1-thinningSlack) && !onlyHeldUp {
			measured := q.measuredLoad(runs, load/d.visits[i], p.run.Confidence)
			if load = measured.Mean; load <= 1+measuredSlack || measured.Low <= 1 {
				continue
			}
		}
		if len(warnings) < mostOverloadWarnings {
			warnings = append(warnings, q.warnOfLoad(load)...)
		}
	}
	return warnings
}

// measuredLoad is the load of those who reached the station. Each brings the mean service of those who were served,
// since a full buffer upstream drops the largest packets first. Where that tells nothing, each brings the load given.
func (st *stationPlan) measuredLoad(runs []*Replication, each, confidence float64) Estimate {
	loads := make([]float64, len(runs))
	for i, run := range runs {
		r := st.scope().read(&run.data.period)
		loads[i] = each * float64(r.Arrived) / r.span
		if r.Completed > 0 && !st.sheds() && st.rule.blind {
			loads[i] = r.each(r.Service) / r.servers * float64(r.Arrived) / r.span
		}
	}
	return Interval(loads, confidence)
}

// tooBriefToJudge reports whether all that comes to the station is replayed, and is too
// little to show a load above 1: a rate read off n arrivals is uncertain by 1/√n.
func (st *stationPlan) tooBriefToJudge(load float64) bool {
	arrivals := 0
	for _, source := range st.sources {
		n, ends := generate.Length(source.traffic)
		if arrivals += n; !ends {
			return false
		}
	}
	return 1-1/load <= briefSigmas/math.Sqrt(float64(arrivals))
}

func (st *stationPlan) warnOfLoad(load float64) []datasets.Warning {
	const fact = "%s is overloaded, at a load of %s: "
	switch {
	case !st.sheds():
		return warnf(warn.Unstable,
			fact+"its queue grows for as long as traffic comes, so the delays depend on the length of the run; "+
				"give it more capacity or less traffic", st.Name, units.Number(load))
	case st.Capacity > 0:
		return warnf(warn.Unstable, fact+"no buffer can keep it from losing traffic; "+
			"give it more capacity or less traffic", st.Name, units.Number(load))
	}
	return warnf(warn.Overloaded, fact+"only those whom it loses keep its queue in bounds; "+
		"give it more servers or less traffic", st.Name, units.Number(load))
}

func (p *plan) warnOfIdleStations() []datasets.Warning {
	idle := slices.DeleteFunc(slices.Clone(p.stations), func(st *stationPlan) bool { return len(st.sources) > 0 })
	if len(idle) == 0 {
		return nil
	}
	others := ""
	if len(idle) > 1 {
		others = fmt.Sprintf(", nor %d more", len(idle)-1)
	}
	return warnf(warn.Unreached, "no source reaches the station %s%s; name it in a to, a route or a next",
		idle[0].Name, others)
}

// warnOfUnusedKeys names the first key that the rest of its station leaves with nothing to do.
func (p *plan) warnOfUnusedKeys() []datasets.Warning {
	for _, st := range p.stations {
		if st.Limit > 0 && st.Limit < st.Servers {
			return warnf(warn.Unused, "only %d of the %d servers of %s can ever be busy, "+
				"as its limit counts those in service too", st.Limit, st.Servers, st.Name)
		}
		for _, key := range []struct {
			name  string
			given bool
		}{{"buffer", st.Buffer != nil}, {"patience", st.Patience != nil}} {
			if key.given && st.rule.nobodyWaits {
				return warnf(warn.Unused, "the %s of %s has no effect, as under %s everyone is served at once; "+
					"to turn some away, give a limit", key.name, st.Name, st.rule.name)
			}
		}
	}
	return nil
}

// warnOfUnusedMetric spares a metric that a file gives, as the file may keep it for the runs that ask for a precision.
func (s *Scenario) warnOfUnusedMetric() []datasets.Warning {
	if inFile := s.lines["run.metric"] > 0; s.Run.Metric == "" || s.Run.Precision > 0 || inFile {
		return nil
	}
	return warnf(warn.Unused, "Run.Metric has no effect, as it says what Run.Precision is about; give that too")
}

func (p *plan) warnOfFewCustomers(runs []*Replication) []datasets.Warning {
	empty := 0
	for _, r := range runs {
		empty += oneIf(r.data.Total.Completed == 0)
	}
	if empty > 0 && p.trap() == nil {
		return warnf(warn.ShortRun, "nobody was served in %d of %d replications, "+
			"which the figures per customer leave out; lengthen the run", empty, len(runs))
	}
	if served := runs[0].data.Total.Completed; p.replayed > 0 && p.run.Warmup == 0 && served < p.run.Customers {
		return warnf(warn.ShortRun, "the replay ended after %s departures, short of the %s asked for; "+
			"a traffic model runs for as long as is needed",
			units.Count(served), units.Count(p.run.Customers))
	}
	return nil
}

// warnOfLittle checks Little's law, L = λW, on all the runs together, as the figures are pooled. The two sides differ
// by the time of those who were inside at either end, which a long run makes negligible.
func (p *plan) warnOfLittle(runs []*Replication) []datasets.Warning {
	var present, stays float64
	for _, r := range runs {
		present, stays = present+r.data.Total.Present, stays+r.data.Total.Stays
	}
	miss := math.Abs(present-stays) / max(present, stays)
	if !(miss > littleTolerance) {
		return nil
	}
	advice := "lengthen the run"
	if p.run.Duration > 0 && p.run.Customers == 0 && p.chosen == nil && !p.run.Drain {
		advice += ", or for a day that closes set Run.Drain=true"
	}
	return warnf(warn.ShortRun, "Little's law is off by %s: those who are inside at the start or the end "+
		"weigh too much; %s", units.Format(miss, units.Share), advice)
}

// warnOfSkew looks for a mean that rests on one or two replications, whatever the cause. Student's interval takes
// the mean of n values to be normal, and its skewness is theirs over √n. A timetable's peak is no such accident.
func (p *plan) warnOfSkew(r *Result) []datasets.Warning {
	if len(r.Runs) < fewestSkewed || r.Length.Spread && r.Length.Period > 0 {
		return nil
	}
	whole := p.wholeScope()
	var pulls []float64
	for _, run := range r.Runs {
		t := whole.read(&run.data.period)
		pulls = append(pulls, t.Sojourn-r.Metrics[metric.SojournMean].Mean*float64(t.Completed))
	}
	e := r.Metrics[metric.SojournMean]
	skew := stat.Skew(pulls, nil) / math.Sqrt(float64(len(pulls)))
	if skew > mostSkew && e.High-e.Mean > skewedReach*e.Mean {
		return warnf(warn.ShortRun, "a few of the %s replications have far longer delays than the rest, "+
			"so the intervals of the means cannot be trusted; lengthen the run or add replications",
			units.Count(len(pulls)))
	}
	return nil
}

// warnOfBatches tests whether neighbouring batches are correlated, at the 1% level:
// among n independent batches, the lag-1 correlation has a standard deviation of about 1/√n.
func (p *plan) warnOfBatches(r *Replication) []datasets.Warning {
	means := p.wholeScope().batchValues(r, func(r reading) float64 { return r.each(r.Sojourn) })
	if len(means) < p.run.Batches {
		return warnf(warn.ShortRun, "the run ended after %d of its %d batches; lengthen it or use fewer",
			len(means), p.run.Batches)
	}
	if n := len(means); n >= leastBatchesTested {
		if lag1 := stat.Correlation(means[1:], means[:n-1], nil); lag1 > batchCorrelationZ/math.Sqrt(float64(n)) {
			return warnf(warn.ShortRun,
				"neighbouring batches have a correlation of %s, so the intervals are too narrow; "+
					"lengthen the run or use fewer batches", units.Number(lag1))
		}
	}
	return nil
}
