package cli

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/study"
)

type sweepResult struct {
	Points []sweepPoint `json:"points"`
	// Baseline is the point that the differences are from, counting from 1.
	Baseline int `json:"baseline"`
	studied

	grid       *study.Grid
	asked      []string // the metrics that --metric named
	shown      []string // those, or else the ones that matter here
	compareAll bool     // show the differences, however many points there are
}

type sweepPoint struct {
	Settings map[string]settingValue `json:"settings"`
	// Metrics are from end to end, with any others that --metric named.
	Metrics simulate.Metrics `json:"metrics"`
	// Difference is each of those less the baseline's, with its paired interval.
	Difference   simulate.Metrics            `json:"difference"`
	Sources      map[string]simulate.Metrics `json:"sources"`
	Stations     map[string]simulate.Metrics `json:"stations"`
	Replications int                         `json:"replications"`
}

// A settingValue is a number in seconds, bytes or bit/s if it can be, and otherwise its text.
type settingValue struct{ study.Setting }

func (v settingValue) MarshalJSON() ([]byte, error) {
	if x, ok := v.Number(); ok {
		return json.Marshal(x)
	}
	return json.Marshal(strings.ToValidUTF8(v.Text, "\uFFFD"))
}

func (v settingValue) cell() string {
	if x, ok := v.Number(); ok {
		return cellNumber(x)
	}
	return cellText(v.Text)
}

func newSweepResult(about studied, grid *study.Grid, asked []string, baseline int) *sweepResult {
	r := &sweepResult{Baseline: baseline, studied: about, grid: grid, asked: asked, shown: asked}
	names := simulate.Metrics{}
	for _, p := range grid.Points {
		if p.Result != nil {
			maps.Copy(names, p.Result.Metrics)
		}
	}
	metrics := slices.AppendSeq(slices.Clone(asked), maps.Keys(names))
	for _, p := range grid.Points {
		point := sweepPoint{Settings: map[string]settingValue{}, Metrics: simulate.Metrics{}, Difference: simulate.Metrics{}}
		for _, setting := range p.Settings {
			point.Settings[setting.Path] = settingValue{setting}
		}
		for _, figure := range metrics {
			point.Metrics[figure], point.Difference[figure] = p.Estimate(figure), p.Minus(grid.Points[baseline-1], figure)
		}
		if p.Result != nil {
			point.Sources, point.Stations, point.Replications = p.Result.Sources, p.Result.Stations, p.Result.Replications
		}
		r.Points = append(r.Points, point)
	}
	if len(asked) == 0 {
		r.shown = r.usualMetrics()
	}
	return r
}

// usualMetrics are the delays, and the first few others that are not 0 throughout.
func (r *sweepResult) usualMetrics() []string {
	others := slices.DeleteFunc([]string{"loss_percent", "abandon_percent", "utilization", "wait_mean"}, func(figure string) bool {
		return !slices.ContainsFunc(r.Points, func(p sweepPoint) bool { return p.Metrics[figure].Mean > 0 })
	})
	room := 2
	if len(r.grid.Axes) > 1 {
		room = 1
	}
	return append([]string{"sojourn_mean", "sojourn_p99"}, others[:min(room, len(others))]...)
}

// mostCompared is the most points whose differences are shown unasked.
const mostCompared = 12

func (r *sweepResult) Show(page *term.Page) {
	r.begin(page, fmt.Sprintf("A sweep of %s over %s", r.file, counted(len(r.Points), "point")), "point")
	r.showTable(page, -1, func(p sweepPoint, figure string) string { return plusMinus(figure, p.Metrics[figure]) })
	if n := len(r.Points); n > 1 && (r.compareAll || n <= mostCompared) {
		page.Blank()
		page.Heading(fmt.Sprintf("The difference from point %d, replication by replication", r.Baseline))
		r.showTable(page, r.Baseline-1, func(p sweepPoint, figure string) string {
			return signed(plusMinus(figure, p.Difference[figure]), p.Difference[figure].Mean)
		})
	}
	page.Blank()
	page.Verdict(r.verdict())
	page.Next(r.next()...)
}

