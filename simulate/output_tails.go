package simulate

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
	"github.com/fitq/fitq/simulate/theory"
)

// A heavyTail is an input so heavy-tailed that some metrics have an infinite variance, or even an infinite mean.
// A law of the tail index α has a finite mean only if α is above 1, and a finite variance only if it is above 2.
type heavyTail struct {
	path    string
	index   float64
	station *stationPlan // where it tells
	// infinite are the metrics with no mean, and unsteady the others whose intervals cannot be trusted.
	infinite, unsteady []string
}

// add files metrics under the tail index of what they average.
func (h *heavyTail) add(index float64, metrics ...string) {
	for _, name := range metrics {
		switch {
		case slices.Contains(h.infinite, name) || slices.Contains(h.unsteady, name):
		case index <= 1:
			h.infinite = append(h.infinite, name)
		case index <= 2:
			h.unsteady = append(h.unsteady, name)
		}
	}
}

// addWait files the metrics that follow the wait. A percentile is always finite, but settles as slowly.
func (h *heavyTail) addWait(index float64) {
	h.add(index, metric.WaitMean, metric.SojournMean, metric.QueueMean, metric.NumberMean)
	h.add(max(2, index), metric.SojournP99)
}

// heavyTails lists those of the plan, with any that leave a mean infinite first.
func (p *plan) heavyTails(queues []diffusion) (all []heavyTail) {
	for _, q := range queues {
		for _, f := range q.flows {
			if f.rate == 0 {
				continue
			}
			for _, h := range []heavyTail{q.serviceTail(f.source), q.burstTail(f), q.pauseTail(f.source)} {
				if len(h.infinite)+len(h.unsteady) > 0 {
					all = append(all, h)
				}
			}
		}
	}
	slices.SortStableFunc(all, func(a, b heavyTail) int { return len(b.infinite) - len(a.infinite) })
	return all
}

// inOrder reports whether one long service holds up those who come after it.
func (st *stationPlan) inOrder() bool {
	return st.Servers != Unlimited && !st.rule.nobodyWaits && st.rule.name != "rr"
}

func (q diffusion) serviceTail(source *sourcePlan) heavyTail {
	h := heavyTail{path: q.servicePath(source), index: math.Inf(1), station: q.stationPlan}
	for _, service := range q.services(source) {
		h.index = min(h.index, theory.TailIndex(service))
	}
	switch {
	case q.Servers == Unlimited || q.patience != nil && !q.rule.nobodyWaits:
	case !q.inOrder(): // a share of the server stretches each service in proportion
		h.add(h.index, metric.WaitMean)
	case q.Limit > 0 && q.Limit <= q.servers:
	case q.sheds() || q.paced: // a few wait, for at most what is left of a service on every server
		h.add(1+theory.WaitTailIndex(h.index, q.servers, 0), metric.WaitMean)
	case q.load < 1:
		h.addWait(theory.WaitTailIndex(h.index, q.servers, q.load))
	}
	h.add(h.index, metric.SojournMean, metric.ServiceMean, metric.TransmissionMean)
	h.add(max(2, h.index), metric.Utilization)
	if q.sheds() {
		h.add(max(2, h.index), q.sheddings()...)
	}
	return h
}

// burstTail is that of on periods or batches. As with long services on several servers, a queue builds up
// only when enough of them run at once to overload it.
func (q diffusion) burstTail(f stream) heavyTail {
	arrivals := f.source.pattern()
	h := heavyTail{path: f.source.origins().gaps.path, index: arrivals.burstTail, station: q.stationPlan}
	if math.IsInf(h.index, 1) {
		return h
	}
	each := arrivals.burst * f.rate * q.meanService(f.source) / float64(q.servers)
	atOnce := math.Floor((1-q.load)/each) + 1
	if q.load < 1 && atOnce <= arrivals.copies && !q.sheds() && !q.paced && q.Servers != Unlimited {
		h.addWait(atOnce * (h.index - 1))
	}
	h.add(max(2, h.index), metric.WaitMean, metric.SojournMean, metric.Throughput, metric.Utilization)
	h.add(max(2, h.index), q.sheddings()...)
	return h
}

// pauseTail is that of gaps or off periods, which unsettle only the averages over time.
func (q diffusion) pauseTail(source *sourcePlan) heavyTail {
	h := heavyTail{path: source.origins().gaps.path, index: source.pattern().pauseTail, station: q.stationPlan}
	h.add(max(2, h.index),
		metric.Throughput, metric.ThroughputMbps, metric.Utilization, metric.NumberMean, metric.QueueMean)
	return h
}

// sheddings are the metrics of those whom the station turns away.
func (st *stationPlan) sheddings() (metrics []string) {
	if st.Limit > 0 || st.Buffer != nil {
		metrics = append(metrics, metric.LossPercent)
	}
	if st.Patience != nil {
		metrics = append(metrics, metric.AbandonPercent)
	}
	return metrics
}

func (st *stationPlan) servicePath(source *sourcePlan) string {
	switch key, _ := st.stepsOfService(); {
	case st.service != nil:
		return st.serviceOrigin(source).path
	case st.steps != nil:
		return st.path(key)
	}
	return source.origins().sizes.path
}

