package diagnose

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// A Description is all that [Describe] has to say of a sample, a histogram,
// the gaps of a trace, or the bit rates of counters in Mbit/s.
type Description struct {
	Kind datasets.Kind
	// Input says how the data was read.
	Input   datasets.Origin
	Summary Summary
	// Arrivals counts those of a trace, and Duration is the time of the last, in seconds. For counters they are
	// the packets and the time that was measured, and for other data 0.
	Arrivals int
	Duration float64
	// Sizes is nil unless the data is a trace with sizes.
	Sizes *Summary
	// Rates is nil unless the data is packets or counters, and Counters unless it is those.
	Rates    *BitRates
	Counters *Counted
	// Groups is nil unless the data has them. The one with the most values or arrivals is first.
	// GroupedBy is the column of their names.
	Groups    []Group
	GroupedBy string
	// Bins is nil unless the data is a histogram.
	Bins     []datasets.Bin
	Findings *Findings
	// Verdict is one sentence on what the findings mean for modelling.
	Verdict string
}

// Describe summarises data and examines it, and says whether one distribution can model it.
func Describe(ctx context.Context, data datasets.Data, o Options) (*Description, error) {
	if counters, ok := data.(*datasets.Counters); ok {
		return describeCounters(counters)
	}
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
	case *datasets.Sample:
		err = d.addSample(data)
	case *datasets.Trace:
		err = d.addTrace(data)
	}
	if err != nil {
		return nil, err
	}
	d.Verdict = d.verdict()
	return d, nil
}

func (d *Description) addSample(s *datasets.Sample) (err error) {
	if s.Groups != nil {
		d.GroupedBy = s.Groups.Column
		d.Groups, err = groupsOf(s.Groups, len(s.Values), func(i int) (float64, float64) {
			return s.Values[i], countOf(s, i)
		})
	}
	return err
}

func (d *Description) addTrace(t *datasets.Trace) (err error) {
	if d.Arrivals = len(t.Times); d.Arrivals > 0 {
		d.Duration = t.Times[d.Arrivals-1]
	}
	if t.Sizes != nil {
		sizes, err := Summarize(&datasets.Sample{Values: t.Sizes})
		if err == nil && len(t.Sizes) != len(t.Times) {
			err = errors.New("there must be one for each arrival")
		}
		if err != nil {
			return fmt.Errorf("the sizes: %w", err)
		}
		d.Sizes, d.Rates = &sizes, packetRates(t, d.Duration)
	}
	if t.Groups != nil {
		d.GroupedBy = t.Groups.Column
		d.Groups, err = traceGroups(t, d.Duration, d.Rates)
	}
	return err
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