// showTable has a row for each point but the one to skip. Metrics that do not fit beside each other go in further tables.
func (r *sweepResult) showTable(page *term.Page, skip int, cell func(p sweepPoint, figure string) string) {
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
	for a, axis := range r.grid.Axes {
		cells, width := column(shortPath(axis.Path), func(i int) string { return r.grid.Points[i].Settings[a].Text })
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
	for _, figure := range r.shown {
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

// plusMinus writes an estimate with the reach of its interval, to two digits and in the unit of its mean: "2.521 ± 0.013 ms".
func plusMinus(figure string, e simulate.Estimate) string {
	style := metric.Of(figure)
	unit := units.Best(e.Mean*style.Factor, style.Dimension)
	reach := unit.FromBase((e.High - e.Mean) * style.Factor)
	if !(reach > 0) {
		return metric.Of(figure).Text(e.Mean)
	}
	return units.Number(unit.FromBase(e.Mean*style.Factor)) + " ± " + unit.Format(unit.ToBase(twoDigits(reach))) + style.Suffix
}

// extremes returns the points at which a metric is least and greatest, or −1 if none has it.
func (r *sweepResult) extremes(figure string) (least, most int) {
	least, most = -1, -1
	for i, p := range r.Points {
		if x := p.Metrics[figure].Mean; !math.IsNaN(x) {
			if least < 0 || x < r.Points[least].Metrics[figure].Mean {
				least = i
			}
			if most < 0 || x > r.Points[most].Metrics[figure].Mean {
				most = i
			}
		}
	}
	return least, most
}

// metricNoun is metricTitle as it stands after "the": a count is labelled only by what became of those counted.
func metricNoun(figure string) string {
	if slices.Contains([]string{"arrived", "completed", "lost", "abandoned", "in_system"}, metric.Of(figure).Name) {
		return "number " + strings.Replace(metricTitle(figure), "gave up", "who gave up", 1)
	}
	return metricTitle(figure)
}

func (r *sweepResult) verdict() string {
	figure := r.shown[0]
	least, most := r.extremes(figure)
	at := func(i int) string { return metric.Of(figure).Text(r.Points[i].Metrics[figure].Mean) }
	switch {
	case least < 0:
		return "No point gave a figure for the " + metricNoun(figure) + "."
	case least == most:
		return fmt.Sprintf("The %s is %s.", metricNoun(figure), at(least))
	}
	text := fmt.Sprintf("The %s runs from %s (%s) to %s (%s)", metricNoun(figure), at(least), r.pointName(least, -1), at(most), r.pointName(most, -1))
	if r.grid.Points[most].Minus(r.grid.Points[least], figure).Low <= 0 {
		return text + ", a difference that is within the noise."
	}
	return text + "."
}

// next suggests sizing along a lone axis of numbers, with a target that some of its points meet.
func (r *sweepResult) next() []string {
	figure, axis := r.shown[0], r.grid.Axes[0]
	ends := axis.Path + "=" + axis.Values[0] + ".." + axis.Values[len(axis.Values)-1]
	least, most := r.extremes(figure)
	if _, err := study.ParseRange(ends); err != nil || len(r.grid.Axes) > 1 || least == most {
		return []string{"sensitivity", r.file, "--metric", figure}
	}
	low, high := r.Points[least].Metrics[figure].Mean, r.Points[most].Metrics[figure].Mean
	bound := min((low+high)/2, cmp.Or(2*low, high/10))
	return []string{"solve", r.file, "--vary", ends, "--target", figure + "<" + cellNumber(twoDigits(bound))}
}

func twoDigits(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 2, 64), 64) // it reads what it wrote
	return x
}

// writeCSV writes a row for each point and metric. A sweep has a column for each axis, so no struct can give the schema.
func (r *sweepResult) writeCSV(w io.Writer) error {
	header := []string{"point"}
	for _, axis := range r.grid.Axes {
		header = append(header, cellText(axis.Path))
	}
	out := csv.NewWriter(w)
	err := out.Write(append(header, "metric", "mean", "low", "high", "difference", "difference_low", "difference_high"))
	for i := 0; i < len(r.Points) && err == nil; i++ {
		keys, p := []string{strconv.Itoa(i + 1)}, r.grid.Points[i]
		for _, setting := range p.Settings {
			keys = append(keys, settingValue{setting}.cell())
		}
		for _, figure := range r.exported(r.Points[i]) {
			row := append(slices.Clone(keys), figure)
			for _, e := range []simulate.Estimate{p.Estimate(figure), p.Minus(r.grid.Points[r.Baseline-1], figure)} {
				row = append(row, cellNumber(e.Mean), cellNumber(e.Low), cellNumber(e.High))
			}
			err = out.Write(row) // its errors persist
		}
	}
	out.Flush()
	return out.Error()
}

// exported lists the metrics that were asked for, or else all of a point's. A lone source or station would only repeat the whole.
func (r *sweepResult) exported(p sweepPoint) []string {
	if len(r.asked) > 0 {
		return r.asked
	}
	names := slices.Sorted(maps.Keys(p.Metrics))
	add := func(kind string, parts map[string]simulate.Metrics) {
		for _, part := range slices.Sorted(maps.Keys(parts)) {
			for _, name := range slices.Sorted(maps.Keys(parts[part])) {
				names = append(names, kind+part+"."+name)
			}
		}
	}
	if len(p.Sources) > 1 {
		add("sources.", p.Sources)
	}
	if len(p.Stations) > 1 {
		add("stations.", p.Stations)
	}
	return names
}
