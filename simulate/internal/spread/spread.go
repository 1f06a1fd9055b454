// Package spread turns the differences among the parts of one observation into
// the range in which a figure for the next observation should fall.
//
// Traffic drifts on every time scale, so the quarters of a trace differ about as
// much as one whole trace does from the next. With s the standard deviation of
// the logarithm of a figure among the quarters, its range is
//
//	figure × exp(±√((2.25 s)² + 0.1²))
//
// 2.25 is close to Student's t for nine times in ten, on the three degrees of freedom that
// four parts have. 0.1 is for what a model misses even of its own trace.
package spread

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/jsonform"
)

// Figures are one figure in each part of each of several runs. NaN is a part that does not have it.
type Figures [][]float64

// Range lays the range about centre. Figures that reach 0 have no logarithm, and are left to [Figures.RootRange].
// doubt is the reach, in the logarithm, that does not show in the parts: see [Doubt].
// The ends are NaN if no run has two figures.
func (f Figures) Range(centre, doubt float64) [2]float64 {
	if centre == 0 || slices.Contains(slices.Concat(f...), 0) {
		return f.RootRange(centre, doubt)
	}
	reach := math.Hypot(deviations*f.deviation(math.Log), doubt)
	return [2]float64{centre * math.Exp(-reach), centre * math.Exp(reach)}
}

// RootRange is Range on the scale of square roots, which suits a share of rare events such as loss. A part with
// next to none then takes the range down to 0, where on the scale of logarithms it would also send it up without bound.
func (f Figures) RootRange(centre, doubt float64) [2]float64 {
	root := math.Sqrt(centre)
	reach := math.Hypot(deviations*f.rootDeviation(centre), root*doubt/2)
	low, high := max(0, root-reach), root+reach
	return [2]float64{low * low, high * high}
}

// rootDeviation is the deviation of the square roots. Each part starts with an empty queue, and may miss a loss that
// the whole has, so parts that show less than centre are scaled up to it. If they show none, it is taken to come in
// one part of the four: the roots of 0, 0, 0 and 4·centre have the deviation √centre.
func (f Figures) rootDeviation(centre float64) float64 {
	shown := stat.Mean(slices.DeleteFunc(slices.Concat(f...), math.IsNaN), nil)
	if shown == 0 {
		return math.Sqrt(centre)
	}
	return f.deviation(math.Sqrt) * math.Sqrt(max(1, centre/shown))
}

// deviation is the root mean square, over the runs, of the standard deviation among a run's parts.
func (f Figures) deviation(scale func(float64) float64) float64 {
	var variances []float64
	for _, run := range f {
		var scaled []float64
		for _, x := range run {
			if math.IsInf(x, 1) {
				return x
			}
			if !math.IsNaN(x) {
				scaled = append(scaled, scale(x))
			}
		}
		if len(scaled) > 1 {
			variances = append(variances, stat.Variance(scaled, nil))
		}
	}
	return math.Sqrt(stat.Mean(variances, nil))
}

// Constant reports whether the figure is the same in every part, as one that the traffic has no say in is.
// One that is always 0 may merely be rare.
func (f Figures) Constant() bool {
	all := slices.Concat(f...)
	return len(all) > 0 && slices.Max(all)-slices.Min(all) < roundingError*slices.Max(all)
}

// Excerpts draws the run of that number, as long as what was observed, and returns each of its parts as traffic.
func Excerpts(t generate.Traffic, o generate.Observation, seed uint64, run int) ([]generate.Traffic, error) {
	each := make([][]int, Parts)
	for k := range each {
		each[k] = []int{k}
	}
	cut := generate.Cut{Seed: seed, Run: run, Arrivals: o.Arrivals, Parts: Parts, Variation: o.Variation}
	return cut.Excerpts(t, each...)
}

// Runs is how many runs to cut into parts, if the parts of one hold so many arrivals in all.
func Runs(arrivals float64) int { return int(min(mostRuns, max(fewestRuns, affordable/arrivals))) }

// Doubt is what a model may miss even of its own data, in the logarithm of a capacity. It is more for
// a delay that is shorter than the interval of the counters that the traffic is known from, if it is.
func Doubt(interval, delay float64) float64 {
	if !(delay > 0 && interval > delay) {
		return Misfit
	}
	return math.Hypot(Misfit, min(mostUnresolved, doubtPerLog*math.Log(interval/delay)))
}

// Covering widens a range to hold an interval, of which either end may be unknown. No figure is below 0.
func Covering(r [2]float64, low, high float64) [2]float64 {
	if low < r[0] {
		r[0] = max(0, low)
	}
	if high > r[1] {
		r[1] = high
	}
	return r
}

// Beside is an estimate with its range, which is nil if it has none, as one JSON object.
type Beside[E any] struct {
	Estimate E
	Range    *[2]float64
}

// MarshalJSON adds the key "range" to the estimate's.
func (b Beside[E]) MarshalJSON() ([]byte, error) {
	return jsonform.Join(b.Estimate, struct {
		Range *[2]float64 `json:"range,omitzero"`
	}{b.Range})
}

// Join puts each estimate beside the range that is listed under prefix and its name. It keeps nil as nil.
func Join[E any](estimates map[string]E, ranges map[string][2]float64, prefix string) map[string]Beside[E] {
	if estimates == nil {
		return nil
	}
	joined := make(map[string]Beside[E], len(estimates))
	for name, e := range estimates {
		b := Beside[E]{Estimate: e}
		if r, ok := ranges[prefix+name]; ok {
			b.Range = &r
		}
		joined[name] = b
	}
	return joined
}

// JoinParts is Join for the sources or the stations of a result. kind says which.
func JoinParts[M ~map[string]E, E any](
	parts map[string]M, ranges map[string][2]float64, kind string,
) map[string]map[string]Beside[E] {
	if parts == nil {
		return nil
	}
	joined := make(map[string]map[string]Beside[E], len(parts))
	for name, estimates := range parts {
		joined[name] = Join(estimates, ranges, kind+"."+name+".")
	}
	return joined
}
