package fit

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/generate/export"
)

// An Export is the chosen model as the tool of Options.For takes it, and what that restriction cost.
type Export struct {
	Target     string `json:"target"`
	Expression string `json:"expression"`
	// Unit is that of the expression's values, if it is known.
	Unit string `json:"unit,omitempty"`
	// Free is the family that is chosen with no restriction, or [Empirical].
	Free string `json:"free_choice"`
	// BIC is how far the chosen fit is behind that one. It is NaN if either is empirical.
	BIC float64 `json:"bic_cost"`
}

func checkTarget(name string) error {
	if name == "" {
		return nil
	}
	target, err := export.Lookup(name)
	if err != nil {
		return fmt.Errorf("Options.For: %w", err)
	}
	if !target.HasExpressions() {
		return fmt.Errorf("Options.For: %s takes every model as a table, so there is nothing to choose; leave it out",
			target.Title)
	}
	return nil
}

// writable reports whether the tool of Options.For, if there is one, takes d as a short expression.
func (j *job) writable(d dist.Distribution) bool {
	target, err := export.Lookup(j.For)
	return err != nil || target.WritesShort(d)
}

func (j *job) targetTitle() string {
	target, _ := export.Lookup(j.For)
	return target.Title
}

// attempt is newCandidate, but fails for a fit that, as it would be saved, is not writable.
// A family then falls back on a plainer form, such as one with no shift.
func (j *job) attempt(ctx context.Context, m model, data reading) (*candidate, error) {
	c, err := newCandidate(ctx, m, data)
	if err != nil || j.For == "" {
		return c, err
	}
	d, err := c.law.distribution()
	if err == nil {
		d, err = j.usable(d)
	}
	if err == nil && !j.writable(d) {
		err = fmt.Errorf("%s has no short expression for it%s%s", j.targetTitle(),
			because(c.law.atom > 0, " with a share of exact zeros"), because(c.law.shift != 0, " with a shift"))
	}
	if err != nil {
		return nil, err
	}
	return c, nil
}

// chooseFor keeps the empirical model only if it is a short list. Otherwise the best fit must do, sound or not.
func (j *job) chooseFor(ranked []*candidate, chosen choice) (choice, error) {
	if j.For == "" || chosen.candidate != nil {
		return chosen, nil
	}
	if d, _, err := j.empirical(chosenKnots); err == nil && j.writable(d) {
		return chosen, nil
	}
	if len(ranked) == 0 {
		return chosen, fmt.Errorf("%s has no short expression for any fit to these values%s; "+
			"leave out Options.For, and the model can be exported as a table",
			j.targetTitle(), because(len(j.plain.evidence.zeros()) > 0, ", as some are exactly 0"))
	}
	best := lowestScore(slices.DeleteFunc(slices.Clone(ranked), func(c *candidate) bool { return !c.Comparable }))
	return choice{candidate: best, over: best}, nil
}

// addExport writes the chosen model for its tool, and sets it against the choice that is free of the tool.
func (r *Result) addExport(ctx context.Context, o Options, data []datasets.Data) error {
	code, err := export.Code(generate.Model{Process: r.Distribution, Unit: r.Unit}, o.For, export.Options{})
	if err != nil {
		return err
	}
	o.For, o.Bootstrap, o.Progress = "", NoBootstrap, nil
	free, err := Distributions(ctx, o, data...)
	if err != nil {
		return err
	}
	r.Export = &Export{Target: code.Target, Expression: code.Text, Unit: code.Unit, Free: free.Chosen, BIC: math.NaN()}
	if r.chosen != nil && free.chosen != nil {
		r.Export.BIC = r.chosen.BIC - free.chosen.BIC
	}
	r.Verdict += " Keeping to what " + r.job.targetTitle() + " can write " + r.costAgainst(free) + "."
	if r.chosen != nil && !r.chosen.model.domain.discrete() && free.drawsCounts() {
		r.Verdict += " It gives fractions where the data are counts, so round each draw to the nearest whole number."
	}
	return nil
}

// drawsCounts reports whether the choice is a family of counts, or the empirical model of such values.
func (r *Result) drawsCounts() bool {
	if r.chosen == nil {
		return r.job.looksCounted()
	}
	return r.chosen.model.domain.discrete()
}

func (r *Result) costAgainst(free *Result) string {
	own, other := r.chosen, free.chosen
	switch {
	case own == nil && other == nil, own != nil && other != nil && own.title() == other.title():
		return "costs nothing"
	case own == nil:
		return "rules out " + other.title()
	case other == nil:
		return "rules out the empirical model, which would follow the data"
	}
	cost := fmt.Sprintf("%.1f in BIC", r.Export.BIC)
	if r.Export.BIC < tie {
		cost = "nothing that the data can show"
	}
	text := fmt.Sprintf("costs %s against %s: the K-S distance is %.2g for its %.2g",
		cost, other.title(), own.KS.Statistic, other.KS.Statistic)
	if finite(own.Errors.Wait) && finite(other.Errors.Wait) {
		text += ", and the mean wait is off by " + percent(own.Errors.Wait) + " for its " + percent(other.Errors.Wait)
	}
	return text
}
