package fit

import (
	"math"
	"slices"

	"github.com/fitq/fitq/dist"
)

// A record is data that were all observed in one way: a *tally, a *brackets or a *bins.
type record interface {
	size() float64
	// grouped reports whether the values are known only by the cell that they fell in.
	grouped() bool
	// asCounts is the record as families of counts read it.
	asCounts() record
	// observe adds the record to the evidence.
	observe(e *evidence, g grain)
	// knots traces the data's own CDF through about that many corners at most.
	knots(most int) []knot
	// tick is the width of the uniform error that a law must be blurred by before it meets the knots.
	tick() float64
	// cells counts the observed and expected values for the chi-squared test.
	cells(l law, o Options) []Cell
	// replicate draws from l, and records the draws as these data were recorded.
	replicate(l law, s *dist.Stream) record
	// compare gives the figures of the data and of a fit, in such a way that they can be compared.
	compare(c *candidate) (data, fitted figures)
}

// A knot says that a share level of the data lies at or below x. Two knots at one x are a jump.
type knot struct{ x, level float64 }

// records are pooled data.
type records []record

func (rs records) size() (n float64) {
	for _, r := range rs {
		n += r.size()
	}
	return n
}

// single returns the data as one tally, or nil if they are not.
func (rs records) single() *tally {
	if t, ok := rs[0].(*tally); ok && len(rs) == 1 {
		return t
	}
	return nil
}

// tabled reports whether the tables for known parameters bound the distances from a true law.
// Censoring and pooling enlarge them.
func (rs records) tabled() bool {
	return len(rs) == 1 && !rs.censored()
}

func (rs records) censored() bool {
	return slices.ContainsFunc(rs, func(r record) bool {
		t, isTally := r.(*tally)
		_, isBrackets := r.(*brackets)
		return isBrackets || isTally && len(t.bounds) > 0
	})
}

// exactOf is the tally of a record's single values, or nil if it has none.
func exactOf(r record) *tally {
	if b, isBrackets := r.(*brackets); isBrackets {
		return b.exact
	}
	t, _ := r.(*tally)
	return t
}

func (rs records) evidence(g grain) *evidence {
	e := new(evidence)
	for _, r := range rs {
		r.observe(e, g)
	}
	return e.settle()
}

// thinned calls keep for all of n rising indices or, if there are more than most, for about
// that many of them: evenly spaced in the middle, and ever closer towards both ends.
func thinned(n, most int, keep func(i int)) {
	if n <= most {
		for i := range n {
			keep(i)
		}
		return
	}
	last := -1
	for j := 0; j <= most; j++ {
		sine := math.Sin(math.Pi / 2 * float64(j) / float64(most))
		if i := int(math.Round(sine * sine * float64(n-1))); i > last {
			keep(i)
			last = i
		}
	}
}
