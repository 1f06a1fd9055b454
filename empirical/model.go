// Package empirical builds models straight from measurements, with no family
// in between: piecewise-linear CDFs from values and from bins, resampling and replay.
package empirical

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/jsonform"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// A Model is an empirical distribution, in the data's own unit, with how it relates to the data.
type Model struct {
	Distribution dist.Distribution
	// Input says how the data was read, and Mode how the model draws on it.
	Input datasets.Origin
	Mode  Mode
	// Summary, if set, names the model in JSON in place of its expression. Empirical in package generate
	// sets it to the short form of the whole model, which for traffic includes the sizes.
	Summary string
	// Unit is the time unit of the values, or empty if they are not known to be times.
	Unit string
	// N counts the observations. It is NaN for a histogram that gives only shares.
	N float64
	// DataMean is the mean of the data, or NaN if censoring or binning hides it.
	DataMean float64
	// ThinningError is the largest change that thinning made to the CDF.
	ThinningError float64
	// Warnings are about the model; those about reading the data stay with the data.
	Warnings []datasets.Warning
}

// New builds the model of a sample, of a histogram, or of a trace's gaps.
func New(data datasets.Data, o Options) (Model, error) {
	o.Mode = cmp.Or(o.Mode, Linear)
	m, err := build(data, o)
	if name := data.From().Name; err != nil && name != "" {
		err = fmt.Errorf("%s: %w", name, err)
	}
	m.Input, m.Mode = data.From(), o.Mode
	m.warnOfObservation(data)
	if o.Resolution > 0 && !datasets.Warned(m.Warnings, warn.Rounded) {
		m.warn(warn.Rounded, "an empirical model keeps the values as they were rounded; "+
			"to treat each as an interval, use fit.Distributions")
	}
	return m, err
}

func build(data datasets.Data, o Options) (Model, error) {
	if err := o.Check(); err != nil {
		return Model{}, err
	}
	switch data := data.(type) {
	case *datasets.Sample:
		return fromSample(data, o)
	case *datasets.Trace:
		return fromSample(&datasets.Sample{Origin: datasets.Origin{Unit: "s"}, Values: data.Gaps}, o)
	case *datasets.Histogram:
		return fromHistogram(data, o)
	case *datasets.Counters:
		return Model{}, errors.New("counters have no single values to tabulate; traffic.Fit gives a model of them")
	}
	return Model{}, errors.New("the data is not a sample, a histogram or a trace")
}

// MarshalJSON writes the model's figures, with the warnings about reading the data before its own.
func (m Model) MarshalJSON() ([]byte, error) {
	if m.Distribution == nil {
		return []byte("null"), nil
	}
	name := m.Summary
	if name == "" {
		name = m.Distribution.Spec().String()
	}
	low, high := m.Distribution.Support()
	return jsonform.Marshal(modelJSON{
		Input: []datasets.Origin{m.Input}, Mode: m.Mode, Model: name, Unit: m.Unit, N: m.N,
		Mean: m.Distribution.Mean(), DataMean: m.DataMean, Min: low, Max: high, ThinningError: m.ThinningError,
		Warnings: slices.Concat(m.Input.Warnings, m.Warnings),
	})
}

type modelJSON struct {
	Input         []datasets.Origin  `json:"input"`
	Mode          Mode               `json:"mode"`
	Model         string             `json:"model"`
	Unit          string             `json:"unit"`
	N             float64            `json:"n"`
	Mean          float64            `json:"mean"`
	DataMean      float64            `json:"data_mean"`
	Min           float64            `json:"min"`
	Max           float64            `json:"max"`
	ThinningError float64            `json:"thinning_error"`
	Warnings      []datasets.Warning `json:"warnings"`
}

// Note says in plain words how far the model reaches, and how its mean compares with the data's.
func (m Model) Note() string {
	note := "The model has a tail, so it can exceed the largest observation."
	if _, high := m.Distribution.Support(); !math.IsInf(high, 1) {
		note = fmt.Sprintf("The model never exceeds %s, so it cannot produce rarer extremes.", units.In(high, m.Unit))
	}
	mean := m.Distribution.Mean()
	switch difference := mean - m.DataMean; {
	case math.IsNaN(difference) || math.IsInf(difference, 0):
		note += fmt.Sprintf(" Its mean is %s.", units.In(mean, m.Unit))
	case math.Abs(difference) <= sameMeanTolerance*math.Abs(mean):
		note += fmt.Sprintf(" Its mean, %s, is the data's.", units.In(mean, m.Unit))
	default:
		note += fmt.Sprintf(" Its mean, %s, is %s.", units.In(mean, m.Unit), m.meanDifference())
	}
	if m.ThinningError > 0 {
		note += fmt.Sprintf(" Thinning moved its CDF by at most %.2g.", m.ThinningError)
	}
	return note
}

// meanDifference reads "1.1% below the data's 15.67".
func (m Model) meanDifference() string {
	difference, side := m.Distribution.Mean()-m.DataMean, "above"
	if difference < 0 {
		difference, side = -difference, "below"
	}
	amount := units.In(difference, m.Unit)
	if share := difference / math.Abs(m.DataMean); share < 0.99 {
		amount = fmt.Sprintf("%.2g%%", 100*share)
	}
	return fmt.Sprintf("%s %s the data's %s", amount, side, units.In(m.DataMean, m.Unit))
}

func (m *Model) warn(code, message string) {
	m.Warnings = append(m.Warnings, datasets.Warning{Code: code, Message: message})
}
