package fit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/fitq/fitq/internal/units"
)

// verdict is the closing sentence: what to use, and why.
func (j *job) verdict(ranked []*candidate, c choice) string {
	switch {
	case c.candidate == nil:
		return "Use the empirical model: " + j.whyNone(ranked) + "."
	case c.Adequate:
		return "Use " + c.title() + c.whyPreferred() + ": " + c.whyAdequate() + c.caveat() + "."
	}
	advice := "try more families, or the empirical model"
	if i := slices.IndexFunc(ranked, func(c *candidate) bool { return c.Adequate }); i >= 0 {
		advice = ranked[i].title() + " ranks lower but is adequate"
	}
	return fmt.Sprintf("The best of the families asked for is %s, but %s; %s.",
		c.title(), j.whyNot(c.candidate), advice)
}

// title names a fit in a sentence.
func (c *candidate) title() string {
	title := c.Family
	if c.model.parts > 0 {
		title += fmt.Sprintf(" with %d parts", c.model.parts)
	}
	if c.law.shift != 0 {
		title += " shifted by " + units.Number(c.law.shift)
	}
	if c.law.atom > 0 {
		title += " plus " + percent(c.law.atom) + " zeros"
	}
	return title
}

// because returns the reason if it applies, and otherwise "".
func because(applies bool, reason string) string {
	if applies {
		return reason
	}
	return ""
}

func percent(share float64) string {
	if share = 100 * math.Abs(share); share < 9.5 {
		return fmt.Sprintf("%.2g%%", share)
	}
	return fmt.Sprintf("%.0f%%", share)
}

func (c *candidate) whyAdequate() string {
	switch p := c.ChiSquared.P; {
	case p >= significance:
		return "it passes the chi-squared test (" + units.PInWords(p) + ")"
	case math.IsNaN(p) && c.KS.Statistic < 1e-6:
		return "it gives each value the share that it has in the data"
	case math.IsNaN(p):
		return fmt.Sprintf("it has no p-value, but its misfit is too small to matter (K-S distance %.2g)",
			c.KS.Statistic)
	default:
		return fmt.Sprintf("its misfit is detectable (%s) but too small to matter (K-S distance %.2g)",
			units.PInWords(p), c.KS.Statistic)
	}
}

func (c choice) whyPreferred() string {
	switch c.reason {
	case simpler:
		return ", which is simpler than " + c.over.Family + " and fits nearly as well"
	case settled:
		return ", as the data do not settle the bounds of " + c.over.Family
	case familiar:
		return ", which is more widely used than " + c.over.Family + " and fits as well"
	case suited:
		return ", which suits such values better than " + c.over.Family + " and fits as well"
	case betterWait:
		return ", which predicts a queue better than " + c.over.Family + " and fits nearly as well"
	default:
		return ""
	}
}

// caveat says how the fit would serve a queue, and what speaks against it.
func (c *candidate) caveat() string {
	text := ""
	switch wait := c.Errors.Wait; {
	case math.IsNaN(wait):
	case math.IsInf(c.Errors.Variance, 1):
		text = ", but its variance is infinite, and so is the mean wait that it implies"
	case math.IsInf(wait, 1):
		text = ", but its mean is off by " + percent(c.Errors.Mean) +
			", which would overload a queue at load 0.8, so try the empirical model too"
	case c.waitOff || math.Abs(wait) > 2*wayOff:
		text = ", but at load 0.8 it implies " + times(1+wait) +
			" the data's mean wait, so try the empirical model too"
	default:
		within := max(1, math.Ceil(100*math.Abs(wait)))
		text = fmt.Sprintf(", and at load 0.8 its mean wait is within %.0f%% of the data's", within)
	}
	if c.AD.P <= significance && !c.Close {
		text += fmt.Sprintf("; the sharper Anderson-Darling test does detect a misfit (K-S distance %.2g)",
			c.KS.Statistic)
	}
	return text
}

func times(factor float64) string {
	switch {
	case factor < 0.01:
		return "under 1% of"
	case factor < 1:
		return percent(factor) + " of"
	case factor < 10:
		return strconv.FormatFloat(factor, 'f', 1, 64) + " times"
	}
	return units.Number(math.Round(factor)) + " times"
}

// whyNone says why the empirical model is chosen.
func (j *job) whyNone(ranked []*candidate) string {
	t := j.records.single()
	switch {
	case j.listed():
		return fmt.Sprintf("the data take only %d different values, and it draws each as often as it occurred",
			len(t.values))
	case len(ranked) == 0 || j.records.size() < 5:
		return "so little data says nothing about the shape of a distribution"
	case ranked[0].ChiSquared.DF < 1 && !j.shares:
		likeliest := j.pick(ranked)
		return fmt.Sprintf("there are too few %s to test a fit; "+
			"if you need a family, the data favour %s (Options.Families=%q)",
			j.unitOfData(), likeliest.title(), likeliest.Family)
	}
	if t != nil && !j.shares && t.spikes() != nil {
		return j.whySpiked(t)
	}
	if i := slices.IndexFunc(ranked, func(c *candidate) bool { return c.Adequate }); i >= 0 {
		return fmt.Sprintf("%s passes the chi-squared test, but only for want of power, "+
			"as its CDF is off by up to %.2g",
			ranked[i].title(), ranked[i].KS.Statistic)
	}
	return fmt.Sprintf("no family describes the data; the likeliest is %s, but %s",
		ranked[0].title(), j.whyNot(ranked[0]))
}

// whySpiked names the commonest spike. A lone one at the greatest value may be a timeout.
func (j *job) whySpiked(t *tally) string {
	spikes := t.spikes()
	spike := slices.MaxFunc(spikes, func(a, b point) int { return cmp.Compare(a.weight, b.weight) })
	text := fmt.Sprintf("%s of the values are exactly %s, which no family can match",
		percent(spike.weight/t.n), units.Number(spike.x))
	if spikes[0].x == t.values.greatest() && j.unit != "B" {
		text += "; if that is where measuring stopped, mark them with datasets.Options.Censored"
	}
	return text
}

// unitOfData names what there is too little of for the chi-squared test.
func (j *job) unitOfData() string {
	switch t := j.records.single(); {
	case t == nil:
		return "well-filled bins"
	case len(t.bounds) > 0:
		return "complete values"
	case t.n >= 30:
		return "different values"
	}
	return "values"
}

func (j *job) whyNot(c *candidate) string {
	if c.ChiSquared.DF < 1 && !j.shares {
		return "there are too few " + j.unitOfData() + " for the chi-squared test"
	}
	var miss string
	switch {
	case c.KS.Statistic > closeKS:
		miss = fmt.Sprintf("its CDF is off by up to %.2g", c.KS.Statistic)
	case math.IsInf(c.Errors.Variance, 1):
		miss = "its variance is infinite"
	case math.Abs(c.Errors.Mean) > closeMean:
		miss = "its mean is off by " + percent(c.Errors.Mean)
	case c.ChiSquared.DF < 1:
		miss = "there are too few rows to test it"
	case j.negative:
		miss = "its variance is off by " + percent(c.Errors.Variance)
	default:
		miss = "the wait that it implies is off by " + percent(c.Errors.Wait)
	}
	if j.shares {
		return miss
	}
	return "it is rejected (" + units.PInWords(c.ChiSquared.P) + ") and " + miss
}
