package dist

import (
	"errors"
	"fmt"
	"math"
)

// Mixture draws from one of parts, picked with a probability proportional to
// its weight. Nil weights are equal. If some parts are discrete and others are
// not, LogDensity is that of the others: use [Below] for the mass at a point.
func Mixture(parts []Distribution, weights []float64) (Distribution, error) {
	if len(parts) == 0 {
		return nil, errors.New("mixture: parts is empty; give at least one model")
	}
	listed := make(Parts, len(parts))
	for i, part := range parts {
		listed[i] = part
	}
	return newMixture(withWeights("mixture", weights, Arg{"parts", listed}), parts, weights)
}

func mixtureFamily() Family {
	return Family{
		Name:    "mixture",
		Summary: "One of the parts, by relative weight; equal weights by default",
		Example: "mixture(parts=[constant(value=0), exponential(mean=2)], weights=[1, 3])",
		Params:  []Param{{Name: "parts", Kind: KindParts}, optional("weights", KindList)},
		Build: func(a Args) (Process, error) {
			parts := make([]Distribution, len(a.Parts("parts")))
			for i, part := range a.Parts("parts") {
				var err error
				if parts[i], err = asDistribution("mixture", part); err != nil {
					return nil, err
				}
			}
			return Mixture(parts, a.List("weights"))
		},
	}
}

func asDistribution(family string, p Process) (Distribution, error) {
	d, ok := p.(Distribution)
	if !ok {
		return nil, fmt.Errorf("%s takes distributions, not the process %s", family, p.Spec().Family)
	}
	return d, nil
}

// mixture holds only the parts whose share is above 0.
type mixture struct {
	spec              Spec
	parts             []Distribution
	shares, logShares []float64
	low, high         float64
	discrete          bool
	known             traits
}

func newMixture(spec Spec, parts []Distribution, weights []float64) (Distribution, error) {
	shares, err := sharesOf(spec.Family, weights, len(parts))
	if err != nil {
		return nil, err
	}
	m := &mixture{spec: spec, low: math.Inf(1), high: math.Inf(-1), discrete: true, known: traits{whole: true}}
	for i, part := range parts {
		if shares[i] == 0 {
			continue
		}
		m.parts, m.shares = append(m.parts, part), append(m.shares, shares[i])
		m.logShares = append(m.logShares, math.Log(shares[i]))
		low, high := part.Support()
		m.low, m.high, m.discrete = min(m.low, low), max(m.high, high), m.discrete && part.Discrete()
		t := traitsOf(part)
		m.known = traits{
			random: t.random || len(m.parts) > 1,
			whole:  m.known.whole && t.whole,
			atoms:  m.known.atoms || t.atoms,
		}
	}
	return m, nil
}

func (m *mixture) String() string               { return m.spec.String() }
func (m *mixture) Spec() Spec                   { return m.spec }
func (m *mixture) Support() (low, high float64) { return m.low, m.high }
func (m *mixture) Discrete() bool               { return m.discrete }
func (m *mixture) traits() traits               { return m.known }
func (m *mixture) Mean() float64                { return m.average(Distribution.Mean) }

func (m *mixture) average(of func(Distribution) float64) float64 {
	sum, total := 0.0, 0.0 // total is 1, but for the rounding error that sum shares
	for i, part := range m.parts {
		sum += m.shares[i] * of(part)
		total += m.shares[i]
	}
	return sum / total
}

func (m *mixture) Variance() float64 {
	mean := m.Mean()
	if math.IsInf(mean, 0) {
		return math.Inf(1)
	}
	return m.average(func(part Distribution) float64 {
		offset := part.Mean() - mean
		return part.Variance() + offset*offset
	})
}

func (m *mixture) MomentsWithin(low, high float64) (mass, mean, variance float64) {
	var total moments
	for i, part := range m.parts {
		piece := momentsWithin(part, low, high)
		piece.mass *= m.shares[i]
		total.add(piece)
	}
	return total.mass, total.mean, total.variance
}

// LogDensity sums relative to the largest term so far, so that far tails do not underflow.
func (m *mixture) LogDensity(x float64) float64 {
	largest, sum := math.Inf(-1), 0.0
	for i, part := range m.parts {
		if part.Discrete() != m.discrete {
			continue
		}
		switch term := m.logShares[i] + part.LogDensity(x); {
		case math.IsInf(term, -1):
		case !(term < math.Inf(1)):
			return term
		case term > largest:
			largest, sum = term, sum*math.Exp(largest-term)+1
		default:
			sum += math.Exp(term - largest)
		}
	}
	return largest + math.Log(sum)
}

func (m *mixture) CDF(x float64) float64 {
	return m.average(func(part Distribution) float64 { return part.CDF(x) })
}

func (m *mixture) Survival(x float64) float64 {
	return m.average(func(part Distribution) float64 { return part.Survival(x) })
}

func (m *mixture) Quantile(p float64) float64 {
	if x, ok := quantileAtEdge(m, p); ok {
		return x
	}
	if m.known.atoms {
		return invertSteps(m, p, 1-p)
	}
	return invert(m, p, 1-p, m.average(func(part Distribution) float64 { return part.Quantile(p) }))
}

func (m *mixture) Sampler(s *Stream) Sampler {
	indices, draws := make([]float64, len(m.parts)), make([]*Draws, len(m.parts))
	for i, part := range m.parts {
		indices[i], draws[i] = float64(i), NewDraws(part.Sampler(s.Child(fmt.Sprint("part ", i))))
	}
	pick := newAliasTable(indices, m.shares)
	return fill(func(out []float64) {
		pick.fill(s, out)
		for i, index := range out {
			out[i] = draws[int(index)].Next()
		}
	})
}
