package generate

import (
	"math"

	"github.com/fitq/fitq/dist"
)

// OnOff gives the gaps of a source that is on and off in turn, for lengths of
// time drawn from on and off. It starts at the beginning of an on period. The
// clock of gaps runs only while the source is on, so the rate is that of gaps
// times the share of time spent on.
func OnOff(on, off, gaps dist.Process) (dist.Process, error) {
	p := &onOff{}
	var err error
	if p.on, err = timePart("onoff", "on", on); err != nil {
		return nil, err
	}
	if p.off, err = timePart("onoff", "off", off); err != nil {
		return nil, err
	}
	if p.gaps, err = timePart("onoff", "gaps", gaps); err != nil {
		return nil, err
	}
	periods := p.gaps.Mean() / p.on.Mean() // for each arrival
	onCost, offCost, gapCost := costOf(on), costOf(off), costOf(gaps)
	p.arrivalLaw = arrivalLaw{
		spec: dist.Spec{Family: "onoff",
			Args: dist.Args{partArg("on", on), partArg("off", off), partArg("gaps", gaps)}},
		meanGap: p.gaps.Mean() + periods*p.off.Mean(),
		price: cost{gapCost.steps + periods*(onCost.steps+offCost.steps),
			max(onCost.sources, offCost.sources) + gapCost.sources - 1},
	}
	if err := p.check("make the on periods longer or the gaps shorter"); err != nil {
		return nil, err
	}
	return p, nil
}

func onOffFamily() dist.Family {
	return dist.Family{
		Name:    "onoff",
		Summary: "A source that is on and off in turn, and sends with these gaps while it is on",
		Example: "onoff(on=pareto(shape=1.5, min=0.1), off=exponential(mean=2), gaps=constant(value=0.02))",
		Params: []dist.Param{{Name: "on", Kind: dist.KindPart}, {Name: "off", Kind: dist.KindPart},
			{Name: "gaps", Kind: dist.KindPart}},
		Build: func(a dist.Args) (dist.Process, error) { return OnOff(a.Part("on"), a.Part("off"), a.Part("gaps")) },
	}
}

type onOff struct {
	arrivalLaw
	on, off, gaps dist.Process
}

// Random reports whether the gaps depend on the stream.
func (p *onOff) Random() bool { return dist.Random(p.on) || dist.Random(p.off) || dist.Random(p.gaps) }

func (p *onOff) Sampler(s *dist.Stream) dist.Sampler {
	sampler := &onOffSampler{
		on:   dist.NewDraws(p.on.Sampler(s.Child("on"))),
		off:  dist.NewDraws(p.off.Sampler(s.Child("off"))),
		gaps: p.gaps.Sampler(s.Child("gaps")),
	}
	sampler.left = sampler.on.Next()
	return sampler
}

// onShare is the share of the time that the source is on, and so the pace of the clock of its gaps.
func (p *onOff) onShare() float64 { return p.on.Mean() / (p.on.Mean() + p.off.Mean()) }

func (p *onOff) timeScales() TimeScales {
	return p.switching().with(ProcessTimeScales(p.gaps).times(1 / p.onShare()))
}

// switching has the time scales of being on and off. Its memory is that of exponential periods, on·off/(on + off).
func (p *onOff) switching() TimeScales {
	cycle := p.on.Mean() + p.off.Mean()
	lengths := seriesScales(p.on, cycle).with(seriesScales(p.off, cycle))
	if dist.Random(p.on) || dist.Random(p.off) {
		return lengths.with(TimeScales{Memory: p.onShare() * p.off.Mean(), Cycle: cycle})
	}
	return lengths.with(TimeScales{Period: cycle})
}

// gapStarter finds the source on with the chance onShare, and part of the way through that period.
func (p *onOff) gapStarter() gapStarter {
	if !dist.Random(p.on) && !dist.Random(p.off) {
		return p.timetableStarter()
	}
	on, off, gaps := gapStarterOf(p.on), gapStarterOf(p.off), gapStarterOf(p.gaps)
	share, span := p.onShare(), p.switching().span(0)
	return func(s *dist.Stream, at instant) dist.Sampler {
		sampler := &onOffSampler{gaps: gaps(s.Child("gaps"), at.times(share))}
		if at = at.anyAge(s, span); s.Float64() < share {
			sampler.on = dist.NewDraws(on(s.Child("on"), at))
			sampler.off = dist.NewDraws(p.off.Sampler(s.Child("off")))
			sampler.left = sampler.on.Next()
			return sampler
		}
		sampler.on = dist.NewDraws(p.on.Sampler(s.Child("on")))
		sampler.off = dist.NewDraws(off(s.Child("off"), at))
		return sampler // with nothing left of an on period
	}
}

// timetableStarter joins a source whose on and off periods leave nothing to chance, by going through them.
func (p *onOff) timetableStarter() gapStarter {
	gaps, period := gapStarterOf(p.gaps), p.switching().Period
	return func(s *dist.Stream, at instant) dist.Sampler {
		on, off := dist.NewDraws(p.on.Sampler(s)), dist.NewDraws(p.off.Sampler(s))
		ahead := math.Mod(at.own, period)
		timeOn := (at.own - ahead) * p.onShare()
		var left, pause float64
		for ahead >= 0 {
			length := on.Next()
			timeOn, left = timeOn+min(ahead, length), length-ahead
			if ahead -= length; ahead >= 0 {
				ahead -= off.Next()
				pause = max(0, -ahead)
			}
		}
		if pause > 0 {
			left = on.Next()
		}
		timeOn *= 1 + ageSlack
		sampler := &onOffSampler{on, off, gaps(s.Child("gaps"), instant{at.shared * p.onShare(), timeOn}), left}
		return &delayedSampler{sampler, pause}
	}
}

// A delayedSampler adds a pause to its first gap.
type delayedSampler struct {
	dist.Sampler
	pause float64
}

func (s *delayedSampler) Fill(out []float64) {
	if s.Sampler.Fill(out); len(out) > 0 {
		out[0], s.pause = out[0]+s.pause, 0
	}
}

type onOffSampler struct {
	on, off *dist.Draws
	gaps    dist.Sampler
	left    float64 // of this on period
}

func (s *onOffSampler) Fill(out []float64) {
	s.gaps.Fill(out)
	for i, gap := range out {
		for s.left -= gap; s.left < -onOffSlack*gap; s.left += s.on.Next() {
			out[i] += s.off.Next()
		}
		s.left = max(s.left, 0)
	}
}
