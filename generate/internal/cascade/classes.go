package cascade

import (
	"cmp"
	"math"
	"slices"
)

// A box is a class: a rectangle of the grid and the runs in it, with the best way to cut it in two.
type box struct {
	from, to [2]int // its rows and columns, to being excluded
	runs     []example

	axis, at int
	gain     float64
}

// learnLevel parts runs into classes and finds the splits that stand for each.
// The classes are the leaves of a regression tree: the next cut is always the
// one that tells most about how runs split.
func learnLevel(runs []example) Level {
	grid := layGrid(runs)
	boxes := []box{newBox([2]int{}, [2]int{len(grid[0]) + 1, len(grid[1]) + 1}, runs)}
	var used [2][]int
	for len(boxes) < mostClasses {
		slices.SortStableFunc(boxes, func(a, b box) int { return cmp.Compare(b.gain, a.gain) })
		best := boxes[0]
		if best.gain == 0 {
			break
		}
		used[best.axis] = append(used[best.axis], best.at)
		lower, upper := best.cut()
		boxes = append(boxes[1:], lower, upper)
	}

	// Only the lines of the grid that some cut follows are kept.
	var cuts [2][]float32
	for axis := range used {
		slices.Sort(used[axis])
		used[axis] = slices.Compact(used[axis])
		for _, at := range used[axis] {
			cuts[axis] = append(cuts[axis], grid[axis][at-1])
		}
	}
	l := Level{GapCuts: cuts[0], SizeCuts: cuts[1]}
	for _, row := range append([]int{0}, used[0]...) {
		for _, column := range append([]int{0}, used[1]...) {
			l.Classes = append(l.Classes, byte(slices.IndexFunc(boxes, func(b box) bool {
				return b.from[0] <= row && row < b.to[0] && b.from[1] <= column && column < b.to[1]
			})))
		}
	}
	for _, b := range boxes {
		pairs := standIns(nil, slices.Clone(b.runs), pairsPerClass)
		slices.SortStableFunc(pairs, func(a, b lean) int { return cmp.Compare(a.busier(), b.busier()) })
		for _, pair := range pairs {
			l.Pairs = appendLogit(appendLogit(l.Pairs, 2*math.Atanh(pair[0])), 2*math.Atanh(pair[1]))
		}
		l.Pulls = append(l.Pulls, pullOf(b.runs, pairs))
	}
	return l
}

// layGrid returns the cuts that part the runs evenly by importance, by mean
// gap and by mean size, and tells each run its square.
func layGrid(runs []example) (grid [2][]float32) {
	shares := make([]float64, gridSide-1)
	for i := range shares {
		shares[i] = float64(i+1) / gridSide
	}
	along := func(e example, axis int) float64 { return [2]float64{e.gap, e.size}[axis] }
	keys := make([]weighted, len(runs))
	for axis := range grid {
		for i, e := range runs {
			keys[i] = weigh(along(e, axis), e.importance)
		}
		grid[axis] = slices.Compact(cutsAt(keys, shares))
		lines := newLadder(grid[axis])
		for i, e := range runs {
			runs[i].square[axis] = lines.rung(along(e, axis))
		}
	}
	return grid
}

// A tally sums, by importance, what the classes should tell apart: which way runs lean, and how far.
type tally struct {
	runs       int
	importance float64
	traits     [5]float64
}

func (t *tally) add(other tally, sign int) {
	t.runs += sign * other.runs
	t.importance += float64(sign) * other.importance
	for k, x := range other.traits {
		t.traits[k] += float64(sign) * x
	}
}

func (e example) tally() tally {
	w, time, bytes := e.importance, e.lean[0], e.lean[1]
	return tally{1, w, [...]float64{
		w * time, w * bytes, 2 * w * math.Abs(time), 2 * w * math.Abs(bytes), w * math.Abs(time-bytes),
	}}
}

// separation is the sum of squares that parting a from b accounts for.
func separation(a, b tally) float64 {
	if min(a.runs, b.runs) < leastRuns {
		return 0
	}
	squares := 0.0
	for k := range a.traits {
		d := a.traits[k]/a.importance - b.traits[k]/b.importance
		squares += d * d
	}
	return squares * a.importance * b.importance / (a.importance + b.importance)
}

func newBox(from, to [2]int, runs []example) box {
	b := box{from: from, to: to, runs: runs}
	var strips [2][gridSide]tally
	var all tally
	for _, e := range runs {
		t := e.tally()
		all.add(t, 1)
		strips[0][e.square[0]].add(t, 1)
		strips[1][e.square[1]].add(t, 1)
	}
	for axis := range strips {
		lower, upper := tally{}, all
		for at := from[axis] + 1; at < to[axis]; at++ {
			lower.add(strips[axis][at-1], 1)
			upper.add(strips[axis][at-1], -1)
			if gain := separation(lower, upper); gain > b.gain {
				b.axis, b.at, b.gain = axis, at, gain
			}
		}
	}
	return b
}

func (b box) cut() (lower, upper box) {
	below := 0
	for i, e := range b.runs {
		if int(e.square[b.axis]) < b.at {
			b.runs[below], b.runs[i] = e, b.runs[below]
			below++
		}
	}
	end, start := b.to, b.from
	end[b.axis], start[b.axis] = b.at, b.at
	return newBox(b.from, end, b.runs[:below]), newBox(start, b.to, b.runs[below:])
}
