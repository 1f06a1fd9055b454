package fit

import (
	"cmp"
	"math"
	"slices"
)

// A choice is the fit to use, or none for the empirical model.
type choice struct {
	*candidate
	over   *candidate   // the sound fit with the lowest BIC
	rivals []*candidate // those that the data support about as well as the choice
}

// choose takes the lowest score among the sound fits, of any list that is ranked by BIC.
// Of families that were asked for by name it takes the lowest BIC, sound or not.
func (j *job) choose(ranked []*candidate) choice {
	sound := slices.DeleteFunc(slices.Clone(ranked), func(c *candidate) bool { return !j.sound(c) })
	var chosen choice
	switch {
	case j.named():
		chosen = choice{candidate: ranked[0], over: ranked[0]}
	case len(sound) == 0 || j.listScore() < lowestScore(sound).Score:
		return choice{}
	default:
		chosen = choice{candidate: lowestScore(sound), over: sound[0]}
	}
	for _, c := range sound {
		repeats := c.SameAs != "" || c.Family == chosen.SameAs
		if c != chosen.candidate && !repeats && math.Abs(c.BIC-chosen.BIC) < tie {
			chosen.rivals = append(chosen.rivals, c)
		}
	}
	return chosen
}

// lowestScore gives a tie, such as that of one law under two names, to the better ranked.
func lowestScore(ranked []*candidate) *candidate {
	least := slices.MinFunc(ranked, func(a, b *candidate) int { return cmp.Compare(a.Score, b.Score) }).Score
	return ranked[slices.IndexFunc(ranked, func(c *candidate) bool { return !(c.Score > least+sameScore) })]
}

// sound reports a fit that the data do not refute.
func (j *job) sound(c *candidate) bool {
	return c.Comparable && j.records.size() >= fewestToFit && (c.Adequate || j.plausible(c))
}

// plausible reports a fit to values too few for the chi-squared test, which its K-S distance does not rule out.
func (j *job) plausible(c *candidate) bool {
	few := j.records.size() < fewValues && !j.listed() || j.records.censored()
	return few && c.ChiSquared.DF < 1 && !c.missesMean && (c.distances.scaledKS <= plausibleKS || j.records.censored())
}

// A score is what speaks against a fit, in the units of BIC. The lowest sum is chosen.
type score struct{ price, unusual, mean, wait, fractions, unseen float64 }

func (s score) sum() float64 { return s.price + s.unusual + s.mean + s.wait + s.fractions + s.unseen }

func (j *job) score(c *candidate) score {
	return score{
		price:     c.price(),
		unusual:   unusualCost * indicator(!j.usual(c)),
		mean:      errorCost(c.Errors.Mean, meanWeight),
		wait:      errorCost(c.Errors.Wait, waitWeight),
		fractions: j.fractionsCost() * indicator(!c.model.domain.discrete()),
		unseen:    c.unseenCost(),
	}
}

// price is BIC, with a further parameter for a law that has an edge at the data: a shift, bounds or no zeros.
// An edge is fitted to an extreme value, and gains more likelihood by chance than another parameter does.
func (c *candidate) price() float64 {
	low, high := c.law.base.Support()
	edged := finite(high) || finite(low) && low+c.law.shift != 0
	if c.model.domain.discrete() {
		edged = c.model.lacksZeros
	}
	return priceOf(c.LogLikelihood, float64(c.Free)+indicator(edged), c.evidence.n)
}

// priceOf is the BIC of at most mostEvidence of the values, so that a misfit too small to matter buys no parameter.
func priceOf(logLikelihood, parameters, n float64) float64 {
	heeded := min(n, mostEvidence)
	return parameters*math.Log(heeded) - 2*logLikelihood*heeded/n
}

// errorCost is weight·|log(fit/data)|, up to mostErrorCost, as the data's own figure may be far from the truth.
func errorCost(relative, weight float64) float64 {
	if math.IsNaN(relative) {
		return 0
	}
	return min(weight*math.Abs(math.Log1p(max(relative, -1))), mostErrorCost)
}

// usual reports a family that an analyst would think of first for such values.
func (j *job) usual(c *candidate) bool {
	if c.model.domain.discrete() {
		return c.model.familiar && j.looksCounted()
	}
	// So far from its start, a gamma or a lognormal is a normal with stranger parameters.
	narrow := c.model.domain == positives && c.law.base.Mean() > narrowMean*math.Sqrt(c.law.base.Variance())
	return c.model.familiar && !narrow
}

// fractionsCost is what a density pays for giving fractions where the values look like counts. They look the more
// so, and the less like rounded measurements, if they span few whole numbers, or start at 1 or 2.
func (j *job) fractionsCost() float64 {
	if !j.looksCounted() {
		return 0
	}
	e := j.counted.evidence
	_, variance := e.rough.moments()
	if e.floor == 1 || e.floor == 2 {
		return fewCountsCost/variance + decisive
	}
	return fewCountsCost/variance + unusualCost
}

// listScore is the score of drawing each of a few counts as often as it occurred, or +Inf for other data.
func (j *job) listScore() float64 {
	if !j.listed() || !j.looksCounted() {
		return math.Inf(1)
	}
	t, logLikelihood := j.records.single(), 0.0
	for _, p := range t.values {
		logLikelihood += p.weight * math.Log(p.weight/t.n)
	}
	return priceOf(logLikelihood, float64(len(t.values)-1), t.n) + unusualCost
}
