package view

import (
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/jsonform"
	"github.com/fitq/fitq/internal/units"
)

// Eval is the result of the eval command.
type Eval struct {
	generate.Evaluation
	Asked    generate.Questions
	Shares   []string // of the quantiles, as they were typed
	Sizes    bool     // the values are the sizes of traffic
	Argument string   // the MODEL, as it was typed
	Inputs   []string // a line for each data file that was fitted
}

// AllWarnings returns the evaluation's warnings.
func (r Eval) AllWarnings() []datasets.Warning { return r.Warnings }

// MarshalJSON is the evaluation's, with the inputs before the warnings.
func (r Eval) MarshalJSON() ([]byte, error) {
	type Figures generate.Evaluation
	return jsonform.Marshal(struct {
		Figures
		Inputs   []string           `json:"inputs"`
		Warnings []datasets.Warning `json:"warnings"`
	}{Figures(r.Evaluation), r.Inputs, r.Warnings})
}

// Show gives the moments and the answers, or a few quantiles if nothing was asked.
func (r Eval) Show(page *term.Page) {
	for _, note := range r.Inputs {
		page.Styled(term.Faint, note)
	}
	page.Heading(r.Model)
	if r.Rate != 0 {
		page.Text(r.traffic())
	}
	variance := units.Number(r.Variance)
	if unit, factor := units.Measured(r.SD, r.Unit); unit != "" && r.Variance < math.Inf(1) {
		variance = units.Number(r.Variance*factor*factor) + " " + unit + "²"
	}
	moments := [][]string{
		{"mean", r.value(r.Mean)}, {"standard deviation", r.value(r.SD)}, {"variance", variance},
		{"least", r.value(r.Min)}, {"greatest", r.value(r.Max)},
	}
	page.Blank()
	page.Table("lr", nil, slices.Concat(moments, r.answers()))
	page.Next("generate", r.Argument, "-n", "10")
}

func (r Eval) traffic() string {
	summary := units.Number(r.Rate) + " arrivals a second"
	if !math.IsNaN(r.MeanSize) {
		summary += ", of mean size " + units.Number(r.MeanSize)
	}
	if r.Sizes {
		return summary + ". Sizes:"
	}
	return summary + ". Gaps:"
}

func (r Eval) answers() (rows [][]string) {
	chances := func(label string, points, answers []float64) {
		for i, x := range points {
			rows = append(rows, []string{label + r.value(x), evalChance(answers[i])})
		}
	}
	chances("chance of at most ", r.Asked.CDF, r.CDF)
	chances("chance of more than ", r.Asked.Survival, r.Survival)
	chances("density at ", r.Asked.Density, r.Density)
	for i, share := range r.Shares {
		rows = append(rows, []string{"quantile " + strings.TrimSpace(share), r.value(r.Quantile[i])})
	}
	if rows == nil {
		for _, p := range []float64{0.5, 0.9, 0.99} {
			rows = append(rows, []string{"quantile " + units.Number(p), r.value(r.Law.Quantile(p))})
		}
	}
	return rows
}

func (r Eval) value(x float64) string {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return units.Number(x)
	}
	return units.In(x, r.Unit)
}

// evalChance keeps a probability that is short of 1 from being rounded to it.
func evalChance(p float64) string {
	if p < 1 && p >= 0.99995 {
		return "1 - " + units.Number(1-p)
	}
	return units.Number(p)
}
