package view

import (
	"context"
	"math"
	"path/filepath"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/report"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/study"
)

// Illustrate draws the figures of a report.
func (r Sweep) Illustrate(context.Context, Drawing) (report.Content, error) {
	c, along := report.Content{Title: "Sweep of " + filepath.Base(r.Of.File)}, r.numericAxis()
	shown := r.MainMetrics()
	for _, metric := range shown[:min(len(shown), reportedMetrics)] {
		if along >= 0 {
			c.Figures = append(c.Figures, r.response(metric, along).Figure())
		} else {
			c.Figures = append(c.Figures, r.comparison(metric, study.Point.Estimate).Figure())
		}
	}
	if along < 0 && len(r.Points) > 1 {
		differences := r.comparison(shown[0], r.difference)
		differences.Title += ", less that of " + r.pointName(r.Baseline-1, -1)
		differences.Name = "difference"
		c.Figures = append(c.Figures, differences.Figure())
	}
	return c, nil
}

// numericAxis is the longest axis of two or more numbers, or −1.
func (r Sweep) numericAxis() int {
	best, most := -1, 1
	for i, axis := range r.Axes {
		numeric := true
		for _, text := range axis.Values {
			x, isNumber := study.Setting{Text: text}.Number()
			numeric = numeric && isNumber && !math.IsInf(x, 0)
		}
		if numeric && len(axis.Values) > most {
			best, most = i, len(axis.Values)
		}
	}
	return best
}

// pointName gives a point's settings, but for one axis. A number means nothing without its key, while a word does.
func (r Sweep) pointName(point, except int) string {
	var words []string
	for i, setting := range r.Points[point].Settings {
		if _, isNumber := setting.Number(); i != except && isNumber {
			words = append(words, strings.TrimPrefix(filepath.Ext(setting.Path), ".")+" "+setting.Text)
		} else if i != except {
			words = append(words, setting.Text)
		}
	}
	return strings.Join(words, ", ")
}

func (r Sweep) response(metric string, along int) report.Response {
	axis := r.Axes[along]
	response := report.Response{
		Setting: settingQuantity(axis.Path, axis.Values...), Metric: quantityAt(metric), Confidence: r.Confidence,
	}
	places := map[string]int{}
	for i, p := range r.Points {
		name := r.pointName(i, along)
		if _, known := places[name]; !known {
			places[name], response.Series = len(response.Series), append(response.Series, report.Series{Name: name})
		}
		series := &response.Series[places[name]]
		x, _ := p.Settings[along].Number()
		series.Values, series.Estimates = append(series.Values, x), append(series.Estimates, p.Estimate(metric))
	}
	return response
}

func (r Sweep) comparison(metric string, of func(study.Point, string) simulate.Estimate) report.Comparison {
	c := report.Comparison{
		Title: report.Capital(metricTitle(metric)), Quantity: quantityAt(metric), Confidence: r.Confidence,
	}
	for i, p := range r.Points {
		c.Rows = append(c.Rows, report.Row{Name: r.pointName(i, -1), Estimate: of(p, metric), Theory: math.NaN()})
	}
	return c
}
