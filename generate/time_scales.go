package generate

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/clock"
)

// TimeScales say how long traffic must be watched to see all that it does. They are in seconds,
// and all are 0 for independent gaps and sizes.
type TimeScales struct {
	// Period is the time after which the traffic, or the rate that it follows, repeats:
	// a round of an [NHPP], of a sequence, or of the trace under a [Replay] or a [Cascade].
	Period float64
	// Memory is the time in which the correlation between its random states falls by a factor of e.
	Memory float64
	// Cycle is the mean time that it takes to come back to a random state that matters: an on period and an
	// off period, or from one visit to the rarest state of a chain to the next. Rare bursts make it far exceed Memory.
	Cycle float64
	// Staggered reports that every run begins at random points of the Period, as that of [Users] does,
	// so that even short runs see each part of it equally often.
	Staggered bool
	// Interval is the usual time between the counters that the traffic was made from, or 0 if it was not. Nothing
	// was measured of its bursts within that time, so a delay far below it rests on an assumption.
	Interval float64

	shared bool // the period is on the clock that all users share
}

// TimeScalesOf returns the time scales of t. They are 0 for Traffic from another package.
func TimeScalesOf(t Traffic) TimeScales {
	if t, ok := t.(timed); ok {
		return t.timeScales()
	}
	return TimeScales{}
}

// ProcessTimeScales returns the time scales of arrivals whose gaps are p. Divided by p's mean, they
// count values, which is what matters where p gives sizes or service times.
func ProcessTimeScales(p dist.Process) TimeScales {
	if p, ok := p.(timedGaps); ok {
		return p.timeScales()
	}
	return seriesScales(p, p.Mean())
}

// seriesScales gives the time scales of p, which may be nil, if one of its values is used every so many seconds.
func seriesScales(p dist.Process, every float64) TimeScales {
	if !finiteAboveZero(every) {
		return TimeScales{}
	}
	switch series := p.(type) {
	case nil:
		return TimeScales{}
	case timedGaps:
		return series.timeScales().times(every / p.Mean())
	case gaussMarkov:
		return TimeScales{Memory: series.memory() * every}
	case clipped:
		return seriesScales(series.Process, every)
	}
	switch spec := p.Spec(); spec.Family {
	case "sequence":
		return TimeScales{Period: float64(len(spec.Args.List("values"))) * every}
	case affineFamily:
		return seriesScales(spec.Args.Part("of"), every)
	case "truncated":
		if inner, ok := spec.Args.Part("of").(dist.Distribution); ok && !dist.Random(p) {
			low, high := p.Support()
			return seriesScales(inner, every*(inner.CDF(high)-dist.Below(inner, low)))
		}
	}
	return TimeScales{}
}

// times gives the time scales of the same traffic, taking factor times as long.
func (a TimeScales) times(factor float64) TimeScales {
	a.Period, a.Memory, a.Cycle = a.Period*factor, a.Memory*factor, a.Cycle*factor
	a.Interval *= factor
	return a
}

// with gives the time scales of traffic that has both those of a and those of b.
func (a TimeScales) with(b TimeScales) TimeScales {
	period := clock.CommonPeriod(a.Period, b.Period)
	return TimeScales{
		Period: period, Memory: max(a.Memory, b.Memory), Cycle: max(a.Cycle, b.Cycle),
		Staggered: period > 0 && (a.Staggered || a.Period == 0) && (b.Staggered || b.Period == 0),
		Interval:  max(a.Interval, b.Interval),
		shared:    a.shared || b.shared,
	}
}

// staggered gives the time scales of copies that each have an age of their own.
func (a TimeScales) staggered() TimeScales {
	a.Staggered = a.Period > 0 && !a.shared
	return a
}

// span is the period or, with none, the longest of the other time scales and the mean gap.
func (a TimeScales) span(meanGap float64) float64 {
	if !finite(meanGap) {
		meanGap = 0
	}
	if a.Period > 0 {
		return a.Period
	}
	return max(a.Memory, a.Cycle, meanGap)
}

// chainScales gives the time scales of arrivals, at that overall rate, from a Markov chain that moves at the rates
// off the diagonal of changes and spends those shares of the time in its states.
func chainScales(changes, arrivals [][]float64, shares []float64, rate float64) (scales TimeScales) {
	n := len(shares)
	if n == 1 {
		return scales
	}
	generator := mat.NewDense(n, n, nil)
	for i, share := range shares {
		row := slices.Clone(changes[i])
		row[i] = 0
		leaving := floats.Sum(row)
		row[i] = -leaving
		generator.SetRow(i, row)
		if max(share, share*floats.Sum(arrivals[i])/rate) >= leastShare {
			scales.Cycle = max(scales.Cycle, 1/(share*leaving)) // it is entered as often as it is left
		}
	}
	// The generator has one eigenvalue of 0. The real part of the next is the rate at which the chain forgets.
	scales.Memory = scales.Cycle
	if eigen := new(mat.Eigen); eigen.Factorize(generator, mat.EigenNone) {
		var decays []float64
		for _, value := range eigen.Values(nil) {
			decays = append(decays, -real(value))
		}
		if slices.Sort(decays); decays[1] > 0 {
			scales.Memory = 1 / decays[1]
		}
	}
	return scales
}
