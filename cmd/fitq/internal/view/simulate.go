package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/report"
	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/jsonform"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/study"
)

// A SimulationKind says whether flags or a file described what was simulated.
type SimulationKind int

// The kinds of simulation.
const (
	SimulatedLink SimulationKind = iota
	SimulatedQueue
	SimulatedScenario
)

// Simulation is the result of simulating a link, a queue or a scenario.
type Simulation struct {
	*simulate.Result
	Kind     SimulationKind
	Scenario *simulate.Scenario
	Loads    map[string]float64 // the offered load of each station
	Doubt    *study.Doubt       // nil unless the intervals allow for the error of fitting
	Inputs   []string           // a note on each file that was fitted or replayed
	File     string             // the scenario's, if it has one
	Args     []string           // the command line
}

// MarshalJSON adds to the library's keys what the result rests on.
func (r Simulation) MarshalJSON() ([]byte, error) {
	basis := struct {
		Loads    map[string]float64 `json:"loads"`
		Capacity float64            `json:"capacity,omitzero"` // of a lone link, in bit/s
		Inputs   []string           `json:"inputs"`
		Doubt    *study.Doubt       `json:"input_uncertainty,omitzero"`
	}{Loads: r.Loads, Inputs: r.Inputs, Doubt: r.doubt()}
	if r.Kind == SimulatedLink {
		basis.Capacity = r.Scenario.Stations[0].Capacity
	}
	return jsonform.Join(r.Result, basis)
}

// AllWarnings returns the warnings.
func (r Simulation) AllWarnings() []datasets.Warning { return r.Warnings }

// A simulatedRow is a line of the main table.
type simulatedRow struct {
	metric.Info
	simulate.Estimate
	theory float64 // NaN if there is none
}

// bounds writes the interval, unless its ends read the same.
func (row simulatedRow) bounds() string {
	if row.TextLike(row.Low, row.Mean) == row.TextLike(row.High, row.Mean) {
		return ""
	}
	return row.Interval(row.Mean, row.Low, row.High)
}

// idleMetrics are left out where they are 0, as the scenario then has no such thing.
var idleMetrics = []string{
	metric.ProcessingMean, metric.PropagationMean,
	metric.AbandonPercent, metric.Lost, metric.Abandoned, metric.InSystem,
}

