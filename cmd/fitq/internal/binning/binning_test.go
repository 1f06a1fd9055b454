package binning_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/fitq/fitq/cmd/fitq/internal/binning"
	"github.com/fitq/fitq/datasets"
)

func flat(bars binning.Bars) (numbers []float64) {
	for _, bin := range bars.Bins {
		numbers = append(numbers, bin.Lower, bin.Upper, bin.Count)
	}
	return numbers
}

func TestBarsWorkedByHand(t *testing.T) {
	for name, c := range map[string]struct {
		values []float64
		log    bool
		want   []float64
	}{
		"one value":    {[]float64{7, 7}, false, []float64{7, 7, 2}},
		"a bar a tick": {[]float64{0.1, 0.3, 0.1 + 0.2}, false, []float64{0.1, 0.1, 1, 0.2, 0.2, 0, 0.3, 0.3, 2}},
		"even": {[]float64{-3.5, 0, 4.9, 5, 15}, false,
			[]float64{-5, 0, 1, 0, 5, 2, 5, 10, 1, 10, 15, 0, 15, 20, 1}},
		"log and zeros": {[]float64{0, 1, 2, 3, 10, 5000}, true,
			[]float64{0, 0, 1, 1, 10, 3, 10, 100, 1, 100, 1000, 0, 1000, 10000, 1}},
	} {
		bars := binning.Of(&datasets.Sample{Values: c.values}, 4)
		if got := flat(bars); !slices.Equal(got, c.want) || bars.Log != c.log {
			t.Errorf("%s: got %v, log %v; want %v", name, got, bars.Log, c.want)
		}
	}
}

func TestAHistogramKeepsItsBinsButNotItsEmptyEnds(t *testing.T) {
	h := &datasets.Histogram{Bins: []datasets.Bin{
		{Lower: 0, Upper: 1}, {Lower: 1, Upper: 2, Count: 3},
		{Lower: 2, Upper: 5}, {Lower: 5, Upper: math.Inf(1), Count: 1},
	}}
	if got, want := flat(binning.Of(h, 10)), []float64{1, 2, 3, 2, 5, 0, 5, math.Inf(1), 1}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBarsAreFewRiseAndHoldEveryValue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		low := rapid.SampledFrom([]float64{0, 1e12, -8e307}).Draw(t, "low")
		high := rapid.SampledFrom([]float64{1e12 + 1, 1e30, 8e307}).Draw(t, "high")
		values := rapid.SliceOfN(rapid.Float64Range(low, high), 1, 300).Draw(t, "values")
		sorted, h := slices.Sorted(slices.Values(values)), new(datasets.Histogram)
		for i, x := range sorted {
			h.Bins = append(h.Bins, datasets.Bin{Lower: x, Upper: sorted[min(i+1, len(sorted)-1)], Count: 1})
		}
		for _, data := range []datasets.Data{&datasets.Sample{Values: values}, h} {
			bars := binning.Of(data, 16)
			byLower := func(a, b datasets.Bin) int { return cmp.Compare(a.Lower, b.Lower) }
			rising := slices.IsSortedFunc(bars.Bins, byLower)
			if len(bars.Bins) > 33 || !rising || bars.Total() != float64(len(values)) {
				t.Errorf("%s: %v", data.Kind(), bars.Bins)
			}
		}
	})
}

func TestABarAllowsForItsBinsWidth(t *testing.T) {
	uneven := binning.Bars{Bins: []datasets.Bin{
		{Lower: 0, Upper: 4, Count: 8}, {Lower: 4, Upper: 5, Count: 4}, {Lower: 5, Upper: math.Inf(1), Count: 1},
	}}
	if got, byWidth := uneven.Lengths(); !byWidth || !slices.Equal(got, []float64{0.5, 1, 0.25}) {
		t.Errorf("got %v, %v; want the densities 2, 4 and 1, over 4", got, byWidth)
	}
	uneven.Log = true
	if got, byWidth := uneven.Lengths(); byWidth || !slices.Equal(got, []float64{1, 0.5, 0.125}) {
		t.Errorf("got %v, %v; want the counts, over 8", got, byWidth)
	}
}

func TestAFarValueDoesNotSqueezeTheRest(t *testing.T) {
	values := []float64{-4000, 1e9}
	for i := range 300 {
		values = append(values, float64(100+i%3))
	}
	bars := binning.Of(&datasets.Sample{Values: values}, 16)
	want := []float64{100, 100, 100, 101, 101, 100, 102, 102, 100}
	if got := flat(bars); !slices.Equal(got, want) || bars.Below != 1 || bars.Above != 1 {
		t.Errorf("got %v, with %v below and %v above", got, bars.Below, bars.Above)
	}
}
