package generate

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/testkit"
)

// trafficOf is independent traffic. sizes may be empty.
func trafficOf(gaps, sizes string) Traffic {
	if sizes == "" {
		return testkit.Must(mustParse(gaps).Arrivals(nil))
	}
	return testkit.Must(mustParse(gaps).Arrivals(mustParse(sizes).Process))
}

// firstArrivals draws up to n, step at a time.
func firstArrivals(t Traffic, n, step int) (gaps, sizes []float64) {
	gaps, sizes = make([]float64, n), make([]float64, n)
	source, filled := t.Source(dist.NewStream(7, 0, "test")), 0
	for at := 0; at < n; at += step {
		filled += source.Fill(gaps[at:min(n, at+step)], sizes[at:min(n, at+step)])
	}
	return gaps[:filled], sizes[:filled]
}

// stampedTrace has two periods, and gaps more exact than the differences of its times.
func stampedTrace() *datasets.Trace {
	return &datasets.Trace{
		Times: []float64{0, 0.1, 0.3, 0.3, 1}, Gaps: []float64{0.1, 0.2, 0.7}, Periods: []int{3},
		Sizes: []float64{64, 1500, 0.2, 99.5, 0},
	}
}

func TestGapsAndSizesHaveTheirOwnStreams(t *testing.T) {
	const law = "exponential(mean=1)"
	gaps, sizes := firstArrivals(trafficOf(law, law), 10000, 10000)
	alone, _ := firstArrivals(trafficOf(law, ""), 10000, 7)
	_, beside := firstArrivals(trafficOf("gamma(shape=3, scale=1)", law), 10000, 1)
	if !slices.Equal(gaps, alone) || !slices.Equal(sizes, beside) {
		t.Error("changing the gaps, the sizes or the batches disturbed the other draws")
	}
	testkit.Within(t, "correlation", stat.Correlation(gaps, sizes, nil), 0, 0.04)
}

func TestReplay(t *testing.T) {
	replay := testkit.Must(Replay(stampedTrace()))
	gaps, sizes := firstArrivals(replay, 100, 2)
	if !slices.Equal(gaps, []float64{0, 0.1, 0.2, 0, 0.7}) || !slices.Equal(sizes, stampedTrace().Sizes) {
		t.Errorf("replayed %v and %v", gaps, sizes)
	}
	testkit.Near(t, "rate", replay.Rate(), 5, 1e-15)
	testkit.Near(t, "mean size", replay.MeanSize(), 1663.7/5, 1e-15)
	if n, ends := Length(replay); n != 5 || !ends || Random(replay) || Kind(replay) != "replay" {
		t.Errorf("a replay has the length %d, %v", n, ends)
	}

	unsized := testkit.Must(Replay(&datasets.Trace{Times: []float64{2, 5}, Gaps: []float64{2, 3}}))
	if gaps, _ := firstArrivals(unsized, 9, 9); !slices.Equal(gaps, []float64{2, 3}) ||
		!math.IsNaN(unsized.MeanSize()) {
		t.Errorf("a trace of gaps is replayed as %v", gaps)
	}
	sized := testkit.Must(WithSizes(unsized, mustParse("40").Process))
	if _, sizes := firstArrivals(sized, 9, 9); !slices.Equal(sizes, []float64{40, 40}) || Random(sized) {
		t.Errorf("the sizes given to a replay are %v", sizes)
	}
}

func TestReplayRefusals(t *testing.T) {
	refusal := func(trace datasets.Trace) error {
		_, err := Replay(&trace)
		return err
	}
	testkit.Refuses(t, refusal(datasets.Trace{}), "no arrivals")
	testkit.Refuses(t, refusal(datasets.Trace{Times: []float64{0, 2, 1}}), "arrival 3", "negative gap")
	testkit.Refuses(t, refusal(datasets.Trace{Times: []float64{0, 1}, Sizes: []float64{1, -5}}), "arrival 2",
		"negative size -5")
	testkit.Refuses(t, refusal(datasets.Trace{Times: []float64{0, 1}, Sizes: []float64{1}}), "2 arrivals but 1 sizes")
	testkit.Refuses(t, refusal(datasets.Trace{Times: []float64{0, math.NaN()}}), "finite")
}

