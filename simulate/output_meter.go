package simulate

import (
	"math"
	"slices"

	"github.com/fitq/fitq/internal/metric"
)

// A meter reads one metric, which is a sum per unit of something: the waits per customer served, the losses
// per arrival. Both add up over periods, and that is what lets replications be pooled.
type meter struct {
	name     string
	sum, per func(reading) float64
	factor   float64          // from that ratio to the metric's unit; 0 means 1
	share    bool             // the ratio cannot exceed 1
	applies  func(scope) bool // nil for every scope
	// grows says that the metric depends on the length of the period, so that batches say nothing of the whole.
	grows bool

	// possibleAt is set if the sum counts mishaps, such as losses, and says where one can happen.
	possibleAt func(*stationPlan) bool
	// spared says that the metric is the share of those who had no such mishap.
	spared bool

	// percentile is set if the metric is one. The sum is then each period's own, for those that have no histogram.
	percentile *metric.Percentile
}

// What a sum may be per.
func (r reading) once() float64      { return 1 }
func (r reading) seconds() float64   { return r.span }
func (r reading) arrivals() float64  { return float64(r.Arrived) }
func (r reading) served() float64    { return float64(r.Completed) }
func (r reading) anyServed() float64 { return float64(oneIf(r.Completed > 0)) }

// meters lists the metrics of a scope, with the percentiles and the service level that the run asks for.
func (p *plan) meters(s scope) []meter {
	all := slices.Concat(timeMeters(), flowMeters(), countMeters())
	for _, percent := range p.percentiles {
		all = append(all, percentileMeter(metric.OfWait, percent))
		if !slices.Contains(usualPercents, percent) {
			all = append(all, percentileMeter(metric.OfSojourn, percent))
		}
	}
	if p.run.Within != nil {
		all = append(all, meter{
			name: metric.ServiceLevelPercent, factor: 100, share: true,
			sum: func(r reading) float64 { return float64(r.Arrived - r.Prompt) }, per: reading.arrivals,
			possibleAt: (*stationPlan).mayKeepWaiting, spared: true,
		})
	}
	return slices.DeleteFunc(all, func(m meter) bool { return m.applies != nil && !m.applies(s) })
}

// timeMeters are of the times of those who were served.
func timeMeters() []meter {
	mean := func(name string, applies func(scope) bool, sum func(reading) float64) meter {
		return meter{name: name, sum: sum, per: reading.served, applies: applies}
	}
	hasServers := func(s scope) bool { return !s.onlyLinks() }
	all := []meter{
		mean(metric.WaitMean, nil, func(r reading) float64 { return r.Wait }),
		mean(metric.ServiceMean, hasServers, func(r reading) float64 { return r.Service }),
		mean(metric.TransmissionMean, scope.onlyLinks, func(r reading) float64 { return r.Service }),
		mean(metric.ProcessingMean, scope.hasFixedDelays, func(r reading) float64 { return r.Processing }),
		mean(metric.PropagationMean, scope.hasFixedDelays, func(r reading) float64 { return r.Propagation }),
		mean(metric.SojournMean, nil, func(r reading) float64 { return r.Sojourn }),
		{name: metric.SojournMax, sum: func(r reading) float64 { return r.Max }, per: reading.anyServed, grows: true},
	}
	for _, percent := range usualPercents {
		all = append(all, percentileMeter(metric.OfSojourn, percent))
	}
	return all
}

// usualPercents are the percentiles of the sojourn that every run gives.
var usualPercents = []float64{50, 99}

func percentileMeter(of string, percent float64) meter {
	p := metric.Percentile{Of: of, Percent: percent}
	name := p.Name()
	own := func(r reading) float64 {
		switch {
		case name == metric.SojournP50:
			return r.Median
		case name == metric.SojournP99:
			return r.P99
		case r.Completed == 0:
			return 0
		}
		return r.histogram(p).percentiles(percent)[0]
	}
	return meter{name: name, sum: own, per: reading.anyServed, percentile: &p}
}

// flowMeters are averages over time, and shares of the arrivals.
func flowMeters() []meter {
	return []meter{
		{name: metric.NumberMean, sum: func(r reading) float64 { return r.Present }, per: reading.seconds},
		{name: metric.QueueMean, sum: func(r reading) float64 { return r.Waiting }, per: reading.seconds},
		{
			name: metric.Utilization, share: true, applies: scope.oneStation,
			sum: func(r reading) float64 { return min(r.span, r.Busy/r.servers) }, per: reading.seconds,
		},
		{name: metric.Throughput, sum: reading.served, per: reading.seconds},
		{
			name: metric.ThroughputMbps, factor: 8 / 1e6, applies: scope.onlyLinks,
			sum: func(r reading) float64 { return r.Bytes }, per: reading.seconds,
		},
		{
			name: metric.LossPercent, factor: 100, share: true,
			sum: reading.losses, per: reading.arrivals, possibleAt: (*stationPlan).mayLose,
		},
		{
			name: metric.AbandonPercent, factor: 100, share: true,
			sum: reading.abandonments, per: reading.arrivals, possibleAt: (*stationPlan).mayBeAbandoned,
		},
	}
}

func (r reading) losses() float64       { return float64(r.Lost) }
func (r reading) abandonments() float64 { return float64(r.Abandoned) }

// countMeters are per replication.
func countMeters() []meter {
	count := func(name string, sum func(reading) float64, possibleAt func(*stationPlan) bool) meter {
		return meter{name: name, sum: sum, per: reading.once, grows: true, possibleAt: possibleAt}
	}
	return []meter{
		count(metric.Arrived, reading.arrivals, nil),
		count(metric.Completed, reading.served, nil),
		count(metric.Lost, reading.losses, (*stationPlan).mayLose),
		count(metric.Abandoned, reading.abandonments, (*stationPlan).mayBeAbandoned),
		count(metric.InSystem, func(r reading) float64 { return float64(r.InSystem) }, nil),
		count(metric.EndTime, func(r reading) float64 { return r.end }, nil),
	}
}

// value is the metric in one period alone. It is NaN where there is nothing for the sum to be per.
func (m meter) value(r reading) float64 {
	if per := m.per(r); per > 0 {
		return m.inUnit(m.sum(r) / per)
	}
	return math.NaN()
}

// inUnit turns the meter's ratio into the metric.
func (m meter) inUnit(ratio float64) float64 {
	if m.spared {
		ratio = 1 - ratio
	}
	return orOne(m.factor) * ratio
}
