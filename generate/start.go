package generate

import (
	"math"

	"github.com/fitq/fitq/dist"
)

// SourceAt is like t.Source, but joins the traffic in the middle of its life: at that share, from 0 to 1, of its
// [TimeScales.Period], and with whatever is left to chance in its long-run state. The first gap is the time from
// then to the next arrival. A replay goes once round, back to where it was joined.
func SourceAt(t Traffic, s *dist.Stream, share float64) Source {
	time := share * TimeScalesOf(t).Period
	return starterOf(t)(s, instant{shared: time, own: time})
}

// timed is Traffic that knows how it unfolds in time. Other traffic is taken to have no period and a short
// memory, and is joined by [skipping].
type timed interface {
	timeScales() TimeScales
	// starter does once what its runs have in common, as each of thousands of users needs a run.
	starter() starter
}

// A starter begins a run at an instant of the traffic's life, with whatever is left to chance in its long-run state.
type starter func(s *dist.Stream, at instant) Source

// An instant is a time in seconds on two clocks, either of which may be many periods on. For a lone source they agree.
type instant struct {
	// shared is the time of day, which all users have in common. A rate that is set by the hour follows it.
	shared float64
	// own is how long this user has been going. A constant gap and the outline of a trace follow it.
	own float64
}

// times is the instant on clocks that run factor times as fast.
func (at instant) times(factor float64) instant { return instant{at.shared * factor, at.own * factor} }

// anyAge is at for a user who has been going for a random time. That is uniform over so many of span,
// its longest time scale, that it is as good as uniform over any shorter period too.
func (at instant) anyAge(s *dist.Stream, span float64) instant {
	return instant{at.shared, s.Float64() * spansInLife * span}
}

func starterOf(t Traffic) starter {
	if t, ok := t.(timed); ok {
		return t.starter()
	}
	return skipping(t, TimeScales{})
}

// skipping joins any traffic by running it from its beginning and discarding what comes before: the part of its
// period that has gone by or, if it has none, a random time in which it forgets how it began.
func skipping(t Traffic, scales TimeScales) starter {
	meanGap := 1 / t.Rate()
	forgetting := min(max(memoriesSkipped*scales.Memory, leastSkipped*meanGap), mostSkipped*meanGap)
	return func(s *dist.Stream, at instant) Source {
		switch {
		case scales.Period > 0:
			return skip(t.Source(s), math.Mod(at.own, scales.Period), hasSizes(t))
		case !finiteAboveZero(forgetting):
			return t.Source(s)
		}
		return skip(t.Source(s), (1+s.Child("start").Float64())*forgetting, hasSizes(t))
	}
}

// skip discards the arrivals of source up to a time, which becomes its time 0.
func skip(source Source, time float64, withSizes bool) Source {
	gaps, sizes := make([]float64, arrivalsAhead), make([]float64, arrivalsAhead)
	for {
		n := source.Fill(gaps, sizes)
		for i, gap := range gaps[:n] {
			if gap > time {
				gaps[i] -= time
				ahead := replaySource{gaps: gaps[i:n]}
				if withSizes {
					ahead.sizes = sizes[i:n]
				}
				return &resumedSource{ahead, source}
			}
			time -= gap
		}
		if n < len(gaps) {
			return source
		}
	}
}

// A resumedSource gives the arrivals that were drawn ahead, and then the rest.
type resumedSource struct {
	ahead replaySource
	rest  Source
}

func (s *resumedSource) Fill(gaps, sizes []float64) int {
	n := s.ahead.Fill(gaps, sizes)
	return n + s.rest.Fill(gaps[n:], sizes[n:])
}
