package generate

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/fitq/fitq/dist"
)

// Merge gives the gaps of several independent sources taken together, with
// copies independent sources of each part.
func Merge(parts []dist.Process, copies int) (dist.Process, error) {
	if len(parts) == 0 {
		return nil, errors.New("merge: parts is empty; give at least one model of gaps")
	}
	if copies < 1 {
		return nil, copiesError(float64(copies))
	}
	p := &mergedArrivals{copies: copies}
	var rate, steps, sources float64
	for i, part := range parts {
		gaps, err := timePart("merge", "part "+strconv.Itoa(i+1), part)
		if err != nil {
			return nil, err
		}
		p.parts = append(p.parts, gaps)
		c := costOf(part)
		rate += 1 / gaps.Mean()
		steps, sources = max(steps, c.steps), sources+c.sources
	}
	args := dist.Args{{Name: "parts", Value: dist.Parts(slices.Clone(parts))}}
	if copies > 1 {
		args = append(args, numberArg("copies", float64(copies)))
	}
	p.arrivalLaw = arrivalLaw{dist.Spec{Family: "merge", Args: args}, 1 / (rate * float64(copies)),
		cost{steps, sources * float64(copies)}}
	if err := p.check("simplify its parts"); err != nil {
		return nil, err
	}
	return p, nil
}

func copiesError(copies float64) error {
	return fmt.Errorf("merge: copies must be a whole number from 1 to the limit of %d, not %v", mostSources, copies)
}

func mergeFamily() dist.Family {
	return dist.Family{
		Name:    "merge",
		Summary: "Independent sources taken together, with copies of each (default 1)",
		Example: "merge(parts=[constant(value=0.02), exponential(mean=0.1)], copies=3)",
		Params:  []dist.Param{{Name: "parts", Kind: dist.KindParts}, {Name: "copies", Optional: true}},
		Build: func(a dist.Args) (dist.Process, error) {
			copies := a.NumberOr("copies", 1)
			if copies != math.Trunc(copies) || math.Abs(copies) > mostSources {
				return nil, copiesError(copies)
			}
			return Merge(a.Parts("parts"), int(copies))
		},
	}
}

type mergedArrivals struct {
	arrivalLaw
	parts  []dist.Process
	copies int
}

// Random reports whether the gaps depend on the stream.
func (p *mergedArrivals) Random() bool { return slices.ContainsFunc(p.parts, dist.Random) }

func (p *mergedArrivals) Sampler(s *dist.Stream) dist.Sampler {
	sampler := &mergeSampler{}
	for i, part := range p.parts {
		for k := range p.copies {
			gaps := dist.NewDraws(part.Sampler(s.Child(strconv.Itoa(i) + "." + strconv.Itoa(k))))
			sampler.due = append(sampler.due, dueArrival{gaps.Next(), gaps})
		}
	}
	slices.SortStableFunc(sampler.due, func(a, b dueArrival) int { return cmp.Compare(a.time, b.time) })
	return sampler
}

type mergeSampler struct {
	due   []dueArrival // a heap of each source's next arrival
	now   float64
	count int // arrivals since now was last 0
}

func (s *mergeSampler) Fill(out []float64) {
	for i := range out {
		first := &s.due[0]
		out[i], s.now = first.time-s.now, first.time
		first.time += first.gaps.Next()
		s.sink()
		// Moving the origin up keeps the gaps' digits however long the run is.
		if s.count++; s.count == 16*len(s.due) {
			for k := range s.due {
				s.due[k].time -= s.now
			}
			s.now, s.count = 0, 0
		}
	}
}

type dueArrival struct {
	time float64
	gaps *dist.Draws
}

// sink moves the first arrival down the heap to its place.
func (s *mergeSampler) sink() {
	due, moved, at := s.due, s.due[0], 0
	for child := 1; child < len(due); child = 2*at + 1 {
		if child+1 < len(due) { // the sign bit chooses, as a branch would be wrong half the time
			child += int(math.Float64bits(due[child+1].time-due[child].time) >> 63)
		}
		if moved.time <= due[child].time {
			break
		}
		due[at], at = due[child], child
	}
	due[at] = moved
}
