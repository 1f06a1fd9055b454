package cascade

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// A Peak is the greatest backlog that the trace left on a link of one rate, counting the arrival that made it.
// So no stretch of the trace, of any length t, brought more than Backlog + Rate·t: it is a token bucket.
//
// Splits that are drawn independently now and then make a burst denser than the trace's wire could
// carry. That hardly moves the mean delay, but it decides how fast a link must be to lose nothing.
type Peak struct {
	Rate    float32 `json:"rate"`    // over the trace's mean rate
	Backlog float32 `json:"backlog"` // in mean sizes
}

func checkPeaks(peaks []Peak) error {
	unusable := func(p Peak) bool { return !(p.Rate > 1 && p.Backlog >= 1 && max(p.Rate, p.Backlog) <= 1e30) }
	switch {
	case len(peaks) > mostPeaks:
		return fmt.Errorf("there are %d, and the limit is %d", len(peaks), mostPeaks)
	case slices.ContainsFunc(peaks, unusable):
		return errors.New("each needs a rate above 1 and a backlog of at least 1")
	}
	return nil
}

// peaks tries rates that double, and keeps each at which the backlog is clearly less than at the last one kept.
func (s series) peaks() (kept []Peak) {
	var backlogs, greatest [mostPeaks]float64
	for i := range s.len() {
		p, rate := s.pace(i, 1), float64(slowestPeak)
		for k, backlog := range backlogs {
			backlogs[k] = positive(backlog-rate*p.gap) + p.size
			greatest[k], rate = max(greatest[k], backlogs[k]), 2*rate
		}
	}
	for k, backlog := range greatest {
		if k == 0 || backlog < distinctPeak*float64(kept[len(kept)-1].Backlog) {
			// Rounding up keeps the largest arrival within the bucket.
			kept = append(kept, Peak{float32(slowestPeak * int(1<<k)), float32(backlog * (1 + tied))})
		}
	}
	return kept
}

// deepened lets each bucket hold so many more mean sizes.
func deepened(peaks []Peak, leeway float32) []Peak {
	peaks = slices.Clone(peaks)
	for k := range peaks {
		peaks[k].Backlog += leeway
	}
	return peaks
}

// A shaper keeps arrivals within every Peak, and changes few gaps in doing so, which keeps their distribution.
//
// Where an arrival would overflow a bucket, it pauses until there is room for several such, and the burst
// then goes on as it was. Long gaps give that time back, so the load and the clock stay as they were.
type shaper struct {
	buckets []bucket
	meanGap float64
	lag     float64 // the seconds of pause that have not been given back
}

const (
	// roomAfterPause is how many arrivals a pause makes room for, if the bucket holds so many.
	roomAfterPause = 16
	// givenBack is the most that a gap gives back, as a share of its excess over the mean gap.
	givenBack = 0.5
)

// A bucket is a link at the rate of a Peak. It counts in seconds of its work.
type bucket struct{ perByte, backlog, depth float64 }

// newShaper takes the mean arrival, in seconds and bytes.
func newShaper(peaks []Peak, mean pace) shaper {
	buckets := make([]bucket, len(peaks))
	for k, p := range peaks {
		perArrival := mean.gap / float64(p.Rate)
		buckets[k] = bucket{perByte: perArrival / mean.size, depth: perArrival * float64(p.Backlog)}
	}
	return shaper{buckets: buckets, meanGap: mean.gap}
}

// shape changes the gaps of arrivals in place.
func (s *shaper) shape(arrivals []pace) {
	for i, p := range arrivals {
		if s.lag > 0 {
			back := min(s.lag, givenBack*positive(p.gap-s.meanGap))
			p.gap, s.lag = p.gap-back, s.lag-back
		}
		overflows := false
		for k := range s.buckets {
			b := &s.buckets[k]
			if b.backlog = positive(b.backlog-p.gap) + p.size*b.perByte; b.backlog > b.depth {
				overflows = true
			}
		}
		if overflows {
			p.gap += s.pause(p.size)
		}
		arrivals[i].gap = p.gap
	}
}

// pause holds back the arrival that the buckets have just been given, and returns for how long.
func (s *shaper) pause(size float64) (seconds float64) {
	for _, b := range s.buckets {
		if work := size * b.perByte; b.backlog > b.depth {
			seconds = max(seconds, b.backlog-max(work, b.depth-(roomAfterPause-1)*work))
		}
	}
	for k, b := range s.buckets {
		s.buckets[k].backlog = max(size*b.perByte, b.backlog-seconds)
	}
	s.lag += seconds
	return seconds
}

// positive is max(x, 0) with no branch, and without the cost of max's care for NaN.
func positive(x float64) float64 {
	bits := int64(math.Float64bits(x))
	return math.Float64frombits(uint64(bits &^ (bits >> 63)))
}
