package simulate

import (
	"math"
	"slices"
	"testing"

	"github.com/fitq/fitq/internal/testkit"
)

func TestThoseWhoAreNotServedStillTakeTime(t *testing.T) {
	// The first is sent over [0, 3) and lost to an error. The second waits over [1, 2) and gives up.
	r := simulated(t, oneStation(t, "error_rate: 1, patience: 1", "duration: 10", fixed("a", "0, 1", "3", "")))
	wantMeans(t, r.Stations["s"], 1e-12, figures{"utilization": 0.3, "queue_mean": 0.1, "number_mean": 0.4})
	testkit.Near(t, "the stays, for Little's law", r.Runs[0].data.Total.Stays, 4, 1e-12)
}

func TestALedgersPercentilesAreTheLeastValuesThatCoverTheirShare(t *testing.T) {
	// Of the sojourns 1, 2, … n, they are ⌈0.5 n⌉ and ⌈0.99 n⌉.
	for n, want := range map[int][2]float64{99: {50, 99}, 100: {50, 99}} {
		var l ledger
		for i := range n {
			l.complete(&delays{service: float64(i + 1)}, 0)
		}
		if got := l.balance(); [2]float64{got.Median, got.P99} != want {
			t.Errorf("of %d: %v and %v, want %v", n, got.Median, got.P99, want)
		}
	}
}

func TestMergedTalliesByHand(t *testing.T) {
	var upper, lower Tally
	for i := range 50 {
		lower.Add(float64(1 + i))
		upper.Add(float64(51 + i))
	}
	upper.Merge(&lower)
	testkit.Within(t, "min", upper.Min(), 1, 0)
	testkit.Within(t, "7th of 100", upper.Quantile(0.07), 7, 0) // though 0.07 × 100 rounds to above 7
}

func TestMSERIsNotMisledByAQuietEnd(t *testing.T) {
	// The means of 37 batches go 9, 11, 9, …, and the last three are 10. Those alone have no variance, but
	// they lie in the last tenth. Among the rest the score is least for all 40, at about 37/40².
	var series []float64
	for batch := range 37 {
		series = append(series, slices.Repeat([]float64{float64(9 + 2*(batch%2))}, 5)...)
	}
	series = append(series, slices.Repeat([]float64{10}, 15)...)
	if drop, settled := mser(series); drop != 0 || !settled {
		t.Errorf("drops %d, settled %v", drop, settled)
	}
}

func TestBatchesDivideWhatFollowsTheWarmupEqually(t *testing.T) {
	// Customer k leaves at k + 0.5, so three leave within the warm-up, and nine are left to share out.
	for run, want := range map[string][][2]float64{
		"duration: 16":  {{4, 8}, {8, 12}, {12, 16}},
		"customers: 12": {{4, 6.5}, {6.5, 9.5}, {9.5, 12.5}},
	} {
		r := simulated(t, oneStation(t, "", "warmup: 4, batches: 3, "+run, "{name: a, arrivals: 1, sizes: 0.5, to: s}"))
		var got [][2]float64
		for _, batch := range r.Runs[0].data.Batches {
			got = append(got, [2]float64{batch.Start, batch.End})
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: the batches are %v, want %v", run, got, want)
		}
	}
}

func TestIntervalOfBatchMeansByHand(t *testing.T) {
	// The batches are busy for 0.4, 0.5 and 0.6 of their time, so the standard error is 0.1/√3.
	// With 2 degrees of freedom, Student's quantile is (2p − 1)/√(2p(1 − p)).
	r := simulated(t, oneStation(t, "", "duration: 30, batches: 3", fixed("a", "1, 10, 10", "4, 5, 6", "")))
	reach := 0.95 / math.Sqrt(2*0.975*0.025) * 0.1 / math.Sqrt(3)
	testkit.Near(t, "low", r.Metrics["utilization"].Low, 0.5-reach, 1e-9)
	testkit.Near(t, "high", r.Metrics["utilization"].High, 0.5+reach, 1e-9)
}
