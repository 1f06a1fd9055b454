package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/jsonform"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/theory"
)

// A TheoryPage says what a formula's page shows besides the figures.
type TheoryPage struct {
	Notes  []string // a line for each data file that was fitted
	States int      // the most state probabilities to list
}

// begin starts the page, and says whether the figures are exact.
func (s TheoryPage) begin(page *term.Page, name, method string, approximate bool) {
	showStudyNotes(page, s.Notes)
	page.Heading(fmt.Sprintf("%s in the long run (%s)", name, method))
	if approximate {
		page.Text("This is an approximation, from two moments of each input. It is closest at a high load.")
	}
	page.Blank()
}

// theoryRows lists the metrics that a formula gives.
func theoryRows(metrics map[string]float64) (rows [][]string) {
	for _, style := range metric.Among(metrics) {
		if x := metrics[style.Name]; x != 0 || style.Name != metric.LossPercent {
			rows = append(rows, []string{style.Label, style.Text(x)})
		}
	}
	return rows
}

// showTheoryParts has a row for each class, source or station for which a formula gives anything.
func showTheoryParts(page *term.Page, kind string, names []string, parts map[string]map[string]float64) {
	names = slices.DeleteFunc(names, func(name string) bool { return len(parts[name]) == 0 })
	if len(names) < 2 {
		return
	}
	columns := []string{metric.Throughput, metric.Utilization, metric.WaitMean, metric.SojournMean, metric.NumberMean}
	columns = slices.DeleteFunc(columns, func(figure string) bool {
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
func (s TheoryPage) showStates(page *term.Page, states []float64) {
	n := min(s.States, len(states))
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

// A QueueTheory shows the formula for one queue. Its JSON is the Result's.
type QueueTheory struct {
	theory.Result
	Page    TheoryPage
	Classes []theory.Result
	// Queue is what was solved, unless there are classes.
	Queue theory.Queue
	// Arrivals and Service are the models as the user wrote them, if that was done.
	Arrivals, Service string
	// Run has the percentiles and the service level that were asked for.
	Run simulate.Run
}

// AllWarnings returns the warnings.
func (r QueueTheory) AllWarnings() []datasets.Warning { return r.Warnings }

// Show lays the result out for people.
func (r QueueTheory) Show(page *term.Page) {
	r.Page.begin(page, r.Model, r.Method, r.Approximate)
	page.Table("lr", nil, theoryRows(r.Metrics()))
	names, classes := make([]string, len(r.Classes)), map[string]map[string]float64{}
	for i, class := range r.Classes {
		names[i] = strconv.Itoa(i + 1)
		classes[names[i]] = class.Metrics()
	}
	showTheoryParts(page, "class", names, classes)
	r.Page.showStates(page, r.States())
	if next := r.next(); next != nil {
		page.Next(next...)
	}
}

// next suggests simulating the same queue.
func (r QueueTheory) next() []string {
	q := r.Queue
	if q.Service == nil {
		return nil
	}
	next := []string{
		"simulate", "queue",
		"--arrivals", cmp.Or(r.Arrivals, generate.Model{Process: q.Gaps}.String()),
		"--service", cmp.Or(r.Service, generate.Model{Process: q.Service}.String()),
	}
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
	if q.PatienceMean > 0 {
		next = append(next, "--patience", fmt.Sprintf("exponential(mean=%v)", q.PatienceMean))
	}
	if r.Run.Percentiles != "" {
		next = append(next, "--percentile", r.Run.Percentiles)
	}
	if r.Run.Within != nil {
		next = append(next, "--within", fmt.Sprint(*r.Run.Within))
	}
	return next
}

// A ScenarioTheory shows the formula for a scenario.
type ScenarioTheory struct {
	*simulate.Theory
	Warnings []datasets.Warning // those of the models, then the formula's
	Page     TheoryPage
	File     string
	Scenario *simulate.Scenario
}

// AllWarnings returns the warnings.
func (r ScenarioTheory) AllWarnings() []datasets.Warning { return r.Warnings }

// MarshalJSON puts the metrics from end to end beside the other keys, as a single queue's are.
func (r ScenarioTheory) MarshalJSON() ([]byte, error) {
	states := map[string][]float64{}
	for _, station := range r.Scenario.Stations {
		states[station.Name] = r.States(station.Name)
	}
	return jsonform.Marshal(struct {
		Model       string                        `json:"model"`
		Method      string                        `json:"method"`
		Approximate bool                          `json:"approximate"`
		Metrics     map[string]float64            `json:",embed"`
		Sources     map[string]map[string]float64 `json:"sources"`
		Stations    map[string]map[string]float64 `json:"stations"`
		States      map[string][]float64          `json:"station_states"`
		Warnings    []datasets.Warning            `json:"warnings"`
	}{r.Model, r.Method, r.Approximate, r.Metrics, r.Sources, r.Stations, states, r.Warnings})
}

// Show lays the result out for people.
func (r ScenarioTheory) Show(page *term.Page) {
	r.Page.begin(page, r.File+": "+r.Model, r.Method, r.Approximate)
	page.Table("lr", nil, theoryRows(r.Metrics))
	var sources, stations []string
	for _, source := range r.Scenario.Sources {
		sources = append(sources, source.Name)
	}
	for _, station := range r.Scenario.Stations {
		stations = append(stations, station.Name)
	}
	if len(stations) == 1 {
		r.Page.showStates(page, r.States(stations[0]))
	}
	showTheoryParts(page, "source", sources, r.Sources)
	showTheoryParts(page, "station", stations, r.Stations)
	page.Next("simulate", r.File)
}
