package generate

import "github.com/fitq/fitq/dist"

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
