package fit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/jsonform"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// Grouped is what [Groups] found.
type Grouped struct {
	// By is the column of the groups' names.
	By string
	// Groups are in the order in which the data first give them.
	Groups []Group
	// Pooled is the fit to all of the values together.
	Pooled      *Result
	Homogeneity Homogeneity
	// Verdict says whether to pool the groups.
	Verdict string
	// Warnings are the groups' own, each naming the groups that it is about.
	Warnings []datasets.Warning
}

// A Group is the fit to the values that have one label.
type Group struct {
	Name string
	// Data are its values: a part of each input that has any.
	Data []datasets.Data
	// Result is nil if the group could not be fitted, and Unfit then says why.
	Result *Result
	Unfit  string
}

// Groups fits each group of samples or traces that were read with [datasets.Options].By, fits them all together,
// and tests whether they can be pooled. A group of a trace has the gaps between its own arrivals.
// A group that cannot be fitted is reported as such, and is no error.
func Groups(ctx context.Context, o Options, data ...datasets.Data) (*Grouped, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	by, groups, err := splitGroups(data)
	if err != nil {
		return nil, err
	}
	g := &Grouped{By: by, Groups: groups}
	progress := o.Progress
	o.Progress = nil
	if g.Pooled, err = Distributions(ctx, o, data...); err != nil {
		return nil, err
	}
	for i := range groups {
		if progress != nil {
			progress(int64(i), int64(len(groups)))
		}
		if groups[i].Result, err = Distributions(ctx, o, groups[i].Data...); err != nil {
			groups[i].Unfit = err.Error()
		}
	}
	if g.Homogeneity, err = g.test(ctx); err != nil {
		return nil, err
	}
	g.Verdict, g.Warnings = g.verdict(), g.warnings()
	return g, ctx.Err()
}

func (g *Grouped) verdict() string {
	h := g.Homogeneity
	switch {
	case len(g.Groups) == 1:
		return "There is only one group, so there is nothing to compare."
	case math.IsNaN(h.P):
		return "The groups cannot be compared: too few of their values are complete, or differ."
	}
	evidence := fmt.Sprintf("at the %s level (%s test, %s)", levelInWords(h.Alpha), h.Test, units.PInWords(h.P))
	switch {
	case h.P < h.Alpha:
		return "Model the groups apart: they differ " + evidence + g.rangeOfMeans() + "."
	case g.Pooled.job.gaps:
		return "The groups' gaps show no difference " + evidence + ", so one model of them can serve each."
	}
	few := g.Pooled.N < float64(fewValues*len(g.Groups))
	return "Pool the groups, and use " + g.Pooled.Chosen + " for all: they show no difference " + evidence +
		because(few, ", though groups so small would show only a large one") + "."
}

// rangeOfMeans tells how much the difference amounts to, as enough values will detect any.
func (g *Grouped) rangeOfMeans() string {
	fitted := slices.DeleteFunc(slices.Clone(g.Groups), func(each Group) bool { return each.Result == nil })
	if len(fitted) < 2 {
		return ""
	}
	byMean := func(a, b Group) int { return cmp.Compare(a.Result.Distribution.Mean(), b.Result.Distribution.Mean()) }
	show := func(each Group) string {
		return units.In(each.Result.Distribution.Mean(), each.Result.Unit) + " (" + each.Name + ")"
	}
	return ", and their means run from " + show(slices.MinFunc(fitted, byMean)) +
		" to " + show(slices.MaxFunc(fitted, byMean))
}

// warnings gives each code once, in the words of the first group that has it. Each group's result has its own.
func (g *Grouped) warnings() (warnings []datasets.Warning) {
	var about [][]string
	for _, each := range g.Groups {
		own := []datasets.Warning{{Code: warn.NoAdequateFit, Message: each.Unfit}}
		if each.Result != nil {
			own = each.Result.Warnings
		}
		for _, w := range own {
			if i := slices.IndexFunc(warnings, hasCode(w.Code)); i < 0 {
				warnings, about = append(warnings, w), append(about, []string{each.Name})
			} else if !slices.Contains(about[i], each.Name) {
				about[i] = append(about[i], each.Name)
			}
		}
	}
	for i, names := range about {
		const mostNamed = 4
		subject := "group " + names[0]
		if others := names[1:]; len(others) > mostNamed {
			subject += fmt.Sprintf(", and likewise %d others", len(others))
		} else if len(others) > 0 {
			subject += ", and likewise " + listOf(others, "and")
		}
		warnings[i].Message = subject + ": " + warnings[i].Message
	}
	if g.Pooled.job.gaps {
		warnings = append(warnings, datasets.Warnf(warn.GapsOnly, "these are laws of the gaps between each group's "+
			"own arrivals; for a model that keeps its bursts and sizes, fit one group with datasets.Options.Where"))
	}
	return warnings
}

// AllWarnings returns what the data's readers noticed, and then Warnings.
func (g Grouped) AllWarnings() []datasets.Warning {
	return Result{Input: g.Pooled.Input, Warnings: g.Warnings}.AllWarnings()
}

// MarshalJSON writes what "fitq fit --by C --json" prints.
func (g Grouped) MarshalJSON() ([]byte, error) {
	if g.Pooled == nil {
		return nil, errors.New("only a result of Groups can be written")
	}
	return jsonform.Marshal(struct {
		Input       []datasets.Origin  `json:"input"`
		By          string             `json:"by"`
		Groups      []Group            `json:"groups"`
		Pooled      *Result            `json:"pooled"`
		Homogeneity Homogeneity        `json:"homogeneity"`
		Verdict     string             `json:"verdict"`
		Warnings    []datasets.Warning `json:"warnings"`
	}{g.Pooled.Input, g.By, g.Groups, g.Pooled, g.Homogeneity, g.Verdict, g.AllWarnings()})
}

// MarshalJSON writes the name, and then the keys of the group's result or else the reason why it has none.
func (g Group) MarshalJSON() ([]byte, error) {
	label := struct {
		Name  string `json:"name"`
		Unfit string `json:"unfit,omitempty"`
	}{g.Name, g.Unfit}
	if g.Result == nil {
		return jsonform.Marshal(label)
	}
	return jsonform.Join(label, g.Result)
}