func TestWholeBytes(t *testing.T) {
	if _, sizes := firstArrivals(testkit.Must(WholeBytes(testkit.Must(Replay(stampedTrace())))), 9,
		9); !slices.Equal(sizes, []float64{64, 1500, 1, 100, 0}) {
		t.Errorf("rounded to %v", sizes)
	}
	for sizes, mean := range map[string]float64{
		"99.5":                      100,
		"uniform(min=0, max=2)":     1.25, // three quarters become 1
		"exponential(mean=2)":       1 + math.Exp(-0.75)/(1-math.Exp(-0.5)),
		"pareto(shape=1.5, min=50)": 150,
	} {
		whole := testkit.Must(WholeBytes(trafficOf("1", sizes)))
		testkit.Near(t, sizes, whole.MeanSize(), mean, 1e-9)
		if _, drawn := firstArrivals(whole, 1000, 30); !allWhole(drawn) || slices.Min(drawn) < 1 {
			t.Errorf("%s is not rounded", sizes)
		}
	}
	if Kind(testkit.Must(WholeBytes(trafficOf("1", "packet_mix()")))) != "independent" {
		t.Error("whole sizes need no rounding")
	}
	_, err := WholeBytes(trafficOf("1", ""))
	testkit.Refuses(t, err, "no sizes")
}

// The chance of a normal value 6 standard deviations below its mean is 9.87e-10, and at 5.99 it is 1.05e-9.
func TestNegativeValues(t *testing.T) {
	for _, text := range []string{"normal(mean=6, sd=1)", "gauss_markov(mean=6, sd=1, alpha=0.5) * 1ms"} {
		if low, _ := testkit.Must(mustParse(text).Gaps()).Support(); low != 0 {
			t.Errorf("%s starts at %v", text, low)
		}
	}
	for text, words := range map[string][]string{
		"normal(mean=5.99, sd=1)": {"negative gaps", "1.049e-9",
			"truncated(of=normal(mean=5.99, sd=1), min=0)"},
		"sequence(values=[1, -1, 5])":           {"negative"},
		"gauss_markov(mean=1, sd=1, alpha=0.5)": {"negative", "0.1587"},
		"-1":                                    {"negative"},
		"0":                                     {"never advance"},
		"bernoulli(p=0)":                        {"never advance"},
	} {
		_, err := mustParse(text).Arrivals(nil)
		testkit.Refuses(t, err, words...)
	}
	_, err := mustParse("1").Arrivals(mustParse("uniform(min=-1, max=9)").Process)
	testkit.Refuses(t, err, "negative sizes", "0.1")
}

func TestModelUnits(t *testing.T) {
	m := Model{Process: mustParse("exponential(mean=2)").Process, Unit: "min"}
	testkit.Near(t, "mean", testkit.Must(m.Durations("service times")).Mean(), 120, 1e-15)
	testkit.Near(t, "rate", testkit.Must(m.Arrivals(nil)).Rate(), 1.0/120, 1e-15)
	_, err := m.Bytes()
	testkit.Refuses(t, err, "times", "bytes")
	_, err = Model{Traffic: trafficOf("1", "2")}.Seconds()
	testkit.Refuses(t, err, "traffic model")
}

func TestMarginal(t *testing.T) {
	law, warnings, _ := mustParse("nhpp(rates=[4], step=1s)").Marginal()
	testkit.Near(t, "median gap of Poisson arrivals", law.Quantile(0.5), math.Ln2/4, 0.01)
	if len(warnings) != 1 {
		t.Errorf("an estimate must say that it is one: %v", warnings)
	}
	replay := Model{Traffic: testkit.Must(Replay(stampedTrace()))}
	law, warnings, _ = replay.SizeMarginal()
	if law.CDF(64) != 0.6 || warnings != nil {
		t.Errorf("three of five recorded sizes are at most 64, not %v; %v", law.CDF(64), warnings)
	}
}

func TestSizeUnits(t *testing.T) {
	m := Model{Process: mustParse("2").Process, Unit: "kB"}
	testkit.Near(t, "mean", testkit.Must(m.Bytes()).Mean(), 2000, 0)
	_, err := m.Arrivals(nil)
	testkit.Refuses(t, err, "sizes", "gaps")
}

func TestAnyTrafficLendsItsSizes(t *testing.T) {
	replay := testkit.Must(Replay(&datasets.Trace{Times: []float64{0, 1, 2, 3}, Sizes: []float64{64, 1500, 64, 64}}))
	testkit.Near(t, "share of small packets",
		testkit.Must(Model{Traffic: replay}.Bytes()).(dist.Distribution).CDF(64), 0.75, 1e-15)
	_, err := Model{Traffic: trafficOf("1", "")}.Bytes()
	testkit.Refuses(t, err, "sizes")
}

func TestServices(t *testing.T) {
	replay := testkit.Must(Replay(&datasets.Trace{Times: []float64{0, 1}, Sizes: []float64{9, 9}}))
	for _, traffic := range []Traffic{replay, testkit.Must(Scale(replay, 2)), trafficOf("1", "9")} {
		converted := testkit.Must(Model{Traffic: traffic, ServiceUnit: "ms"}.Services())
		if _, sizes := firstArrivals(converted, 2, 2); !slices.Equal(sizes, []float64{0.009, 0.009}) ||
			converted.MeanSize() != 0.009 {
			t.Errorf("9 ms in %s traffic becomes %v", Kind(traffic), sizes)
		}
	}
}
