package empirical

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/testkit"
)

var inf = math.Inf(1)

func sample(values ...float64) *datasets.Sample { return &datasets.Sample{Values: values} }

func histogram(edges []float64, counts ...float64) *datasets.Histogram {
	h := &datasets.Histogram{}
	for i, count := range counts {
		h.Bins = append(h.Bins, datasets.Bin{Lower: edges[i], Upper: edges[i+1], Count: count})
	}
	return h
}

func linear(data datasets.Data) Model { return testkit.Must(New(data, Options{})) }

func draw(p dist.Process, n int) []float64 {
	out := make([]float64, n)
	p.Sampler(dist.NewStream(1, 0, "test")).Fill(out)
	return out
}

func wantCurve(t *testing.T, name string, curve func(float64) float64, want map[float64]float64) {
	t.Helper()
	for at, value := range want {
		testkit.Within(t, fmt.Sprintf("%s(%v)", name, at), curve(at), value, 1e-12)
	}
}

func wantWarning(t *testing.T, m Model, code string) {
	t.Helper()
	if len(m.Warnings) != 1 || m.Warnings[0].Code != code {
		t.Errorf("warnings are %v, want %s", m.Warnings, code)
	}
}

func TestLinearFromValues(t *testing.T) {
	data := sample(16, 5, 28, 10, 22, 13)
	m := linear(data)
	d := m.Distribution
	wantCurve(t, "CDF", d.CDF, map[float64]float64{4: 0, 5: 0, 13: 0.4, 19: 0.7, 28: 1, 30: 1})
	wantCurve(t, "Survival", d.Survival, map[float64]float64{4: 1, 19: 0.3, 28: 0})
	wantCurve(t, "Quantile", d.Quantile, map[float64]float64{0: 5, 0.5: 14.5, 1: 28, 2: math.NaN()})
	wantCurve(t, "LogDensity", d.LogDensity,
		map[float64]float64{4: -inf, 5: math.Log(0.04), 14: math.Log(0.2 / 3), 28: math.Log(0.2 / 6), 29: -inf})
	// Each of the five segments adds (a² + ab + b²)/3 to five times the second moment.
	testkit.Near(t, "variance", d.Variance(), (175+399+633+1092+1884)/15.0-15.5*15.5, 1e-12)
	if want := "The model never exceeds 28, so it cannot produce rarer extremes. Its mean, 15.5, " +
		"is 1.1% below the data's 15.67."; m.Note() != want {
		t.Errorf("the note is %q", m.Note())
	}
	if data.Values[0] != 16 {
		t.Error("the caller's values were sorted")
	}
	// gonum's LinInterp gives 25.
	testkit.Near(t, "median", linear(sample(10, 20, 30, 40, 50)).Distribution.Quantile(0.5), 30, 0)
}

func TestTiesAreJumps(t *testing.T) {
	for _, data := range []*datasets.Sample{
		sample(0, 2, 0, 1, 5, 2, 0),
		{Values: []float64{5, 0, 1, 2, 9}, Counts: []float64{1, 3, 1, 2, 0}},
	} {
		d := linear(data).Distribution
		wantCurve(t, "CDF", d.CDF, map[float64]float64{0: 2. / 6, 0.5: 2.5 / 6, 2: 5. / 6, 5: 1})
		wantCurve(t, "Quantile", d.Quantile, map[float64]float64{0.25: 0, 0.75: 2})
		testkit.Near(t, "P(X < 2)", dist.Below(d, 2), 4./6, 1e-12)
	}
}

func TestOneValueIsAConstant(t *testing.T) {
	for _, data := range []datasets.Data{sample(7), sample(7, 7, 7), histogram([]float64{7, 7}, 3)} {
		d := linear(data).Distribution
		if !d.Discrete() || dist.Random(d) || d.Mean() != 7 || d.Variance() != 0 || d.LogDensity(7) != 0 ||
			draw(d, 1)[0] != 7 {
			t.Errorf("%v is not the constant 7", d.Spec())
		}
	}
}

