package simulate

import "github.com/fitq/fitq/internal/metric"

// The names of the [Metrics]. Those that end in Ms are a link's, from [Result.Link],
// and only a [Theory] has MetricWaitProbability.
const (
	MetricDelayMeanMs         = metric.DelayMeanMs
	MetricQueueingMeanMs      = metric.QueueingMeanMs
	MetricTransmissionMeanMs  = metric.TransmissionMeanMs
	MetricDelayP50Ms          = metric.DelayP50Ms
	MetricDelayP99Ms          = metric.DelayP99Ms
	MetricDelayMaxMs          = metric.DelayMaxMs
	MetricWaitMean            = metric.WaitMean
	MetricServiceMean         = metric.ServiceMean
	MetricTransmissionMean    = metric.TransmissionMean
	MetricProcessingMean      = metric.ProcessingMean
	MetricPropagationMean     = metric.PropagationMean
	MetricSojournMean         = metric.SojournMean
	MetricSojournP50          = metric.SojournP50
	MetricSojournP99          = metric.SojournP99
	MetricSojournMax          = metric.SojournMax
	MetricNumberMean          = metric.NumberMean
	MetricQueueMean           = metric.QueueMean
	MetricLossPercent         = metric.LossPercent
	MetricAbandonPercent      = metric.AbandonPercent
	MetricServiceLevelPercent = metric.ServiceLevelPercent
	MetricUtilization         = metric.Utilization
	MetricThroughput          = metric.Throughput
	MetricThroughputMbps      = metric.ThroughputMbps
	MetricArrived             = metric.Arrived
	MetricCompleted           = metric.Completed
	MetricLost                = metric.Lost
	MetricAbandoned           = metric.Abandoned
	MetricInSystem            = metric.InSystem
	MetricEndTime             = metric.EndTime
	MetricWaitProbability     = metric.WaitProbability
)
