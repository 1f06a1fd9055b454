package view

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
		add("autocorrelation", d.Found, "Ljung-Box %s on %d lags of %s, %s",
			units.Number(d.Statistic), d.Lags, tested, findingSignificance(d.P, d.Found))
	}
	if t := f.Trend; t != nil {
		add("trend", t.Found, "first quarter's mean %s, last's %s, %s",
			units.In(t.First, unit), units.In(t.Last, unit), findingSignificance(t.P, t.Found))
	}
	if t := f.Tail; t != nil {
		add("infinite variance", t.InfiniteVariance, "%s", tailEvidence(t))
	}
	if m := f.Modes; m != nil {
		evidence := "no clear valley parts the values"
		if len(m.Peaks) > 1 {
			evidence = fmt.Sprintf("%d peaks, near %s", len(m.Peaks), findingValues(m.Peaks, unit))
		}
		add("several modes", len(m.Peaks) > 1, "%s", evidence)
	}
	if o := f.Outliers; o != nil {
		apart, evidence := slices.Concat(o.Low, o.High), "no value lies far beyond what its neighbours allow"
		if len(apart) > 0 {
			evidence = findingValues(apart, unit)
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

// findingSignificance gives a p-value, and the reason where a small one raised no alarm.
func findingSignificance(p float64, found bool) string {
	const usualLevel = 0.05
	switch {
	case found || p >= usualLevel:
		return units.PInWords(p)
	case p >= diagnose.Level:
		return fmt.Sprintf("%s; an alarm needs %v", units.PInWords(p), diagnose.Level)
	}
	return units.PInWords(p) + " but too weak to matter"
}

func tailEvidence(t *diagnose.Tail) string {
	text := fmt.Sprintf("tail index %.3g (%.3g to %.3g) from the largest %s",
		t.Index, t.Low, t.High, units.Count(t.Values))
	switch {
	case t.High < 2 && !t.InfiniteVariance:
		text += ": long, but not clearly a power law"
	case t.Low > 4:
		text += ": a light tail"
	}
	return text
}

func findingValues(values []float64, unit string) string {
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
		notes = append(notes,
			"The index is 1 for Poisson arrivals, and keeps rising with the span if there are long bursts.")
	}
	if !math.IsNaN(d.Hurst) {
		notes = append(notes, fmt.Sprintf(
			"Hurst estimate: %.2f (0.5 for independent values, towards 1 for bursts on every scale).", d.Hurst))
	}
	for _, note := range notes {
		page.Text(note)
	}
}
