package generate

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/fitq/fitq/dist"
)

// NHPP gives the gaps of a Poisson process whose rate is rates[0] for the first
// step seconds, then rates[1], and so on, starting again after the last.
func NHPP(rates []float64, step float64) (dist.Process, error) {
	if err := checkRates("nhpp", rates); err != nil {
		return nil, err
	}
	if !finiteAboveZero(step) {
		return nil, fmt.Errorf("nhpp: step must be a time above 0, not %v", step)
	}
	p := &nhpp{rates: slices.Clone(rates), step: step, expected: make([]float64, len(rates)+1)}
	for i, rate := range rates {
		p.expected[i+1] = p.expected[i] + rate*step
	}
	p.arrivalLaw = arrivalLaw{
		spec: dist.Spec{Family: "nhpp",
			Args: dist.Args{{Name: "rates", Value: dist.List(p.rates)}, numberArg("step", step)}},
		meanGap: step * float64(len(rates)) / p.expected[len(rates)],
		price:   cost{1, 1},
	}
	if err := p.check(""); err != nil {
		return nil, err
	}
	return p, nil
}

func nhppFamily() dist.Family {
	return dist.Family{
		Name:    "nhpp",
		Summary: "Poisson arrivals whose rate a second takes each of rates for one step, then repeats",
		Example: "nhpp(rates=[0.1, 0.5, 0.2], step=3600)",
		Params:  []dist.Param{{Name: "rates", Kind: dist.KindList}, {Name: "step"}},
		Build:   func(a dist.Args) (dist.Process, error) { return NHPP(a.List("rates"), a.Number("step")) },
	}
}

type nhpp struct {
	arrivalLaw
	rates    []float64
	step     float64
	expected []float64 // arrivals before each step, and in the whole cycle
}

func (p *nhpp) Sampler(s *dist.Stream) dist.Sampler { return p.samplerAt(s, instant{}) }

func (p *nhpp) samplerAt(s *dist.Stream, at instant) dist.Sampler {
	unit, _ := dist.Exponential(1) // a valid mean
	steps, into := math.Modf(math.Mod(at.shared/p.step, float64(len(p.rates))))
	return &nhppSampler{nhpp: p, counts: unit.Sampler(s), at: int(steps), left: (1 - into) * p.step}
}

// nhppSampler inverts the expected count at the arrivals of a Poisson process of rate 1.
type nhppSampler struct {
	*nhpp
	counts dist.Sampler
	at     int     // the step of the last arrival
	left   float64 // seconds to its end
}

func (s *nhppSampler) Fill(out []float64) {
	s.counts.Fill(out)
	for i := 0; i < len(out); i++ {
		rate, left := s.rates[s.at], s.left
		for mean := 1 / rate; i < len(out) && out[i]*mean < left; i++ {
			out[i] *= mean
			left -= out[i]
		}
		if s.left = left; i < len(out) {
			out[i] = s.cross(max(0, out[i]-rate*left))
		}
	}
}

// cross moves to where count more arrivals are expected after the end of this
// step, however many steps away that is, and returns the time taken.
func (s *nhppSampler) cross(count float64) float64 {
	steps := len(s.rates)
	count += s.expected[s.at+1]
	within := math.Mod(count, s.expected[steps])
	cycles := math.Round((count - within) / s.expected[steps])
	next := sort.Search(steps, func(i int) bool { return s.expected[i+1] > within })
	into := min(s.step, (within-s.expected[next])/s.rates[next])
	gap := s.left + (cycles*float64(steps)+float64(next-s.at-1))*s.step + into
	s.at, s.left = next, s.step-into
	return gap
}

func (p *nhpp) timeScales() TimeScales {
	return TimeScales{Period: p.step * float64(len(p.rates)), shared: true}
}

func (p *nhpp) gapStarter() gapStarter { return p.samplerAt }