// rows lists the metrics from end to end.
func (r Simulation) rows() []simulatedRow {
	var rows []simulatedRow
	for _, style := range metric.Among(r.Metrics) {
		e := r.Metrics[style.Name]
		bounded := style.Name == metric.AbandonPercent && e.High > 0
		idle := e.Mean == 0 && !bounded && slices.Contains(idleMetrics, style.Name)
		unlimitedServers := style.Name == metric.Utilization && math.IsNaN(e.Mean)
		if idle || unlimitedServers {
			continue
		}
		// A maximum is the average run's, so a percentile of all the runs together may lie above it.
		if r.Replications > 1 && (style.Name == metric.SojournMax || style.Name == metric.DelayMaxMs) {
			style.Label = "a run's " + style.Label
		}
		row := simulatedRow{style, e, math.NaN()}
		if r.Theory != nil {
			if x, ok := r.Theory.Metrics[style.Name]; ok {
				row.theory = x
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// Show lays out the metrics, the parts of a scenario and the verdict.
func (r Simulation) Show(page *term.Page) {
	for _, note := range r.Inputs {
		page.Styled(term.Faint, note)
	}
	page.Heading(r.subject())
	page.Text(withLengthReason(r.method(), r.Length))
	page.Blank()
	r.showMetrics(page)
	if r.Kind == SimulatedScenario {
		r.showParts(page)
	}
	r.showDoubt(page)
	page.Blank()
	page.Verdict(r.verdict() + r.rangeVerdict())
	page.Next(r.next()...)
}

func (r Simulation) subject() string {
	st := r.Scenario.Stations[0]
	load := ""
	if x := r.Loads[st.Name]; x <= math.MaxFloat64 { // a trace of one instant has no rate
		load = ", at a load of " + units.Number(x)
	}
	switch {
	case r.Kind == SimulatedScenario:
		sources, stations := len(r.Scenario.Sources), len(r.Scenario.Stations)
		return fmt.Sprintf("%s: %s and %s", r.File, Counted(sources, "source"), Counted(stations, "station"))
	case r.Kind == SimulatedLink:
		buffer := "an unlimited buffer"
		if st.Buffer != nil {
			buffer = "a buffer of " + units.Format(*st.Buffer, units.Size)
		}
		return "A link of " + units.Format(st.Capacity, units.BitRate) + " with " + buffer + load
	case st.Servers == simulate.Unlimited:
		return "A queue with unlimited servers"
	case st.Limit > 0:
		load = " and room for " + units.Count(st.Limit) + load
	}
	discipline, servers := cmp.Or(st.Discipline, "fcfs"), Counted(max(1, st.Servers), "server")
	return fmt.Sprintf("A queue (%s) with %s%s", discipline, servers, load)
}

func (r Simulation) noun() string {
	if _, onLinks := r.Metrics[metric.ThroughputMbps]; onLinks {
		return "packet"
	}
	return "customer"
}

func (r Simulation) method() string {
	text := Counted(r.Replications, "replication") + cmp.Or(lengthText(r.Length, r.noun()), " of the whole trace")
	if r.Batches > 0 {
		text += " in " + units.Count(r.Batches) + " batches"
	}
	if r.Scenario.Run.Drain {
		text += ", drained"
	}
	if r.Scenario.Run.AutoWarmup && r.Length.Period == 0 {
		text += ", with a warm-up of " + units.Format(r.Warmup, units.Time) + " found by MSER-5"
	} else if r.Warmup > 0 {
		text += ", with a warm-up of " + units.Format(r.Warmup, units.Time)
	}
	if !r.Scenario.Random() {
		return text + "; nothing is random."
	}
	return fmt.Sprintf("%s; seed %d.", text, r.Seed)
}

func (r Simulation) showMetrics(page *term.Page) {
	header := []string{"", "value"}
	withIntervals := r.Replications > 1 || r.Batches > 1
	if withIntervals {
		header = []string{"", "mean", units.Format(r.Confidence, units.Share) + " interval"}
	}
	if r.Ranges != nil {
		header = slices.Insert(header, 2, rangeHeader)
	}
	if r.Theory != nil {
		header = append(header, report.TheoryName(r.Theory.Approximate))
	}
	var table [][]string
	for _, row := range r.rows() {
		cells := []string{row.Label, row.TextLike(row.Mean, row.Mean)}
		if r.Ranges != nil {
			cells = append(cells, rangeText(r.Ranges, row.Name, row.Mean))
		}
		if withIntervals {
			cells = append(cells, row.bounds())
		}
		if !math.IsNaN(row.theory) {
			cells = append(cells, row.TextLike(row.theory, cmp.Or(row.Mean, row.theory)))
		}
		table = append(table, cells)
	}
	page.Table("l"+strings.Repeat("r", len(header)-1), header, table)
	r.explainRanges(page)
	if t := r.Theory; t != nil {
		column := report.TheoryName(t.Approximate)
		page.Styled(term.Faint, fmt.Sprintf("The %s is for the long run: %s (%s).", column, t.Model, t.Method))
	}
}

func (r Simulation) verdict() string {
	of := func(name string) string { return metric.Of(name).Text(r.Metrics[name].Mean) }
	var text string
	switch {
	case math.IsNaN(r.Metrics[metric.SojournMean].Mean + r.Metrics[metric.DelayMeanMs].Mean):
		return "No " + r.noun() + " got through while the run was measured."
	case r.Kind == SimulatedLink:
		text = fmt.Sprintf("A packet takes %s on average, and 99%% take at most %s",
			of(metric.DelayMeanMs), of(metric.DelayP99Ms))
	default:
		text = fmt.Sprintf("On average a %s waits %s and is through in %s; 99%% are through in %s",
			r.noun(), of(metric.WaitMean), of(metric.SojournMean), of(metric.SojournP99))
	}
	if within := r.Scenario.Run.Within; within != nil {
		text += "; " + of(metric.ServiceLevelPercent) + " start within " + units.Format(*within, units.Time)
	}
	if loss := r.Metrics[metric.LossPercent]; loss.Mean > 0 {
		text += "; " + of(metric.LossPercent) + " are lost"
	} else if loss.High > 0 {
		text += "; none was lost, but up to " + metric.Of(metric.LossPercent).Text(twoDigits(loss.High)) + " may be"
	}
	if r.Metrics[metric.AbandonPercent].Mean > 0 {
		text += "; " + of(metric.AbandonPercent) + " give up"
	}
	if datasets.Warned(r.Warnings, warn.Unstable) {
		return "It is overloaded. " + text + "."
	}
	return text + "."
}

// next suggests saving a scenario, or else a study of it.
func (r Simulation) next() []string {
	switch {
	case r.File == "":
		return append(slices.Clone(r.Args), "--save-scenario", r.Scenario.Stations[0].Name+".yaml")
	case r.Kind == SimulatedLink:
		capacities := make([]string, 3)
		for i := range capacities {
			capacity := r.Scenario.Stations[0].Capacity * (1 + float64(i)/2)
			capacities[i] = strings.ReplaceAll(units.Format(capacity, units.BitRate), " ", "")
		}
		return []string{"sweep", r.File, "--vary", "stations.link.capacity=" + strings.Join(capacities, ",")}
	}
	return []string{"sensitivity", r.File, "--metric", metric.SojournMean}
}
