package cascade

import (
	"math"
	"slices"

	"github.com/fitq/fitq/dist"
)

// A weighted value stands for weight values like it. Both are float32, in one
// word that sorts by value, as sorting them is much of the time that a fit takes.
type weighted uint64

func weigh(value, weight float64) weighted {
	return weighted(math.Float32bits(float32(math.Abs(value))))<<32 | weighted(math.Float32bits(float32(weight)))
}

func (w weighted) value() float64  { return float64(math.Float32frombits(uint32(w >> 32))) }
func (w weighted) weight() float64 { return float64(math.Float32frombits(uint32(w))) }

// A sieve picks items with given chances, spaced evenly, so that a small sample
// can hold every one of the rare items that matter most.
type sieve struct{ due float64 }

// keep returns the number of items that this one stands for, or 0 if it is left out.
func (s *sieve) keep(chance float64) float64 {
	if chance >= 1 {
		return 1
	}
	if s.due -= chance; s.due > 0 {
		return 0
	}
	// Uneven strides keep the sample from falling in step with periodic traffic.
	s.due += 0.5 + math.Mod(math.Abs(s.due)*1e4+math.Phi, 1)
	return 1 / chance
}

// cutsAt sorts values and returns, for each of the rising shares, the cut that
// has most nearly that share of the weight below it. A cut lies midway between
// two values that are not tied, or beyond them all.
func cutsAt(values []weighted, shares []float64) []float32 {
	slices.Sort(values)
	total := 0.0
	for _, v := range values {
		total += v.weight()
	}
	cuts := make([]float32, 0, len(shares))
	cut, below := values[0].value()/2, 0.0
	for i := 0; i < len(values); {
		first, weight := values[i].value(), 0.0
		for ; i < len(values) && values[i].value() <= first*(1+tied); i++ {
			weight += values[i].weight()
		}
		for len(cuts) < len(shares) && shares[len(cuts)]*total < below+weight/2 {
			cuts = append(cuts, storedCut(cut))
		}
		if cut, below = 2*first, below+weight; i < len(values) {
			cut = (values[i-1].value() + values[i].value()) / 2
		}
	}
	for len(cuts) < len(shares) {
		cuts = append(cuts, storedCut(cut))
	}
	return cuts
}

func storedCut(x float64) float32 { return float32(max(x, 1e-30)) }

// arrivalsSampled returns a sample of the cascade's own gaps and sizes. Each
// follows one line of descent, which favours the halves with more time so that
// the rare long gaps are well represented.
func (m *Model) arrivalsSampled(s *dist.Stream) (gaps, sizes []weighted) {
	var runs []run
	due, total := 0.5, 0.0
	for _, r := range m.outline {
		total += r.mass()
	}
	for _, r := range m.outline {
		for due += valuesRanked * r.mass() / total; due >= 1; due-- {
			runs = append(runs, r)
		}
	}
	for j, l := range slices.Backward(m.levels) {
		for i, r := range runs {
			if r.length <= 1<<j {
				continue
			}
			random := s.Uint64()
			var halves [2]pace
			l.halveSome([]pace{r.pace, r.pace, r.pace}, halves[:], random)
			if runs[i] = (run{halves[0], 1 << j}); float64(random>>11)/(1<<53)*r.mass() >= runs[i].mass() {
				runs[i].pace = halves[1]
			}
		}
	}
	for _, r := range runs {
		gaps, sizes = append(gaps, weigh(r.gap, 1/r.mass())), append(sizes, weigh(r.size, 1/r.mass()))
	}
	return gaps, sizes
}

// mass is conserved by halving, as arrivals and time both are.
func (r run) mass() float64 { return float64(r.length) * (2 + r.gap + r.size) }
