package generate

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/testkit"
)

func traceOfGaps(gaps, sizes []float64) *datasets.Trace {
	return &datasets.Trace{Gaps: gaps, Times: floats.CumSum(make([]float64, len(gaps)), gaps), Sizes: sizes}
}

func burstyTrace(n int) *datasets.Trace {
	const gaps = "onoff(on=pareto(shape=1.5, min=0.02), off=exponential(mean=0.2), gaps=exponential(rate=500))"
	return traceOfGaps(firstArrivals(trafficOf(gaps, "packet_mix()"), n, n))
}

// The next arrival is in the same block with the chance 1 − 1/length, and is otherwise independent.
func TestBlocksKeepCorrelationWithinABlock(t *testing.T) {
	gaps := valuesOf("gauss_markov(mean=10, sd=1, alpha=0.9)", 20_000)
	trace := traceOfGaps(gaps, floats.ScaleTo(make([]float64, len(gaps)), 2, gaps))
	for _, length := range []float64{1, 4, 100} {
		made, sizes := firstArrivals(testkit.Must(Blocks(trace, length)), 300_000, 1000)
		testkit.Near(t, "mean gap", stat.Mean(made, nil), stat.Mean(gaps, nil), 0.005)
		testkit.Within(t, "lag-1 correlation", lagged(made, 1), (1-1/length)*lagged(gaps, 1), 0.01)
		if floats.Scale(2, made); !slices.Equal(made, sizes) {
			t.Error("a gap was parted from its size")
		}
	}
}

func TestTraceModelsRefuseWhatCannotRepeat(t *testing.T) {
	still := traceOfGaps(make([]float64, 100), nil)
	_, err := Blocks(still, 10)
	testkit.Refuses(t, err, "at one instant")
	_, err = Cascade(t.Context(), still, 1, 1)
	testkit.Refuses(t, err, "at one instant")
	_, err = Blocks(burstyTrace(100), 0.5)
	testkit.Refuses(t, err, "length of a block")
}

func TestCascadeSurvivesItsFile(t *testing.T) {
	cascade := testkit.Must(Cascade(t.Context(), burstyTrace(500), 1, 0))
	back := testkit.Must(Unmarshal(testkit.Must(Model{Traffic: cascade}.Marshal()))).Traffic
	gaps, sizes := firstArrivals(cascade, 2100, 2100)
	backGaps, backSizes := firstArrivals(back, 2100, 7)
	if !slices.Equal(gaps, backGaps) || !slices.Equal(sizes, backSizes) {
		t.Error("the model that was read back, and drawn in other batches, gives other arrivals")
	}
}

func TestScaleDividesGapsAndKeepsSizes(t *testing.T) {
	trace := burstyTrace(200)
	for _, base := range []Traffic{
		trafficOf("gamma(shape=2, scale=1)", "packet_mix()"),
		testkit.Must(WholeBytes(trafficOf("mmpp(rates=[1, 9], generator=[[-1, 1], [1, -1]])",
			"exponential(mean=100)"))),
		testkit.Must(Replay(trace)),
		testkit.Must(Scale(testkit.Must(Blocks(trace, 20)), 3)),
	} {
		doubled := testkit.Must(Scale(base, 2))
		testkit.Near(t, "rate", doubled.Rate(), 2*base.Rate(), 1e-12)
		gaps, sizes := firstArrivals(base, 200, 50)
		quickGaps, quickSizes := firstArrivals(doubled, 200, 50)
		if floats.Scale(2, quickGaps); !floats.EqualApprox(gaps, quickGaps, 1e-12) || !slices.Equal(sizes, quickSizes) {
			t.Errorf("%s is not the same traffic in half the time", describe(doubled))
		}
	}
	_, err := Scale(testkit.Must(Replay(trace)), 0)
	testkit.Refuses(t, err, "factor above 0")
}

func TestScaleKeepsTheClockOfATimeVaryingRate(t *testing.T) {
	gaps, _, _ := Parts(testkit.Must(Scale(trafficOf("nhpp(rates=[0, 3], step=60)", "packet_mix()"), 2)))
	if got := gaps.Spec().String(); got != "nhpp(rates=[0, 6], step=60)" {
		t.Errorf("got %s", got)
	}
}
