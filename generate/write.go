package generate

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/netip"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/clock"
	"github.com/fitq/fitq/internal/jsonform"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// A Format is a way to write values or a trace.
type Format string

// The formats. The text formats hold every number exactly.
const (
	CSV       Format = "csv"   // headed value, time or time,size
	JSONLines Format = "jsonl" // an object on each line, with those keys
	JSON      Format = "json"  // one array of such objects
	Pcap      Format = "pcap"  // UDP packets in Ethernet frames, for traffic with sizes
)

// WriteOptions says how much to write, and how.
type WriteOptions struct {
	// Format is CSV if it is empty.
	Format Format
	// Count is the number of rows, and Duration keeps a trace to the arrivals
	// in [0, Duration). With both, the first that is reached ends it. Only
	// traffic that ends of itself may have neither.
	Count    int64
	Duration float64
	// From and To are the IPv4 ends of a capture's packets. By default they are
	// in the ranges set aside for documentation.
	From, To netip.AddrPort
	// Progress, if set, is told the rows so far and how many are expected.
	Progress func(done, total int64)
}

// Written is what a writer did.
type Written struct {
	Rows     int64              `json:"n"`
	End      float64            `json:"end_time,omitzero"` // the time of the last arrival
	Warnings []datasets.Warning `json:"warnings"`
}

// MarshalJSON writes no warnings as an empty list.
func (w Written) MarshalJSON() ([]byte, error) {
	type plain Written
	return jsonform.Marshal(plain(w))
}

// An encoder writes rows of one or two columns. second is nil if there is one.
type encoder interface {
	rows(first, second []float64) error
	finish() ([]datasets.Warning, error)
}

func newEncoder(w io.Writer, o WriteOptions, columns ...string) (encoder, error) {
	switch o.Format {
	case CSV, "":
		return newCSVEncoder(w, columns), nil
	case JSONLines, JSON:
		return newJSONEncoder(w, columns, o.Format == JSON), nil
	case Pcap:
		if len(columns) < 2 {
			return nil, errors.New("a capture holds packets, so it needs arrivals with sizes")
		}
		return newPcapEncoder(w, o.From, o.To)
	}
	return nil, fmt.Errorf("there is no format %q; use csv, jsonl, json or pcap", o.Format)
}

// WriteValues writes o.Count draws under the heading "value".
func WriteValues(ctx context.Context, w io.Writer, values dist.Sampler, o WriteOptions) (Written, error) {
	if o.Count <= 0 || o.Duration != 0 {
		return Written{}, errors.New("values need a count above 0, and have no duration")
	}
	out, err := newEncoder(w, o, "value")
	if err != nil {
		return Written{}, err
	}
	buffer := make([]float64, rowsAtOnce)
	return pump(ctx, out, o.Count, o.Progress, func(done int64) (first, second []float64, err error) {
		first = buffer[:min(rowsAtOnce, o.Count-done)]
		values.Fill(first)
		return first, nil, checkFinite(first, "value", done)
	})
}

// WriteTrace writes one run of t, which draws on s: the time of each arrival, and its size if it has one.
func WriteTrace(ctx context.Context, w io.Writer, t Traffic, s *dist.Stream, o WriteOptions) (Written, error) {
	expected, err := expectedRows(t, o)
	if err != nil {
		return Written{}, err
	}
	columns := []string{"time"}
	if hasSizes(t) {
		columns = append(columns, "size")
	}
	out, err := newEncoder(w, o, columns...)
	if err != nil {
		return Written{}, err
	}
	run := traceRun{source: t.Source(s), count: o.Count, duration: o.Duration, sized: hasSizes(t)}
	written, err := pump(ctx, out, expected, o.Progress, run.next)
	written.End = run.last
	if n, ends := Length(t); ends && o.Count > int64(n) && written.Rows == int64(n) {
		written.Warnings = append(written.Warnings, datasets.Warnf(warn.ShortRun,
			"the replay ends after %s arrivals, short of the %s asked for; fit a model to the trace for more",
			units.Count(n), units.Count(o.Count)))
	}
	return written, err
}

