package cascade

import (
	"cmp"
	"math"
	"slices"
)

// sums are the running totals of a series, in means.
type sums []float64

// newSums takes nil values to be n equal ones.
func newSums(values []float64, n int) sums {
	s := make(sums, n+1)
	for i := range n {
		if s[i+1] = s[i] + 1; values != nil {
			s[i+1] = s[i] + values[i]
		}
	}
	mean := s[n] / float64(n)
	for i := range s {
		s[i] /= mean
	}
	return s
}

// mean is that of length values from start on, wrapping round the end of the trace.
func (s sums) mean(start, length int) float64 {
	n := len(s) - 1
	if start >= n {
		start -= n
	}
	if end := start + length; end <= n {
		return (s[end] - s[start]) / float64(length)
	}
	return (s[n] - s[start] + s[start+length-n]) / float64(length)
}

// A series is a trace as running totals.
type series struct{ gaps, sizes, delays sums }

func newSeries(gaps, sizes []float64) series {
	n := len(gaps)
	s := series{gaps: newSums(gaps, n), sizes: newSums(sizes, n)}
	delays, delay := make([]float64, n), 0.0
	for i := range delays {
		p := s.pace(i, 1)
		delay = max(0, delay-p.gap) + watchedLoad*p.size
		delays[i] = delay
	}
	s.delays = newSums(delays, n)
	return s
}

func (s series) len() int { return len(s.gaps) - 1 }

// totalDelays are those of the whole trace at each load.
func (s series) totalDelays() [loadCount]float64 {
	link, some := newQueues(pace{1, 1}), make([]pace, 0, leafRun)
	for i := range s.len() {
		if some = append(some, s.pace(i, 1)); len(some) == leafRun || i == s.len()-1 {
			link.carry(some)
			some = some[:0]
		}
	}
	return link.total
}

func (s series) pace(start, length int) pace {
	return pace{s.gaps.mean(start, length), s.sizes.mean(start, length)}
}

// A lean is how far the first part's share of a run lies above a half, in time and in bytes, from −1 to 1.
type lean [2]float64

func leanOf(first, second pace) lean {
	of := func(a, b float64) float64 { return (a - b) / max(a+b, math.SmallestNonzeroFloat64) }
	return lean{of(first.gap, second.gap), of(first.size, second.size)}
}

// busier is above 0 if the first part brings more bytes a second than the second.
func (l lean) busier() float64 { return l[1] - l[0] }

// An example is a run of the trace and how it splits.
type example struct {
	pace
	lean       lean
	weight     float64  // the runs that it stands for
	importance float64  // theirs, together
	slope      int8     // from the run before it to the run after
	square     [2]uint8 // its row and column in the grid
}

// examples samples the runs that start with half arrivals, at every offset of
// the trace. A run is the more important, and the likelier to be picked, the
// more time, bytes and delay it holds.
func (s series) examples(half int) []example {
	n, length := s.len(), 2*half
	var found []example
	var picker sieve
	for i := range n {
		p := s.pace(i, length)
		importance := 0.3 + 0.4*p.gap + 0.1*p.size + 0.2*s.delays.mean(i, length)
		weight := picker.keep(importance * runsSampled / float64(n))
		if weight == 0 {
			continue
		}
		lean := leanOf(s.pace(i, half), s.pace(i+half, half))
		e := example{pace: p, lean: lean, weight: weight, importance: weight * importance}
		if 2*length < n {
			e.slope = int8(slope(s.pace(i+n-length, length), s.pace(i+length, length)))
		}
		found = append(found, e)
	}
	return found
}

// standIns appends count equally likely leans that stand for runs, which it
// changes. It cuts them at the median of their more varied ratio again and
// again. Each leans as far as its runs do in root mean square, which keeps the
// variance of the traffic.
func standIns(pairs []lean, runs []example, count int) []lean {
	var total float64
	var mean, square lean
	for _, e := range runs {
		total += e.weight
	}
	for _, e := range runs {
		for k, x := range e.lean {
			mean[k] += e.weight / total * x
			square[k] += e.weight / total * x * x
		}
	}
	if count == 1 {
		for k := range mean {
			mean[k] = math.Copysign(min(1, math.Sqrt(square[k])), mean[k])
		}
		return append(pairs, mean)
	}
	k := 0
	if square[1]-mean[1]*mean[1] > square[0]-mean[0]*mean[0] {
		k = 1
	}
	slices.SortFunc(runs, func(a, b example) int { return cmp.Compare(a.lean[k], b.lean[k]) })
	middle, below := 0, 0.0
	for ; middle < len(runs)-1 && below+runs[middle].weight < total/2; middle++ {
		below += runs[middle].weight
	}
	// The run at the median is shared between the sides.
	lower, upper := slices.Clone(runs[:middle+1]), runs[middle:]
	lower[middle].weight = total/2 - below
	upper[0].weight = max(0, upper[0].weight-lower[middle].weight)
	return standIns(standIns(pairs, lower, count/2), upper, count/2)
}

// pullOf is the pull with which the sorted pairs lean with the neighbours' slope as much as runs do.
func pullOf(runs []example, pairs []lean) int {
	var mean, reach, total, follow float64
	for i, pair := range pairs {
		mean += pair.busier() / pairsPerClass
		reach += pair.busier() * float64(2*(2*i/pairsPerClass)-1) / pairsPerClass
	}
	for _, e := range runs {
		total += e.weight
		follow += e.weight * float64(e.slope) * (e.lean.busier() - mean)
	}
	if reach <= 0 {
		return 0
	}
	return wholePull(fullPull * follow / total / reach)
}

func wholePull(pull float64) int { return int(math.Round(max(-fullPull, min(fullPull, pull)))) }
