package cli

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/report"
	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/generate/export"
	"github.com/fitq/fitq/internal/units"
)

const (
	// reportedFits is how many candidates a report can switch between, the chosen one among them.
	reportedFits = 6
	// Code of more than longestSnippet bytes is written again, with a table of snippetKnots points.
	longestSnippet, snippetKnots = 20_000, 200
)

func (r *fitResult) Illustrate(ctx context.Context, _ view.Drawing) (report.Content, error) {
	choice := fitSubject{title: "Models", most: reportedFits, result: r.result}.choice(ctx, r.data...)
	return report.Content{
		Title: "Fit to " + report.Names(r.data...), Choices: []report.Choice{choice}, Sections: []report.Section{report.Order(r.result.Diagnostics, r.data...)},
	}, ctx.Err()
}

// A fitSubject is one set of values that distributions were fitted to.
type fitSubject struct {
	title, note string
	result      *fit.Result
	most        int      // models to show
	exportFlags []string // that pick these values out of the saved model
}

// choice has a view of the chosen model, and then of each of the best other fits. It stops early if ctx ends.
func (s fitSubject) choice(ctx context.Context, data ...datasets.Data) report.Choice {
	r, fits := s.result, report.NewFits(s.result, data...)
	families := []string{r.Chosen}
	for _, f := range r.Fits {
		if f.Family != r.Chosen && len(families) < s.most && (f.SameAs == "" || len(r.Fits) <= s.most) {
			families = append(families, f.Family)
		}
	}
	choice := report.Choice{Title: s.title, Note: s.note}
	for _, family := range families {
		if ctx.Err() != nil {
			break
		}
		view := report.View{
			Name: family, Figures: fits.Figures(family), Heading: "The empirical model",
			Note: "It is the data's own CDF in straight pieces, so it matches by construction and has no test. The others show where the families miss.",
		}
		model := generate.Model{Process: r.Distribution, Unit: r.Unit}
		if i := slices.IndexFunc(r.Fits, func(f fit.Fit) bool { return f.Family == family }); i >= 0 {
			f := r.Fits[i]
			model.Process, view.Heading, view.Note = f.Usable, f.Distribution.Spec().Format(digitsFor(f.Params)), assessment(f, i+1, r)
		}
		if r.Unit != "" {
			view.Heading += ", in " + r.Unit
		}
		if family == r.Chosen {
			view.Name += " (chosen)"
		}
		view.Snippets = s.snippets(model)
		choice.Views = append(choice.Views, view)
	}
	return choice
}

// assessment is a fit's row of the ranking, in words.
func assessment(f fit.Fit, rank int, r *fit.Result) string {
	known := func(figures ...[2]string) string {
		var texts []string
		for _, figure := range figures {
			if figure[1] != "-" {
				texts = append(texts, figure[0]+" "+figure[1])
			}
		}
		return strings.Join(texts, ", ")
	}
	tests := known([2]string{"chi-squared p", showP(f.ChiSquared.P)}, [2]string{"Anderson-Darling p", showP(f.AD.P)}, [2]string{"K-S distance", units.Number(f.KS.Statistic)})
	text := fmt.Sprintf("Ranked %d of %d by BIC, and %s: %s.", rank, len(r.Fits), judgement(f, ""), tests)
	e := f.Errors
	if misses := known([2]string{"mean", showError(e.Mean)}, [2]string{"variance", showError(e.Variance)},
		[2]string{"99th percentile", showError(e.P99)}, [2]string{"wait at load 0.8", showError(e.Wait)}); misses != "" {
		text += " Against the data: " + misses + "."
	}
	return text
}

// snippets writes a model for fitq and for each other tool.
func (s fitSubject) snippets(model generate.Model) []report.Snippet {
	expression := model.Process.Spec().String()
	if model.Unit != "" {
		if strings.Contains(expression, " + ") || strings.Contains(expression, " - ") {
			expression = "(" + expression + ")"
		}
		expression += " * 1" + model.Unit
	}
	all := []report.Snippet{{Title: "fitq", Code: expression, Note: "A model for generate, simulate or a scenario file."}}
	command := []string{"export", expression}
	if len(expression) > 1000 {
		command = append([]string{"export", "model.json"}, s.exportFlags...)
		all[0].Code, all[0].Note = "-o model.json", "Add this to the fit's command to save the model, which is too long to type."
	}
	for _, target := range export.Targets() {
		all = append(all, snippet(model, command, target))
	}
	return all
}

// snippet is the model's code or, for a tool that reads a file, the command that writes it.
func snippet(model generate.Model, command []string, target export.Target) report.Snippet {
	title := strings.TrimPrefix(target.Title, "a ")
	if file, isFile := map[string]string{"netem": "fitq.dist", "cdf": "model.cdf"}[target.Name]; isFile {
		command = slices.Concat(command, []string{"--to", target.Name, "-o", file})
		return report.Snippet{Title: title, Code: term.Command(command...), Note: "This command writes " + target.Usage + "."}
	}
	code, err := export.Code(model, target.Name, export.Options{})
	if len(code.Text) > longestSnippet {
		code, err = export.Code(model, target.Name, export.Options{Knots: snippetKnots})
	}
	if err != nil {
		return report.Snippet{Title: title, Note: sentence(err.Error())}
	}
	note := sentence(target.Usage)
	if code.Unit != "" {
		note += " The values are in " + code.Unit + "."
	}
	for _, warning := range code.Warnings {
		note += " " + sentence(strings.Replace(warning.Message, "--knots", "fitq export --knots", 1))
	}
	return report.Snippet{Title: title, Code: code.Text, Note: note}
}

func sentence(message string) string { return report.Capital(message) + "." }
