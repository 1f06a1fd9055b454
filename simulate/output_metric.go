package simulate

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/suggest"
)

// A scope is the part of a scenario that metrics describe: the whole, a source or a station.
type scope struct {
	stations []*stationPlan // those that its customers can visit
	totals   func(*period) *totals
}

func (p *plan) wholeScope() scope {
	return scope{p.stations, func(d *period) *totals { return &d.Total }}
}

func (s *sourcePlan) scope() scope {
	return scope{s.stops, func(d *period) *totals { return &d.Sources[s.index] }}
}

func (st *stationPlan) scope() scope {
	return scope{[]*stationPlan{st}, func(d *period) *totals { return &d.Stations[st.index] }}
}

func (s scope) hasLink() bool {
	return slices.ContainsFunc(s.stations, func(st *stationPlan) bool { return st.Capacity > 0 })
}

func (s scope) onlyLinks() bool {
	return !slices.ContainsFunc(s.stations, func(st *stationPlan) bool { return st.Capacity == 0 })
}

func (s scope) hasFixedDelays() bool {
	delays := func(st *stationPlan) bool { return st.Processing+st.Propagation > 0 }
	return s.hasLink() || slices.ContainsFunc(s.stations, delays)
}

func (s scope) oneStation() bool {
	return !slices.ContainsFunc(s.stations, func(st *stationPlan) bool { return st != s.stations[0] })
}

// A reading is a scope's totals in one period.
type reading struct {
	*totals
	span, end float64
	servers   float64 // of its first station; NaN if unlimited
}

func (s scope) read(d *period) reading {
	r := reading{s.totals(d), d.End - d.Start, d.End, float64(s.stations[0].servers)}
	if s.stations[0].Servers == Unlimited {
		r.servers = math.NaN()
	}
	return r
}

// each turns a sum over those who completed into their mean.
func (r reading) each(sum float64) float64 { return sum / float64(r.Completed) }

// ifAny is a figure of those who completed, or NaN if nobody did.
func (r reading) ifAny(x float64) float64 {
	if r.Completed == 0 {
		return math.NaN()
	}
	return x
}

// perSecond is NaN for a period of no length.
func (r reading) perSecond(sum float64) float64 {
	if r.span <= 0 {
		return math.NaN()
	}
	return sum / r.span
}

func percent(part, whole int64) float64 {
	if whole == 0 {
		return math.NaN()
	}
	return 100 * float64(part) / float64(whole)
}

// A meter reads one metric.
type meter struct {
	name    string
	value   func(reading) float64
	applies func(scope) bool // nil for every scope
	// grows says that the metric depends on the length of the period, so that batches say nothing of the whole.
	grows bool
}

// meters says how each metric is read off the totals.
func meters() []meter {
	hasServers := func(s scope) bool { return !s.onlyLinks() }
	utilization := func(r reading) float64 { return min(1, r.perSecond(r.Busy)/r.servers) }
	megabits := func(r reading) float64 { return r.perSecond(8 * r.Bytes / 1e6) }
	service := func(r reading) float64 { return r.each(r.Service) }
	processing := func(r reading) float64 { return r.each(r.Processing) }
	propagation := func(r reading) float64 { return r.each(r.Propagation) }
	return []meter{
		{name: metric.WaitMean, value: func(r reading) float64 { return r.each(r.Wait) }},
		{name: metric.ServiceMean, value: service, applies: hasServers},
		{name: metric.TransmissionMean, value: service, applies: scope.onlyLinks},
		{name: metric.ProcessingMean, value: processing, applies: scope.hasFixedDelays},
		{name: metric.PropagationMean, value: propagation, applies: scope.hasFixedDelays},
		{name: metric.SojournMean, value: func(r reading) float64 { return r.each(r.Sojourn) }},
		{name: metric.SojournP50, value: func(r reading) float64 { return r.ifAny(r.Median) }},
		{name: metric.SojournP99, value: func(r reading) float64 { return r.ifAny(r.P99) }},
		{name: metric.SojournMax, value: func(r reading) float64 { return r.ifAny(r.Max) }, grows: true},
		{name: metric.NumberMean, value: func(r reading) float64 { return r.perSecond(r.Present) }},
		{name: metric.QueueMean, value: func(r reading) float64 { return r.perSecond(r.Waiting) }},
		{name: metric.Utilization, value: utilization, applies: scope.oneStation},
		{name: metric.Throughput, value: func(r reading) float64 { return r.perSecond(float64(r.Completed)) }},
		{name: metric.ThroughputMbps, value: megabits, applies: scope.onlyLinks},
		{name: metric.LossPercent, value: func(r reading) float64 { return percent(r.Lost, r.Arrived) }},
		{name: metric.AbandonPercent, value: func(r reading) float64 { return percent(r.Abandoned, r.Arrived) }},
		{name: metric.Arrived, value: func(r reading) float64 { return float64(r.Arrived) }, grows: true},
		{name: metric.Completed, value: func(r reading) float64 { return float64(r.Completed) }, grows: true},
		{name: metric.Lost, value: func(r reading) float64 { return float64(r.Lost) }, grows: true},
		{name: metric.Abandoned, value: func(r reading) float64 { return float64(r.Abandoned) }, grows: true},
		{name: metric.InSystem, value: func(r reading) float64 { return float64(r.InSystem) }, grows: true},
		{name: metric.EndTime, value: func(r reading) float64 { return r.end }, grows: true},
	}
}

