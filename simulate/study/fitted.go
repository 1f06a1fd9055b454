package study

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/simulate"
)

// A fitted is a process, or traffic as a whole, that was fitted to data.
// Where a scenario uses it twice, both uses err together.
type fitted struct {
	name     string
	uses     []use
	sampling *generate.Sampling
	order    []int         // of its replicates, shuffled apart from those of any other
	sketch   *sketch       // in place of replicates
	whole    *wholeTraffic // in place of both
}

type use struct {
	path string
	part part
}

// fittedInputs returns the processes whose error is known, and the paths of the models from data whose error is not.
func fittedInputs(s *simulate.Scenario, seed uint64) (inputs []*fitted, unknown []string) {
	byExpression := map[string]*fitted{}
	for path, in := range s.Inputs() {
		if whole := wholeTrafficOf(in.Model); whole != nil && !strings.HasSuffix(path, ".sizes") {
			inputs = whole.usedAt(path, inputs)
			continue
		}
		known := false
		for _, p := range []part{mainPart, sizesPart} {
			process, sampling := p.of(in.Model)
			if !errorIsKnown(process, sampling) {
				continue
			}
			known = true
			name, expression := path, process.Spec().String()
			if in.Model.Traffic != nil {
				name += [...]string{mainPart: " (gaps)", sizesPart: " (sizes)"}[p]
			}
			f := byExpression[expression]
			if f == nil {
				order := rand.New(dist.NewStream(seed, 0, "order of "+name)).Perm(len(sampling.Replicates))
				f = &fitted{sampling: sampling, order: order}
				if len(order) == 0 {
					f.sketch = sketchOf(process.(dist.Distribution), sampling.N)
				}
				byExpression[expression], inputs = f, append(inputs, f)
			}
			f.name, f.uses = strings.TrimPrefix(f.name+", "+name, ", "), append(f.uses, use{path, p})
		}
		if !known && (in.Model.Traffic != nil || len(in.Model.Origin.Data) > 0) {
			unknown = append(unknown, path)
		}
	}
	return inputs, unknown
}

// errorIsKnown reports whether a random process has replicates, or else is a distribution of so many observations.
func errorIsKnown(process dist.Process, sampling *generate.Sampling) bool {
	if process == nil || sampling == nil || !dist.Random(process) {
		return false
	}
	_, isDistribution := process.(dist.Distribution)
	return len(sampling.Replicates) > 0 || isDistribution && sampling.N >= 1
}

// draw puts into s the process that the fit might as well have given, and
// returns its mean and standard deviation, which are what a queue feels most.
func (f *fitted) draw(s *simulate.Scenario, seed uint64, number int) (moments [2]float64, err error) {
	var process dist.Process
	stream := dist.NewStream(seed, number, "error of "+f.name)
	if f.whole != nil {
		return f.whole.draw(s, f.uses, stream)
	}
	switch {
	case number < len(f.order):
		process = f.sampling.Replicates[f.order[number]]
	case len(f.order) > 0:
		process = f.sampling.Replicates[stream.IntN(len(f.order))]
	default:
		process, err = f.sketch.redraw(stream)
	}
	for _, u := range f.uses {
		if in := inputAt(s, u.path); err == nil {
			in.Model, err = u.part.replaced(in.Model, process)
		}
	}
	if err != nil {
		return moments, fmt.Errorf("%s: %w", f.name, err)
	}
	moments[0] = process.Mean()
	if d, ok := process.(dist.Distribution); ok {
		moments[1] = math.Sqrt(d.Variance())
	}
	return moments, nil
}
