package series

import (
	"math"
	"slices"

	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/internal/warn"
)

// A total is one column, taken as a running total.
type total struct {
	rows   []Row
	values []float64
	// narrow says that it may have 32 bits: it counts in ones, and never reaches 2³².
	narrow bool
	// highest is its highest rate in an interval in which it does not fall.
	highest float64
}

func newTotal(rows []Row, c Column, value func(Row) float64) *total {
	t := &total{rows: rows}
	for _, row := range rows {
		t.values = append(t.values, value(row))
	}
	t.narrow = c.Factor == 1 && slices.Max(t.values) < wrap
	for i := range rows {
		if gap := gapAfter(rows, i); gap > 0 && !t.falls(i) {
			t.highest = max(t.highest, t.rise(i)/gap)
		}
	}
	return t
}

func (s *series) totals(rows []Row) (bytes, packets *total) {
	return newTotal(rows, s.Bytes, func(r Row) float64 { return r.Bytes }),
		newTotal(rows, s.Packets, func(r Row) float64 { return r.Packets })
}

func (t *total) falls(i int) bool { return t.values[i+1] < t.values[i] }

// rise is what was counted from row i to the next, if a fall is a wrap.
func (t *total) rise(i int) float64 {
	if t.falls(i) {
		return wrap - t.values[i] + t.values[i+1]
	}
	return t.values[i+1] - t.values[i]
}

// plausibleWrap reports whether the fall after row i, taken for a wrap, gives a rate like the others.
func (t *total) plausibleWrap(i int) bool {
	return t.narrow && (t.highest == 0 || t.rise(i) <= wrapSlack*t.highest*gapAfter(t.rows, i))
}

// evidence is the number of its rises if the column behaves as a running total, and otherwise 0. Such a column
// seldom falls, and then far. One that wraps every few rows gives itself away by rises that are steadier than it is.
func (t *total) evidence() int {
	var rises, falls, dips int
	var steps, values, wrappedSteps, wrapped float64
	for i := range t.rows {
		if gapAfter(t.rows, i) == 0 {
			continue
		}
		switch from, to := t.values[i], t.values[i+1]; {
		case to > from:
			rises++
		case to < from/2:
			falls++
		case to < from:
			falls, dips = falls+1, dips+1
		}
		if gapAfter(t.rows, i+1) > 0 {
			steps, values = steps+math.Abs(t.values[i+1]-t.values[i]), values+t.values[i]
			wrappedSteps, wrapped = wrappedSteps+math.Abs(t.rise(i+1)-t.rise(i)), wrapped+t.rise(i)
		}
	}
	seldomFalls := rises >= 2 && rises >= risesPerFall*falls && rises >= risesPerDip*dips
	oftenWraps := t.narrow && slices.Max(t.values) > wrap/2 && falls > 1 && wrappedSteps/wrapped < steps/values/2
	switch {
	case oftenWraps:
		return rises + falls
	case seldomFalls:
		return rises
	}
	return 0
}

// looksCumulative goes by either column, since packets wrap far less often than bytes.
func (s *series) looksCumulative() bool {
	bytes, packets := s.totals(withoutFailedPolls(s.Rows))
	evidence := bytes.evidence()
	if bytes.narrow && slices.Max(bytes.values) > wrap/2 {
		evidence = max(evidence, packets.evidence())
	}
	if evidence > 0 && evidence < clearRises {
		s.result.Warn(warn.Assumed, "column %s rises, and was read as a running total; confirm with "+
			"Options.Counters=%q, or use Options.Counters=%q if each row has its own count",
			s.Bytes.Name, Cumulative, Interval)
	}
	return evidence > 0
}

// withoutFailedPolls leaves out rows of 0 after which the total goes on from where it was.
// Taken for a reset, they would put all that was ever counted into one interval.
func withoutFailedPolls(rows []Row) []Row {
	kept, zeros := make([]Row, 0, len(rows)), 0
	for _, row := range rows {
		if row.Bytes == 0 {
			kept, zeros = append(kept, row), zeros+1
			continue
		}
		if before := len(kept) - zeros - 1; before >= 0 && row.Bytes >= kept[before].Bytes {
			kept = kept[:before+1]
		}
		kept, zeros = append(kept, row), 0
	}
	return kept
}

// difference makes an interval of each two rows of running totals. One in which they were reset is unknown,
// and so is one so long that a counter of 32 bits may have gone all the way round.
func (s *series) difference() {
	rows := withoutFailedPolls(s.Rows)
	bytes, packets := s.totals(rows)
	wraps := findWraps(bytes, packets)
	someWrap, nearlyRound, firstReset := slices.Contains(wraps, true), 0, 0
	for i, row := range rows {
		gap := gapAfter(rows, i)
		switch {
		case gap == 0:
		case (bytes.falls(i) || packets.falls(i)) && !wraps[i]:
			if s.out.Resets++; firstReset == 0 {
				firstReset = rows[i+1].Line
			}
			s.lose(gap, rows[i+1].Line)
		case someWrap && bytes.narrow && gap > unevenness*s.out.Step && gap*bytes.highest >= bytes.rise(i)+wrap:
			s.lose(gap, rows[i+1].Line)
		default:
			if wraps[i] {
				s.out.Wraps++
			}
			if bytes.narrow && bytes.rise(i) > wrap/2 {
				nearlyRound++
			}
			s.add(row.Time, gap, bytes.rise(i), packets.rise(i))
		}
	}
	s.out.Cumulative = true
	s.reportTotals(len(s.Rows)-len(rows), firstReset, nearlyRound)
}

// findWraps marks the rows after which the totals fall, and were not reset. Each that falls must give a
// plausible rate; but a reset takes both down, so if only one falls, packets of a possible size will do.
func findWraps(bytes, packets *total) []bool {
	wraps := make([]bool, len(bytes.rows))
	for i := range wraps {
		switch {
		case gapAfter(bytes.rows, i) == 0:
		case bytes.falls(i) && packets.falls(i):
			wraps[i] = bytes.plausibleWrap(i) && packets.plausibleWrap(i)
		case bytes.falls(i):
			wraps[i] = bytes.plausibleWrap(i) || (bytes.narrow && bytes.rise(i) <= jumbo*packets.rise(i))
		case packets.falls(i):
			wraps[i] = packets.narrow && packets.rise(i) <= bytes.rise(i)
		}
	}
	return wraps
}

func (s *series) reportTotals(failedPolls, firstReset, nearlyRound int) {
	if s.out.Wraps > 0 {
		s.result.Note("%s at 32 bits undone", reading.Plural(s.out.Wraps, "wrap"))
	}
	if s.out.Resets > 0 {
		s.result.Note("%s (first at %s)", reading.Plural(s.out.Resets, "reset"), s.place(firstReset))
	}
	if failedPolls > 0 {
		s.result.Note("%s of 0 left out", reading.Plural(failedPolls, "failed poll"))
	}
	if nearlyRound > 0 {
		s.result.Warn(warn.Assumed, "column %s went over half way round its 32 bits in %s, so in busier ones it may "+
			"have gone all the way, which cannot be seen, and the rates may be too low; poll more often, "+
			"or use counters of 64 bits such as ifHCInOctets", s.Bytes.Name, reading.Plural(nearlyRound, "interval"))
	}
}
