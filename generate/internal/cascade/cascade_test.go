package cascade

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"slices"
	"sort"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/testkit"
)

// downloads are bursts of large packets, of heavy-tailed length, among small ones.
func downloads(n int) (gaps, sizes []float64) {
	s := dist.NewStream(1, 0, "downloads")
	for len(gaps) < n {
		for range s.IntN(30) {
			gaps, sizes = append(gaps, 0.02*s.Exponential()), append(sizes, float64(60+s.IntN(200)))
		}
		for range int(5 * math.Pow(s.Float64(), -1/1.3)) {
			gaps, sizes = append(gaps, 0.001+0.001*s.Float64()), append(sizes, 1500)
		}
	}
	return gaps[:n], sizes[:n]
}

var fitted = sync.OnceValue(func() *Model {
	gaps, sizes := downloads(20_000)
	return testkit.Must(Fit(context.Background(), gaps, sizes, 1, 0))
})

func draw(m *Model, run, n int) (gaps, sizes []float64) {
	gaps, sizes = make([]float64, n), slices.Repeat([]float64{1}, n)
	m.Source(dist.NewStream(2, run, "test")).Fill(gaps, sizes)
	return gaps, sizes
}

// plainDelay is the mean delay by Lindley's recursion.
func plainDelay(gaps, sizes []float64, perByte float64) float64 {
	var delay, total float64
	for i, gap := range gaps {
		delay = max(0, delay-gap) + sizes[i]*perByte
		total += delay
	}
	return total / float64(len(gaps))
}

// checkLike holds runs of m, each as long as the trace, to the trace's rate, delays and distributions.
func checkLike(t *testing.T, m *Model, gaps, sizes []float64) {
	t.Helper()
	const runs = 16
	perByte := floats.Sum(gaps) / floats.Sum(sizes)
	var allGaps, allSizes []float64
	ratios := map[float64]float64{0.3: 0, 0.5: 0, 0.7: 0, 0.9: 0}
	for run := range runs {
		madeGaps, madeSizes := draw(m, run, len(gaps))
		for load := range ratios {
			ratios[load] += plainDelay(madeGaps, madeSizes, load*perByte) / plainDelay(gaps, sizes, load*perByte) / runs
		}
		allGaps, allSizes = append(allGaps, madeGaps...), append(allSizes, madeSizes...)
	}
	for load, ratio := range ratios {
		if !(max(ratio, 1/ratio) <= 1.4) {
			t.Errorf("at load %v, the delay is %v times the trace's", load, ratio)
		}
	}
	testkit.Near(t, "seconds a byte", floats.Sum(allGaps)/floats.Sum(allSizes), perByte, 0.02)
	for _, pair := range [][2][]float64{{gaps, allGaps}, {sizes, allSizes}} {
		seen, made := slices.Sorted(slices.Values(pair[0])), slices.Sorted(slices.Values(pair[1][:2*len(gaps)]))
		testkit.Within(t, "K-S distance", stat.KolmogorovSmirnov(seen, nil, made, nil), 0, 0.05)
	}
}

func TestKeepsDelaysAndDistributions(t *testing.T) {
	gaps, sizes := downloads(20_000)
	checkLike(t, fitted(), gaps, sizes)
	// A longer run is like the trace played in a loop.
	checkLike(t, fitted(), slices.Repeat(gaps, 3), slices.Repeat(sizes, 3))
}

