package cli

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/fit/diagnose"
	"github.com/fitq/fitq/internal/units"
)

// showFindings gives a row to each diagnostic that the data allows.
func showFindings(page *term.Page, f *diagnose.Findings, unit string) {
	var rows [][]string
	add := func(check string, found bool, evidence string, args ...any) {
		answer := "no"
		if found {
			answer = "yes"
		}
		rows = append(rows, []string{check, answer, fmt.Sprintf(evidence, args...)})
	}
	if d := f.Dependence; d != nil {
		tested := "ranks"
		if d.Block > 1 {
			tested = fmt.Sprintf("sums of %d (for the clock's tick)", d.Block)
		}
		add("autocorrelation", d.Found, "Ljung-Box %s on %d lags of %s, %s", units.Number(d.Statistic), d.Lags, tested, significance(d.P, d.Found))
	}
	if t := f.Trend; t != nil {
		add("trend", t.Found, "first quarter's mean %s, last's %s, %s", units.In(t.First, unit), units.In(t.Last, unit), significance(t.P, t.Found))
	}
	if t := f.Tail; t != nil {
		add("infinite variance", t.InfiniteVariance, "%s", tailEvidence(t))
	}
	if m := f.Modes; m != nil {
		evidence := "no clear valley parts the values"
		if len(m.Peaks) > 1 {
			evidence = fmt.Sprintf("%d peaks, near %s", len(m.Peaks), valueList(m.Peaks, unit))
		}
		add("several modes", len(m.Peaks) > 1, "%s", evidence)
	}
	if o := f.Outliers; o != nil {
		apart, evidence := slices.Concat(o.Low, o.High), "no value lies far beyond what its neighbours allow"
		if len(apart) > 0 {
			evidence = valueList(apart, unit)
		}
		add("outliers", len(apart) > 0, "%s", evidence)
	}
	if len(rows) > 0 {
		page.Blank()
		page.Table("lll", []string{"check", "found", "evidence"}, rows)
	}
	if d := f.Dispersion; d != nil {
		showDispersion(page, d)
	}
}

func significance(p float64, found bool) string {
	switch {
	case p >= 0.001 && p < 0.05:
		return fmt.Sprintf("p = %.2g; an alarm needs 0.001", p)
	case p >= 0.001:
		return fmt.Sprintf("p = %.2g", p)
	case found:
		return "p < 0.001"
	}
	return "p < 0.001 but too weak to matter"
}

func tailEvidence(t *diagnose.Tail) string {
	text := fmt.Sprintf("tail index %.3g (%.3g to %.3g) from the largest %s", t.Index, t.Low, t.High, units.Count(t.Values))
	switch {
	case t.High < 2 && !t.InfiniteVariance:
		text += ": long, but not clearly a power law"
	case t.Low > 4:
		text += ": a light tail"
	}
	return text
}

func valueList(values []float64, unit string) string {
	texts := make([]string, len(values))
	for i, x := range values {
		texts[i] = units.In(x, unit)
	}
	return strings.Join(texts, ", ")
}

// showDispersion picks at most six scales, ending with the longest.
func showDispersion(page *term.Page, d *diagnose.Dispersion) {
	spans, indices := []string{"values summed"}, []string{"index of dispersion"}
	if d.Counts {
		spans[0] = "window"
	}
	last := len(d.Scales) - 1
	stride := last/6 + 1
	for i := last % stride; i <= last; i += stride {
		span := units.Count(d.Scales[i].Span)
		if d.Counts {
			span = units.Format(d.Scales[i].Span, units.Time)
		}
		spans, indices = append(spans, span), append(indices, units.Number(d.Scales[i].Index))
	}
	var notes []string
	if last > 0 && !math.IsNaN(d.Scales[0].Index) {
		page.Blank()
		page.Table("l"+strings.Repeat("r", len(spans)-1), spans, [][]string{indices})
		notes = append(notes, "The index is 1 for Poisson arrivals, and keeps rising with the span if there are long bursts.")
	}
	if !math.IsNaN(d.Hurst) {
		notes = append(notes, fmt.Sprintf("Hurst estimate: %.2f (0.5 for independent values, towards 1 for bursts on every scale).", d.Hurst))
	}
	for _, note := range notes {
		page.Text(note)
	}
}

// verdict says what the findings mean for modelling.
func (r describeResult) verdict() string {
	f, subject := r.Diagnostics, "The "+r.noun()
	var marks []string
	for _, w := range f.Warnings {
		if mark, ok := map[string]string{
			"dependence": "are autocorrelated", "trend": "drift over time", "heavy-tail": "have a heavy tail",
			"several-modes": "have several modes", "outliers": "include outliers",
		}[w.Code]; ok {
			marks = append(marks, mark)
		}
	}
	if n := len(marks); n > 1 {
		marks = append(marks[:n-2], marks[n-2]+" and "+marks[n-1])
	}
	subject += " " + strings.Join(marks, ", ")
	switch {
	case r.Min == r.Max:
		return fmt.Sprintf("Every one of the %s is %s.", r.noun(), units.In(r.Min, r.data.From().Unit))
	case (f.Dependence != nil && f.Dependence.Found) || (f.Trend != nil && f.Trend.Found):
		return subject + ", so independent draws from one distribution will not load a queue as they do."
	case len(marks) > 0:
		return subject + ", so a simple family may not fit them."
	case f.Dependence != nil:
		return subject + "show no dependence or trend, so one distribution can model them."
	case f.Trend != nil:
		return subject + "show no trend, but are too coarsely rounded to test for dependence."
	case f.Sorted:
		return subject + "are sorted, so nothing here can show whether they come in bursts."
	case !math.IsNaN(r.Lag1) || r.N <= 2:
		return subject + "are too few to test for dependence or a trend."
	}
	return subject + "were counted without their order, so nothing here can show whether they come in bursts."
}
