package empirical

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/testkit"
)

// randomKnots has jumps, flat stretches and very uneven steps.
func randomKnots(r *rand.Rand, n int) (values, cdf []float64) {
	x, p := r.NormFloat64(), 0.0
	for range n {
		x += float64(r.IntN(3)) * r.ExpFloat64()
		p += float64(r.IntN(3)) * math.Exp(4*r.NormFloat64())
		values, cdf = append(values, x), append(cdf, p)
	}
	cdf[n-1]++
	for i := range cdf {
		cdf[i] /= cdf[n-1]
	}
	return values, cdf
}

func TestDrawsAreQuantiles(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for round := range 200 {
		values, cdf := randomKnots(r, 1+r.IntN(300))
		if round%4 == 0 {
			cdf = nil
		}
		d := testkit.Must(Piecewise(values, cdf))
		want := make([]float64, 500)
		dist.Inverse(d, dist.NewStream(1, 0, "test")).Fill(want)
		for i, x := range draw(d, len(want)) {
			testkit.Within(t, "draw", x, want[i], 1e-9)
		}
	}
}

func TestQuantileAndCDFAgree(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		d := testkit.Must(Piecewise(randomKnots(r, 1+r.IntN(30))))
		for range 20 {
			p := r.Float64()
			if x := d.Quantile(p); d.CDF(x) < p-1e-9 || dist.Below(d, x) > p+1e-9 ||
				math.Abs(d.CDF(x)+d.Survival(x)-1) > 1e-12 {
				t.Fatalf("Quantile(%v) = %v, where the CDF of %v is %v", p, x, d.Spec(), d.CDF(x))
			}
		}
	}
}

func TestTruncationIsExact(t *testing.T) {
	// Inside the bounds are an atom of 0.2 at 10, 0.3 spread over [10, 20] and 0.25 over [20, 30].
	d := testkit.Must(dist.Truncated(testkit.Must(Piecewise([]float64{10, 20, 40}, []float64{0.2, 0.5, 1})), 10, 30))
	mean := (2 + 4.5 + 6.25) / 0.75
	testkit.Near(t, "mean", d.Mean(), mean, 1e-12)
	testkit.Near(t, "variance", d.Variance(), (20+0.3*700/3+0.25*1900/3)/0.75-mean*mean, 1e-12)
}

func TestBadKnots(t *testing.T) {
	for words, knots := range map[string][2][]float64{
		"values is empty":        {nil, nil},
		"2 entries for 1 values": {{1}, {0, 1}},
		"end at 1, not 0.9":      {{1, 2}, {0, 0.9}},
		"1 follows 2":            {{2, 1}, nil},
		"0.2 follows 0.5":        {{1, 2, 3}, {0.5, 0.2, 1}},
		"finite, not +Inf":       {{1, inf}, nil},
	} {
		_, err := Piecewise(knots[0], knots[1])
		testkit.Refuses(t, err, words)
	}
}

func BenchmarkDraw(b *testing.B) {
	for _, n := range []int{100, 10_000, 1_000_000} {
		distinct := draw(testkit.Must(dist.Exponential(1)), n)
		tied := slices.Concat(distinct, distinct[:n/3])
		for name, values := range map[string][]float64{"distinct": distinct, "tied": tied} {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				sampler, out := linear(sample(values...)).Distribution.Sampler(dist.NewStream(1, 0, "")),
					make([]float64, 1024)
				for b.Loop() {
					sampler.Fill(out)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(out)), "ns/draw")
			})
		}
	}
}