func TestAwkwardTraces(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: fits four cascades")
	}
	const n = 3000
	gaps, sizes := downloads(n)
	ones, coarse := slices.Repeat([]float64{1}, n), floats.CumSum(make([]float64, n), gaps)
	for i := n - 1; i > 0; i-- {
		coarse[i] = math.Floor(coarse[i]*20) - math.Floor(coarse[i-1]*20)
	}
	coarse[0] = 0
	t.Run("mostly gaps of 0", func(t *testing.T) {
		checkLike(t, testkit.Must(Fit(t.Context(), coarse, sizes, 1, 0)), coarse, sizes)
	})
	t.Run("no sizes", func(t *testing.T) { checkLike(t, testkit.Must(Fit(t.Context(), gaps, nil, 1, 0)), gaps, ones) })
	t.Run("even gaps", func(t *testing.T) {
		checkLike(t, testkit.Must(Fit(t.Context(), ones, sizes, 1, 0)), ones, sizes)
	})
	t.Run("all alike", func(t *testing.T) {
		checkLike(t, testkit.Must(Fit(t.Context(), ones[:50], ones[:50], 1, 0)), ones[:50], ones[:50])
	})
}

func TestHoldsNoStretchOfTheTraceAndOnlyItsSizes(t *testing.T) {
	gaps, sizes := downloads(20_000)
	madeGaps, madeSizes := draw(fitted(), 0, len(gaps))
	// Runs of large packets are alike by nature, but the sizes of small ones were drawn at random.
	seen := map[[6]float64]bool{}
	for i := range len(sizes) - 6 {
		seen[[6]float64(sizes[i:])] = !slices.Contains(sizes[i:i+6], 1500)
	}
	for i := range len(madeGaps) - 6 {
		if seen[[6]float64(madeSizes[i:])] {
			t.Fatalf("the sizes %v are copied", madeSizes[i:i+6])
		}
	}
	slices.Sort(sizes)
	for _, size := range madeSizes {
		if _, found := slices.BinarySearch(sizes, size); !found {
			t.Fatalf("the trace has no size %v", size)
		}
	}
}

// The largest tables that a fit can give, with every number at its longest, must leave room for the model's origin.
func TestAnyFileFitsIn64KiB(t *testing.T) {
	long := func(n int) []float32 { return slices.Repeat([]float32{1.2345678e-20}, n) }
	values := slices.Repeat([]float64{1.2345678901234567e-5}, mostCuts+1)
	// The cuts of a tree lie on two axes, and so make at most 8 by 9 squares.
	level := Level{long(7), long(8), make([]byte, 72), make([]byte, mostClasses*classBytes),
		slices.Repeat([]int{-16}, mostClasses)}
	runs := mostParts + levelsFor(mostArrivals)
	largest := Tables{
		Gaps:    Marginal{Cuts: long(mostCuts), Values: values, Widths: slices.Repeat([]float32{0.123}, len(values))},
		Sizes:   &Marginal{Cuts: long(mostCuts), Values: values},
		Outline: Outline{long(runs), long(runs), nil},
		Peaks:   slices.Repeat([]Peak{{2097152, 1.2345678e+20}}, mostPeaks),
		Levels:  slices.Repeat([]Level{level}, levelsFor(mostArrivals)),
	}
	if size := len(testkit.Must(json.Marshal(largest))); size > 63<<10 {
		t.Errorf("the tables take %d bytes", size)
	}
}

func TestSeedAloneFixesTheFit(t *testing.T) {
	gaps, sizes := downloads(100)
	one, three := testkit.Must(Fit(t.Context(), gaps, sizes, 5, 1)), testkit.Must(Fit(t.Context(), gaps, sizes, 5, 3))
	if !reflect.DeepEqual(one.Tables(), three.Tables()) {
		t.Error("the fit depends on the number of threads")
	}
}

func TestFitStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	gaps, sizes := downloads(1000)
	if _, err := Fit(ctx, gaps, sizes, 1, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestDamagedTablesAreRefused(t *testing.T) {
	for words, damage := range map[string]func(*Tables){
		"arrivals is":        func(t *Tables) { t.Arrivals = 0 },
		"levels, where":      func(t *Tables) { t.Levels = t.Levels[1:] },
		"for a grid":         func(t *Tables) { t.Levels[0].Classes = nil },
		"bytes of pairs":     func(t *Tables) { t.Levels[2].Classes[0] = 200 },
		"pulls must":         func(t *Tables) { t.Levels[1].Pulls[0] = 17 },
		"the limit is 15":    func(t *Tables) { t.Levels[0].GapCuts = t.Gaps.Cuts },
		"rising order":       func(t *Tables) { slices.Reverse(t.Gaps.Cuts) },
		"sizes: there are":   func(t *Tables) { t.Sizes.Values = nil },
		"lie among":          func(t *Tables) { t.Gaps.Mean = 0 },
		"widths must":        func(t *Tables) { t.Gaps.Widths[0] = 2 },
		"stretch is":         func(t *Tables) { t.Stretch = 1 },
		"outline: there are": func(t *Tables) { t.Outline.Sizes = nil },
		"up to 2^28":         func(t *Tables) { t.Outline.Gaps[0] = -1 },
		"peaks: each":        func(t *Tables) { t.Peaks[0].Rate = 1 },
		"peaks: there are":   func(t *Tables) { t.Peaks = make([]Peak, 21) },
		"starts must":        func(t *Tables) { t.Outline.Starts = []int{1000} },
	} {
		var tables Tables
		testkit.Must(0, json.Unmarshal(testkit.Must(json.Marshal(fitted().Tables())), &tables))
		damage(&tables)
		_, err := New(tables)
		testkit.Refuses(t, err, words)
	}
}

func TestHalvingConservesTimeAndBytes(t *testing.T) {
	m := fitted()
	source := m.Source(dist.NewStream(1, 0, "test"))
	for _, want := range m.outline {
		var total pace
		for left := want.length; left > 0; {
			leaf := source.expand()
			for _, p := range leaf {
				total = pace{total.gap + p.gap, total.size + p.size}
			}
			left -= len(leaf)
		}
		testkit.Near(t, "time", total.gap, want.gap*float64(want.length), 1e-9)
		testkit.Near(t, "bytes", total.size, want.size*float64(want.length), 1e-9)
	}
}

func TestQueuesAgreeWithThePlainRecursion(t *testing.T) {
	gaps, sizes := downloads(5000)
	for k, total := range newSeries(gaps, sizes).totalDelays() {
		want := plainDelay(gaps, sizes, float64(tunedLoads[k])/fullLoad*floats.Sum(gaps)/floats.Sum(sizes))
		testkit.Near(t, "mean delay", total/5000*stat.Mean(gaps, nil), want, 1e-4)
	}
}

func TestLadderAgreesWithBinarySearch(t *testing.T) {
	s := dist.NewStream(1, 0, "test")
	for _, spread := range []float64{1e-6, 1, 10} {
		for _, count := range []int{0, 1, 15, mostCuts} {
			var cuts []float32
			tried := []float64{0, 1e-300, 1e300}
			for range count {
				cut := float32(math.Exp(spread * s.Normal()))
				cuts = append(cuts, cut)
				tried = append(tried, float64(cut), math.Nextafter(float64(cut), 0), math.Exp(spread*s.Normal()))
			}
			slices.Sort(cuts)
			l := newLadder(cuts)
			for _, x := range tried {
				want := sort.Search(count, func(i int) bool { return float64(cuts[i]) > x })
				if int(l.rung(x)) != want {
					t.Fatalf("%v is on rung %d of %d, want %d", x, l.rung(x), count, want)
				}
			}
		}
	}
}

func BenchmarkDraw(b *testing.B) {
	source, gaps, sizes := fitted().Source(dist.NewStream(1, 0, "test")), make([]float64, 1000), make([]float64, 1000)
	for b.Loop() {
		source.Fill(gaps, sizes)
	}
}

func BenchmarkSourceAt(b *testing.B) {
	m, s := fitted(), dist.NewStream(1, 0, "test")
	b.ReportAllocs()
	for b.Loop() {
		m.SourceAt(s, s.Float64())
	}
}

func BenchmarkFit(b *testing.B) {
	gaps, sizes := downloads(200_000)
	for b.Loop() {
		testkit.Must(Fit(b.Context(), gaps, sizes, 1, 1))
	}
}
