package simulate

import (
	"context"
	"fmt"
	"maps"
	"math"
	"runtime"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// An Estimate is a figure of all the replications together, with its confidence interval.
// What is unknown is NaN.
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

// quantile is how many standard errors an interval from n values reaches. It is NaN for fewer than two.
func (s student) quantile(n int) float64 {
	if n < 2 || !(s.confidence > 0 && s.confidence < 1) {
		return math.NaN()
	}
	if _, known := s.quantiles[n]; !known {
		s.quantiles[n] = distuv.StudentsT{Sigma: 1, Nu: float64(n - 1)}.Quantile((1 + s.confidence) / 2)
	}
	return s.quantiles[n]
}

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
	mean, sd := stat.MeanStdDev(offsets, nil)
	half := s.quantile(len(offsets)) * sd / math.Sqrt(float64(len(offsets)))
	return Estimate{first + mean, first + mean - half, first + mean + half}
}

// Metrics are estimates by name, for which there are constants such as [MetricWaitMean]. Times are in seconds.
//
// Over the customers who were served: wait_mean, service_mean (on links,
// transmission_mean), processing_mean, propagation_mean, and their sum as
// sojourn_mean, sojourn_p50, sojourn_p99 and sojourn_max. Over time:
// number_mean, queue_mean, utilization, throughput and throughput_mbps. Over
// the arrivals: loss_percent and abandon_percent. The counts: arrived,
// completed, lost, abandoned and in_system, at end_time. Run.Percentiles adds
// such as wait_p95 and sojourn_p95, and Run.Within adds service_level_percent.
//
// Each is over all the replications together, but for the counts and sojourn_max, which are those of the average one.
// Where a loss or an abandonment is possible and none was seen, High is an upper bound.
type Metrics map[string]Estimate

// Lookup returns the metric of that name. Indexing gives zeros for a name that
// is misspelt or was not measured; Lookup gives an error that suggests the nearest.
func (m Metrics) Lookup(name string) (Estimate, error) {
	if e, ok := m[name]; ok {
		return e, nil
	}
	_, ofLinks := m[metric.ThroughputMbps]
	if e, ok := onLink(m, Estimate.times)[name]; ok && ofLinks {
		return e, nil
	}
	err := noSuchMetric(name, slices.Sorted(maps.Keys(m)))
	if p, ok := metric.ParsePercentile(name); ok {
		if _, measured := m[metric.Percentile{Of: metric.OfWait, Percent: p.Percent}.Name()]; !measured {
			err = fmt.Errorf("%s was not measured; ask for it with Run.Percentiles=%q", name, p.Number())
		}
	}
	return Estimate{math.NaN(), math.NaN(), math.NaN()}, err
}

func (e Estimate) times(factor float64) Estimate {
	return Estimate{factor * e.Mean, factor * e.Low, factor * e.High}
}

// onLink returns those of the figures that a lone link gives, under its names and in its units.
func onLink[V Estimate | float64](figures map[string]V, times func(V, float64) V) map[string]V {
	renamed := map[string]V{}
	for name, figure := range figures {
		if linkName, factor, ok := metric.OnLink(name); ok {
			renamed[linkName] = times(figure, factor)
		}
	}
	return renamed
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
	Length       Length  `json:"length"`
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
	part, name := metric.Split(path)
	if name == path {
		return r.Metrics.Lookup(path)
	}
	parts := map[string]Metrics{}
	for name, metrics := range r.Sources {
		parts["sources."+name] = metrics
	}
	for name, metrics := range r.Stations {
		parts["stations."+name] = metrics
	}
	if metrics, ok := parts[part]; ok {
		return metrics.Lookup(name)
	}
	return Estimate{math.NaN(), math.NaN(), math.NaN()}, noSuchPart(path, part, slices.Sorted(maps.Keys(parts)))
}

