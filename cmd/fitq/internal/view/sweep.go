package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/study"
)

// A Sweep shows a grid, whose JSON is its own.
type Sweep struct {
	*study.Grid
	Of Studied
	// CompareAll shows the differences from the baseline, however many points there are.
	CompareAll bool
}

// AllWarnings returns the warnings.
func (r Sweep) AllWarnings() []datasets.Warning { return r.Warnings }

// difference is a metric at p, less that at the baseline.
func (r Sweep) difference(p study.Point, figure string) simulate.Estimate {
	return p.Minus(r.Points[r.Baseline-1], figure)
}

// mostCompared is the most points whose differences are shown unasked.
const mostCompared = 12

// Show lays the result out for people.
func (r Sweep) Show(page *term.Page) {
	heading := fmt.Sprintf("A sweep of %s over %s", r.Of.File, Counted(len(r.Points), "point"))
	r.Of.begin(page, heading, studyRuns{"Each point", r.Length, r.Replications, r.Seed, r.Confidence})
	r.showRanges(page)
	r.showTable(page, -1, func(p study.Point, figure string) string { return plusMinus(figure, p.Estimate(figure)) })
	if n := len(r.Points); n > 1 && (r.CompareAll || n <= mostCompared) {
		page.Blank()
		page.Heading(fmt.Sprintf("The difference from point %d, replication by replication", r.Baseline))
		r.showTable(page, r.Baseline-1, func(p study.Point, figure string) string {
			d := r.difference(p, figure)
			return withSign(plusMinus(figure, d), d.Mean)
		})
	}
	page.Blank()
	page.Verdict(r.verdict())
	page.Next(append(r.next(), studyFlags(r.Of.Scenario.Run)...)...)
}

// showTable has a row for each point but the one to skip.
// Metrics that do not fit beside each other go in further tables.
func (r Sweep) showTable(page *term.Page, skip int, cell func(p study.Point, figure string) string) {
	column := func(header string, cell func(i int) string) (cells []string, width int) {
		cells, width = []string{header}, len([]rune(header))
		for i := range r.Points {
			if i != skip {
				cells = append(cells, cell(i))
				width = max(width, len([]rune(cells[len(cells)-1])))
			}
		}
		return cells, width + 2
	}
	numbers, keyWidth := column("", func(i int) string { return strconv.Itoa(i + 1) })
	keys, align := [][]string{numbers}, "r"
	for a, axis := range r.Axes {
		cells, width := column(shortPath(axis.Path), func(i int) string { return r.Points[i].Settings[a].Text })
		keys, keyWidth, align = append(keys, cells), keyWidth+width, align+"l"
	}
	columns, used := slices.Clone(keys), keyWidth
	flush := func() {
		rows := make([][]string, len(numbers))
		for _, cells := range columns {
			for i := range rows {
				rows[i] = append(rows[i], cells[i])
			}
		}
		page.Table(align+strings.Repeat("r", len(columns)-len(keys)), rows[0], rows[1:])
	}
	for _, figure := range r.MainMetrics() {
		cells, width := column(metricTitle(figure), func(i int) string { return cell(r.Points[i], figure) })
		if used+width > term.Width && len(columns) > len(keys) {
			flush()
			page.Blank()
			columns, used = slices.Clone(keys), keyWidth
		}
		columns, used = append(columns, cells), used+width
	}
	flush()
}

// metricNoun is metricTitle as it stands after "the": a count is labelled only by what became of those counted.
func metricNoun(figure string) string {
	counts := []string{metric.Arrived, metric.Completed, metric.Lost, metric.Abandoned, metric.InSystem}
	if slices.Contains(counts, metric.Of(figure).Name) {
		return "number " + strings.Replace(metricTitle(figure), "gave up", "who gave up", 1)
	}
	return metricTitle(figure)
}

func (r Sweep) verdict() string {
	figure := r.MainMetrics()[0]
	least, most := r.Extremes(figure)
	at := func(i int) string { return metric.Of(figure).Text(r.Points[i].Estimate(figure).Mean) }
	switch {
	case least < 0:
		return "No point gave a figure for the " + metricNoun(figure) + "."
	case least == most:
		return fmt.Sprintf("The %s is %s.", metricNoun(figure), at(least))
	}
	text := fmt.Sprintf("The %s runs from %s (%s) to %s (%s)",
		metricNoun(figure), at(least), r.pointName(least, -1), at(most), r.pointName(most, -1))
	if r.Points[most].Minus(r.Points[least], figure).Low <= 0 {
		return text + ", a difference that is within the noise."
	}
	return text + "."
}

// next suggests sizing along a lone axis of numbers, with a target that some of its points meet.
func (r Sweep) next() []string {
	figure, axis := r.MainMetrics()[0], r.Axes[0]
	ends := axis.Path + "=" + axis.Values[0] + ".." + axis.Values[len(axis.Values)-1]
	least, most := r.Extremes(figure)
	if _, err := study.ParseRange(ends); err != nil || len(r.Axes) > 1 || least == most {
		return []string{"sensitivity", r.Of.File, "--metric", figure}
	}
	low, high := r.Points[least].Estimate(figure).Mean, r.Points[most].Estimate(figure).Mean
	bound := "<" + cellNumber(twoDigits(min((low+high)/2, cmp.Or(2*low, high/10))))
	if strings.HasSuffix(figure, metric.ServiceLevelPercent) { // of which more is better
		bound = ">" + cellNumber(math.Floor((low+high)/2))
	}
	return []string{"solve", r.Of.File, "--vary", ends, "--target", figure + bound}
}
