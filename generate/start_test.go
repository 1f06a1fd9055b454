package generate

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/warn"
)

// before counts the arrivals of source before a time, and adds up their sizes.
func before(source Source, time float64) (count, total float64) {
	gap, size := make([]float64, 1), make([]float64, 1)
	for source.Fill(gap, size) == 1 {
		if time -= gap[0]; time <= 0 {
			break
		}
		count, total = count+1, total+size[0]
	}
	return count, total
}

// expectMean fails unless draws average to want, within four standard errors.
func expectMean(t *testing.T, what string, draws []float64, want float64) {
	t.Helper()
	mean, sd := stat.MeanStdDev(draws, nil)
	if math.Abs(mean-want) > 4*sd/math.Sqrt(float64(len(draws)))+1e-9*want {
		t.Errorf("%s is %v on average, want %v", what, mean, want)
	}
}

// Traffic is in its long-run state only if the mean count in any time from the start is its rate times that time.
func TestUsersSendAtTheirLongRunRateFromTheStart(t *testing.T) {
	trace := &datasets.Trace{Gaps: []float64{0.1, 0.1, 0, 5, 0.3}, Sizes: []float64{1, 2, 3, 40, 5}}
	all := []Traffic{
		testkit.Must(Replay(trace)),
		testkit.Must(Blocks(trace, 3)),
		trafficOf("1", "sequence(values=[90, 1, 1, 1, 1])"),
		trafficOf("exponential(mean=1)", "sequence(values=[90, 1, 1, 1, 1])"),
		trafficOf("sequence(values=[0.1, 0.1, 3])", "sequence(values=[90, 1, 1])"),
	}
	all = append(all, testkit.Must(Scale(all[0], 0.5)), testkit.Must(WithSizes(all[1], mustParse("7").Process)))
	for _, gaps := range []string{
		"2", "uniform(min=1, max=2)", "pareto(shape=1.1, min=0.2)", "gamma(shape=0.2, scale=5)", "1 + poisson(mean=1)",
		"gauss_markov(mean=2, sd=0.2, alpha=0.9)", "0.5 + sequence(values=[0, 0, 4])",
		"onoff(on=exponential(mean=3), off=exponential(mean=9), gaps=0.1)",
		"onoff(on=pareto(shape=1.2, min=0.2), off=pareto(shape=1.4, min=1), gaps=0.1) * 2",
		"onoff(on=1, off=exponential(mean=4), gaps=exponential(mean=0.1))",
		"onoff(on=1, off=3, gaps=0.1)", "onoff(on=sequence(values=[0.5, 2]), off=3, gaps=0.3)",
		"onoff(on=5, off=uniform(min=1, max=9), gaps=onoff(on=0.3, off=exponential(mean=1), gaps=0.05))",
		"batch(gaps=3, size=sequence(values=[9, 0, 1]))", "split(of=onoff(on=1, off=5, gaps=0.05), p=0.5)",
		"merge(parts=[2, 3, uniform(min=1, max=2)], copies=2)",
		"mmpp(rates=[0.1, 9], generator=[[-0.1, 0.1], [0.5, -0.5]])",
	} {
		all = append(all, trafficOf(gaps, "1"))
	}
	const users, runs = 20, 100
	for _, one := range all {
		start := starterOf(testkit.Must(Users(one, users)))
		for _, time := range []float64{0.3, 2.5} {
			counts, totals := make([]float64, runs), make([]float64, runs)
			for run := range runs {
				counts[run], totals[run] = before(start(dist.NewStream(1, run, "test"), instant{}), time)
			}
			expectMean(t, "the count of "+describe(one), counts, users*one.Rate()*time)
			expectMean(t, "the total size of "+describe(one), totals, users*one.Rate()*time*one.MeanSize())
		}
	}
}

