package generate

import (
	"fmt"
	"math"

	"github.com/fitq/fitq/dist"
)

// Split gives the gaps of one branch of a random split, which keeps each of
// the arrivals with probability p.
func Split(of dist.Process, p float64) (dist.Process, error) {
	gaps, err := timePart("split", "of", of)
	if err != nil {
		return nil, err
	}
	if !(p > 0 && p <= 1) {
		return nil, fmt.Errorf("split: p must be a probability above 0 and up to 1, not %v", p)
	}
	whole := costOf(of)
	branch := &splitArrivals{of: gaps, p: p, arrivalLaw: arrivalLaw{
		spec:    dist.Spec{Family: "split", Args: dist.Args{partArg("of", of), numberArg("p", p)}},
		meanGap: gaps.Mean() / p,
		price:   cost{whole.steps / p, whole.sources},
	}}
	if err := branch.check("raise p"); err != nil {
		return nil, err
	}
	return branch, nil
}

func splitFamily() dist.Family {
	return dist.Family{
		Name:    "split",
		Summary: "One branch of a random split: each arrival is kept with probability p",
		Example: "split(of=constant(value=0.01), p=0.25)",
		Params:  []dist.Param{{Name: "of", Kind: dist.KindPart}, {Name: "p"}},
		Build:   func(a dist.Args) (dist.Process, error) { return Split(a.Part("of"), a.Number("p")) },
	}
}

type splitArrivals struct {
	arrivalLaw
	of dist.Process
	p  float64
}

func (b *splitArrivals) Sampler(s *dist.Stream) dist.Sampler {
	return &splitSampler{gaps: b.of.Sampler(s.Child("of")), coins: s.Child("keep"), p: b.p}
}

const splitBatch = 64

type splitSampler struct {
	gaps  dist.Sampler
	coins *dist.Stream
	p     float64

	since float64   // the time from the last arrival that was kept to the last that was not
	kept  []float64 // gaps that are ready, in room
	room  [splitBatch]float64
}

func (s *splitSampler) Fill(out []float64) {
	for len(out) > 0 {
		if len(s.kept) == 0 {
			s.thin()
		}
		n := copy(out, s.kept)
		out, s.kept = out[n:], s.kept[n:]
	}
}

// thin tosses a coin for each of a batch of arrivals. It masks rather than branches, as a coin cannot be foreseen.
func (s *splitSampler) thin() {
	var coins [splitBatch]float64
	s.gaps.Fill(s.room[:])
	s.coins.Fill(coins[:])
	n, since := uint64(0), s.since
	for i, coin := range &coins {
		since += s.room[i]
		keep := math.Float64bits(coin-s.p) >> 63
		s.room[n%splitBatch], n = since, n+keep
		since = math.Float64frombits(math.Float64bits(since) & (keep - 1))
	}
	s.kept, s.since = s.room[:n], since
}

func (b *splitArrivals) timeScales() TimeScales { return ProcessTimeScales(b.of) }

func (b *splitArrivals) gapStarter() gapStarter {
	whole := gapStarterOf(b.of)
	return func(s *dist.Stream, at instant) dist.Sampler {
		return &splitSampler{gaps: whole(s.Child("of"), at), coins: s.Child("keep"), p: b.p}
	}
}
