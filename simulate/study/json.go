package study

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/jsonform"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/internal/spread"
)

// The results have the keys that their commands print. A number that is not finite is null.

// runJSON ends the JSON of every study.
type runJSON struct {
	Length       simulate.Length    `json:"length"`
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
		metrics, difference := simulate.Metrics{}, simulate.Metrics{}
		for _, name := range names {
			metrics[name], difference[name] = p.Estimate(name), p.Minus(g.Points[g.Baseline-1], name)
		}
		points[i].Metrics, points[i].Difference = spread.Join(metrics, rangesOf(p.Result), ""), difference
	}
	return jsonform.Join(struct {
		Points   []pointJSON `json:"points"`
		Baseline int         `json:"baseline"`
	}{points, g.Baseline}, runJSON{g.Length, g.Replications, g.Seed, g.Confidence, g.Warnings})
}

// rangedJSON is metrics, each with its range if it has one.
type rangedJSON = map[string]spread.Beside[simulate.Estimate]

// rangesOf takes a result that is nil, as one is that overload ended.
func rangesOf(r *simulate.Result) simulate.Ranges {
	if r == nil {
		return nil
	}
	return r.Ranges
}

type pointJSON struct {
	Settings     map[string]settingJSON `json:"settings"`
	Metrics      rangedJSON             `json:"metrics"`
	Difference   simulate.Metrics       `json:"difference,omitzero"`
	Sources      map[string]rangedJSON  `json:"sources"`
	Stations     map[string]rangedJSON  `json:"stations"`
	Replications int                    `json:"replications"`
	Length       simulate.Length        `json:"length"`
}

func (p Point) asJSON() pointJSON {
	point := pointJSON{Settings: map[string]settingJSON{}}
	for _, setting := range p.Settings {
		point.Settings[setting.Path] = settingJSON(setting)
	}
	if r := p.Result; r != nil {
		point.Metrics = spread.Join(r.Metrics, r.Ranges, "")
		point.Sources = spread.JoinParts(r.Sources, r.Ranges, "sources")
		point.Stations = spread.JoinParts(r.Stations, r.Ranges, "stations")
		point.Replications, point.Length = r.Replications, r.Length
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
	base := spread.Join(simulate.Metrics{f.Metric: f.Base}, f.Ranges, "")[f.Metric]
	return jsonform.Join(struct {
		Metric       string                           `json:"metric"`
		Change       float64                          `json:"change"`
		Base         spread.Beside[simulate.Estimate] `json:"base"`
		Inputs       []Effect                         `json:"inputs"`
		Alternatives []Swap                           `json:"alternatives"`
	}{f.Metric, f.Change, base, f.Inputs, f.Swaps},
		runJSON{f.Length, f.Replications, f.Seed, f.Confidence, f.Warnings})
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
		Path      string     `json:"path"`
		Targets   []string   `json:"targets"`
		Value     float64    `json:"value"`
		Clears    bool       `json:"clears"`
		SafeValue float64    `json:"safe_value"`
		Metrics   rangedJSON `json:"metrics"`
		Trials    []Trial    `json:"trials"`
		Undecided string     `json:"undecided,omitzero"`
	}{Path: s.Path, Value: math.NaN(), SafeValue: math.NaN(), Trials: s.Trials, Undecided: s.Undecided}
	for _, target := range s.Targets {
		answer.Targets = append(answer.Targets, target.String())
	}
	if s.Best != nil {
		answer.Value, answer.Clears = s.Best.Value, s.Best.Clears
		answer.Metrics = spread.Join(s.Best.Metrics, s.Best.Ranges(), "")
	}
	if s.Safe != nil {
		answer.SafeValue = s.Safe.Value
	}
	return jsonform.Join(answer, runJSON{s.Length, s.Replications, s.Seed, s.Confidence, s.Warnings})
}

// Ranges are those of the trial's metrics. They are nil unless some traffic was fitted to a trace.
func (t Trial) Ranges() simulate.Ranges {
	if t.variant == nil {
		return nil
	}
	return rangesOf(t.variant.result)
}

// MarshalJSON writes the fields, with each metric's range beside it.
func (t Trial) MarshalJSON() ([]byte, error) {
	type fields Trial
	return jsonform.Marshal(struct {
		fields
		Metrics rangedJSON `json:"metrics"`
	}{fields(t), spread.Join(t.Metrics, t.Ranges(), "")})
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
