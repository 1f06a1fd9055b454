package dist

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/fitq/fitq/internal/special"
	"github.com/fitq/fitq/internal/testkit"
)

func draw(p Process, seed uint64, n int) []float64 {
	out := make([]float64, n)
	p.Sampler(NewStream(seed, 0, "test")).Fill(out)
	return out
}

// checkDraws runs a chi-squared test of n draws, on cells that reach into both tails. Its level is
// 1e-6, as there are many.
func checkDraws(t *testing.T, d Distribution, n int, shares []float64) {
	t.Helper()
	low, high := d.Support()
	var edges []float64
	for _, p := range shares {
		// Where the CDF climbs within a few float64 values, rounding decides the cell.
		if x := d.Quantile(p); Between(d, x, x+1e-14*math.Abs(x)+1e-300) < 1e-4 && x < high &&
			(x > low || d.Discrete()) {
			edges = append(edges, x)
		}
	}
	edges = append(slices.Compact(edges), math.Inf(1))

	counts := make([]float64, len(edges))
	for _, x := range draw(d, 1, n) {
		if !(x >= low && x <= high) || (Whole(d) && x != math.Trunc(x)) {
			t.Fatalf("drew %v", x)
		}
		cell, _ := slices.BinarySearch(edges, x)
		counts[cell]++
	}
	statistic, from := 0.0, math.Inf(-1)
	for i, to := range edges {
		expected := float64(n) * Between(d, from, to)
		statistic += (counts[i] - expected) * (counts[i] - expected) / expected
		from = to
	}
	if df := float64(len(edges) - 1); df > 0 && !(special.GammaAbove(df/2, statistic/2) > 1e-6) {
		t.Errorf("chi-squared is %.1f on %v degrees of freedom", statistic, df)
	}
}

func evenShares(cells int, tails ...float64) []float64 {
	var shares []float64
	for i := 1; i < cells; i++ {
		shares = append(shares, float64(i)/float64(cells))
	}
	for _, p := range tails {
		shares = append(shares, p, 1-p)
	}
	slices.Sort(shares)
	return shares
}

func TestSamplersFollowTheirLaws(t *testing.T) {
	forEachReference(t, func(t *testing.T, r reference) {
		checkDraws(t, r.d, 100_000, evenShares(25, 1e-2, 2e-3, 3e-4))
	})
}

// The methods with tables or fitted constants can be wrong by too little for a short run to see.
func TestSubtleSamplersAtLength(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: draws 20 million values")
	}
	for _, d := range []Distribution{must(Exponential(1)), must(Normal(0, 1)), must(Gamma(1, 1)), PacketMix()} {
		t.Run(d.Spec().String(), func(t *testing.T) {
			checkDraws(t, d, 5_000_000, evenShares(500, 1e-3, 4e-4, 1e-4, 3e-5, 5e-6))
		})
	}
}

// untabled draws as a law that is too wide for a table would, so that the method can be tested
// where it is most strained.
type untabled struct{ *counting }

func (u untabled) Sampler(s *Stream) Sampler { return u.law.sampler(s) }

func TestCountsWithoutTheirTables(t *testing.T) {
	for _, d := range []Distribution{
		must(Poisson(9.99)), must(Poisson(10)), must(Binomial(20, 0.5)), must(Binomial(1000, 0.99)),
		must(Geometric(0.2)),
		must(NegativeBinomial(2, 8)), must(DiscreteUniform(3, 7)), must(Zipf(1.2, 30)), must(Zipf(0, 5)),
	} {
		t.Run(d.Spec().String(), func(t *testing.T) {
			checkDraws(t, untabled{d.(*counting)}, 500_000, evenShares(100, 1e-3, 1e-4, 3e-5))
		})
	}
}

func TestDrawsDoNotDependOnBatches(t *testing.T) {
	forEachReference(t, func(t *testing.T, r reference) {
		want, got := draw(r.d, 2, 700), make([]float64, 700)
		sampler := r.d.Sampler(NewStream(2, 0, "test"))
		for piece := range slices.Chunk(got[:300], 7) {
			sampler.Fill(nil)
			sampler.Fill(piece)
		}
		draws := NewDraws(sampler)
		for i := 300; i < len(got); i++ {
			got[i] = draws.Next()
		}
		if !slices.Equal(got, want) {
			t.Error("the draws differ")
		}
	})
}

func TestBatchZigguratsEqualThePlainOnes(t *testing.T) {
	exponentials, normals := NewStream(3, 0, "test"), NewStream(3, 0, "test")
	batch := draw(must(Normal(0, 1)), 3, 50_000)
	for i, x := range draw(must(Exponential(1)), 3, len(batch)) {
		if x != exponentials.Exponential() || batch[i] != normals.Normal() {
			t.Fatalf("draw %d differs", i)
		}
	}
}

func TestZigguratLayersHaveEqualAreas(t *testing.T) {
	// The areas are those that Marsaglia and Tsang (2000) give for 256 layers.
	for area, z := range map[float64]*ziggurat{3.9496598225815571993e-3: &exponentialZiggurat,
		4.92867323399e-3: &normalZiggurat} {
		for i, layer := range z.layers {
			testkit.Near(t, fmt.Sprint("layer ", i), layer.step*0x1p53*(z.heights[i+1]-z.heights[i]), area, 1e-9)
		}
	}
}

func TestAliasTableHoldsTheShares(t *testing.T) {
	shares := []float64{0.5, 1e-12, 0, 0.125, 0.375 - 1e-12}
	got := make([]float64, len(shares))
	for _, column := range newAliasTable([]float64{0, 1, 2, 3, 4}, shares) {
		own := float64(column.cut) * 0x1p-64
		got[int(column.outcomes[1])] += own / 5
		got[int(column.outcomes[0])] += (1 - own) / 5
	}
	for i, want := range shares {
		testkit.Near(t, fmt.Sprint("share ", i), got[i], want, 1e-7)
	}
}

func BenchmarkSampler(b *testing.B) {
	seen := map[string]bool{}
	for _, r := range references(b) {
		if family := r.d.Spec().Family; !seen[family] {
			seen[family] = true
			b.Run(family, func(b *testing.B) {
				sampler, out := r.d.Sampler(NewStream(1, 0, "")), make([]float64, 1024)
				for b.Loop() {
					sampler.Fill(out)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(out)), "ns/draw")
			})
		}
	}
}
