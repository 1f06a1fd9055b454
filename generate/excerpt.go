package generate

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/units"
)

// A Cut draws one run of traffic and cuts it into parts, to show how much one stretch of it differs from another.
//
// The parts have equal numbers of arrivals. Where the run holds two periods or more, each part is instead of whole
// periods, so that a busy hour is not compared with a night. For the same reason the parts of one period of several
// days are of whole days, and may overlap. A run of more than 4 million arrivals is represented by that many, in
// stretches that are spread evenly over its period.
type Cut struct {
	// Seed and Run choose the random numbers.
	Seed uint64 `json:"seed"`
	Run  int    `json:"run"`
	// Arrivals is the length of the run, and Parts the number of parts, from 1 to 64.
	Arrivals float64 `json:"arrivals"`
	Parts    int     `json:"parts"`
	// Variation makes the parts' rates differ by more than the traffic's own would, as [Origin] says that its data's did.
	Variation float64 `json:"variation,omitzero"`
}

// Excerpts returns traffic for each choice of parts, which are counted from 0. It sends
// those parts one after another, over and over. Its model file holds t, and no arrival.
func (c Cut) Excerpts(t Traffic, choices ...[]int) ([]Traffic, error) {
	switch {
	case t == nil || !finiteAboveZero(t.Rate()):
		return nil, errors.New("an excerpt needs traffic whose mean gap is finite and above 0")
	case !finiteAboveZero(c.Arrivals) || c.Parts < 1 || c.Parts > excerptStretches:
		return nil, fmt.Errorf("a cut needs some arrivals and from 1 to %d parts, not %v and %d",
			excerptStretches, c.Arrivals, c.Parts)
	case !usableVariation(c.Variation):
		return nil, fmt.Errorf("a cut's variation must be from 0 to %d, not %v", mostVariation, c.Variation)
	}
	parts := c.draw(t)
	excerpts := make([]Traffic, len(choices))
	for i, choice := range choices {
		var joined replayForm
		for _, k := range choice {
			if k < 0 || k >= c.Parts || len(choice) > c.Parts {
				return nil, fmt.Errorf("the parts of the cut are from 0 to %d; %v is no choice of them",
					c.Parts-1, choice)
			}
			joined.Gaps, joined.Sizes = append(joined.Gaps, parts[k].Gaps...), append(joined.Sizes, parts[k].Sizes...)
		}
		if len(joined.Gaps) > 0 && joined.Gaps[0] == 0 {
			joined.Gaps[0] = 1 / t.Rate() // so that time goes on, even round arrivals that are all at one instant
		}
		trace, err := lasting(joined.Gaps, joined.Sizes)
		if err != nil {
			return nil, err
		}
		excerpts[i] = excerpt{trace, &excerptForm{c, slices.Clone(choice), nestedTraffic{t}}}
	}
	return excerpts, nil
}

func usableVariation(v float64) bool { return v >= 0 && v <= mostVariation }

func (c Cut) draw(t Traffic) []replayForm {
	stream := dist.NewStream(c.Seed, c.Run, "excerpt")
	period, count := TimeScalesOf(t).Period, float64(c.Parts)
	inPeriod := period * t.Rate()
	repeats := period > 0 && c.Arrivals >= 2*inPeriod
	share, ofDays := c.shareOf(period)
	if repeats {
		share, ofDays = 1, false
	}
	// The first part starts with the period, and the last ends with it.
	startOf := func(k int) float64 { return float64(k) * (1 - share) / max(1, count-1) }

	parts := make([]replayForm, c.Parts)
	switch {
	case period > 0 && max(inPeriod, c.Arrivals) > mostExcerpted:
		each := excerptStretches / c.Parts
		for i := range c.Parts * each {
			within := share * (float64(i%each) + stream.Float64()) / float64(each)
			source := SourceAt(t, stream.Child(fmt.Sprint(i)), startOf(i/each)+within)
			newCutter(t, source).take(&parts[i/each], mostExcerpted, mostExcerpted/t.Rate()/excerptStretches)
		}
	case ofDays:
		for k := range parts {
			source := SourceAt(t, stream.Child(fmt.Sprint(k)), startOf(k))
			newCutter(t, source).take(&parts[k], mostExcerpted, share*period)
		}
	default:
		arrivals, duration := max(1, int(min(c.Arrivals, mostExcerpted)/count)), math.Inf(1)
		if repeats {
			arrivals, duration = mostExcerpted, period*max(1, math.Round(c.Arrivals/inPeriod/count))
		}
		run := newCutter(t, t.Source(stream))
		for k := range parts {
			run.take(&parts[k], arrivals, duration)
		}
	}
	c.vary(parts)
	return parts
}

