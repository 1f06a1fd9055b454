package cli

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/units"
)

type evalFlags struct {
	cdf, survival, density, quantile []string
	sizes                            bool
}

func newEvalCommand(a *app) *cobra.Command {
	var f evalFlags
	cmd := &cobra.Command{
		Use:   "eval MODEL",
		Short: "Give a model's mean, variance, probabilities and quantiles",
		Long: `Give a model's mean, variance, probabilities and quantiles.

Values are in the model's own unit, unless you give one, as in --cdf 5ms. The values of a traffic
model are its gaps. 'fitq help models' tells how to write a MODEL.`,
		Example: `  fitq eval 'gamma(shape=2, scale=1.5ms)'
  fitq eval 'packet_mix()' --cdf 64,576 --quantile 0.5,99%
  fitq eval gaps.json --survival 100ms`,
		Args: oneModel,
		RunE: func(cmd *cobra.Command, args []string) error {
			result, err := f.evaluate(cmd.Context(), a.loader(nil), args[0])
			if err != nil {
				return err
			}
			return a.print(result)
		},
	}
	flags := cmd.Flags()
	flags.StringSliceVar(&f.cdf, "cdf", nil, "give the chance of a value at or below each of `x,y`")
	flags.StringSliceVar(&f.survival, "survival", nil, "give the chance of a value above each of `x,y`")
	flags.StringSliceVar(&f.density, "density", nil, "give the density, or a discrete model's probability, at `x,y`")
	flags.StringSliceVar(&f.quantile, "quantile", nil, "give the value that each of the shares `p,q` lies at or below")
	flags.BoolVar(&f.sizes, "sizes", false, "evaluate a traffic model's sizes in place of its gaps")
	return cmd
}

type evalResult struct {
	Model    string    `json:"model"`
	Unit     string    `json:"unit"`
	Mean     float64   `json:"mean"`
	Variance float64   `json:"variance"`
	SD       float64   `json:"sd"`
	Min      float64   `json:"min"`
	Max      float64   `json:"max"`
	CDF      []float64 `json:"cdf"`
	Survival []float64 `json:"survival"`
	Density  []float64 `json:"density"`
	Quantile []float64 `json:"quantile"`
	// Rate and MeanSize are a traffic model's.
	Rate     float64  `json:"rate,omitzero"`
	MeanSize float64  `json:"mean_size,omitzero"`
	Inputs   []string `json:"inputs"`
	view.Warned

	argument, subject string
	law               dist.Distribution
	answers           [][]string
}

func (f evalFlags) evaluate(ctx context.Context, m *models, text string) (*evalResult, error) {
	model, err := m.model(ctx, "", text)
	if err != nil {
		return nil, err
	}
	r := &evalResult{Model: model.String(), Unit: model.Unit, Inputs: m.notes, argument: text}
	warnings, err := r.summarise(model, f.sizes)
	if err != nil {
		return nil, err
	}
	r.Warnings = slices.Concat(m.warnings, warnings)

	for _, question := range []struct {
		flag, label string
		points      []string
		answer      func(float64) float64
		into        *[]float64
	}{
		{"--cdf", "chance of at most", f.cdf, r.law.CDF, &r.CDF},
		{"--survival", "chance of more than", f.survival, r.law.Survival, &r.Survival},
		{"--density", "density at", f.density, func(x float64) float64 { return math.Exp(r.law.LogDensity(x)) }, &r.Density},
	} {
		for _, point := range question.points {
			x, err := r.point(point)
			if err != nil {
				return nil, usageError(fmt.Sprintf("%s: %v; give values such as 2.5,10 or 5ms", question.flag, err))
			}
			answer := question.answer(x)
			*question.into = append(*question.into, answer)
			r.answers = append(r.answers, []string{question.label + " " + r.value(x), chance(answer)})
		}
	}
	for _, point := range f.quantile {
		p, err := units.Parse(point, units.Share)
		if err != nil || p < 0 || p > 1 {
			return nil, usageError(fmt.Sprintf("--quantile: %q is not a share from 0 to 1, such as 0.99 or 99%%", point))
		}
		r.Quantile = append(r.Quantile, r.law.Quantile(p))
		r.answers = append(r.answers, []string{"quantile " + strings.TrimSpace(point), r.value(r.law.Quantile(p))})
	}
	return r, nil
}

