package table

import (
	"cmp"
	"errors"
	"math"
	"regexp"
	"slices"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/datasets/internal/series"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// What marks the columns of counters, wherever it stands in a header.
var (
	byteWords   = regexp.MustCompile(`(?i)bytes|octets`)
	packetWords = regexp.MustCompile(`(?i)packets|pkts`)
	snmpOctets  = regexp.MustCompile(`(?i)(in|out)_?octets`)
)

// isCounters reports whether the options ask for counters or, if they name no more than the times, whether the
// table has one column of SNMP's octets, or one of bytes and one of packets at even times, as a log of flows has not.
func (r *reader) isCounters() bool {
	o := r.options
	switch {
	case o.Bytes != "" || o.Counters != "":
		return o.Counters != series.None
	case o.Format == "histogram" || slices.ContainsFunc(o.Columns(), func(c string) bool { return c != o.Time }):
		return false
	}
	times, bytes := r.best(timeNames), r.onlyMarked(byteWords)
	if times == nil || bytes == nil {
		return false
	}
	return snmpOctets.MatchString(bytes.name) || (r.onlyMarked(packetWords) != nil && times.isEven())
}

// namesCounter reports whether a column of numbers is headed as no packet's size would be: as SNMP's octets, or a bit rate.
func (c *column) namesCounter() bool {
	isRate := perSecond.MatchString(c.name) && amount.MatchString(c.name)
	return c.kind() == cell.Numeric && (isRate || snmpOctets.MatchString(c.name))
}

// onlyMarked returns the one column of numbers whose name has one of the words, or nil.
func (r *reader) onlyMarked(words *regexp.Regexp) *column {
	found := r.where(func(c *column) bool { return words.MatchString(c.name) && c.kind() == cell.Numeric })
	if len(found) == 1 {
		return found[0]
	}
	return nil
}

// isEven reports whether most of the first timestamps follow each other at one step, give or take a tenth.
func (c *column) isEven() bool {
	var gaps []float64
	last := math.NaN()
	for _, text := range c.cells {
		at, isNumber := cell.ParseInstant(text)
		if stamp, isStamp := cell.ParseStamp(text, cell.Style{}); !isNumber && isStamp {
			at = stamp.Time
		}
		if !math.IsNaN(last) {
			gaps = append(gaps, math.Abs(at.Float()-last))
		}
		last = at.Float()
	}
	if len(gaps) == 0 {
		return false
	}
	step, all := slices.Sorted(slices.Values(gaps))[len(gaps)/2], len(gaps)
	even := slices.DeleteFunc(gaps, func(gap float64) bool { return math.Abs(gap-step) > step/10 })
	return step > 0 && 3*len(even) > 2*all
}

// completeCounters fills in from the header the columns that the options leave out.
func (r *reader) completeCounters() error {
	o := &r.options
	if o.Bytes == "" {
		bytes := r.onlyMarked(byteWords)
		if bytes == nil {
			return errors.New("Options.Counters needs Options.Bytes to name the column of bytes. " + r.listColumns())
		}
		o.Bytes = r.reference(bytes)
		if packets := r.onlyMarked(packetWords); packets != nil {
			o.Count = cmp.Or(o.Count, r.reference(packets))
		}
	}
	if o.Time == "" {
		times := r.best(timeNames)
		if times == nil {
			return errors.New("counters need Options.Time to say when each row was counted. " + r.listColumns())
		}
		o.Time = r.reference(times)
		if date := r.onlyDay(); date != nil && times.kind() == cell.Clock {
			o.Time = r.reference(date) + "+" + o.Time
		}
	}
	return nil
}

// readCounters reads the times, the bytes and perhaps the packets of each row, and has package series interpret them.
func (r *reader) readCounters() error {
	if err := r.completeCounters(); err != nil {
		return err
	}
	times, err := r.findTimes()
	if err != nil {
		return err
	}
	bytes, err := r.findCounter("Options.Bytes", r.options.Bytes)
	if err != nil {
		return err
	}
	var packets *numbers
	lines := &lineNumbers{}
	fields := []field{times, bytes, lines}
	if r.options.Count != "" {
		if packets, err = r.findCounter("Options.Count", r.options.Count); err != nil {
			return err
		}
		fields = append(fields, packets)
	}
	if err := r.scan(fields...); err != nil {
		return err
	}
	t := series.Table{Place: r.Place}
	unit, timeErr := times.finish()
	if t.Bytes, err = byteColumn(bytes); err == nil && packets != nil {
		t.Packets, err = packetColumn(packets)
	}
	if err := cmp.Or(timeErr, err); err != nil {
		return err
	}
	t.Rows = r.counterRows(times.at, r.timeUnit(unit), *lines, bytes, packets)
	words := "counters with times from column " + times.label() + ", bytes from " + bytes.label()
	if packets != nil {
		words += " and packets from " + packets.label()
	}
	r.result.Describe(bytes.label(), "", words)
	return series.Read(t, r.options.Counters, r.result)
}

func (r *reader) findCounter(flag, name string) (*numbers, error) {
	c, err := r.find(flag, name)
	if err != nil {
		return nil, err
	}
	n := r.newNumbers(c, false)
	n.whole = !perSecond.MatchString(c.name) && (c.Unit.Symbol == "" || c.Unit.Symbol == "B")
	return n, nil
}

// counterRows puts the rows of each period in order of time, and the periods end to end.
func (r *reader) counterRows(at []cell.Instant, unit units.Unit, lines []int, bytes, packets *numbers) []series.Row {
	rows := make([]series.Row, 0, len(at))
	from, ended, disordered := 0, 0.0, false
	for period, to := range append(slices.Clip(r.result.Periods), len(at)) {
		order := risingOrder(at[from:to])
		first := at[from+order[0]]
		for _, k := range order {
			i := from + k
			row := series.Row{Line: lines[i], Period: period, Bytes: bytes.values[i]}
			if row.Time = ended + unit.ToBase(at[i].Sub(first).Float()); packets != nil {
				row.Packets = packets.values[i]
			}
			rows = append(rows, row)
		}
		newestFirst := slices.IsSortedFunc(at[from:to], func(a, b cell.Instant) int { return b.Compare(a) })
		disordered = disordered || (!slices.IsSorted(order) && !newestFirst)
		from, ended = to, rows[to-1].Time
	}
	if disordered {
		r.result.Warn(warn.Unordered, "the rows were not in order of time, and were sorted; if they are of several "+
			"interfaces keep one with Options.Where, and if of separate periods add Options.Split")
	}
	return rows
}

// lineNumbers is the field that remembers where each row stood, for messages.
type lineNumbers []int

func (l *lineNumbers) needs() []*column  { return nil }
func (l *lineNumbers) truncate(rows int) { *l = (*l)[:rows] }

func (l *lineNumbers) add(row *Row) error {
	*l = reading.Push(*l, row.Line)
	return nil
}
