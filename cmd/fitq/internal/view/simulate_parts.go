package view

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
)

// mostSimulatedParts is how many sources or stations a table shows.
const mostSimulatedParts = 30

// A simulatedColumn is a metric in the table of sources or of stations.
type simulatedColumn struct {
	header, metric string
	reach          bool // show how far the interval reaches, in place of the mean
	theory         bool
}

// simulatedParts are the sources or the stations of a result.
type simulatedParts struct {
	kind    string
	names   []string
	metrics map[string]simulate.Metrics
	theory  map[string]map[string]float64
}

// parts returns the sources and the stations, in the scenario's order.
func (r Simulation) parts() (sources, stations simulatedParts) {
	exact := cmp.Or(r.Theory, &simulate.Theory{})
	sources = simulatedParts{kind: "source", metrics: r.Sources, theory: exact.Sources}
	stations = simulatedParts{kind: "station", metrics: r.Stations, theory: exact.Stations}
	for _, source := range r.Scenario.Sources {
		sources.names = append(sources.names, source.Name)
	}
	for _, st := range r.Scenario.Stations {
		stations.names = append(stations.names, st.Name)
	}
	return sources, stations
}

func (r Simulation) showParts(page *term.Page) {
	sources, stations := r.parts()
	links := simulatedParts{kind: "mean delay at", metrics: r.Stations}
	for _, st := range r.Scenario.Stations {
		if st.Capacity+st.Processing+st.Propagation > 0 {
			links.names = append(links.names, st.Name)
		}
	}
	columns := []simulatedColumn{
		{header: "wait", metric: metric.WaitMean},
		{header: "sojourn", metric: metric.SojournMean},
		{header: "± (" + units.Format(r.Confidence, units.Share) + ")", metric: metric.SojournMean, reach: true},
		{header: "theory", metric: metric.SojournMean, theory: true},
		{header: "99th", metric: metric.SojournP99},
		{header: "loss", metric: metric.LossPercent},
		{header: "give up", metric: metric.AbandonPercent},
	}
	columns = append(columns, r.askedColumns()...)
	if len(sources.names) > 1 {
		throughput := simulatedColumn{header: "throughput", metric: metric.Throughput}
		sources.show(page, append(slices.Clone(columns), throughput))
	}
	revisited := r.Stations[stations.names[0]][metric.Arrived].Mean != r.Metrics[metric.Arrived].Mean
	if len(stations.names) > 1 || revisited {
		stations.show(page, append(columns,
			simulatedColumn{header: "present", metric: metric.NumberMean},
			simulatedColumn{header: "busy", metric: metric.Utilization},
		))
	}
	if len(stations.names) > 1 && r.Metrics[metric.ProcessingMean].Mean+r.Metrics[metric.PropagationMean].Mean > 0 {
		links.show(page, []simulatedColumn{
			{header: "processing", metric: metric.ProcessingMean},
			{header: "queueing", metric: metric.WaitMean},
			{header: "transmission", metric: metric.TransmissionMean},
			{header: "service", metric: metric.ServiceMean},
			{header: "propagation", metric: metric.PropagationMean},
		})
	}
}

// askedColumns are for the percentiles and the service level that the run asks for.
func (r Simulation) askedColumns() (columns []simulatedColumn) {
	for _, info := range metric.Among(r.Metrics) {
		if p, ok := metric.ParsePercentile(info.Name); ok && info.Name != metric.SojournP50 &&
			info.Name != metric.SojournP99 {
			columns = append(columns, simulatedColumn{header: p.Of + " p" + p.Number(), metric: info.Name})
		} else if info.Name == metric.ServiceLevelPercent {
			columns = append(columns, simulatedColumn{header: info.Label, metric: info.Name})
		}
	}
	return columns
}

// value is what a column shows of one part, or NaN.
func (p simulatedParts) value(name string, c simulatedColumn) float64 {
	e, known := p.metrics[name][c.metric]
	exact, solved := p.theory[name][c.metric]
	switch {
	case !known || c.theory && !solved:
		return math.NaN()
	case c.theory:
		return exact
	case c.reach:
		return e.High - e.Mean
	}
	return e.Mean
}

// show adds a table, without the columns that have nothing above 0.
func (p simulatedParts) show(page *term.Page, columns []simulatedColumn) {
	shown := p.names[:min(len(p.names), mostSimulatedParts)]
	header, rows := []string{p.kind}, make([][]string, len(shown))
	for i, name := range shown {
		rows[i] = []string{name}
	}
	for _, c := range columns {
		if !slices.ContainsFunc(shown, func(name string) bool { return p.value(name, c) > 0 }) {
			continue
		}
		header = append(header, c.header)
		for i, name := range shown {
			rows[i] = append(rows[i], p.cell(name, c))
		}
	}
	page.Blank()
	page.Table("l"+strings.Repeat("r", len(header)-1), header, rows)
	if more := len(p.names) - len(shown); more > 0 {
		page.Styled(term.Faint, "and "+units.Count(more)+" more, which --json lists")
	}
}

func (p simulatedParts) cell(name string, c simulatedColumn) string {
	x := p.value(name, c)
	if c.reach {
		return units.Format(math.Round(1000*x/p.metrics[name][c.metric].Mean)/1000, units.Share)
	}
	return metric.Of(c.metric).Text(x)
}
