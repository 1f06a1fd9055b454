package dist

import (
	"math"
	"sync"
)

// counting is a Distribution on whole numbers. Its law sees whole numbers only.
type counting struct {
	described
	table func() aliasTable
}

func newCounting(l law, family string, params ...parameter) (Distribution, error) {
	spec, err := specOf(family, params...)
	if err != nil {
		return nil, err
	}
	d := &counting{described: describe(l, spec)}
	d.table = sync.OnceValue(d.tabulate)
	return d, nil
}

// tabulate returns nil if the law is too wide for a table. The tails that a
// table leaves out are less likely than any one outcome of 64 random bits.
func (d *counting) tabulate() aliasTable {
	first := d.Quantile(unreachable)
	if d.Survival(first+widestTable) > unreachable {
		return nil
	}
	var counts, shares []float64
	mean := d.Mean()
	for i := range widestTable + 1 {
		k := first + float64(i)
		share := math.Exp(d.LogDensity(k))
		if k > mean && share < unreachable/widestTable {
			break
		}
		counts, shares = append(counts, k), append(shares, share)
	}
	return newAliasTable(counts, shares)
}

func (d *counting) Sampler(s *Stream) Sampler {
	if table := d.table(); table != nil {
		return table.sampler(s)
	}
	return d.law.sampler(s)
}

func (*counting) Discrete() bool   { return true }
func (d *counting) traits() traits { return traits{random: d.low < d.high, atoms: true, whole: true} }

func (d *counting) LogDensity(x float64) float64 {
	switch {
	case math.Floor(x) < x:
		return math.Inf(-1)
	case d.low == d.high && x == d.low:
		return 0
	}
	return d.described.LogDensity(x)
}

func (d *counting) CDF(x float64) float64 {
	switch {
	case x >= d.low && x < d.high:
		return d.law.cdf(math.Floor(x))
	case x < d.low:
		return 0
	case x >= d.high:
		return 1
	}
	return math.NaN()
}

func (d *counting) Survival(x float64) float64 {
	if x >= d.low && x < d.high {
		return d.law.survival(math.Floor(x))
	}
	return 1 - d.CDF(x)
}

func (d *counting) Quantile(p float64) float64 {
	if x, ok := quantileAtEdge(d, p); ok {
		return x
	}
	p = forgiving(p)
	// Double the stride until the answer is in (low, high], then halve the bracket.
	low, high := d.low-1, d.low
	for stride := 1.0; d.CDF(high) < p; stride *= 2 {
		low, high = high, min(high+stride, d.high)
	}
	for {
		middle := math.Floor(low/2 + high/2)
		switch {
		case middle <= low || middle >= high:
			return high
		case d.CDF(middle) < p:
			low = middle
		default:
			high = middle
		}
	}
}
