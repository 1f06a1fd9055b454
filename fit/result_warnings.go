package fit

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/fit/diagnose"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// diagnose examines each input on its own, as order means nothing across files.
func (j *job) diagnose(ctx context.Context) (all []*diagnose.Findings) {
	for _, s := range j.sources {
		findings, err := diagnose.Examine(ctx, s.data, diagnose.Options{Resolution: j.Resolution / s.factor})
		if err != nil {
			return nil // only ctx's, which the caller checks
		}
		all = append(all, findings)
	}
	return all
}

// noticed is the warnings of the diagnostics, which name their input if there are several.
func (j *job) noticed(all []*diagnose.Findings) (warnings []datasets.Warning) {
	for i, findings := range all {
		for _, w := range findings.Warnings {
			if len(all) > 1 {
				w.Message = nameOf(j.sources[i].data) + ": " + w.Message
			}
			warnings = append(warnings, w)
		}
	}
	return warnings
}

// warnings are the fit's own, and then those that the diagnostics noticed and the choice has not answered.
func (j *job) warnings(
	ctx context.Context, ranked []*candidate, chosen choice, noticed []datasets.Warning,
) (warnings []datasets.Warning) {
	add := func(code, message string) {
		if message != "" {
			warnings = append(warnings, datasets.Warning{Code: code, Message: message})
		}
	}
	add(warn.Rounded, j.rounding(ranked, chosen))
	add(warn.MixedPopulations, j.homogeneity(ctx, ranked))
	add(warn.NoAdequateFit, j.inadequacy(ranked, chosen, datasets.Warned(noticed, warn.HeavyTail)))
	add(warn.Shift, j.shifting(ranked))
	c := chosen.candidate
	add(warn.Truncated, j.unseen(c, ranked))
	add(warn.Truncated, j.limitOnAStep(c))
	if c == nil {
		return append(warnings, noticed...)
	}
	if !c.Adequate && !j.named() && j.sound(c) {
		add(warn.Untested, "there are too few "+j.unitOfData()+" to test "+c.Family+
			", so its shape, and above all its tail, is an assumption; measure more if you can")
	}
	if c.law.atom > 0 {
		add(warn.Atom, "there are more zeros than "+c.Family+" explains, as with batch arrivals"+
			because(j.grid.step > 0 && !j.gaps && !c.model.domain.discrete(), " or values that were rounded down")+
			", so the model is exactly 0 in "+percent(c.law.atom)+" of its draws")
	}
	if c.Usable != c.Distribution {
		add(warn.Truncated, "the fitted "+c.Family+" is negative "+percent(dist.Below(c.Distribution, 0))+
			" of the time and the data never are, so the model to use is truncated at 0")
	}
	if sd := c.evidence.unit(); !finite(c.Distribution.Variance()) && finite(1e6*sd*sd) { // not merely beyond a float64
		add(warn.HeavyTail, "the fitted "+c.Family+" has an infinite variance, so simulated waits will never settle; "+
			"if the values have a limit, impose it with truncated(of=…, max=…)")
		noticed = slices.DeleteFunc(noticed, hasCode(warn.HeavyTail))
	}
	// The parts of a mixture, or an atom, account for the peaks.
	if c.Adequate && (c.model.parts > 0 || c.law.atom > 0) {
		noticed = slices.DeleteFunc(noticed, hasCode(warn.SeveralModes))
	}
	return append(warnings, noticed...)
}

// inadequacy says what to do if no family is adequate.
func (j *job) inadequacy(ranked []*candidate, chosen choice, heavyTail bool) string {
	if chosen.candidate == nil {
		lack := cmp.Or(because(slices.ContainsFunc(ranked, j.sound), "scores as well as the values' own shares"),
			"is good enough")
		return "no family " + lack + ", so the empirical model is chosen" +
			because(len(ranked) > 0, "; to use one anyway, name it with Options.Families") +
			because(heavyTail, ", or let the model exceed the largest value with empirical.Options.Tail")
	}
	if j.For != "" && !j.named() {
		return because(!j.sound(chosen.candidate), "nothing that "+j.targetTitle()+" takes as a short expression is "+
			"adequate; without Options.For the model follows the data, and is exported as a table")
	}
	return because(j.named() && !slices.ContainsFunc(ranked, func(c *candidate) bool { return c.Adequate }),
		"none of the families asked for is adequate; name none to try them all")
}

func hasCode(code string) func(datasets.Warning) bool {
	return func(w datasets.Warning) bool { return w.Code == code }
}

// rounding says how rounded values were fitted. Counts, sizes in bytes and a few values far apart are not rounded.
func (j *job) rounding(ranked []*candidate, chosen choice) string {
	step := cmp.Or(j.Resolution, j.grid.step)
	if step == 0 || !slices.ContainsFunc(j.sources, func(s source) bool { return s.sample != nil }) {
		return ""
	}
	size, undo := units.In(step, j.unit), because(j.Resolution == 0, "; if they are exact, add Options.Exact=true")
	switch t := j.records.single(); {
	case j.Resolution > 0:
		undo = because(j.offGrid, "; some are not multiples of it, so check Options.Resolution and its unit")
	case chosen.candidate != nil && chosen.model.domain.discrete(), chosen.candidate == nil && j.looksCounted():
		asLikely := func(c *candidate) bool {
			return c.Adequate && !c.model.domain.discrete() && (chosen.candidate == nil || c.BIC < chosen.BIC)
		}
		return because(slices.ContainsFunc(ranked, asLikely),
			"the values are taken to be counts; if they are rounded measurements, add Options.Resolution=1")
	case j.shares, j.unit == "B" && step == 1, j.listed() && t.steps() > 4*float64(len(t.values)):
		return ""
	case j.grid.digits > 0:
		size = strconv.Itoa(j.grid.digits) + " significant digit" + because(j.grid.digits > 1, "s")
	}
	if slices.ContainsFunc(j.sources, func(s source) bool { return s.sample != nil && s.sample.ticked }) {
		return "the times are rounded to " + size +
			", so each value is fitted as off by up to that much either way" + undo
	}
	if j.direction != "" {
		return "the values are rounded " + j.direction + " to " + size + ", so each is fitted as an interval" +
			because(j.Resolution == 0, "; if that is not the step, give it with Options.Resolution")
	}
	return "the values are rounded to " + size + ", so each is fitted as an interval" + undo
}

// shifting reports the leading fits whose shift is not a true maximum of the likelihood.
func (j *job) shifting(ranked []*candidate) string {
	if !j.AutoShift {
		return ""
	}
	var atZero, atLeast []string
	for _, c := range j.leaders(ranked) {
		e := c.evidence
		if c.law.atom > 0 {
			e = e.withoutZeros()
		}
		switch {
		case !c.model.isFree(c.model.shiftAt()) || c.model.domain.discrete():
		case c.law.shift == lowestShift(e):
			atZero = append(atZero, c.Family)
		case c.law.shift == nearShift(e) && !c.model.abrupt:
			atLeast = append(atLeast, c.Family)
		}
	}
	var parts []string
	if atZero != nil {
		parts = append(parts, "for "+strings.Join(atZero, ", ")+" it is left at the lowest that the values allow")
	}
	if atLeast != nil {
		parts = append(parts, "for "+strings.Join(atLeast, ", ")+" it is put just below the least value")
	}
	return because(parts != nil, "the likelihood has no interior maximum in the shift: "+strings.Join(parts, "; ")+
		"; if you know the shift, give it with Options.Shift")
}
