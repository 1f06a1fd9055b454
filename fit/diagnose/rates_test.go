package diagnose

import (
	"math"
	"strings"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/testkit"
)

func described(t *testing.T, content string, o datasets.Options) *Description {
	t.Helper()
	data := testkit.Must(datasets.Read(t.Context(), strings.NewReader(content), "file", o))
	return testkit.Must(Describe(t.Context(), data, Options{}))
}

func wantPeaks(t *testing.T, got []Peak, want ...Peak) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("the peaks are %v, want %v", got, want)
	}
	for i, peak := range got {
		if peak.Window != want[i].Window || peak.At != want[i].At || math.Abs(peak.Rate/want[i].Rate-1) > 1e-9 {
			t.Errorf("a peak is %v, want %v", peak, want[i])
		}
	}
}

func TestRatesAndGroupsOfPacketsByHand(t *testing.T) {
	d := described(t, "time,bytes,who\n0,1000,a\n0.95,500,b\n1.0,1500,b\n1.5,250,b\n4,750,a\n",
		datasets.Options{By: "who"})
	testkit.Near(t, "mean", d.Rates.Mean, 8e-6*4000/4, 1e-12)
	wantPeaks(t, d.Rates.Peaks, Peak{0.1, 8e-6 * 2000 / 0.1, 0.95}, Peak{1, 8e-6 * 2250, 0.95})
	b := d.Groups[0]
	if len(d.Groups) != 2 || b.Name != "b" || b.Arrivals != 3 || b.Share != 0.6 || b.Bytes != 2250 || b.Max != 1500 {
		t.Errorf("the groups are %+v", d.Groups)
	}
	testkit.Near(t, "sd", b.SD, math.Sqrt((250*250+750*750+500*500)/2.0), 1e-12)
}

func TestServiceTimesHaveNoBitRate(t *testing.T) {
	for _, content := range []string{
		"time,size (ms)\n0,100\n1,200\n", "time,size\n0,2\n1,3\n", "time,size\n0,90.5\n1,80\n",
	} {
		if d := described(t, content, datasets.Options{}); d.Rates != nil {
			t.Errorf("%q has the rates %v", content, d.Rates)
		}
	}
}

func TestRatesOfCountersLeaveOutMissingTime(t *testing.T) {
	d := described(t, "time,MB\n0,3\n4,8\n8,2\n12,6\n40,1\n44,4\n", datasets.Options{Bytes: "MB"})
	testkit.Near(t, "mean", d.Rates.Mean, 8*24.0/24, 1e-12)
	// Ten seconds from 4 s hold 8 + 2 MB, and half of 6.
	wantPeaks(t, d.Rates.Peaks, Peak{4, 16, 4}, Peak{10, 8 * 13.0 / 10, 4})
	if d.Counters.Missing != 24 || d.Duration != 24 {
		t.Errorf("%v s are missing, and %v s measured", d.Counters.Missing, d.Duration)
	}
}
