package generate

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/warn"
)

// countersOf has intervals of one length. packets may be nil.
func countersOf(step float64, bytes, packets []float64) *datasets.Counters {
	c := &datasets.Counters{Step: step, HasPackets: packets != nil}
	for i, b := range bytes {
		in := datasets.Interval{Start: float64(i) * step, Length: step, Bytes: b}
		if packets != nil {
			in.Packets = packets[i]
		}
		c.Intervals = append(c.Intervals, in)
	}
	return c
}

func followed(t *testing.T, c *datasets.Counters, like Model) Traffic {
	t.Helper()
	traffic, _, err := Counters(c, like)
	if err != nil {
		t.Fatal(err)
	}
	return traffic
}

// recount makes counters of a run again.
func recount(source Source, step float64, n int) (bytes, packets []float64) {
	bytes, packets = make([]float64, n), make([]float64, n)
	gaps, sizes := make([]float64, 256), make([]float64, 256)
	for now := 0.0; ; {
		source.Fill(gaps, sizes)
		for i, gap := range gaps {
			if now += gap; now >= step*float64(n) {
				return bytes, packets
			}
			bytes[int(now/step)] += sizes[i]
			packets[int(now/step)]++
		}
	}
}

func TestCountersGetBackWhatWasCounted(t *testing.T) {
	// The means are 800, none, 100, 9,000 (beyond the mix), 40 (below it) and 1,400 bytes.
	bytes, packets := []float64{8e5, 0, 3e4, 9e4, 400, 7e6}, []float64{1000, 0, 300, 10, 10, 5000}
	for _, counted := range [][]float64{packets, nil} {
		traffic := followed(t, countersOf(2, bytes, counted), Model{})
		testkit.Near(t, "bytes a second", traffic.Rate()*traffic.MeanSize(), floats.Sum(bytes)/12, 1e-12)
		gotBytes, gotPackets := recount(traffic.Source(dist.NewStream(1, 0, "test")), 2, 12)
		for i := range gotBytes {
			if math.Abs(gotBytes[i]-bytes[i%6]) > 2*1518 || (counted != nil && gotPackets[i] != packets[i%6]) {
				t.Errorf("interval %d has %v bytes in %v packets", i, gotBytes[i], gotPackets[i])
			}
		}
	}
}

func TestOtherSizesKeepTheBytesOfCounters(t *testing.T) {
	traffic := testkit.Must(Scale(followed(t, countersOf(1, []float64{4e5}, []float64{1000}), Model{}), 2))
	traffic = testkit.Must(WithSizes(traffic, testkit.Must(dist.Discrete([]float64{100, 1100}, []float64{1, 1}))))
	gaps, sizes := make([]float64, 1000), make([]float64, 1000)
	traffic.Source(dist.NewStream(1, 0, "test")).Fill(gaps, sizes)
	// A mean of 400 bytes takes 300 of 1,100 and 700 of 100.
	if large := floats.Count(func(x float64) bool { return x == 1100 }, sizes); large < 299 || large > 301 {
		t.Errorf("%d packets are large", large)
	}
	if scales := TimeScalesOf(traffic); scales.Interval != 0.5 || scales.Period != 0.5 {
		t.Errorf("the time scales are %+v", scales)
	}
}

func TestABusyDayIsJoinedAnywhereWithoutItsPackets(t *testing.T) {
	bytes := slices.Repeat([]float64{1e9 * 300}, 288) // 8 Gbit/s
	bytes[144] /= 10
	traffic := followed(t, countersOf(300, bytes, nil), Model{})
	for share, want := range map[float64]float64{0.25: 1e9, 0.501: 1e8, 0.9999: 1e9} {
		got, _ := recount(SourceAt(traffic, dist.NewStream(1, 0, "test"), share), 0.1, 1)
		testkit.Near(t, "bytes in 100 ms", got[0], want/10, 0.3)
	}
}

func TestACaptureShowsHowPacketsBunch(t *testing.T) {
	const n = 4000
	c := countersOf(1, slices.Repeat([]float64{1e6}, 20), slices.Repeat([]float64{1000}, 20))
	busiest := func(gap func(i int) float64) float64 {
		trace := &datasets.Trace{Times: make([]float64, n), Sizes: slices.Repeat([]float64{1000}, n)}
		for i := range n {
			trace.Gaps = append(trace.Gaps, gap(i))
		}
		like := Model{Traffic: testkit.Must(Replay(trace))}
		_, packets := recount(followed(t, c, like).Source(dist.NewStream(1, 0, "test")), 1.0/64, 20*64)
		return slices.Max(packets)
	}
	if paced := busiest(func(int) float64 { return 1e-3 }); paced > 19 {
		t.Errorf("paced packets come up to %v in 1/64 s, where the capture has 16", paced)
	}
	bursts := busiest(func(i int) float64 {
		if i%250 == 0 {
			return 0.25 - 249e-5
		}
		return 1e-5
	})
	if bursts < 200 || bursts > 300 {
		t.Errorf("bursts of 250 packets come as up to %v", bursts)
	}
}

func TestALongSeriesKeepsItsBytesAndItsPeakIn64KiB(t *testing.T) {
	const n, peakAt = 40_000, 12_345
	bytes, stream := make([]float64, n), dist.NewStream(1, 0, "series")
	for i := range bytes {
		bytes[i] = math.Round(5000 + 10_000*stream.Float64())
	}
	bytes[peakAt] = 1e6
	traffic, warnings, err := Counters(countersOf(1, bytes, nil), Model{})
	if err != nil || !datasets.Warned(warnings, warn.Merged) {
		t.Fatalf("got %v and %v", warnings, err)
	}
	file := testkit.Must(Model{Traffic: traffic}.Marshal())
	if len(file) >= 64<<10 {
		t.Errorf("the file has %d bytes", len(file))
	}
	got, _ := recount(testkit.Must(Unmarshal(file)).Traffic.Source(stream), 1, n)
	testkit.Near(t, "all the bytes", floats.Sum(got), floats.Sum(bytes), 1e-4)
	testkit.Near(t, "the peak", got[peakAt], 1e6, 0.01)
}

func TestCountersThatGiveNoModel(t *testing.T) {
	for name, c := range map[string]*datasets.Counters{
		"none": countersOf(1, nil, nil), "idle": countersOf(1, []float64{0, 0}, nil),
		"negative": countersOf(1, []float64{-1}, nil), "no time": countersOf(0, []float64{1}, nil),
		"too many": countersOf(1, []float64{1e300}, nil), "not a number": countersOf(1, []float64{math.NaN()}, nil),
	} {
		if _, _, err := Counters(c, Model{}); err == nil {
			t.Errorf("%s: there is no error", name)
		}
	}
}
