package simulate

import (
	"context"
	"fmt"
	"maps"
	"math"
	"runtime"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// An Estimate is a mean with its confidence interval. What is unknown is NaN.
type Estimate struct {
	Mean float64 `json:"mean"`
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// Interval returns the mean of independent values and its Student-t interval,
// mean ± t·s/√n with n−1 degrees of freedom, which takes two or more. Values that are NaN are left out.
func Interval(values []float64, confidence float64) Estimate {
	return newStudent(confidence).interval(values)
}

// student remembers the quantiles of Student's t, which are slow to find, by the number of values.
type student struct {
	confidence float64
	quantiles  map[int]float64
}

func newStudent(confidence float64) student { return student{confidence, map[int]float64{}} }

func (s student) interval(values []float64) Estimate {
	// Offsets from the first value make the mean of equal values exact.
	offsets, first := make([]float64, 0, len(values)), math.NaN()
	for _, x := range values {
		if math.IsNaN(first) {
			first = x
		}
		if !math.IsNaN(x) {
			offsets = append(offsets, x-first)
		}
	}
	n := len(offsets)
	if n < 2 || !(s.confidence > 0 && s.confidence < 1) {
		return Estimate{first + stat.Mean(offsets, nil), math.NaN(), math.NaN()}
	}
	if _, known := s.quantiles[n]; !known {
		s.quantiles[n] = distuv.StudentsT{Sigma: 1, Nu: float64(n - 1)}.Quantile((1 + s.confidence) / 2)
	}
	mean, sd := stat.MeanStdDev(offsets, nil)
	half := s.quantiles[n] * sd / math.Sqrt(float64(n))
	return Estimate{first + mean, first + mean - half, first + mean + half}
}

// Metrics are estimates by name, for which there are constants such as [MetricWaitMean]. Times are in seconds.
//
// Over the customers who were served: wait_mean, service_mean (on links,
// transmission_mean), processing_mean, propagation_mean, and their sum as
// sojourn_mean, sojourn_p50, sojourn_p99 and sojourn_max. Over time:
// number_mean, queue_mean, utilization, throughput and throughput_mbps. Over
// the arrivals: loss_percent and abandon_percent. The counts: arrived,
// completed, lost, abandoned and in_system, at end_time.
type Metrics map[string]Estimate

// Lookup returns the metric of that name. Indexing gives zeros for a name that
// is misspelt or was not measured; Lookup gives an error that suggests the nearest.
func (m Metrics) Lookup(name string) (Estimate, error) {
	if e, ok := m[name]; ok {
		return e, nil
	}
	return Estimate{math.NaN(), math.NaN(), math.NaN()}, unknown("metric", name, slices.Sorted(maps.Keys(m)))
}

// A Result is what the replications of a scenario show together.
type Result struct {
	// Metrics, and those of each source, are from end to end.
	Metrics  Metrics            `json:"metrics"`
	Sources  map[string]Metrics `json:"sources,omitzero"`
	Stations map[string]Metrics `json:"stations,omitzero"`
	// Ranges is nil unless some traffic was fitted to a trace. In JSON, each range stands with its metric.
	Ranges Ranges `json:"-"`

	Replications int     `json:"replications"`
	Batches      int     `json:"batches,omitzero"`
	Seed         uint64  `json:"seed"`
	Confidence   float64 `json:"confidence"`
	Warmup       float64 `json:"warmup"`
	// Theory is nil if no closed form applies.
	Theory   *Theory            `json:"theory"`
	Warnings []datasets.Warning `json:"warnings"`

	Runs []*Replication `json:"-"`
	// Sojourns and Timeline pool the replications, up to the first 1,000. They are nil without Run.Detail.
	Sojourns *Tally    `json:"-"`
	Timeline *Timeline `json:"-"`
}

// Lookup is [Metrics.Lookup] for any part of the result. A bare name, such as "wait_mean",
// is from end to end; "stations.desk.wait_mean" and "sources.voice.wait_mean" are of a part.
func (r *Result) Lookup(path string) (Estimate, error) {
	dot := strings.LastIndexByte(path, '.')
	if dot < 0 {
		return r.Metrics.Lookup(path)
	}
	parts := map[string]Metrics{}
	for name, metrics := range r.Sources {
		parts["sources."+name] = metrics
	}
	for name, metrics := range r.Stations {
		parts["stations."+name] = metrics
	}
	if metrics, ok := parts[path[:dot]]; ok {
		return metrics.Lookup(path[dot+1:])
	}
	return Estimate{math.NaN(), math.NaN(), math.NaN()}, noSuchPart(path, path[:dot], slices.Sorted(maps.Keys(parts)))
}

// Link returns the result of a lone link as such, with no sources or stations,
// and with the Metrics and their Theory under a link's names: loss_percent,
// delay_mean_ms, delay_p50_ms, delay_p99_ms, delay_max_ms, queueing_mean_ms,
// transmission_mean_ms, throughput_mbps, utilization, arrived and lost.
func (r *Result) Link() *Result {
	link := *r
	link.Metrics, link.Sources, link.Stations = Metrics{}, nil, nil
	var exact map[string]float64
	if t := r.Theory; t != nil {
		exact = t.Metrics
		link.Theory = &Theory{Model: t.Model, Method: t.Method, Approximate: t.Approximate}
		link.Theory.Metrics = map[string]float64{}
	}
	for _, l := range linkNames() {
		if e, ok := r.Metrics[l.metric]; ok {
			link.Metrics[l.name] = Estimate{l.factor * e.Mean, l.factor * e.Low, l.factor * e.High}
		}
		if x, ok := exact[l.metric]; ok {
			link.Theory.Metrics[l.name] = l.factor * x
		}
	}
	return &link
}

// Random reports whether the seed makes any difference to a run.
func (s *Scenario) Random() bool {
	p, err := s.compile()
	return err != nil || p.random
}

// Replications is how many replications Simulate starts with.
func (s *Scenario) Replications() int {
	if p, err := s.compile(); err == nil {
		return p.run.Replications
	}
	return max(1, s.Run.Replications)
}

// Simulate settles the warm-up, runs the replications through run, adds more
// if Run.Precision asks for them, and summarises them. If run is nil, they are
// run on every core of this machine. The result does not depend on that.
func (s *Scenario) Simulate(ctx context.Context, seed uint64, run Runner) (*Result, error) {
	if run == nil {
		run = Local(runtime.GOMAXPROCS(0), nil)
	}
	p, err := s.runnable()
	if err != nil {
		return nil, err
	}
	gauge, err := p.gauge(p.run.Metric)
	if err != nil {
		return nil, s.locate(blame("run.metric", err))
	}
	s, warnings, err := s.Settle(ctx, seed, run)
	if err != nil {
		return nil, err
	}
	var runs []*Replication
	var values []float64
	for wanted := p.run.Replications; wanted > len(runs); {
		more, err := run(ctx, s, seed, len(runs), wanted)
		if err := firstError(err, p.checkRuns(more...)); err != nil {
			return nil, err
		}
		for _, r := range more {
			runs, values = append(runs, r), append(values, gauge(&r.data.period))
		}
		if len(runs) != wanted {
			return nil, fmt.Errorf("the runner gave %d replications in place of %d", len(runs), wanted)
		}
		var missed []datasets.Warning
		wanted, missed = p.enough(values)
		warnings = append(warnings, missed...)
	}
	result, err := s.summarize(seed, runs)
	if err != nil {
		return nil, err
	}
	result.Warnings = slices.Concat(s.warnOfUnusedMetric(), result.Warnings, warnings)
	if result.Ranges, err = s.ranges(ctx, seed, run, result); err != nil {
		return nil, err
	}
	return result, nil
}

// enough returns how many replications the precision seems to need, given the
// values of its metric so far, and a warning if it will not be met.
func (p *plan) enough(values []float64) (int, []datasets.Warning) {
	n, r := len(values), p.run
	if r.Precision == 0 || !p.random {
		return n, nil
	}
	e := Interval(values, r.Confidence)
	reach := (e.High - e.Mean) / math.Abs(e.Mean)
	switch {
	case n < leastForPrecision && n < r.MaxReplications:
		return min(defaultReplications, r.MaxReplications), nil
	case reach <= r.Precision:
		return n, nil
	case math.IsNaN(reach):
		return n, warnf(warn.Precision, "%s is 0 or undefined in the replications so far, "+
			"so no precision can be given; lengthen the runs", r.Metric)
	case n >= r.MaxReplications:
		return n, warnf(warn.Precision, "%s is known only to ±%s after the limit of %s replications; "+
			"lengthen the runs or raise Run.MaxReplications",
			r.Metric, units.Format(reach, units.Share), units.Count(r.MaxReplications))
	}
	// The half-width falls as 1/√n.
	excess := reach / r.Precision
	needed := math.Ceil(float64(n) * min(mostGrowth, max(leastGrowth, excess*excess)))
	return min(int(needed), r.MaxReplications), nil
}

// summarize estimates every metric from the replications.
func (s *Scenario) summarize(seed uint64, runs []*Replication) (*Result, error) {
	p, err := s.compile()
	if err != nil {
		return nil, err
	}
	t := newStudent(p.run.Confidence)
	r := &Result{
		Metrics:      p.wholeScope().estimate(runs, t),
		Sources:      map[string]Metrics{},
		Stations:     map[string]Metrics{},
		Replications: len(runs),
		Batches:      len(runs[0].data.Batches),
		Seed:         seed,
		Confidence:   p.run.Confidence,
		Warmup:       runs[0].data.Start,
		Warnings:     p.warnings(runs),
		Runs:         runs,
	}
	for _, source := range p.sources {
		r.Sources[source.Name] = source.scope().estimate(runs, t)
	}
	for _, st := range p.stations {
		r.Stations[st.Name] = st.scope().estimate(runs, t)
	}
	r.Theory, _ = p.theory() // most scenarios have none, and that is no fault
	r.Sojourns, r.Timeline = pool(runs)
	return r, nil
}

// estimate takes each metric's interval from the replications. With a single one it is the method
// of batch means: the batches give the width, which is laid about the figure of the whole run.
func (s scope) estimate(runs []*Replication, t student) Metrics {
	estimates := Metrics{}
	values := make([]float64, len(runs))
	for _, m := range s.metrics() {
		for i, r := range runs {
			values[i] = m.value(s.read(&r.data.period))
		}
		e := t.interval(values)
		if len(runs) == 1 && !m.grows {
			batches := t.interval(s.batchValues(runs[0], m.value))
			e.Low, e.High = e.Mean-(batches.Mean-batches.Low), e.Mean+(batches.High-batches.Mean)
		}
		estimates[m.name] = e
	}
	return estimates
}

func (s scope) batchValues(r *Replication, value func(reading) float64) []float64 {
	values := make([]float64, len(r.data.Batches))
	for i := range values {
		values[i] = value(s.read(&r.data.Batches[i]))
	}
	return values
}

// pool merges the details of the first replications, if they have them.
func pool(runs []*Replication) (*Tally, *Timeline) {
	sojourns := &Tally{}
	var timelines []*Timeline
	for _, r := range runs[:min(len(runs), maxDetailed)] {
		if r.data.Sojourns == nil || r.data.Timeline == nil {
			return nil, nil
		}
		sojourns.Merge(r.data.Sojourns.tally())
		timelines = append(timelines, r.data.Timeline)
	}
	return sojourns, meanTimeline(timelines)
}
