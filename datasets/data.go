package datasets

import (
	"time"

	"github.com/fitq/fitq/internal/units"
)

// Kind tells the kinds of data apart.
type Kind string

// The kinds of data.
const (
	KindSample    Kind = "sample"
	KindHistogram Kind = "histogram"
	KindTrace     Kind = "trace"
	KindCounters  Kind = "counters"
)

// Data is a *Sample, a *Histogram, a *Trace or *Counters.
type Data interface {
	Kind() Kind
	// From says where the data came from and how it was read.
	From() Origin
}

// A Sample is values in their recorded order.
type Sample struct {
	Origin
	Values []float64
	// Counts says how often each value occurred. If it is set, the order of
	// Values means nothing; nil is once each.
	Counts []float64
	// Censored marks values that are only a lower bound; nil is none.
	Censored []bool
	// Bounds says where each value lies, and is nil unless Censored cannot say that. Where it is set,
	// Values has the middle of each range or its one finite end. [Sample.Range] reads either form.
	Bounds []Range
	// Weights says how much of the population each value stands for; nil is the same for all.
	// See [Sample.Frequencies].
	Weights []float64
	// Truncation, if set, is the only values that could be seen. Any others left no trace.
	Truncation *Range
	// Rounding is the way in which values were rounded, if they were. Empty is RoundNearest.
	Rounding string
	// Elapsed is set when each value is the time between two timestamps, so that both were rounded.
	Elapsed bool
	// Periods holds the index in Values at which each observation period after the first starts.
	Periods []int
	// Groups is nil unless Options.By was set.
	Groups *Groups
}

// Kind returns KindSample.
func (*Sample) Kind() Kind { return KindSample }

// A Bin counts the values in [Lower, Upper). An open end is infinite. A bin
// with Lower == Upper holds exactly that value, as a jump in a CDF table does.
type Bin struct {
	Lower, Upper float64
	Count        float64
	Mean         *float64 // of the values in the bin, if the file gives or implies it
}

// A Histogram is bins in rising order that do not overlap. There may be room between them.
type Histogram struct {
	Origin
	Bins []Bin
	// Mean is the exact mean of all the values, if the file gives it.
	Mean *float64
	// Shares is set when the counts are only proportions: the sample size is unknown.
	Shares bool
	// Truncation, if set, is the only values that could be counted.
	Truncation *Range
}

// Kind returns KindHistogram.
func (*Histogram) Kind() Kind { return KindHistogram }

// A Trace is arrivals in order of time. Its values, for fitting, are its gaps.
type Trace struct {
	Origin
	// Times are in seconds. With timestamps the first arrival is at 0; a trace
	// given as gaps has its first arrival one gap after 0. Each later
	// observation period starts at the time at which the one before it ended.
	Times []float64
	// Gaps are the seconds between arrivals, as exact as the file gave them.
	// With timestamps the first arrival of each period has no gap before it.
	Gaps []float64
	// Sizes has one entry an arrival, or is nil: bytes on a link, service time in a queue.
	Sizes []float64
	// SizeUnit is "B" or "s" if the file shows Sizes to be bytes or service times. Otherwise they may serve as either.
	SizeUnit string
	// Elapsed is set when each size is the time between two timestamps, so that both were rounded.
	Elapsed bool
	// Counted is set when the file gave the number of arrivals in each interval. All of them are then at its start.
	Counted bool
	// ServiceUnit is the time unit of Sizes when they are service times, such as "min". Empty is seconds.
	ServiceUnit string
	// Periods holds the index in Times at which each observation period after the first starts.
	Periods []int
	// Starts holds the timestamp of each period's first arrival, in the file's
	// own time zone, or is nil if the file has neither dates nor clock times.
	// A clock with no date falls on 1 January of year 1.
	Starts []time.Time
	// Groups is nil unless Options.By was set.
	Groups *Groups
}

// Kind returns KindTrace.
func (*Trace) Kind() Kind { return KindTrace }

// Stamped reports whether the trace was given as timestamps rather than as gaps.
func (t *Trace) Stamped() bool { return len(t.Gaps) < len(t.Times) }

// Services returns the sizes as service times, in seconds. It may return Sizes itself.
func (t *Trace) Services() []float64 {
	unit, known := units.Lookup(t.ServiceUnit)
	if !known || unit.Symbol == "s" || t.Sizes == nil {
		return t.Sizes
	}
	services := make([]float64, len(t.Sizes))
	for i, size := range t.Sizes {
		services[i] = unit.ToBase(size)
	}
	return services
}