// named lists those of the metrics that the station has, each with its name on a lone link if that differs.
func (st *stationPlan) named(metrics []string, result *Result) string {
	var names []string
	for _, name := range metrics {
		if _, has := result.Stations[st.Name][name]; !has {
			continue
		}
		if onLink, _, ok := metric.OnLink(name); ok && onLink != name && st.Capacity > 0 {
			name += " (" + onLink + ")"
		}
		names = append(names, name)
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}

func (p *plan) warnOfTails(queues []diffusion, result *Result) (warnings []datasets.Warning) {
	var told []string
	for _, h := range p.heavyTails(queues) {
		if slices.Contains(told, h.path) || len(told) == mostTailWarnings {
			continue
		}
		told = append(told, h.path)
		text := fmt.Sprintf("%s has a heavy tail, of index %s, so at %s and from end to end ",
			h.path, units.Number(h.index), h.station.Name)
		if infinite := h.station.named(h.infinite, result); infinite != "" {
			text += "the long run has no finite " + infinite + ", whatever a run shows, and "
		}
		warnings = append(warnings, datasets.Warnf(warn.HeavyTail, "%sthe intervals of %s cannot be trusted; "+
			"go by the median, or bound the model as truncated(of=…, max=…) does",
			text, h.station.named(h.unsteady, result)))
	}
	for i := 0; i < len(queues) && warnings == nil; i++ {
		warnings = queues[i].warnOfUnmetServices(result)
	}
	return warnings
}

// warnOfUnmetServices covers tails that leave every moment that matters finite, and yet converge slowly.
//
// The mean sojourn goes with E[S] of the service time S, and the mean wait behind one server with E[S²] (Pollaczek and
// Khinchine). Among n services there is seldom one beyond the quantile 1 − 1/n, so the runs miss that part of the
// moment and their spread does not show it. The warning comes when the part is not small beside the interval.
func (q diffusion) warnOfUnmetServices(result *Result) []datasets.Warning {
	name, order := metric.SojournMean, 1.0
	if q.inOrder() && !q.sheds() && !q.paced && q.load < 1 && (1-q.load)*float64(q.servers) <= 1 {
		name, order = metric.WaitMean, 2
	}
	measured := result.Stations[q.Name]
	served := max(DefaultCustomers, measured[metric.Completed].Mean*float64(result.Replications))
	var whole, unmet, most float64
	var path string
	for _, f := range q.flows {
		weight := f.rate * math.Pow(q.meanService(f.source), order)
		for _, service := range q.services(f.source) {
			law, ok := service.(dist.Distribution)
			if !ok || !(weight > 0) {
				continue
			}
			beyond := weight * unmetMoment(law, order, 1/served)
			whole, unmet = whole+weight*(1+(order-1)*variability(law)), unmet+beyond
			if beyond > most {
				most, path = beyond, q.servicePath(f.source)
			}
		}
	}
	e := measured[name]
	if share := unmet / whole; share > leastUnmet && share > unmetOfReach*(e.High-e.Mean)/e.Mean {
		return warnf(warn.HeavyTail, "%s has so long a tail that values too rare for these runs to meet make up about "+
			"%s of %s at %s, which is likely to be too low, and its interval too narrow; lengthen the run",
			path, units.Format(share, units.Share), q.named([]string{name}, result), q.Name)
	}
	return nil
}

// unmetMoment is how much E[(X/mean)^k] falls if the largest values, which have the chance rare,
// are cut down to the next.
func unmetMoment(law dist.Distribution, k, rare float64) float64 {
	from, to := law.Quantile(1-max(rare, rarestQuantile)), law.Quantile(1-rarestQuantile)
	if !(from > 0 && to > lightTailReach*from) {
		return 0
	}
	return tailMoment(law, k, from, min(to*to/from, math.MaxFloat64))
}

// Unbounded reports whether a metric, named as in [Scenario.Values], is known to be infinite in the long run: because a
// queue grows without bound, or because a tail is too heavy for a mean. A run then shows only how long it was.
func (s *Scenario) Unbounded(path string) bool {
	p, err := s.compile()
	if err != nil || p.replayed > 0 {
		return false
	}
	part, name, err := p.scopeOf(path)
	if err != nil {
		return false
	}
	// Under other disciplines a source may be spared what befalls the station.
	shares := func(st *stationPlan) bool {
		return slices.Contains(part.stations, st) && (st.blind() || !strings.HasPrefix(path, "sources."))
	}
	is := func(of string) bool {
		onLink, _, _ := metric.OnLink(of)
		return name == of || name == onLink
	}
	queues, sure := p.queues(), p.demandAfter((*stationPlan).sureToPass)
	_, isPercentile := metric.ParsePercentile(name)
	for _, q := range queues {
		ofAll := isPercentile && len(part.stations) == 1 && q.rule.name == "fcfs"
		grows := ofAll || slices.ContainsFunc(
			[]string{metric.WaitMean, metric.SojournMean, metric.SojournMax, metric.QueueMean, metric.NumberMean}, is)
		if p.grows(q) && p.overloads(sure.loads[q.index]) && shares(q.stationPlan) && grows {
			return true
		}
	}
	return slices.ContainsFunc(p.heavyTails(queues), func(h heavyTail) bool {
		return shares(h.station) && slices.ContainsFunc(h.infinite, is)
	})
}
