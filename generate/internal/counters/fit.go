package counters

import (
	"encoding/json"
	"errors"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
)

// Merging says what was done to a series that was too long to keep whole. It is zero for any other.
type Merging struct {
	Kept int // the busiest intervals, which stay as they were
	Run  int // how many of the others were merged at most
}

// Packets say what those of a model look like.
type Packets struct {
	Law dist.Distribution // of their sizes
	// Times and Sizes are those of a capture, which shows how they bunch, or nil.
	Times, Sizes []float64
}

// describe sets the tables' sizes and, if there is a capture, their levels within an interval.
func (t *Tables) describe(p Packets) {
	t.Sizes, t.Weights = tabulate(p.Law)
	if n := len(p.Times); n > 0 {
		t.Levels = slices.DeleteFunc(slices.Clone(t.Levels), func(l Level) bool { return l.Depth >= 0 })
		t.measure(p.Times, p.Sizes, p.Times[n-1], 0, min(math.Ilogb(t.Interval/finestMeasured), deepest))
	}
}

// With is the model with other packets.
func (m *Model) With(p Packets) (*Model, error) {
	t := m.tables
	t.describe(p)
	return New(t)
}

// Fit makes a model of counters, whose intervals it puts end to end.
func Fit(c *datasets.Counters, p Packets) (*Model, Merging, error) {
	t := Tables{Interval: c.Step}
	pieces := make([]piece, len(c.Intervals))
	for i, in := range c.Intervals {
		if !(in.Length > 0 && in.Length <= mostInterval && in.Bytes >= 0 && in.Packets >= 0) {
			return nil, Merging{}, errors.New("each interval needs a length above 0 and up to three years, " +
				"and counts that are not negative")
		}
		pieces[i] = piece{in.Length, in.Bytes, in.Packets}
	}
	t.describe(p)
	t.Roughness = rounded(roughnessOf(pieces))
	t.hold(pieces, c.HasPackets)
	if err := t.check(); err != nil {
		return nil, Merging{}, err
	}
	var merging Merging
	// Each round aims a little below the room that there is, as merged pieces have more digits.
	for whole, length := t, t.textLength(); length > mostText; length = t.textLength() {
		room := int(0.95 * float64(len(t.Bytes)) * mostText / float64(length))
		t = whole
		merging = t.merge(pieces, c.HasPackets, room)
	}
	model, err := New(t)
	return model, merging, err
}

func (t *Tables) textLength() int {
	text, _ := json.Marshal(t) // which cannot fail, as the numbers have been checked
	return len(text)
}

// rounded keeps five digits.
func rounded(x float64) float64 {
	if x == 0 {
		return 0
	}
	scale := math.Pow10(4 - int(math.Floor(math.Log10(x))))
	return math.Round(x*scale) / scale
}

// hold puts pieces in the tables. What rounding takes from one count goes to the next.
func (t *Tables) hold(pieces []piece, withPackets bool) {
	t.Lengths, t.Bytes, t.Packets = nil, nil, nil
	var owed piece
	whole := func(owed *float64, x float64) int64 {
		n := 0.0
		if x > 0 {
			n = min(max(0, math.Round(*owed+x)), 2*mostBytes)
		}
		*owed += x - n
		return int64(n)
	}
	for _, p := range pieces {
		t.Lengths = append(t.Lengths, rounded(p.length/t.Interval))
		if t.Bytes = append(t.Bytes, whole(&owed.bytes, p.bytes)); withPackets {
			t.Packets = append(t.Packets, whole(&owed.packets, p.packets))
		}
	}
	if all(t.Lengths, func(length float64) bool { return length == 1 }) {
		t.Lengths = nil
	}
}

// merge puts a long series in the tables as at most room pieces. The busiest intervals, which decide what capacity
// is needed, stay as they are. The rest are merged in runs, and the imbalances within such runs are kept.
func (t *Tables) merge(pieces []piece, withPackets bool, room int) Merging {
	rates := make([]float64, len(pieces))
	for i, p := range pieces {
		rates[i] = p.bytes / p.length
	}
	// A busy interval may also cut a run in two, and so cost two pieces.
	busiest := int(keptShare * float64(room))
	ceiling := slices.Sorted(slices.Values(rates))[len(rates)-1-busiest]
	m := Merging{Run: max(1, len(pieces)/room)}
	merged := pieces
	for len(merged) > room {
		m.Run += 1 + m.Run/8
		merged, m.Kept = inRuns(pieces, ceiling, m.Run)
	}
	t.hold(merged, withPackets)
	var times, bytes []float64
	end := 0.0
	for _, rate := range rates {
		if rate <= ceiling {
			times, bytes, end = append(times, end+t.Interval/4), append(bytes, rate*t.Interval), end+t.Interval
		}
	}
	t.Levels = slices.Clone(t.Levels)
	t.measure(times, bytes, end, -int(math.Round(math.Log2(float64(m.Run)))), -1)
	return m
}

// inRuns merges up to run neighbours at a time, except those whose rate is above ceiling, which it counts.
func inRuns(pieces []piece, ceiling float64, run int) (merged []piece, kept int) {
	room := 0 // in the last run
	for _, p := range pieces {
		switch {
		case p.bytes/p.length > ceiling:
			merged, room, kept = append(merged, p), 0, kept+1
		case room == 0:
			merged, room = append(merged, p), run-1
		default:
			last := &merged[len(merged)-1]
			*last, room = piece{last.length + p.length, last.bytes + p.bytes, last.packets + p.packets}, room-1
		}
	}
	return merged, kept
}
