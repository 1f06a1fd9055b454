package simulate

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/simulate/theory"
)

// A pattern is how unevenly a process gives its values. Rates are shares of its mean rate, so no unit matters.
type pattern struct {
	// dispersion is the squared coefficient of variation of single values, with that of their neighbours counted in.
	dispersion float64
	// peak is the highest rate that lasts. The rate has this variance by chance, and timetabled by the clock.
	peak, variance, timetabled float64
	steps                      int     // of its timetable
	memory                     float64 // in seconds, of the changes by chance; only a source's pattern has it
	copies                     float64 // how many independent sources share those changes

	// pauseTail and burstTail are the tail indices of its silences and of its bursts. Each of those
	// adds burst to the rate.
	pauseTail, burstTail, burst float64
}

func (p pattern) swing() float64 { return p.variance + p.timetabled }

// steady is the pattern of independent values.
func steady(dispersion float64) pattern {
	return pattern{dispersion: dispersion, peak: 1, copies: 1, pauseTail: math.Inf(1), burstTail: math.Inf(1)}
}

// parts returns the models of a source's gaps and sizes, each up to a factor.
// Either is nil if it has no law of its own.
func (s *sourcePlan) parts() (gaps, sizes dist.Process) {
	model := cmp.Or(s.Arrivals, s.Traffic).Model
	if gaps, sizes, _ = generate.Parts(model.Traffic); model.Traffic == nil {
		gaps = model.Process
	}
	if s.Sizes != nil {
		sizes = s.Sizes.Model.Process
	}
	return gaps, sizes
}

// pattern describes the source's arrivals. Traffic that was learnt from a trace is taken to be off half of the time.
func (s *sourcePlan) pattern() pattern {
	p := steady(1)
	if gaps, _ := s.parts(); gaps != nil {
		p = patternOf(gaps)
	} else {
		p.peak, p.variance = 2, 1
	}
	p = merged([]pattern{p}, []float64{1}, float64(max(1, s.Users)))
	p.memory = generate.TimeScalesOf(s.traffic).Memory
	return p
}

// patternOf reads the pattern off the expression of a process.
func patternOf(process dist.Process) pattern {
	p := steady(1)
	if law, ok := process.(dist.Distribution); ok {
		p.dispersion, p.pauseTail = variability(law), theory.TailIndex(law)
		return p
	}
	spec := process.Spec()
	switch args := spec.Args; spec.Family {
	case "affine", "split":
		return patternOf(args.Part("of"))
	case "gauss_markov": // the correlations add up to (1 + α)/(1 − α)
		alpha, cv := args.Number("alpha"), args.Number("sd")/args.Number("mean")
		p.dispersion = cv * cv * (1 + alpha) / (1 - alpha)
	case "nhpp":
		p.steps = len(args.List("rates"))
		p.peak, p.timetabled = extremes(args.List("rates"), process.Mean())
	case "mmpp":
		p.peak, p.variance = extremes(args.List("rates"), process.Mean())
	case "map":
		var rates []float64
		for _, row := range args.Matrix("d1") {
			rates = append(rates, floats.Sum(row))
		}
		p.peak, p.variance = extremes(rates, process.Mean())
	case "onoff":
		return onOffPattern(args.Part("on"), args.Part("off"), patternOf(args.Part("gaps")))
	case "batch":
		size := args.Part("size")
		p = patternOf(args.Part("gaps"))
		p.dispersion = size.Mean() * (p.dispersion + patternOf(size).dispersion)
		if tail := theory.TailIndex(size); tail < p.burstTail {
			p.burstTail, p.burst = tail, math.Inf(1)
		}
	case "merge":
		var parts []pattern
		var rates []float64
		for _, part := range args.Parts("parts") {
			parts, rates = append(parts, patternOf(part)), append(rates, 1/part.Mean())
		}
		return merged(parts, rates, args.NumberOr("copies", 1))
	}
	return p
}

// extremes returns the peak of rates whose mean is 1/meanGap, and the greatest variance that they can have,
// which is (peak − mean)·(mean − lowest) and is reached with two rates.
func extremes(rates []float64, meanGap float64) (peak, variance float64) {
	peak = slices.Max(rates) * meanGap
	return peak, max(0, (peak-1)*(1-slices.Min(rates)*meanGap))
}

func onOffPattern(on, off dist.Process, p pattern) pattern {
	odds := off.Mean() / on.Mean()
	p.peak *= 1 + odds
	if dist.Random(on) || dist.Random(off) { // exponential periods would have a variability of 1 each
		p.variance += odds * max(1, (patternOf(on).dispersion+patternOf(off).dispersion)/2)
	} else {
		p.timetabled += odds
	}
	p.steps = max(p.steps, int(min(math.Ceil(1+odds), math.MaxInt32)))
	p.pauseTail = min(p.pauseTail, theory.TailIndex(off))
	if tail := theory.TailIndex(on); tail < p.burstTail {
		p.burstTail, p.burst = tail, odds
	}
	return p
}

// merged is the pattern of so many independent copies of each of parts, which have those rates.
func merged(parts []pattern, rates []float64, copies float64) pattern {
	all, total := steady(0), floats.Sum(rates)
	all.peak, all.copies = 0, math.Inf(1)
	for i, p := range parts {
		share := rates[i] / total
		all.dispersion += share * p.dispersion
		all.peak += share * p.peak
		all.variance += share * share * p.variance / copies
		all.timetabled += share * share * p.timetabled
		all.steps, all.pauseTail = max(all.steps, p.steps), min(all.pauseTail, p.pauseTail)
		if p.variance > 0 {
			all.copies = min(all.copies, p.copies*copies)
		}
		if p.burstTail < all.burstTail {
			all.burstTail, all.burst = p.burstTail, p.burst*share/copies
		}
	}
	if math.IsInf(all.copies, 1) {
		all.copies = copies
	}
	if copies > 1 { // many sources are seldom all at their peaks at once
		all.peak = min(all.peak, 1+peakSigmas*math.Sqrt(all.swing()))
	}
	return all
}

// variability is the squared coefficient of variation. Where that is infinite,
// it leaves out the values that are too rare for a run of the plain length to meet.
func variability(law dist.Distribution) float64 {
	mean, variance := law.Mean(), law.Variance()
	switch {
	case !(mean > 0) || math.IsInf(mean, 1):
		return 1
	case variance <= math.MaxFloat64:
		return variance / mean / mean
	}
	return tailMoment(law, 2, mean, law.Quantile(1-1.0/DefaultCustomers))
}

// tailMoment is the part of E[(X/mean)^k] that lies between two values above 0: the integral of k·x^(k−1)·P(X > x),
// which it takes by the midpoint rule in log x.
func tailMoment(law dist.Distribution, k, from, to float64) (sum float64) {
	mean, step := law.Mean(), math.Log(to/from)/momentPoints
	for i := range momentPoints {
		x := from * math.Exp((float64(i)+0.5)*step)
		sum += k * math.Pow(x/mean, k) * law.Survival(x) * step
	}
	return max(0, sum)
}
