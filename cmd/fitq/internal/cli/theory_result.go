package cli

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/theory"
)

// solved is embedded in the results of theory.
type solved struct {
	view.Warned
	models    *models
	maxStates int
}

func (c *theoryCommand) solved(sojourn float64) solved {
	s := solved{view.Warned{Warnings: c.models.warnings}, c.models, c.states}
	if math.IsInf(sojourn, 1) {
		s.Warnings = append(s.Warnings, datasets.Warning{Code: "heavy-tail",
			Message: "a model has an infinite variance, so the mean wait is infinite; if real times have a bound, give it with truncated(of=…, max=…)"})
	}
	return s
}

// begin starts the page, and says whether the figures are exact.
func (s solved) begin(page *term.Page, name, method string, approximate bool) {
	s.models.Show(page)
	page.Heading(fmt.Sprintf("%s in the long run (%s)", name, method))
	if approximate {
		page.Text("This is an approximation, from two moments of each input. It is closest at a high load.")
	}
	page.Blank()
}

// knownRows lists the metrics that a formula gives.
func knownRows(metrics map[string]float64) (rows [][]string) {
	for _, style := range metric.All() {
		if x, ok := metrics[style.Name]; ok && (x != 0 || style.Name != "loss_percent") {
			rows = append(rows, []string{style.Label, style.Text(x)})
		}
	}
	if x, ok := metrics["wait_probability"]; ok {
		rows = append(rows, []string{"chance of waiting", units.Format(x, units.Share)})
	}
	return rows
}

// showSolvedParts has a row for each class, source or station for which a formula gives anything.
func showSolvedParts(page *term.Page, kind string, names []string, parts map[string]map[string]float64) {
	names = slices.DeleteFunc(names, func(name string) bool { return len(parts[name]) == 0 })
	if len(names) < 2 {
		return
	}
	columns := slices.DeleteFunc(strings.Fields("throughput utilization wait_mean sojourn_mean number_mean"), func(figure string) bool {
		return !slices.ContainsFunc(names, func(name string) bool { _, ok := parts[name][figure]; return ok })
	})
	header, rows := []string{kind}, [][]string{}
	for _, figure := range columns {
		header = append(header, metric.Of(figure).Label)
	}
	for _, name := range names {
		row := []string{name}
		for _, figure := range columns {
			x, ok := parts[name][figure]
			if !ok {
				x = math.NaN()
			}
			row = append(row, metric.Of(figure).Text(x))
		}
		rows = append(rows, row)
	}
	page.Blank()
	page.Table("l"+strings.Repeat("r", len(columns)), header, rows)
}

// showStates lists the likeliest run of states, with the chance of being past each.
func (s solved) showStates(page *term.Page, states []float64) {
	n := min(s.maxStates, len(states))
	if n == 0 {
		return
	}
	first := min(max(0, slices.Index(states, slices.Max(states))-n/2), len(states)-n)
	var rows [][]string
	cumulative := 0.0
	for state, p := range states[:first+n] {
		if cumulative += p; state >= first {
			rows = append(rows, []string{units.Count(state), units.Number(p), units.Number(cumulative)})
		}
	}
	page.Blank()
	page.Table("rrr", []string{"number present", "probability", "cumulative"}, rows)
}

type theoryResult struct {
	theory.Result
	// States are the shares of the time with 0, 1, 2, … in the system.
	States  []float64       `json:"states"`
	Classes []theory.Result `json:"classes,omitzero"`
	solved

	queue   theory.Queue // unless there are classes
	written [2]string    // its gaps and service times, as MODELs
}

func (c *theoryCommand) newResult(r theory.Result) *theoryResult {
	return &theoryResult{Result: r, solved: c.solved(r.SojournMean)}
}

func (r *theoryResult) Show(page *term.Page) {
	r.begin(page, r.Model, r.Method, r.Approximate)
	page.Table("lr", nil, knownRows(r.Metrics()))
	names, classes := make([]string, len(r.Classes)), map[string]map[string]float64{}
	for i, class := range r.Classes {
		names[i] = strconv.Itoa(i + 1)
		classes[names[i]] = class.Metrics()
	}
	showSolvedParts(page, "class", names, classes)
	r.showStates(page, r.States)
	if next := r.next(); next != nil {
		page.Next(next...)
	}
}

// next suggests simulating the same queue.
func (r *theoryResult) next() []string {
	q := r.queue
	if q.Service == nil {
		return nil
	}
	next := []string{"simulate", "queue", "--arrivals", r.written[0], "--service", r.written[1]}
	if q.Servers == theory.Unlimited {
		next = append(next, "--servers", "inf")
	} else if q.Servers > 1 {
		next = append(next, "--servers", strconv.Itoa(q.Servers))
	}
	if q.Limit > 0 {
		next = append(next, "--limit", strconv.Itoa(q.Limit))
	}
	if q.Shared {
		next = append(next, "--discipline", "ps")
	}
	return next
}

type scenarioTheory struct {
	Model       string `json:"model"`
	Method      string `json:"method"`
	Approximate bool   `json:"approximate"`
	// Metrics are from end to end, and stand beside the other keys as a single queue's do.
	Metrics  map[string]float64            `json:",embed"`
	Sources  map[string]map[string]float64 `json:"sources"`
	Stations map[string]map[string]float64 `json:"stations"`
	States   map[string][]float64          `json:"station_states"`
	solved

	file     string
	scenario *simulate.Scenario
}

func (c *theoryCommand) newScenarioResult(path string, s *simulate.Scenario, t *simulate.Theory) *scenarioTheory {
	r := &scenarioTheory{
		Model: t.Model, Method: t.Method, Approximate: t.Approximate, Metrics: t.Metrics, Sources: t.Sources, Stations: t.Stations,
		States: map[string][]float64{}, solved: c.solved(t.Metrics["sojourn_mean"]), file: path, scenario: s,
	}
	for _, station := range s.Stations {
		r.States[station.Name] = t.States(station.Name)
	}
	return r
}

func (r *scenarioTheory) Show(page *term.Page) {
	r.begin(page, r.file+": "+r.Model, r.Method, r.Approximate)
	page.Table("lr", nil, knownRows(r.Metrics))
	var sources, stations []string
	for _, source := range r.scenario.Sources {
		sources = append(sources, source.Name)
	}
	for _, station := range r.scenario.Stations {
		stations = append(stations, station.Name)
	}
	if len(stations) == 1 {
		r.showStates(page, r.States[stations[0]])
	}
	showSolvedParts(page, "source", sources, r.Sources)
	showSolvedParts(page, "station", stations, r.Stations)
	page.Next("simulate", r.file)
}
