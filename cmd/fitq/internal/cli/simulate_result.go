package cli

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/jsonform"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
)

type simulationKind int

const (
	ofLink simulationKind = iota
	ofQueue
	ofScenario
)

type simulateResult struct {
	*simulate.Result
	// Loads is the offered load of each station.
	Loads    map[string]float64 `json:"loads"`
	Capacity float64            `json:"capacity,omitzero"` // of a lone link, in bit/s
	Inputs   []string           `json:"inputs"`
	Doubt    *inputDoubt        `json:"input_uncertainty,omitzero"`

	kind     simulationKind
	scenario *simulate.Scenario
	file     string // the scenario's, if it has one
	args     []string
}

func (r *simulateResult) complete(s *simulate.Scenario, result *simulate.Result, m *models, args []string) (err error) {
	switch r.kind {
	case ofLink:
		result, r.Capacity = result.Link(), s.Stations[0].Capacity
	case ofQueue:
		result.Sources, result.Stations = nil, nil
	}
	result.Warnings = slices.Concat(m.warnings, result.Warnings)
	r.Result, r.scenario, r.Inputs, r.args = result, s, m.notes, args
	r.Loads, err = s.Loads()
	return err
}

func (r simulateResult) AllWarnings() []datasets.Warning { return r.Warnings }

// A metricRow is a line of the main table.
type metricRow struct {
	metric.Info
	simulate.Estimate
	theory float64 // NaN if there is none
}

// bounds writes the interval, unless its ends read the same. No metric is negative, so it starts at 0 or above.
func (row metricRow) bounds() string {
	if row.TextLike(row.Low, row.Mean) == row.TextLike(row.High, row.Mean) {
		return ""
	}
	return row.Interval(row.Mean, max(0, row.Low), row.High)
}

// rows lists the metrics from end to end, but for those that are 0 only because the scenario has no such thing.
func (r simulateResult) rows() []metricRow {
	var rows []metricRow
	for _, style := range metric.All() {
		e, ok := r.Metrics[style.Name]
		optional := strings.Fields("processing_mean propagation_mean abandon_percent lost abandoned in_system")
		if !ok || e.Mean == 0 && slices.Contains(optional, style.Name) || math.IsNaN(e.Mean) && style.Name == "utilization" {
			continue
		}
		row := metricRow{style, e, math.NaN()}
		if r.Theory != nil {
			if x, ok := r.Theory.Metrics[style.Name]; ok {
				row.theory = x
			}
		}
		rows = append(rows, row)
	}
	return rows
}

func (r simulateResult) Show(page *term.Page) {
	for _, note := range r.Inputs {
		page.Styled(term.Faint, note)
	}
	page.Heading(r.subject())
	page.Text(r.method())
	page.Blank()
	r.showMetrics(page)
	if r.kind == ofScenario {
		r.showParts(page)
	}
	r.Doubt.Show(page)
	page.Blank()
	page.Verdict(r.verdict())
	page.Next(r.next()...)
}

func (r simulateResult) subject() string {
	st := r.scenario.Stations[0]
	load := ""
	if x := r.Loads[st.Name]; x <= math.MaxFloat64 { // a trace of one instant has no rate
		load = ", at a load of " + units.Number(x)
	}
	switch {
	case r.kind == ofScenario:
		return fmt.Sprintf("%s: %s and %s", r.file, counted(len(r.scenario.Sources), "source"), counted(len(r.scenario.Stations), "station"))
	case r.kind == ofLink && st.Buffer == nil:
		return "A link of " + units.Format(st.Capacity, units.BitRate) + " with an unlimited buffer" + load
	case r.kind == ofLink:
		return "A link of " + units.Format(st.Capacity, units.BitRate) + " with a buffer of " + units.Format(*st.Buffer, units.Size) + load
	case st.Servers == simulate.Unlimited:
		return "A queue with unlimited servers"
	case st.Limit > 0:
		load = " and room for " + units.Count(st.Limit) + load
	}
	return fmt.Sprintf("A queue (%s) with %s%s", cmp.Or(st.Discipline, "fcfs"), counted(max(1, st.Servers), "server"), load)
}

func counted[N int | int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return units.Count(n) + " " + noun + "s"
}

func (r simulateResult) noun() string {
	if _, onLinks := r.Metrics["throughput_mbps"]; onLinks {
		return "packet"
	}
	return "customer"
}

func replays(source simulate.Source) bool {
	_, ends := generate.Length(cmp.Or(source.Traffic, source.Arrivals).Model.Traffic)
	return ends
}