func TestReplayAndResample(t *testing.T) {
	trace := &datasets.Trace{Gaps: []float64{16, 5, 28}}
	if got := draw(testkit.Must(New(trace, Options{Mode: Replay})).Distribution, 4); !slices.Equal(got,
		[]float64{16, 5, 28, 16}) {
		t.Errorf("the replay is %v", got)
	}
	got := draw(testkit.Must(New(trace, Options{Mode: Resample})).Distribution, 200)
	if slices.Sort(got); !slices.Equal(slices.Compact(got), []float64{5, 16, 28}) {
		t.Errorf("resampling gives %v", got)
	}
}

func TestAnOutlierThatMovesTheMeanIsReported(t *testing.T) {
	wantWarning(t, linear(sample(1, 2, 3, 4, 1000)), "mean-differs")
}

func TestBins(t *testing.T) {
	d := linear(histogram([]float64{0, 10, 20, 40, 50}, 0, 1, 3, 0)).Distribution
	wantCurve(t, "Quantile", d.Quantile, map[float64]float64{0: 10, 0.125: 15, 0.625: 30, 1: 40})
	testkit.Near(t, "mean", d.Mean(), 26.25, 1e-12)

	d = linear(histogram([]float64{0, 1, 2, 102}, 50, 0, 50)).Distribution
	wantCurve(t, "Quantile", d.Quantile, map[float64]float64{0.5: 1, 0.75: 52})
	if slices.ContainsFunc(draw(d, 20_000), func(x float64) bool { return x > 1 && x < 2 }) {
		t.Error("a value was drawn from an empty bin")
	}
}

// Latency buckets often start far above the usual value. The mean then tells of the first bin, not of the tail.
func TestTheMeanMovesTheBinsThatWeighMost(t *testing.T) {
	h := &datasets.Histogram{
		Mean: new(0.007),
		Bins: []datasets.Bin{{Lower: 0, Upper: 0.1, Count: 9900}, {Lower: 0.1, Upper: 0.2, Count: 100}},
	}
	d := linear(h).Distribution
	testkit.Near(t, "mean", d.Mean(), 0.007, 1e-12)
	testkit.Near(t, "middle of the rare bin", d.Quantile(0.995), 0.15, 0.02)
}

func TestKnownMeansAreKept(t *testing.T) {
	h := histogram([]float64{0, 1280, 2560}, 1, 3)
	h.Bins[1].Mean = new(1414.0)
	m := linear(h)
	testkit.Near(t, "mean", m.Distribution.Mean(), (640+3*1414)/4.0, 1e-12)
	testkit.Near(t, "CDF at the edge", m.Distribution.CDF(1280), 0.25, 1e-12)

	for _, mean := range []float64{0.11, 0.6, 1.05} {
		h = histogram([]float64{0, 1, 2}, 9, 1)
		h.Mean = &mean
		m = linear(h)
		testkit.Near(t, "mean", m.Distribution.Mean(), mean, 1e-12)
		testkit.Near(t, "CDF at the edge", m.Distribution.CDF(1), 0.9, 1e-12)
	}
	h.Mean = new(500.0)
	wantWarning(t, linear(h), "mean-differs")
}

func TestOpenBins(t *testing.T) {
	// The survival falls from 0.4 to 0.1 across the last closed bin, and goes on so.
	h := histogram([]float64{0, 1, 2, inf}, 60, 30, 10)
	m := linear(h)
	wantWarning(t, m, "open-bin")
	wantCurve(t, "CDF", m.Distribution.CDF, map[float64]float64{1: 0.6, 2: 0.9, 3: 0.975})
	if !strings.Contains(m.Note(), "can exceed") {
		t.Errorf("the note is %q", m.Note())
	}

	h.Mean = new(1.25) // which leaves the open bin a mean of 5
	d := linear(h).Distribution
	testkit.Near(t, "mean", d.Mean(), 1.25, 1e-12)
	testkit.Near(t, "Survival(5)", d.Survival(5), 0.1/math.E, 1e-12)

	for low, edges := range map[float64][]float64{0: {-inf, 5, 10}, 130: {-inf, 150, 160}, -4: {-inf, -2, -1}} {
		m = linear(histogram(edges, 2, 1))
		wantWarning(t, m, "open-bin")
		testkit.Near(t, "the least value", m.Distribution.Quantile(0), low, 0)
	}
}

