package view

import (
	"context"
	"fmt"
	"slices"

	"github.com/fitq/fitq/cmd/fitq/internal/report"
	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/internal/jsonform"
	"github.com/fitq/fitq/internal/units"
)

// FitGroups is the result of fitting each group of the values.
type FitGroups struct {
	*fit.Grouped
	Data   []datasets.Data
	Detail FitDetail
	Saved  []SavedModel
	Next   []string // the command to suggest
}

// A SavedModel is one of several files that a command wrote.
type SavedModel struct {
	Name string `json:"name"`
	File string `json:"file"`
}

// AllGroups names the values of every group together.
const AllGroups = "(all)"

// MarshalJSON adds the saved files to the library's keys.
func (g FitGroups) MarshalJSON() ([]byte, error) {
	return jsonform.Join(g.Grouped, struct {
		Saved []SavedModel `json:"saved,omitempty"`
	}{g.Saved})
}

// Listed is the groups, and then all of them together.
func (g FitGroups) Listed() []fit.Group {
	return append(slices.Clone(g.Groups), fit.Group{Name: AllGroups, Data: g.Data, Result: g.Pooled})
}

// Show has a row for each group and the verdict on pooling them, after each group's ranking if detail was asked for.
func (g FitGroups) Show(page *term.Page) {
	showInput(page, g.Data...)
	var rows [][]string
	for _, each := range g.Listed() {
		rows = append(rows, fitGroupRow(each))
		if each.Result != nil && (g.Detail.All || g.Detail.Cells) {
			page.Blank()
			page.Heading(g.By + ": " + each.Name)
			ShowFits(page, each.Result, g.Detail)
		}
	}
	page.Blank()
	page.Table("lrrrrl", []string{g.By, "n", "mean", "p99", "chi2 p", "model"}, rows)
	note := "The mean and p99 are the model's"
	if g.Pooled.Unit != "" {
		note += ", in " + g.Pooled.Unit
	}
	page.Styled(term.Faint, note+". --all ranks each group's fits.")
	for _, each := range g.Listed() {
		if each.Result != nil && each.Result.Export != nil {
			page.Verbatim(each.Name + ": " + each.Result.Export.Expression)
		}
	}
	page.Blank()
	page.Verdict(Reword(g.Verdict))
	for _, saved := range g.Saved {
		page.Text("Saved " + saved.Name + " to " + saved.File + ".")
	}
	page.Next(g.Next...)
}

func fitGroupRow(g fit.Group) []string {
	r := g.Result
	if r == nil {
		return []string{g.Name, "-", "-", "-", "-", "none: " + Reword(g.Unfit)}
	}
	p, model := "-", r.Chosen
	if i := slices.IndexFunc(r.Fits, func(f fit.Fit) bool { return f.Family == r.Chosen }); i >= 0 {
		f := r.Fits[i]
		if p, model = units.P(f.ChiSquared.P), f.Usable.Spec().Format(fitDigits(f.Params)); !f.Adequate {
			model += ", " + fitJudgement(f, "")
		}
	}
	d := r.Distribution
	return []string{g.Name, units.Count(r.N), units.Number(d.Mean()), units.Number(d.Quantile(0.99)), p, model}
}

// Illustrate draws each group's model against its values, for the reader to switch between.
func (g FitGroups) Illustrate(ctx context.Context, _ Drawing) (report.Content, error) {
	choice := report.Choice{Title: "Groups by " + g.By}
	for _, each := range g.Listed() {
		if each.Result == nil || ctx.Err() != nil {
			continue
		}
		for _, v := range (FitSubject{Result: each.Result, Most: 1}).Choice(ctx, each.Data...).Views {
			v.Name = each.Name
			for i := range v.Figures { // which may be drawn alone
				v.Figures[i].Title += ": " + each.Name
			}
			choice.Views = append(choice.Views, v)
		}
	}
	title := fmt.Sprintf("Fit to %s, by %s", report.Names(g.Data...), g.By)
	return report.Content{Title: title, Choices: []report.Choice{choice}}, ctx.Err()
}
