package markov

import "math"

// A quad is a vector that the compiler keeps in registers, which it never does
// for an array. The passes over every gap are several times faster for it.
type quad struct{ a, b, c, d float64 }

func quadOf(v *vector) quad { return quad{v[0], v[1], v[2], v[3]} }

func (q quad) scaled(x float64) quad { return quad{q.a * x, q.b * x, q.c * x, q.d * x} }
func (q quad) plus(r quad) quad      { return quad{q.a + r.a, q.b + r.b, q.c + r.c, q.d + r.d} }
func (q quad) dot(r quad) float64    { return (q.a*r.a + q.b*r.b) + (q.c*r.c + q.d*r.d) }

// through is the row q times m.
func (q quad) through(m *matrix) quad {
	return quadOf(&m[0]).scaled(q.a).plus(quadOf(&m[1]).scaled(q.b)).
		plus(quadOf(&m[2]).scaled(q.c).plus(quadOf(&m[3]).scaled(q.d)))
}

func (q quad) addTo(v *vector) { v[0], v[1], v[2], v[3] = v[0]+q.a, v[1]+q.b, v[2]+q.c, v[3]+q.d }

// forward notes the chance of each state before each gap, given those before,
// and returns the log-likelihood. steps has each bin's matrix of likelihoods.
func (s *series) forward(chances quad, steps []matrix) float64 {
	logLikelihood, likelihood := 0.0, 1.0
	for k, bin := range s.bins {
		s.forwards[k] = chances
		next := chances.through(&steps[bin])
		total := (next.a + next.b) + (next.c + next.d)
		chances = next.scaled(1 / total)
		if likelihood *= total; likelihood < 1e-100 || likelihood > 1e100 {
			logLikelihood, likelihood = logLikelihood+math.Log(likelihood), 1
		}
	}
	return logLikelihood + math.Log(likelihood)
}

// backward returns, for each bin's gaps together, the weight of ending in state i having begun in j.
func (s *series) backward(rates quad, waits []matrix) []matrix {
	ends, later := make([]matrix, len(waits)), quad{1, 1, 1, 1}
	for k := len(s.bins) - 1; k >= 0; k-- {
		m, end, before := &waits[s.bins[k]], &ends[s.bins[k]], s.forwards[k]
		after := quad{later.a * rates.a, later.b * rates.b, later.c * rates.c, later.d * rates.d}
		later = quad{
			after.dot(quadOf(&m[0])), after.dot(quadOf(&m[1])), after.dot(quadOf(&m[2])), after.dot(quadOf(&m[3])),
		}
		scale := 1 / before.dot(later)
		before, later = before.scaled(scale), later.scaled(scale)
		before.scaled(after.a).addTo(&end[0])
		before.scaled(after.b).addTo(&end[1])
		before.scaled(after.c).addTo(&end[2])
		before.scaled(after.d).addTo(&end[3])
	}
	return ends
}
