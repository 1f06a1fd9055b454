package cli

import (
	"context"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/report"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/study"
)

// reportedMetrics is how many of a study's metrics get a figure.
const reportedMetrics = 12

// quantityAt is quantityOf, named with the source or station that the metric is of.
func quantityAt(metric string) report.Quantity {
	q := quantityOf(metric)
	q.Name = metricTitle(metric)
	return q
}

// settingQuantity says how to put a path's values on an axis, going by the units that they were written in, or else by its key.
func settingQuantity(path string, texts ...string) report.Quantity {
	byKey := map[string]units.Dimension{
		".capacity": units.BitRate, ".buffer": units.Size, ".processing": units.Time, ".propagation": units.Time, ".duration": units.Time, ".warmup": units.Time,
	}
	q := report.Quantity{Name: shortPath(path), Dimension: byKey[filepath.Ext(path)], Factor: 1}
	for _, text := range texts {
		if _, dimension, err := units.Quantity(text); err == nil && dimension != units.Plain {
			q.Dimension = dimension
		}
	}
	return q
}

func (r *sweepResult) Illustrate(context.Context, view.Drawing) (report.Content, error) {
	c, along := report.Content{Title: "Sweep of " + filepath.Base(r.file)}, r.numericAxis()
	for _, metric := range r.shown[:min(len(r.shown), reportedMetrics)] {
		if along >= 0 {
			c.Figures = append(c.Figures, r.response(metric, along).Figure())
		} else {
			c.Figures = append(c.Figures, r.comparison(metric, func(p sweepPoint) simulate.Metrics { return p.Metrics }).Figure())
		}
	}
	if along < 0 && len(r.Points) > 1 {
		differences := r.comparison(r.shown[0], func(p sweepPoint) simulate.Metrics { return p.Difference })
		differences.Title, differences.Name = differences.Title+", less that of "+r.pointName(r.Baseline-1, -1), "difference"
		c.Figures = append(c.Figures, differences.Figure())
	}
	return c, nil
}

// numericAxis is the longest axis of two or more numbers, or −1.
func (r *sweepResult) numericAxis() int {
	best, most := -1, 1
	for i, axis := range r.grid.Axes {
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
func (r *sweepResult) pointName(point, except int) string {
	var words []string
	for i, setting := range r.grid.Points[point].Settings {
		if _, isNumber := setting.Number(); i != except && isNumber {
			words = append(words, strings.TrimPrefix(filepath.Ext(setting.Path), ".")+" "+setting.Text)
		} else if i != except {
			words = append(words, setting.Text)
		}
	}
	return strings.Join(words, ", ")
}

func (r *sweepResult) response(metric string, along int) report.Response {
	axis := r.grid.Axes[along]
	response := report.Response{Setting: settingQuantity(axis.Path, axis.Values...), Metric: quantityAt(metric), Confidence: r.Confidence}
	places := map[string]int{}
	for i, p := range r.grid.Points {
		name := r.pointName(i, along)
		if _, known := places[name]; !known {
			places[name], response.Series = len(response.Series), append(response.Series, report.Series{Name: name})
		}
		series := &response.Series[places[name]]
		x, _ := p.Settings[along].Number()
		series.Values, series.Estimates = append(series.Values, x), append(series.Estimates, r.Points[i].Metrics[metric])
	}
	return response
}

func (r *sweepResult) comparison(metric string, of func(sweepPoint) simulate.Metrics) report.Comparison {
	c := report.Comparison{Title: report.Capital(metricTitle(metric)), Quantity: quantityAt(metric), Confidence: r.Confidence}
	for i, p := range r.Points {
		c.Rows = append(c.Rows, report.Row{Name: r.pointName(i, -1), Estimate: of(p)[metric], Theory: math.NaN()})
	}
	return c
}

func (r *sensitivityResult) Illustrate(context.Context, view.Drawing) (report.Content, error) {
	var inputs, swaps []report.Row
	for _, in := range r.Inputs {
		inputs = append(inputs, report.Row{Name: shortPath(in.Input), Estimate: in.Change})
	}
	for _, swap := range r.Alternatives {
		family, _, _ := strings.Cut(swap.Model, "(")
		swaps = append(swaps, report.Row{Name: shortPath(swap.Input) + ": " + family, Estimate: swap.Change})
	}
	metric := metricTitle(r.Metric)
	c := report.Content{Title: "Sensitivity of " + filepath.Base(r.file)}
	c.Figures = []report.Figure{report.Tornado("What moves the "+metric,
		"Each input alone is changed by "+percentChange(r.Change)+". The longest bars are the inputs to measure with the most care.", metric, r.Change/2, inputs)}
	if swaps != nil {
		c.Figures = append(c.Figures, report.Tornado("With other models of the same data",
			"Each input alone is replaced by another family, or by its empirical model.", metric, r.Change, swaps))
	}
	return c, nil
}

func (r *solveResult) Illustrate(context.Context, view.Drawing) (report.Content, error) {
	c := report.Content{Title: "Sizing " + shortPath(r.Path) + " in " + filepath.Base(r.file)}
	for _, target := range r.targets[:min(len(r.targets), reportedMetrics)] {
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
		if !math.IsNaN(r.Value) {
			response.Answer = &r.Value
		}
		c.Figures = append(c.Figures, response.Figure())
	}
	return c, nil
}

// nearAnswer leaves out the first wide steps of the search, which would squeeze the rest into a corner.
func (r *solveResult) nearAnswer() []study.Trial {
	near := slices.DeleteFunc(slices.Clone(r.Trials), func(t study.Trial) bool { return t.Value < r.Value/2 || t.Value > 2*r.Value })
	if len(near) < 5 {
		return r.Trials
	}
	return near
}
