package datasets

import "github.com/fitq/fitq/datasets/internal/reading"

// Counters are the bytes, and perhaps the packets, that were counted in each of a series of intervals,
// as a switch or a monitoring system reports them. They are never expanded into packets.
type Counters struct {
	Origin
	// Intervals are in order of time, and only those that were measured. Nothing is known of the time between them.
	Intervals []Interval
	// Step is the usual length of an interval, in seconds.
	Step float64
	// HasPackets is set if the packets were counted as well as the bytes.
	HasPackets bool
	// Cumulative is set if the file gave running totals. Wraps counts the times that one of 32 bits
	// ran over, and Resets the times that the totals started again, each of which loses an interval.
	Cumulative    bool
	Wraps, Resets int
	// Missing is the seconds, between the first interval and the last, that none covers.
	Missing float64
}

// An Interval is what was counted from Start, in seconds since the file's first row, for Length seconds.
type Interval struct {
	Start, Length  float64
	Bytes, Packets float64
}

// Kind returns KindCounters.
func (*Counters) Kind() Kind { return KindCounters }

// Total adds up the intervals. Its Length is the time that was measured.
func (c *Counters) Total() (total Interval) {
	for _, in := range c.Intervals {
		total.Length += in.Length
		total.Bytes += in.Bytes
		total.Packets += in.Packets
	}
	return total
}

func publishCounters(c *reading.Counters, origin Origin) *Counters {
	intervals := make([]Interval, len(c.Intervals))
	for i, in := range c.Intervals {
		intervals[i] = Interval(in)
	}
	return &Counters{
		Origin: origin, Intervals: intervals, Step: c.Step, HasPackets: c.HasPackets,
		Cumulative: c.Cumulative, Wraps: c.Wraps, Resets: c.Resets, Missing: c.Missing,
	}
}

// Rates returns the mean bit rate of each interval, in Mbit/s.
func (c *Counters) Rates() *Sample {
	rates := &Sample{Origin: Origin{Name: c.Name, Column: "bit rate (Mbps)"}, Values: make([]float64, len(c.Intervals))}
	for i, in := range c.Intervals {
		rates.Values[i] = 8e-6 * in.Bytes / in.Length
	}
	return rates
}