// metrics lists those that apply to the scope.
func (s scope) metrics() []meter {
	return slices.DeleteFunc(meters(), func(m meter) bool { return m.applies != nil && !m.applies(s) })
}

// A linkName is what a metric is called for a lone link, and the factor to its unit there.
type linkName struct {
	name, metric string
	factor       float64
}

func linkNames() []linkName {
	return []linkName{
		{metric.LossPercent, metric.LossPercent, 1},
		{metric.DelayMeanMs, metric.SojournMean, 1e3},
		{metric.DelayP50Ms, metric.SojournP50, 1e3},
		{metric.DelayP99Ms, metric.SojournP99, 1e3},
		{metric.DelayMaxMs, metric.SojournMax, 1e3},
		{metric.QueueingMeanMs, metric.WaitMean, 1e3},
		{metric.TransmissionMeanMs, metric.TransmissionMean, 1e3},
		{metric.ThroughputMbps, metric.ThroughputMbps, 1},
		{metric.Utilization, metric.Utilization, 1},
		{metric.Arrived, metric.Arrived, 1},
		{metric.Lost, metric.Lost, 1},
	}
}

// gauge returns the function that reads the named metric off a period.
func (p *plan) gauge(path string) (func(*period) float64, error) {
	s, name, err := p.scopeOf(path)
	if err != nil {
		return nil, err
	}
	var valid []string
	wanted, factor := name, 1.0
	for _, link := range linkNames() {
		if link.name != link.metric && s.onlyLinks() {
			if valid = append(valid, link.name); link.name == name {
				wanted, factor = link.metric, link.factor
			}
		}
	}
	for _, m := range s.metrics() {
		if valid = append(valid, m.name); m.name == wanted {
			return func(d *period) float64 { return factor * m.value(s.read(d)) }, nil
		}
	}
	if name == metric.Utilization {
		return nil, fmt.Errorf("utilization belongs to one station; name it, as in %s", s.stations[0].path(name))
	}
	return nil, unknown("metric", name, valid)
}

func (p *plan) scopeOf(path string) (s scope, name string, err error) {
	dot := strings.LastIndexByte(path, '.')
	if dot < 0 {
		return p.wholeScope(), path, nil
	}
	var valid []string
	for _, source := range p.sources {
		if valid = append(valid, "sources."+source.Name); valid[len(valid)-1] == path[:dot] {
			return source.scope(), path[dot+1:], nil
		}
	}
	for _, st := range p.stations {
		if valid = append(valid, "stations."+st.Name); valid[len(valid)-1] == path[:dot] {
			return st.scope(), path[dot+1:], nil
		}
	}
	return s, "", noSuchPart(path, path[:dot], valid)
}

func noSuchPart(path, part string, valid []string) error {
	return fmt.Errorf("the metric %q is of %q, which does not exist; %s", path, part, suggest.Name(part, valid))
}

// CheckMetric refuses a name that [Scenario.Values] would not know, and suggests the nearest.
func (s *Scenario) CheckMetric(name string) error {
	p, err := s.layout()
	if err == nil {
		_, err = p.gauge(name)
	}
	return err
}

// Values returns a metric of each of the scenario's replications, or NaN where
// that is undefined. A bare name, such as "wait_mean", is from end to end;
// "stations.desk.wait_mean" and "sources.voice.wait_mean" are of a part.
func (s *Scenario) Values(runs []*Replication, name string) ([]float64, error) {
	p, err := s.layout()
	if err != nil {
		return nil, err
	}
	gauge, err := p.gauge(name)
	if err := firstError(err, p.checkRuns(runs...)); err != nil {
		return nil, err
	}
	values := make([]float64, len(runs))
	for i, r := range runs {
		values[i] = gauge(&r.data.period)
	}
	return values, nil
}

// checkRuns refuses replications that are not of a scenario of this shape.
func (p *plan) checkRuns(runs ...*Replication) error {
	misshapen := func(d period) bool { return len(d.Sources) != len(p.sources) || len(d.Stations) != len(p.stations) }
	for i, r := range runs {
		if r == nil || misshapen(r.data.period) || slices.ContainsFunc(r.data.Batches, misshapen) {
			return fmt.Errorf("replication %d is not of this scenario", i)
		}
	}
	return nil
}
