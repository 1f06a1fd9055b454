package theory

import (
	"maps"
	"math"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/warn"
)

// A Result holds the long-run figures of a queue. One that its formula does not give is NaN.
type Result struct {
	Model       string `json:"model"`  // in Kendall's notation, as "M/M/2"
	Method      string `json:"method"` // the formula's name
	Approximate bool   `json:"approximate"`

	WaitMean    float64 `json:"wait_mean"` // the sojourn less the service
	SojournMean float64 `json:"sojourn_mean"`
	SojournP99  float64 `json:"sojourn_p99"`
	NumberMean  float64 `json:"number_mean"`
	QueueMean   float64 `json:"queue_mean"`
	Utilization float64 `json:"utilization"` // of each server
	Throughput  float64 `json:"throughput"`
	LossPercent float64 `json:"loss_percent"`
	// AbandonPercent is the share of all arrivals who give up waiting. It is in the JSON only if they may.
	AbandonPercent float64 `json:"-"`
	// WaitProbability is the share of the admitted customers who find every server busy.
	WaitProbability float64 `json:"wait_probability"`

	// Warnings say when the mean wait is infinite, and when no formula gives a figure that is wanted.
	Warnings []datasets.Warning `json:"-"`

	states  func() []float64
	laws    laws
	asked   map[string]float64 // figures beyond the fields, by their names
	classes []Result           // of a queue with priorities
}

// States returns the share of the time that 0, 1, 2, … customers are in the
// system, or nil if no formula gives it. For a queue with no limit the list
// ends once all but 1e-9 of the probability is in it, or sooner if that would
// take very long; what it lacks of 1 belongs to the states beyond.
func (r Result) States() []float64 {
	if r.states == nil {
		return nil
	}
	return r.states()
}

// Metrics returns the known figures under the names that a simulation
// gives them, and wait_probability.
func (r Result) Metrics() map[string]float64 {
	metrics := map[string]float64{
		metric.WaitMean:        r.WaitMean,
		metric.SojournMean:     r.SojournMean,
		metric.SojournP99:      r.SojournP99,
		metric.NumberMean:      r.NumberMean,
		metric.QueueMean:       r.QueueMean,
		metric.Utilization:     r.Utilization,
		metric.Throughput:      r.Throughput,
		metric.LossPercent:     r.LossPercent,
		metric.WaitProbability: r.WaitProbability,
	}
	maps.Copy(metrics, r.asked)
	maps.DeleteFunc(metrics, func(_ string, x float64) bool { return math.IsNaN(x) })
	return metrics
}

// withWarnings adds what a user must be told of the figures.
func (r Result) withWarnings() Result {
	if math.IsInf(r.SojournMean, 1) {
		r.Warnings = []datasets.Warning{datasets.Warnf(warn.HeavyTail,
			"the service times have an infinite variance, so the mean wait is infinite; "+
				"if real times have a bound, give it with truncated(of=…, max=…)")}
	}
	return r
}

// little completes a result from the rate of admitted customers and their
// mean wait and service, by Little's law (1961): number = rate × time.
func little(method string, throughput, wait, service float64, servers int) Result {
	r := Result{
		Method: method, WaitMean: wait, SojournMean: wait + service, SojournP99: math.NaN(),
		NumberMean: throughput * (wait + service), QueueMean: throughput * wait,
		Utilization: min(1, throughput*service/float64(servers)), Throughput: throughput,
		WaitProbability: math.NaN(),
	}
	if servers == Unlimited {
		r.Utilization = math.NaN()
	}
	return r
}

// fromStates derives a result from the state probabilities of a queue with a
// limit, which Poisson arrivals see as they are (Wolff, 1982).
func (q Queue) fromStates(method string, p []float64) Result {
	var admitted, delayed, waiting float64
	for n, share := range p {
		waiting += float64(max(0, n-q.Servers)) * share
		if n < q.Limit {
			admitted += share
			if n >= q.Servers {
				delayed += share
			}
		}
	}
	throughput := q.ArrivalRate * admitted
	r := little(method, throughput, waiting/throughput, q.Service.Mean(), q.Servers)
	r.LossPercent, r.WaitProbability = 100*p[q.Limit], delayed/admitted
	r.states = func() []float64 { return append([]float64(nil), p...) }
	return r
}
