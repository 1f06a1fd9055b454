package view

import (
	"cmp"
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
	"github.com/fitq/fitq/internal/warn"
	"github.com/fitq/fitq/simulate/study"
)

// A Solution shows the search for a setting. Its JSON is the library's.
type Solution struct {
	*study.Solution
	Of Studied
}

// AllWarnings returns the warnings.
func (r Solution) AllWarnings() []datasets.Warning { return r.Warnings }

// goal puts the targets in words: "loss under 0.1%".
func (r Solution) goal() string { return targetsInWords(r.Targets) }

func targetsInWords(targets []study.Target) string {
	words := make([]string, len(targets))
	for i, t := range targets {
		words[i] = metricTitle(t.Metric) + " " + targetRelation(t) + " " + metric.Of(t.Metric).Text(t.Bound)
	}
	return strings.Join(words, " and ")
}

func targetRelation(t study.Target) string {
	switch {
	case t.Above && t.OrEqual:
		return "at least"
	case t.Above:
		return "over"
	case t.OrEqual:
		return "at most"
	}
	return "under"
}

func (r Solution) extreme() string {
	if r.Most {
		return "greatest"
	}
	return "least"
}

// Show lays the result out for people.
func (r Solution) Show(page *term.Page) {
	heading := fmt.Sprintf("%s: the %s %s for %s", r.Of.File, r.extreme(), shortPath(r.Path), r.goal())
	subject := "Each trial"
	if r.Length.Chosen {
		subject = "The deciding trial" // as each has the length that its own load calls for
	}
	r.Of.begin(page, heading, studyRuns{subject, r.Length, r.Replications, r.Seed, r.Confidence})
	header := []string{shortPath(r.Path)}
	for _, t := range r.Targets {
		header = append(header, metricTitle(t.Metric))
	}
	var rows [][]string
	for _, trial := range r.Trials {
		row := []string{trial.Text}
		for _, t := range r.Targets {
			row = append(row, plusMinus(t.Metric, trial.Metrics[t.Metric]))
		}
		rows = append(rows, append(row, r.judge(trial)))
	}
	page.Table("l"+strings.Repeat("r", len(r.Targets))+"l", append(header, "meets it"), rows)
	page.Blank()
	page.Verdict(r.verdict() + r.rangeAtBest())
	page.Next(append(r.next(), studyFlags(r.Of.Scenario.Run)...)...)
}

func (r Solution) judge(trial study.Trial) string {
	undefined := func(t study.Target) bool { return math.IsNaN(trial.Metrics[t.Metric].Mean) }
	switch {
	case trial.Clears:
		return "yes"
	case trial.Undecided != "":
		return "cannot tell"
	case trial.Unbounded:
		return "no: infinite in the long run"
	case trial.Meets:
		return "by the mean only"
	case slices.ContainsFunc(r.Targets, undefined):
		return "no: overloaded, or nobody served"
	}
	return "no"
}

func (r Solution) verdict() string {
	best, safe := r.Best, r.Safe
	switch {
	case r.Undecided != "" && safe != nil:
		return fmt.Sprintf("The runs cannot tell which %s is the %s that will do: %s. They do show that %s is enough.",
			shortPath(r.Path), r.extreme(), r.Undecided, safe.Text)
	case r.Undecided != "":
		return fmt.Sprintf("The runs cannot tell which %s will do: %s.", shortPath(r.Path), r.Undecided)
	case best == nil:
		return fmt.Sprintf("Nothing in the range will do: no %s that was tried gives %s.", shortPath(r.Path), r.goal())
	}
	text := fmt.Sprintf("The %s %s that meets the target is %s.", r.extreme(), shortPath(r.Path), best.Text)
	if r.AtEnd {
		text += " That is the end of the range, so a wider one may do better."
	}
	switch {
	case datasets.Warned(r.Warnings, warn.Unstable):
		return text + " But a queue is overloaded there: see the warning before you rely on it."
	case r.Length.Short || datasets.Warned(r.Warnings, warn.HeavyTail):
		return text + " But the runs may not stand for the long run: see the warning before you rely on it."
	case !r.Of.Scenario.Random():
		return text
	case best.Clears:
		return text + " Its whole " + units.Format(r.Confidence, units.Share) + " interval clears the target too."
	case safe != nil:
		return text + " Its interval does not clear the target; to allow for the noise, take " + safe.Text + "."
	case r.Replications == 1:
		return text + " One replication gives no interval, so the noise is unknown."
	}
	return text + " No interval in the range clears the target: lengthen the run, or add replications."
}

// next suggests a look at the whole range, or at all the metrics of the answer.
func (r Solution) next() []string {
	if best := cmp.Or(r.Best, r.Safe); best != nil {
		return []string{"sweep", r.Of.File, "--vary", r.Path + "=" + best.Text}
	}
	return []string{"sensitivity", r.Of.File, "--metric", r.Targets[0].Metric}
}

// Illustrate draws the figures of a report.
func (r Solution) Illustrate(context.Context, Drawing) (report.Content, error) {
	c := report.Content{Title: "Sizing " + shortPath(r.Path) + " in " + filepath.Base(r.Of.File)}
	for _, target := range r.Targets[:min(len(r.Targets), reportedMetrics)] {
		var trials report.Series
		var texts []string
		for _, trial := range r.nearAnswer() {
			texts, trials.Values = append(texts, trial.Text), append(trials.Values, trial.Value)
			trials.Estimates = append(trials.Estimates, trial.Metrics[target.Metric])
		}
		response := report.Response{
			Setting: settingQuantity(r.Path, texts...), Metric: quantityAt(target.Metric), Confidence: r.Confidence,
			Series: []report.Series{trials}, Target: &target.Bound,
		}
		if r.Best != nil {
			response.Answer = &r.Best.Value
		}
		c.Figures = append(c.Figures, response.Figure())
	}
	return c, nil
}

// nearAnswer leaves out the first wide steps of the search, which would squeeze the rest into a corner.
func (r Solution) nearAnswer() []study.Trial {
	if r.Best == nil {
		return r.Trials
	}
	const fewest = 5
	far := func(t study.Trial) bool { return t.Value < r.Best.Value/2 || t.Value > 2*r.Best.Value }
	near := slices.DeleteFunc(slices.Clone(r.Trials), far)
	if len(near) < fewest {
		return r.Trials
	}
	return near
}