// expectedRows also refuses a trace that would never end.
func expectedRows(t Traffic, o WriteOptions) (int64, error) {
	if o.Count < 0 || o.Duration < 0 || !finite(o.Duration) {
		return 0, fmt.Errorf("a trace cannot have %d arrivals or last %v s", o.Count, o.Duration)
	}
	var bounds []float64
	if n, ends := Length(t); ends {
		bounds = append(bounds, float64(n))
	}
	if o.Count > 0 {
		bounds = append(bounds, float64(o.Count))
	}
	if o.Duration > 0 {
		bounds = append(bounds, o.Duration*t.Rate())
	}
	if len(bounds) == 0 {
		return 0, errors.New("this traffic never ends, so it needs a count or a duration")
	}
	rows := slices.Min(bounds)
	if rows > maxRows {
		return 0, fmt.Errorf("the trace would have %s arrivals and never end; the limit is 2^53, "+
			"so check the units of the gaps", units.Number(rows))
	}
	return int64(rows), nil
}

// pump moves batches from next to out until one is empty.
func pump(ctx context.Context, out encoder, expected int64, progress func(done, total int64),
	next func(done int64) (first, second []float64, err error),
) (written Written, err error) {
	for ctx.Err() == nil {
		first, second, err := next(written.Rows)
		if err != nil {
			return written, err
		}
		if len(first) == 0 {
			written.Warnings, err = out.finish()
			return written, err
		}
		if err := out.rows(first, second); err != nil {
			return written, err
		}
		written.Rows += int64(len(first))
		if progress != nil {
			progress(written.Rows, max(expected, written.Rows))
		}
	}
	return written, ctx.Err()
}

// A traceRun turns a source's gaps into times, and stops at the count or the duration, where they are not 0.
type traceRun struct {
	source   Source
	count    int64
	duration float64
	sized    bool

	clock        clock.Clock
	last         float64 // the time of the latest arrival given out
	standing     int     // how many arrivals have come at that time
	ended        bool
	times, sizes [rowsAtOnce]float64
}

func (r *traceRun) next(done int64) (times, sizes []float64, err error) {
	if r.ended {
		return nil, nil, nil
	}
	n := rowsAtOnce
	if r.count > 0 {
		n = int(min(rowsAtOnce, r.count-done))
	}
	times = r.times[:r.source.Fill(r.times[:n], r.sizes[:n])]
	r.clock.Times(times, times)
	if r.duration > 0 && !clock.Before(r.clock.Now(), r.duration) {
		r.ended = true
		times = times[:slices.IndexFunc(times, func(t float64) bool { return !clock.Before(t, r.duration) })]
	}
	if len(times) == 0 {
		return nil, nil, nil
	}
	if r.standing += len(times); times[len(times)-1] != r.last {
		r.last, r.standing = times[len(times)-1], 0
	}
	if r.count == 0 && r.standing > maxAtOneInstant {
		return nil, nil, fmt.Errorf("time stands still at %v s, where over %s arrivals have come; "+
			"the gaps are too small to move it", r.last, units.Count(maxAtOneInstant))
	}
	if r.sized {
		sizes = r.sizes[:len(times)]
	}
	return times, sizes, errors.Join(checkFinite(times, "time", done), checkFinite(sizes, "size", done))
}

func checkFinite(values []float64, what string, before int64) error {
	for i, x := range values {
		if !finite(x) {
			fault, bound := "large", "max"
			if x < 0 { // as at an LCG's U of 0
				fault, bound = "far below 0", "min"
			}
			return fmt.Errorf("%s number %s is too %s to hold; truncate the model, with truncated(of=…, %s=…)",
				what, units.Count(before+int64(i)+1), fault, bound)
		}
	}
	return nil
}
