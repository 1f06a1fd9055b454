package cli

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

// mostParts is how many sources or stations a table shows.
const mostParts = 30

// A partColumn is a metric in the table of sources or of stations.
type partColumn struct {
	header, figure string
	reach          bool // show how far the interval reaches, in place of the mean
	theory         bool
}

// parts are the sources or the stations of a result.
type parts struct {
	kind    string
	names   []string
	metrics map[string]simulate.Metrics
	theory  map[string]map[string]float64
}

func (r simulateResult) showParts(page *term.Page) {
	exact := cmp.Or(r.Theory, &simulate.Theory{})
	sources, stations := parts{"source", nil, r.Sources, exact.Sources}, parts{"station", nil, r.Stations, exact.Stations}
	links := parts{"mean delay at", nil, r.Stations, nil}
	for _, source := range r.scenario.Sources {
		sources.names = append(sources.names, source.Name)
	}
	for _, st := range r.scenario.Stations {
		if stations.names = append(stations.names, st.Name); st.Capacity+st.Processing+st.Propagation > 0 {
			links.names = append(links.names, st.Name)
		}
	}
	columns := []partColumn{
		{header: "wait", figure: "wait_mean"},
		{header: "sojourn", figure: "sojourn_mean"},
		{header: "± (" + units.Format(r.Confidence, units.Share) + ")", figure: "sojourn_mean", reach: true},
		{header: "theory", figure: "sojourn_mean", theory: true},
		{header: "99th", figure: "sojourn_p99"},
		{header: "loss", figure: "loss_percent"},
		{header: "give up", figure: "abandon_percent"},
	}
	if len(sources.names) > 1 {
		sources.Show(page, append(slices.Clone(columns), partColumn{header: "throughput", figure: "throughput"}))
	}
	if len(stations.names) > 1 || r.Stations[stations.names[0]]["arrived"].Mean != r.Metrics["arrived"].Mean {
		stations.Show(page, append(columns, partColumn{header: "present", figure: "number_mean"}, partColumn{header: "busy", figure: "utilization"}))
	}
	if len(stations.names) > 1 && r.Metrics["processing_mean"].Mean+r.Metrics["propagation_mean"].Mean > 0 {
		links.Show(page, []partColumn{
			{header: "processing", figure: "processing_mean"},
			{header: "queueing", figure: "wait_mean"},
			{header: "transmission", figure: "transmission_mean"},
			{header: "service", figure: "service_mean"},
			{header: "propagation", figure: "propagation_mean"},
		})
	}
}

// value is what a column shows of one part, or NaN.
func (p parts) value(name string, c partColumn) float64 {
	e, known := p.metrics[name][c.figure]
	exact, solved := p.theory[name][c.figure]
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
func (p parts) Show(page *term.Page, columns []partColumn) {
	shown := p.names[:min(len(p.names), mostParts)]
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

func (p parts) cell(name string, c partColumn) string {
	x := p.value(name, c)
	if c.reach {
		return units.Format(math.Round(1000*x/p.metrics[name][c.figure].Mean)/1000, units.Share)
	}
	return metric.Of(c.figure).Text(x)
}