// What is left of a Pareto gap from 1 up exceeds x ≥ 1 with the chance x^(1−shape)/shape.
func TestTheFirstGapHasTheEquilibriumLawFarIntoAHeavyTail(t *testing.T) {
	start := gapStarterOf(mustParse("pareto(shape=1.1, min=1)").Process)
	for _, x := range []float64{1, 30, 1e6, 1e15} {
		beyond, first := make([]float64, 4000), make([]float64, 1)
		for i := range beyond {
			if start(dist.NewStream(1, i, "test"), instant{}).Fill(first); first[0] > x {
				beyond[i] = 1
			}
		}
		expectMean(t, "the share beyond", beyond, math.Pow(x, -0.1)/1.1)
	}
}

func TestMergeStartsOnlyRandomCopiesInTheirLongRunState(t *testing.T) {
	const caller = "onoff(on=exponential(mean=120), off=exponential(mean=1080), gaps=0.5)"
	callers, counts := trafficOf("merge(parts=["+caller+"], copies=200)", ""), make([]float64, 50)
	for run := range counts {
		counts[run], _ = before(callers.Source(dist.NewStream(1, run, "test")), 1)
	}
	expectMean(t, "the count in the first second", counts, 200*0.1/0.5)
	for expression, want := range map[string][]float64{
		"merge(parts=[2], copies=3)":    {2, 0, 0, 2},
		"merge(parts=[" + caller + "])": {0.5, 0.5, 0.5, 0.5},
	} {
		if got := valuesOf(expression, 4); !slices.Equal(got, want) {
			t.Errorf("%s starts %v, want %v", expression, got, want)
		}
	}
}

func TestUsersShareTheTimeOfDay(t *testing.T) {
	for _, gaps := range []string{"nhpp(rates=[0, 5], step=10)", "split(of=nhpp(rates=[0, 20], step=5), p=0.5) * 2"} {
		crowd := testkit.Must(Users(trafficOf(gaps, ""), 30))
		quiet, _ := before(crowd.Source(dist.NewStream(1, 0, "test")), 10)
		busy, _ := before(SourceAt(crowd, dist.NewStream(1, 0, "test"), 0.75), 10)
		if scales := TimeScalesOf(crowd); quiet > 0 || math.Abs(busy-750) > 110 || scales.Staggered {
			t.Errorf("%s: %v arrive in the quiet step, and %v in half of the busy one; %+v", gaps, quiet, busy, scales)
		}
	}
}

func TestSourceAtJoinsAPeriodPartOfTheWayThrough(t *testing.T) {
	stamped := testkit.Must(Replay(&datasets.Trace{Times: []float64{0, 1, 4}, Gaps: []float64{1, 3}}))
	for _, c := range []struct {
		traffic Traffic
		share   float64
		want    []float64
	}{
		{stamped, 0, []float64{0, 1, 3}},
		{stamped, 0.5, []float64{1, 2, 1}}, // a round takes 4 s and a mean gap of 2 s
		{stamped, 0.75, []float64{1.5, 1, 3}},
		{trafficOf("sequence(values=[1, 3])", ""), 0.5, []float64{2, 1, 3, 1}},
		{trafficOf("onoff(on=2, off=6, gaps=1)", ""), 0.0625, []float64{0.5, 1, 7, 1}},
		{trafficOf("onoff(on=2, off=6, gaps=1)", ""), 0.5, []float64{5, 1, 7, 1}},
	} {
		gaps := make([]float64, 4)
		gaps = gaps[:SourceAt(c.traffic, dist.NewStream(1, 0, "test"), c.share).Fill(gaps, make([]float64, 4))]
		if !floats.EqualApprox(gaps, c.want, 1e-12) {
			t.Errorf("%s from %v of its period gives %v, want %v", describe(c.traffic), c.share, gaps, c.want)
		}
	}
}

