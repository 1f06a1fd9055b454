package fit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fitq/fitq/internal/units"
)

// verdict is the closing words: what to use, and why.
func (j *job) verdict(ranked []*candidate, c choice) string {
	switch {
	case c.candidate == nil:
		return "Use the empirical model: " + j.whyNone(ranked) + "."
	case j.For != "" && !j.named() && !c.Adequate && !j.sound(c.candidate):
		return "The best that " + j.targetTitle() + " can write is " + c.title() +
			", but " + j.whyNot(c.candidate) + "."
	case c.Adequate || !j.named():
		return "Use " + c.title() + j.whyPreferred(c) + ": " + j.whySound(c.candidate) + c.caveat() +
			j.rejections(c.candidate) + "." + j.rivalry(c)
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
	title += because(c.model.lacksZeros, " without its zeros")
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

// levelInWords writes the level of a test in full, as 2.5% or 0.1%.
func levelInWords(level float64) string { return units.Number(100*level) + "%" }

func (j *job) whySound(c *candidate) string {
	switch p := c.ChiSquared.P; {
	case !c.Adequate:
		return "it is the most plausible fit, though there are too few " + j.unitOfData() + " for the chi-squared test"
	case p >= j.level():
		return "it passes the chi-squared test at the " + levelInWords(j.level()) + " level (" + units.PInWords(p) + ")"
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

// whyPreferred names the term of the score that did most to put the choice ahead of the lowest BIC.
func (j *job) whyPreferred(c choice) string {
	if c.over == c.candidate {
		return ""
	}
	own, other := j.score(c.candidate), j.score(c.over)
	type lead struct {
		size  float64
		words string
	}
	return fmt.Sprintf(", which %s than %s", slices.MaxFunc([]lead{
		{other.price - own.price, "is simpler"},
		{other.unusual - own.unusual, "is more usual for such values"},
		{other.mean - own.mean, "keeps the mean better"},
		{other.wait - own.wait, "predicts a queue better"},
		{other.fractions - own.fractions, "suits whole numbers better"},
		{other.unseen - own.unseen, "supposes less about the values that could not be seen"},
	}, func(a, b lead) int { return cmp.Compare(a.size, b.size) }).words, c.over.title())
}

// rejections owns to the tests that reject the fit, at the level of the others or else at the customary one.
func (j *job) rejections(c *candidate) string {
	for _, level := range []float64{j.level(), cmp.Or(j.Alpha, customaryLevel)} {
		var tests []string
		for i, test := range []Test{c.KS, c.AD, c.CvM} {
			if name := []string{"K-S", "Anderson-Darling", "Cramér-von Mises"}[i]; test.P <= level {
				tests = append(tests, name)
			}
		}
		if tests != nil {
			return fmt.Sprintf("; it fails the %s test%s at the %s level", listOf(tests, "and"),
				because(len(tests) > 1, "s"), levelInWords(level)) +
				because(c.ChiSquared.P >= j.level(), fmt.Sprintf(" (K-S distance %.2g)", c.KS.Statistic))
		}
	}
	return ""
}

// rivalry is a sentence on the families that the data cannot tell from the choice, and on whether a queue could.
func (j *job) rivalry(c choice) string {
	if len(c.rivals) == 0 {
		return ""
	}
	const mostNamed = 3
	var names []string
	farthest, factor, own := c.rivals[0], 1.0, figuresOf(c.Usable)
	for _, rival := range c.rivals {
		names = append(names, rival.title())
		ratio := wait(figuresOf(rival.Usable), own.mean, j.gaps) / wait(own, own.mean, j.gaps)
		if math.Abs(math.Log(ratio)) > math.Abs(math.Log(factor)) {
			farthest, factor = rival, ratio
		}
	}
	if len(names) > mostNamed+1 {
		names = append(names[:mostNamed], fmt.Sprint(len(names)-mostNamed, " others"))
	}
	text := " The data cannot tell it from " + listOf(names, "or")
	switch {
	case j.negative || !finite(own.variance):
		return text + "."
	case math.Abs(factor-1) <= wayOff:
		return text + ", which matters little to a queue: the mean waits agree within " + roundedUp(factor-1) + "."
	case math.IsInf(factor, 1):
		text += ", which matters to a queue: with " + farthest.Family + " the mean wait has no bound"
	default:
		text += ", which matters to a queue: " + farthest.Family + " implies " + times(factor) + " its mean wait"
	}
	return text + ", so try both, or measure more."
}

// listOf writes "a, b and c".
func listOf(words []string, conjunction string) string {
	last := len(words) - 1
	return strings.Join(words[:last], ", ") + because(last > 0, " "+conjunction+" ") + words[last]
}

func roundedUp(share float64) string {
	return fmt.Sprintf("%.0f%%", max(1, math.Ceil(100*math.Abs(share))))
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
	case math.Abs(wait) > wayOff:
		text = ", but at load 0.8 it implies " + times(1+wait) +
			" the data's mean wait, so try the empirical model too"
	default:
		text = ", and at load 0.8 its mean wait is within " + roundedUp(wait) + " of the data's"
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
	case len(ranked) == 0 || j.records.size() < fewestToFit:
		return "so little data says nothing about the shape of a distribution"
	case ranked[0].ChiSquared.DF < 1 && !j.shares:
		return "there are too few " + j.unitOfData() + " to test a fit" + favourite(ranked)
	}
	if t != nil && !j.shares && t.spikes() != nil {
		return j.whySpiked(t)
	}
	return fmt.Sprintf("no family describes the data; the likeliest is %s, but %s",
		ranked[0].title(), j.whyNot(ranked[0]))
}

// favourite names the family to ask for, if there is one that keeps any mean that the data give.
func favourite(ranked []*candidate) string {
	keeping := slices.DeleteFunc(slices.Clone(ranked), func(c *candidate) bool { return c.missesMean || !c.Comparable })
	if len(keeping) == 0 {
		return ", and every fit misses the mean that the data give"
	}
	c := lowestScore(keeping)
	return fmt.Sprintf("; if you need a family, the data favour %s (Options.Families=%q%s)",
		c.title(), c.Family, because(c.startsLater(), " with Options.AutoShift=true"))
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
	case t.n >= fewValues:
		return "different values"
	}
	return "values"
}

func (j *job) whyNot(c *candidate) string {
	if c.missesMean {
		return "its mean is " + percent(c.Errors.Mean) + " from the one that the data give"
	}
	if c.ChiSquared.DF < 1 && !j.shares {
		return "there are too few " + j.unitOfData() + " for the chi-squared test"
	}
	var miss string
	switch {
	case c.Close:
		miss = "so is not adequate, though its misfit is small"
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
	return "it is rejected at the " + levelInWords(j.level()) + " level (" + units.PInWords(c.ChiSquared.P) +
		") and " + miss
}
