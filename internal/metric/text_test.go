package metric

import (
	"math"
	"testing"
)

func TestTextHasTheUnitThatReadsBest(t *testing.T) {
	for _, c := range []struct {
		path string
		x    float64
		want string
	}{
		{WaitMean, 0.002521, "2.521 ms"},
		{"stations.desk." + WaitMean, 600, "10 min"},
		{DelayMeanMs, 2500, "2.5 s"},
		{LossPercent, 1.5, "1.5%"},
		{Utilization, 0.8, "80%"},
		{ThroughputMbps, 0.25, "250 kbps"},
		{Throughput, 12345, "12345/s"},
		{Throughput, math.NaN(), "-"},
		{Arrived, 999.4, "999.4"},
		{Arrived, 1234566.7, "1,234,567"},
		{Arrived, 2e15, "2e15"},
		{"not_listed", 0.5, "0.5"},
	} {
		if got := Of(c.path).Text(c.x); got != c.want {
			t.Errorf("%s of %v is written %q, want %q", c.path, c.x, got, c.want)
		}
	}
}

func TestIntervalIsInTheUnitOfItsMean(t *testing.T) {
	for _, c := range []struct {
		name            string
		mean, low, high float64
		want            string
	}{
		{WaitMean, 0.0011, 0.0009, 0.0013, "0.9 to 1.3 ms"},
		{DelayMeanMs, 900, 700, 1100, "700 to 1100 ms"},
		{LossPercent, 2, 1.5, 2.5, "1.5 to 2.5%"},
		{Throughput, 5, 4, 6, "4 to 6/s"},
		{Arrived, 1000, 899.6, 1100.4, "900 to 1,100"},
		{WaitMean, 1, math.NaN(), math.NaN(), ""},
	} {
		if got := Of(c.name).Interval(c.mean, c.low, c.high); got != c.want {
			t.Errorf("%s from %v to %v is written %q, want %q", c.name, c.low, c.high, got, c.want)
		}
	}
}
