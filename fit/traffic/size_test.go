package traffic

import (
	"math"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/warn"
	"github.com/fitq/fitq/simulate/sizing"
	"github.com/fitq/fitq/simulate/study"
)

func aiming(target string) sizing.Options {
	return sizing.Options{Targets: []study.Target{testkit.Must(study.ParseTarget(target))}, Seed: 1}
}

// M/D/1 delays a packet by S + λS²/2(1 − λS), which is 1.5 S where λS is a half.
func TestSizeFitsTheDataAndKeepsTheirWarnings(t *testing.T) {
	trace := traceOf("exponential(rate=500)", "1000", 2000, 1)
	trace.Warnings = []datasets.Warning{datasets.Warnf(warn.Offload, "of the reader")}
	r := testkit.Must(Size(t.Context(), trace, aiming("delay_mean_ms<1.5")))
	testkit.Near(t, "capacity", r.Capacity, 8e6, 0.02)
	if r.Observed == nil || r.Observed.Arrivals != 2000 || r.Range[0] > 8e6/1.1 || r.Range[1] < 8e6*1.08 {
		t.Errorf("the range is %v, from %+v", r.Range, r.Observed)
	}
	if len(r.Warnings) == 0 || r.Warnings[0] != trace.Warnings[0] {
		t.Errorf("the warnings are %v", r.Warnings)
	}
}

func TestSizeChecksItsOptionsBeforeItFits(t *testing.T) {
	_, err := Size(t.Context(), &datasets.Trace{}, aiming("loss_percent<1"))
	testkit.Refuses(t, err, "Options.Buffer")
}

// The days have half and one and a half times the mean rate in turn, so ten have the squared coefficient 0.25·10/9.
func TestTheRangeOfADailyRateHoldsItsBusyDays(t *testing.T) {
	o := quickly(NHPP)
	o.Period, o.Step = day, day
	uneven := testkit.Must(Fit(t.Context(), o, traceOf("nhpp(rates=[0.005, 0.015], step=1d)", "1000", 8500, 1))).Model
	testkit.Near(t, "variation", uneven.Origin.Variation, math.Sqrt(math.Log1p(0.25*10/9)), 0.07)
	r := testkit.Must(sizing.Link(t.Context(), uneven, aiming("utilization<0.5")))
	if quiet, busy := 0.005*8000/0.5, 0.015*8000/0.5; r.Range[0] > quiet || r.Range[1] < busy {
		t.Errorf("the range %v leaves out a day's %v or %v", r.Range, quiet, busy)
	}
	even := testkit.Must(Fit(t.Context(), o, traceOf("exponential(rate=0.01)", "1000", 8500, 1))).Model
	if even.Origin.Variation != 0 {
		t.Errorf("Poisson days have the variation %v", even.Origin.Variation)
	}
}