func TestCensoringFollowsKaplanMeier(t *testing.T) {
	// The 6-MP arm of Freireich's leukaemia trial; the survival is from R's survfit.
	data := sample(6, 6, 6, 7, 10, 13, 16, 22, 23, 6, 9, 10, 11, 17, 19, 20, 25, 32, 32, 34, 35)
	for i := range data.Values {
		data.Censored = append(data.Censored, i >= 9)
	}
	m := testkit.Must(New(data, Options{Mode: Resample}))
	wantWarning(t, m, "open-bin")
	for x, want := range map[float64]float64{
		6: 0.8571429, 7: 0.8067227, 10: 0.7529412, 16: 0.6274510, 23: 0.4481793,
		35: 0.4481793, 35 + 359./9: 0.4481793 / math.E,
	} {
		testkit.Near(t, fmt.Sprint("survival at ", x), m.Distribution.Survival(x), want, 1e-6)
	}
}

func TestTailIsSplicedAtTheThreshold(t *testing.T) {
	data := sample()
	for i := range 101 {
		data.Values = append(data.Values, float64(i))
	}
	var excesses []float64
	m := testkit.Must(New(data,
		Options{Tail: &Tail{Share: 0.195, Fit: func(s *datasets.Sample) (dist.Distribution, error) {
			excesses = s.Values
			return dist.GeneralizedPareto(0.5, 10)
		}}}))
	if !slices.Equal(excesses, data.Values[1:21]) {
		t.Errorf("the excesses are %v", excesses)
	}
	wantWarning(t, m, "heavy-tail")
	wantCurve(t, "Survival", m.Distribution.Survival, map[float64]float64{50: 0.5, 80: 0.2, 260: 0.002})
}

func TestThinningKeepsTheMeanAndStatesItsError(t *testing.T) {
	lognormal, spike := testkit.Must(dist.Lognormal(0, 1.5)), testkit.Must(dist.Constant(3))
	data := sample(draw(testkit.Must(dist.Mixture([]dist.Distribution{lognormal, spike}, []float64{4, 1})), 50_000)...)
	full, thin := linear(data).Distribution, testkit.Must(New(data, Options{Knots: 300}))
	if n := len(thin.Distribution.Spec().Args.List("values")); n > 300 {
		t.Errorf("%d knots are left", n)
	}
	testkit.Near(t, "mean", thin.Distribution.Mean(), full.Mean(), 1e-10)
	testkit.Near(t, "variance", thin.Distribution.Variance(), full.Variance(), 0.01)
	worst := 0.0
	for _, x := range data.Values {
		worst = max(worst, math.Abs(full.CDF(x)-thin.Distribution.CDF(x)))
	}
	// The error should be well inside the sample's own noise, whose 95% K-S bound is 1.36/√n = 0.006.
	if worst > thin.ThinningError || thin.ThinningError > 0.002 {
		t.Errorf("the CDF moved by %v, and %v was stated", worst, thin.ThinningError)
	}
}

func TestRefusals(t *testing.T) {
	table := &datasets.Sample{Origin: datasets.Origin{Name: "t.csv"}, Values: []float64{1}, Counts: []float64{2}}
	anyTail := &Tail{Fit: func(*datasets.Sample) (dist.Distribution, error) { return dist.Exponential(1) }}
	for words, c := range map[string]struct {
		data datasets.Data
		o    Options
	}{
		"no values":                {sample(), Options{}},
		"value 2 is NaN":           {sample(1, math.NaN()), Options{}},
		"t.csv: a table of counts": {table, Options{Mode: Replay}},
		`cannot be "smooth"`:       {table, Options{Mode: "smooth"}},
		`Mode="linear" only`:       {table, Options{Mode: Resample, Knots: 10}},
		"at least 3 knots":         {table, Options{Knots: 2}},
		"a tail needs 10":          {sample(1, 2, 3), Options{Tail: anyTail}},
		"every value is censored": {&datasets.Sample{Values: []float64{1}, Censored: []bool{true}},
			Options{}},
		"a histogram holds no single":       {histogram([]float64{0, 1}, 1), Options{Mode: Resample}},
		"no bin with two bounds":            {histogram([]float64{0, 1, inf}, 0, 5), Options{}},
		"from 2 to 1 with count 1 is not":   {histogram([]float64{2, 1}, 1), Options{}},
		"does not say how far values reach": {histogram([]float64{1, 1, inf}, 1, 1), Options{}},
	} {
		_, err := New(c.data, c.o)
		testkit.Refuses(t, err, words)
	}
}
