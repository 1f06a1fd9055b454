// Package metric lists every figure that a simulation or a formula gives, once,
// with its unit and its label. Package simulate offers each name to users.
package metric

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/fitq/fitq/internal/units"
)

// The names, as they stand in results and on the command line.
const (
	DelayMeanMs         = "delay_mean_ms"
	QueueingMeanMs      = "queueing_mean_ms"
	TransmissionMeanMs  = "transmission_mean_ms"
	DelayP50Ms          = "delay_p50_ms"
	DelayP99Ms          = "delay_p99_ms"
	DelayMaxMs          = "delay_max_ms"
	WaitMean            = "wait_mean"
	ServiceMean         = "service_mean"
	TransmissionMean    = "transmission_mean"
	ProcessingMean      = "processing_mean"
	PropagationMean     = "propagation_mean"
	SojournMean         = "sojourn_mean"
	SojournP50          = "sojourn_p50"
	SojournP99          = "sojourn_p99"
	SojournMax          = "sojourn_max"
	NumberMean          = "number_mean"
	QueueMean           = "queue_mean"
	LossPercent         = "loss_percent"
	AbandonPercent      = "abandon_percent"
	ServiceLevelPercent = "service_level_percent"
	Utilization         = "utilization"
	Throughput          = "throughput"
	ThroughputMbps      = "throughput_mbps"
	Arrived             = "arrived"
	Completed           = "completed"
	Lost                = "lost"
	Abandoned           = "abandoned"
	InSystem            = "in_system"
	EndTime             = "end_time"

	// WaitProbability is the chance of finding every server busy. Only formulas give it.
	WaitProbability = "wait_probability"
)

// An Info says what a metric measures.
type Info struct {
	Name      string
	Label     string // in plain words: "mean wait"
	Dimension units.Dimension
	Factor    float64 // from the metric's own unit to the dimension's base
	Suffix    string
}

// All lists the metrics in the order in which they are shown.
func All() []Info {
	return []Info{
		{DelayMeanMs, "mean delay", units.Time, 1e-3, ""},
		{QueueingMeanMs, "mean queueing", units.Time, 1e-3, ""},
		{TransmissionMeanMs, "mean transmission", units.Time, 1e-3, ""},
		{DelayP50Ms, "median delay", units.Time, 1e-3, ""},
		{DelayP99Ms, "99th-percentile delay", units.Time, 1e-3, ""},
		{DelayMaxMs, "longest delay", units.Time, 1e-3, ""},
		{WaitMean, "mean wait", units.Time, 1, ""},
		{ServiceMean, "mean service", units.Time, 1, ""},
		{TransmissionMean, "mean transmission", units.Time, 1, ""},
		{ProcessingMean, "mean processing", units.Time, 1, ""},
		{PropagationMean, "mean propagation", units.Time, 1, ""},
		{SojournMean, "mean sojourn", units.Time, 1, ""},
		{SojournP50, "median sojourn", units.Time, 1, ""},
		{SojournP99, "99th-percentile sojourn", units.Time, 1, ""},
		{SojournMax, "longest sojourn", units.Time, 1, ""},
		{NumberMean, "mean number present", units.Plain, 1, ""},
		{QueueMean, "mean number waiting", units.Plain, 1, ""},
		{LossPercent, "loss", units.Share, 0.01, ""},
		{AbandonPercent, "abandonment", units.Share, 0.01, ""},
		{ServiceLevelPercent, "service level", units.Share, 0.01, ""},
		{Utilization, "utilization", units.Share, 1, ""},
		{Throughput, "throughput", units.Plain, 1, "/s"},
		{ThroughputMbps, "bit rate carried", units.BitRate, 1e6, ""},
		{Arrived, "arrived", units.Plain, 1, ""},
		{Completed, "served", units.Plain, 1, ""},
		{Lost, "lost", units.Plain, 1, ""},
		{Abandoned, "gave up", units.Plain, 1, ""},
		{InSystem, "present at the end", units.Plain, 1, ""},
		{EndTime, "end of the run", units.Time, 1, ""},
		{WaitProbability, "chance of waiting", units.Share, 1, ""},
	}
}

// Split divides a path such as "stations.desk.wait_p99.9" into its part, which may be empty, and the metric's name.
func Split(path string) (part, name string) {
	end := len(path)
	if at := decimals.FindStringIndex(path); at != nil {
		end = at[0]
	}
	dot := strings.LastIndexByte(path[:end], '.')
	return path[:max(0, dot)], path[dot+1:]
}

// decimals matches the end of a percentile's name, if it has a dot of its own.
var decimals = regexp.MustCompile(`_p\d*\.\d+(_ms)?$`)

// Find describes a metric, whose name may start with the path of a source or a station, if there is such a one.
func Find(path string) (Info, bool) {
	all := All()
	_, name := Split(path)
	if i := slices.IndexFunc(all, func(m Info) bool { return m.Name == name }); i >= 0 {
		return all[i], true
	}
	if p, ok := ParsePercentile(name); ok {
		return p.info(), true
	}
	return Info{name, strings.ReplaceAll(name, "_", " "), units.Plain, 1, ""}, false
}

// Of is Find for a name that has been checked.
func Of(path string) Info {
	info, _ := Find(path)
	return info
}

// Among lists the metrics that figures has, in the order in which they are shown.
// The percentiles of a time stand together, in rising order.
func Among[V any](figures map[string]V) (shown []Info) {
	var percentiles []Percentile
	for name := range figures {
		if p, ok := ParsePercentile(name); ok {
			percentiles = append(percentiles, p)
		}
	}
	slices.SortFunc(percentiles, func(a, b Percentile) int { return cmp.Compare(a.Percent, b.Percent) })
	follows := map[string]string{
		OfWait: WaitMean, OfSojourn: SojournMean, OfQueueing: QueueingMeanMs, OfDelay: TransmissionMeanMs,
	}
	for _, info := range All() {
		_, given := figures[info.Name]
		if _, isPercentile := ParsePercentile(info.Name); given && !isPercentile {
			shown = append(shown, info)
		}
		for _, p := range percentiles {
			if follows[p.Of] == info.Name {
				shown = append(shown, p.info())
			}
		}
	}
	return shown
}
