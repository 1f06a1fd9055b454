// Package series makes intervals of the rows of a table of counters. It tells running totals from counts per
// interval, wraps from resets, and long intervals from missing ones.
package series

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// The values of Options.Counters, which documents them.
const (
	Interval   = "interval"
	UntilNext  = "until-next"
	SinceLast  = "since-last"
	Cumulative = "cumulative"
	Rate       = "rate"
	None       = "none"
)

// Kinds lists the values of Options.Counters.
func Kinds() []string { return []string{Interval, UntilNext, SinceLast, Cumulative, Rate, None} }

// A Row is one reading of the counters, as the file has it.
type Row struct {
	Line           int
	Period         int     // the number of its observation period
	Time           float64 // seconds since the first row
	Bytes, Packets float64
}

// A Column says what the numbers of a counter mean.
type Column struct {
	Name      string
	Factor    float64 // bytes or packets for each unit; 0 if there is no such column
	PerSecond bool
}

// A Table is rows in order of time.
type Table struct {
	Rows           []Row
	Bytes, Packets Column
	Place          string // what Row.Line counts
}

// A series is the state of making a table's intervals.
type series struct {
	Table
	result *reading.Result
	out    *reading.Counters
	// holes counts the stretches of which nothing is known, and firstHole is the line after the first of them.
	holes, firstHole int
}

// Read puts the table's intervals in result. kind is one of [Kinds], or empty to detect it.
func Read(t Table, kind string, result *reading.Result) error {
	s := &series{Table: t, result: result, out: &reading.Counters{HasPackets: t.Packets.Factor > 0}}
	if err := s.dropRepeats(); err != nil {
		return err
	}
	if s.out.Step = usualStep(s.Rows); s.out.Step == 0 {
		return errors.New("counters need at least two rows in one period, whose times show how long an interval is")
	}
	if kind == "" && !t.Bytes.PerSecond && s.looksCumulative() {
		kind = Cumulative
	}
	switch {
	case kind == Cumulative:
		s.difference()
	case kind == Rate:
		s.Bytes.PerSecond, s.Packets.PerSecond = true, true
		fallthrough
	case kind == "" && t.Bytes.PerSecond:
		s.cover(coverage{reach: 1, longest: unevenness * s.out.Step})
	default:
		s.cover(s.chooseCoverage(kind))
	}
	result.Counters = s.out
	return s.report(kind == Cumulative)
}

// dropRepeats leaves out a row that only repeats the one before it, and refuses two counts for one instant.
func (s *series) dropRepeats() error {
	kept := s.Rows[:1]
	for _, row := range s.Rows[1:] {
		switch last := kept[len(kept)-1]; {
		case row.Time != last.Time || row.Period != last.Period:
			kept = append(kept, row)
		case row.Bytes != last.Bytes || row.Packets != last.Packets:
			return fmt.Errorf("%s has the same time as %s, and counters have one row for each interval; if the file "+
				"holds several interfaces or directions, keep one with Options.Where, and if its rows are single "+
				"packets or flows, name their sizes with Options.Size", s.place(row.Line), s.place(last.Line))
		}
	}
	if repeats := len(s.Rows) - len(kept); repeats > 0 {
		s.result.Note("%s left out", reading.Plural(repeats, "repeated row"))
	}
	s.Rows = kept
	return nil
}

func (s *series) place(line int) string { return fmt.Sprintf("%s %d", s.Place, line) }

// gapAfter is the time from row i to the next of its period, or 0 if there is no such pair.
func gapAfter(rows []Row, i int) float64 {
	if i < 0 || i+1 >= len(rows) || rows[i].Period != rows[i+1].Period {
		return 0
	}
	return rows[i+1].Time - rows[i].Time
}

// sortedGaps are those between the rows of each period.
func sortedGaps(rows []Row) (gaps []float64) {
	for i := range rows {
		if gap := gapAfter(rows, i); gap > 0 {
			gaps = append(gaps, gap)
		}
	}
	slices.Sort(gaps)
	return gaps
}

// usualStep is the mean of the gaps near their lower quartile, so that it holds even if most rows follow a
// missing one. It is rounded to nine digits, which undoes the error of subtracting times.
func usualStep(rows []Row) float64 {
	gaps := sortedGaps(rows)
	if gaps == nil {
		return 0
	}
	quartile, total, n := gaps[(len(gaps)-1)/4], 0.0, 0.0
	for _, gap := range gaps {
		if gap >= quartile/unevenness && gap <= quartile*unevenness {
			total, n = total+gap, n+1
		}
	}
	scale := math.Pow10(8 - int(math.Floor(math.Log10(total/n))))
	return math.Round(total/n*scale) / scale
}

// add records an interval, given in the columns' own units.
func (s *series) add(start, length, bytes, packets float64) {
	s.out.Intervals = reading.Push(s.out.Intervals, reading.Interval{
		Start: start, Length: length, Bytes: s.Bytes.count(bytes, length), Packets: s.Packets.count(packets, length),
	})
}

func (c Column) count(x, length float64) float64 {
	if c.PerSecond {
		x *= length
	}
	return x * c.Factor
}

// lose records a stretch of which nothing is known, before a line.
func (s *series) lose(seconds float64, line int) {
	if s.out.Missing, s.holes = s.out.Missing+seconds, s.holes+1; s.holes == 1 {
		s.firstHole = line
	}
}

// report says what was found, and refuses counts that cannot be of bytes and packets.
func (s *series) report(cumulative bool) error {
	var bytes, packets, measured float64
	shortest, longest := math.Inf(1), 0.0
	for _, in := range s.out.Intervals {
		bytes, packets, measured = bytes+in.Bytes, packets+in.Packets, measured+in.Length
		shortest, longest = min(shortest, in.Length), max(longest, in.Length)
	}
	switch {
	case len(s.out.Intervals) == 0:
		return fmt.Errorf("column %s starts again at every row, so no interval is known; "+
			"if each row has its own count, use Options.Counters=%q", s.Bytes.Name, Interval)
	case !(bytes+packets <= math.MaxFloat64/8):
		return errors.New("the counts are too large to add up")
	case s.out.HasPackets && bytes > 0 && (bytes < packets || bytes > packets*largestPacket):
		return fmt.Errorf("columns %s and %s give packets of %s bytes on average, which cannot be; check that "+
			"Options.Bytes and Options.Count name the right ones, and that both are running totals or neither is",
			s.Bytes.Name, s.Packets.Name, units.Number(bytes/packets))
	}
	what := "counts"
	if cumulative {
		what = "running totals"
	} else if s.Bytes.PerSecond {
		what = "rates"
	}
	s.result.Note("%s every %s", what, duration(s.out.Step))
	if longest > unevenness*shortest {
		s.result.Note("uneven intervals of %s to %s", duration(shortest), duration(longest))
	}
	if s.holes > 0 {
		advice := ""
		if !cumulative {
			advice = fmt.Sprintf("; if the link was idle then, add rows of 0, and if the next row counts that "+
				"time too, add Options.Counters=%q", SinceLast)
		}
		s.result.Warn(warn.MissingIntervals, "nothing is known of %s (%s of the time), in %s, first before %s; "+
			"that time is left out, and not taken for silence%s",
			duration(s.out.Missing), units.Format(s.out.Missing/(s.out.Missing+measured), units.Share),
			reading.Plural(s.holes, "place"), s.place(s.firstHole), advice)
	}
	return nil
}

func duration(seconds float64) string { return units.Format(seconds, units.Time) }
