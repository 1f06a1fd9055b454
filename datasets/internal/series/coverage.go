package series

import (
	"math"

	"github.com/fitq/fitq/internal/warn"
)

// A coverage says what time the count of a row stands for.
type coverage struct {
	// reach is 1 for the time until the next row, -1 for that since the last, and 0 for one usual step.
	reach int
	// longest is the longest gap that a row covers. Of a longer one it covers a usual step, and the rest is missing.
	longest float64
}

// length is the time that row i covers, and the gap in which that lies.
func (s *series) length(c coverage, i int) (length, gap float64) {
	if gap = gapAfter(s.Rows, i+min(c.reach, 0)); c.reach == 0 || gap == 0 || gap > c.longest {
		return s.out.Step, gap
	}
	return gap, gap
}

// cover makes an interval of each row.
func (s *series) cover(c coverage) {
	for i, row := range s.Rows {
		length, gap := s.length(c, i)
		start, next := row.Time, i+1
		if c.reach < 0 {
			start, next = row.Time-length, i
		}
		if gap > unevenness*length {
			s.lose(gap-length, s.Rows[next].Line)
		}
		s.add(start, length, row.Bytes, row.Packets)
	}
}

// chooseCoverage takes each row for one usual step, so that a long gap is rows that are missing,
// unless kind says otherwise or the counts clearly grow with the gaps beside them.
func (s *series) chooseCoverage(kind string) coverage {
	untilNext, sinceLast := coverage{1, math.Inf(1)}, coverage{-1, math.Inf(1)}
	switch kind {
	case UntilNext:
		return untilNext
	case SinceLast:
		return sinceLast
	case Interval:
		return coverage{}
	}
	gaps := sortedGaps(s.Rows)
	longest := outage * gaps[3*(len(gaps)-1)/4]
	best, bestGain := coverage{}, 0.0
	for _, c := range []coverage{untilNext, sinceLast, {1, longest}, {-1, longest}} {
		if gain, dispersion := s.weigh(c); gain > bestGain && 2*gain > leastEvidence*dispersion {
			best, bestGain = c, gain
		}
	}
	if best.reach != 0 && gaps[len(gaps)-1] > unevenness*gaps[0] {
		words, name := "until the next row", UntilNext
		if best.reach < 0 {
			words, name = "since the row before", SinceLast
		}
		s.result.Warn(warn.Assumed, "the rows are unevenly spaced, and each was taken to count the time %s, as the "+
			"counts grow with it; confirm with Options.Counters=%q, or use Options.Counters=%q if rows are missing",
			words, name, Interval)
	}
	return best
}

// weigh sets a steady rate over the lengths of c against an equal count in every row. If row i has b_i of B bytes
// and the share p_i of the time, the gain in log-likelihood is Σ b_i·ln(n·p_i). Bytes are not independent, so that
// must be divided by Pearson's dispersion, Σ (b_i − B·p_i)²/(B·p_i) / (n − 1).
func (s *series) weigh(c coverage) (gain, dispersion float64) {
	var bytes, time float64
	for i, row := range s.Rows {
		length, _ := s.length(c, i)
		bytes, time = bytes+row.Bytes, time+length
	}
	n := float64(len(s.Rows))
	for i, row := range s.Rows {
		length, _ := s.length(c, i)
		expected := bytes * length / time
		gain += row.Bytes * math.Log(n*length/time)
		dispersion += (row.Bytes - expected) * (row.Bytes - expected) / expected / (n - 1)
	}
	return gain, dispersion
}
