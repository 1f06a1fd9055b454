package traffic

import (
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/internal/units"
)

// A window is an observation period, with its times counted from the start of a period of the rate.
type window struct {
	from, to float64
	times    []float64
}

// fitNHPP tries each period and step. Of those that reach least into unobserved hours, it keeps the lowest BIC.
func (j *job) fitNHPP() (fitted, error) {
	periods, longest := j.unrounded(), 0.0
	for _, times := range periods {
		longest = max(longest, times[len(times)-1]-times[0])
	}
	best, leastBIC, leastReach := &Profile{}, math.Inf(1), math.Inf(1)
	var intervals []interval
	var windows []window
	for _, p := range j.periods(longest) {
		observed := j.windows(periods, p)
		for _, p.Step = range j.steps(p.Period) {
			steps, err := stepsIn(p.Period, p.Step)
			if err != nil {
				return fitted{}, err
			}
			if j.trace.Times[len(j.trace.Times)-1]/p.Step+float64(len(periods)) > mostIntervals {
				continue
			}
			cut := intervalsOf(observed, p.Step, steps)
			bic, reach := bicOf(cut, steps), harmlessOverreach
			if p.Clock {
				reach = max(reach, overreach(cut, p.Step, steps))
			}
			if reach < leastReach || reach == leastReach && bic < leastBIC {
				*best, leastBIC, leastReach, intervals, windows = p, bic, reach, cut, observed
			}
		}
	}
	if intervals == nil {
		return fitted{}, fmt.Errorf("the trace spans more than the limit of %s steps; "+
			"give a longer Options.Period or Options.Step", units.Count(mostIntervals))
	}
	if j.gaps.Resolution < best.Step { // otherwise the times within a step are only those that were made up
		best.Within = testWithin(windows, best.Step, j.Gaps.Alpha)
	}
	f, err := fitProfile(best, intervals, j.Gaps.Alpha)
	if err == nil {
		f.model, err = j.withSizes(f.model)
	}
	return f, err
}

// overreach is the share of the model's arrivals that fall in the parts of steps that were not observed.
func overreach(intervals []interval, step float64, steps int) float64 {
	rates, _ := ratesOf(intervals, steps)
	covered := make([]float64, steps)
	for _, in := range intervals {
		covered[in.step] = max(covered[in.step], in.exposure)
	}
	return 1 - floats.Dot(rates, covered)/(floats.Sum(rates)*step)
}

// daily reports whether the trace tells the time of day, and covers enough days for a daily rate.
func (j *job) daily(days float64) bool {
	starts := j.trace.Starts
	if starts == nil {
		return false
	}
	observed, spanned := j.trace.Times[len(j.trace.Times)-1], starts[len(starts)-1].Sub(starts[0]).Seconds()
	return max(observed, spanned) > (days-0.9)*day // a tenth of the last day will do
}

// periods are those to choose from. Failing a day or a week, the rate runs through the data once.
func (j *job) periods(longest float64) []Profile {
	dated := j.trace.Starts != nil
	switch {
	case j.Period > 0:
		return []Profile{{Period: j.Period, Clock: dated}}
	case j.daily(14):
		return []Profile{{Period: day, Clock: true}, {Period: week, Clock: true}}
	case j.daily(2) || (dated && len(j.trace.Periods) > 0 && longest < day):
		return []Profile{{Period: day, Clock: true}}
	case j.Step > 0:
		return []Profile{{Period: j.Step * math.Ceil(longest/j.Step)}}
	}
	return []Profile{{Period: longest}}
}

// steps are those to choose from: round lengths of time that divide the period,
// or else its halves, quarters and so on.
func (j *job) steps(period float64) []float64 {
	if j.Step > 0 {
		return []float64{j.Step}
	}
	steps, most := []float64{period}, float64(mostChosenSteps)
	if j.Process == Auto && period < week {
		most = mostTriedSteps
	}
	for _, step := range []float64{day, 43200, 21600, 10800, 7200, 3600, 1800, 900, 600, 300, 120, 60, 30, 10, 5, 1} {
		if step < period && math.Mod(period, step) == 0 && period/step <= most {
			steps = append(steps, step)
		}
	}
	if len(steps) > 4 {
		return steps
	}
	for parts := 2.0; parts <= most; parts *= 2 {
		steps = append(steps, period/parts)
	}
	return steps
}

// windows places the observation periods on the clock. Each is taken to have
// run for half a mean gap beyond its first and last arrivals, if the period allows.
func (j *job) windows(periods [][]float64, p Profile) []window {
	margin := j.trace.Times[len(j.trace.Times)-1] / float64(len(j.trace.Gaps)) / 2
	windows := make([]window, len(periods))
	first := 0
	for i, times := range periods {
		shift := -j.trace.Times[first]
		if p.Clock {
			shift += phase(j.trace.Starts[i], j.trace.Starts[0], p.Period)
		} else if first == 0 {
			shift = 0 // a trace of gaps starts before its first arrival
		}
		w := window{times: make([]float64, len(times))}
		for k, t := range times {
			w.times[k] = t + shift
		}
		last := w.times[len(times)-1]
		w.from = max(w.times[0]-margin, math.Floor(w.times[0]/p.Period)*p.Period)
		w.to = min(last+margin, math.Ceil(last/p.Period)*p.Period)
		windows[i], first = w, first+len(times)
	}
	return windows
}

// phase is how far into a period t falls by its own clock, counting from the
// midnight before origin, or from the Monday before it if the period is whole weeks.
func phase(t, origin time.Time, period float64) float64 {
	midnight := func(t time.Time) int64 {
		return time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, time.UTC).Unix()
	}
	sinceMidnight := hour*t.Hour() + 60*t.Minute() + t.Second()
	elapsed := float64(midnight(t)-midnight(origin)) + float64(sinceMidnight) + float64(t.Nanosecond())/1e9
	if math.Mod(period, week) == 0 {
		elapsed += day * float64((origin.Weekday()+6)%7)
	}
	return elapsed - period*math.Floor(elapsed/period)
}

// eachStep visits the part of w in each step of time, with its arrivals.
func (w window) eachStep(step float64, visit func(index int, from, to float64, times []float64)) {
	times := w.times
	for i := int(w.from / step); ; i++ {
		from, to := max(w.from, float64(i)*step), float64(i+1)*step
		if to >= w.to*(1-1e-12) {
			visit(i, from, w.to, times)
			return
		}
		n, _ := slices.BinarySearch(times, to)
		visit(i, from, to, times[:n])
		times = times[n:]
	}
}

func intervalsOf(windows []window, step float64, steps int) (intervals []interval) {
	for _, w := range windows {
		w.eachStep(step, func(i int, from, to float64, times []float64) {
			if to > from {
				intervals = append(intervals, interval{i % steps, to - from, float64(len(times))})
			}
		})
	}
	return intervals
}
