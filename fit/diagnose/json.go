package diagnose

import (
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/jsonform"
)

// These have the fields of the results without their MarshalJSON.
type (
	summaryFields  Summary
	findingsFields Findings
)

// MarshalJSON writes the summary's fields. A figure that is undefined is null.
func (s Summary) MarshalJSON() ([]byte, error) { return jsonform.Marshal(summaryFields(s)) }

// MarshalJSON writes what a description has under "diagnostics". A figure that is undefined is null.
func (f Findings) MarshalJSON() ([]byte, error) { return jsonform.Marshal(findingsFields(f)) }

// MarshalJSON writes what "fitq describe --json" prints.
func (d Description) MarshalJSON() ([]byte, error) {
	type bin struct {
		Lower float64  `json:"lower"`
		Upper float64  `json:"upper"`
		Count float64  `json:"count"`
		Mean  *float64 `json:"mean,omitzero"`
	}
	var bins []bin
	for _, b := range d.Bins {
		bins = append(bins, bin(b))
	}
	var duration *float64 // a trace's is written even if it is 0
	if d.Kind == datasets.KindTrace || d.Kind == datasets.KindCounters {
		duration = &d.Duration
	}
	return jsonform.Marshal(struct {
		Kind datasets.Kind `json:"kind"`
		summaryFields
		Arrivals int      `json:"arrivals,omitzero"`
		Duration *float64 `json:"duration,omitzero"`
		Sizes    *Summary `json:"sizes,omitzero"`
		*BitRates
		Counters *Counted           `json:"counters,omitzero"`
		Groups   []Group            `json:"groups,omitzero"`
		Bins     []bin              `json:"bins,omitzero"`
		Findings *Findings          `json:"diagnostics"`
		Verdict  string             `json:"verdict"`
		Input    []datasets.Origin  `json:"input"`
		Warnings []datasets.Warning `json:"warnings"`
	}{
		d.Kind, summaryFields(d.Summary), d.Arrivals, duration, d.Sizes, d.Rates, d.Counters, d.Groups, bins,
		d.Findings, d.Verdict, []datasets.Origin{d.Input}, d.AllWarnings(),
	})
}
