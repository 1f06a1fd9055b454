package generate

import (
	"fmt"
	"math"

	"github.com/fitq/fitq/dist"
)

// GaussMarkov gives the values x(n) = α·x(n−1) + (1−α)·mean + √(1−α²)·sd·Z, with
// Z standard normal. Each is normal with that mean and sd, the first too, and
// values k apart have the correlation α^k. A value below least is given as
// least, without disturbing the series; −Inf sets no such floor.
func GaussMarkov(mean, sd, alpha, least float64) (dist.Process, error) {
	switch {
	case !finiteFromZero(math.Abs(mean)):
		return nil, fmt.Errorf("gauss_markov: mean must be a finite number, not %v", mean)
	case !finiteAboveZero(sd):
		return nil, fmt.Errorf("gauss_markov: sd must be a finite number above 0, not %v", sd)
	case !(math.Abs(alpha) < 1):
		return nil, fmt.Errorf("gauss_markov: alpha must be between -1 and 1, exclusive, not %v", alpha)
	case !(least <= math.MaxFloat64):
		return nil, fmt.Errorf("gauss_markov: min must be a finite number, not %v", least)
	}
	return gaussMarkov{mean, sd, alpha, least}, nil
}

func gaussMarkovFamily() dist.Family {
	return dist.Family{
		Name:    "gauss_markov",
		Summary: "Normal values, each with the correlation alpha to the last; any below min are raised to it",
		Example: "gauss_markov(mean=10, sd=1, alpha=0.8)",
		Params:  []dist.Param{{Name: "mean"}, {Name: "sd"}, {Name: "alpha"}, {Name: "min", Optional: true}},
		Build: func(a dist.Args) (dist.Process, error) {
			return GaussMarkov(a.Number("mean"), a.Number("sd"), a.Number("alpha"), a.NumberOr("min", math.Inf(-1)))
		},
	}
}

type gaussMarkov struct{ mean, sd, alpha, least float64 }

func (g gaussMarkov) Support() (low, high float64) { return g.least, math.Inf(1) }

// Mean is E max(X, least) = least·Φ(z) + mean·Φ(−z) + sd·φ(z), at z = (least − mean)/sd.
func (g gaussMarkov) Mean() float64 {
	if math.IsInf(g.least, -1) {
		return g.mean
	}
	z := (g.least - g.mean) / g.sd
	return g.least*math.Erfc(-z/math.Sqrt2)/2 + g.mean*math.Erfc(z/math.Sqrt2)/2 +
		g.sd*math.Exp(-z*z/2)/math.Sqrt(2*math.Pi)
}

func (g gaussMarkov) String() string { return g.Spec().String() }

func (g gaussMarkov) Spec() dist.Spec {
	args := dist.Args{numberArg("mean", g.mean), numberArg("sd", g.sd), numberArg("alpha", g.alpha)}
	if !math.IsInf(g.least, -1) {
		args = append(args, numberArg("min", g.least))
	}
	return dist.Spec{Family: "gauss_markov", Args: args}
}

// marginal is the law of one value, before the floor.
func (g gaussMarkov) marginal() dist.Distribution {
	normal, _ := dist.Normal(g.mean, g.sd) // GaussMarkov has checked both
	return normal
}

func (g gaussMarkov) Sampler(s *dist.Stream) dist.Sampler {
	standard, _ := dist.Normal(0, 1) // valid parameters
	first := s.Normal()
	return &gaussMarkovSampler{g, standard.Sampler(s), first}
}

// memory is the number of values k over which the correlation, α^k, falls by a factor of e.
func (g gaussMarkov) memory() float64 { return -1 / math.Log(math.Abs(g.alpha)) }

type gaussMarkovSampler struct {
	gaussMarkov
	shocks dist.Sampler
	z      float64 // the last value, standardised
}

func (s *gaussMarkovSampler) Fill(out []float64) {
	s.shocks.Fill(out)
	g, z, fresh := s.gaussMarkov, s.z, math.Sqrt(1-s.alpha*s.alpha)
	for i, shock := range out {
		z = g.alpha*z + fresh*shock
		if out[i] = g.mean + g.sd*z; out[i] < g.least {
			out[i] = g.least
		}
	}
	s.z = z
}
