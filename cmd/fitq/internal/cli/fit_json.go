package cli

import (
	"fmt"
	"math"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/fitq/fitq/fit"
)

// A fitTable is the fits to one set of values.
type fitTable struct {
	N          float64    `json:"n"`
	Unit       string     `json:"unit,omitempty"`
	Resolution float64    `json:"resolution"`
	Fits       []fitRow   `json:"fits"`
	Skipped    []fit.Skip `json:"skipped"`
	Chosen     string     `json:"chosen"`
	Verdict    string     `json:"verdict"`

	result *fit.Result
}

type fitRow struct {
	Family     string                `json:"family"`
	Expression string                `json:"expression"`
	SameAs     string                `json:"same_as,omitempty"`
	Params     map[string]paramValue `json:"params"`
	Intervals  map[string][2]float64 `json:"intervals"`
	Free       int                   `json:"fitted_parameters"`
	LogLik     float64               `json:"loglik"`
	AIC        float64               `json:"aic"`
	BIC        float64               `json:"bic"`
	ChiSquared fit.ChiSquared        `json:"chi_squared"`
	KS         fit.Test              `json:"ks"`
	AD         fit.Test              `json:"ad"`
	CvM        fit.Test              `json:"cvm"`
	Errors     fit.Errors            `json:"errors"`
	Adequate   bool                  `json:"adequate"`
}

// A paramValue is written as a number or, for a mixture, as a list with an entry for each part.
type paramValue []float64

func (v paramValue) MarshalJSONTo(out *jsontext.Encoder) error {
	if len(v) == 1 {
		return json.MarshalEncode(out, v[0])
	}
	return json.MarshalEncode(out, []float64(v))
}

func newFitTable(r *fit.Result) fitTable {
	t := fitTable{N: r.N, Unit: r.Unit, Resolution: r.Resolution, Skipped: r.Skipped, Chosen: r.Chosen, Verdict: r.Verdict, result: r}
	for _, f := range r.Fits {
		row := fitRow{
			Family: f.Family, SameAs: f.SameAs, Expression: f.Distribution.Spec().String(), Params: map[string]paramValue{}, Intervals: map[string][2]float64{},
			Free: f.Free, LogLik: f.LogLikelihood, AIC: f.AIC, BIC: f.BIC,
			ChiSquared: f.ChiSquared, KS: f.KS, AD: f.AD, CvM: f.CvM, Errors: f.Errors, Adequate: f.Adequate,
		}
		for _, p := range f.Params {
			row.Params[p.Name] = append(row.Params[p.Name], p.Value)
			if !math.IsNaN(p.Low) {
				row.Intervals[paramName(p)] = [2]float64{p.Low, p.High}
			}
		}
		t.Fits = append(t.Fits, row)
	}
	return t
}

// paramName numbers the parts of a mixture from 1: "means[2]".
func paramName(p fit.Param) string {
	if p.Part == 0 {
		return p.Name
	}
	return fmt.Sprintf("%s[%d]", p.Name, p.Part)
}
