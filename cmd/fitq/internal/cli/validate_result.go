package cli

import (
	"fmt"
	"math"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit/traffic"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/units"
)

type validateResult struct {
	view.ReadFrom
	Model        string          `json:"model"`
	Process      traffic.Process `json:"process,omitempty"` // if the model was fitted here
	Holdout      bool            `json:"holdout"`
	Replications int             `json:"replications"`
	Rows         []validateRow   `json:"rows"`
	Miss         float64         `json:"miss"`
	HalvesMiss   float64         `json:"halves_miss"`
	Verdict      string          `json:"verdict"`
	view.Warned
	found *traffic.Validation
	trace *datasets.Trace
	model generate.Traffic
	next  []string
}

// A validateRow has, as each range, the 5th and 95th percentiles of the model's runs.
type validateRow struct {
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
}

func (r *validateResult) adopt(v *traffic.Validation) {
	r.found, r.Replications, r.Miss, r.HalvesMiss, r.Verdict = v, v.Runs, v.Miss, v.HalvesMiss, v.Verdict
	r.Warnings = append(r.Warnings, v.Warnings...)
	const ms = 1e3
	for _, row := range v.Rows {
		delay, p99, loss := row.Delay, row.P99, row.Loss
		r.Rows = append(r.Rows, validateRow{
			Load: row.Load, Capacity: row.Capacity / 1e6, Buffer: row.Buffer,
			TraceDelay: ms * delay.Trace, ModelDelay: ms * delay.Model, ModelDelayRange: [2]float64{ms * delay.Low, ms * delay.High},
			Ratio: delay.Ratio(), HalvesDelay: [2]float64{ms * delay.FirstHalf, ms * delay.SecondHalf},
			TraceP99: ms * p99.Trace, ModelP99: ms * p99.Model, ModelP99Range: [2]float64{ms * p99.Low, ms * p99.High},
			TraceLoss: loss.Trace, ModelLoss: loss.Model, ModelLossRange: [2]float64{loss.Low, loss.High},
		})
	}
}

func (r *validateResult) Show(page *term.Page) {
	r.ShowInput(page)
	judged := "Model: " + r.Model
	if r.Holdout {
		judged += ". It was fitted to the first half, and the trace below is the second."
	}
	page.Text(judged)
	unit := units.Best(r.found.Rows[len(r.found.Rows)/2].Delay.Trace, units.Time)
	capacity := func(row traffic.Row) string { return units.Format(row.Capacity, units.BitRate) }
	buffer := func(row traffic.Row) string { return units.Format(row.Buffer, units.Size) }
	if !r.found.Sized {
		page.Text("The trace has no sizes, so every arrival takes the same time to serve.")
		capacity = func(row traffic.Row) string { return units.Number(row.Capacity/8) + "/s" }
		buffer = func(row traffic.Row) string { return units.Count(row.Buffer) + " waiting" }
	}
	r.showFigure(page, "Mean delay, in "+unit.Symbol, "capacity", capacity, unit.FromBase(1), func(row traffic.Row) traffic.Comparison { return row.Delay })
	r.showFigure(page, "99th percentile of delay, in "+unit.Symbol, "capacity", capacity, unit.FromBase(1), func(row traffic.Row) traffic.Comparison { return row.P99 })
	r.showFigure(page, "Loss with a finite buffer, in percent", "buffer", buffer, 1, func(row traffic.Row) traffic.Comparison { return row.Loss })
	page.Styled(term.Faint, fmt.Sprintf("model is the mean of %d runs, and spread holds nine in ten of them. halves are the trace's own, each brought to the same load.", r.Replications))
	page.Blank()
	verdict := fmt.Sprintf("The model is good: its mean delay is within %s× of the trace's at every load.", showRatio(r.Miss))
	if r.Verdict == traffic.Poor {
		verdict = fmt.Sprintf("The model is poor: its mean delay misses the trace's by up to %s×, and good is within 2×.", showRatio(r.Miss))
	}
	if !math.IsInf(r.HalvesMiss, 0) {
		verdict += fmt.Sprintf(" The trace's own halves differ by up to %s×.", showRatio(r.HalvesMiss))
	}
	page.Verdict(verdict)
	page.Next(r.next...)
}

// showFigure lays one figure of the trace and the model side by side, times scale, beside a setting of the link.
func (r *validateResult) showFigure(page *term.Page, title, name string, setting func(traffic.Row) string, scale float64, figure func(traffic.Row) traffic.Comparison) {
	number := func(x float64) string { return units.Number(x * scale) }
	var rows [][]string
	for _, row := range r.found.Rows {
		c, ratio := figure(row), "-"
		if c.Trace > 0 {
			ratio = showRatio(c.Ratio())
		}
		rows = append(rows, []string{
			units.Number(row.Load), setting(row), number(c.Trace), number(c.Model), ratio,
			number(c.Low) + " to " + number(c.High), number(c.FirstHalf) + " and " + number(c.SecondHalf),
		})
	}
	page.Blank()
	page.Heading(title)
	page.Table("rrrrrrr", []string{"load", name, "trace", "model", "ratio", "spread", "halves"}, rows)
}
