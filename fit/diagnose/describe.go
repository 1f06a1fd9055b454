package diagnose

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// A Description is all that [Describe] has to say of a sample, a histogram or the gaps of a trace.
type Description struct {
	Kind datasets.Kind
	// Input says how the data was read.
	Input   datasets.Origin
	Summary Summary
	// Arrivals counts those of a trace, and Duration is the time of the last, in seconds. Both are 0 for other data.
	Arrivals int
	Duration float64
	// Sizes is nil unless the data is a trace with sizes.
	Sizes *Summary
	// Bins is nil unless the data is a histogram.
	Bins     []datasets.Bin
	Findings *Findings
	// Verdict is one sentence on what the findings mean for modelling.
	Verdict string
}

// Describe summarises data and examines it, and says whether one distribution can model it.
func Describe(ctx context.Context, data datasets.Data, o Options) (*Description, error) {
	findings, err := Examine(ctx, data, o)
	if err != nil {
		return nil, err
	}
	d := &Description{Kind: data.Kind(), Input: data.From(), Findings: findings}
	if d.Summary, err = Summarize(data); err != nil {
		return nil, err
	}
	switch data := data.(type) {
	case *datasets.Histogram:
		d.Bins = data.Bins
	case *datasets.Trace:
		if d.Arrivals = len(data.Times); d.Arrivals > 0 {
			d.Duration = data.Times[d.Arrivals-1]
		}
		if data.Sizes != nil {
			sizes, err := Summarize(&datasets.Sample{Values: data.Sizes})
			if err != nil {
				return nil, fmt.Errorf("the sizes: %w", err)
			}
			d.Sizes = &sizes
		}
	}
	d.Verdict = d.verdict()
	return d, nil
}

// AllWarnings returns those of the reader, the summary and the findings, in that order.
func (d Description) AllWarnings() []datasets.Warning {
	warnings := slices.Concat(d.Input.Warnings, d.Summary.Warnings)
	if d.Findings != nil {
		warnings = append(warnings, d.Findings.Warnings...)
	}
	return warnings
}

func (d Description) verdict() string {
	f, s, noun := d.Findings, d.Summary, nounOf(d.Kind)
	marks := f.marks()
	var predicate string
	switch {
	case s.Min == s.Max && s.Censored == nil:
		return fmt.Sprintf("Every one of the %s is %s.", noun, units.In(s.Min, d.Input.Unit))
	case datasets.Warned(f.Warnings, warn.Dependence) || datasets.Warned(f.Warnings, warn.Trend):
		predicate = marks + ", so independent draws from one distribution will not load a queue as they do"
	case marks != "":
		predicate = marks + ", so a simple family may not fit them"
	case f.Dependence != nil:
		predicate = "show no dependence or trend, so one distribution can model them"
	case f.Trend != nil:
		predicate = "show no trend, but are too coarsely rounded to test for dependence"
	case f.Sorted:
		predicate = "are sorted, so nothing here can show whether they come in bursts"
	case s.Censored != nil:
		predicate = "are partly known only by bounds, which cannot be tested for dependence or a trend as values can"
	case !math.IsNaN(s.Lag1) || s.N <= 2:
		predicate = "are too few to test for dependence or a trend"
	default:
		predicate = "were counted without their order, so nothing here can show whether they come in bursts"
	}
	return "The " + noun + " " + predicate + "."
}

// markOf says what each alarm shows of the values.
var markOf = map[string]string{
	warn.Dependence:   "are autocorrelated",
	warn.Trend:        "drift over time",
	warn.HeavyTail:    "have a heavy tail",
	warn.SeveralModes: "have several modes",
	warn.Censored:     "pile up at a limit",
	warn.Outliers:     "include outliers",
}

// marks lists the alarms for a sentence: "are autocorrelated and drift over time".
func (f *Findings) marks() string {
	var marks []string
	for _, w := range f.Warnings {
		if mark, ok := markOf[w.Code]; ok {
			marks = append(marks, mark)
		}
	}
	if last := len(marks) - 1; last > 0 {
		return strings.Join(marks[:last], ", ") + " and " + marks[last]
	}
	return strings.Join(marks, "")
}

// nounOf names the values that are examined in data of this kind.
func nounOf(kind datasets.Kind) string {
	if kind == datasets.KindTrace {
		return "gaps"
	}
	return "values"
}
