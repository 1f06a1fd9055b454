package traffic

import (
	"cmp"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
)

// joined makes one trace of data, each being an observation period, if all are traces.
// It has sizes, and the time of day, only if each of them does, and in one unit.
func joined(data []datasets.Data) (*datasets.Trace, bool) {
	all := &datasets.Trace{}
	for _, d := range data {
		t, ok := d.(*datasets.Trace)
		if !ok || len(data) == 1 {
			return t, ok
		}
		offset, before := 0.0, len(all.Times)
		if before > 0 {
			offset, all.Periods = all.Times[before-1], append(all.Periods, before)
		}
		for _, first := range t.Periods {
			all.Periods = append(all.Periods, before+first)
		}
		for _, time := range t.Times {
			all.Times = append(all.Times, offset+time)
		}
		all.Gaps, all.Starts = append(all.Gaps, t.Gaps...), append(all.Starts, t.Starts...)
		if before == 0 {
			all.Elapsed, all.ServiceUnit = t.Elapsed, t.ServiceUnit
		}
		all.SizeUnit = cmp.Or(all.SizeUnit, t.SizeUnit)
		sameServiceUnit := cmp.Or(t.ServiceUnit, "s") == cmp.Or(all.ServiceUnit, "s")
		if sameServiceUnit && cmp.Or(t.SizeUnit, all.SizeUnit) == all.SizeUnit {
			all.Sizes = append(all.Sizes, t.Sizes...)
		}
	}
	if len(all.Sizes) != len(all.Times) {
		all.Sizes = nil
	}
	if len(all.Starts) != len(all.Periods)+1 {
		all.Starts = nil
	}
	return all, true
}

func hasSizes(d datasets.Data) bool {
	t, ok := d.(*datasets.Trace)
	return ok && t.Sizes != nil
}

// parted cuts values at the start of each later period.
func parted(values []float64, periods []int) [][]float64 {
	var parts [][]float64
	from := 0
	for _, to := range append(slices.Clip(periods), len(values)) {
		parts, from = append(parts, values[from:to]), to
	}
	return parts
}

// unrounded returns each period's times, spread evenly at random over the tick that they were rounded to.
func (j *job) unrounded() [][]float64 {
	periods := parted(slices.Clone(j.trace.Times), j.trace.Periods)
	stream := dist.NewStream(j.Gaps.Seed, 0, "unrounding")
	for _, times := range periods {
		for i := range times {
			times[i] += j.gaps.Resolution * stream.Float64()
		}
		slices.Sort(times)
	}
	return periods
}

func (j *job) unroundedGaps() []float64 {
	if j.gaps.Resolution == 0 {
		return slices.Clone(j.trace.Gaps)
	}
	var gaps []float64
	for _, times := range j.unrounded() {
		for i := 1; i < len(times); i++ {
			gaps = append(gaps, times[i]-times[i-1])
		}
	}
	return gaps
}

// halves parts a trace's arrivals in two, each a trace with timestamps. The second has no time of day.
func halves(t *datasets.Trace) (first, second *datasets.Trace) {
	middle := len(t.Times) / 2
	first, second = stretch(t, 0, middle), stretch(t, middle, len(t.Times))
	if t.Starts != nil {
		first.Starts = t.Starts[:len(first.Periods)+1]
	}
	return first, second
}

func stretch(t *datasets.Trace, from, to int) *datasets.Trace {
	part := &datasets.Trace{
		Origin: t.Origin, Times: []float64{0},
		SizeUnit: t.SizeUnit, Elapsed: t.Elapsed, Counted: t.Counted, ServiceUnit: t.ServiceUnit,
	}
	if t.Sizes != nil {
		part.Sizes = t.Sizes[from:to]
	}
	// Recorded gaps are more exact than differences of times, but line up with them only in a single period.
	recorded := t.Gaps[len(t.Gaps)-min(len(t.Gaps), len(t.Times)-1):]
	for i := from + 1; i < to; i++ {
		part.Times = append(part.Times, t.Times[i]-t.Times[from])
		switch _, opens := slices.BinarySearch(t.Periods, i); {
		case opens:
			part.Periods = append(part.Periods, i-from)
		case len(recorded) == len(t.Times)-1:
			part.Gaps = append(part.Gaps, recorded[i-1])
		default:
			part.Gaps = append(part.Gaps, t.Times[i]-t.Times[i-1])
		}
	}
	return part
}
