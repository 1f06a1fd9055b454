package view

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/report"
	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/study"
)

// A Sensitivity shows how a metric depends on each input. Its JSON is the Influence's.
type Sensitivity struct {
	*study.Influence
	Of Studied
}

// AllWarnings returns the warnings.
func (r Sensitivity) AllWarnings() []datasets.Warning { return r.Warnings }

func percentChange(x float64) string { return withSign(units.Format(x, units.Share), x) }

// intervalEnds writes the ends of an interval, or nothing if it has none.
func intervalEnds(e simulate.Estimate, write func(float64) string) string {
	if math.IsNaN(e.Low) {
		return ""
	}
	return write(e.Low) + " to " + write(e.High)
}

// Show lays the result out for people.
func (r Sensitivity) Show(page *term.Page) {
	title := metricTitle(r.Metric)
	heading := fmt.Sprintf("%s: %s when each input changes by %s", r.Of.File, title, percentChange(r.Change))
	r.Of.begin(page, heading, studyRuns{"Each variant", r.Length, r.Replications, r.Seed, r.Confidence})
	rows := [][]string{{"nothing changed", metric.Of(r.Metric).Text(r.Base.Mean), "", "", "", ""}}
	for _, in := range r.Inputs {
		verdict := string(in.Verdict)
		if !in.Certain {
			verdict += "?"
		}
		rows = append(rows, []string{
			in.Input, metric.Of(r.Metric).Text(in.Value.Mean), percentChange(in.Change.Mean),
			units.Number(in.Elasticity.Mean), intervalEnds(in.Elasticity, units.Number), verdict,
		})
	}
	header := []string{"input", metric.Of(r.Metric).Label, "change", "elasticity", "interval", "verdict"}
	page.Table("lrrrrl", header, rows)
	if slices.ContainsFunc(r.Inputs, func(in study.Effect) bool { return !in.Certain }) {
		page.Styled(term.Faint, "A ? marks a verdict that the noise leaves open.")
	}
	if text := rangeSentence(r.Ranges, simulate.Metrics{r.Metric: r.Base}, r.Metric); text != "" {
		page.Text("The changes are of the traffic as it was fitted." + text)
	}
	if len(r.Swaps) > 0 {
		page.Blank()
		r.showAlternatives(page)
	}
	page.Blank()
	r.showVerdicts(page)
	page.Next(append(r.next(), studyFlags(r.Of.Scenario.Run)...)...)
}

func (r Sensitivity) showAlternatives(page *term.Page) {
	page.Heading("With other models of the same data")
	var rows [][]string
	for _, swap := range r.Swaps {
		family, _, _ := strings.Cut(swap.Model, "(")
		rows = append(rows, []string{
			swap.Input, family, metric.Of(r.Metric).Text(swap.Value.Mean),
			percentChange(swap.Change.Mean), intervalEnds(swap.Change, percentChange),
		})
	}
	page.Table("llrrr", []string{"input", "model", metric.Of(r.Metric).Label, "change", "interval"}, rows)
}

// showVerdicts says what each verdict that occurs means.
func (r Sensitivity) showVerdicts(page *term.Page) {
	change := units.Format(math.Abs(r.Change), units.Share)
	for _, v := range []struct {
		verdict study.Verdict
		meaning string
	}{
		{study.High, "High: the answer moves by far more than %s with %s. " +
			"Errors there are magnified, so measure better."},
		{study.Proportional, "Proportional: the answer moves by about %s with %s. " +
			"It is as accurate as the input, so take care."},
		{study.Low, "Low: the answer moves by well under %s with %s. " +
			"Accuracy there hardly matters, and there may be spare capacity."},
	} {
		var inputs []string
		for _, in := range r.Inputs {
			if in.Verdict == v.verdict {
				inputs = append(inputs, shortPath(in.Input))
			}
		}
		if inputs != nil {
			page.Verdict(fmt.Sprintf(v.meaning, change, firstFew(inputs)))
		}
	}
	var matter []string
	for _, swap := range r.Swaps {
		if swap.Matters {
			matter = append(matter, shortPath(swap.Input))
		}
	}
	if matter != nil {
		page.Verdict(fmt.Sprintf("The choice of family matters for %s: another moves the answer by more than %s.",
			firstFew(slices.Compact(matter)), change))
	} else if len(r.Swaps) > 0 {
		page.Verdict(fmt.Sprintf(
			"The choice of family hardly matters: no other clearly moves the answer by more than %s.", change))
	}
}

// firstFew lists names in a sentence.
func firstFew(names []string) string {
	const most = 4
	if len(names) > most {
		names = append(names[:most-1:most-1], units.Count(len(names)-most+1)+" more")
	}
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

// next suggests a sweep of the model that matters most.
func (r Sensitivity) next() []string {
	isModel := func(in study.Effect) bool { return !strings.HasSuffix(in.Input, ".capacity") }
	top := r.Inputs[slices.IndexFunc(r.Inputs, isModel)]
	return []string{"sweep", r.Of.File, "--vary", top.Input + ".factor=0.9..1.1:0.05", "--metric", r.Metric}
}

// Illustrate draws the figures of a report.
func (r Sensitivity) Illustrate(context.Context, Drawing) (report.Content, error) {
	var inputs, swaps []report.Row
	for _, in := range r.Inputs {
		inputs = append(inputs, report.Row{Name: shortPath(in.Input), Estimate: in.Change})
	}
	for _, swap := range r.Swaps {
		family, _, _ := strings.Cut(swap.Model, "(")
		swaps = append(swaps, report.Row{Name: shortPath(swap.Input) + ": " + family, Estimate: swap.Change})
	}
	metric := metricTitle(r.Metric)
	c := report.Content{Title: "Sensitivity of " + filepath.Base(r.Of.File)}
	c.Figures = []report.Figure{report.Tornado("What moves the "+metric,
		"Each input alone is changed by "+percentChange(r.Change)+
			". The longest bars are the inputs to measure with the most care.",
		metric, r.Change/2, inputs)}
	if swaps != nil {
		c.Figures = append(c.Figures, report.Tornado("With other models of the same data",
			"Each input alone is replaced by another family, or by its empirical model.", metric, r.Change, swaps))
	}
	return c, nil
}