// Link returns the result of a lone link as such, with no sources or stations,
// and with the Metrics and their Theory under a link's names: loss_percent,
// delay_mean_ms, delay_p50_ms, delay_p99_ms, delay_max_ms, queueing_mean_ms,
// transmission_mean_ms, throughput_mbps, utilization, arrived and lost.
// Other percentiles become such as delay_p95_ms and queueing_p95_ms.
func (r *Result) Link() *Result {
	link := *r
	link.Metrics, link.Sources, link.Stations = onLink(r.Metrics, Estimate.times), nil, nil
	if t := r.Theory; t != nil {
		link.Theory = &Theory{Model: t.Model, Method: t.Method, Approximate: t.Approximate}
		link.Theory.Metrics = onLink(t.Metrics, func(x, factor float64) float64 { return factor * x })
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
	if p, err := s.withLength().compile(); err == nil {
		return p.run.Replications
	}
	return max(1, s.Run.Replications)
}

// Simulate settles the length and the warm-up, runs the replications through run, adds more
// if Run.Precision asks for them, and summarises them. If run is nil, they are
// run on every core of this machine. The result does not depend on that.
func (s *Scenario) Simulate(ctx context.Context, seed uint64, run Runner) (*Result, error) {
	if run == nil {
		run = Local(runtime.GOMAXPROCS(0), nil)
	}
	s = s.withLength()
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
	for wanted := p.run.Replications; wanted > len(runs); {
		more, err := run(ctx, s, seed, len(runs), wanted)
		if err := firstError(err, p.checkRuns(more...)); err != nil {
			return nil, err
		}
		if runs = append(runs, more...); len(runs) != wanted {
			return nil, fmt.Errorf("the runner gave %d replications in place of %d", len(runs), wanted)
		}
		var missed []datasets.Warning
		wanted, missed = p.enough(gauge, runs)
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

// enough returns how many replications the precision of a metric seems to need,
// given those so far, and a warning if it will not be met.
func (p *plan) enough(g gauge, runs []*Replication) (int, []datasets.Warning) {
	n, r := len(runs), p.run
	if r.Precision == 0 || !p.random {
		return n, nil
	}
	sofar := p.evidence(g.scope, runs, newStudent(r.Confidence))
	sofar.noiseOnly = true
	e := sofar.estimate(g.meter)
	reach := max(e.High-e.Mean, e.Mean-e.Low) / e.Mean
	switch {
	case n < leastForPrecision && n < r.MaxReplications:
		return min(defaultReplications, r.MaxReplications), nil
	case reach <= r.Precision:
		return n, nil
	case math.IsNaN(reach) || e.Mean == 0:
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
	var ofPercentiles []datasets.Warning
	estimate := func(s scope, where string) Metrics {
		e, estimates := p.evidence(s, runs, t), Metrics{}
		for _, m := range p.meters(s) {
			estimates[m.name] = e.estimate(m)
		}
		if ofPercentiles == nil {
			ofPercentiles = p.warnOfPercentiles(e, where)
		}
		return estimates
	}
	r := &Result{
		Metrics:      estimate(p.wholeScope(), ""),
		Sources:      map[string]Metrics{},
		Stations:     map[string]Metrics{},
		Replications: len(runs),
		Batches:      len(runs[0].data.Batches),
		Seed:         seed,
		Confidence:   p.run.Confidence,
		Warmup:       runs[0].data.Start,
		Runs:         runs,
	}
	for _, source := range p.sources {
		r.Sources[source.Name] = estimate(source.scope(), " of "+source.Name)
	}
	for _, st := range p.stations {
		r.Stations[st.Name] = estimate(st.scope(), " at "+st.Name)
	}
	r.Warnings = slices.Concat(r.Warnings, p.warnOfUnserved(runs), ofPercentiles)
	p.judge(r)
	r.Theory, _ = p.theory() // most scenarios have none, and that is no fault
	r.Sojourns, r.Timeline = pool(runs)
	return r, nil
}

// pool merges the details of the first replications, if they have them.
func pool(runs []*Replication) (*Tally, *Timeline) {
	sojourns, sum := &Tally{}, 0.0
	var timelines []*Timeline
	for _, r := range runs[:min(len(runs), maxDetailed)] {
		if r.data.Timeline == nil {
			return nil, nil
		}
		sojourns.addPacked(r.data.Total.Sojourns)
		sum += r.data.Total.Sojourn
		timelines = append(timelines, r.data.Timeline)
	}
	sojourns.sum = sum
	return sojourns, meanTimeline(timelines)
}
