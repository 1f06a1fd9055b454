package fit

import (
	"fmt"
	"math"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/jsonform"
)

// MarshalJSON writes what "fitq fit --json" prints. A number that is not finite is null.
func (r Result) MarshalJSON() ([]byte, error) {
	return jsonform.Marshal(struct {
		Input      []datasets.Origin  `json:"input"`
		N          float64            `json:"n"`
		Unit       string             `json:"unit,omitempty"`
		Resolution float64            `json:"resolution"`
		Fits       []Fit              `json:"fits"`
		Skipped    []Skip             `json:"skipped"`
		Chosen     string             `json:"chosen"`
		Rivals     []string           `json:"rivals,omitempty"`
		Export     *Export            `json:"export,omitempty"`
		Verdict    string             `json:"verdict"`
		Warnings   []datasets.Warning `json:"warnings"`
	}{
		r.Input, r.N, r.Unit, r.Resolution, r.Fits, r.Skipped, r.Chosen, r.Rivals, r.Export, r.Verdict, r.AllWarnings(),
	})
}

// MarshalJSON writes the fit as an entry of a result's "fits", with its distribution as an expression.
func (f Fit) MarshalJSON() ([]byte, error) {
	expression := ""
	if f.Distribution != nil {
		expression = f.Distribution.Spec().String()
	}
	values, intervals := map[string]paramValues{}, map[string][2]float64{}
	for _, p := range f.Params {
		values[p.Name] = append(values[p.Name], p.Value)
		if !math.IsNaN(p.Low) {
			intervals[p.numberedName()] = [2]float64{p.Low, p.High}
		}
	}
	return jsonform.Marshal(struct {
		Family     string                 `json:"family"`
		Expression string                 `json:"expression"`
		SameAs     string                 `json:"same_as,omitempty"`
		Params     map[string]paramValues `json:"params"`
		Intervals  map[string][2]float64  `json:"intervals"`
		Free       int                    `json:"fitted_parameters"`
		LogLik     float64                `json:"loglik"`
		AIC        float64                `json:"aic"`
		BIC        float64                `json:"bic"`
		Score      float64                `json:"score"`
		ChiSquared ChiSquared             `json:"chi_squared"`
		KS         Test                   `json:"ks"`
		AD         Test                   `json:"ad"`
		CvM        Test                   `json:"cvm"`
		Errors     Errors                 `json:"errors"`
		Adequate   bool                   `json:"adequate"`
	}{
		f.Family, expression, f.SameAs, values, intervals, f.Free, f.LogLikelihood, f.AIC, f.BIC, f.Score,
		f.ChiSquared, f.KS, f.AD, f.CvM, f.Errors, f.Adequate,
	})
}

// paramValues are written as a number or, for a mixture, as a list with an entry for each part.
type paramValues []float64

func (v paramValues) MarshalJSON() ([]byte, error) {
	if len(v) == 1 {
		return jsonform.Marshal(v[0])
	}
	return jsonform.Marshal([]float64(v))
}

// numberedName tells the parts of a mixture apart: "means[2]".
func (p Param) numberedName() string {
	if p.Part == 0 {
		return p.Name
	}
	return fmt.Sprintf("%s[%d]", p.Name, p.Part)
}
