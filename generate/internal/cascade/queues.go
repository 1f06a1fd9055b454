package cascade

import (
	"slices"
)

// queues are one link at each load, kept by Lindley's recursion. Times are
// whole numbers of ticks, with which the recursion needs no branch.
type queues struct {
	scale   pace // turns an arrival into 65,536ths of the mean gap and the mean size
	backlog [loadCount]int64
	total   [loadCount]float64 // of the delays, in mean gaps
}

const ticksPerGap = fullLoad << 16

// newQueues takes the mean arrival.
func newQueues(mean pace) queues {
	return queues{scale: pace{ticksPerGap / mean.gap, ticksPerGap / fullLoad / mean.size}}
}

func (q *queues) carry(arrivals []pace) {
	var ticks [leafRun][2]int64
	for some := range slices.Chunk(arrivals, len(ticks)) {
		for i, p := range some {
			ticks[i] = [2]int64{int64(p.gap*q.scale.gap + 0.5), int64(p.size*q.scale.size + 0.5)}
		}
		for k := 0; k < loadCount; k += 2 {
			q.carryTwo(ticks[:len(some)], k)
		}
	}
}

// carryTwo serves loads k and k+1, which is as many as the registers hold.
func (q *queues) carryTwo(ticks [][2]int64, k int) {
	lighter, heavier := q.backlog[k], q.backlog[k+1]
	var lighterTotal, heavierTotal int64
	light, heavy := tunedLoads[k], tunedLoads[k+1]
	for _, t := range ticks {
		lighter, heavier = max(lighter-t[0], 0)+t[1]*light, max(heavier-t[0], 0)+t[1]*heavy
		lighterTotal, heavierTotal = lighterTotal+lighter, heavierTotal+heavier
	}
	q.backlog[k], q.backlog[k+1] = lighter, heavier
	q.total[k] += float64(lighterTotal) / ticksPerGap
	q.total[k+1] += float64(heavierTotal) / ticksPerGap
}
