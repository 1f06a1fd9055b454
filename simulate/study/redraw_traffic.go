package study

import (
	"bytes"
	"math"
	"math/rand/v2"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/simulate"
)

// A wholeTraffic is fitted traffic whose arrivals depend on each other, so that its error cannot be had by drawing
// gaps and sizes afresh. What it might as well have been is an excerpt of it, which keeps its bursts whole.
type wholeTraffic struct {
	model    generate.Model
	arrivals float64 // that it was fitted to
	file     []byte  // which tells whether two inputs are one model
}

// wholeTrafficOf returns nil for a model that is a replay, has independent gaps, or was fitted to no trace.
func wholeTrafficOf(m generate.Model) *wholeTraffic {
	observed, ok := m.Observed()
	gaps, _, _ := generate.Parts(m.Traffic)
	_, independent := gaps.(dist.Distribution)
	if _, replayed := generate.Length(m.Traffic); !ok || independent || replayed || errorIsKnown(gaps, m.Sampling) {
		return nil
	}
	file, _ := m.MarshalJSON() // a model that cannot be saved is taken to be like no other
	return &wholeTraffic{m, observed.Arrivals, file}
}

// usedAt adds the use of the traffic at a path to the inputs.
func (w *wholeTraffic) usedAt(path string, inputs []*fitted) []*fitted {
	for _, f := range inputs {
		if f.whole != nil && w.file != nil && bytes.Equal(f.whole.file, w.file) {
			f.name, f.uses = f.name+", "+path, append(f.uses, use{path: path})
			return inputs
		}
	}
	sampling := &generate.Sampling{N: w.arrivals}
	return append(inputs, &fitted{name: path, uses: []use{{path: path}}, sampling: sampling, whole: w})
}

// draw puts into s the traffic that another trace might have shown, and returns its work and its arrivals a second.
//
// A model that is random throughout is run for as many arrivals as it was fitted to, as in a parametric bootstrap.
// One that follows its trace's outline would give much the same trace again, so a random half of its parts is kept:
// the mean of half of n values, picked without replacement, has the variance σ²/n about the mean of all, which is
// the variance of that mean itself.
func (w *wholeTraffic) draw(s *simulate.Scenario, uses []use, stream *dist.Stream) (moments [2]float64, err error) {
	traffic := w.model.Traffic
	cut, choice := generate.Cut{Seed: stream.Uint64() >> 11, Arrivals: w.arrivals, Parts: 1}, []int{0}
	if _, _, byProcess := generate.Parts(traffic); !byProcess && generate.TimeScalesOf(traffic).Period > 0 {
		cut.Parts, choice = halvedParts, rand.New(stream).Perm(halvedParts)[:halvedParts/2]
	}
	excerpts, err := cut.Excerpts(traffic, choice)
	if err != nil {
		return moments, err
	}
	other := excerpts[0]
	for _, u := range uses {
		inputAt(s, u.path).Model = generate.Model{Traffic: other, ServiceUnit: w.model.ServiceUnit}
	}
	if size := other.MeanSize(); !math.IsNaN(size) {
		return [2]float64{other.Rate() * size, other.Rate()}, nil
	}
	return [2]float64{other.Rate()}, nil
}
