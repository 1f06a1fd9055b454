package view

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/study"
)

// rangeHeader heads a column of ranges, and rangeMeaning tells them from intervals.
const (
	rangeHeader  = "range next time"
	rangeMeaning = "The range is where the figure should fall, nine times in ten, for another trace as long as the " +
		"one that was fitted: plan by it. The interval only says how exactly the model's own figure was simulated."
	rangeMeaningWithDoubt = "The range is where the figure should fall, nine times in ten, for another trace as long " +
		"as the one that was fitted: plan by it. The interval is for the figure in the long run, over many such traces."
)

// rangeText writes a metric's range, each end in its own unit if they are far apart.
// It is empty if there is none, or if the ends read the same.
func rangeText(ranges simulate.Ranges, figure string, mean float64) string {
	r, ok := ranges[figure]
	info := metric.Of(figure)
	if !ok || math.IsNaN(r[0]+r[1]) || info.TextLike(r[0], mean) == info.TextLike(r[1], mean) {
		return ""
	}
	return info.Interval(mean, threeDigits(r[0]), threeDigits(r[1]))
}

// threeDigits keeps the end of a range from looking more exact than it is.
func threeDigits(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 3, 64), 64) // it reads what it wrote
	return x
}

// rangeSentence says what to expect next time of those figures that have a range. It starts with a space.
func rangeSentence(ranges simulate.Ranges, metrics simulate.Metrics, figures ...string) string {
	var parts []string
	for _, figure := range figures {
		if text := rangeText(ranges, figure, metrics[figure].Mean); text != "" {
			parts = append(parts, "a "+metricNoun(figure)+" of "+text)
		}
	}
	if parts == nil {
		return ""
	}
	return " Next time, expect " + strings.Join(parts, " and ") + "."
}

// showRanges has the ranges of a sweep's points, if any has them.
func (r Sweep) showRanges(page *term.Page) {
	if !r.ranged() {
		return
	}
	page.Heading("The " + rangeHeader)
	r.showTable(page, -1, func(p study.Point, figure string) string {
		if p.Result == nil {
			return ""
		}
		mean := p.Estimate(figure).Mean
		return cmp.Or(rangeText(p.Result.Ranges, figure, mean), metric.Of(figure).Text(mean))
	})
	page.Styled(term.Faint, rangeMeaning)
	page.Blank()
	page.Heading("The model's own figures, with their intervals")
}

func (r Sweep) ranged() bool {
	return slices.ContainsFunc(r.Points, func(p study.Point) bool { return p.Result != nil && p.Result.Ranges != nil })
}

// rangeCells are the two ends of a point's range in a CSV file.
func rangeCells(p study.Point, figure string) (low, high string) {
	if p.Result != nil {
		if r, ok := p.Result.Ranges[figure]; ok {
			return cellNumber(r[0]), cellNumber(r[1])
		}
	}
	return "", ""
}

// rangeAtBest says what the answer of a search is worth for the next trace.
func (r Solution) rangeAtBest() string {
	if r.Best == nil {
		return ""
	}
	var figures []string
	for _, t := range r.Targets {
		figures = append(figures, t.Metric)
	}
	text := rangeSentence(r.Best.Ranges(), r.Best.Metrics, slices.Compact(figures)...)
	if text == "" {
		return ""
	}
	return " That is for the traffic as it was fitted." + text
}

func (r Simulation) explainRanges(page *term.Page) {
	switch {
	case r.Ranges == nil:
	case r.Doubt != nil:
		page.Styled(term.Faint, rangeMeaningWithDoubt)
	default:
		page.Styled(term.Faint, rangeMeaning)
	}
}

// rangeVerdict gives the range of the figure that the verdict starts with, and of any loss.
func (r Simulation) rangeVerdict() string {
	figures := []string{metric.WaitMean}
	if r.Kind == SimulatedLink {
		figures[0] = metric.DelayMeanMs
	}
	if r.Metrics[metric.LossPercent].Mean > 0 {
		figures = append(figures, metric.LossPercent)
	}
	return rangeSentence(r.Ranges, r.Metrics, figures...)
}
