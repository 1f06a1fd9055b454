package generate

import (
	"fmt"
	"math"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/jsonform"
)

// EvalOptions says which of a model's values to evaluate.
type EvalOptions struct {
	// Sizes takes the sizes of traffic in place of its gaps.
	Sizes bool
}

// An Evaluation sums up the law of one value of a model, in Unit.
type Evaluation struct {
	Model    string  `json:"model"`
	Unit     string  `json:"unit"`
	Mean     float64 `json:"mean"`
	Variance float64 `json:"variance"`
	SD       float64 `json:"sd"`
	Min      float64 `json:"min"`
	Max      float64 `json:"max"`
	// CDF, Survival, Density and Quantile are the answers to [Evaluation.At].
	CDF      []float64 `json:"cdf"`
	Survival []float64 `json:"survival"`
	Density  []float64 `json:"density"`
	Quantile []float64 `json:"quantile"`
	// Rate and MeanSize are those of traffic, and otherwise 0.
	Rate     float64            `json:"rate,omitzero"`
	MeanSize float64            `json:"mean_size,omitzero"`
	Warnings []datasets.Warning `json:"warnings"`

	Law dist.Distribution `json:"-"`
}

// Questions are the values at which to evaluate a law, and the shares at which to take its quantiles.
type Questions struct{ CDF, Survival, Density, Quantile []float64 }

// Evaluate sums up the model's [Model.Marginal]. The mean is the model's own even where that law is estimated.
func (m Model) Evaluate(o EvalOptions) (e Evaluation, err error) {
	if !o.Sizes {
		e.Law, e.Warnings, err = m.Marginal()
	} else if e.Law, e.Warnings, err = m.SizeMarginal(); err != nil {
		err = fmt.Errorf("EvalOptions.Sizes: %w", err)
	}
	if err != nil {
		return Evaluation{}, err
	}
	e.Model, e.Variance, e.SD = m.String(), e.Law.Variance(), math.Sqrt(e.Law.Variance())
	if m.Traffic == nil {
		e.Unit, e.Mean = m.Unit, m.Process.Mean()
		e.Min, e.Max = m.Process.Support()
		return e, nil
	}
	e.Rate, e.MeanSize = m.Traffic.Rate(), m.Traffic.MeanSize()
	e.Min, e.Max = e.Law.Support()
	e.Unit, e.Mean = "s", 1/e.Rate
	if o.Sizes {
		e.Unit, e.Mean = "", e.MeanSize
	}
	if estimated := len(e.Warnings) > 0; !estimated {
		e.Mean = e.Law.Mean()
	}
	return e, nil
}

// At returns e with the answers to q. The density of a discrete law is the probability of the value.
func (e Evaluation) At(q Questions) Evaluation {
	each := func(points []float64, f func(float64) float64) (answers []float64) {
		for _, x := range points {
			answers = append(answers, f(x))
		}
		return answers
	}
	e.CDF, e.Survival = each(q.CDF, e.Law.CDF), each(q.Survival, e.Law.Survival)
	e.Density = each(q.Density, func(x float64) float64 { return math.Exp(e.Law.LogDensity(x)) })
	e.Quantile = each(q.Quantile, e.Law.Quantile)
	return e
}

// MarshalJSON writes a number that is not finite as null.
func (e Evaluation) MarshalJSON() ([]byte, error) {
	type plain Evaluation
	return jsonform.Marshal(plain(e))
}
