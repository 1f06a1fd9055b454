package simulate

import (
	"fmt"
	"math"
	"regexp"
	"slices"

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

// scopes lists the whole, the sources and the stations.
func (p *plan) scopes() []scope {
	all := []scope{p.wholeScope()}
	for _, source := range p.sources {
		all = append(all, source.scope())
	}
	for _, st := range p.stations {
		all = append(all, st.scope())
	}
	return all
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
	period    *period
	span, end float64
	servers   float64 // of its first station; NaN if unlimited
	// systematic says that it is one of a list that goes evenly round a period.
	systematic bool
}

func (s scope) read(d *period) reading {
	r := reading{s.totals(d), d, d.End - d.Start, d.End, float64(s.stations[0].servers), false}
	if s.stations[0].Servers == Unlimited {
		r.servers = math.NaN()
	}
	return r
}

// each turns a sum over those who completed into their mean.
func (r reading) each(sum float64) float64 { return sum / float64(r.Completed) }

// histogram returns the times that a percentile is of.
func (r reading) histogram(p metric.Percentile) packed {
	own, whole := r.Sojourns, r.period.Total.Sojourns
	if p.OfWaiting() {
		own, whole = r.Waits, r.period.Total.Waits
	}
	if own.is(packedAsWhole) {
		return whole
	}
	return own
}

// batchValues reads a figure off each batch of a replication.
func (s scope) batchValues(r *Replication, value func(reading) float64) []float64 {
	values := make([]float64, len(r.data.Batches))
	for i := range values {
		values[i] = value(s.read(&r.data.Batches[i]))
	}
	return values
}

func percent(part, whole int64) float64 {
	if whole == 0 {
		return math.NaN()
	}
	return 100 * float64(part) / float64(whole)
}

// A gauge is the meter that a path names, with its scope.
type gauge struct {
	meter
	scope scope
}

// gauge knows a link's names too, and every percentile, whether or not the run measures it.
func (p *plan) gauge(path string) (gauge, error) {
	s, name, err := p.scopeOf(path)
	if err != nil {
		return gauge{}, err
	}
	meters := p.meters(s)
	if asked, ok := metric.ParsePercentile(name); ok {
		meters = append(meters, percentileMeter(metric.OfWait, asked.Percent),
			percentileMeter(metric.OfSojourn, asked.Percent))
	}
	var valid []string
	for _, m := range meters {
		if valid = append(valid, m.name); m.name == name {
			return gauge{m, s}, nil
		}
		if onLink, factor, ok := metric.OnLink(m.name); ok && onLink != m.name && s.onlyLinks() {
			if valid = append(valid, onLink); onLink == name {
				m.factor = factor
				return gauge{m, s}, nil
			}
		}
	}
	if name == metric.Utilization {
		return gauge{}, fmt.Errorf("utilization belongs to one station; name it, as in %s", s.stations[0].path(name))
	}
	return gauge{}, noSuchMetric(name, valid)
}

// noSuchMetric says how to have a metric measured, or else suggests the nearest name.
func noSuchMetric(name string, valid []string) error {
	if name == metric.ServiceLevelPercent {
		return fmt.Errorf("%s needs the time within which service should start; give Run.Within", name)
	}
	if _, ok := metric.ParsePercentile(name); !ok && likePercentile.MatchString(name) {
		return fmt.Errorf("there is no metric %q; a percentile is above 0 and below 100, "+
			"and is named as in wait_p95, sojourn_p99.9 or, on a link, delay_p95_ms", name)
	}
	return unknown("metric", name, valid)
}

var likePercentile = regexp.MustCompile(`_p[0-9.]`)

func (p *plan) scopeOf(path string) (s scope, name string, err error) {
	part, name := metric.Split(path)
	if name == path {
		return p.wholeScope(), path, nil
	}
	var valid []string
	for _, source := range p.sources {
		if valid = append(valid, "sources."+source.Name); valid[len(valid)-1] == part {
			return source.scope(), name, nil
		}
	}
	for _, st := range p.stations {
		if valid = append(valid, "stations."+st.Name); valid[len(valid)-1] == part {
			return st.scope(), name, nil
		}
	}
	return s, "", noSuchPart(path, part, valid)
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

// Values returns a metric of each of the scenario's replications by itself, or NaN where
// that is undefined. A bare name, such as "wait_mean", is from end to end;
// "stations.desk.wait_mean" and "sources.voice.wait_mean" are of a part.
// Their mean is not a [Result]'s figure, which pools the replications: see [Scenario.PseudoValues].
func (s *Scenario) Values(runs []*Replication, name string) ([]float64, error) {
	e, m, err := s.evidenceFor(runs, name)
	if err != nil {
		return nil, err
	}
	values := make([]float64, len(runs))
	for i, r := range e.runs {
		values[i] = m.value(r)
	}
	return values, nil
}

// PseudoValues returns a value for each replication, such that their mean is the metric of all the replications
// together, and their spread gives its error as that of independent values would. To compare two scenarios that were
// run on one seed, give [Interval] the differences of their pseudo-values. They are NaN if the metric is undefined.
func (s *Scenario) PseudoValues(runs []*Replication, name string) ([]float64, error) {
	e, m, err := s.evidenceFor(runs, name)
	if err != nil || len(runs) == 0 {
		return nil, err
	}
	return e.pseudoValues(m), nil
}

func (s *Scenario) evidenceFor(runs []*Replication, name string) (*evidence, meter, error) {
	p, err := s.layout()
	if err != nil {
		return nil, meter{}, err
	}
	g, err := p.gauge(name)
	if err := firstError(err, p.checkRuns(runs...)); err != nil {
		return nil, meter{}, err
	}
	return p.evidence(g.scope, runs, student{}), g.meter, nil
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
