package simulate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Evidence is what all the replications show of one scope.
//
// A figure is that of all of them together, as if they were one run: all the losses over all the arrivals.
// The mean of each one's own figure would give a quiet run the weight of a busy one, and that error does not
// fall as replications are added. The interval comes from how the replications differ.
type evidence struct {
	scope
	runs []reading
	// parts are taken to be independent. They are the runs, or the batches of a single one.
	parts  []reading
	t      student
	random bool
	// noiseOnly leaves out of an interval what no number of replications would lessen.
	noiseOnly bool

	merged map[bool]*Tally // of the waits, or else of the sojourns, once they are needed
}

func (p *plan) evidence(s scope, runs []*Replication, t student) *evidence {
	e := &evidence{scope: s, runs: make([]reading, len(runs)), t: t, random: p.random, merged: map[bool]*Tally{}}
	for i, r := range runs {
		e.runs[i] = s.read(&r.data.period)
	}
	if e.parts = e.runs; len(runs) == 1 {
		e.parts = make([]reading, len(runs[0].data.Batches))
		for i := range e.parts {
			e.parts[i] = s.read(&runs[0].data.Batches[i])
		}
	} else if p.run.Spread {
		e.parts = roundThePeriod(e.runs)
	}
	return e
}

// estimate is a metric with its interval, which stays within the values that the metric can have.
func (e *evidence) estimate(m meter) Estimate {
	if q, ok := e.quantile(m); ok {
		x := q.estimate(e.t, e.noiseOnly)
		return Estimate{m.inUnit(x.Mean), m.inUnit(x.Low), m.inUnit(x.High)}
	}
	parts := e.parts
	if m.grows {
		parts = e.runs
	}
	r := ratioOf(parts, m.sum, m.per)
	if len(e.runs) == 1 { // the same but for rounding, and there may be no batches
		whole := ratioOf(e.runs, m.sum, m.per)
		r.value, r.per = whole.value, whole.per
	}
	reach := e.t.quantile(r.parts) * r.standardError()
	low, high := r.value-reach, r.value+reach
	if m.possibleAt != nil {
		low, high = e.mishapBounds(r, slices.ContainsFunc(e.stations, m.possibleAt), low, high)
	}
	if m.share {
		high = min(high, max(1, r.value)) // after a warm-up, more may leave than came
	}
	if low = max(0, low); m.spared {
		low, high = high, low
	}
	return Estimate{m.inUnit(r.value), m.inUnit(low), m.inUnit(high)}
}

// pseudoValues has a value for each run. Their mean is the pooled figure, and their spread gives its error.
func (e *evidence) pseudoValues(m meter) []float64 {
	var values []float64
	if q, ok := e.quantile(m); !ok {
		values = ratioOf(e.runs, m.sum, m.per).pseudoValues()
	} else if values = []float64{q.value}; len(e.runs) > 1 {
		values = q.pseudoValues()
	}
	for i, x := range values {
		values[i] = m.inUnit(x)
	}
	return values
}

// A ratio is Σy/Σx over independent parts, with each part's pull on it.
type ratio struct {
	value float64 // NaN if Σx is 0
	per   float64 // Σx
	parts int     // those whose x is above 0
	// pulls add up to 0. They are the jackknife's pseudo-values, less their mean.
	pulls      []float64
	systematic bool // as its parts are
}

// ratioOf applies the jackknife (Tukey, 1958). Leaving out part i lowers the ratio R by (yᵢ − R·xᵢ)/(Σx − xᵢ), and its
// pull is n − 1 times that. Where the x are equal it is yᵢ/xᵢ − R, and the interval is the usual one of a mean.
func ratioOf(parts []reading, sum, per func(reading) float64) ratio {
	r := ratio{value: math.NaN(), pulls: make([]float64, len(parts))}
	y, x := r.pulls, make([]float64, len(parts))
	for i, part := range parts {
		y[i], x[i] = sum(part), per(part)
		r.parts, r.systematic = r.parts+oneIf(x[i] > 0), part.systematic
	}
	if r.parts == 0 {
		return r
	}
	// Offsets from one part's own ratio make the mean of equal values exact.
	largest := floats.MaxIdx(x)
	guess, offsets := y[largest]/x[largest], 0.0
	for i := range y {
		offsets += y[i] - guess*x[i]
	}
	r.per = floats.Sum(x)
	r.value = guess + offsets/r.per
	for i := range y {
		if r.pulls[i] = float64(len(y)-1) * (y[i] - r.value*x[i]) / (r.per - x[i]); r.parts == 1 {
			r.pulls[i] = 0
		}
	}
	floats.AddConst(-stat.Mean(r.pulls, nil), r.pulls)
	return r
}

// standardError is NaN unless two parts have a ratio of their own.
func (r ratio) standardError() float64 {
	if r.parts < 2 {
		return math.NaN()
	}
	if r.systematic {
		return neighbourError(r.pulls)
	}
	n := float64(len(r.pulls))
	return floats.Norm(r.pulls, 2) / math.Sqrt(n*(n-1))
}

// pseudoValues are all NaN but one, if only one part has a ratio: it tells nothing of the error.
func (r ratio) pseudoValues() []float64 {
	values := slices.Repeat([]float64{math.NaN()}, len(r.pulls))
	for i := 0; i < len(values) && (i == 0 || r.parts > 1); i++ {
		values[i] = r.value + r.pulls[i]
	}
	return values
}
