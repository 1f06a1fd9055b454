package datasets

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/datasets/internal/source"
	"github.com/fitq/fitq/internal/units"
)

// Read reads a sample, a histogram, a trace or counters from r, in whichever format its
// content shows. name is for Origin and for errors. It reads r once, and keeps
// only the wanted columns in memory.
//
// The data is never empty, and all its numbers are finite except the open ends of bins and ranges.
func Read(ctx context.Context, r io.Reader, name string, o Options) (Data, error) {
	return read(ctx, r, -1, name, o)
}

// ReadFile is like Read, for the file at path or for "example:NAME", one of Examples.
func ReadFile(ctx context.Context, path string, o Options) (Data, error) {
	if IsExample(path) {
		example, err := FindExample(path)
		if err != nil {
			return nil, err
		}
		return Read(ctx, bytes.NewReader(example.CSV()), path, o)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, withoutPath(err))
	}
	defer func() { _ = file.Close() }() // nothing was written
	size := int64(-1)
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, fmt.Errorf("cannot read %s: it is a folder; name a file in it", path)
	} else if err == nil && info.Mode().IsRegular() {
		size = info.Size()
	}
	return read(ctx, file, size, path, o)
}

func withoutPath(err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		return inner.Err
	}
	return err
}

func read(ctx context.Context, r io.Reader, size int64, name string, o Options) (Data, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	unit, _ := units.Lookup(o.Unit)
	o.Unit = unit.Symbol
	result, err := parse(ctx, r, size, reading.Options(o))
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	data := publish(result, name)
	if trace, ok := data.(*Trace); ok {
		trace.Counted = o.Time != "" && o.Count != ""
	}
	if err := o.declare(data, result); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return data, nil
}

func parse(ctx context.Context, r io.Reader, size int64, o reading.Options) (*reading.Result, error) {
	s, err := source.Open(ctx, r, size, o.Progress)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	f, err := chooseFormat(s, o)
	if err != nil {
		return nil, err
	}
	result := &reading.Result{}
	if err := f.read(s, o, result); err != nil {
		return nil, err
	}
	if s.Wrappers != nil {
		result.Format += " (" + strings.Join(s.Wrappers, ", ") + ")"
	}
	if o.By != "" && (result.Groups == nil || result.Bins != nil) {
		return nil, errors.New("Options.By labels the rows of a sample or a trace, and this is a histogram; " +
			"read one group at a time with Options.Where")
	}
	if err := result.SettleOffload(o); err != nil {
		return nil, err
	}
	if result.Bins != nil {
		return result, result.CheckBins()
	}
	return result, nil
}

func publish(r *reading.Result, name string) Data {
	origin := Origin{
		Name: name, Format: r.Format, Column: r.Column, Unit: r.Unit, Rows: r.Rows, Skipped: r.Skipped,
		Reading: r.Reading, Notes: r.Notes,
	}
	for _, w := range r.Warnings {
		origin.Warnings = append(origin.Warnings, Warning{Code: w.Code, Message: name + ": " + w.Message})
	}
	switch {
	case r.Bins != nil:
		h := &Histogram{Origin: origin, Bins: make([]Bin, len(r.Bins)), Mean: r.Mean, Shares: r.Shares}
		for i, b := range r.Bins {
			h.Bins[i] = Bin{Lower: b.Lower, Upper: b.Upper, Count: b.Count, Mean: b.Mean}
		}
		return h
	case r.Counters != nil:
		return publishCounters(r.Counters, origin)
	case r.Times != nil:
		return &Trace{
			Origin: origin, Times: r.Times, Gaps: r.Gaps, Periods: r.Periods, Starts: r.Starts,
			Sizes: r.Sizes, SizeUnit: r.SizeUnit, Elapsed: r.Elapsed, ServiceUnit: r.ServiceUnit,
			Groups: (*Groups)(r.Groups),
		}
	}
	return &Sample{
		Origin: origin, Values: r.Values, Counts: r.Counts, Censored: r.Censored, Elapsed: r.Elapsed,
		Periods: r.Periods, Groups: (*Groups)(r.Groups), Bounds: rangesOf(r.Bounds), Weights: r.Weights,
	}
}
