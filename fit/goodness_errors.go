package fit

import (
	"math"

	"github.com/fitq/fitq/dist"
)

// figures are what a queue cares about in a distribution.
type figures struct{ mean, variance, p99 float64 }

func figuresOf(d dist.Distribution) figures { return figures{d.Mean(), d.Variance(), d.Quantile(0.99)} }

// compareByCell compares like with like, for data that are known only by their
// cells: it gives the fit the same cells, and both the same value in each. That
// is the cell's entry in means, or its middle. What lies beyond the outer finite
// knots is spread as the fit spreads it.
func compareByCell(l law, knots []knot, tick float64, means []float64) (data, fitted figures) {
	var observed, expected points
	r := l.ruler()
	p99 := l.quantile(0.99)
	data.p99 = math.NaN()
	if last := knots[len(knots)-1]; finite(last.x) {
		knots = append(knots, knot{math.Inf(1), 1})
	}
	expected = headOf(l, knots[0].x, l.blurredAt(knots[0].x, tick).below)
	for i, from := range knots[:len(knots)-1] {
		to := knots[i+1]
		seen, due := to.level-from.level, r.at(from.x, tick).to(r.at(to.x, tick))
		values := points{{(from.x + to.x) / 2, 1}}
		switch {
		case i < len(means) && finite(means[i]):
			values[0].x = means[i]
		case math.IsInf(from.x, -1):
			values[0].x = l.quantile(due / math.E)
		case math.IsInf(to.x, 1):
			values = tailOf(l, from.x, due)
		}
		for _, v := range values {
			if finite(v.x) {
				observed = append(observed, point{v.x, v.weight * seen})
				expected = append(expected, point{v.x, v.weight * due})
			}
		}
		if from.level < 0.99 && to.level >= 0.99 && finite(to.x) {
			data.p99 = max(from.x, min(p99, to.x))
		}
	}
	data.mean, data.variance = observed.moments()
	fitted.mean, fitted.variance = expected.moments()
	fitted.p99 = p99
	if l.seen != nil && finite(l.seen.high) { // the tail that makes a moment infinite is cut off
		return data, fitted
	}
	if !finite(l.base.Mean()) {
		fitted.mean = math.Inf(1)
	}
	if !finite(l.base.Variance()) {
		fitted.variance = math.Inf(1)
	}
	return data, fitted
}

// headOf stands for the law below end, which has that probability, by evenly spaced quantiles.
func headOf(l law, end, probability float64) (head points) {
	const parts = 8
	for i := 0.5; i < parts && probability > 1e-12; i++ {
		head = append(head, point{min(end, l.quantile(probability*i/parts)), probability / parts})
	}
	return head
}

// saved is the law as it would be saved, with any truncation at 0.
func (c *candidate) saved() law {
	if c.Usable == c.Distribution {
		return c.law
	}
	return law{base: c.Usable}.within(c.evidence.window)
}

// tailOf stands for the law beyond start, which has that probability, by quantiles ever further out.
func tailOf(l law, start, probability float64) points {
	if probability < 1e-12 {
		return points{{start, 1}}
	}
	const ratio = 0.6
	var tail points
	for left := 1.0; left > 1e-4 && left*probability > 1e-14; left *= ratio {
		x := l.quantile(1 - probability*left*math.Sqrt(ratio))
		tail = append(tail, point{max(start, x), left * (1 - ratio)})
	}
	return tail
}

// compare pools the figures of the records.
func (rs records) compare(c *candidate) (data, fitted figures) {
	var observed, expected []figures
	for _, r := range rs {
		d, f := r.compare(c)
		observed, expected = append(observed, d), append(expected, f)
	}
	return rs.pool(observed), rs.pool(expected)
}

func (rs records) pool(each []figures) (all figures) {
	if len(each) == 1 {
		return each[0]
	}
	n := rs.size()
	for i, f := range each {
		all.mean += rs[i].size() / n * f.mean
		all.p99 += rs[i].size() / n * f.p99
	}
	for i, f := range each {
		all.variance += rs[i].size() / n * (f.variance + (f.mean-all.mean)*(f.mean-all.mean))
	}
	if math.IsInf(all.mean, 1) {
		all.variance = all.mean
	}
	return all
}

// errorsBetween compares the figures of values that are gaps between arrivals, or else service times.
func errorsBetween(data, fitted figures, gaps, negative bool) Errors {
	e := Errors{
		Mean:     fitted.mean/data.mean - 1,
		Variance: fitted.variance/data.variance - 1,
		P99:      fitted.p99/data.p99 - 1,
		Wait:     math.NaN(),
	}
	if negative {
		sd := math.Sqrt(data.variance)
		e.Mean, e.P99 = (fitted.mean-data.mean)/sd, (fitted.p99-data.p99)/sd
	} else {
		e.Wait = wait(fitted, data.mean, gaps)/wait(data, data.mean, gaps) - 1
	}
	return e
}

// wait is the mean wait, up to a constant factor, in a queue that values with the given mean would load to 0.8.
// It is ρ/(1 − ρ)·(1 + cv²)·E[service]: twice Pollaczek and Khinchine's for service times, and Kingman's for gaps.
func wait(f figures, mean float64, gaps bool) float64 {
	utilization, service := load*f.mean/mean, f.mean
	if gaps {
		utilization, service = load*mean/f.mean, mean
	}
	if utilization >= 1 || !finite(f.variance) {
		return math.Inf(1)
	}
	return utilization / (1 - utilization) * (1 + f.variance/f.mean/f.mean) * service
}
