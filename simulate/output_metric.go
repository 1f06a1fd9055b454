package simulate

import (
	"fmt"
	"math"
	"slices"
	"strings"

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
	return s.hasLink() || slices.ContainsFunc(s.stations, func(st *stationPlan) bool { return st.Processing+st.Propagation > 0 })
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

type metric struct {
	name    string
	value   func(reading) float64
	applies func(scope) bool // nil for every scope
	// grows says that the metric depends on the length of the period, so that batches say nothing of the whole.
	grows bool
}

func metrics() []metric {
	return []metric{
		{name: "wait_mean", value: func(r reading) float64 { return r.each(r.Wait) }},
		{name: "service_mean", value: func(r reading) float64 { return r.each(r.Service) }, applies: func(s scope) bool { return !s.onlyLinks() }},
		{name: "transmission_mean", value: func(r reading) float64 { return r.each(r.Service) }, applies: scope.onlyLinks},
		{name: "processing_mean", value: func(r reading) float64 { return r.each(r.Processing) }, applies: scope.hasFixedDelays},
		{name: "propagation_mean", value: func(r reading) float64 { return r.each(r.Propagation) }, applies: scope.hasFixedDelays},
		{name: "sojourn_mean", value: func(r reading) float64 { return r.each(r.Sojourn) }},
		{name: "sojourn_p50", value: func(r reading) float64 { return r.ifAny(r.Median) }},
		{name: "sojourn_p99", value: func(r reading) float64 { return r.ifAny(r.P99) }},
		{name: "sojourn_max", value: func(r reading) float64 { return r.ifAny(r.Max) }, grows: true},
		{name: "number_mean", value: func(r reading) float64 { return r.perSecond(r.Present) }},
		{name: "queue_mean", value: func(r reading) float64 { return r.perSecond(r.Waiting) }},
		{name: "utilization", value: func(r reading) float64 { return min(1, r.perSecond(r.Busy)/r.servers) }, applies: scope.oneStation},
		{name: "throughput", value: func(r reading) float64 { return r.perSecond(float64(r.Completed)) }},
		{name: "throughput_mbps", value: func(r reading) float64 { return r.perSecond(8 * r.Bytes / 1e6) }, applies: scope.onlyLinks},
		{name: "loss_percent", value: func(r reading) float64 { return percent(r.Lost, r.Arrived) }},
		{name: "abandon_percent", value: func(r reading) float64 { return percent(r.Abandoned, r.Arrived) }},
		{name: "arrived", value: func(r reading) float64 { return float64(r.Arrived) }, grows: true},
		{name: "completed", value: func(r reading) float64 { return float64(r.Completed) }, grows: true},
		{name: "lost", value: func(r reading) float64 { return float64(r.Lost) }, grows: true},
		{name: "abandoned", value: func(r reading) float64 { return float64(r.Abandoned) }, grows: true},
		{name: "in_system", value: func(r reading) float64 { return float64(r.InSystem) }, grows: true},
		{name: "end_time", value: func(r reading) float64 { return r.end }, grows: true},
	}
}

// metrics lists those that apply to the scope.
func (s scope) metrics() []metric {
	return slices.DeleteFunc(metrics(), func(m metric) bool { return m.applies != nil && !m.applies(s) })
}

// A linkName is what a metric is called for a lone link, and the factor to its unit there.
type linkName struct {
	name, metric string
	factor       float64
}

func linkNames() []linkName {
	return []linkName{
		{"loss_percent", "loss_percent", 1},
		{"delay_mean_ms", "sojourn_mean", 1e3},
		{"delay_p50_ms", "sojourn_p50", 1e3},
		{"delay_p99_ms", "sojourn_p99", 1e3},
		{"delay_max_ms", "sojourn_max", 1e3},
		{"queueing_mean_ms", "wait_mean", 1e3},
		{"transmission_mean_ms", "transmission_mean", 1e3},
		{"throughput_mbps", "throughput_mbps", 1},
		{"utilization", "utilization", 1},
		{"arrived", "arrived", 1},
		{"lost", "lost", 1},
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
	if name == "utilization" {
		return nil, fmt.Errorf("utilization belongs to one station; name it, as in %s", s.stations[0].path(name))
	}
	return nil, fmt.Errorf("there is no metric %q; %s", name, suggest.Name(name, valid))
}

func (p *plan) scopeOf(path string) (s scope, metric string, err error) {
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
	return s, "", fmt.Errorf("the metric %q is of %q, which does not exist; %s", path, path[:dot], suggest.Name(path[:dot], valid))
}

// CheckMetric refuses a name that [Scenario.Values] would not know, and suggests the nearest.
func (s *Scenario) CheckMetric(metric string) error {
	p, err := s.layout()
	if err == nil {
		_, err = p.gauge(metric)
	}
	return err
}

// Values returns a metric of each of the scenario's replications, or NaN where
// that is undefined. A bare name, such as "wait_mean", is from end to end;
// "stations.desk.wait_mean" and "sources.voice.wait_mean" are of a part.
func (s *Scenario) Values(runs []*Replication, metric string) ([]float64, error) {
	p, err := s.layout()
	if err != nil {
		return nil, err
	}
	gauge, err := p.gauge(metric)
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