// shareOf is how much of a period each part covers, and whether that has been brought to whole days.
func (c Cut) shareOf(period float64) (share float64, ofDays bool) {
	const day = 24 * 3600
	days, count := period/day, float64(c.Parts)
	if c.Parts < 2 || days <= 1 || count > mostPartsInDay*days {
		return 1 / count, false
	}
	return max(1, math.Round(days/count)) / days, true
}

// vary speeds up the parts by factors whose logarithms are evenly spaced about 0.
// The numbers from 1 to n have the sample variance n(n+1)/12.
func (c Cut) vary(parts []replayForm) {
	if c.Variation == 0 {
		return
	}
	n := float64(len(parts))
	spacing := c.Variation / math.Sqrt(n*(n+1)/12)
	for k, part := range parts {
		floats.Scale(math.Exp(spacing*((n-1)/2-float64(k))), part.Gaps)
	}
}

// A cutter hands out the arrivals of a source, a stretch at a time.
type cutter struct {
	source      Source
	sized       bool
	gaps, sizes [arrivalsAhead]float64
	next, drawn int
	overshoot   float64 // by which the last stretch passed its duration
}

func newCutter(t Traffic, source Source) *cutter { return &cutter{source: source, sized: hasSizes(t)} }

// take appends so many arrivals to a part, or those up to the first that is beyond a duration if they are fewer.
func (c *cutter) take(part *replayForm, arrivals int, duration float64) {
	time := c.overshoot
	for taken := 0; taken < arrivals && (taken == 0 || time < duration); taken++ {
		if c.next == c.drawn {
			if c.next, c.drawn = 0, c.source.Fill(c.gaps[:], c.sizes[:]); c.drawn == 0 {
				break
			}
		}
		time += c.gaps[c.next]
		if part.Gaps = append(part.Gaps, c.gaps[c.next]); c.sized {
			part.Sizes = append(part.Sizes, c.sizes[c.next])
		}
		c.next++
	}
	c.overshoot = max(0, time-duration)
}

type excerptForm struct {
	Cut    Cut           `json:"cut"`
	Choice []int         `json:"choice"`
	Of     nestedTraffic `json:"of"`
}

func (*excerptForm) leastFormat() int { return 2 }

func (f *excerptForm) build() (Traffic, error) {
	excerpts, err := f.Cut.Excerpts(f.Of.Traffic, f.Choice)
	if err != nil {
		return nil, err
	}
	return excerpts[0], nil
}

type excerpt struct {
	trace *replay
	form  *excerptForm
}

func (e excerpt) Rate() float64          { return e.trace.Rate() }
func (e excerpt) MeanSize() float64      { return e.trace.MeanSize() }
func (e excerpt) wholeSizes() bool       { return e.trace.wholeSizes() }
func (e excerpt) random() bool           { return false }
func (e excerpt) timeScales() TimeScales { return e.trace.timeScales() }
func (e excerpt) stored() (string, form) { return "excerpt", e.form }

func (e excerpt) String() string {
	return "an excerpt of " + units.Count(len(e.trace.Gaps)) + " arrivals from " + describe(e.form.Of.Traffic)
}

func (e excerpt) Source(*dist.Stream) Source { return e.from(0) }

// from goes round the excerpt from one of its arrivals, as a block would that had no end.
func (e excerpt) from(first int) Source {
	return &blocksSource{blocks: blocks{trace: e.trace}, at: first, left: math.MaxInt64}
}

func (e excerpt) starter() starter {
	next := e.trace.finder()
	return func(_ *dist.Stream, at instant) Source {
		first, wait := next(at.own)
		return skip(e.from(first), max(0, e.trace.Gaps[first]-wait), hasSizes(e))
	}
}
