package study

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fitq/fitq/simulate"
)

// A scatter is how one metric varies, with the inputs as they might have been and as they were fitted.
type scatter struct {
	drawn   []float64      // under each draw of the inputs
	moments [][][2]float64 // of each input, in each of those draws
	noise   []float64      // in each replication of the fitted models
}

// widen adds the inputs' error to a metric's interval. It also returns the
// share of the variance that is due to each input and, last, to the simulation.
func (e *ensemble) widen(metric string, plain simulate.Estimate) (wide simulate.Estimate, shares []float64) {
	s, overloads := e.observe(metric)
	if len(s.drawn) < len(e.draws)/2 || len(s.noise) < 2 {
		unknown := simulate.Estimate{Mean: plain.Mean, Low: math.NaN(), High: math.NaN()}
		return unknown, slices.Repeat([]float64{math.NaN()}, len(e.inputs)+1)
	}
	if floats.Min(s.drawn) == floats.Max(s.drawn) {
		return plain, append(make([]float64, len(e.inputs)), 1)
	}
	tail := (1 - e.base.result.Confidence) / 2
	wide, shares = s.widen(plain, tail)
	if float64(overloads) > tail*float64(len(e.draws)) {
		wide.High = math.Inf(1)
	}
	return wide, shares
}

// observe returns a metric's scatter over the runs that have it, and how many draws overload ended.
func (e *ensemble) observe(metric string) (s scatter, overloads int) {
	finished := slices.DeleteFunc(slices.Clone(e.draws), func(d draw) bool { return d.run == nil })
	runs := make([]*simulate.Replication, len(finished))
	for i, d := range finished {
		runs[i] = d.run
	}
	for i, x := range valuesOf(e.base.scenario, runs, metric) {
		if !math.IsNaN(x) {
			s.drawn, s.moments = append(s.drawn, x), append(s.moments, finished[i].moments)
		}
	}
	s.noise = slices.DeleteFunc(e.base.values(metric), math.IsNaN)
	return s, len(e.draws) - len(finished)
}

// widen gives the interval that leaves out the share tail on each side. It overwrites the scatter.
//
// The inputs' error is the percentile interval of the draws (Efron, 1979), taken about
// their median, and in proportion if the metric is always positive. Each draw also
// holds the noise of one replication, so that interval is shrunk to the part of its
// variance that is the inputs'. It is then combined with the simulation's own interval:
//
//	reach = √(inputs' variance / variance of the draws) · (percentile − median)
//	limit = mean ± √(reach² + (plain limit − mean)²)
//
// A limit is never inside the plain one, and is not moved past the furthest draw.
func (s scatter) widen(plain simulate.Estimate, tail float64) (_ simulate.Estimate, shares []float64) {
	least, most := floats.Min(s.drawn), floats.Max(s.drawn)
	proportional := least > 0 && floats.Min(s.noise) > 0
	if proportional {
		s.drawn, s.noise = logs(s.drawn), logs(s.noise)
	}
	ofInputs, shares := s.apportion()
	shrinkage := math.Sqrt(ofInputs / stat.Variance(s.drawn, nil))

	slices.Sort(s.drawn)
	reach := func(p float64) float64 {
		step := shrinkage * (percentile(s.drawn, p) - percentile(s.drawn, 0.5))
		if proportional {
			return plain.Mean * math.Expm1(step)
		}
		return step
	}
	below := math.Hypot(reach(tail), plain.Mean-plain.Low)
	above := math.Hypot(reach(1-tail), plain.High-plain.Mean)
	return simulate.Estimate{
		Mean: plain.Mean,
		Low:  min(plain.Low, max(least, plain.Mean-below)),
		High: max(plain.High, min(most, plain.Mean+above)),
	}, shares
}

// apportion returns the variance that is due to the inputs, and the share of each input and, last, of the simulation.
//
// It takes the greater of two estimates, both apt to be low: what the inputs' moments explain in a straight
// line, and what is left of the draws' variance after the upper confidence limit of the noise's, df·s²/χ²(df).
func (s scatter) apportion() (ofInputs float64, shares []float64) {
	total, ofNoise, df := stat.Variance(s.drawn, nil), stat.Variance(s.noise, nil), float64(len(s.noise)-1)
	noiseAtMost := ofNoise * df / distuv.ChiSquared{K: df}.Quantile(noiseRisk)
	shares = explain(s.drawn, s.moments)
	explained := floats.Sum(shares)
	ofInputs = min(total, max(explained, total-noiseAtMost))
	if explained > 0 {
		floats.Scale(ofInputs/explained, shares)
	} else {
		floats.AddConst(ofInputs/float64(len(shares)), shares) // nothing tells the inputs apart
	}
	shares = append(shares, ofNoise/float64(len(s.noise))) // the variance of the replications' mean
	floats.Scale(1/floats.Sum(shares), shares)
	return ofInputs, shares
}

func logs(x []float64) []float64 {
	for i := range x {
		x[i] = math.Log(x[i])
	}
	return x
}

// percentile puts the i-th of n sorted values at i/(n+1), the chance that a further value falls below it.
func percentile(sorted []float64, p float64) float64 {
	at := min(max(p*float64(len(sorted)+1)-1, 0), float64(len(sorted)-1))
	below := sorted[int(at)]
	return below + (at-math.Floor(at))*(sorted[int(math.Ceil(at))]-below)
}

// explain regresses y on the moments of each input in turn, by Gram-Schmidt. It
// returns each input's part of the variance, less what chance alone would explain.
// The inputs are independent, so their order hardly matters.
func explain(y []float64, moments [][][2]float64) []float64 {
	n, inputs := len(y), len(moments[0])
	parts := make([]float64, inputs)
	constant := slices.Repeat([]float64{1 / math.Sqrt(float64(n))}, n)
	basis, terms := [][]float64{constant}, make([]float64, inputs)
	residual := slices.Clone(y)
	floats.AddConst(-stat.Mean(y, nil), residual)
	for input := range inputs {
		for moment := range 2 {
			x := make([]float64, n)
			for i := range x {
				x[i] = moments[i][input][moment]
			}
			if !orthonormalize(x, basis) {
				continue
			}
			along := floats.Dot(x, residual)
			floats.AddScaled(residual, -along, x)
			basis = append(basis, x)
			parts[input] += along * along
			terms[input]++
		}
	}
	chance := floats.Dot(residual, residual) / float64(n-len(basis))
	for input := range inputs {
		parts[input] = max(0, parts[input]-terms[input]*chance) / float64(n-1)
	}
	return parts
}

// orthonormalize reports false if x adds nothing to the basis, as the deviation
// of an exponential adds nothing to its mean, or is not finite.
func orthonormalize(x []float64, basis [][]float64) bool {
	before := floats.Norm(x, 2)
	for _, b := range basis {
		floats.AddScaled(x, -floats.Dot(x, b), b)
	}
	after := floats.Norm(x, 2)
	floats.Scale(1/after, x)
	return after > collinear*before
}
