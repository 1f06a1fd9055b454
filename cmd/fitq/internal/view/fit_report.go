package view

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/report"
	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/generate/export"
	"github.com/fitq/fitq/internal/units"
)

const (
	// FitsReported is how many candidates a report can switch between, the chosen one among them.
	FitsReported = 6
	// Code of more than longestSnippet bytes is written again, with a table of snippetKnots points.
	longestSnippet, snippetKnots = 20_000, 200
	// An expression of more than longestTyped bytes is to be saved, not copied.
	longestTyped = 1000
)

// A FitSubject is one set of values that distributions were fitted to, as a report shows it.
type FitSubject struct {
	Title, Note string
	Result      *fit.Result
	Most        int      // models to show
	ExportFlags []string // that pick these values out of the saved model
}

// Choice has a view of the chosen model, and then of each of the best other fits. It stops early if ctx ends.
func (s FitSubject) Choice(ctx context.Context, data ...datasets.Data) report.Choice {
	r, fits := s.Result, report.NewFits(s.Result, data...)
	families := []string{r.Chosen}
	for _, f := range r.Fits {
		if f.Family != r.Chosen && len(families) < s.Most && (f.SameAs == "" || len(r.Fits) <= s.Most) {
			families = append(families, f.Family)
		}
	}
	choice := report.Choice{Title: s.Title, Note: s.Note}
	for _, family := range families {
		if ctx.Err() != nil {
			break
		}
		choice.Views = append(choice.Views, s.view(family, fits.Figures(family)))
	}
	return choice
}

// view is one family's fit, or the empirical model.
func (s FitSubject) view(family string, figures []report.Figure) report.View {
	r := s.Result
	v := report.View{
		Name: family, Figures: figures, Heading: "The empirical model",
		Note: "It is the data's own CDF in straight pieces, so it matches by construction and has no test. " +
			"The others show where the families miss.",
	}
	model := generate.Model{Process: r.Distribution, Unit: r.Unit}
	if i := slices.IndexFunc(r.Fits, func(f fit.Fit) bool { return f.Family == family }); i >= 0 {
		f := r.Fits[i]
		model.Process = f.Usable
		v.Heading, v.Note = f.Distribution.Spec().Format(fitDigits(f.Params)), fitAssessment(f, i+1, len(r.Fits))
	}
	if r.Unit != "" {
		v.Heading += ", in " + r.Unit
	}
	if family == r.Chosen {
		v.Name += " (chosen)"
	}
	v.Snippets = s.snippets(model)
	return v
}

// fitAssessment is a fit's row of the ranking, in words.
func fitAssessment(f fit.Fit, rank, among int) string {
	type figure struct{ name, value string }
	known := func(figures []figure) string {
		var texts []string
		for _, each := range figures {
			if each.value != "-" {
				texts = append(texts, each.name+" "+each.value)
			}
		}
		return strings.Join(texts, ", ")
	}
	tests := known([]figure{
		{"chi-squared p", units.P(f.ChiSquared.P)},
		{"Anderson-Darling p", units.P(f.AD.P)},
		{"K-S distance", units.Number(f.KS.Statistic)},
	})
	misses := known([]figure{
		{"mean", fitError(f.Errors.Mean)},
		{"variance", fitError(f.Errors.Variance)},
		{"99th percentile", fitError(f.Errors.P99)},
		{"wait at load 0.8", fitError(f.Errors.Wait)},
	})
	text := fmt.Sprintf("Ranked %d of %d by BIC, and %s: %s.", rank, among, fitJudgement(f, ""), tests)
	if misses != "" {
		text += " Against the data: " + misses + "."
	}
	return text
}

// snippets writes a model for fitq and for each other tool.
func (s FitSubject) snippets(model generate.Model) []report.Snippet {
	expression := model.Process.Spec().String()
	if model.Unit != "" {
		if strings.Contains(expression, " + ") || strings.Contains(expression, " - ") {
			expression = "(" + expression + ")"
		}
		expression += " * 1" + model.Unit
	}
	own := report.Snippet{Title: "fitq", Code: expression, Note: "A model for generate, simulate or a scenario file."}
	command := []string{"export", expression}
	if len(expression) > longestTyped {
		command = append([]string{"export", "model.json"}, s.ExportFlags...)
		own.Code = "-o model.json"
		own.Note = "Add this to the fit's command to save the model, which is too long to type."
	}
	all := []report.Snippet{own}
	for _, target := range export.Targets() {
		all = append(all, fitSnippet(model, command, target))
	}
	return all
}

// fitSnippet is the model's code or, for a tool that reads a file, the command that writes it.
func fitSnippet(model generate.Model, command []string, target export.Target) report.Snippet {
	title := strings.TrimPrefix(target.Title, "a ")
	if file, isFile := map[string]string{"netem": "fitq.dist", "cdf": "model.cdf"}[target.Name]; isFile {
		command = slices.Concat(command, []string{"--to", target.Name, "-o", file})
		note := "This command writes " + target.Usage + "."
		return report.Snippet{Title: title, Code: term.Command(command...), Note: note}
	}
	code, err := export.Code(model, target.Name, export.Options{})
	if len(code.Text) > longestSnippet {
		code, err = export.Code(model, target.Name, export.Options{Knots: snippetKnots})
	}
	if err != nil {
		return report.Snippet{Title: title, Note: snippetSentence(Reword(err.Error()))}
	}
	note := snippetSentence(target.Usage)
	if code.Unit != "" {
		note += " The values are in " + code.Unit + "."
	}
	for _, warning := range code.Warnings {
		note += " " + snippetSentence(strings.Replace(Reword(warning.Message), "--knots", "fitq export --knots", 1))
	}
	return report.Snippet{Title: title, Code: code.Text, Note: note}
}

func snippetSentence(message string) string { return report.Capital(message) + "." }
