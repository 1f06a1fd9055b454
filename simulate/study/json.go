package study

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/jsonform"
	"github.com/fitq/fitq/simulate"
)

// The results have the keys that their commands print. A number that is not finite is null.

// runJSON ends the JSON of every study.
type runJSON struct {
	Replications int                `json:"replications"`
	Seed         uint64             `json:"seed"`
	Confidence   float64            `json:"confidence"`
	Warnings     []datasets.Warning `json:"warnings"`
}

// MarshalJSON writes each point with its metrics from end to end, any others
// in g.Metrics, and the difference of each from the baseline's.
func (g Grid) MarshalJSON() ([]byte, error) {
	if len(g.Points) > 0 && (g.Baseline < 1 || g.Baseline > len(g.Points)) {
		return nil, fmt.Errorf("the Grid.Baseline is %d: give a point from 1 to %d", g.Baseline, len(g.Points))
	}
	names := slices.Concat(g.Metrics, g.AllMetrics())
	points := make([]pointJSON, len(g.Points))
	for i, p := range g.Points {
		points[i] = p.asJSON()
		points[i].Metrics, points[i].Difference = simulate.Metrics{}, simulate.Metrics{}
		for _, name := range names {
			points[i].Metrics[name] = p.Estimate(name)
			points[i].Difference[name] = p.Minus(g.Points[g.Baseline-1], name)
		}
	}
	return jsonform.Join(struct {
		Points   []pointJSON `json:"points"`
		Baseline int         `json:"baseline"`
	}{points, g.Baseline}, runJSON{g.Replications, g.Seed, g.Confidence, g.Warnings})
}

type pointJSON struct {
	Settings     map[string]settingJSON      `json:"settings"`
	Metrics      simulate.Metrics            `json:"metrics"`
	Difference   simulate.Metrics            `json:"difference,omitzero"`
	Sources      map[string]simulate.Metrics `json:"sources"`
	Stations     map[string]simulate.Metrics `json:"stations"`
	Replications int                         `json:"replications"`
}

func (p Point) asJSON() pointJSON {
	point := pointJSON{Settings: map[string]settingJSON{}}
	for _, setting := range p.Settings {
		point.Settings[setting.Path] = settingJSON(setting)
	}
	if r := p.Result; r != nil {
		point.Metrics, point.Sources, point.Stations = r.Metrics, r.Sources, r.Stations
		point.Replications = r.Replications
	}
	return point
}

// MarshalJSON writes the point as its [Grid] does, but with no difference from a baseline.
func (p Point) MarshalJSON() ([]byte, error) { return jsonform.Marshal(p.asJSON()) }

// A settingJSON is a number in seconds, bytes or bit/s if it can be, and otherwise its text.
type settingJSON Setting

func (s settingJSON) MarshalJSON() ([]byte, error) {
	if x, ok := Setting(s).Number(); ok {
		return jsonform.Marshal(x)
	}
	return jsonform.Marshal(strings.ToValidUTF8(s.Text, "\uFFFD"))
}

// MarshalJSON writes the effects as "inputs" and the swaps as "alternatives".
func (f Influence) MarshalJSON() ([]byte, error) {
	return jsonform.Join(struct {
		Metric       string            `json:"metric"`
		Change       float64           `json:"change"`
		Base         simulate.Estimate `json:"base"`
		Inputs       []Effect          `json:"inputs"`
		Alternatives []Swap            `json:"alternatives"`
	}{f.Metric, f.Change, f.Base, f.Inputs, f.Swaps}, runJSON{f.Replications, f.Seed, f.Confidence, f.Warnings})
}

// MarshalJSON writes the elasticity as a plain number, and its interval apart.
func (e Effect) MarshalJSON() ([]byte, error) {
	type fields Effect
	return jsonform.Marshal(struct {
		fields
		Elasticity float64    `json:"elasticity"`
		Interval   [2]float64 `json:"elasticity_interval"`
	}{fields(e), e.Elasticity.Mean, [2]float64{e.Elasticity.Low, e.Elasticity.High}})
}

// MarshalJSON writes the best trial's setting as "value" and the safe one's as "safe_value". Either may be null.
func (s Solution) MarshalJSON() ([]byte, error) {
	answer := struct {
		Path      string           `json:"path"`
		Targets   []string         `json:"targets"`
		Value     float64          `json:"value"`
		Clears    bool             `json:"clears"`
		SafeValue float64          `json:"safe_value"`
		Metrics   simulate.Metrics `json:"metrics"`
		Trials    []Trial          `json:"trials"`
	}{Path: s.Path, Value: math.NaN(), SafeValue: math.NaN(), Trials: s.Trials}
	for _, target := range s.Targets {
		answer.Targets = append(answer.Targets, target.String())
	}
	if s.Best != nil {
		answer.Value, answer.Clears, answer.Metrics = s.Best.Value, s.Best.Clears, s.Best.Metrics
	}
	if s.Safe != nil {
		answer.SafeValue = s.Safe.Value
	}
	return jsonform.Join(answer, runJSON{s.Replications, s.Seed, s.Confidence, s.Warnings})
}

// MarshalJSON writes the fields, with null for a number that is not finite.
func (d Doubt) MarshalJSON() ([]byte, error) {
	type fields Doubt
	return jsonform.Marshal(fields(d))
}

// MarshalJSON writes the fields, with null for a number that is not finite.
func (s Share) MarshalJSON() ([]byte, error) {
	type fields Share
	return jsonform.Marshal(fields(s))
}
