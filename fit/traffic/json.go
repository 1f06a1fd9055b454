package traffic

import (
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/jsonform"
)

const ms, mbps = 1e3, 1e6

// fitsJSON is the fits to a trace's gaps or to its sizes.
type fitsJSON struct {
	N          float64    `json:"n"`
	Unit       string     `json:"unit,omitempty"`
	Resolution float64    `json:"resolution"`
	Fits       []fit.Fit  `json:"fits"`
	Skipped    []fit.Skip `json:"skipped"`
	Chosen     string     `json:"chosen"`
	Verdict    string     `json:"verdict"`
}

func fitsOf(r *fit.Result) fitsJSON {
	return fitsJSON{r.N, r.Unit, r.Resolution, r.Fits, r.Skipped, r.Chosen, r.Verdict}
}

// MarshalJSON writes what "fitq fit --json" prints for a process: the fits to the gaps, if the data
// are a trace, and the model that was made of them. A number that is not finite is null.
func (r Result) MarshalJSON() ([]byte, error) {
	input := r.Model.Origin.Data
	gaps := fitsJSON{Chosen: string(r.Process)}
	if r.Gaps != nil {
		gaps = fitsOf(r.Gaps)
	} else if len(input) > 0 {
		gaps.N = float64(input[0].Rows)
	}
	var sizes *fitsJSON
	if used := r.UsedSizes(); used != nil {
		sizes = new(fitsOf(used))
	}
	var loads []float64
	if r.Candidates != nil {
		loads = DefaultLoads()
	}
	return jsonform.Marshal(struct {
		Input []datasets.Origin `json:"input"`
		fitsJSON
		Process    Process            `json:"process"`
		Model      string             `json:"model"`
		Expression string             `json:"expression,omitempty"`
		Sizes      *fitsJSON          `json:"sizes,omitzero"`
		Loads      []float64          `json:"loads,omitempty"`
		Candidates []Candidate        `json:"candidates,omitempty"`
		Profile    *Profile           `json:"profile,omitzero"`
		Verdict    string             `json:"verdict"` // in place of that on the gaps
		Warnings   []datasets.Warning `json:"warnings"`
	}{
		input, gaps, r.Process, r.Model.String(), expressionOf(r.Model), sizes,
		loads, r.Candidates, r.Profile, r.Verdict, r.AllWarnings(),
	})
}

// expressionOf is that of a model's gaps or values. It is empty for a model that draws gaps and sizes together.
func expressionOf(m generate.Model) string {
	if gaps, _, ok := generate.Parts(m.Traffic); ok {
		return gaps.Spec().String()
	}
	if m.Process != nil {
		return m.Process.Spec().String()
	}
	return ""
}

// MarshalJSON writes what "fitq validate --json" prints. A number that is not finite is null.
func (v Validation) MarshalJSON() ([]byte, error) {
	var failed []string
	for _, c := range v.Failed() {
		failed = append(failed, c.Figure)
	}
	return jsonform.Marshal(struct {
		Input      []datasets.Origin  `json:"input"`
		Model      string             `json:"model"`
		Process    Process            `json:"process,omitempty"`
		Holdout    bool               `json:"holdout"`
		Runs       int                `json:"replications"`
		Rows       []Row              `json:"rows"`
		Needs      []Need             `json:"needs"`
		Checks     []Check            `json:"checks"`
		Failed     []string           `json:"failed"`
		Miss       float64            `json:"miss"`
		HalvesMiss float64            `json:"halves_miss"`
		Verdict    string             `json:"verdict"`
		Warnings   []datasets.Warning `json:"warnings"`
	}{
		[]datasets.Origin{v.Input}, v.Model, v.Process, v.Holdout, v.Runs,
		v.Rows, v.Needs, v.Checks, failed, v.Miss, v.HalvesMiss, v.Verdict, v.AllWarnings(),
	})
}

// MarshalJSON writes the row with its unit in each key. A range is the 5th and 95th percentiles of the model's runs.
func (r Row) MarshalJSON() ([]byte, error) {
	delay, p99, loss := r.Delay, r.P99, r.Loss
	return jsonform.Marshal(struct {
		Load            float64    `json:"load"`
		Capacity        float64    `json:"capacity_mbps"`
		TraceDelay      float64    `json:"trace_delay_ms"`
		ModelDelay      float64    `json:"model_delay_ms"`
		ModelDelayRange [2]float64 `json:"model_delay_range_ms"`
		Ratio           float64    `json:"ratio"`
		HalvesDelay     [2]float64 `json:"halves_delay_ms"`
		TraceP99        float64    `json:"trace_p99_ms"`
		ModelP99        float64    `json:"model_p99_ms"`
		ModelP99Range   [2]float64 `json:"model_p99_range_ms"`
		Buffer          float64    `json:"buffer_bytes"`
		TraceLoss       float64    `json:"trace_loss_percent"`
		ModelLoss       float64    `json:"model_loss_percent"`
		ModelLossRange  [2]float64 `json:"model_loss_range_percent"`
	}{
		r.Load, r.Capacity / mbps,
		ms * delay.Trace, ms * delay.Model, [2]float64{ms * delay.Low, ms * delay.High},
		delay.Ratio(), [2]float64{ms * delay.FirstHalf, ms * delay.SecondHalf},
		ms * p99.Trace, ms * p99.Model, [2]float64{ms * p99.Low, ms * p99.High},
		r.Buffer, loss.Trace, loss.Model, [2]float64{loss.Low, loss.High},
	})
}

// MarshalJSON writes the need as [Row.MarshalJSON] does a row. A capacity is null if none is enough.
func (n Need) MarshalJSON() ([]byte, error) {
	c := n.Capacity
	return jsonform.Marshal(struct {
		Metric     string     `json:"metric"`
		Bound      float64    `json:"bound"`
		Buffer     float64    `json:"buffer_bytes,omitzero"`
		Trace      float64    `json:"trace_capacity_mbps"`
		Model      float64    `json:"model_capacity_mbps"`
		ModelRange [2]float64 `json:"model_capacity_range_mbps"`
		Ratio      float64    `json:"ratio"`
		Halves     [2]float64 `json:"halves_capacity_mbps"`
	}{
		n.Metric, n.Bound, n.Buffer, c.Trace / mbps, c.Model / mbps, [2]float64{c.Low / mbps, c.High / mbps},
		c.Ratio(), [2]float64{c.FirstHalf / mbps, c.SecondHalf / mbps},
	})
}

// MarshalJSON writes an infinite Miss as null.
func (c Check) MarshalJSON() ([]byte, error) {
	type plain Check
	return jsonform.Marshal(plain(c))
}
