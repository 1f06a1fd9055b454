package simulate

import (
	"cmp"

	"github.com/fitq/fitq/internal/jsonform"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/simulate/internal/spread"
)

// MarshalJSON writes null for what is unknown.
func (e Estimate) MarshalJSON() ([]byte, error) {
	type fields Estimate
	return jsonform.Marshal(fields(e))
}

// MarshalJSON writes the result under the command's keys, with null for what is unknown.
func (r Result) MarshalJSON() ([]byte, error) {
	type fields Result
	type ranged = map[string]spread.Beside[Estimate]
	return jsonform.Marshal(struct {
		Metrics  ranged            `json:"metrics"`
		Sources  map[string]ranged `json:"sources,omitzero"`
		Stations map[string]ranged `json:"stations,omitzero"`
		fields
	}{
		spread.Join(r.Metrics, r.Ranges, ""), spread.JoinParts(r.Sources, r.Ranges, "sources"),
		spread.JoinParts(r.Stations, r.Ranges, "stations"), fields(r),
	})
}

// MarshalJSON writes null for a figure that is not finite.
func (t Theory) MarshalJSON() ([]byte, error) {
	type fields Theory
	return jsonform.Marshal(fields(t))
}

// MarshalJSON writes null for a Start or a Departure that never came.
func (r Record) MarshalJSON() ([]byte, error) {
	type fields Record
	return jsonform.Marshal(fields(r))
}

// MarshalJSON writes null for an end that is unknown.
func (r Ranges) MarshalJSON() ([]byte, error) { return jsonform.Marshal(map[string][2]float64(r)) }

// MarshalJSON writes the figures under a link's names, as [Result.Link] has them.
func (r LinkResult) MarshalJSON() ([]byte, error) {
	const ms = 1e3
	delays := cmp.Or(r.Delays, &Tally{})
	return jsonform.Marshal(map[string]float64{
		metric.DelayMeanMs: ms * delays.Mean(),
		metric.DelayP50Ms:  ms * delays.Quantile(0.5),
		metric.DelayP99Ms:  ms * delays.Quantile(0.99),
		metric.DelayMaxMs:  ms * delays.Max(),
		metric.LossPercent: r.LossPercent,
		metric.Utilization: r.Utilization,
	})
}