func (r simulateResult) method() string {
	text := counted(r.Replications, "replication")
	switch run := r.scenario.Run; {
	case run.Duration > 0:
		text += " of " + units.Format(run.Duration, units.Time)
	case run.Customers > 0:
		text += " of " + counted(run.Customers, r.noun())
	case slices.ContainsFunc(r.scenario.Sources, replays):
		text += " of the whole trace"
	default:
		text += " of " + counted(simulate.DefaultCustomers, r.noun())
	}
	if r.Batches > 0 {
		text += " in " + units.Count(r.Batches) + " batches"
	}
	if r.scenario.Run.AutoWarmup {
		text += ", with a warm-up of " + units.Format(r.Warmup, units.Time) + " found by MSER-5"
	} else if r.Warmup > 0 {
		text += ", with a warm-up of " + units.Format(r.Warmup, units.Time)
	}
	if !r.scenario.Random() {
		return text + "; nothing is random."
	}
	return fmt.Sprintf("%s; seed %d.", text, r.Seed)
}

func (r simulateResult) showMetrics(page *term.Page) {
	header := []string{"", "value"}
	withIntervals := r.Replications > 1 || r.Batches > 1
	if withIntervals {
		header = []string{"", "mean", units.Format(r.Confidence, units.Share) + " interval"}
	}
	if r.Theory != nil {
		header = append(header, map[bool]string{false: "theory", true: "approximation"}[r.Theory.Approximate])
	}
	var table [][]string
	for _, row := range r.rows() {
		cells := []string{row.Label, row.TextLike(row.Mean, row.Mean)}
		if withIntervals {
			cells = append(cells, row.bounds())
		}
		if !math.IsNaN(row.theory) {
			cells = append(cells, row.TextLike(row.theory, cmp.Or(row.Mean, row.theory)))
		}
		table = append(table, cells)
	}
	page.Table("l"+strings.Repeat("r", len(header)-1), header, table)
	if t := r.Theory; t != nil {
		page.Styled(term.Faint, fmt.Sprintf("The %s is for the long run: %s (%s).", header[len(header)-1], t.Model, t.Method))
	}
}

func (r simulateResult) verdict() string {
	of := func(figure string) string { return metric.Of(figure).Text(r.Metrics[figure].Mean) }
	var text string
	switch {
	case math.IsNaN(r.Metrics["sojourn_mean"].Mean + r.Metrics["delay_mean_ms"].Mean):
		return "No " + r.noun() + " got through while the run was measured."
	case r.kind == ofLink:
		text = fmt.Sprintf("A packet takes %s on average, and 99%% take at most %s", of("delay_mean_ms"), of("delay_p99_ms"))
	default:
		text = fmt.Sprintf("On average a %s waits %s and is through in %s; 99%% are through in %s", r.noun(), of("wait_mean"), of("sojourn_mean"), of("sojourn_p99"))
	}
	if r.Metrics["loss_percent"].Mean > 0 {
		text += "; " + of("loss_percent") + " are lost"
	}
	if r.Metrics["abandon_percent"].Mean > 0 {
		text += "; " + of("abandon_percent") + " give up"
	}
	if slices.ContainsFunc(r.Warnings, func(w datasets.Warning) bool { return w.Code == "unstable" }) {
		return "It is overloaded. " + text + "."
	}
	return text + "."
}

// next suggests saving a scenario, or else a study of it.
func (r simulateResult) next() []string {
	switch {
	case r.file == "":
		return append(slices.Clone(r.args), "--save-scenario", r.scenario.Stations[0].Name+".yaml")
	case r.kind == ofLink:
		capacities := make([]string, 3)
		for i := range capacities {
			capacities[i] = strings.ReplaceAll(units.Format(r.Capacity*(1+float64(i)/2), units.BitRate), " ", "")
		}
		return []string{"sweep", r.file, "--vary", "stations.link.capacity=" + strings.Join(capacities, ",")}
	}
	return []string{"sensitivity", r.file, "--metric", "sojourn_mean"}
}

func (r simulateResult) MarshalJSON() ([]byte, error) {
	return jsonform.Join(r.Result, struct {
		Loads    map[string]float64 `json:"loads"`
		Capacity float64            `json:"capacity,omitzero"`
		Inputs   []string           `json:"inputs"`
		Doubt    *inputDoubt        `json:"input_uncertainty,omitzero"`
	}{r.Loads, r.Capacity, r.Inputs, r.Doubt})
}