func TestUsersOfAReplayEachGoOnceRound(t *testing.T) {
	trace := burstyTrace(500)
	one := testkit.Must(Replay(trace))
	crowd := testkit.Must(Users(one, 7))
	gaps, sizes := firstArrivals(crowd, 5000, 5000)
	inPieces, _ := firstArrivals(crowd, 5000, 13)
	if n, _ := Length(crowd); n != 3500 || len(gaps) != n || !slices.Equal(gaps, inPieces) {
		t.Fatalf("there are %d arrivals, of a length of %d, or they depend on the batches", len(gaps), n)
	}
	if floats.Sum(gaps) > TimeScalesOf(one).Period || math.Abs(floats.Sum(sizes)/floats.Sum(trace.Sizes)-7) > 1e-9 {
		t.Errorf("%v bytes take %v s", floats.Sum(sizes), floats.Sum(gaps))
	}
}

func TestTimeScales(t *testing.T) {
	const day = "nhpp(rates=[1, 3], step=10)"
	for _, c := range []struct {
		gaps, sizes           string
		period, memory, cycle float64
	}{
		{"pareto(shape=1.5, min=1)", "packet_mix()", 0, 0, 0},
		{day + " * 3", "", 60, 0, 0},
		{"merge(parts=[" + day + ", nhpp(rates=[1, 2, 3], step=10)])", "", 60, 0, 0},
		{"batch(gaps=split(of=" + day + ", p=0.5), size=2)", "", 20, 0, 0},
		{"2", "sequence(values=[1, 2, 3])", 6, 0, 0},
		{"onoff(on=1, off=3, gaps=0.1)", "", 4, 0, 0},
		{"onoff(on=exponential(mean=1), off=3, gaps=0.1)", "", 0, 0.75, 4},
		{"mmpp(rates=[1, 9], generator=[[-0.1, 0.1], [0.4, -0.4]])", "", 0, 2, 12.5}, // 1/(a + b), and 1/a + 1/b
		{"2", "gauss_markov(mean=100, sd=1, alpha=0.5)", 0, 2 / math.Ln2, 0},
	} {
		got := TimeScalesOf(trafficOf(c.gaps, c.sizes))
		want := []float64{c.period, c.memory, c.cycle}
		if !floats.EqualApprox([]float64{got.Period, got.Memory, got.Cycle}, want, 1e-9) {
			t.Errorf("%v: the time scales are %+v", c, got)
		}
	}
}

func TestOnlyPoissonUsersAreUnlimited(t *testing.T) {
	crowd := testkit.Must(Users(trafficOf("exponential(mean=2)", "packet_mix()"), 1e6))
	if gaps, _, ok := Parts(crowd); !ok || !memoryless(gaps) || math.Abs(crowd.Rate()-5e5) > 1e-6 {
		t.Errorf("a million Poisson users are %s", describe(crowd))
	}
	for gaps, n := range map[string]int{
		"1": mostUsers + 1, "2": 0, "pareto(shape=1, min=1)": 2, "merge(parts=[1], copies=1000)": 101,
	} {
		if _, err := Users(trafficOf(gaps, ""), n); err == nil {
			t.Errorf("%d users of %s are accepted", n, gaps)
		}
	}
}

func TestScalingWarnsOnlyOfBursts(t *testing.T) {
	for gaps, bursty := range map[string]bool{
		"exponential(rate=3)": false, "1": false, "nhpp(rates=[1, 2], step=1)": false,
		"gamma(shape=0.2, scale=1)": true, "onoff(on=1, off=9, gaps=0.1)": true,
	} {
		traffic := trafficOf(gaps, "")
		if datasets.Warned(ScaleWarnings(traffic, 10), warn.ScaledBursts) != bursty ||
			ScaleWarnings(traffic, 1.2) != nil {
			t.Errorf("%s: %v", gaps, ScaleWarnings(traffic, 10))
		}
	}
}

func BenchmarkAThousandUsers(b *testing.B) {
	benchmarkTraffic(b, testkit.Must(Users(trafficOf("uniform(min=0, max=1)", "packet_mix()"), 1000)))
}
