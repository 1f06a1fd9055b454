package simulate

import (
	"math"
	"slices"
	"testing"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/testkit"
)

func TestTallyQuantilesAreWithinOnePercent(t *testing.T) {
	stream := dist.NewStream(1, 0, "tally")
	values := make([]float64, 20_000) // a tenth of them 0, the rest over many octaves
	for i := 2000; i < len(values); i++ {
		values[i] = math.Exp(5 * stream.Normal())
	}
	var single, batched, half Tally
	for _, x := range values {
		single.Add(x)
	}
	batched.addAll(values[:9000])
	half.addAll(values[9000:])
	batched.Merge(&half)
	if !slices.Equal(single.Buckets(), batched.Buckets()) {
		t.Error("adding in batches and merging changes the histogram")
	}
	testkit.Near(t, "mean", batched.Mean(), single.Mean(), 1e-12)
	slices.Sort(values)
	for rank := 1; rank <= len(values); rank += 37 {
		testkit.Near(t, "quantile", batched.Quantile(float64(rank)/20_000), values[rank-1], 0.01)
	}
	testkit.Within(t, "min", batched.Min(), 0, 0)
	testkit.Within(t, "max", batched.Max(), values[len(values)-1], 0)
}

func TestTallyOfNoneAndOfOneValue(t *testing.T) {
	var tally Tally
	testkit.Within(t, "median of none", tally.Quantile(0.5), math.NaN(), 0)
	tally.addAll([]float64{0.3, 0.3, 0.3, 0.3})
	testkit.Within(t, "median", tally.Quantile(0.5), 0.3, 0)
}

func TestQuantilesOfAFewValuesAreExact(t *testing.T) {
	var tally, other Tally
	tally.addAll([]float64{3, 2})
	other.Add(2)
	other.Add(3)
	tally.Merge(&other)
	testkit.Within(t, "median", tally.Quantile(0.5), 2, 0)
	for i := range 96 {
		tally.Add(float64(100 - i))
	}
	testkit.Within(t, "99th of 100", tally.Quantile(0.99), 99, 0)
}

func TestLevel(t *testing.T) {
	var l Level
	l.Add(1, 2)
	l.Add(3, -1)
	testkit.Near(t, "mean", l.Mean(4), (2*2+1)/4.0, 1e-15)
	testkit.Within(t, "max", l.Max(), 2, 0)
	l.Reset(4)
	l.Set(5, 0)
	testkit.Near(t, "mean after a reset", l.Mean(8), 0.25, 1e-15)
}
