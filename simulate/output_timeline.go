package simulate

import "math"

// A Timeline is the mean number of customers in the system during each of many equal steps from time 0.
type Timeline struct {
	Step   float64   `json:"step"`
	Number []float64 `json:"number"`
}

// A chronicle builds a Timeline from arrivals and departures, in any order.
// When the run outgrows it, it joins its steps in pairs.
type chronicle struct {
	step   float64
	change [2 * timelineSteps]float64 // in the number present, during each step
	area   [2 * timelineSteps]float64 // that those changes add before their step ends
}

// newChronicle starts from a step that is the same for every replication, so
// that their steps differ by powers of two.
func newChronicle(duration float64) *chronicle {
	if step := duration / timelineSteps; step > 0 {
		return &chronicle{step: step}
	}
	return &chronicle{step: 0x1p-40}
}

// mark changes the number present, at a time that is finite.
func (c *chronicle) mark(time, change float64) {
	c.cover(time)
	k := int(time / c.step)
	c.change[k] += change
	c.area[k] += change * (float64(k+1)*c.step - time)
}

func (c *chronicle) cover(time float64) {
	for ; time/c.step >= 2*timelineSteps; c.step *= 2 {
		for k := range timelineSteps {
			c.area[k] = c.area[2*k] + c.change[2*k]*c.step + c.area[2*k+1]
			c.change[k] = c.change[2*k] + c.change[2*k+1]
		}
		clear(c.area[timelineSteps:])
		clear(c.change[timelineSteps:])
	}
}

// timeline returns the steps that were over by the end of the run.
func (c *chronicle) timeline(end float64) *Timeline {
	c.cover(end)
	t := &Timeline{Step: c.step, Number: make([]float64, min(int(end/c.step+1e-9), len(c.area)))}
	present := 0.0
	for k := range t.Number {
		t.Number[k] = max(0, present+c.area[k]/c.step)
		present += c.change[k]
	}
	return t
}

// meanTimeline averages replications, with the widest of their steps and for as long as all of them ran.
func meanTimeline(timelines []*Timeline) *Timeline {
	mean := &Timeline{}
	for _, t := range timelines {
		mean.Step = max(mean.Step, t.Step)
	}
	length := 2 * timelineSteps
	for _, t := range timelines {
		length = min(length, int(float64(len(t.Number))*(t.Step/mean.Step)))
	}
	mean.Number = make([]float64, length)
	for _, t := range timelines {
		joined := math.Round(mean.Step / t.Step)
		for k, number := range t.Number[:int(float64(length)*joined)] {
			mean.Number[k/int(joined)] += number / joined / float64(len(timelines))
		}
	}
	return mean
}
