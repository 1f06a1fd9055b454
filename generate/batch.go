package generate

import (
	"errors"
	"fmt"

	"github.com/fitq/fitq/dist"
)

// Batch gives the gaps of arrivals that come in batches: gaps parts the
// batches, and the arrivals in one, whose number is drawn from size, come at the
// same instant. A batch may be empty.
func Batch(gaps, size dist.Process) (dist.Process, error) {
	between, err := timePart("batch", "gaps", gaps)
	if err != nil {
		return nil, err
	}
	if low, _ := size.Support(); low < 0 || !dist.Whole(size) {
		return nil, errors.New("batch: size must give whole numbers from 0 up, as 1 + geometric(p=0.5) does")
	}
	if !finiteAboveZero(size.Mean()) {
		return nil, fmt.Errorf("batch: the mean of size must be finite and above 0, not %v", size.Mean())
	}
	gapCost, sizeCost := costOf(gaps), costOf(size)
	p := &batchArrivals{gaps: between, size: size, arrivalLaw: arrivalLaw{
		spec:    dist.Spec{Family: "batch", Args: dist.Args{partArg("gaps", gaps), partArg("size", size)}},
		meanGap: between.Mean() / size.Mean(),
		price:   cost{1 + (gapCost.steps+sizeCost.steps)/size.Mean(), gapCost.sources + sizeCost.sources - 1},
	}}
	if err := p.check("let fewer of the batches be empty"); err != nil {
		return nil, err
	}
	return p, nil
}

func batchFamily() dist.Family {
	return dist.Family{
		Name:    "batch",
		Summary: "Batches with these gaps between them, each of size arrivals at one instant",
		Example: "batch(gaps=exponential(mean=10), size=discrete_uniform(min=1, max=4))",
		Params:  []dist.Param{{Name: "gaps", Kind: dist.KindPart}, {Name: "size", Kind: dist.KindPart}},
		Build:   func(a dist.Args) (dist.Process, error) { return Batch(a.Part("gaps"), a.Part("size")) },
	}
}

type batchArrivals struct {
	arrivalLaw
	gaps, size dist.Process
}

// Random reports whether the gaps depend on the stream.
func (p *batchArrivals) Random() bool { return dist.Random(p.gaps) || dist.Random(p.size) }

func (p *batchArrivals) Sampler(s *dist.Stream) dist.Sampler {
	return &batchSampler{gaps: dist.NewDraws(p.gaps.Sampler(s.Child("gaps"))),
		size: dist.NewDraws(p.size.Sampler(s.Child("size")))}
}

type batchSampler struct {
	gaps, size *dist.Draws
	left       float64 // arrivals in this batch
}

func (s *batchSampler) Fill(out []float64) {
	for i := range out {
		gap := 0.0
		for s.left == 0 {
			gap += s.gaps.Next()
			s.left = s.size.Next()
		}
		s.left--
		out[i] = gap
	}
}

func (p *batchArrivals) timeScales() TimeScales {
	return ProcessTimeScales(p.gaps).with(seriesScales(p.size, p.gaps.Mean()))
}

func (p *batchArrivals) gapStarter() gapStarter {
	gaps := gapStarterOf(p.gaps)
	return func(s *dist.Stream, at instant) dist.Sampler {
		return &batchSampler{gaps: dist.NewDraws(gaps(s.Child("gaps"), at)),
			size: dist.NewDraws(seriesAt(p.size, s.Child("size"), at.own/p.gaps.Mean()))}
	}
}
