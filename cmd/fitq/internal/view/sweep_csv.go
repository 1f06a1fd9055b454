package view

import (
	"encoding/csv"
	"io"
	"maps"
	"slices"

	"github.com/gocarina/gocsv"

	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/study"
)

// A sweepRow is one metric at one point.
type sweepRow struct {
	Point          int    `csv:"point"`
	Metric         string `csv:"metric"`
	Mean           string `csv:"mean"`
	Low            string `csv:"low"`
	High           string `csv:"high"`
	Difference     string `csv:"difference"`
	DifferenceLow  string `csv:"difference_low"`
	DifferenceHigh string `csv:"difference_high"`
	RangeLow       string `csv:"range_low"`
	RangeHigh      string `csv:"range_high"`
}

// A sweepWriter puts a cell for each axis after the first of every row. gocsv takes
// its columns from a struct's fields, and the axes are known only at run time.
type sweepWriter struct {
	*csv.Writer
	axes   []string
	ranged bool // or else the last two cells are left off
}

func (w sweepWriter) Write(row []string) error {
	if !w.ranged {
		row = row[:len(row)-2]
	}
	return w.Writer.Write(slices.Concat(row[:1], w.axes, row[1:]))
}

// WriteCSV writes a row for each point and metric.
func (r Sweep) WriteCSV(w io.Writer) error {
	out := sweepWriter{csv.NewWriter(w), make([]string, len(r.Axes)), r.ranged()}
	for a, axis := range r.Axes {
		out.axes[a] = cellText(axis.Path)
	}
	if err := gocsv.MarshalCSV([]sweepRow{}, out); err != nil { // the header alone
		return err
	}
	endToEnd := r.AllMetrics()
	for i, p := range r.Points {
		for a, setting := range p.Settings {
			out.axes[a] = settingCell(setting)
		}
		names := r.Metrics
		if len(names) == 0 {
			names = slices.Concat(endToEnd, sweepPartMetrics(p.Result))
		}
		if err := gocsv.MarshalCSVWithoutHeaders(r.rows(i, names), out); err != nil {
			return err
		}
	}
	return nil
}

func (r Sweep) rows(point int, names []string) []sweepRow {
	rows, p := make([]sweepRow, len(names)), r.Points[point]
	for i, name := range names {
		e, d := p.Estimate(name), r.difference(p, name)
		rows[i] = sweepRow{
			Point: point + 1, Metric: name, Mean: cellNumber(e.Mean), Low: cellNumber(e.Low), High: cellNumber(e.High),
			Difference: cellNumber(d.Mean), DifferenceLow: cellNumber(d.Low), DifferenceHigh: cellNumber(d.High),
		}
		rows[i].RangeLow, rows[i].RangeHigh = rangeCells(p, name)
	}
	return rows
}

// settingCell is a number in seconds, bytes or bit/s if it can be, and otherwise the setting's text.
func settingCell(s study.Setting) string {
	if x, ok := s.Number(); ok {
		return cellNumber(x)
	}
	return cellText(s.Text)
}

// sweepPartMetrics names the metrics of the sources and the stations. A lone one would only repeat the whole.
func sweepPartMetrics(result *simulate.Result) (names []string) {
	if result == nil {
		return nil
	}
	add := func(kind string, parts map[string]simulate.Metrics) {
		if len(parts) < 2 {
			return
		}
		for _, part := range slices.Sorted(maps.Keys(parts)) {
			for _, name := range slices.Sorted(maps.Keys(parts[part])) {
				names = append(names, kind+part+"."+name)
			}
		}
	}
	add("sources.", result.Sources)
	add("stations.", result.Stations)
	return names
}