// summarise sets the law and its moments. The mean is the model's own even where the law is estimated.
func (r *evalResult) summarise(model generate.Model, sizes bool) (warnings []datasets.Warning, err error) {
	if r.law, warnings, err = marginal(model, sizes); err != nil {
		return nil, err
	}
	r.Mean, r.Variance, r.SD = r.law.Mean(), r.law.Variance(), math.Sqrt(r.law.Variance())
	r.Min, r.Max = r.law.Support()
	if model.Traffic == nil {
		r.Mean = model.Process.Mean()
		r.Min, r.Max = model.Process.Support()
		return warnings, nil
	}
	r.Rate, r.MeanSize = model.Traffic.Rate(), model.Traffic.MeanSize()
	mean := r.MeanSize
	r.subject, r.Unit = "Sizes", ""
	if !sizes {
		r.subject, r.Unit, mean = "Gaps", "s", 1/r.Rate
	}
	if len(warnings) > 0 {
		r.Mean = mean
	}
	return warnings, nil
}

func marginal(model generate.Model, sizes bool) (dist.Distribution, []datasets.Warning, error) {
	if sizes {
		law, warnings, err := model.SizeMarginal()
		return law, warnings, about("--sizes", err)
	}
	return model.Marginal()
}

// point reads a value in the model's unit, to which it converts one that has another.
func (r *evalResult) point(text string) (float64, error) {
	x, dimension, err := units.Quantity(text)
	unit, known := units.Lookup(r.Unit)
	switch {
	case err != nil || !known || dimension == units.Plain:
		return x, err
	case dimension != unit.Dimension:
		return 0, fmt.Errorf("%q cannot be converted to the model's unit, %s", text, r.Unit)
	case strings.HasSuffix(text, unit.Symbol): // converting there and back could move it off an atom
		if own, err := units.Parse(strings.TrimSuffix(text, unit.Symbol), units.Plain); err == nil {
			return own, nil
		}
	}
	return unit.FromBase(x), nil
}

func (r *evalResult) value(x float64) string {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return units.Number(x)
	}
	return units.In(x, r.Unit)
}

// chance keeps a probability that is short of 1 from being rounded to it.
func chance(p float64) string {
	if p < 1 && p >= 0.99995 {
		return "1 - " + units.Number(1-p)
	}
	return units.Number(p)
}

func (r *evalResult) Show(page *term.Page) {
	for _, note := range r.Inputs {
		page.Styled(term.Faint, note)
	}
	page.Heading(r.Model)
	if r.subject != "" {
		summary := units.Number(r.Rate) + " arrivals a second"
		if !math.IsNaN(r.MeanSize) {
			summary += ", of mean size " + units.Number(r.MeanSize)
		}
		page.Text(summary + ". " + r.subject + ":")
	}
	variance := units.Number(r.Variance)
	if unit, factor := units.Measured(r.SD, r.Unit); unit != "" && r.Variance < math.Inf(1) {
		variance = units.Number(r.Variance*factor*factor) + " " + unit + "²"
	}
	rows := [][]string{
		{"mean", r.value(r.Mean)}, {"standard deviation", r.value(r.SD)}, {"variance", variance},
		{"least", r.value(r.Min)}, {"greatest", r.value(r.Max)},
	}
	if r.answers == nil {
		for _, p := range []float64{0.5, 0.9, 0.99} {
			rows = append(rows, []string{"quantile " + units.Number(p), r.value(r.law.Quantile(p))})
		}
	}
	page.Blank()
	page.Table("lr", nil, append(rows, r.answers...))
	page.Next("generate", r.argument, "-n", "10")
}
